"""A progress bar that appears only once a job has run for a while."""

import sys
from contextlib import ExitStack
from time import monotonic
from typing import Any

# A bar for a shorter job would only flicker.
QUIET_SECONDS = 2.0
LAYOUT = "{percentage:3.0f}% |{bar:24}| {elapsed} {desc}"


class Progress(ExitStack):
    """Shows on a terminal and in a notebook, never in a pipe. TQDM_DISABLE=1 turns it off."""

    def __init__(self) -> None:
        super().__init__()
        self._began = monotonic()
        self._bar: Any = None
        in_notebook = "ipykernel" in sys.modules
        on_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._stream: Any = sys.stdout if in_notebook else sys.stderr
        self._visible = in_notebook or on_terminal
        self.stage("fitting")

    def stage(self, name: str) -> None:
        """Begin a new part of the job, with an empty bar."""
        self._stage = name
        self._done = 0.0

    def report(self, done: float, note: str = "") -> None:
        """Say what fraction of this stage is done. The bar never moves back within a stage."""
        if not self._visible or monotonic() - self._began < QUIET_SECONDS:
            return
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(total=1, file=self._stream, leave=False, miniters=0, bar_format=LAYOUT)
            self.callback(self._bar.close)
        self._done = min(max(self._done, done), 1.0)
        self._bar.n = self._done
        self._bar.set_description_str(f"{self._stage} {note}", refresh=False)
        self._bar.update(0)
