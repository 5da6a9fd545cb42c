"""Put together the code that is a student's answer to one exercise."""

from dataclasses import dataclass, field

from ..chapters import check_call
from ..saved import SavedCell
from .assignment import Question, Released
from .cell_code import (
    essence,
    has_blank,
    names_set,
    names_used,
    takes_the_solution,
    without_leftovers,
)
from .placing import Placed
from .stored_verdicts import verdict
from .submissions import Note


@dataclass
class Answer:
    """`code` is "" if there is none. `check` is the student's check whose verdict counts."""

    code: str = ""
    check: SavedCell | None = None
    notes: list[Note] = field(default_factory=list)


def answer_to(question: Question, placed: Placed, released: Released) -> Answer:
    work, cells = placed.work[question.name], placed.cells
    check = max(work.checks, key=lambda k: _how_good(cells[k]), default=None)
    answer = Answer(check=None if check is None else cells[check])
    call = check_call(answer.check.source) if answer.check else None
    expression = call.answer if call else question.variable

    untouched = essence(released.saved.cells[question.stub].source)
    candidates = [k for k in work.code if essence(cells[k].source) != untouched]
    if check is not None and expression != question.variable:
        used = _with_helpers([], expression, check, placed, released)
        ending = [f"{question.variable} = {expression}"]
        answer.notes.append(Note(f"took `{expression[:40]}`, which the student gave to the check"))
    elif candidates:
        chosen = _chosen(candidates, check, cells)
        used = _with_helpers([chosen], cells[chosen].source, chosen, placed, released)
        used.sort(key=lambda k: k == chosen)  # last, so that no helper undoes it
        ending = []
        answer.notes += _remarks(chosen, used, placed, question, released)
    else:
        if work.has_other_code or (answer.check and verdict(answer.check)[0] == "right"):
            text = f"gets no mark, since no cell there sets `{question.variable}`, but it was tried"
            answer.notes.append(Note(text, look=True))
        return answer

    answer.code = "\n\n".join([*(without_leftovers(cells[k].source) for k in used), *ending])
    is_confirmed = answer.check is not None and verdict(answer.check)[0] == "right"
    taken = {essence(cells[k].source) for k in used}
    if any(essence(cells[k].source) not in taken for k in candidates):
        which = "that its check passed" if is_confirmed else "that was written or run last"
        answer.notes.append(Note(f"has several answers; took the one {which}", not is_confirmed))
    if takes_the_solution(answer.code):
        answer.notes.append(Note("the answer reads `solution`, and gets no mark", look=True))
    if answer.check is None:
        answer.notes.append(Note("restored its check, which was deleted"))
    return answer


def _how_good(check: SavedCell) -> tuple[bool, bool, int]:
    outcome, _ = verdict(check)
    return outcome == "right", outcome == "wrong", check.run


def _chosen(candidates: list[int], check: int | None, cells: list[SavedCell]) -> int:
    """Take what a passed check saw. Otherwise take the last that was run, or else the lowest."""
    filled = [k for k in candidates if not has_blank(cells[k].source)] or candidates
    if check is not None and verdict(cells[check])[0] == "right":
        seen = [k for k in filled if 0 < cells[k].run <= cells[check].run]
        filled = seen or [k for k in filled if k <= check] or filled
    return max(filled, key=lambda k: (cells[k].run, k))


def _with_helpers(
    used: list[int], code: str, position: int, placed: Placed, released: Released
) -> list[int]:
    """Return `used` and the student's cells that `code` needs, each after those that it needs."""
    for name in sorted(names_used(code)):
        helper = _definition(name, position, placed, released)
        if helper is not None and helper not in used:
            source = placed.cells[helper].source
            used = _with_helpers([helper, *used], source, helper, placed, released)
    return sorted(used, key=lambda k: _order(k, used, placed.cells))


def _order(position: int, used: list[int], cells: list[SavedCell]) -> tuple[int, int]:
    """Go by the order in which the cells were run, if they all were."""
    return (cells[position].run if all(cells[k].run for k in used) else 0), position


def _definition(name: str, position: int, placed: Placed, released: Released) -> int | None:
    """Return the student's cell that gave `name` the value that the cell at `position` saw."""
    cells = placed.cells
    # The answers to other exercises have their own cells in the clean notebook.
    elsewhere = [w.code for w in placed.work.values() if position not in w.code + w.checks]
    setters = [
        k
        for k in placed.own_code
        if name in names_set(cells[k].source)
        and (k != position or check_call(cells[k].source))
        and not any(k in code for code in elsewhere)
    ]
    if name in released.names:  # only a cell close above overrides what the notebook defines
        ours = [k for k in range(position) if name in names_set(cells[k].source)]
        setters = [k for k in setters if ours[-1:] == [k] and not released.is_origin_of(cells[k])]
    above = [k for k in setters if k <= position]
    is_changed_here = name in names_set(cells[position].source)
    below = [] if is_changed_here else setters
    return above[-1] if above else next(iter(below), None)


def _remarks(
    chosen: int, used: list[int], placed: Placed, question: Question, released: Released
) -> list[Note]:
    notes = []
    stub = released.saved.cells[question.stub]
    is_tagged = any("stub" in cell.tags for cell in placed.cells)
    if is_tagged and "stub" not in placed.cells[chosen].tags:
        notes.append(Note("moved the answer from a new cell into the answer cell"))
    if sum(cell.grade_id == stub.grade_id for cell in placed.cells) > 1:
        notes.append(Note("removed a copy of the answer cell"))
    if len(used) > 1:
        notes.append(Note("added the student's other cells that the answer uses"))
    return notes
