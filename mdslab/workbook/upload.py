"""A button that brings a file from the learner's computer to the kernel."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import ipywidgets as widgets
from IPython.display import publish_display_data

from ..inputs.errors import InputError
from ..save_hook import STILL
from .explorers.live import widget_output

# A server drops a larger message, and tells neither the kernel nor the page. `mdslab lab` raises
# its own limit, but a hub may not.
_IF_NOTHING_ARRIVES = (
    "If the file's name does not appear here, the server has refused it, as many do above 10 MB. "
    "Then reload this page, drag the file into the list of files on the left, and type its name."
)


class Refusal(InputError):
    """A file that cannot be read. A notebook shows its message with no traceback."""

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


class Upload:
    """Shows as an upload button. `path` is a temporary copy of the last file chosen, or None.

    The kernel keeps that file, so Run All, which makes a new button, does not forget it.

    >>> with Upload().reading("mine.csv", otherwise="example.csv") as path:
    ...     path.name
    'mine.csv'
    Read mine.csv, the file that you named.
    """

    _last: Path | None = None

    def __init__(self) -> None:
        self.path = Upload._last

    @contextmanager
    def reading(self, name: str | Path | None, otherwise: str | Path) -> Iterator[Path]:
        """Give the file that is named, or else the upload, or else the example. Say which it was.

        If the block cannot read the file, the cell stops with the message alone.
        """
        if name:
            path, origin = Path(name), "the file that you named"
        elif self.path:
            path, origin = self.path, "the file that you uploaded"
        else:
            path, origin = Path(otherwise), "the example"
        try:
            yield path
        except (InputError, OSError) as error:
            raise Refusal(f"Could not read {origin}.\n{error}") from None
        print(f"Read {path.name}, {origin}.")

    def _ipython_display_(self) -> None:
        button = widgets.FileUpload(description="Choose a file")
        status = widgets.HTML(self._status())

        def receive(_: object) -> None:
            for name, content in _files(button.value):
                self.path = Upload._last = Path(_folder().name) / Path(name).name
                self.path.write_bytes(content)
                status.value = self._status()

        button.observe(receive, names="value")
        output = widget_output(widgets.VBox([button, status]))
        output["text/plain"] = "An upload button appears here when this cell is run."
        publish_display_data(output, STILL)  # type: ignore[no-untyped-call]

    def _status(self) -> str:
        advice = f"<small>{_IF_NOTHING_ARRIVES}</small>"
        if self.path is None:
            return advice
        return f"<b>Received {escape(self.path.name)}. Now run the cells below.</b><br>{advice}"


@cache
def _folder() -> TemporaryDirectory[str]:
    return TemporaryDirectory()


def _files(uploaded: Any) -> list[tuple[str, bytes]]:
    """Return the name and the content of each file in an upload button's value."""
    if isinstance(uploaded, dict):  # ipywidgets 7
        return [(name, file["content"]) for name, file in uploaded.items()]
    return [(file.name, file.content) for file in uploaded]
