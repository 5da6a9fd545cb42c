"""`mdslab adapt COURSE`: copy the chapters' sources, to change them for a course of one's own."""

import argparse
from pathlib import Path

from .console import say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("course", metavar="COURSE", type=Path, help="the folder for your course")
    add("--chapters", metavar="N,N", help="only these, such as 2,4 or 2-4")


def run(args: argparse.Namespace) -> int:
    from ..course.editions.adapting import adapt

    copied, kept = adapt(args.course, args.chapters)
    for path in copied:
        say(f"Copied {path}")
    for path in kept:
        say(f"Kept your {path}")
    say(
        f"Edit these files, and put your data in {args.course / 'files'}. Then run",
        f'    mdslab handout DIR --course "{args.course}"',
        f"{args.course / 'README.txt'} shows how to add an exercise.",
    )
    return 0
