"""The three routes through the workbook. Each lies within the next.

A section or an exercise declares its route once, in a line under its heading:

    *Routes: 12 hours, everything · 10 min*
    *Route: everything (challenge) · 25 min*

Every list of routes is made from those lines. A section's minutes leave out its exercises.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from .. import chapters
from ..chapters import Cell, check_call, tagged

ROUTES = ("3 hours", "12 hours", "everything")
SHORTEST, MIDDLE, EVERYTHING = ROUTES
TITLES = {SHORTEST: "the 3-hour route", MIDDLE: "the 12-hour route", EVERYTHING: "everything"}
PURPOSES = {
    SHORTEST: "The five central ideas: double centering, Eckart–Young and PCA, SMACOF, "
    "constraints, and non-metric MDS.",
    MIDDLE: "The main arguments, with their exercises. It ends with your own classical MDS "
    "and your own SMACOF.",
    EVERYTHING: "Every proof, every chapter and the hardest exercises.",
}

LINE = re.compile(
    r"^\*Routes?: (?P<routes>(?:3 hours, )?(?:12 hours, )?everything)"
    r"(?: \((?P<remark>[^)]+)\))? · (?P<minutes>\d+) min\*$",
    re.MULTILINE,
)
_HEADING = re.compile(r"^(#{2,3}) (.+)\n*(.*)", re.MULTILINE)
_AFTER_THE_PROMPT = ("stub", "check", "written", "solution")


class Step(NamedTuple):
    """A section or an exercise. `route` is the shortest that has it; `exercise` is a name or ""."""

    chapter: str
    heading: str
    route: str
    minutes: int
    remark: str = ""
    exercise: str = ""

    @property
    def link(self) -> str:
        """Return its address as one notebook links to another."""
        return f"{self.chapter}#{self.heading.replace(' ', '-')}"

    @property
    def is_core(self) -> bool:
        """Say whether it is in its chapter's core, which fits a lab of 90 minutes."""
        return self.route != EVERYTHING or self.remark == "core"


def includes(route: str, shortest: str) -> bool:
    """Say whether `route` has a step whose shortest route is `shortest`.

    >>> includes("12 hours", "3 hours"), includes("3 hours", "everything")
    (True, False)
    """
    return ROUTES.index(shortest) <= ROUTES.index(route)


def declared(text: str) -> str | None:
    """Return the shortest route that a text's first route line names, if it has such a line.

    >>> declared("*Routes: 12 hours, everything · 10 min*")
    '12 hours'
    """
    line = LINE.search(text)
    return line["routes"].split(", ")[0] if line else None


def steps(chapter: Path, route: str = EVERYTHING) -> list[Step]:
    """Return the sections and exercises of a chapter that are on a route, in their order."""
    found = steps_in(chapters.read(chapter).cells, chapter.name)
    return [step for step in found if includes(route, step.route)]


def steps_in(cells: Sequence[Cell], chapter: str) -> Iterator[Step]:
    """Yield the steps. An exercise with no route line has its section's route, and no minutes."""
    section = SHORTEST
    for position, cell in enumerate(cells):
        name = _name_asked(cells[position:]) if tagged(cell, "exercise") else ""
        for level, heading, next_line in _headings(cell):
            if level == "##":
                section = declared(next_line) or SHORTEST
            route = declared(next_line) or section
            if line := LINE.fullmatch(next_line):
                remark = line["remark"] or ""
                yield Step(chapter, heading, route, int(line["minutes"]), remark, name)
            elif name:
                yield Step(chapter, heading, route, 0, "", name)


def itinerary(route: str, notebooks: Path | None = None) -> dict[Path, list[Step]]:
    """Return the steps of a whole route, for each chapter that has any, in reading order."""
    by_chapter = {path: steps(path, route) for path in chapters.find(notebooks=notebooks)}
    return {path: found for path, found in by_chapter.items() if found}


def minutes(found: Iterable[Step], route: str = EVERYTHING) -> int:
    """Add up the time of the steps that are on a route."""
    return sum(step.minutes for step in found if includes(route, step.route))


def cells_on(route: str, cells: Iterable[Cell]) -> Iterator[Cell]:
    """Yield the cells that a reader of a route meets. A heading with no route line is on all."""
    section = subsection = exercise = SHORTEST
    for cell in cells:
        if tagged(cell, "exercise"):
            exercise = declared(cell.source) or subsection
        if tagged(cell, "exercise", *_AFTER_THE_PROMPT):
            is_met = includes(route, exercise)
        else:
            is_met = includes(route, subsection) and not cell.source.startswith("##")
            for level, _, next_line in _headings(cell):
                if level == "##":
                    section = declared(next_line) or SHORTEST
                subsection = declared(next_line) or section
                is_met = is_met or includes(route, subsection)
        if is_met:
            yield cell


def _headings(cell: Cell) -> list[tuple[str, str, str]]:
    """Return the marks and the text of each heading, and the first line under it."""
    return _HEADING.findall(cell.source) if cell.cell_type == "markdown" else []


def _name_asked(cells: Sequence[Cell]) -> str:
    calls = (check_call(cell.source) for cell in cells if tagged(cell, "check"))
    first = next(calls, None)
    return first.name if first else ""
