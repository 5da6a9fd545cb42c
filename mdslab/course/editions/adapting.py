"""Start an instructor's course from copies of the chapters' sources."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from ... import bundled
from ...inputs.errors import InputError
from .. import chapters

README = Path(__file__).with_name("course_readme.txt")


def adapt(course: Path, numbers: str | None = None) -> tuple[list[Path], list[Path]]:
    """Copy the sources of the listed chapters, and return the files copied and the files kept."""
    ours = bundled.folder("notebooks")
    chosen = chapters.find(numbers)
    if course.resolve().is_relative_to(ours):
        raise InputError(f"{course} is where the chapters' sources are. Name another folder.")
    if course.exists() and not course.is_dir():
        raise InputError(f"{course} is a file. Name a folder.")
    for folder in ("text", "checks", "slides", "files"):
        (course / folder).mkdir(parents=True, exist_ok=True)
    if not os.path.lexists(course / "README.txt"):
        shutil.copyfile(README, course / "README.txt")

    copied, kept = [], []
    for chapter in chosen:
        for source in _sources(ours, chapter.stem):
            target = course / source.relative_to(ours)
            if os.path.lexists(target):
                kept.append(target)
            else:
                target.parent.mkdir(exist_ok=True)
                shutil.copyfile(source, target)
                copied.append(target)
    return copied, kept


def _sources(notebooks: Path, stem: str) -> Iterator[Path]:
    for pattern in ("text/{}.md", "checks/{}.py", "checks/{}/*.py", "slides/{}.md"):
        yield from sorted(notebooks.glob(pattern.format(stem)))
