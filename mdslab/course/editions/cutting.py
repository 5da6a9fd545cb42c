"""Which routes show each part of a chapter, and the chapter with only one route's parts.

Besides the route line of a section or an exercise, a chapter can mark

- a cell, with the tag `from-standard` or `from-complete`;
- a passage of longer routes: `<!-- from standard -->…<!-- end -->`;
- a passage of shorter routes: `<!-- only short: … -->` or `<!-- only short, standard: … -->`.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nbformat import NotebookNode

from ..chapters import Cell, tagged
from . import routes
from .routes import ROUTES, starting_at

# A marker on a line of its own takes that line with it.
_FROM = r"(?:^ *<!-- from (?P<line>{0}) --> *\n|<!-- from (?P<inline>{0}) -->)"
_END = r"(?:^ *<!-- end --> *(?:\n|\Z)|<!-- end -->)"
_ONLY = r"(?P<indent>^ *)?<!-- only (?P<only>(?:{0})(?:, (?:{0}))*):(?P<hidden>.*?)-->"
_PASSAGE = re.compile(
    (_FROM + r"(?P<text>.*?)" + _END + "|" + _ONLY + r"(?(indent)(?P<newline> *\n)?)").format(
        "|".join(ROUTES)
    ),
    re.DOTALL | re.MULTILINE,
)
MARKER = re.compile(r"<!--\s*(?:(?:from|only) (?:short|standard|complete)|end\s*-->).*")
# What is left of a route line. Its other remarks were about the routes.
REMARKS = {"core": "*Core*", "challenge": "*Challenge*", "optional": "*Optional*"}


class Piece(NamedTuple):
    text: str
    routes: tuple[str, ...]


def passages(text: str) -> list[Piece]:
    """Split Markdown at its markers. The pieces of one route, joined, are that route's text.

    >>> for piece in passages("A<!-- from complete --> and B<!-- end -->.<!-- only short: C. -->"):
    ...     print(piece)
    Piece(text='A', routes=('short', 'standard', 'complete'))
    Piece(text=' and B', routes=('complete',))
    Piece(text='.', routes=('short', 'standard', 'complete'))
    Piece(text=' C.', routes=('short',))
    """
    found, position = [], 0
    for match in _PASSAGE.finditer(text):
        found.append(Piece(text[position : match.start()], ROUTES))
        if match["only"]:
            found.append(Piece(_uncovered(match), tuple(match["only"].split(", "))))
        else:
            found.append(Piece(match["text"], starting_at(match["line"] or match["inline"])))
        position = match.end()
    found.append(Piece(text[position:], ROUTES))
    return [piece for piece in found if piece.text]


def pieces(cells: Sequence[Cell]) -> list[list[Piece]]:
    """Return the pieces of each cell, by all the rules. Markers and route lines are gone."""
    return [
        [Piece(routes.LINE.sub(_remark, piece.text), piece.routes) for piece in found]
        for found in _pieces_with_route_lines(cells)
    ]


def cut(cells: Sequence[Cell], route: str, keep_route_lines: bool = False) -> list[Cell]:
    """Return copies of the cells that a route shows, each with only that route's text."""
    result = []
    split = _pieces_with_route_lines(cells) if keep_route_lines else pieces(cells)
    for cell, found in zip(cells, split, strict=True):
        if _shows(cell, found, route):
            result.append(_with_source(cell, _joined(found, route)))
    return result


def _pieces_with_route_lines(cells: Sequence[Cell]) -> Iterator[list[Piece]]:
    place, exercise = routes.Place(), routes.SHORT
    for cell in cells:
        if tagged(cell, "exercise"):
            exercise = routes.of_exercise(cell, place)
        is_text = cell.cell_type == "markdown"
        found = passages(cell.source) if is_text else [Piece(cell.source, ROUTES)]
        if tagged(cell, *routes.EXERCISE_TAGS):
            found = [_limited(piece, exercise) for piece in found]
        elif is_text:
            found = [part for piece in found for part in _by_section(piece, place)]
        else:
            found = [_limited(piece, place.route) for piece in found]
        yield [_limited(piece, routes.by_tag(cell)) for piece in found]


def _by_section(piece: Piece, place: routes.Place) -> Iterator[Piece]:
    """Split a piece at each heading that changes the route, and move `place` on."""
    start = 0
    for heading in routes.HEADING.finditer(piece.text):
        before = place.route
        place.enter(heading[1], heading[3])
        if place.route != before and heading.start() > start:
            yield _limited(Piece(piece.text[start : heading.start()], piece.routes), before)
            start = heading.start()
    yield _limited(Piece(piece.text[start:], piece.routes), place.route)


def _limited(piece: Piece, shortest: str) -> Piece:
    return Piece(piece.text, tuple(r for r in piece.routes if r in starting_at(shortest)))


def _uncovered(match: re.Match[str]) -> str:
    """Return the text of an `only` comment, spaced to fit what stands before it."""
    text = match["hidden"].strip()
    if match["indent"] is not None:
        return match["indent"] + text + ("\n" if match["newline"] else "")
    touches = match.string[match.start() - 1] in " ([" or text.startswith(tuple(".,;:!?)"))
    return text if touches else f" {text}"


def _remark(line: re.Match[str]) -> str:
    return REMARKS.get(line["remark"], "")


def _shows(cell: Cell, found: list[Piece], route: str) -> bool:
    if cell.cell_type == "markdown":
        return bool(_joined(found, route).strip())
    return route in found[0].routes


def _joined(found: list[Piece], route: str) -> str:
    return "".join(piece.text for piece in found if route in piece.routes)


def _with_source(cell: Cell, source: str) -> Cell:
    """Copy a cell. The copy shares its outputs, which are large, so replace them to change them."""
    new = NotebookNode(cell)  # type: ignore[no-untyped-call]
    new.metadata = NotebookNode(cell.metadata)  # type: ignore[no-untyped-call]
    if tagged(cell, "from-standard", "from-complete"):
        new.metadata.tags = [tag for tag in cell.metadata.tags if not tag.startswith("from-")]
    if source != cell.source:
        new.source = re.sub(r"\n{3,}", "\n\n", source).strip("\n")
    return new
