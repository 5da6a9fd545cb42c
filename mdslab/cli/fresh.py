"""`mdslab fresh CHAPTER [DIR]`: start a chapter again, and keep the old notebook beside it."""

import argparse
from pathlib import Path

from .console import say
from .lab import chapter_in, default_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("chapter", metavar="CHAPTER", help="its number, such as 4")
    add("dir", metavar="DIR", type=Path, nargs="?", help="your handout (default: my-workbook)")


def run(args: argparse.Namespace) -> int:
    from ..course.editions.fresh import fresh_copy

    new, old = fresh_copy(args.dir or default_folder(), chapter_in(args.chapter) or args.chapter)
    if old:
        say(f"Your earlier work is now in {old}.")
    say(f"{new} is fresh. If JupyterLab has it open, choose File > Reload Notebook from Disk.")
    return 0
