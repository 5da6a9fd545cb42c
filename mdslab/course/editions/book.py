"""The chapters side by side: which are on a route, and each one's edition, with its own links."""

import json
import re
from collections.abc import Collection, Mapping, Sequence
from copy import deepcopy
from functools import lru_cache, partial
from pathlib import Path
from urllib.parse import unquote

import nbformat

from ...inputs.errors import InputError
from .. import chapters
from ..chapters import Cell, Notebook
from . import links, routes, times
from .cutting import cut
from .routes import COMPLETE, ROUTES

GLOSSARY, PRIMER, PRACTICE = "14_glossary.ipynb", "15_primer.ipynb", "17_practice.ipynb"
GLOSSARY_LINK = f"[Glossary]({GLOSSARY})"
ROUTES_TABLE = re.compile(r"<!-- routes -->\n.*?<!-- end of routes -->", re.DOTALL)
_STEP = f"(?:← )?{links.LINK.pattern}(?: →)?"  # an entry in the line that ends a chapter


def folder_of(route: str) -> str:
    """Return the way from a learner's folder to a route's notebooks."""
    return "" if route == COMPLETE else f"{route}/"


def way(start: str, goal: str) -> str:
    """Return the way from one route's notebooks to another's, in a learner's folder."""
    if start == goal:
        return ""
    return ("" if start == COMPLETE else "../") + folder_of(goal)


class Book:
    """Made from the cells of each chapter, by the notebook's file name, in reading order."""

    def __init__(self, cells: Mapping[str, Sequence[Cell]]) -> None:
        self.cells = cells
        self._cut = {(n, route): cut(cells[n], route) for n in cells for route in ROUTES}
        self._anchors = {key: links.anchors(found) for key, found in self._cut.items()}
        self._times: dict[str, str] = {}
        self.steps = {name: list(routes.steps_in(cells[name], name)) for name in cells}

    def on(self, route: str) -> list[str]:
        """Return the chapters that have a section or an exercise on a route."""
        return [name for name in self.cells if routes.includes(route, self.shortest(name))]

    def shortest(self, name: str) -> str:
        """Return the shortest route that has a chapter. One that names no route is on all."""
        unmarked = COMPLETE if name == GLOSSARY else routes.SHORT
        return min((step.route for step in self.steps[name]), key=ROUTES.index, default=unmarked)

    def title(self, name: str) -> str:
        return str(self.cells[name][0].source.partition("\n")[0].removeprefix("# "))

    def time(self, route: str) -> str:
        """Say how long a route takes. Practice has no end, and the primer is for those in need."""
        if route not in self._times:
            self._times[route] = self._time(route)
        return self._times[route]

    def _time(self, route: str) -> str:
        minutes = {name: times.minutes(self.cells[name], route) for name in self.on(route)}
        taught = sum(minutes[name] for name in minutes.keys() - {GLOSSARY, PRIMER, PRACTICE})
        if PRIMER not in minutes:
            return times.about(taught)
        return f"{times.about(taught)}, and {times.about(minutes[PRIMER])} more with the primer"

    def last_line(self, name: str, present: Sequence[str], glossary: str = GLOSSARY_LINK) -> str:
        """Return the links to the previous and the next of the chapters that are `present`."""
        order = [other for other in present if other != GLOSSARY]
        place = order.index(name)
        back = [f"← [{self.title(other)}]({other})" for other in order[:place][-1:]]
        on = [f"[{self.title(other)}]({other}) →" for other in order[place + 1 :][:1]]
        return " · ".join(filter(None, [*back, glossary, *on]))

    def routes_table(self, starts: Mapping[str, str], current: str = "") -> str:
        """Return the table of the routes. `starts` has the address of those that can be opened."""
        rows = ["| course | what you learn | chapters | time |", "| --- | --- | --- | --- |"]
        for route in ROUTES:
            name = f"[**{route}**]({starts[route]})" if route in starts else f"**{route}**"
            here = " (you are here)" if route == current else ""
            numbers = _ranges([int(chapter[:2]) for chapter in self.on(route)])
            entries = [name + here, routes.PURPOSES[route], numbers, self.time(route)]
            rows.append(f"| {' | '.join(entries)} |")
        return "\n".join(rows)

    def timed(self, name: str, route: str) -> list[Cell]:
        """Return a chapter's cells on a route, with that route's time. Links are as written.

        A chapter with no route line, as an instructor may write one, keeps its own estimate.
        """
        cells = deepcopy(self._cut[name, route])
        if any(routes.LINE.search(cell.source) for cell in self.cells[name]):
            time = times.time_line(self.cells[name], route)
            for cell in cells:
                if cell.cell_type == "markdown":
                    cell.source = times.LINE.sub(time, cell.source)
        return cells

    def edition(self, name: str, route: str, beside: Collection[str] | None = None) -> list[Cell]:
        """Return a chapter's cells on a route, with that edition's time, links and ending.

        `beside` names the notebooks of a handout. Without it, the edition is for a learner's
        folder, which has every route.
        """
        cells = self.timed(name, route)
        if _ends_with_links(cells):
            cells[-1].source = cells[-1].source.rpartition("\n")[0].rstrip()
            cells = cells if cells[-1].source else cells[:-1]
        for cell in cells:
            if cell.cell_type == "markdown":
                text = links.LINK.sub(partial(self._link, name, route, beside), cell.source)
                cell.source = ROUTES_TABLE.sub(lambda _: self._table(name, route, beside), text)
        ending = [self._closing_line(name, route)] if beside is None else []
        if _ends_with_links(self.cells[name]):  # even if that line is in a section off the route
            ending.append(self._last_line_in(name, route, beside))
        if text := "\n\n".join(filter(None, ending)):
            cells.append(nbformat.v4.new_markdown_cell(text, id="ending"))  # type: ignore[no-untyped-call]
        return cells

    def _link(
        self, name: str, route: str, beside: Collection[str] | None, link: re.Match[str]
    ) -> str:
        """Keep a link, or lead it to the complete chapter, or in a handout leave its words."""
        file, anchor = link["file"] or name, link["anchor"] or ""
        if file not in self.cells:
            return link["text"]
        was_cut = unquote(anchor) in self._anchors[file, COMPLETE] - self._anchors[file, route]
        if not was_cut and file in (self.on(route) if beside is None else {*beside, name}):
            return link[0]
        if beside is None:
            return f"[{link['text']}]({way(route, COMPLETE)}{file}{anchor})"
        return link["text"]

    def _table(self, name: str, route: str, beside: Collection[str] | None) -> str:
        if beside is None:
            others = [other for other in ROUTES if other != route]
            table = self.routes_table({other: way(route, other) + name for other in others}, route)
            return (
                "There are three courses, and each contains the shorter ones. Click on a name to "
                f"open that course. An exercise that you solve in one counts in all.\n\n{table}"
            )
        text = f"These notebooks are from {routes.TITLES[route]}."
        if set(beside) >= set(self.on(route)):
            text = f"This is {routes.TITLES[route]}. It takes {self.time(route)}."
        listed = [f"- [{self.title(other)}]({other})" for other in self.cells if other in beside]
        return text + "\n\n" + "\n".join(listed)

    def _closing_line(self, name: str, route: str) -> str:
        """Link to each longer edition that has more than the one before it."""
        longer, shown = [], self._sources(name, route)
        for other in routes.starting_at(route)[1:]:
            if self._sources(name, other) != shown:
                longer.append(f"[the {other} chapter]({way(route, other)}{name})")
                shown = self._sources(name, other)
        return f"There is more in {' and in '.join(longer)}." if longer else ""

    def _sources(self, name: str, route: str) -> list[str]:
        return [cell.source for cell in self._cut[name, route]]

    def _last_line_in(self, name: str, route: str, beside: Collection[str] | None) -> str:
        if beside is None:
            glossary = f"[Glossary]({way(route, COMPLETE)}{GLOSSARY})"
            return self.last_line(name, self.on(route), glossary)
        present = [other for other in self.cells if other in beside or other == name]
        return self.last_line(name, present, GLOSSARY_LINK if GLOSSARY in beside else "")


