"""A notebook of an nbgrader assignment, as it was released to the students."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ...inputs.errors import InputError
from ..chapters import check_call
from ..editions.links import without_links
from ..saved import Saved, SavedCell, Unreadable, load
from .cell_code import essence, names_set, names_used
from .stored_verdicts import HEADING


@dataclass
class Question:
    """An exercise. `stub`, `check` and `written` are the positions of its cells."""

    name: str
    answer: str  # what its check is given: a variable, or a list of them
    label: str  # such as "4.2"
    title: str
    stub: int
    check: int
    written: int | None = None
    is_unique: bool = False  # no other cell of the notebook sets its variable


@dataclass
class Released:
    path: Path
    notebook: dict[str, Any]  # as JSON
    saved: Saved
    questions: list[Question]

    @property
    def chapter(self) -> int:
        return int((self.saved.chapter or self.path.name)[:2])

    @cached_property
    def code(self) -> list[str]:
        """Return the code that the student was given to run."""
        cells = (cell for cell in self.saved.cells if cell.kind == "code")
        return [cell.source for cell in cells if not {"stub", "check"} & set(cell.tags)]

    def has(self, cell: SavedCell) -> bool:
        """Tell whether a cell is one of ours, unchanged. An answer cell never is."""
        return _plain(cell) in self._plain_cells

    @cached_property
    def _plain_cells(self) -> set[str]:
        return {_plain(cell) for cell in self.saved.cells if "stub" not in cell.tags}

    def graded_cells(self, question: Question) -> list[str]:
        """Return nbgrader's names for an exercise's check and for its written answer, if any."""
        positions = filter(None, (question.check, question.written))
        return [self.saved.cells[k].grade_id for k in positions]

    def sections(self, cells: list[SavedCell]) -> list[Question | None]:
        """Return each cell's exercise: the one that it names, or else that of the cell above."""
        by_title = {question.title: question for question in self.questions}
        by_name = {question.name: question for question in self.questions}
        by_id = {self.saved.cells[question.stub].grade_id: question for question in self.questions}
        found: list[Question | None] = []
        for cell in cells:
            if cell.kind != "code" and (heading := HEADING.search(cell.source)):
                found.append(by_title.get(heading["title"]))
            elif cell.kind == "code" and (call := check_call(cell.source)):
                found.append(by_name.get(call.name))
            else:
                found.append(by_id.get(cell.grade_id, found[-1] if found else None))
        return found

    def answers(self, saved: Saved) -> dict[str, list[str]]:
        """Return a student's code and their text for each exercise, by the cell that is marked."""
        found: dict[str, list[str]] = {}
        for cell, question in zip(saved.cells, self.sections(saved.cells), strict=True):
            if question and not self.has(cell):
                marked = self.graded_cells(question)[0 if cell.kind == "code" else -1]
                found.setdefault(marked, []).append(_plain(cell))
        return found


def _plain(cell: SavedCell) -> str:
    """Return a cell without what differs between two editions, or two saves."""
    is_code = cell.kind == "code" and essence(cell.source)
    return essence(cell.source) if is_code else without_links(cell.source).strip()


def released_notebooks(course: Path, assignment: str) -> list[Released]:
    """Read the notebooks with exercises in `release/ASSIGNMENT`, or say how to make them."""
    folder = course / "release" / assignment
    found = []
    for path in sorted(folder.glob("*.ipynb")) if Path(assignment).name == assignment else ():
        try:
            saved = load(path)
        except Unreadable as reason:
            raise InputError(f"{path} cannot be used: {reason}.") from None
        if saved.edition == "nbgrader" and (questions := _questions(saved.cells)):
            found.append(Released(path, json.loads(path.read_bytes()), saved, questions))
    if found:
        return found
    others = sorted(path.name for path in course.glob("release/*") if path.is_dir())
    known = f" The released assignments are: {', '.join(others)}." if others else ""
    raise InputError(
        f"{folder} has no notebook of the workbook.{known} Run this in your nbgrader course "
        f"folder, after `nbgrader generate_assignment {assignment}`."
    )


def _questions(cells: list[SavedCell]) -> list[Question]:
    found = []
    heading, stub = None, 0
    for position, cell in enumerate(cells):
        if "exercise" in cell.tags:
            heading = HEADING.search(cell.source)
        elif "stub" in cell.tags:
            stub = position
        elif "check" in cell.tags and (call := check_call(cell.source)):
            label, title = (heading["number"], heading["title"]) if heading else (call.name, "")
            found.append(Question(call.name, call.answer, label, title, stub, position))
        elif "written" in cell.tags:
            found[-1].written = position
    for question in found:
        others = [c.source for k, c in enumerate(cells) if c.kind == "code" and k != question.stub]
        question.is_unique = not any(names_set(c) & names_used(question.answer) for c in others)
    return found
