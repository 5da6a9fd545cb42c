"""In a real kernel, a cell that was not run is named, and a `^` is explained."""

import os

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from mdslab.course.editions.learner_notebooks import IMPORT_CHECK
from mdslab.course.lab.server import KERNEL_OPTIONS

pytestmark = pytest.mark.slow

SAVED = [
    new_markdown_cell("## The data"),
    new_code_cell("# Load it\nimport mdslab\nimport numpy as np\ntable = np.eye(3)"),
    new_markdown_cell("### Exercise 0.0 (by hand): An earlier one"),
    new_code_cell("length = ...", metadata={"tags": ["stub"]}),
    new_markdown_cell("### Exercise 0.1 (by hand): A length"),
    new_code_cell("length = ...", metadata={"tags": ["stub"]}),
    new_code_cell(f'{IMPORT_CHECK}check("smudged-entry", length)'),
    new_markdown_cell("### Exercise 0.2 (by hand): A later one"),
    new_code_cell("length = ...", metadata={"tags": ["stub"]}),
]
RUN = {
    "data": "print(table)",
    "stub": f'{IMPORT_CHECK}check("smudged-entry", length)',
    "in a function": 'check("error-by-city", lambda t, d: np.abs(t - d))',
    "letter": "choice = c",
    "misspelt": "tabel",
    "zeros": "import numpy\nnumpy.zeros(2, 2)",
    "typed": "length = (13^2 - 12^2) ** 0.5",
    "caret": 'check("smudged-entry", length)',
    "by luck": "least_strain = 2^2 + 1^2",
    "known mistake": f'{IMPORT_CHECK}check("dropped-eigenvalues", least_strain)',
    "mended": "length = 13",
    "no caret": 'check("smudged-entry", length)',
}


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    path = tmp_path_factory.mktemp("unrun") / "chapter.ipynb"
    nbformat.write(new_notebook(cells=SAVED), path)
    notebook = new_notebook(cells=list(map(new_code_cell, RUN.values())))
    client = NotebookClient(notebook, allow_errors=True, extra_arguments=list(KERNEL_OPTIONS))
    client.execute(env=os.environ | {"JPY_SESSION_NAME": str(path)})
    return {name: cell.outputs for name, cell in zip(RUN, notebook.cells, strict=True)}


def test_a_sentence_takes_the_place_of_the_traceback(outputs):
    expected = {
        "data": "under “The data” that begins `# Load it`",
        "stub": "Run the answer's cell of “Exercise 0.1 (by hand): A length”",
        "letter": 'put it in quotes: "c"',
    }
    for name, words in expected.items():
        (error,) = outputs[name]
        (line,) = error.traceback
        assert error.ename == "NameError" and words in line


def test_a_function_that_needs_such_a_cell_is_untried(outputs):
    reply = outputs["in a function"][0].data["text/plain"]
    assert reply.startswith("○") and "that begins `# Load it`" in reply


def test_other_errors_keep_their_traceback_and_gain_a_note(outputs):
    for name, words in {"misspelt": "Check the spelling", "zeros": "np.zeros((n, n))"}.items():
        (error,) = outputs[name]
        assert len(error.traceback) > 1 and words in "".join(error.traceback)


def test_a_caret_in_the_answers_cell_is_explained(outputs):
    assert "`^` is not a power" in outputs["caret"][0].data["text/plain"]
    assert "`^` is not a power" in outputs["known mistake"][0].data["text/plain"]
    assert "power" not in outputs["no caret"][0].data["text/plain"]
