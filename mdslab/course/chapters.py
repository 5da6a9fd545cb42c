"""The chapters that come with the package."""

import re
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import nbformat

from .. import bundled
from ..inputs.errors import InputError

# nbformat's nodes, whose fields are attributes without types
Notebook: TypeAlias = Any
Cell: TypeAlias = Any

CONTENTS = "contents.toml"

# A pattern and not Python's parser, since a learner's cell may hold magics or a syntax error.
_CHECK = re.compile(r"""^check\(\s*["']([\w-]+)["'],\s*(.*?),?\s*\)[ \t]*(?:#.*)?$""", re.M)


class CheckCall(NamedTuple):
    name: str
    answer: str


def parts(notebooks: Path | None = None) -> dict[str, list[Path]]:
    """Return the chapters of each part, in the reading order of the folder's `contents.toml`.

    `notebooks` is by default the workbook's own folder. Chapters that are not listed come last.
    """
    folder = notebooks or bundled.folder("notebooks")
    unlisted = {path.stem: path for path in sorted(folder.glob("[0-9][0-9]_*.ipynb"))}
    contents = folder / CONTENTS
    listed = tomllib.loads(contents.read_text("utf-8-sig")) if contents.exists() else {}
    found = {}
    for title, stems in listed.items():
        found[title] = [unlisted.pop(stem) for stem in stems if stem in unlisted]
    found["More chapters" if listed else "Chapters"] = list(unlisted.values())
    return {title: paths for title, paths in found.items() if paths}


def find(numbers: str | None = None, notebooks: Path | None = None) -> list[Path]:
    """Return the notebook of every chapter, or of those listed in `numbers`, in reading order.

    >>> [path.name[:2] for path in find("7,2-4")]
    ['02', '03', '04', '07']
    """
    paths = [path for part in parts(notebooks).values() for path in part]
    if numbers is None:
        return paths
    wanted = numbers_in(numbers, {number(path) for path in paths})
    if sum(number(path) == 17 for path in paths) > 1:  # 17 was once free for a course's own chapter
        paths = [path for path in paths if path.stem != "17_practice"]
    return [path for path in paths if number(path) in wanted]


def one(number_given: str) -> Path:
    """Return the notebook of one chapter.

    >>> one("4").name
    '04_smacof.ipynb'
    """
    known = {number(path): path for path in find()}
    if not number_given.isdecimal() or int(number_given) not in known:
        raise InputError(
            f"there is no chapter {number_given!r}. "
            f"Name one chapter, by a number from {min(known)} to {max(known)}."
        )
    return known[int(number_given)]


def numbers_in(text: str, known: Collection[int]) -> set[int]:
    """Read a list such as "2-4,7", and refuse a number that is not `known`."""
    wanted: set[int] = set()
    for word in text.split(","):
        ends = [end.strip() for end in re.split("[-–]", word, maxsplit=1)]
        are_known = all(end.isdecimal() and int(end) in known for end in ends)
        if not are_known or int(ends[0]) > int(ends[-1]):
            raise InputError(
                f"there is no chapter {word.strip()!r}. List numbers from {min(known)} to "
                f"{max(known)}, with commas between them, or a range such as 2-4."
            )
        wanted.update(range(int(ends[0]), int(ends[-1]) + 1))
    return wanted


def number(path: Path) -> int:
    return int(path.name[:2])


def read(path: Path) -> Notebook:
    return nbformat.read(path, as_version=4)  # type: ignore[no-untyped-call]


def tagged(cell: Cell, *tags: str) -> bool:
    return not set(tags).isdisjoint(cell["metadata"].get("tags", ()))


def check_call(source: str) -> CheckCall | None:
    """Return the arguments of the last `check` that stands by itself in a cell, as text.

    >>> check_call('check("count-pairs", pairs)  # at last')
    CheckCall(name='count-pairs', answer='pairs')
    """
    calls = _CHECK.findall(source)
    return CheckCall(*calls[-1]) if calls else None
