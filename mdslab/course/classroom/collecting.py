"""`mdslab collect`: write each student's work to `submitted/STUDENT/ASSIGNMENT/`.

There `.mdslab-collect.json` records what was taken. docs/architecture.md gives its fields.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

from ...export import write_whole
from ...inputs.errors import InputError
from ..editions.manifest import digest, record_path
from ..saved import Unreadable, parse
from . import gradebook, roster
from .assignment import Released, released_notebooks
from .owners import Handed
from .repairing import repair
from .submissions import SUBMITTED, Note, Student, students_in

Record = dict[str, dict[str, Any]]  # by the name of the notebook

EARLIER = ".earlier"  # the folder for replaced notebooks; nbgrader and `progress` skip them
NOT_THE_STUDENTS = ("checks", "mdslab", "mdslab.py", "timestamp.txt")  # they would steer marking


@dataclass
class Row:
    """What became of one student's work. `needs_force` is true if an older form has been marked."""

    student: str
    written: int = 0
    needs_force: bool = False
    notes: list[Note] = field(default_factory=list)


@contextmanager
def collect(download: Path, assignment: str, course: Path) -> Iterator[list[Row]]:
    """Give a row for each student in the download. The run is finished when the block ends.

    Until then a file holds the records as they were, so a run that was cut short is made again
    with all its messages.
    """
    notebooks = released_notebooks(course, assignment)
    submitted = (course / SUBMITTED).resolve()
    if submitted.is_relative_to(download.resolve()) or download.resolve().is_relative_to(submitted):
        raise InputError(
            f"collect writes to {SUBMITTED}, and changes nothing in {download}. Move the download "
            "to a folder of its own, such as downloads, and name that."
        )
    with TemporaryDirectory() as store:
        students = students_in([download], Path(store))
        if not any(student.chapters for student in students):
            raise InputError(f"found no notebook with the workbook's exercises in {download}.")
        unfinished = submitted / f".mdslab-unfinished-{assignment}.json"
        if not unfinished.exists():
            records = {f.parent.name: read_record(f) for f in submitted.glob(f"*/{assignment}")}
            write_whole(unfinished, json.dumps(records).encode())
        before = json.loads(unfinished.read_bytes())
        rows = _rows(students, submitted, assignment)
        for student, row in zip(students, rows, strict=True):
            for released in notebooks if student.chapters else ():
                target = submitted / row.student / assignment / released.path.name
                _collect_one(student, released, target, row, before.get(row.student, {}))
    yield rows
    unfinished.unlink()


def read_record(folder: Path) -> Record:
    """A notebook that someone else put there has an empty entry."""
    present: Record = {path.name: {} for path in folder.glob("*.ipynb")}
    try:
        return present | dict(json.loads(record_path(folder, "collect").read_bytes())["notebooks"])
    except (OSError, ValueError, LookupError, TypeError):
        return present


def _rows(students: list[Student], submitted: Path, assignment: str) -> list[Row]:
    def sender_in(folder: Path) -> str:
        return next((entry.get("sender", "") for entry in read_record(folder).values()), "")

    rows: list[Row] = []
    for student in students:
        row = Row(roster.folder_name(student.name, {other.student.casefold() for other in rows}))
        if student.is_from_moodle:
            folders = roster.moodle_folders(student, submitted)
            if known := roster.same_person(student, folders, assignment, sender_in):
                row.student = known.name
            elif others := [f.name for f in folders if not (f / assignment).exists()]:
                text = f"is new in the gradebook, but may be {' or '.join(others)}"
                row.notes.append(Note(text, look=True))
        if not student.chapters:
            row.notes.append(Note(student.why_unusable(), look=True))
        rows.append(row)
    return rows


def _collect_one(student: Student, released: Released, target: Path, row: Row, was: Record) -> None:
    if released.chapter not in student.chapters:
        if not target.exists():
            others = ", ".join(map(str, student.chapters))
            text = f"{target.name} is missing. The student handed in chapter {others}"
            row.notes.append(Note(text, look=True))
        return
    handed = student.latest(released.chapter)
    assert handed.file.saved is not None  # it has attempts
    content, repairs = repair(handed.file.saved, handed.file.content(), released)
    files = _files_beside(handed, student)
    whole = digest(content + json.dumps([[n, digest(c)] for n, c in files.items()]).encode())
    record, before = read_record(target.parent), was.get(target.name)
    now, order = record.get(target.name, {}), max(one.sender.order for one in student.files)
    row.needs_force |= gradebook.is_marked_before_its_change(target)
    if before and target.exists() and before.get("digest") == now.get("digest") == whole:
        return  # also if the instructor has edited it since
    if before and target.exists() and 0 < order < before.get("order", 0):
        row.notes.append(Note(f"kept the later attempt at {target.name} that was there"))
        return

    row.notes += [*student.notes(released.chapter), *repairs]
    doubts = [note.text for note in repairs if note.look]
    entry = {"digest": whole, "order": order, "sender": student.name, "doubts": doubts}
    if before is not None and target.exists():
        kept = _set_aside(target, content)
        outdated = _marks_outdated(target, kept, content, released)
        entry["marked"] = before.get("marked", {}) | outdated
        row.needs_force = True
        text = f"replaced the notebook that was there, which is now {EARLIER}/{kept.name}"
        row.notes.append(Note(text, look=not order))
    for name, data in (files | {target.name: content}).items():
        write_whole(target.parent / name, data)
    row.written += 1
    notebooks = {"version": 1, "notebooks": record | {target.name: entry}}
    write_whole(record_path(target.parent, "collect"), json.dumps(notebooks, indent=1).encode())


def _files_beside(notebook: Handed, student: Student) -> dict[str, bytes]:
    """Return the student's other files, such as modules and pictures, by their paths from it."""
    folder, found = notebook.file.parts[:-1], {}
    for one in student.files:
        is_beside = one.file.parts[: len(folder)] == folder and len(one.file.parts) > len(folder)
        if is_beside and one.file.stored and one.sender.attempt == notebook.sender.attempt:
            first, *rest = one.file.parts[len(folder) :]
            parts = [roster.file_name(part) for part in (one.sender.without_prefix(first), *rest)]
            is_notebook = one.file.saved or parts[-1].endswith(".ipynb")
            if parts[0] not in (*NOT_THE_STUDENTS, "") and not is_notebook:
                found["/".join(parts)] = one.file.content()
    folders = {str(parent) for name in found for parent in PurePosixPath(name).parents}
    return {name: data for name, data in found.items() if name not in folders}


def _set_aside(path: Path, replacement: bytes) -> Path:
    """Copy a notebook to the folder of earlier ones, unless a run that was cut short did that."""
    number = len(list((path.parent / EARLIER).glob(f"{path.stem}.*.ipynb")))
    last, free = (path.parent / EARLIER / f"{path.stem}.{k}.ipynb" for k in (number, number + 1))
    if last.exists() and path.read_bytes() in (last.read_bytes(), replacement):
        return last
    while free.exists():
        free = free.with_suffix(".1.ipynb")
    write_whole(free, path.read_bytes())
    return free


def _marks_outdated(target: Path, old: Path, new: bytes, released: Released) -> dict[str, float]:
    """Return the marks given by hand to answers that the new notebook has changed."""
    by_hand = gradebook.marks_by_hand(target)
    try:
        before, after = (released.answers(parse(data)) for data in (old.read_bytes(), new))
    except Unreadable:
        return by_hand
    return {cell: mark for cell, mark in by_hand.items() if before.get(cell) != after.get(cell)}
