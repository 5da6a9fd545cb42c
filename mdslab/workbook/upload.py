"""A button that brings a file from the learner's computer to the kernel."""

from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import ipywidgets as widgets
from IPython.display import publish_display_data

from ..save_hook import STILL
from .explorers.live import widget_output


class Upload:
    """Shows as an upload button. `path` is a temporary copy of the last file chosen, or None.

    >>> Upload().path is None
    True
    """

    def __init__(self) -> None:
        self.path: Path | None = None
        self._folder: TemporaryDirectory[str] | None = None

    def _ipython_display_(self) -> None:
        button = widgets.FileUpload(description="Choose a file")
        status = widgets.HTML()

        def receive(_: object) -> None:
            for name, content in _files(button.value):
                self._folder = self._folder or TemporaryDirectory()
                self.path = Path(self._folder.name) / Path(name).name
                self.path.write_bytes(content)
                status.value = f"Received {escape(name)}. Now run the cells below."

        button.observe(receive, names="value")
        output = widget_output(widgets.HBox([button, status]))
        output["text/plain"] = "An upload button appears here when this cell is run."
        publish_display_data(output, STILL)  # type: ignore[no-untyped-call]


def _files(uploaded: Any) -> list[tuple[str, bytes]]:
    """Return the name and the content of each file in an upload button's value."""
    if isinstance(uploaded, dict):  # ipywidgets 7
        return [(name, file["content"]) for name, file in uploaded.items()]
    return [(file.name, file.content) for file in uploaded]
