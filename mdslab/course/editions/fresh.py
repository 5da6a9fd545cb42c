"""A fresh copy of a chapter, in the edition that a learner's folder has."""

import os
from collections.abc import Collection
from itertools import count
from pathlib import Path

from ...export import replacing, write_whole
from ...inputs.errors import InputError
from .. import chapters
from ..chapters import Notebook
from ..classroom import marking
from . import book, folders, homework, learner_notebooks, workplace
from .copies import FOR_MARKS, FROM_A_COURSE, HOMEWORK
from .manifest import record_path
from .routes import COMPLETE, ROUTES, TITLES


def copies_of(folder: Path, number: str, route: str = "") -> list[Path]:
    """Return the places of a chapter in a folder. The first is the one that the learner means."""
    found = folders.notebooks_in(folder)
    if folders.is_handout(folder):
        folders.require_route(folder, route)
        home = next(iter(found)).parent if found else folder
        if any(
            saved.is_adapted and saved.chapter[:2] == number.zfill(2) for saved in found.values()
        ):
            raise _only_the_instructor_has(f"chapter {int(number)}")
        return [home / chapters.one(number).name]
    if not found and not record_path(folder, workplace.KIND).exists():
        raise InputError(
            f"{folder} holds no copy of the workbook. Name the folder that you work in."
        )
    name = chapters.one(number).name
    having = [one for one in ROUTES if name in book.stored().on(one)]
    if route and route not in having:
        raise InputError(f"{TITLES[route]} has no chapter {int(number)}. Leave out --route.")
    places = [folder / book.folder_of(one) / name for one in ([route] if route else having)]
    places = [place for place in places if route or place.parent.is_dir()]
    deleted = [place for place in places if not place.exists()]
    latest = workplace.to_open(folder, number, route).with_name(name)
    return [*deleted, *sorted(places, key=lambda place: place != latest)]


def renew(folder: Path, target: Path) -> Path | None:
    """Write a chapter as it was before any work. Return the latest old copy, if there is one.

    The work is copied before it is replaced, so the chapter is whole at every moment.
    """
    content = _edition(folder, target)
    before = target.read_bytes() if target.exists() else None
    names = (f"{target.stem}.old{k if k > 1 else ''}.ipynb" for k in count(1))
    latest = None
    while os.path.lexists(vacant := target.with_name(next(names))):
        latest = vacant
    if before not in (None, content) and not (latest and _is_copy(latest, target)):
        with replacing(vacant) as draft:
            draft.write_bytes(target.read_bytes())
            os.utime(draft, ns=(target.stat().st_atime_ns, target.stat().st_mtime_ns))
        latest = vacant
    if before != content:
        write_whole(target, content)
    return latest


def _is_copy(copy: Path, original: Path) -> bool:
    return copy.is_file() and copy.read_bytes() == original.read_bytes()


def _edition(folder: Path, target: Path) -> bytes:
    chapter = chapters.one(target.name[:2])
    if not folders.is_handout(folder):
        return learner_notebooks.self_study(chapter, workplace.route_of(folder, target))
    found = list(folders.notebooks_in(folder).values())
    own = [saved for saved in found if saved.chapter == chapter.name]
    readme = folders.readme_of(target.parent)
    if not own and (FROM_A_COURSE in readme or HOMEWORK in readme):
        raise _only_the_instructor_has(chapter.name)
    beside = {name for saved in own or found for name in saved.beside} | {chapter.name}
    route = next((saved.route for saved in own or found), "") or COMPLETE
    notebook = _cut(chapter, own[0].only if own else (), route, beside)
    if FOR_MARKS in readme or any(saved.edition == "nbgrader" for saved in found):
        return marking.released(notebook, chapter, beside)
    return learner_notebooks.without_solutions(notebook, chapter, beside)


def _cut(chapter: Path, only: Collection[str], route: str, beside: Collection[str]) -> Notebook:
    if only:
        return homework.notebook(chapter, only, route)
    if chapter.name not in (*book.stored().on(route), book.GLOSSARY):
        raise InputError(f"this handout has no chapter {chapters.number(chapter)}.")
    return book.notebook(chapter, route, beside)


def _only_the_instructor_has(name: str) -> InputError:
    return InputError(
        "your instructor made this handout, and only they have its fresh copy. Rename your "
        f"{name} to keep it, and take that file from the handout's download again."
    )
