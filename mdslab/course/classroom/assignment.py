"""A notebook of an nbgrader assignment, as it was released to the students."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from ...inputs.errors import InputError
from ..chapters import check_call
from ..editions.links import without_links
from ..saved import Saved, SavedCell, Unreadable, load
from .cell_code import essence, names_set
from .stored_verdicts import HEADING


@dataclass
class Question:
    """An exercise. `stub`, `check` and `written` are the positions of its cells."""

    name: str
    variable: str
    label: str  # such as "4.2"
    title: str
    stub: int
    check: int
    written: int | None = None


@dataclass
class Released:
    """`text` is the file. The sets say what is the notebook's own, and so no student's work."""

    name: str
    text: str
    saved: Saved
    questions: list[Question]
    lines: set[str] = field(default_factory=set)  # of its prose, as `plain_line` gives them
    code: set[str] = field(default_factory=set)  # the essence of each cell that is not a stub
    names: set[str] = field(default_factory=set)  # that those cells define

    @property
    def chapter(self) -> int:
        return int((self.saved.chapter or self.name)[:2])

    def is_origin_of(self, cell: SavedCell) -> bool:
        """Know a cell of ours that a student changed, such as the one with the imports."""
        ours = (c for c in self.saved.cells if c.kind == "code" and "stub" not in c.tags)
        first_line = cell.source.partition("\n")[0]
        return any(c.source.partition("\n")[0] == first_line for c in ours)

    def fresh_json(self) -> dict[str, list[dict[str, object]]]:
        notebook: dict[str, list[dict[str, object]]] = json.loads(self.text)
        return notebook


def released_notebooks(course: Path, assignment: str) -> list[Released]:
    """Read `release/ASSIGNMENT`, or say how to make it."""
    folder = course / "release" / assignment
    found = []
    for path in sorted(folder.glob("*.ipynb")) if Path(assignment).name == assignment else ():
        try:
            saved = load(path)
        except Unreadable as reason:
            raise InputError(f"{path} cannot be used: {reason}.") from None
        if saved.edition == "nbgrader":
            found.append(_released(path, saved))
    if found:
        return found
    others = sorted(path.name for path in course.glob("release/*") if path.is_dir())
    known = f" The released assignments are: {', '.join(others)}." if others else ""
    raise InputError(
        f"{folder} has no notebook of the workbook.{known} Run this in your nbgrader course "
        f"folder, after `nbgrader generate_assignment {assignment}`."
    )


def plain_line(line: str) -> str:
    """Return a line without its links, which differ between the editions."""
    return without_links(line).strip()


def _released(path: Path, saved: Saved) -> Released:
    released = Released(path.name, path.read_text("utf-8"), saved, _questions(saved.cells))
    for cell in saved.cells:
        if cell.kind != "code":
            released.lines.update(map(plain_line, cell.source.splitlines()))
        elif "stub" not in cell.tags:
            released.code.add(essence(cell.source))
            released.names |= names_set(cell.source)
    return released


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
    return found
