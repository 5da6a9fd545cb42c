"""Update a chapter's notebook from its text: format it, run it, and store fresh outputs.

python -m tools.redraw 3 4

The chapter's `**Time:**` line and its last line of links are written here, from its route lines
and from contents.toml.
"""

import os
import subprocess
import sys
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient

from mdslab.course.editions import texts
from tools import derived

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"
PAIRING = {"notebook_metadata_filter": "kernelspec,-jupytext", "cell_metadata_filter": "tags,-all"}


def redraw(text: Path) -> None:
    target = NOTEBOOKS / f"{text.stem}.ipynb"
    notebook = _formatted(jupytext.read(text), target.name)
    derived.rewrite(notebook.cells, target.name)
    notebook.metadata = nbformat.from_dict({"kernelspec": texts.KERNEL, "jupytext": PAIRING})
    jupytext.write(notebook, text)
    NotebookClient(notebook, record_timing=False, store_widget_state=False).execute(cwd=NOTEBOOKS)
    texts.prepare_to_store(notebook)
    nbformat.write(notebook, target)
    text.touch()  # jupytext refuses to open a notebook that is newer than its text
    print(target.name)


def _formatted(notebook: nbformat.NotebookNode, name: str) -> nbformat.NotebookNode:
    notebook.metadata = nbformat.from_dict({"kernelspec": texts.KERNEL})
    command = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(NOTEBOOKS / name)]
    text = subprocess.check_output(command, input=nbformat.writes(notebook), encoding="utf-8")
    return nbformat.reads(text, as_version=4)


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    for number in sys.argv[1:] or sys.exit(__doc__):
        redraw(next((NOTEBOOKS / "text").glob(f"{int(number):02}_*.md")))
