"""Tell what a folder holds before it is served: a handout or not, and which files are ours."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ...inputs.errors import InputError
from .. import chapters
from ..saved import Saved, Unreadable, load
from . import learner_notebooks
from .copies import README
from .manifest import record_path


def notebooks_in(folder: Path) -> dict[Path, Saved]:
    """Return the notebooks that can be read, by name.

    If there are none, look one level down, where unpacking a zip file often leaves them.
    """
    found = {}
    for path in sorted(folder.glob("[!.]*.ipynb")) or sorted(folder.glob("[!.]*/[!.]*.ipynb")):
        with suppress(Unreadable):
            found[path] = load(path)
    return found


def is_handout(folder: Path) -> bool:
    """Go by the folder's record or, since hidden files get lost on the way, by its files."""
    if any(record_path(folder, kind).exists() for kind in ("handout", "nbgrader")):
        return True
    if record_path(folder, "lab").exists():
        return False
    homes = [folder, *(path.parent for path in folder.glob(f"[!.]*/{README}"))]
    if any("python start.py progress" in readme_of(home) for home in homes):
        return True  # even if its one notebook was deleted
    return any(saved.is_handout for saved in notebooks_in(folder).values())


def readme_of(folder: Path) -> str:
    path = folder / README
    return path.read_text("utf-8", errors="replace") if path.is_file() else ""


def notebook_to_open(folder: Path, wanted: str = "") -> Path | None:
    """Return the notebook with this file name or chapter number, or else the first chapter."""
    if wanted and (folder / wanted).is_file():
        return folder / wanted
    order = [chapter.name for chapter in chapters.find()]
    found = notebooks_in(folder)

    def rank(path: Path) -> tuple[int, bool]:
        place = order.index(path.name) if path.name in order else len(order)
        return place, not found[path].chapter

    if not wanted:
        return min(found, key=rank, default=None)
    start = f"{wanted:0>2}_"
    copies = [path for path in found if (found[path].chapter or path.name).startswith(start)]
    if not copies:
        raise InputError(f"{folder} has no chapter {wanted}. Leave it out, to see what is there.")
    return min(copies, key=rank)


def untouched(folder: Path) -> Iterator[bytes]:
    """Yield each notebook that is, byte for byte, what this package would write.

    The folder's record is no evidence, since whoever changed a notebook could change that too.
    A notebook's label only says what to compare it with.
    """
    known = {chapter.name: chapter for chapter in chapters.find()}
    for path, saved in notebooks_in(folder).items():
        if saved.chapter in known:
            chapter, beside = known[saved.chapter], known.keys() & saved.beside
            ours = (
                learner_notebooks.handout(chapter, beside)
                if saved.is_handout
                else learner_notebooks.self_study(chapter)
            )
            if path.read_bytes() == ours:
                yield ours
