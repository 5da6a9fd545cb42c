"""A chapter as the source of an nbgrader assignment. nbgrader itself is not needed to write it."""

import re
from collections.abc import Collection
from itertools import takewhile
from pathlib import Path

from ..chapters import Cell, CheckCall, Notebook, check_call, read, tagged
from ..editions.learner_notebooks import finish
from ..editions.solutions import split_solution

CHECK_POINTS = 1
WRITTEN_POINTS = 3

# The released cell keeps only the plain check, which advises and lets Run All go on.
TEST = """{visible}
### BEGIN HIDDEN TESTS
from IPython.display import clear_output as _clear_output
from mdslab.workbook import check as _check

_verdict = _check("{name}", {answer}{defined_in})
_clear_output()  # nbgrader would take a warning for a failure
display(_verdict)
assert _verdict, "the check was not passed"
### END HIDDEN TESTS"""
_HIDDEN = re.compile(r"\n+(###|===) BEGIN (SOLUTION|HIDDEN TESTS).*", re.DOTALL)


def source(chapter: Path, beside: Collection[str], checks: str = "") -> bytes:
    """Return a chapter with each solution moved into its answer cell, and its text locked.

    `checks` names the course's own file of checks for this chapter, if it has one. The hidden tests
    load that file and no other, and nbgrader replaces a student's copy of it by the instructor's.
    """
    return finish(_marked_up(chapter, checks), chapter, "nbgrader", beside)


def released(chapter: Path, beside: Collection[str]) -> bytes:
    """Return the source without its solutions and hidden tests, as a student gets it."""
    notebook = _marked_up(chapter, "")
    for cell in notebook.cells:
        cell.source = _HIDDEN.sub("", cell.source)
    return finish(notebook, chapter, "nbgrader", beside)


def _marked_up(chapter: Path, checks: str) -> Notebook:
    notebook = read(chapter)
    for position, cell in enumerate(notebook.cells):
        if tagged(cell, "stub"):
            _grade_exercise(notebook.cells[position:], checks)
    notebook.cells = [cell for cell in notebook.cells if not tagged(cell, "solution")]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        elif "nbgrader" not in cell.metadata:
            _mark(cell, f"text-{cell.id}", locked=True)
    return notebook


def _grade_exercise(cells: list[Cell], checks: str) -> None:
    """Mark up the exercise whose stub is the first of `cells`."""
    stub, test, *rest = cells
    written = rest.pop(0) if tagged(rest[0], "written") else None
    solution, *discussion = takewhile(lambda cell: tagged(cell, "solution"), rest)
    name, answer = _call(test)

    working = split_solution(solution.source)[0].rstrip()
    solved = f"{working}\n{answer} = {_call(solution).answer}"
    stub.source += f"\n\n### BEGIN SOLUTION\n{solved}\n### END SOLUTION"
    # Unless told otherwise nbgrader leaves a `raise` here. This tag lets Run All go past it.
    stub.metadata.tags.append("raises-exception")
    _mark(stub, f"{name}-answer", solution=True)

    defined_in = f', defined_in="{checks}"' if checks else ""
    test.source = TEST.format(visible=test.source, name=name, answer=answer, defined_in=defined_in)
    _mark(test, name, locked=True, points=CHECK_POINTS)

    if written:
        model = "\n\n".join(cell.source for cell in discussion)
        written.source += f"\n\n=== BEGIN SOLUTION ===\n{model}\n=== END SOLUTION ==="
        _mark(written, f"{name}-written", solution=True, points=WRITTEN_POINTS)


def _call(cell: Cell) -> CheckCall:
    call = check_call(cell.source)
    if call is None:
        raise ValueError(f"this cell should end in a check:\n{cell.source}")
    return call


def _mark(
    cell: Cell, name: str, *, solution: bool = False, locked: bool = False, points: int = 0
) -> None:
    cell.metadata["nbgrader"] = {
        "schema_version": 3,
        "grade_id": name,
        "solution": solution,
        "locked": locked,
        "task": False,
        "grade": points > 0,
        **({"points": points} if points else {}),
    }
