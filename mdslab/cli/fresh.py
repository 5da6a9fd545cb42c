"""`mdslab fresh CHAPTER [DIR]`: start a chapter again, and keep the old notebook beside it."""

import argparse
from pathlib import Path

from ..inputs.errors import InputError
from .console import say
from .lab import add_route, chapter_in, default_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("chapter", metavar="CHAPTER", help="its number, such as 4")
    add("dir", metavar="DIR", type=Path, nargs="?", help="your handout (default: my-workbook)")
    add_route(parser, "that route's copy (default: the one that you saved last)")


def run(args: argparse.Namespace) -> int:
    from ..course.editions import fresh, workplace
    from ..course.lab import running

    folder, route = workplace.home_of(args.dir or default_folder())
    copies = fresh.copies_of(folder, chapter_in(args.chapter) or args.chapter, args.route or route)
    for copy in copies:
        if running.is_open(copy):
            raise InputError(
                f"JupyterLab has {copy} open, and may hold answers that are not saved. Nothing "
                "was changed. Save that notebook, close its tab, and run this again."
            )
    if old := fresh.renew(folder, copies[0]):
        say(f"Your earlier work, as it was last saved, is in {old}.")
    say(
        f"{copies[0]} is fresh.",
        "If a window still shows the old notebook, keep what you see with File > Save Notebook As.",
    )
    return 0
