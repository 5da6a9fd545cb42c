"""Stop a loop that never ends, on any system and without a signal or a second process."""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from typing import TypeVar

SECONDS = 4.0  # a beginner's loops take under half a second on any trial
_TICK = 0.02  # seconds between two looks at the clock
_Result = TypeVar("_Result")


class Endless(BaseException):
    """Raised inside work that ran too long. A learner's `except Exception` lets it through."""


def limited(work: Callable[[], _Result]) -> _Result:
    """Return `work()`, or raise `Endless` in it once it has computed for `SECONDS`.

    Time spent waiting for a busy processor does not count. Python raises between its own
    instructions, so one endless call into compiled code cannot be stopped.
    """
    running = threading.Lock()
    watcher = threading.Thread(target=_watch, args=(threading.get_ident(), running), daemon=True)
    try:
        with running:
            watcher.start()
            return work()
    finally:
        watcher.join()  # an `Endless` that is still on its way arrives here, and no later


def _watch(thread: int, running: threading.Lock) -> None:
    spent = 0.0
    clock = time.monotonic()
    processor = time.process_time()
    while not running.acquire(timeout=_TICK if spent < SECONDS else _TICK / 20):
        passed = time.monotonic() - clock
        computed = time.process_time() - processor
        clock += passed
        processor += computed
        # Processor time adds up over cores, so it can pass the clock's. Sleep uses none.
        sleeps = "sleep" in sys._current_frames()[thread].f_code.co_names
        spent += passed if sleeps else min(passed, computed)
        if spent >= SECONDS:  # again and again, since a bare `except` swallows it
            raise_in = ctypes.pythonapi.PyThreadState_SetAsyncExc
            raise_in(ctypes.c_ulong(thread), ctypes.py_object(Endless))
