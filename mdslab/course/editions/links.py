"""Links between notebooks, in a folder that holds only some of them."""

import re
from collections.abc import Collection

from ..chapters import Notebook

_LINK = re.compile(r"\[(?P<text>[^][]*)\]\((?P<file>\d\d_\w+\.ipynb)(#([^()\s]|\([^()\s]*\))*)?\)")
_STEP = re.compile(f"(← )?{_LINK.pattern}( →)?")  # an entry in the line that ends a chapter


def drop_dead_links(notebook: Notebook, present: Collection[str]) -> None:
    """Leave only links to the files that are `present`, in place."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _without_dead_links(cell.source, present)
    notebook.cells = [cell for cell in notebook.cells if cell.source]


def without_links(text: str) -> str:
    """Return a text in which each link to a notebook is only its words."""
    return _LINK.sub(r"\g<text>", text)


def _without_dead_links(text: str, present: Collection[str]) -> str:
    """In prose a dead link leaves its words. From the previous and next line it goes altogether.

    >>> _without_dead_links("See [chapter 3](03_c.ipynb#Strain).", [])
    'See chapter 3.'
    >>> _without_dead_links("← [3. C](03_c.ipynb) · [5. E](05_e.ipynb) →", ["05_e.ipynb"])
    '[5. E](05_e.ipynb) →'
    """
    steps = [_STEP.fullmatch(part) for part in text.strip().split(" · ")]
    if all(steps):
        return " · ".join(step[0] for step in steps if step and step["file"] in present)
    return _LINK.sub(lambda link: link[0] if link["file"] in present else link["text"], text)
