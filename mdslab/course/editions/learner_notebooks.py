"""The two forms in which a chapter reaches a learner: for self-study, and as a handout.

Each says what it is in its metadata, which Jupyter keeps when the notebook is saved or renamed:
`{"mdslab": {"edition": …, "chapter": file name, "exercises": [names], "beside": [file names]}}`.
Only a handout has `beside`: the notebooks that it was written with, and so may link to.
A chapter that an instructor's course changes has `"adapted": true` as well.
"""

from collections.abc import Collection
from pathlib import Path

import nbformat

from ..chapters import Cell, Notebook, check_call, number, tagged
from . import book
from .routes import COMPLETE
from .solutions import with_solutions_as_text

RUN_THIS_FIRST = "# Run this cell first: click on it and press Shift+Enter."
REQUIRE_PACKAGE = """\
try:
    import mdslab
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        'This kernel does not have mdslab. In a new cell, run %pip install "FOLDER", where FOLDER '
        "is your copy of the workbook (the folder that has start.py). Then restart the kernel."
    ) from None
"""
# With this line, an exercise can be checked before any other cell has been run.
IMPORT_CHECK = "from mdslab.workbook import check\n\n"


def self_study(chapter: Path, route: str = COMPLETE) -> bytes:
    """Return a chapter with each solution as folded text."""
    notebook = book.notebook(chapter, route)
    notebook.cells = with_solutions_as_text(notebook.cells)
    return finish(notebook, chapter, "self-study")


def handout(chapter: Path, beside: Collection[str], route: str = COMPLETE) -> bytes:
    """Return a chapter without its solutions, for a folder with the notebooks named `beside`."""
    notebook = book.notebook(chapter, route, beside)
    notebook.cells = [cell for cell in notebook.cells if not tagged(cell, "solution")]
    return finish(notebook, chapter, "handout", beside)


def companions(notebooks: Path | None, numbers: Collection[int] | None = None) -> dict[str, bytes]:
    """Return the files that must lie beside a course's notebooks: its own checks and data.

    `notebooks` is the folder that `overlay.laid_over` makes, or None for the workbook as it is.
    With `numbers`, only the checks of those chapters are taken.
    """
    if notebooks is None:
        return {}
    paths = list(notebooks.glob("files/**/*"))
    for file in notebooks.glob("checks/[0-9][0-9]_*.py"):
        if numbers is None or number(file) in numbers:
            paths += [file, *file.with_suffix("").glob("*.py")]
    files = sorted(path for path in paths if path.is_file())
    return {path.relative_to(notebooks).as_posix(): path.read_bytes() for path in files}


def finish(
    notebook: Notebook, chapter: Path, edition: str, beside: Collection[str] | None = None
) -> bytes:
    """Do what all editions share: make the chapter ready to run, label it, and unpair it."""
    fold_drawing(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    names = []
    for cell in code:
        _clear(cell)
        if tagged(cell, "check") and (call := check_call(cell.source)):
            names.append(call.name)
            cell.source = IMPORT_CHECK + cell.source
    if code and not tagged(code[0], "stub", "check"):
        _require_package(code[0])

    label = {"edition": edition, "chapter": chapter.name, "exercises": names}
    if beside is not None:
        label["beside"] = sorted(beside)
    notebook.metadata["mdslab"] = notebook.metadata.get("mdslab", {}) | label
    notebook.metadata.pop("jupytext", None)
    return f"{nbformat.writes(notebook)}\n".encode()  # type: ignore[no-untyped-call]


def fold_drawing(notebook: Notebook) -> None:
    """Fold each cell tagged `folded` to its first line, in place. Its output still shows."""
    for cell in notebook.cells:
        if tagged(cell, "folded"):
            cell.metadata["jupyter"] = {"source_hidden": True}


def _clear(cell: Cell) -> None:
    """Make a cell look as it is: not run. A hands-on figure stays, since it needs no kernel."""
    cell.execution_count = None
    cell.outputs = [
        nbformat.v4.new_output("display_data", output.data, metadata=output.metadata)  # type: ignore[no-untyped-call]
        for output in cell.outputs
        if _is_hands_on(output)
    ]


def _is_hands_on(output: Cell) -> bool:
    mark = output.get("metadata", {}).get("mdslab")
    return isinstance(mark, dict) and "hands_on" in mark


def _require_package(cell: Cell) -> None:
    """Let the first cell say how to install the package. A folded cell keeps its first line."""
    if tagged(cell, "folded"):
        heading, _, rest = cell.source.partition("\n")
    else:
        heading, rest = RUN_THIS_FIRST, cell.source
    cell.source = f"{heading}\n{REQUIRE_PACKAGE}\n{rest}"
