"""The one rule for how long a chapter takes a rusty student who reads slowly."""

import re
from collections.abc import Iterator, Sequence

from ..chapters import Cell, tagged
from . import routes
from .cutting import cut

WORDS_A_MINUTE = 80
FORMULA = CODE_CELL = 1  # minutes for a displayed formula, and for a code cell that is not folded
INTERACTIVE = 4  # minutes for an explorer or a hands-on figure
EXERCISE = 5  # minutes for an exercise that does not state its own

LINE = re.compile(r"(?<=\*\*Time:\*\* ).*")
_DISPLAYED = re.compile(r"\$\$.+?\$\$", re.DOTALL)
_INTERACTIVE = re.compile(r"^(?:@explorer\(|hands_on\.\w+\()", re.MULTILINE)


def minutes(cells: Sequence[Cell], route: str) -> float:
    """Estimate a route's time for a whole chapter. An exercise's minutes stand for all of it."""
    return sum(map(_minutes_of, cut(cells, route, keep_route_lines=True)))


def core_minutes(cells: Sequence[Cell]) -> float:
    """Estimate the time of the sections and exercises that are marked `(core)`."""
    return sum(map(_minutes_of, _core(cut(cells, routes.COMPLETE, keep_route_lines=True))))


def about(time: float) -> str:
    """Write minutes as an estimate.

    >>> about(1), about(43), about(62), about(88), about(140), about(181), about(400)
    ... # doctest: +NORMALIZE_WHITESPACE
    ('about 5 minutes', 'about 45 minutes', 'about 1 hour', 'about 90 minutes', 'about 2½ hours',
     'about 3 hours', 'about 7 hours')
    """
    step = 5 if time < 55 else 10 if time < 105 else 30 if time < 300 else 60
    rounded = step * max(round(time / step), 1)
    if rounded == 60:
        return "about 1 hour"
    if rounded < 120:
        return f"about {rounded} minutes"
    return f"about {rounded // 60}{'½' if rounded % 60 else ''} hours"


def time_line(cells: Sequence[Cell], route: str) -> str:
    """Return what follows `**Time:**` in a route's edition."""
    whole = about(minutes(cells, route))
    if route == routes.COMPLETE and (core := core_minutes(cells)):
        return f"{whole}, or {about(core)} for the parts marked *Core*."
    return f"{whole}."


def words(text: str) -> int:
    """Count the words of Markdown. A formula within a line is one word.

    >>> words("See [the primer](15_primer.ipynb#Rank) for $a + b$. <details> | --- |")
    5
    """
    text = _DISPLAYED.sub("", LINE.sub("", routes.LINE.sub("", text)))
    text = re.sub(r"\$[^$\n]+\$", "x", text)
    text = re.sub(r"\]\(\S+\)|<[^<>\n]+>", "", text)
    return sum(any(map(str.isalnum, word)) for word in text.split())


def _minutes_of(cell: Cell) -> float:
    if tagged(cell, "exercise"):
        line = routes.LINE.search(cell.source)
        return int(line["minutes"]) if line and line["minutes"] else EXERCISE
    if tagged(cell, *routes.EXERCISE_TAGS):
        return 0
    if cell.cell_type == "code":
        figures = INTERACTIVE * len(_INTERACTIVE.findall(cell.source))
        return figures if tagged(cell, "folded") else figures + CODE_CELL
    return words(cell.source) / WORDS_A_MINUTE + FORMULA * len(_DISPLAYED.findall(cell.source))


def _core(cells: Sequence[Cell]) -> Iterator[Cell]:
    in_core = False
    for cell in cells:
        line = routes.LINE.search(cell.source)
        says_core = bool(line and line["remark"] == "core")
        if not tagged(cell, "exercise") and (line or cell.source.startswith("## ")):
            in_core = says_core
        if says_core if tagged(cell, "exercise") else in_core:
            yield cell
