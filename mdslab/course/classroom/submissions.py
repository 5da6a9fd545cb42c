"""Each student's work in a download, and which of their attempts counts."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from ...inputs.errors import listing
from ..editions.manifest import record_path
from ..saved import Unreadable
from . import download, owners
from .download import File
from .owners import Handed
from .stored_verdicts import Attempt, attempts_in

SUBMITTED = "submitted"
NOT_SUBMISSIONS = ("source", "release", "autograded", "feedback")  # in a course folder of nbgrader


class Note(NamedTuple):
    """Something to tell the instructor. `look` is true if a person should decide."""

    text: str
    look: bool = False


@dataclass
class Student:
    name: str
    files: list[Handed] = field(default_factory=list)
    has_namesake: bool = False  # on Moodle

    @property
    def is_from_moodle(self) -> bool:
        return self.files[0].sender.platform == "Moodle"

    @property
    def chapters(self) -> list[int]:
        return sorted({number for one in self.files for number in one.chapters})

    @property
    def is_a_loose_file(self) -> bool:
        """Say whether only a file's own name suggests that this is a student."""
        return all(len(one.file.parts) < 2 and not one.sender.platform for one in self.files)

    def latest(self, chapter: int) -> Handed:
        """Return the copy of a chapter that counts."""
        return max(self._copies(chapter), key=lambda one: _recency(one, chapter))

    def attempts(self) -> list[Attempt]:
        """Return the attempts in the latest copies, or in all if no platform gives their order."""
        found = [(number, one) for number in self.chapters for one in self._current(number)]
        return [a for number, one in found for a in one.attempts if a.chapter == number]

    def notes(self, chapter: int) -> Iterator[Note]:
        """Say which copy of a chapter counts, if there was a choice."""
        taken = self.latest(chapter)
        name, order = taken.file.name, taken.sender.attempt
        others = [one for one in self._copies(chapter) if one is not taken]
        earlier = [one for one in others if 0 < one.sender.attempt < order]
        rivals = [one for one in others if not 0 < one.sender.attempt < order]
        if earlier:
            yield Note(f"took the latest attempt, {name}, and not {_names(earlier)}")
        if any(_answers(one, chapter) > _answers(taken, chapter) for one in earlier):
            yield Note("an earlier attempt has more answers than the latest", look=True)
        if any(_answers(one, chapter) and _sources(one) != _sources(taken) for one in rivals):
            text = f"cannot tell which copy is the latest. Took {name}, and not {_names(rivals)}"
            yield Note(text, look=True)
        elif rivals:
            yield Note(f"took {name}. It has all the answers that are in {_names(rivals)}")
        if later := self._unreadable_after(taken):
            yield Note(f"took {name}, but could not read the later {_names(later)}", look=True)
        if taken.sender.is_late:
            yield Note("the platform marks it as late")

    def _unreadable_after(self, taken: Handed) -> list[Handed]:
        later = [one for one in self.files if one.sender.order > taken.sender.order]
        return [one for one in later if one.file.problem]

    def notes_on_attempts(self) -> Iterator[Note]:
        """Yield the notes on each chapter of which `attempts` takes only one copy."""
        for chapter in self.chapters:
            if self.latest(chapter).sender.platform:
                yield from self.notes(chapter)

    def why_unusable(self) -> str:
        """Say what was handed in, when none of it can be used."""
        files = [one.file for one in self.files if one.is_work]
        files = files or [one.file for one in self.files if one.file.parts[-1:] != ("",)]
        found = [f"{file.path.name} ({file.problem or _kind(file)})" for file in files]
        return f"no usable notebook: {listing(found, 3) or 'the folder is empty'}"

    def _current(self, chapter: int) -> list[Handed]:
        latest = self.latest(chapter)
        return [latest] if latest.sender.platform else self._copies(chapter)

    def _copies(self, chapter: int) -> list[Handed]:
        return [one for one in self.files if chapter in one.chapters]


def students_in(paths: Iterable[Path], store: Path | None = None) -> list[Student]:
    """Read each path, which is a zip file, a folder or a notebook, and return the students."""
    found: dict[Path | str, list[Handed]] = defaultdict(list)
    seen: set[str] = set()
    for path in paths:
        files = [_with_attempts(file) for file in _files(path, store)]
        if not files:
            continue
        is_own = record_path(path, "lab").exists()
        top, owned = owners.one_learner(files) if is_own else owners.assign(files)
        new = [one for one in owned if os.path.abspath(one.file.path) not in seen]
        seen.update(os.path.abspath(one.file.path) for one in new)
        for one in new:
            name = one.sender.student
            found[name if one.sender.platform else (top / name).absolute()].append(one)
    shared = len(_common(owner.parent for owner in found if isinstance(owner, Path)).parts)
    students: dict[str, Student] = {}
    for owner, files in found.items():
        name = owner if isinstance(owner, str) else "/".join(owner.parts[shared:])
        students.setdefault(name, Student(name)).files += files
    return sorted(_joined_on_moodle(students.values()), key=lambda one: one.name.casefold())


def _joined_on_moodle(students: Iterable[Student]) -> Iterator[Student]:
    """Moodle's number is new for each assignment. Two in one assignment's folder are two people."""
    by_name = defaultdict(list)
    for student in students:
        if student.is_from_moodle:
            by_name[student.name.rpartition("_")[0]].append(student)
        else:
            yield student
    for group in by_name.values():
        paths = [student.files[0].file.path.as_posix() for student in group]
        folders = {re.sub(r"[^/]*_assignsubmission_.*", "", path) for path in paths}
        if len(folders) < len(group):
            yield from (replace(student, has_namesake=True) for student in group)
        else:
            yield Student(group[0].name, [one for student in group for one in student.files])


def is_course(folder: Path) -> bool:
    has_both = (folder / "source").is_dir() and (folder / "release").is_dir()
    return has_both or (folder / "nbgrader_config.py").exists()


def _files(path: Path, store: Path | None) -> list[File]:
    if not is_course(path):
        return download.read(path, store=store)
    if (path / SUBMITTED).is_dir():
        return download.read(path / SUBMITTED, store=store)
    return download.read(path, NOT_SUBMISSIONS, store)


def _with_attempts(file: File) -> Handed:
    try:
        return Handed(file, attempts_in(file.path, file.saved) if file.saved else [])
    except Unreadable as reason:
        return Handed(replace(file, problem=str(reason)))


def _recency(one: Handed, chapter: int) -> tuple[int, int, int, int, datetime]:
    """The platform's order decides, and then the content. The name and the time only break ties."""
    right = sum(a.outcome == "right" for a in one.attempts if a.chapter == chapter)
    number, time = owners.copy_number(one.file.path.name), one.file.modified or datetime.min
    return one.sender.attempt, _answers(one, chapter), right, number, time


def _answers(one: Handed, chapter: int) -> int:
    return sum(attempt.is_answered for attempt in one.attempts if attempt.chapter == chapter)


def _sources(one: Handed) -> list[str]:
    return [cell.source for cell in one.file.saved.cells] if one.file.saved else []


def _names(files: Sequence[Handed]) -> str:
    return listing([one.file.name for one in files])


def _kind(file: File) -> str:
    if file.saved:
        return "it has no exercises"
    return "it is a PDF" if file.first_line.startswith("%PDF") else "it is not a notebook"


def _common(folders: Iterable[Path]) -> Path:
    """Return the deepest folder that holds them all."""
    try:
        return Path(os.path.commonpath(list(folders)))
    except ValueError:  # there are none, or they are on different drives
        return Path()
