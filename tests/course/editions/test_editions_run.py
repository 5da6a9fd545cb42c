"""The project as a handout and as a solved nbgrader source, in a real kernel outside the checkout.

Its tasks build on each other. tests/notebooks/test_chapters_run.py runs the chapters.
"""

import nbformat
import pytest
from nbclient import NotebookClient

from mdslab.course import chapters
from mdslab.course.classroom import marking
from mdslab.course.editions import book, learner_notebooks

pytestmark = pytest.mark.slow

(PROJECT,) = chapters.find("13")


def run(content, folder):
    """Return the cells, and the reply of each check."""
    notebook = nbformat.reads(content.decode(), as_version=4)
    NotebookClient(notebook, force_raise_errors=True).execute(cwd=folder)
    checks = [cell for cell in notebook.cells if chapters.tagged(cell, "check")]
    return notebook.cells, [cell.outputs[-1].data for cell in checks]


def test_the_handout_runs_unsolved_and_gives_nothing_away(tmp_path):
    cells, replies = run(learner_notebooks.handout(PROJECT, [PROJECT.name]), tmp_path)
    assert {reply["text/plain"][0] for reply in replies} == {"○"}
    assert all("<summary>Hint" in reply["text/html"] for reply in replies)
    assert "# Solution" not in str(cells) and "✓ Right" not in str(cells)


def test_the_source_passes_every_test(tmp_path):
    source = marking.source(book.notebook(PROJECT, beside=[]), PROJECT, [PROJECT.name])
    assert {reply["text/plain"][0] for reply in run(source, tmp_path)[1]} == {"✓"}
