"""Lay an instructor's course over the workbook, in a temporary folder shaped like `notebooks/`.

That folder has a notebook for every chapter, all the slides and `contents.toml`. Its `checks/`,
`problems/` and `files/` are the course's alone, since every student has the workbook's own already.
"""

import shutil
import tomllib
from collections.abc import Callable, Iterable, Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat

from ... import bundled
from ...inputs.errors import InputError
from .. import chapters
from . import texts, validation
from .routes import COMPLETE
from .validation import Mistake

FOLDERS = ("text", "checks", "slides", "files", "problems")
NOT_COPIED = shutil.ignore_patterns(".*", "__pycache__", "*~")


@contextmanager
def laid_over(
    course: Path | None,
    choose: Callable[[Path], Iterable[Path]] = lambda folder: chapters.find(notebooks=folder),
    report: Callable[[str], object] = print,
    route: str = COMPLETE,
) -> Iterator[Path | None]:
    """Give the folder of the course's notebooks, or None if there is no course.

    `choose` picks chapters from that folder. Each whose text or checks differ from ours is run
    first, and checked for use on `route`.
    A mistake in the course raises `InputError`, which names the file.
    """
    if course is None:
        yield None
        return
    if not any((course / folder).is_dir() for folder in FOLDERS):
        raise InputError(
            f"{course} is not a course: it has no folder text, checks, slides or files. "
            f'Start one with: mdslab adapt "{course}"'
        )
    with TemporaryDirectory() as temporary:
        notebooks = Path(temporary).resolve() / "course"
        try:
            _copy(course, notebooks)
            with chdir(notebooks):  # a file of checks may read files/NAME
                _make_changed_chapters(notebooks, choose, report, route)
        except Mistake as mistake:
            place = course / mistake.file
            raise InputError(f"{place}: {mistake.reason}\nNothing was written.") from None
        yield notebooks


def _copy(course: Path, notebooks: Path) -> None:
    ours = bundled.folder("notebooks")
    notebooks.mkdir()
    for path in ours.glob("[0-9][0-9]_*.ipynb"):
        shutil.copyfile(path, notebooks / path.name)
    if (ours / "slides").is_dir():
        shutil.copytree(ours / "slides", notebooks / "slides", copy_function=shutil.copyfile)
    for folder in FOLDERS:
        if (course / folder).is_dir():
            shutil.copytree(
                course / folder,
                notebooks / folder,
                ignore=NOT_COPIED,
                copy_function=shutil.copyfile,
                dirs_exist_ok=True,
            )
    for contents in (ours / chapters.CONTENTS, course / chapters.CONTENTS):
        if contents.is_file():
            shutil.copyfile(contents, notebooks / chapters.CONTENTS)


def _make_changed_chapters(
    notebooks: Path,
    choose: Callable[[Path], Iterable[Path]],
    report: Callable[[str], object],
    route: str,
) -> None:
    validation.check_file_names(notebooks)
    validation.check_definitions(notebooks)
    changed = {}
    for stem in _changed_stems(notebooks):
        changed[stem] = _read(notebooks, stem)
        validation.check_title(stem, changed[stem])
        nbformat.write(changed[stem], notebooks / f"{stem}.ipynb")  # type: ignore[no-untyped-call]
    try:
        chosen = [path.stem for path in choose(notebooks)]
    except tomllib.TOMLDecodeError as error:
        raise Mistake(chapters.CONTENTS, f"{error}.") from None

    to_run = {stem: changed[stem] for stem in chosen if stem in changed}
    for stem, notebook in to_run.items():
        validation.check_text(notebooks, stem, notebook, route)
    for stem, notebook in to_run.items():
        report(f"Running {stem}, which this course changes.")
        texts.run(notebook, notebooks)
        validation.check_run(stem, notebook)
        texts.prepare_to_store(notebook)
        notebook.metadata["mdslab"] = {"adapted": True}
        nbformat.write(notebook, notebooks / f"{stem}.ipynb")  # type: ignore[no-untyped-call]


def _changed_stems(notebooks: Path) -> list[str]:
    ours = bundled.folder("notebooks")
    stems = set()
    for path in [*notebooks.glob("text/*.md"), *notebooks.glob("checks/**/*.py")]:
        relative = path.relative_to(notebooks)
        original = ours / relative
        if not original.is_file() or original.read_bytes() != path.read_bytes():
            stems.add(Path(relative.parts[1]).stem)
    return sorted(stems)


def _read(notebooks: Path, stem: str) -> chapters.Notebook:
    """Read the course's text of a chapter, or ours if the course changes only its checks."""
    name = f"text/{stem}.md"
    path = notebooks / name if (notebooks / name).exists() else bundled.folder("notebooks") / name
    try:
        return texts.read(path)
    except UnicodeDecodeError:
        raise Mistake(name, "it is not in UTF-8. Save it again with that encoding.") from None
    except Exception as error:  # jupytext passes on the errors of several parsers
        raise Mistake(name, f"it cannot be read as a notebook: {error}") from None
