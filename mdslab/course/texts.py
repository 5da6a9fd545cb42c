"""From a chapter's Markdown text to the notebook that is stored."""

from hashlib import sha256

import nbformat

from ..workbook.figures import keep_stills
from .chapters import Notebook
from .editions import fold_drawing

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
LANGUAGE = {"name": "python", "pygments_lexer": "ipython3"}


def prepare_to_store(notebook: Notebook) -> None:
    """Leave in a notebook that has been run only what is the same after every run, in place."""
    keep_stills(notebook)
    fold_drawing(notebook)
    notebook.metadata = nbformat.from_dict({"kernelspec": KERNEL, "language_info": LANGUAGE})  # type: ignore[no-untyped-call]
    seen: list[str] = []
    for cell in notebook.cells:  # ids that follow the source keep diffs small
        cell.id = sha256(f"{seen.count(cell.source)}{cell.source}".encode()).hexdigest()[:10]
        seen.append(cell.source)
