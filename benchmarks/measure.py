"""Run a function in a fresh process, so that its peak memory is its own."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any


def isolated(function: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_megabytes(status: str | None = None) -> float:
    """Return the peak resident memory in a Linux process status: by default, our own."""
    if status is None and Path("/proc/self/status").exists():
        status = Path("/proc/self/status").read_text()
    if not status or "VmHWM:" not in status:
        return float("nan")
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