def stored(notebooks: Path | None = None) -> Book:
    """Return the book of a folder of notebooks, by default the workbook's own."""
    paths = chapters.find(notebooks=notebooks)
    return _read(tuple((path, path.stat().st_mtime_ns) for path in paths))


def chapters_on(
    route: str, numbers: str | None = None, notebooks: Path | None = None
) -> list[Path]:
    """Return a route's chapters, or those in `numbers`. The glossary may go with any route."""
    paths, names = chapters.find(numbers, notebooks), stored(notebooks).on(route)
    if numbers is None:
        return [path for path in paths if path.name in names]
    for path in paths:
        if path.name not in (*names, GLOSSARY):
            raise InputError(
                f"{routes.TITLES[route]} has no chapter {chapters.number(path)}. "
                f"Its chapters are {_ranges([int(name[:2]) for name in names])}."
            )
    return paths


def notebook(
    chapter: Path, route: str = COMPLETE, beside: Collection[str] | None = None
) -> Notebook:
    """Return a chapter's edition, still with its solutions and outputs. See `Book.edition`."""
    book = stored(chapter.parent)
    result = _notebook_at(chapter)
    result.cells = book.edition(chapter.name, route, beside)
    exercises = {step.exercise: step.route for step in book.steps[chapter.name] if step.exercise}
    label = {"route": route, "routes": exercises}
    result.metadata["mdslab"] = result.metadata.get("mdslab", {}) | label
    return result


@lru_cache(maxsize=2)
def _read(versions: tuple[tuple[Path, int], ...]) -> Book:
    return Book({path.name: _notebook_at(path).cells for path, _ in versions})


def _notebook_at(path: Path) -> Notebook:
    """Read a notebook that we wrote ourselves. Validating it would take most of the time."""
    return nbformat.v4.to_notebook(json.loads(path.read_bytes()))  # type: ignore[no-untyped-call]


def _ends_with_links(cells: Sequence[Cell]) -> bool:
    if not cells or cells[-1].cell_type != "markdown":
        return False
    last = cells[-1].source.rpartition("\n")[2]
    return all(re.fullmatch(_STEP, entry) for entry in last.split(" · "))


def _ranges(numbers: Sequence[int]) -> str:
    """Write chapter numbers briefly.

    >>> _ranges([0, 2, 3, 4, 15, 17])
    '0, 2–4, 15, 17'
    """
    starts = [k for k in numbers if k - 1 not in numbers]
    ends = [k for k in numbers if k + 1 not in numbers]
    pairs = zip(sorted(starts), sorted(ends), strict=True)
    return ", ".join(f"{start}–{end}" if end > start else str(start) for start, end in pairs)
