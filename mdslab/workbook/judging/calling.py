"""Call a learner's function, and say what became of the call."""

import linecache
import re
import warnings
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from copy import deepcopy
from io import StringIO
from traceback import walk_tb
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from . import watchdog
from .comparing import is_blank

_KEPT = 1000  # characters of what a function prints


class Call(NamedTuple):
    """`arguments` are as the function left them. `error` is None if it returned."""

    value: Any
    error: BaseException | None
    arguments: Sequence[Any]
    printed: str

    @property
    def met_a_blank(self) -> bool:
        """Say whether the call returned the `...` of a stub, or failed by computing with it."""
        if self.value is not None and is_blank(self.value):
            return True
        return bool(re.search("'ellipsis'|type ellipsis|'Ellipsis'", str(self.error)))


class _Beginning(StringIO):
    """Keeps the first of what is written, since an endless loop may print without end."""

    def write(self, text: str) -> int:
        super().write(text[: max(_KEPT - self.tell(), 0)])
        return len(text)


def call(function: Callable[..., Any], arguments: Sequence[Any]) -> Call:
    """Call a function on a copy of its arguments, quietly, and for a limited time."""
    arguments = deepcopy(arguments)
    printed = _Beginning()
    with (
        redirect_stdout(printed),
        redirect_stderr(printed),
        np.errstate(all="ignore"),
        warnings.catch_warnings(action="ignore"),
    ):
        try:
            value = watchdog.limited(lambda: function(*arguments))
        except (Exception, SystemExit, watchdog.Endless) as error:
            return Call(None, error, arguments, printed.getvalue())
    return Call(value, None, arguments, printed.getvalue())


def explain(error: BaseException, function: Any) -> tuple[str, str]:
    """Return a sentence on why a function did not return, and the lines of it that show where."""
    places = own_lines(error, function)
    if isinstance(error, watchdog.Endless):
        starts = [(frame, _loop_start(frame, line)) for frame, line in places]
        loops = [(frame, start) for frame, start in starts if start]
        return (
            "Your function did not end, so it was stopped.",
            f"It had computed for {watchdog.SECONDS:g} seconds on one input. Does each pass of the "
            "loop change what the loop tests? A test that meets NaN is never true.\n"
            + _quoted(loops[-1:] or places),
        )
    name = type(error).__name__
    return f"Your function raised {name}.", f"{_quoted(places)}\n{name}: {error}"


def own_lines(error: BaseException, function: Any) -> list[tuple[FrameType, int]]:
    """Return the steps of a traceback that lie in the notebook or module of `function`."""
    homes = ("__main__", getattr(function, "__module__", None) or "__main__")
    steps = walk_tb(error.__traceback__)
    own = [(frame, line) for frame, line in steps if frame.f_globals.get("__name__") in homes]
    # A second `Endless` may strike while the first is on its way out.
    return own if own or not error.__context__ else own_lines(error.__context__, function)


def _loop_start(frame: FrameType, line: int | None) -> int:
    """Return the number of the innermost `while` line around a line, or 0."""
    depth = np.inf
    for number in range(line or 0, frame.f_code.co_firstlineno, -1):
        text = linecache.getline(frame.f_code.co_filename, number)
        indent = len(text) - len(text.lstrip())
        if text.split("#")[0].strip() and indent < depth:
            if text.lstrip().startswith("while"):
                return number
            depth = indent
    return 0


def _quoted(places: list[tuple[FrameType, int]]) -> str:
    lines = (
        f"In {frame.f_code.co_name}, line {line}:\n"
        f"    {linecache.getline(frame.f_code.co_filename, line).strip()}"
        for frame, line in places
        if line
    )
    return "\n".join(list(dict.fromkeys(lines))[-3:])
