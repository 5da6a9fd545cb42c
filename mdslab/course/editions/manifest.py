"""A record of the files that we wrote into someone's folder, so that theirs are never touched.

The record is `.mdslab-KIND.json`: `{"version": 1, "files": {relative path: SHA-256}}`.
A file is ours only while its bytes have the recorded digest. A record that is missing, damaged or
of another version therefore makes every file theirs.
"""

import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path, PureWindowsPath
from typing import Self

from ...export import clear_drafts, write_whole
from ...inputs.errors import InputError, listing

VERSION = 1


def digest(content: bytes) -> str:
    return sha256(content).hexdigest()


def record_path(folder: Path, kind: str) -> Path:
    return folder / f".mdslab-{kind}.json"


class Manifest:
    """Use it in a `with` block, which makes the folder and saves the record at the end."""

    def __init__(self, folder: Path, kind: str) -> None:
        self.folder, self._path = folder, record_path(folder, kind)
        self.files: dict[str, str] = {}
        self._from_later_release = False
        try:
            record = json.loads(self._path.read_bytes())
            self._from_later_release = record["version"] > VERSION
            if record["version"] == VERSION:
                self.files = {name: sha for name, sha in record["files"].items() if _inside(name)}
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            pass
        self._saved = dict(self.files)

    def __enter__(self) -> Self:
        if self.folder.exists() and not self.folder.is_dir():
            raise InputError(f"{self.folder} is a file. Name a folder.")
        self.folder.mkdir(parents=True, exist_ok=True)
        clear_drafts(self.folder)
        return self

    def __exit__(self, failure: object, *details: object) -> None:
        if failure is None:
            self.save()
            return
        with suppress(OSError):  # the error to report is the first one
            self.save()

    def save(self) -> None:
        if self.files != self._saved and not self._from_later_release:
            record = {"version": VERSION, "files": self.files}
            write_whole(self._path, json.dumps(record, indent=1, sort_keys=True).encode())
            self._saved = dict(self.files)

    def is_ours(self, name: str) -> bool:
        """Tell whether a file is still just as we wrote it."""
        return name in self.files and self._holds(name, self.files[name])

    def may_write(self, name: str, content: bytes) -> bool:
        """Tell whether writing would lose nothing of anyone else's."""
        vacant = not os.path.lexists(self.folder / name)
        return vacant or self.is_ours(name) or self._holds(name, digest(content))

    def require_free(self, files: Mapping[str, bytes]) -> None:
        taken = [name for name, content in files.items() if not self.may_write(name, content)]
        if taken:
            raise InputError(
                f"{self.folder} holds files that were changed or came from elsewhere: "
                f"{listing(taken)}. They were left as they are. Move them, or name another folder."
            )

    def write(self, files: Mapping[str, bytes]) -> None:
        """Write all of the files, or refuse and write none."""
        self.require_free(files)
        for name, content in files.items():
            sha = digest(content)
            if not self._holds(name, sha):
                write_whole(self.folder / name, content)
            self.files[name] = sha

    def remove(self, names: Iterable[str]) -> None:
        """Delete those of the files that are ours, and the folders that this leaves empty."""
        for name in list(names):
            if self.is_ours(name):
                (self.folder / name).unlink()
                for parent in (self.folder / part for part in Path(name).parents[:-1]):
                    if not parent.is_symlink() and not any(parent.iterdir()):
                        parent.rmdir()
            del self.files[name]

    def _holds(self, name: str, sha: str) -> bool:
        path = self.folder / name
        return path.is_file() and not path.is_symlink() and digest(path.read_bytes()) == sha


def _inside(name: str) -> bool:
    path = PureWindowsPath(name)  # it knows both kinds of slash, and drives
    return not path.anchor and ".." not in path.parts
