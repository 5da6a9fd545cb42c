"""Coordinates as CSV, and output files that appear whole or not at all."""

import csv
import errno
import io
import os
import re
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from .inputs.arrays import Matrix
from .inputs.errors import InputError

__all__ = ["coordinates_csv"]

# A spreadsheet runs a cell that starts like a formula. A signed number is harmless.
_FORMULA = re.compile(r"(?![-+]?\d+(\.\d+)?\Z)\s*[-+=@]")
# A draft's name holds the number of the process that writes it, and then a random number.
_DRAFT = re.compile(r"\.mdslab-(?P<process>[0-9a-f]{8})[0-9a-f]{8}")
_drafts_in_use: set[str] = set()


def coordinates_csv(labels: Sequence[str], coords: Matrix) -> str:
    """Return a map as the text of a CSV file.

    Parameters
    ----------
    labels : sequence of str, length n
        The names of the objects. One like `=1+1` gains an apostrophe, or a spreadsheet runs it.
    coords : ndarray, shape (n, dim)
        The points.

    Returns
    -------
    str
        A header, and a row for each object, with every digit.

    References
    ----------
    Chapter 10 of the workbook.

    Examples
    --------
    >>> import numpy as np
    >>> print(coordinates_csv(["Rome, IT", "=1+1"], np.array([[0.5], [-0.5]])), end="")
    label,dim1
    "Rome, IT",0.5
    '=1+1,-0.5
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["label", *(f"dim{k + 1}" for k in range(coords.shape[1]))])
    for label, point in zip(labels, coords.tolist(), strict=True):
        writer.writerow([as_text(label), *point])
    return text.getvalue()


def as_text(label: str) -> str:
    """Return a label for a CSV file: with an apostrophe, if a spreadsheet would run it."""
    return f"'{label}" if _FORMULA.match(label) else label


def same_file(first: Path, second: Path) -> bool:
    """Tell whether two paths lead to one file, through links too, even if it is yet to be made.

    >>> same_file(Path("map.csv"), Path("results/../map.csv"))
    True
    """
    if first.exists() and second.exists():
        return first.samefile(second)
    # Folding case can only err towards a refusal, and many file systems do fold it.
    return os.path.realpath(first).casefold() == os.path.realpath(second).casefold()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft beside `path`, which takes its place if the block ends without an error.

    The draft is made on entry, so a place that cannot be written to is found before any work.
    An error in writing names `path`, and never the draft.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     with replacing(Path(folder, "map.csv")) as draft:
    ...         size = draft.write_text("label")
    ...     os.listdir(folder)
    ['map.csv']
    """
    if path.exists() and not path.is_file():
        raise InputError(f"cannot write {path}: it is a folder or a device. Name a file.")
    if path.exists() and not os.access(path, os.W_OK):
        raise InputError(f"cannot write {path}: it is read-only. Choose another name.")
    target = Path(os.path.realpath(path))  # write through a link rather than replace it
    draft = target.with_name(f".mdslab-{os.getpid():08x}{secrets.token_hex(4)}")
    clear_drafts(target.parent)
    _drafts_in_use.add(draft.name)
    try:
        _begin(draft, path)
        yield draft
        _put_in_place(draft, target, path)
    except OSError as error:
        if error.errno and (error.filename is None or str(error.filename) == str(draft)):
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        _drafts_in_use.remove(draft.name)
        with suppress(OSError):
            draft.unlink()


def write_whole(path: Path, content: bytes) -> None:
    """Write a file whole or not at all, and make the folders that it needs."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as draft:
        draft.write_bytes(content)


def clear_drafts(folder: Path) -> None:
    """Delete the drafts that were left in a folder by commands that were killed."""
    with suppress(OSError):
        for found in filter(None, map(_DRAFT.fullmatch, os.listdir(folder))):
            if not _is_being_written(found[0], int(found["process"], 16)):
                (folder / found[0]).unlink()


def _is_being_written(draft: str, process: int) -> bool:
    import psutil

    return draft in _drafts_in_use if process == os.getpid() else process in psutil.pids()


def _begin(draft: Path, path: Path) -> None:
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise InputError(
            f"cannot write {path}: {error.strerror}. Choose a folder that exists and is yours."
        ) from None


def _put_in_place(draft: Path, target: Path, path: Path) -> None:
    if target.exists():
        shutil.copymode(target, draft)
    try:
        draft.replace(target)
    except PermissionError:  # Windows does not replace a file that is open
        raise InputError(
            f"cannot replace {path}. If another program has it open, such as Excel, close it "
            "there and run this again."
        ) from None
