"""A learner's own folder, which has every route: where they are, and which copy they mean.

The complete chapters lie in the folder itself, and the others in `short/` and `standard/`.
"""

import re
from pathlib import Path

from .. import chapters
from . import book
from .manifest import Manifest, record_path
from .routes import COMPLETE, ROUTES, SHORT

KIND = "lab"  # of the folder's record
_KEPT_BY_FRESH = re.compile(r"\.old\d*(?=\.ipynb$)")


def home_of(folder: Path) -> tuple[Path, str]:
    """Read `my-workbook/short` as a learner's folder and a route. Any other folder has route ""."""
    full = folder.resolve()
    if full.name in set(ROUTES) - {COMPLETE} and record_path(full.parent, KIND).exists():
        return folder.parent if folder.name == full.name else full.parent, full.name
    return folder, ""


def route_of(folder: Path, notebook: Path) -> str:
    return COMPLETE if notebook.parent == folder else notebook.parent.name


def is_old(notebook: Path) -> bool:
    """Tell an old copy that `fresh` kept."""
    return bool(_KEPT_BY_FRESH.search(notebook.name))


def _notebooks(folder: Path) -> list[Path]:
    """Return the chapters of every route, and the copies whose names begin as theirs do."""
    patterns = (f"{book.folder_of(route)}[0-9][0-9]_*.ipynb" for route in ROUTES)
    return [path for pattern in patterns for path in sorted(folder.glob(pattern)) if path.is_file()]


def worked_on(folder: Path) -> list[Path]:
    """Return the notebooks that the learner has changed, the latest first.

    The old copy that `fresh` kept stands for the chapter that took its place.
    """
    record = Manifest(folder, KIND)
    changed = [
        p for p in _notebooks(folder) if not record.is_ours(p.relative_to(folder).as_posix())
    ]
    changed.sort(key=lambda path: path.stat().st_mtime_ns, reverse=True)
    return [path.with_name(_KEPT_BY_FRESH.sub("", path.name)) for path in changed]


def current_route(folder: Path) -> str:
    """Return the route of the latest work, or the short one for a new learner.

    A visit to a chapter that the short course lacks, such as the glossary, changes no one's route.
    """
    work, on_every_route = worked_on(folder), book.stored().on(SHORT)
    chosen = [path for path in work if path.name in on_every_route] or work
    return route_of(folder, chosen[0]) if chosen else SHORT


def to_open(folder: Path, number: str = "", route: str = "") -> Path:
    """Return the notebook that a learner means, who may have named a chapter, a route or neither.

    It is their latest work that fits. If there is none, it is the chapter on their route, and the
    complete chapter if that route lacks it.
    """
    wanted = chapters.one(number) if number else None
    for path in worked_on(folder):
        is_chapter = wanted is None or path.name[:2] == wanted.name[:2]
        if is_chapter and route in ("", route_of(folder, path)):
            return path
    route = route or current_route(folder)
    names = book.stored().on(route)
    name = wanted.name if wanted else names[0]
    return folder / book.folder_of(route if name in names else COMPLETE) / name
