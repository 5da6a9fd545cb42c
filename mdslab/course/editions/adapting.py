"""Start an instructor's course from copies of the chapters' sources."""

import os
from collections.abc import Iterator
from pathlib import Path

from ... import bundled
from ...export import write_whole
from ...inputs.errors import InputError
from .. import chapters

README = Path(__file__).with_name("course_readme.txt")


def adapt(course: Path, numbers: str | None = None) -> tuple[list[Path], list[Path]]:
    """Copy the sources of the listed chapters. Return the files that are ours, and those kept."""
    ours = bundled.folder("notebooks")
    chosen = chapters.find(numbers)
    if course.resolve().is_relative_to(ours):
        raise InputError(f"{course} is where the chapters' sources are. Name another folder.")
    if course.exists() and not course.is_dir():
        raise InputError(f"{course} is a file. Name a folder.")
    for folder in ("text", "checks", "slides", "files"):
        (course / folder).mkdir(parents=True, exist_ok=True)
    if not os.path.lexists(course / "README.txt"):
        write_whole(course / "README.txt", README.read_bytes())

    copied, kept = [], []
    for chapter in chosen:
        for source in _sources(ours, chapter.stem):
            target, content = course / source.relative_to(ours), source.read_bytes()
            if not os.path.lexists(target):
                write_whole(target, content)
            if target.is_file() and target.read_bytes() == content:
                copied.append(target)
            else:
                kept.append(target)
    return copied, kept


def _sources(notebooks: Path, stem: str) -> Iterator[Path]:
    for pattern in ("text/{}.md", "checks/{}.py", "checks/{}/*.py", "slides/{}.md"):
        yield from sorted(notebooks.glob(pattern.format(stem)))
