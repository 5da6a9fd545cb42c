"""`mdslab lab [DIR] [CHAPTER]`: open a learner's copy of the workbook, or a handout."""

import argparse
import os
import re
import sys
from pathlib import Path

from ..inputs.errors import InputError

_CHAPTER = re.compile(r"(\d\d?)|(\d\d)_\w+(?:\.ipynb)?")


def default_folder() -> Path:
    """Return the learner's own copy. `start.py` names the one in its clone."""
    return Path(os.environ.get("MDSLAB_WORKBOOK", "my-workbook"))


def chapter_in(word: str) -> str:
    """Return the number of the chapter that a word names, or "".

    >>> chapter_in("4"), chapter_in("04_smacof.ipynb"), chapter_in("lab4")
    ('4', '04', '')
    """
    found = _CHAPTER.fullmatch(word)
    return (found[1] or found[2]) if found else ""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = (
        "mdslab lab [DIR] [CHAPTER] [--route ROUTE] [JupyterLab options, such as --port 9000]"
    )
    add = parser.add_argument
    add("dir", metavar="DIR", nargs="?", help="a handout, or your own copy (default: my-workbook)")
    add("chapter", metavar="CHAPTER", nargs="?", help="the one to open, such as 4")
    add_route(parser, "open this route (default: go on where you were, or start the short one)")


def add_route(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument("--route", type=_route, help=f"short, standard or complete: {purpose}")


def _route(word: str) -> str:
    from ..course.editions import routes

    try:
        return routes.named(word)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def split(argv: list[str]) -> tuple[list[str], list[str]]:
    """Set JupyterLab's options apart, so that the 9000 of `--port 9000` is not taken for DIR."""
    if argv[:1] != ["lab"] or {"-h", "--help"} & set(argv):
        return argv, []
    from jupyterlab.labapp import LabApp

    own, options = [], []
    wants_value = False
    for word in argv:
        if wants_value or (word.startswith("-") and word.partition("=")[0] != "--route"):
            options.append(word)
            is_whole = "=" in word or word.lstrip("-") in LabApp.flags
            wants_value = word.startswith("-") and not is_whole
        else:
            own.append(word)
    return own, options


def run(args: argparse.Namespace) -> int:
    from ..course.editions.workplace import home_of
    from ..course.lab.server import launch

    named, notebook = _what_was_meant(args.dir, args.chapter)
    folder, route = home_of(named)
    if route and (named / notebook).is_file():
        notebook = f"{route}/{notebook}"
    return launch(folder, args.for_jupyter, notebook, args.route or route)


def _what_was_meant(first: str | None, second: str | None) -> tuple[Path, str]:
    """Return the folder, and a file's name or a chapter's number. An existing folder wins."""
    if first is None:
        return default_folder(), ""
    if second is not None and chapter_in(first) and not Path(first).is_dir():
        first, second = second, first
    path = Path(first)
    if second is not None:
        return _folder(path), chapter_in(second) or second
    if path.is_dir():
        return _folder(path), ""
    if path.suffix == ".ipynb" and path.is_file() and not _is_source(path):
        return path.parent, path.name
    if chapter_in(first) or (path.is_file() and _is_source(path)):
        return default_folder(), chapter_in(path.name)
    if path.suffix == ".ipynb":
        raise InputError(f"there is no {path}. Name a chapter by its number, or name a folder.")
    return _folder(path), ""


def _is_source(path: Path) -> bool:
    from .. import bundled

    return path.resolve().parent == bundled.folder("notebooks")


def _folder(path: Path) -> Path:
    """A new folder gets every solution, so make sure that a handout was not meant."""
    if path.suffix.lower() == ".zip":
        raise InputError(f"{path} is a zip file. Unpack it first, and then name its folder.")
    if any(path.glob("*.ipynb")) or any(path.glob("*/*.ipynb")) or path == default_folder():
        return path
    siblings = path.parent.iterdir() if path.parent.is_dir() else ()
    beside = [file for file in siblings if re.sub(r" ?\(\d+\)$", "", file.stem) == path.name]
    for file in [*beside, *path.glob("*")]:
        if file.suffix.lower() == ".zip":
            raise InputError(f"{file} has not been unpacked. Unpack it, and run this again.")
    if not path.exists() and sys.stdin.isatty():
        question = "Make your own copy of the whole workbook there, with its solutions? [y/N] "
        if not input(f"There is no folder {path}. {question}").lower().startswith("y"):
            raise InputError("nothing was made. For a handout, unpack it and name its folder.")
    return path
