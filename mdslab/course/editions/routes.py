"""The three routes through the workbook. Each lies within the next.

A line under a heading names the shortest route that has the section. An exercise adds its minutes:

    *Route: standard*
    *Route: complete (challenge) · 25 min*

Earlier releases wrote `*Routes: 12 hours, everything · 10 min*`, which courses may still have.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...inputs.errors import InputError
from .. import chapters
from ..chapters import Cell, check_call, tagged

ROUTES = ("short", "standard", "complete")
SHORT, STANDARD, COMPLETE = ROUTES
RELEASED_NAMES = {"3": SHORT, "12": STANDARD, "everything": COMPLETE, "all": COMPLETE}
TITLES = {route: f"the {route} course" for route in ROUTES}
PURPOSES = {
    SHORT: "The central ideas: double centering, Eckart–Young and PCA, SMACOF, weights, "
    "constraints, and non-metric MDS.",
    STANDARD: "The main arguments, with their exercises. It ends with your own classical MDS "
    "and your own SMACOF.",
    COMPLETE: "Every proof, every chapter and the hardest exercises.",
}

LINE = re.compile(
    r"^\*Routes?: (?P<routes>short|standard|complete|(?:3 hours, )?(?:12 hours, )?everything)"
    r"(?: \((?P<remark>[^)]+)\))?(?: · (?P<minutes>\d+) min)?\*$",
    re.MULTILINE,
)
HEADING = re.compile(r"^(#{2,3}) (.+)\n*(.*)", re.MULTILINE)  # and the first line under it
EXERCISE_TAGS = ("exercise", "stub", "check", "written", "solution")


class Step(NamedTuple):
    """A section or an exercise. `route` is the shortest that has it; `exercise` is a name or ""."""

    chapter: str
    heading: str
    route: str
    remark: str = ""
    exercise: str = ""

    @property
    def link(self) -> str:
        """Return its address as one notebook links to another."""
        return f"{self.chapter}#{self.heading.replace(' ', '-')}"


class Place:
    """Follows the headings of a chapter. `route` is the shortest that has the current place."""

    def __init__(self) -> None:
        self._section = self.route = SHORT

    def enter(self, marks: str, next_line: str) -> None:
        """Pass a heading. With no route line, `##` is on every route and `###` on its section's."""
        if marks == "##":
            self._section = declared(next_line) or SHORT
        self.route = declared(next_line) or self._section


def named(word: str) -> str:
    """Return the route that a user means.

    >>> named("Short"), named("12"), named("3 hours"), named("3h"), named("everything")
    ('short', 'standard', 'short', 'short', 'complete')
    """
    key = re.sub(r"(?<=\d)[ -]*h(ours?)?$", "", word.strip().lower())
    route = RELEASED_NAMES.get(key, key)
    if route not in ROUTES:
        raise InputError(f"there is no route {word}. Write short, standard or complete.")
    return route


def starting_at(shortest: str) -> tuple[str, ...]:
    """Return a route and the longer ones."""
    return ROUTES[ROUTES.index(shortest) :]


def includes(route: str, shortest: str) -> bool:
    """Say whether `route` has a step whose shortest route is `shortest`.

    >>> includes("standard", "short"), includes("short", "complete")
    (True, False)
    """
    return named(route) in starting_at(named(shortest))


def declared(text: str) -> str | None:
    """Return the shortest route that a text's first route line names, if it has such a line.

    >>> declared("*Route: short · 8 min*"), declared("*Routes: 12 hours, everything · 10 min*")
    ('short', 'standard')
    """
    line = LINE.search(text)
    return named(line["routes"].split(", ")[0]) if line else None


def by_tag(cell: Cell) -> str:
    """Return the shortest route that a cell's own tags allow."""
    return next((route for route in (COMPLETE, STANDARD) if tagged(cell, f"from-{route}")), SHORT)


def of_exercise(prompt: Cell, place: Place) -> str:
    """Return the shortest route that has an exercise: its own, or else that of its section."""
    return max(declared(prompt.source) or place.route, by_tag(prompt), key=ROUTES.index)


def steps(chapter: Path, route: str = COMPLETE) -> list[Step]:
    """Return the sections and exercises of a chapter that are on a route, in their order."""
    found = steps_in(chapters.read(chapter).cells, chapter.name)
    return [step for step in found if includes(route, step.route)]


def steps_in(cells: Sequence[Cell], chapter: str) -> Iterator[Step]:
    """Yield each exercise, and each section that has a route line."""
    place = Place()
    for position, cell in enumerate(cells):
        headings = HEADING.findall(cell.source) if cell.cell_type == "markdown" else []
        if tagged(cell, "exercise"):
            heading, line = headings[0][1] if headings else "", LINE.search(cell.source)
            name = _name_asked(cells[position:])
            yield Step(chapter, heading, of_exercise(cell, place), _remark(line), name)
        elif not tagged(cell, *EXERCISE_TAGS):
            for marks, heading, next_line in headings:
                place.enter(marks, next_line)
                if line := LINE.fullmatch(next_line):
                    yield Step(chapter, heading, place.route, _remark(line))


def _remark(line: re.Match[str] | None) -> str:
    return (line and line["remark"]) or ""


def _name_asked(cells: Sequence[Cell]) -> str:
    calls = (check_call(cell.source) for cell in cells if tagged(cell, "check"))
    first = next(calls, None)
    return first.name if first else ""
