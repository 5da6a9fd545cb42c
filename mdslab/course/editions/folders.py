"""Tell what a folder holds before it is served: a handout or not, and which files are ours."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ...inputs.errors import InputError
from .. import chapters
from ..saved import Saved, Unreadable, load
from . import learner_notebooks, workplace
from .copies import README
from .manifest import record_path
from .routes import COMPLETE, ROUTES, SHORT, STANDARD, TITLES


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
    if record_path(folder, workplace.KIND).exists():
        return False
    homes = [folder, *(path.parent for path in folder.glob(f"[!.]*/{README}"))]
    if any("python start.py progress" in readme_of(home) for home in homes):
        return True  # even if its one notebook was deleted
    return any(saved.is_handout for saved in notebooks_in(folder).values())


def readme_of(folder: Path) -> str:
    path = folder / README
    return path.read_text("utf-8", errors="replace") if path.is_file() else ""


def require_route(handout: Path, route: str) -> None:
    """Refuse a route that a handout does not have. The route "" stands for any."""
    found = {
        saved.route or COMPLETE for saved in notebooks_in(handout).values() if saved.is_handout
    }
    if route and route not in found:
        raise InputError(f"{handout} is a handout, and not of {TITLES[route]}. Leave out --route.")


def notebook_to_open(folder: Path, wanted: str = "", route: str = "") -> Path | None:
    """Return the notebook with this file name or chapter number, or else the one to go on with."""
    if wanted and (folder / wanted).is_file():
        return folder / wanted
    if not is_handout(folder):
        return workplace.to_open(folder, wanted, route)
    require_route(folder, route)
    found = notebooks_in(folder)
    copies = [path for path in found if found[path].is_handout] or list(found)
    if wanted:
        start = f"{wanted:0>2}_"
        copies = [path for path in found if (found[path].chapter or path.name).startswith(start)]
        if not copies:
            raise InputError(
                f"{folder} has no chapter {wanted}. Leave it out, to see what is there."
            )
    current = [path for path in copies if not workplace.is_old(path)] or copies
    begun = [path for path in current if any(cell.run for cell in found[path].cells)]
    if begun:
        return max(begun, key=lambda path: path.stat().st_mtime_ns)
    return min(current, key=lambda path: found[path].chapter or path.name, default=None)


def untouched(folder: Path) -> Iterator[bytes]:
    """Yield each notebook that is, byte for byte, what this package would write.

    The folder's record is no evidence, since whoever changed a notebook could change that too.
    A notebook's label only says what to compare it with.
    """
    known = {chapter.name: chapter for chapter in chapters.find()}
    found = notebooks_in(folder) | notebooks_in(folder / SHORT) | notebooks_in(folder / STANDARD)
    for path, saved in found.items():
        if saved.chapter in known and saved.route in ROUTES:
            chapter, beside = known[saved.chapter], known.keys() & saved.beside
            ours = (
                learner_notebooks.handout(chapter, beside, saved.route)
                if saved.is_handout
                else learner_notebooks.self_study(chapter, saved.route)
            )
            if path.read_bytes() == ours:
                yield ours
