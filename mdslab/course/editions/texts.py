"""From a chapter's Markdown text to the notebook that is stored."""

import os
import re
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from ...save_hook import keep_stills
from ..chapters import Notebook
from ..kernel import ThisPython
from .learner_notebooks import fold_drawing

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
LANGUAGE = {"name": "python", "pygments_lexer": "ipython3"}
# jupytext makes a code cell of a block in any language that it knows, such as bash.
_OTHER_LANGUAGE = re.compile(r"^`{3,} *(?=\w)(?!python\b)", re.MULTILINE | re.IGNORECASE)
_MASK = "\ue000"


def read(text: Path) -> Notebook:
    """Return a chapter's text as a notebook that has not been run. Only Python blocks are code."""
    masked = _OTHER_LANGUAGE.sub(rf"\g<0>{_MASK}", text.read_text("utf-8-sig"))
    notebook = jupytext.reads(masked, fmt="md")
    for cell in notebook.cells:
        cell.source = cell.source.replace(_MASK, "")
    notebook.metadata = nbformat.from_dict({"kernelspec": KERNEL})  # type: ignore[no-untyped-call]
    return notebook


def run(notebook: Notebook, folder: Path) -> None:
    """Run a notebook in `folder`, in place. It stops at the first error, which its cell keeps."""
    manager: Any = AsyncKernelManager(kernel_spec_manager=ThisPython())
    client = NotebookClient(
        notebook,
        km=manager,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--HistoryManager.enabled=False", "--log-level=ERROR"],
    )
    environment = {**os.environ, "TQDM_DISABLE": "1"}
    environment.pop("MPLBACKEND", None)
    with suppress(CellExecutionError):
        client.execute(cwd=folder, env=environment, cleanup_kc=True)


def prepare_to_store(notebook: Notebook) -> None:
    """Leave in a notebook that has been run only what is the same after every run, in place."""
    keep_stills(notebook)
    fold_drawing(notebook)
    notebook.metadata = nbformat.from_dict({"kernelspec": KERNEL, "language_info": LANGUAGE})  # type: ignore[no-untyped-call]
    seen: list[str] = []
    for cell in notebook.cells:  # ids that follow the source keep diffs small
        cell.id = sha256(f"{seen.count(cell.source)}{cell.source}".encode()).hexdigest()[:10]
        seen.append(cell.source)
