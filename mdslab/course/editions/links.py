"""Links between notebooks, in a folder that holds only some of them."""

import re
from collections.abc import Iterable

from ..chapters import Cell

LINK = re.compile(
    r"\[(?P<text>[^][]*)\]\((?!\))(?P<folder>(?:\.\./)?(?:short/|standard/)?)"
    r"(?P<file>\d\d_\w+\.ipynb)?(?P<anchor>#(?:[^()\s]|\([^()\s]*\))*)?\)"
)


def without_links(text: str) -> str:
    """Return a text in which each link to a notebook is only its words.

    >>> without_links("See [chapter 3](../03_c.ipynb#Strain) and [below](#Recap).")
    'See chapter 3 and below.'
    """
    return LINK.sub(r"\g<text>", text)


def anchor(heading: str) -> str:
    return "#" + heading.strip().replace(" ", "-")


def anchors(cells: Iterable[Cell]) -> set[str]:
    """Return the places in a notebook that a link can lead to."""
    texts = (cell.source for cell in cells if cell.cell_type == "markdown")
    return {anchor(heading) for text in texts for heading in re.findall("^#+ (.+)", text, re.M)}
