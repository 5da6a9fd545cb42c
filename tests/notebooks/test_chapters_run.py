"""Every edition of every chapter runs outside the checkout, and its cells can be run again.

The runs are in this process, so that the tests can reach their values. nbval's run paints the
figures, and the frames of the explorers are examined while the site draws them.
"""

import json
import re
from contextlib import chdir
from types import SimpleNamespace

import matplotlib.pyplot as plt
import nbformat
import pytest

from mdslab.course import chapters
from mdslab.course.chapters import tagged
from mdslab.course.classroom import marking
from mdslab.course.editions import book, learner_notebooks, routes
from mdslab.course.editions.cutting import cut
from mdslab.workbook.explorers.definition import Explorer
from tools import rerun
from tools.chapters import CHAPTERS, NOTEBOOKS, asked, output_of

pytestmark = pytest.mark.slow


def cells_in(written):
    return nbformat.reads(written.decode(), as_version=4).cells


def code_of(cells):
    return [cell for cell in cells if cell.cell_type == "code"]


@pytest.fixture(scope="module", params=CHAPTERS, ids=lambda path: path.stem)
def ran(request, tmp_path_factory):
    """Run a handout down and up again. On the way down, try each answer of the nbgrader source."""
    path, names = request.param, {"__name__": "__main__"}
    cells = cells_in(learner_notebooks.handout(path, [path.name]))
    source = cells_in(marking.source(book.notebook(path), path, [path.name]))
    solved = {c.id: source[k : k + 2] for k, c in enumerate(source) if tagged(c, "stub")}
    ran = SimpleNamespace(path=path, cells=cells, outputs=[], marks=[])
    with chdir(tmp_path_factory.mktemp("elsewhere")), plt.rc_context():
        for cell in code_of(cells):
            if tagged(cell, "stub"):
                trial = dict(names)
                for answer_or_test in solved[cell.id]:
                    output_of(answer_or_test.source, trial)
                ran.marks.append(trial["_verdict"])
            ran.outputs.append((cell, output_of(cell.source, names)))
        ran.changed = rerun.changed_outputs(ran.outputs, names)
    return ran


def test_no_stub_passes_its_check_and_every_solution_does(ran):
    replies = [output.value for cell, output in ran.outputs if tagged(cell, "check")]
    for exercise, reply, mark in zip(asked(ran.path), replies, ran.marks, strict=True):
        assert (reply.outcome, mark.outcome) == ("untried", "right"), (exercise.name, reply, mark)
        assert "<summary>Hint" in reply._repr_html_()
    assert "# Solution" not in str(ran.cells) and "✓ Right" not in str(ran.cells)


def test_each_cell_gives_the_same_output_when_it_is_run_again_from_last_to_first(ran):
    assert ran.changed == []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_no_cell_needs_a_name_that_an_earlier_answer_would_use(path):
    for route in routes.ROUTES:
        assert list(rerun.names_at_risk(cut(chapters.read(path).cells, route))) == []


def test_each_explorer_has_things_to_try(ran):
    explorers = [output for _, output in ran.outputs if isinstance(output.value, Explorer)]
    prose = "\n".join(cell.source for cell in ran.cells if cell.cell_type == "markdown")
    assert explorers or "**Your task.**" in prose
    assert prose.count("Things to try") == len(explorers)


def shorter_editions():
    """Yield each chapter with each route that leaves out some of its code, and is not a repeat."""
    for path in NOTEBOOKS:
        cells = chapters.read(path).cells
        seen = [[cell.id for cell in code_of(cells)]]
        for route in (routes.STANDARD, routes.SHORT):
            code = [cell.id for cell in code_of(cut(cells, route))]
            if routes.steps(path, route) and code not in seen:
                seen.append(code)
                yield pytest.param(path, route, id=f"{path.stem}-{route}")


@pytest.mark.parametrize(("path", "route"), list(shorter_editions()))
def test_a_shorter_edition_runs_and_is_solved(path, route, tmp_path):
    names = {"__name__": "__main__"}
    solved = 0
    with chdir(tmp_path), plt.rc_context():
        for cell in code_of(book.notebook(path, route).cells):
            if tagged(cell, "solution"):  # on a copy, since a learner's notebook does not run it
                solved += bool(output_of(cell.source, dict(names)).value)
            else:
                output_of(cell.source, names)
    assert solved == sum(bool(step.exercise) for step in routes.steps(path, route))


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_every_frame_draws_within_axes_that_hold_still(path, frame_reports):
    code = "\n".join(cell.source for cell in code_of(chapters.read(path).cells))
    for name in re.findall(r"^@explorer\(.*?^def (\w+)", code, re.M | re.S):
        assert json.loads((frame_reports / name).read_text("utf-8")) == [], name
