"""A fresh copy of a chapter, in the edition that a learner's folder has."""

from itertools import count
from pathlib import Path

from ...export import replacing
from ...inputs.errors import InputError
from .. import chapters
from ..classroom import marking
from . import book, folders, learner_notebooks
from .copies import FOR_MARKS, FROM_A_COURSE
from .manifest import record_path


def fresh_copy(folder: Path, number: str) -> tuple[Path, Path | None]:
    """Write a chapter as it was before any work. Return it, and where the old one now is."""
    chapter, *others = chapters.find(number)
    if others:
        raise InputError("name one chapter at a time, such as 4.")
    found = folders.notebooks_in(folder)
    if not found and not folders.is_handout(folder) and not record_path(folder, "lab").exists():
        raise InputError(
            f"{folder} holds no copy of the workbook. Name the folder that you work in."
        )
    target = next(iter(found), folder / chapter.name).with_name(chapter.name)
    content = _edition(chapter, folder, target.parent)
    if target.is_file() and target.read_bytes() == content:
        return target, None
    old = None
    if target.exists():
        names = (f"{target.stem}.old{k if k > 1 else ''}.ipynb" for k in count(1))
        old = target.rename(next(p for p in map(target.with_name, names) if not p.exists()))
    with replacing(target) as draft:
        draft.write_bytes(content)
    return target, old


def _edition(chapter: Path, folder: Path, home: Path) -> bytes:
    if not folders.is_handout(folder):
        return learner_notebooks.self_study(chapter)
    found = list(folders.notebooks_in(folder).values())
    own = [saved for saved in found if saved.chapter == chapter.name]
    readme = folders.readme_of(home)
    if any(saved.is_adapted for saved in own) or (not own and FROM_A_COURSE in readme):
        raise InputError(
            "your instructor changed this handout, so only they have its fresh copy. Rename your "
            f"{chapter.name} to keep it, and take that file from the handout's download again."
        )
    beside = {name for saved in own or found for name in saved.beside} | {chapter.name}
    if FOR_MARKS in readme or any(saved.edition == "nbgrader" for saved in found):
        return marking.released(book.notebook(chapter, beside=beside), chapter, beside)
    return learner_notebooks.handout(chapter, beside)
