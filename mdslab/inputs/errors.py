"""Refusals and warnings, and the checks on options that every method shares."""

import os
import re
import sys
import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from numbers import Integral

ALWAYS_FITS = 1e8  # bytes
WITH_LESS_MEMORY = (
    "Scale a sample, or give a table of variables to mdslab.landmark, which never forms the whole "
    "matrix."
)

_IN_COMMAND = ContextVar("in_command", default=False)


class InputError(ValueError):
    """Input that cannot be scaled as it is. The message names the place, the cause and the cure.

    Examples
    --------
    >>> import mdslab
    >>> try:
    ...     mdslab.classical([[0, 1], [2, 0]])
    ... except mdslab.InputError as error:
    ...     print(str(error).splitlines()[0])
    the matrix is not symmetric: 0→1 is 1 but 1→0 is 2.
    """


class MDSWarning(UserWarning):
    """A result that was computed but should be doubted. docs/methods.md lists the causes.

    Examples
    --------
    >>> import warnings, mdslab
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     fit = mdslab.classical([[0, 1], [1, 0]], dim=2)
    >>> caught[0].category is mdslab.MDSWarning
    True
    """


def warn(message: str) -> None:
    """Issue an `MDSWarning` that points at the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("mdslab."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, MDSWarning, stacklevel=level)


@contextmanager
def advising_flags() -> Iterator[None]:
    """Within this block, messages advise the flags of `mdslab fit` and not Python's arguments."""
    token = _IN_COMMAND.set(True)
    try:
        yield
    finally:
        _IN_COMMAND.reset(token)


def spelled(in_python: str, in_command: str) -> str:
    """Return the advice that the caller can follow: in Python, or in `mdslab fit`."""
    return in_command if _IN_COMMAND.get() else in_python


def setting(name: str, value: str | int | bool | None = None) -> str:
    """Spell an option that Python and the command share: `dim=1`, or `--dim 1`."""
    argument = f'{name}="{value}"' if isinstance(value, str) else f"{name}={value}"
    return spelled(f"the argument {name}" if value is None else argument, flag(name, value))


def flag(name: str, value: str | int | bool | None = None) -> str:
    """Spell an option as it is typed in a shell."""
    name = name.replace("_", "-")
    if value is None or isinstance(value, bool):
        return f"--no-{name}" if value is False else f"--{name}"
    text = str(value)
    if not re.fullmatch(r"\w[\w.,-]*|-\w+", text):
        text = '"' + text.replace('"', '\\"') + '"'
    return f"--{name}={text}" if text.startswith("-") else f"--{name} {text}"


def listing(names: Sequence[str], most: int = 6) -> str:
    """Join names for a message, and count those past the first few."""
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def require_choice(name: str, value: object, choices: Collection[str | None]) -> None:
    if not isinstance(value, str | None) or value not in choices:
        known = ", ".join(map(repr, choices))
        raise InputError(f"{name}={value!r} is not known. Choose one of {known}.")


def require_count(name: str, value: object, least: int = 1) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")


def require_memory(n: int, matrices: float) -> None:
    """Refuse at once a job that needs more n × n matrices, input included, than memory holds."""
    need = 8 * n * n * matrices
    if need > ALWAYS_FITS and need > (have := _memory()):
        raise InputError(
            f"{n:,} objects need about {need / 1e9:,.1f} GB of memory, and this machine has "
            f"{have / 1e9:,.1f} GB for you.\n{WITH_LESS_MEMORY}"
        )


def _memory() -> int:
    """Return the bytes of physical memory, or the limit of a container or of `ulimit`."""
    if sys.platform == "win32":
        import ctypes

        kilobytes = ctypes.c_ulonglong(2**24)  # stays at 16 GB if Windows cannot tell
        ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kilobytes))
        return 1024 * (kilobytes.value or 2**24)
    import resource

    limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            limits.append(limit)
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/memory.max", encoding="ascii") as file:
        limits.append(int(file.read()))
    return min(limits)
