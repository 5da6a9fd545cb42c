"""`check`, as the chapters call it."""

import os
from pathlib import Path
from typing import Any

from .. import unrun
from . import catalogue, mistakes
from .cell_names import names_in
from .feedback import Feedback, shown, source_of
from .verdict import Verdict

__all__ = ["Feedback", "check"]


def check(name: str, answer: Any, *, defined_in: str | None = None) -> Feedback:
    """Say whether an answer solves an exercise, and name the likely mistake if not.

    It never raises for a wrong or missing answer, so Run All goes on. A wrong function is shown
    the smallest input on which it fails, and one that does not end is stopped.

    Parameters
    ----------
    name : str
        The exercise's name. It is looked up in a folder `checks` beside the notebook, and then
        among the workbook's own.
    answer : letter, number, array or function
    defined_in : str, optional
        A file of checks to look in first. Marking uses this to load the instructor's own file.

    Returns
    -------
    Feedback
        The reply, with folded hints. It is true only for a right answer.

    Examples
    --------
    >>> check("count-pairs", 45)
    ✓ Right.
    Your answer: 45
    """
    exercise = catalogue.find(name, Path(defined_in) if defined_in else None)
    if exercise is None:
        if catalogue.is_marking():  # the hidden test, which comes next, names the course's file
            return Feedback("untried", "", hint="")
        raise KeyError(
            f"there is no exercise {name!r}. Keep the name that the cell came with. If your course "
            "added this exercise, its folder `checks` must lie beside this notebook."
        )
    verdict = exercise.judge(answer)
    if verdict.outcome == "wrong" and not callable(answer) and _was_computed_with_caret():
        verdict = Verdict("wrong", mistakes.POWER)
    feedback = Feedback(
        verdict.outcome,
        verdict.message,
        exercise.hints[0],
        exercise.hints[1:],
        verdict.detail,
        verdict.evidence,
        shown(answer),
        source_of(answer),
    )
    # `nbgrader validate` reports success unless a cell raises an error.
    if not feedback and os.environ.get("NBGRADER_EXECUTION") == "validate":
        raise AssertionError(repr(feedback).partition("\n")[0])
    return feedback


def _was_computed_with_caret() -> bool:
    """Look at the cell that is running, and at the last one that defined a name which it reads."""
    cells = unrun.recent_code()
    if not cells:
        return False
    wanted = names_in(cells[-1]).reads - {"check"}
    definers = [cell for cell in cells[:-1] if names_in(cell).binds & wanted]
    return any(map(mistakes.has_caret, [cells[-1], *definers[-1:]]))
