"""Tell which exercise each of a student's cells belongs to, though its metadata may be gone."""

from dataclasses import dataclass, field

from ..chapters import check_call
from ..saved import Saved, SavedCell
from .assignment import Question, Released, plain_line
from .cell_code import essence, is_prose, names_set
from .stored_verdicts import HEADING, is_solution

# If more of a notebook's prose than this is new to us, it is from another version of the chapter.
MOST_NEW_PROSE = 0.3


@dataclass
class Work:
    """What a student has under one exercise. `code` and `checks` are positions in the notebook."""

    code: list[int] = field(default_factory=list)
    checks: list[int] = field(default_factory=list)
    has_other_code: bool = False  # that may have been meant as its answer
    prose: list[str] = field(default_factory=list)
    pictures: dict[str, dict[str, str]] = field(default_factory=dict)
    has_prose_elsewhere: bool = False  # than in the cell for a written answer


@dataclass
class Placed:
    cells: list[SavedCell]
    work: dict[str, Work]  # by the exercise's name
    own_code: list[int] = field(default_factory=list)  # cells that the student wrote or changed
    is_other_version: bool = False


def place(saved: Saved, released: Released) -> Placed:
    """Go down the notebook. A cell belongs to the exercise that it names, or else to the last."""
    placed = Placed(saved.cells, {question.name: Work() for question in released.questions})
    placed.is_other_version = _is_other_version(saved, released)
    current = released.questions[0]
    for position, cell in enumerate(saved.cells):
        if is_solution(cell) or "<summary>Solution" in cell.source:
            continue
        current = _question_named(cell, released) or current
        if _is_code(cell, current, released):
            _place_code(position, current, placed, released)
        elif not placed.is_other_version or "written" in cell.tags:
            _place_prose(cell, placed.work[current.name], released)
    return placed


def _question_named(cell: SavedCell, released: Released) -> Question | None:
    """Go by a heading or a check, then by nbgrader's name for the cell, then by the cell's id."""
    heading = HEADING.search(cell.source) if cell.kind != "code" else None
    call = check_call(cell.source) if cell.kind == "code" else None
    for question in released.questions:
        if (heading and heading["title"] == question.title) or (
            call and call.name == question.name
        ):
            return question
    for question in released.questions:
        for position in filter(None, (question.stub, question.written)):
            ours = released.saved.cells[position]
            is_same_grade = bool(cell.grade_id) and cell.grade_id == ours.grade_id
            if is_same_grade or (cell.id and cell.id == ours.id):
                return question
    return None


def _is_code(cell: SavedCell, current: Question, released: Released) -> bool:
    """A slip of a key turns an answer cell into text, and some write their prose as code."""
    if cell.kind != "code":
        return "stub" in cell.tags and current.variable in names_set(cell.source)
    return essence(cell.source) in released.code or not is_prose(cell.source)


def _place_code(position: int, current: Question, placed: Placed, released: Released) -> None:
    source = placed.cells[position].source
    call = check_call(source)
    if call and call.name in placed.work:
        placed.work[call.name].checks.append(position)
    if essence(source) in released.code:
        return
    placed.own_code.append(position)
    if not call and essence(source) and current.variable not in names_set(source):
        placed.work[current.name].has_other_code |= not released.is_origin_of(
            placed.cells[position]
        )
    for question in released.questions:
        if question.variable not in names_set(source):
            continue
        # Several exercises may use one variable, such as `choice`. Then the place decides.
        sharers = [other for other in released.questions if other.variable == question.variable]
        is_its_alone = len(sharers) == 1 and question.variable not in released.names
        if question is current or is_its_alone:
            placed.work[question.name].code.append(position)
        elif current not in sharers and question.variable not in released.names:
            placed.work[question.name].has_other_code = True


def _place_prose(cell: SavedCell, work: Work, released: Released) -> None:
    lines = cell.source.splitlines()
    if cell.kind == "code":
        lines = [line.lstrip("# ") for line in lines]
    text = "\n".join(line for line in lines if not line.strip() or _is_new(line, released)).strip()
    if text and text not in work.prose:
        work.prose.append(text)
        work.pictures |= cell.pictures
        work.has_prose_elsewhere |= "written" not in cell.tags


def _is_new(line: str, released: Released) -> bool:
    leads_to_other_chapters = line.startswith("← [") or line.endswith(") →")
    is_glossary_link = plain_line(line) == "Glossary"
    return not (plain_line(line) in released.lines or leads_to_other_chapters or is_glossary_link)


def _is_other_version(saved: Saved, released: Released) -> bool:
    texts = [cell.source for cell in saved.cells if cell.kind == "markdown"]
    texts = [text for text in texts if text.strip() and "<summary>Solution" not in text]
    changed = [text for text in texts if _is_new(text.strip().splitlines()[-1], released)]
    return len(changed) > max(MOST_NEW_PROSE * len(texts), len(released.questions))
