"""The folder in `submitted/` that is a student's. Its name is their id in nbgrader's gradebook."""

import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from ..editions.manifest import digest
from .submissions import Student

LONGEST_NAME = 60  # characters, which may take four bytes each of the 255 that a name may have
_UNSAFE = re.compile(r"[^\w.@-]|^[.-]|\.$")
_RESERVED_ON_WINDOWS = re.compile(r"(?i)^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))")


def folder_name(student: str, taken: set[str]) -> str:
    """Return a name that is safe on every system. If it had to lose something, it gains a code.

    >>> folder_name("Ada Lovelace", set()), folder_name("Aux", set())
    ('Ada_Lovelace', '_Aux_6e1fde')
    """
    plain = student.replace(" ", "_")
    safe = _RESERVED_ON_WINDOWS.sub("_", _UNSAFE.sub("_", plain))[:LONGEST_NAME]
    if safe and safe == plain and safe.casefold() not in taken:
        return safe
    return f"{safe}_{digest(student.encode(errors='replace'))[:6]}"


def file_name(name: str) -> str:
    """Return a name from a zip file in a form that every system can write."""
    safe = re.sub(r'[\0-\x1f<>:"|?*\\]', "_", name)[-LONGEST_NAME:]
    return _RESERVED_ON_WINDOWS.sub("_", safe)


def moodle_folders(student: Student, submitted: Path) -> list[Path]:
    """Return the folders under a student's name. Moodle's number is new for each assignment."""
    name = _UNSAFE.sub("_", student.name.rpartition("_")[0])
    pattern = re.compile(rf"{re.escape(name)}_\d+(_[0-9a-f]{{6}})?")
    return [folder for folder in sorted(submitted.glob("*")) if pattern.fullmatch(folder.name)]


def same_person(
    student: Student, folders: list[Path], assignment: str, sender_in: Callable[[Path], str]
) -> Path | None:
    """Return which of these folders is the student's, unless two people have that name."""
    senders = {folder: sender_in(folder / assignment) for folder in folders}
    own = folder_name(student.name, set())
    if known := [f for f in folders if f.name == own or senders[f] == student.name]:
        return known[0]
    handed_in = Counter(work.name for folder in folders for work in folder.iterdir())
    has_namesakes = student.has_namesake or max(handed_in.values(), default=0) > 1
    return None if has_namesakes or handed_in[assignment] else next(iter(folders), None)
