"""Read every file in a folder or a zip file, and know the notebooks by their content.

The names in a zip file are never used as paths: what is unpacked gets a number.
"""

import errno
import io
import os
import re
import shutil
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from itertools import count
from pathlib import Path
from typing import IO

from ...inputs.errors import InputError
from ..saved import Saved, Unreadable, parse, require_size
from .zip_names import split_names

# A class of 1,000 that hands in three chapters twice has about 6,000 files and 6 GB.
MOST_FILES = 100_000
MOST_BYTES = 30_000_000_000
# One student's zip file, with the zip files in it. Beyond these it is skipped, not the class.
MOST_FILES_IN_ONE = 10_000
MOST_BYTES_IN_ONE = 500_000_000
DEEPEST = 3  # zip files within each other
MOST_FOLDERS_DEEP = 50

_HEAD = 256  # bytes that are enough to tell a file's kind, and hold a receipt's first line
_NOTEBOOK_NAME = re.compile(r"\.ipynb\b", re.I)
_JSON_START = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s\0]*\{")  # after any byte order mark
_ZIPPED_DOCUMENTS = (".docx", ".xlsx", ".pptx", ".odt", ".ods", ".pages", ".npz", ".whl")
_OTHER_ARCHIVES = (".7z", ".rar", ".tar", ".tgz", ".gz")
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError)


@dataclass(frozen=True)
class File:
    """A file, or an empty folder, whose last part is then "".

    `problem` says why something that may hold a notebook could not be read.
    """

    download: Path
    parts: tuple[str, ...]  # its path within the download, through any zip files
    modified: datetime | None = None
    first_line: str = ""
    saved: Saved | None = None
    problem: str = ""
    stored: Path | None = None  # where its bytes are on disk

    def content(self) -> bytes:
        return self.stored.read_bytes() if self.stored else b""

    @property
    def path(self) -> Path:
        """Return a path to show. It cannot be opened if it leads through a zip file."""
        return self.download.joinpath(*self.parts)

    @property
    def name(self) -> str:
        return "/".join(self.parts) or self.download.name


class _TooMuch(Exception):
    """The message names the limit that was passed."""


@dataclass
class _Allowance:
    most_files: int
    most_bytes: int
    files: int = 0
    size: int = 0

    def spend(self, files: int, size: int) -> None:
        self.files += files
        self.size += size
        if self.files > self.most_files:
            raise _TooMuch(f"it holds more than {self.most_files:,} files")
        if self.size > self.most_bytes:
            raise _TooMuch(f"it holds more than {self.most_bytes / 1e6:,.0f} MB when unpacked")


@dataclass(frozen=True)
class _Entry:
    """A file that has not been read yet."""

    file: File
    size: int
    open: Callable[[], IO[bytes]]


def read(download: Path, leave_out: tuple[str, ...] = (), store: Path | None = None) -> list[File]:
    """Return the files of a folder or a zip file, or the one file that `download` is.

    `leave_out` names subfolders of a folder. Hidden files and Jupyter's checkpoints are left out.
    The files within zip files are copied to the folder `store`, if one is given.
    """
    if not download.exists():
        raise InputError(f"there is no {download}. Name a zip file, a folder or a notebook.")
    try:
        return list(_Reader(store).files(download, leave_out))
    except _TooMuch as limit:
        raise InputError(f"{download} is too large: {limit}. Name a part of it.") from None


