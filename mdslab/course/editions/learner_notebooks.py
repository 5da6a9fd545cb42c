"""The two forms in which a chapter reaches a learner: for self-study, and as a handout.

Each says what it is in its metadata, which Jupyter keeps when the notebook is saved or renamed:
`{"mdslab": {"edition": …, "chapter": file name, "exercises": [names], "beside": [file names]}}`.
Only a handout has `beside`: the notebooks that it was written with, and so may link to.
A chapter that an instructor's course changes has `"adapted": true` as well.
`route` names its route, and `routes` the shortest that has each exercise. Homework lists its
exercises under `only`.
"""

from collections.abc import Collection
from functools import lru_cache
from pathlib import Path

import nbformat

from ..chapters import Cell, Notebook, check_call, tagged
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
    return _self_study(book.stored(chapter.parent), chapter, route)


@lru_cache(maxsize=64)  # `lab` needs each twice: to write it, and to know it when it signs
def _self_study(_version: book.Book, chapter: Path, route: str) -> bytes:
    notebook = book.notebook(chapter, route)
    notebook.cells = with_solutions_as_text(notebook.cells)
    return finish(notebook, chapter, "self-study")


def handout(chapter: Path, beside: Collection[str], route: str = COMPLETE) -> bytes:
    """Return a chapter without its solutions, for a folder with the notebooks named `beside`."""
    return without_solutions(book.notebook(chapter, route, beside), chapter, beside)


def without_solutions(notebook: Notebook, chapter: Path, beside: Collection[str]) -> bytes:
    """Make a handout of a chapter that is whole or cut. The notebook is changed in place."""
    notebook.cells = [cell for cell in notebook.cells if not tagged(cell, "solution")]
    return finish(notebook, chapter, "handout", beside)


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
    return f"{nbformat.v4.writes(notebook)}\n".encode()  # type: ignore[no-untyped-call]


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
