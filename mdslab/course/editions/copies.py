"""Put an edition into a folder, never over someone's work."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path

from ... import bundled
from ...export import write_whole
from ...inputs.errors import InputError
from .. import chapters
from ..classroom import marking
from . import book, learner_notebooks, workplace
from .manifest import Manifest, digest
from .routes import COMPLETE, ROUTES

README = "README.txt"
HOW_TO_START = """\
How to start
  Unpack this folder if it came as a zip file. Then, in your copy of the workbook, run
      python start.py lab "PATH OF THIS FOLDER"
  If you installed the package, write mdslab for python start.py.
  On a JupyterHub, just open the first notebook.

How to work
  Run the cells from the top with Shift+Enter. In an exercise, put your answer in place
  of the ... and run that cell, then the check below it. To see what is left, save and run
      python start.py progress "PATH OF THIS FOLDER"

To start a chapter again, run the line below. It keeps your old notebook beside the new one.
      python start.py fresh NUMBER "PATH OF THIS FOLDER"

What to hand in
  Choose Kernel > Restart Kernel and Run All Cells, wait for the end, and save.
  Hand in the .ipynb files.
"""
FOR_MARKS = """\
  These notebooks are marked."""
HOW_TO_ANSWER = """ As you answer, delete any line raise NotImplementedError().
  Write each answer in its answer cell, and keep only one answer to each exercise.
"""
FROM_A_COURSE = """
Your instructor has adapted these notebooks. Keep any folders checks and files beside them.
"""


def write_self_study(folder: Path) -> None:
    """Bring every route in a learner's folder up to date, and say which chapters were kept."""
    with _manifest(folder, workplace.KIND) as manifest:
        offers: dict[str, bytes] = {}
        messages = []
        for name, content in _self_study_files():
            if manifest.may_write(name, content):
                manifest.write({name: content})
            elif digest(content) not in manifest.files.values():  # offer each version only once
                stem = name.removesuffix(".ipynb")
                names = (f"{stem}.new{k if k > 1 else ''}.ipynb" for k in count(1))
                beside = next(other for other in names if manifest.may_write(other, content))
                write_whole(folder / beside, content)
                offers[beside] = content
                messages.append(f"Kept your {name}. The current version is beside it: {beside}")
        for message in messages:
            print(message)
        manifest.write(offers)  # recorded last, so that a run that was cut short offers them again


def _self_study_files() -> Iterator[tuple[str, bytes]]:
    for route in ROUTES:
        for chapter in book.chapters_on(route):
            yield book.folder_of(route) + chapter.name, learner_notebooks.self_study(chapter, route)


def write_handout(
    folder: Path,
    numbers: str | None = None,
    nbgrader: bool = False,
    notebooks: Path | None = None,
    route: str = COMPLETE,
) -> list[Path]:
    """Write the handout, or refuse if that would replace a changed notebook. Return its notebooks.

    nbgrader's source has a record of its own, so its solutions never replace a plain handout.
    `notebooks` is the folder of a course, as `overlay.laid_over` makes it.
    """
    chosen = book.chapters_on(route, numbers, notebooks)
    names = [chapter.name for chapter in chosen]
    files = learner_notebooks.companions(
        notebooks, [chapters.number(chapter) for chapter in chosen]
    )
    for chapter in chosen:
        checks = f"checks/{chapter.stem}.py"
        if nbgrader:
            notebook = book.notebook(chapter, route, names)
            own_checks = checks if checks in files else ""
            files[chapter.name] = marking.source(notebook, chapter, names, own_checks)
        else:
            files[chapter.name] = learner_notebooks.handout(chapter, names, route)
    marks = FOR_MARKS + HOW_TO_ANSWER if nbgrader else ""
    readme = (HOW_TO_START + marks + (FROM_A_COURSE if notebooks else "")).encode()
    with _manifest(folder, "nbgrader" if nbgrader else "handout") as manifest:
        manifest.write(files)
        if manifest.may_write(README, readme):  # an instructor may have added a deadline
            manifest.write({README: readme})
    return [folder / name for name in names]


def _manifest(folder: Path, kind: str) -> Manifest:
    if folder.resolve().is_relative_to(bundled.folder("notebooks")):
        raise InputError(f"{folder} is where the chapters' sources are. Name another folder.")
    return Manifest(folder, kind)
