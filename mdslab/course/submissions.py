"""Find the notebooks under some paths, and tell whose each one is."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..inputs.errors import InputError
from . import chapters
from .manifest import record_path
from .progress import Attempt, attempts_in
from .saved import Unreadable

ARCHIVES = (".zip", ".7z", ".rar", ".tgz", ".gz")


@dataclass
class Collected:
    """The attempts of each student, by name, and the reason for each file that was left out."""

    students: dict[str, list[Attempt]] = field(default_factory=dict)
    skipped: dict[Path, str] = field(default_factory=dict)


def collect(paths: Iterable[Path]) -> Collected:
    collected, seen = Collected(), set()
    work: dict[Path, list[Attempt]] = {}
    stems = "|".join(chapter.stem for chapter in chapters.find())
    for path in paths:
        if not path.exists():
            raise InputError(f"there is no {path}. Name a notebook, or a folder that holds some.")
        files = list(_search(path, collected.skipped)) if path.is_dir() else [path]
        top = _common(file.parent for file in files)
        for file in files:
            if (real := os.path.realpath(file)) not in seen:
                seen.add(real)
                try:
                    attempts = attempts_in(file)
                except Unreadable as reason:
                    collected.skipped[file] = str(reason)
                else:
                    work.setdefault(_owner(file, top, stems).absolute(), []).extend(attempts)
    top = _common(owner.parent for owner in work)
    for owner, attempts in work.items():
        collected.students["/".join(owner.parts[len(top.parts) :])] = attempts
    return collected


def _search(folder: Path, skipped: dict[Path, str]) -> Iterator[Path]:
    """Yield the notebooks in order, without Jupyter's checkpoints and other hidden copies."""

    def note(error: OSError) -> None:
        skipped[Path(error.filename)] = f"it cannot be opened ({error.strerror})"

    for parent, folders, names in os.walk(folder, onerror=note):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if name.startswith(".") or name.endswith("-checkpoint.ipynb"):
                continue
            if name.lower().endswith(".ipynb"):
                yield Path(parent, name)
            elif name.lower().endswith(ARCHIVES):
                skipped[Path(parent, name)] = "it is an archive, so unpack it first"


def _owner(file: Path, top: Path, stems: str) -> Path:
    """Return a path that stands for the student whose file this is.

    In a folder that we wrote, all is one learner's. Elsewhere each subfolder is a student, and so
    is each file, by what its name holds besides a chapter's.
    """
    if record_path(top, "lab").exists():
        return top
    if file.parent != top:
        return top / file.relative_to(top).parts[0]
    name = re.sub(rf"({stems})(\.new\d*)?(-Copy\d+)?", "", file.stem).strip(" _-.")
    return top / name


def _common(folders: Iterable[Path]) -> Path:
    """Return the deepest folder that holds them all."""
    try:
        return Path(os.path.commonpath(list(folders)))
    except ValueError:  # there are none, or they are on different drives
        return Path()
