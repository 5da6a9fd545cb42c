"""Put an edition into a folder, never over someone's work."""

from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path

from ... import bundled
from ...export import write_whole
from ...inputs.errors import InputError
from ..chapters import Notebook, check_call
from ..classroom import marking
from . import book, homework, learner_notebooks, own_checks, workplace
from .manifest import Manifest, digest
from .routes import COMPLETE, ROUTES

README = "README.txt"
HOW_TO_START = """\
What you need
  Python 3.11 or newer, and the MDS workbook: a folder that has the file start.py.
  The workbook is not in this handout. Get it from your instructor, as a zip file to unpack
  or as an address for git clone. Its first start installs all the rest, and needs a network.
  On a JupyterHub that your instructor has set up, you need neither.

How to start
  Unpack this folder if it came as a zip file. Then, in a terminal in the workbook's folder, run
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
HOMEWORK = """
These notebooks hold chosen exercises. To read the whole of a chapter, run
      python start.py NUMBER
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
    route: str = "",
    exercises: str | None = None,
) -> list[Path]:
    """Write the handout, or refuse if that would replace a changed notebook. Return its notebooks.

    nbgrader's source has a record of its own, so its solutions never replace a plain handout.
    `notebooks` is the folder of a course, as `overlay.laid_over` makes it.
    """
    editions = _editions(numbers, notebooks, route, exercises)
    names = [chapter.name for chapter in editions]
    files = _companions(notebooks, editions) if notebooks else {}
    for chapter, notebook in editions.items():
        checks = f"checks/{chapter.stem}.py"
        if nbgrader:
            own = checks if checks in files else ""
            files[chapter.name] = marking.source(notebook, chapter, names, own)
        else:
            files[chapter.name] = learner_notebooks.without_solutions(notebook, chapter, names)
    readme = HOW_TO_START + (FOR_MARKS + HOW_TO_ANSWER if nbgrader else "")
    readme += (HOMEWORK if exercises else "") + (FROM_A_COURSE if notebooks else "")
    with _manifest(folder, "nbgrader" if nbgrader else "handout") as manifest:
        manifest.write(files)
        # Checks from an earlier run would come before the workbook's, and give answers away.
        of_these = tuple(f"checks/{chapter.stem}" for chapter in editions)
        manifest.remove(name for name in manifest.files.keys() - files if name.startswith(of_these))
        if manifest.may_write(README, readme.encode()):  # an instructor may have added a deadline
            manifest.write({README: readme.encode()})
    return [folder / name for name in names]


def _editions(
    numbers: str | None, notebooks: Path | None, route: str, exercises: str | None
) -> dict[Path, Notebook]:
    if exercises is not None:
        chosen = homework.chosen(exercises, route, notebooks)
        return {chapter: homework.notebook(chapter, chosen[chapter], route) for chapter in chosen}
    paths = book.chapters_on(route or COMPLETE, numbers, notebooks)
    names = [chapter.name for chapter in paths]
    return {chapter: book.notebook(chapter, route or COMPLETE, names) for chapter in paths}


def _companions(course: Path, editions: Mapping[Path, Notebook]) -> dict[str, bytes]:
    """Return the files that must lie beside a course's notebooks: its data, checks and problems."""
    paths = list(course.glob("files/**/*"))
    cells = [cell for notebook in editions.values() for cell in notebook.cells]
    if any(cell.cell_type == "code" and "practice(" in cell.source for cell in cells):
        paths += course.glob("problems/*.py")
    files = {p.relative_to(course).as_posix(): p.read_bytes() for p in sorted(paths) if p.is_file()}
    for chapter, notebook in editions.items():
        calls = (check_call(cell.source) for cell in notebook.cells if cell.cell_type == "code")
        files |= own_checks.for_handout(course, chapter.stem, [call.name for call in calls if call])
    return files


def _manifest(folder: Path, kind: str) -> Manifest:
    if folder.resolve().is_relative_to(bundled.folder("notebooks")):
        raise InputError(f"{folder} is where the chapters' sources are. Name another folder.")
    return Manifest(folder, kind)
