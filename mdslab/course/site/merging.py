"""A chapter's editions as one page, in which each part is marked with the routes that leave it out.

static/routes.js says which edition is on show, and static/routes.css hides the rest.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import count, groupby, pairwise, takewhile
from typing import NamedTuple

from .markup import inside

TEXT = 4  # the level of text, which belongs under a heading of any level
_HEADING_OR_CODE = re.compile(r"^```.*?^```|^(?P<heading>#{1,3} [^\n]+)", re.MULTILINE | re.DOTALL)


class Block(NamedTuple):
    """A heading, or Markdown with no heading in it, and the routes that show it."""

    text: str
    routes: frozenset[str]

    @property
    def level(self) -> int:
        marks = re.match(r"#{1,3}(?= )", self.text)
        return len(marks[0]) if marks else TEXT


def merged(texts: Mapping[str, str]) -> list[Block]:
    r"""Merge each route's text of one cell. `texts` has the shortest route first.

    >>> for block in merged({"short": "## A\nOne.", "complete": "## A\nOne, two.\n## B"}):
    ...     print(block.text, sorted(block.routes))
    ## A ['complete', 'short']
    One. ['short']
    One, two. ['complete']
    ## B ['complete']
    """
    blocks: list[Block] = []
    for route, text in reversed(list(texts.items())):
        position = 0
        for part in _split_at_headings(text):
            later = [block.text for block in blocks[position:]]
            if part in later:
                position += later.index(part)
                blocks[position] = Block(part, blocks[position].routes | {route})
            else:
                blocks.insert(position, Block(part, frozenset([route])))
            position += 1
    return blocks


def joined(blocks: Sequence[Block], routes: Collection[str]) -> str:
    """Return Markdown for a place that `routes` show. A heading's marks go to its whole section."""
    parts = []
    while blocks:
        own = _first_unit(blocks)
        parts += _passages(own, routes) if own[0].level == TEXT else [_section(own, routes)]
        blocks = blocks[len(own) :]
    return "\n\n".join(parts)


def with_numbered_passages(text: str) -> str:
    """Give each passage an anchor, by which a search hit can show it."""
    numbers = count(1)
    return re.sub('<div (?=class="passage )', lambda _: f'<div id="passage-{next(numbers)}" ', text)


def off_classes(shown: Collection[str], routes: Collection[str]) -> list[str]:
    return [f"off-{route}" for route in sorted(routes) if route not in shown]


def _first_unit(blocks: Sequence[Block]) -> list[Block]:
    """Return the first heading with all that is under it, or the text before any heading."""
    first, *rest = blocks
    deeper = min(first.level + 1, TEXT)
    return [first, *takewhile(lambda block: block.level >= deeper, rest)]


def _section(blocks: Sequence[Block], routes: Collection[str]) -> str:
    """A route may have an exercise without the section that it stands in."""
    heading, *body = blocks
    shown = heading.routes.union(*(block.routes for block in body))
    classes = off_classes(shown, routes)
    classes += [f"heading-{name}" for name in off_classes(heading.routes, shown)]
    marks = f"{{.{' .'.join(classes)}}}\n" if classes else ""
    return f"{marks}{heading.text}\n\n{joined(body, shown)}"


def _passages(blocks: Sequence[Block], routes: Collection[str]) -> list[str]:
    parts = []
    for shown, group in groupby(blocks, key=lambda block: block.routes):
        text = "\n\n".join(block.text for block in group)
        if classes := off_classes(shown, routes):
            text = inside(f'<div class="passage {" ".join(classes)}">', "</div>", text)
        parts.append(text)
    return parts


def _split_at_headings(text: str) -> list[str]:
    headings = [found.span() for found in _HEADING_OR_CODE.finditer(text) if found["heading"]]
    edges = [0, *(edge for span in headings for edge in span), len(text)]
    parts = (text[start:end].strip("\n") for start, end in pairwise(edges))
    return [part for part in parts if part.strip()]