class _Reader:
    def __init__(self, store: Path | None) -> None:
        self._store, self._numbers = store, count()
        self._whole = _Allowance(MOST_FILES, MOST_BYTES)

    def files(self, download: Path, leave_out: tuple[str, ...]) -> Iterator[File]:
        if download.is_dir():
            entries = []
            for entry in _on_disk(download, leave_out):
                self._whole.spend(1, entry.size if _NOTEBOOK_NAME.search(entry.file.name) else 0)
                entries.append(entry)
        else:
            entries = [_disk_entry(download, ())]
        for entry in entries:
            yield from self._read(entry, 0, None)

    def _read(self, entry: _Entry, depth: int, allowance: _Allowance | None) -> list[File]:
        """Return the file, or those in it. `allowance` is that of a student's zip around it."""
        file, name = entry.file, entry.file.name.lower()
        if file.problem or file.parts[-1:] == ("",):
            return [file]
        try:
            with entry.open() as stream:
                head = stream.read(_HEAD)
                if head.startswith(b"PK") and not name.endswith(_ZIPPED_DOCUMENTS):
                    return self._unzip(entry, stream, depth + 1, allowance)
                file = self._unpacked(entry) if depth else file
                if _JSON_START.match(head):
                    require_size(entry.size)
                    return [replace(file, saved=parse(head + stream.read(entry.size)))]
            if name.endswith(_OTHER_ARCHIVES):
                raise Unreadable("it is an archive but not a zip file, so unpack it first")
            if name.endswith((".ipynb", ".ipynb.json", ".ipynb.txt", ".zip")):
                raise Unreadable("it is damaged, or not a notebook")
            return [replace(file, first_line=head.decode(errors="replace").partition("\n")[0])]
        except Unreadable as reason:
            is_data = name.endswith(".json") and not _NOTEBOOK_NAME.search(name)
            return [file if is_data else replace(file, problem=str(reason))]
        except _ZIP_FAULTS:
            return [replace(file, problem="it is a damaged zip file, or a part of one")]
        except OSError as error:
            if error.errno == errno.ENOSPC:  # our disk is at fault, and not the student's file
                raise OSError(error.errno, error.strerror, str(self._store)) from None
            return [replace(file, problem=f"it cannot be opened ({error.strerror or error})")]

    def _unpacked(self, entry: _Entry) -> File:
        if self._store is None:
            return entry.file
        path = self._store / str(next(self._numbers))
        with entry.open() as source, path.open("wb") as copy:
            shutil.copyfileobj(source, copy)
        return replace(entry.file, stored=path)

    def _unzip(
        self, entry: _Entry, stream: IO[bytes], depth: int, around: _Allowance | None
    ) -> list[File]:
        if depth > DEEPEST:
            raise Unreadable(f"it is a zip file inside {DEEPEST} others")
        if depth > 1:  # a zip file is read from its end, which is slow within another
            require_size(entry.size, MOST_BYTES_IN_ONE)
            stream.seek(0)
            stream = io.BytesIO(stream.read(entry.size))
        is_download = not entry.file.parts
        own = None if is_download else around or _Allowance(MOST_FILES_IN_ONE, MOST_BYTES_IN_ONE)
        with zipfile.ZipFile(stream) as archive:
            inside = list(_in_zip(archive, entry.file))
            size = sum(item.size for item in inside)
            try:
                if own:
                    own.spend(len(inside), size)
            except _TooMuch as limit:
                raise Unreadable(str(limit)) from None
            self._whole.spend(len(inside), size)
            files = [file for item in inside for file in self._read(item, depth, own)]
        return files or [replace(entry.file, problem="it is an empty zip file")]


def _on_disk(download: Path, leave_out: tuple[str, ...]) -> Iterator[_Entry]:
    errors: list[OSError] = []
    for parent, folders, names in os.walk(download, onerror=errors.append):
        above = Path(parent).relative_to(download).parts
        unwanted = () if above else leave_out
        folders[:] = sorted(n for n in folders if not _is_hidden(n) and n not in unwanted)
        names = sorted(name for name in names if not _is_hidden(name))
        if len(above) >= MOST_FOLDERS_DEEP:
            folders.clear()
        if above and not folders and not names:
            yield _Entry(File(download, (*above, "")), 0, io.BytesIO)
        for name in names:
            yield _disk_entry(download, (*above, name))
    for error in errors:
        parts = (*Path(error.filename).relative_to(download).parts, "")
        problem = f"it cannot be opened ({error.strerror})"
        yield _Entry(File(download, parts, problem=problem), 0, io.BytesIO)


def _disk_entry(download: Path, parts: tuple[str, ...]) -> _Entry:
    path = download.joinpath(*parts)
    if not path.is_file():  # reading a pipe would never end
        return _Entry(File(download, parts, problem="it is not an ordinary file"), 0, io.BytesIO)
    status = path.stat()
    composed = tuple(unicodedata.normalize("NFC", part) for part in parts)  # as macOS does not
    stored = None if path.is_symlink() and path.suffix != ".ipynb" else path
    file = File(download, composed, datetime.fromtimestamp(int(status.st_mtime)), stored=stored)
    return _Entry(file, status.st_size, partial(_open_file, path))


def _open_file(path: Path) -> IO[bytes]:
    return path.open("rb")


def _in_zip(archive: zipfile.ZipFile, outer: File) -> Iterator[_Entry]:
    infos = archive.infolist()
    named = [(p[-MOST_FOLDERS_DEEP:], i) for p, i in zip(split_names(infos), infos, strict=True)]
    shown = [(parts, info) for parts, info in named if parts and not any(map(_is_hidden, parts))]
    filled = {parts[:end] for parts, _ in shown for end in range(1, len(parts))}
    for parts, info in sorted(shown, key=lambda pair: pair[0]):
        if not info.is_dir():
            file = File(outer.download, outer.parts + parts, _time(info), problem=_fault(info))
            yield _Entry(file, info.file_size, partial(archive.open, info))
        elif parts not in filled:
            yield _Entry(File(outer.download, (*outer.parts, *parts, "")), 0, io.BytesIO)


def _fault(info: zipfile.ZipInfo) -> str:
    if info.flag_bits & 1:
        return "it needs a password"
    # Python puts no bound on the memory that the other methods take.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "it is compressed in an unusual way, so unpack it first"
    return ""


def _time(info: zipfile.ZipInfo) -> datetime | None:
    try:
        return datetime(*info.date_time)
    except ValueError:
        return None


def _is_hidden(name: str) -> bool:
    hidden_folders = ("__MACOSX", "__pycache__")
    return name.startswith(".") or name.endswith("-checkpoint.ipynb") or name in hidden_folders
