"""Run a chapter in a kernel of its own."""

import os
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import DeadKernelError

from .. import chapters
from ..kernel import ThisPython
from . import frames
from .errors import BuildError

# Chapters run side by side, so each gets one thread; and nobody is there to watch a progress bar.
_ENVIRONMENT = {"TQDM_DISABLE": "1", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class Run:
    """One execution of a chapter. `on_cell` is called after each cell; any thread may `stop` it.

    The chapter runs in the folder `beside`, or else in an empty one.
    """

    def __init__(
        self, chapter: Path, on_cell: Callable[[], object], beside: Path | None = None
    ) -> None:
        self._beside = beside
        self.chapter, self.notebook = chapter, chapters.read(chapter)
        self._on_cell, self._stopped, self._index = on_cell, False, 0
        self._manager: Any = AsyncKernelManager(kernel_spec_manager=ThisPython())

    def __len__(self) -> int:
        return sum(cell.cell_type == "code" and _runs(cell) for cell in self.notebook.cells)

    def execute(self) -> chapters.Notebook:
        with TemporaryDirectory() as empty:
            folder = str(self._beside or empty)
            client = NotebookClient(
                self.notebook,
                km=self._manager,
                allow_errors=True,  # `_after` sees them all, those raised in a display included
                skip_cells_with_tag="live-only",
                store_widget_state=False,
                coalesce_streams=True,
                extra_arguments=[
                    f"--ext={frames.__name__}",
                    "--HistoryManager.enabled=False",
                    "--log-level=ERROR",
                ],
                on_cell_execute=self._before,
                on_cell_executed=self._after,
            )
            environment = {**os.environ, **_ENVIRONMENT}
            environment.pop("MPLBACKEND", None)
            try:
                return client.execute(cwd=folder, env=environment, cleanup_kc=True)
            except DeadKernelError:
                raise self._failure("The kernel died.") from None

    def stop(self) -> None:
        self._stopped = True
        if process := getattr(self._manager.provisioner, "process", None):
            process.kill()

    def _before(self, cell_index: int, **_: object) -> None:
        self._index = cell_index
        if self._stopped:
            raise self._failure("The build was stopped.")

    def _after(self, cell: chapters.Cell, **_: object) -> None:
        for output in cell.outputs:
            if output.output_type == "error":
                raise self._failure("\n".join(output.traceback))
        self._on_cell()

    def _failure(self, reason: str) -> BuildError:
        first_line = self.notebook.cells[self._index].source.partition("\n")[0]
        place = f"{self.chapter.name}, cell {self._index + 1} ({first_line})"
        return BuildError(f"{place} failed:\n{reason}")


def _runs(cell: chapters.Cell) -> bool:
    return bool(cell.source.strip()) and not chapters.tagged(cell, "live-only")
