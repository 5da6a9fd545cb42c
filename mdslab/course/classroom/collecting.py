"""`mdslab collect`: write each student's work to `submitted/STUDENT/ASSIGNMENT/`.

There `.mdslab-collect.json` records what was taken: `{"version": 1, "notebooks": {file name:
{"digest": SHA-256 of what was written, "order": the platform's order of that attempt}}}`.
"""

import json
import re
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from ...export import replacing
from ...inputs.errors import InputError
from ..editions.manifest import digest, record_path
from .assignment import Released, released_notebooks
from .rebuilding import rebuild
from .submissions import SUBMITTED, Note, Student, students_in

EARLIER = ".earlier"  # the folder for replaced notebooks; nbgrader and `progress` skip them
LONGEST_NAME = 60  # characters, which may take four bytes each of the 255 that a name may have
_UNSAFE = re.compile(r"[^\w.@-]|^[.-]|\.$")


@dataclass
class Row:
    """What became of one student's work."""

    student: str
    written: int = 0
    replaced: int = 0
    notes: list[Note] = field(default_factory=list)


def collect(download: Path, assignment: str, course: Path) -> list[Row]:
    """Return a row for each student in the download."""
    notebooks = [one for one in released_notebooks(course, assignment) if one.questions]
    submitted = (course / SUBMITTED).resolve()
    if submitted.is_relative_to(download.resolve()) or download.resolve().is_relative_to(submitted):
        raise InputError(
            f"collect writes to {SUBMITTED}, and changes nothing in {download}. Move the download "
            "to a folder of its own, such as downloads, and name that."
        )
    students = students_in([download])
    if not any(student.chapters for student in students):
        raise InputError(f"found no notebook with the workbook's exercises in {download}.")
    rows = []
    taken: set[str] = set()
    for student in students:
        row = Row(_folder_name(student.name, taken))
        taken.add(row.student.casefold())
        if student.chapters:
            for released in notebooks:
                _collect_one(student, released, submitted / row.student / assignment, row)
        else:
            row.notes.append(Note(student.why_unusable(), look=True))
        rows.append(row)
    return rows


def _folder_name(student: str, taken: set[str]) -> str:
    """Return a name that is safe on every system. If it had to lose something, it gains a code."""
    plain = student.replace(" ", "_")
    safe = _UNSAFE.sub("_", plain)[:LONGEST_NAME]
    if safe and safe == plain and safe.casefold() not in taken:
        return safe
    return f"{safe}_{digest(student.encode(errors='replace'))[:6]}"


def _collect_one(student: Student, released: Released, folder: Path, row: Row) -> None:
    if released.chapter not in student.chapters:
        if not (folder / released.name).exists():
            others = ", ".join(map(str, student.chapters))
            text = f"{released.name} is missing. The student handed in chapter {others}"
            row.notes.append(Note(text, look=True))
        return
    handed = student.latest(released.chapter)
    assert handed.file.saved is not None  # it has attempts
    content, repairs = rebuild(handed.file.saved, released)
    record = _read_record(folder)
    before = record.get(released.name, {})
    target = folder / released.name
    if target.exists() and before.get("digest") == digest(content):
        return  # also if the instructor has edited it since
    if target.exists() and 0 < handed.sender.order < before.get("order", 0):
        row.notes.append(Note(f"kept the later attempt at {released.name} that was there"))
        return

    row.notes += [*student.notes(released.chapter), *repairs]
    if target.exists():
        kept = _set_aside(target)
        row.replaced += 1
        text = f"replaced the notebook that was there, which is now {EARLIER}/{kept.name}"
        row.notes.append(Note(text, look=not handed.sender.order))
    folder.mkdir(parents=True, exist_ok=True)
    with replacing(target) as draft:
        draft.write_bytes(content)
    row.written += 1
    record[released.name] = {"digest": digest(content), "order": handed.sender.order}
    with replacing(record_path(folder, "collect")) as draft:
        draft.write_text(json.dumps({"version": 1, "notebooks": record}, indent=1), "utf-8")


def _read_record(folder: Path) -> dict[str, dict[str, Any]]:
    try:
        return dict(json.loads(record_path(folder, "collect").read_bytes())["notebooks"])
    except (OSError, ValueError, LookupError, TypeError):
        return {}


def _set_aside(path: Path) -> Path:
    """Copy a notebook to the first free name in the folder of earlier ones."""
    (path.parent / EARLIER).mkdir(exist_ok=True)
    names = (path.parent / EARLIER / f"{path.stem}.{number}.ipynb" for number in count(1))
    free = next(name for name in names if not name.exists())
    free.write_bytes(path.read_bytes())
    return free
