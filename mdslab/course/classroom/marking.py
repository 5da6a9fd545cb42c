"""A chapter as the source of an nbgrader assignment. nbgrader itself is not needed to write it."""

import re
from collections.abc import Collection
from itertools import takewhile
from pathlib import Path

from ...inputs.errors import InputError
from ..chapters import Cell, CheckCall, Notebook, check_call, tagged
from ..editions.learner_notebooks import finish
from ..editions.solutions import split_solution

CHECK_POINTS = 1
WRITTEN_POINTS = 3

# The released cell keeps only the plain check, which advises and lets Run All go on.
# Each hidden part imports the names that are used next, so no name of a student's is in the way.
TEST = """### BEGIN HIDDEN TESTS
from mdslab.workbook import check
### END HIDDEN TESTS
{visible}
### BEGIN HIDDEN TESTS
from IPython.display import clear_output as _clear_output, display as _display
from mdslab.workbook import check as _check

_verdict = _check("{name}", {answer}{defined_in})
_clear_output()  # nbgrader would take a warning for a failure
_display(_verdict)
assert _verdict, "the check was not passed"
### END HIDDEN TESTS"""
_HIDDEN = re.compile(r"(###|===) BEGIN (SOLUTION|HIDDEN TESTS).*?\1 END \2( ===)?", re.DOTALL)

_SHOWS_AN_ANSWER = r" ?\((?:this )?shows the [^()\n]*?(?P<number>\d+\.\d+)\)"
_BOX = re.compile(rf"<details>\s*<summary>[^<]*{_SHOWS_AN_ANSWER}</summary>.*?</details>", re.S)
LEFT_OUT = "*A passage is left out here, since this assignment is marked.*"


def source(notebook: Notebook, chapter: Path, beside: Collection[str], checks: str = "") -> bytes:
    """Return a notebook with each solution moved into its answer cell, and its text locked.

    `notebook` is the chapter with its solutions, whole or cut. It is changed in place.
    `checks` names the course's own file of checks for this chapter, if it has one. The hidden tests
    load that file and no other, and nbgrader replaces a student's copy of it by the instructor's.
    """
    _mark_up(notebook, checks)
    return finish(notebook, chapter, "nbgrader", beside)


def released(notebook: Notebook, chapter: Path, beside: Collection[str]) -> bytes:
    """Return the source without its solutions and hidden tests, as a student gets it."""
    _mark_up(notebook, "")
    for cell in notebook.cells:
        cell.source = _HIDDEN.sub("", cell.source).strip("\n")
    return finish(notebook, chapter, "nbgrader", beside)


def _mark_up(notebook: Notebook, checks: str) -> None:
    for position, cell in enumerate(notebook.cells):
        if tagged(cell, "stub"):
            _grade_exercise(notebook.cells[position:], checks)
    notebook.cells = [cell for cell in notebook.cells if not tagged(cell, "solution")]
    _point_to_no_answer(notebook.cells)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        elif "nbgrader" not in cell.metadata:
            _mark(cell, f"text-{cell.id}", locked=True)


def _point_to_no_answer(cells: list[Cell]) -> None:
    """Leave out folded text that answers a marked exercise. Code stays: later cells use it."""
    headings = "\n".join(c.source.partition("\n")[0] for c in cells if tagged(c, "exercise"))
    marked = re.findall(r"\d+\.\d+", headings)
    for cell in cells:
        text = _BOX.sub(lambda box: LEFT_OUT if box["number"] in marked else box[0], cell.source)
        cell.source = re.sub(_SHOWS_AN_ANSWER, "", text)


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
    _mark(test, name, locked=True, points=_points(test, name, CHECK_POINTS))

    if written:
        model = "\n\n".join(cell.source for cell in discussion)
        written.source += f"\n\n=== BEGIN SOLUTION ===\n{model}\n=== END SOLUTION ==="
        points = _points(written, name, WRITTEN_POINTS)
        _mark(written, f"{name}-written", solution=True, points=points)


def _points(cell: Cell, exercise: str, default: float) -> float:
    """Read a tag such as `points-2` or `points-0.5`."""
    tags = [tag for tag in cell.metadata.tags if tag.startswith("point")]
    if not tags:
        return default
    if not (found := re.fullmatch(r"points-(\d+(?:\.\d+)?)", " ".join(tags))):
        raise InputError(
            f"the exercise {exercise} has the tag {' and '.join(tags)}. To set its points, give "
            "its check or its written answer one tag such as points-2 or points-0.5."
        )
    return float(found[1])


def _call(cell: Cell) -> CheckCall:
    call = check_call(cell.source)
    if call is None:
        raise ValueError(f"this cell should end in a check:\n{cell.source}")
    return call


def _mark(
    cell: Cell,
    name: str,
    *,
    solution: bool = False,
    locked: bool = False,
    points: float | None = None,
) -> None:
    # nbgrader allows only ASCII in a cell's name, so `größe` becomes `gr_f6_dfe`.
    grade_id = re.sub(r"[^\w-]", lambda letter: f"_{ord(letter[0]):x}", name, flags=re.ASCII)
    cell.metadata["nbgrader"] = {
        "schema_version": 3,
        "grade_id": grade_id,
        "solution": solution,
        "locked": locked,
        "task": False,
        "grade": points is not None,
        **({} if points is None else {"points": points}),
    }
