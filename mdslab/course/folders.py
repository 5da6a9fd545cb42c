"""Tell what a folder holds before it is served: a handout or not, and which files are ours."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from . import chapters, editions
from .manifest import record_path
from .saved import Saved, Unreadable, load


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
    """Go by the folder's record or, since hidden files get lost on the way, by its notebooks."""
    if record_path(folder, "handout").exists():
        return True
    if record_path(folder, "lab").exists():
        return False
    return any(saved.is_handout for saved in notebooks_in(folder).values())


def first_notebook(folder: Path) -> Path | None:
    """Return the first chapter, even if someone's own notebook comes before it by name."""
    names = {chapter.name for chapter in chapters.find()}
    found = notebooks_in(folder)
    return min(
        found, key=lambda path: (path.name not in names, not found[path].chapter), default=None
    )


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
                editions.handout(chapter, beside)
                if saved.is_handout
                else editions.self_study(chapter)
            )
            if path.read_bytes() == ours:
                yield ours
