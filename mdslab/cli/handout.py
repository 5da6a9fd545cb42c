"""`mdslab handout DIR`: write the notebooks for a class."""

import argparse
from pathlib import Path

from .console import say
from .lab import add_route


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("dir", metavar="DIR", type=Path, help="the folder to write to")
    add_route(parser, "write this edition (default: complete)")
    add("--chapters", metavar="N,N", help="only these, such as 2,3; the glossary is 14")
    add("--course", metavar="COURSE", type=Path, help="your own changes; see `mdslab adapt`")
    add("--nbgrader", action="store_true", help="write the source of an nbgrader assignment")


def run(args: argparse.Namespace) -> int:
    from ..course.editions.copies import write_handout
    from ..course.editions.overlay import laid_over

    with laid_over(args.course, args.chapters, say) as notebooks:
        say(
            *write_handout(
                args.dir, args.chapters, args.nbgrader, notebooks, args.route or "complete"
            )
        )
    if args.nbgrader:
        say("These hold the solutions. Hand out what `nbgrader generate_assignment` makes of them.")
    return 0
