"""`mdslab review`: the marks that a person should look at after `nbgrader autograde`."""

from collections.abc import Iterator
from pathlib import Path

from ..chapters import check_call
from ..saved import Saved, Unreadable, load
from . import gradebook
from .assignment import Question, Released, released_notebooks
from .collecting import read_record
from .stored_verdicts import verdict
from .submissions import SUBMITTED


def review(assignment: str, course: Path) -> Iterator[str]:
    """Yield a line for each such mark. It begins with the student's id."""
    for released in released_notebooks(course, assignment):
        for folder in sorted(course.resolve().glob(f"{SUBMITTED}/*/{assignment}")):
            if (notebook := folder / released.path.name).exists():
                lines = _of_notebook(notebook, released)
                yield from (f"{folder.parent.name}: {line}" for line in lines)


def _of_notebook(notebook: Path, released: Released) -> Iterator[str]:
    try:
        handed, marked = load(notebook), load(gradebook.marked_copy(notebook))
    except Unreadable:
        yield f"{notebook.name} has no marks. Its run died, or autograde has not reached it."
        return
    if gradebook.is_marked_before_its_change(notebook):
        yield f"{notebook.name} changed after it was marked. Run autograde with --force."
        return
    entry, by_hand = read_record(notebook.parent)[notebook.name], gradebook.marks_by_hand(notebook)
    for question in released.questions:
        cells = released.graded_cells(question)
        failure = "" if cells[0] in by_hand else _failure(question, cells[0], marked)
        doubts = [d for d in entry.get("doubts", ()) if d.startswith(f"{question.label}:")]
        saved = _saved_outcomes(question, handed)
        if failure and "right" in saved:
            yield f"{question.label}: the saved check passed, but marking did not. {failure}"
        elif failure and (doubts or ("Error" in failure and "wrong" not in saved)):
            yield f"{doubts[0] if doubts else f'{question.label}: has no saved check'}. {failure}"
        for cell in cells:
            if cell in by_hand and by_hand[cell] == entry.get("marked", {}).get(cell):
                mark = f"the mark {by_hand[cell]:g}"
                yield f"{question.label}: {mark} was given by hand, to an earlier answer."


def _saved_outcomes(question: Question, handed: Saved) -> list[str]:
    calls = ((cell, check_call(cell.source)) for cell in handed.cells if cell.kind == "code")
    return [verdict(cell)[0] for cell, call in calls if call and call.name == question.name]


def _failure(question: Question, grade_id: str, marked: Saved) -> str:
    """Return why an exercise got no mark: the answer's error, or else the check's reply."""
    check = next((cell for cell in marked.cells if cell.grade_id == grade_id), None)
    if check is None:
        return "Its check is missing. Use mdslab collect, which restores it."
    if not check.error and verdict(check)[0] == "right":
        return ""
    answers = [cell for cell in marked.cells if cell.grade_id == f"{grade_id}-answer"]
    for cell in [*answers, check]:
        if cell.error and cell.error not in ("AssertionError", "NotImplementedError"):
            return f"{cell.error}: {cell.error_text}"
    outcome, message = verdict(check)
    return message or f"The answer is {outcome}."
