"""`mdslab handout DIR`: write the notebooks for a class."""

import argparse
from pathlib import Path

from .console import say
from .lab import add_route


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("dir", metavar="DIR", type=Path, help="the folder to write to")
    add_route(parser, "write this edition (default: complete)")
    part = parser.add_mutually_exclusive_group().add_argument
    part("--chapters", metavar="N,N", help="only these, such as 2,3; the glossary is 14")
    part("--exercises", metavar="N.N,NAME", help="homework: only these, such as 2.3,4.2")
    add("--course", metavar="COURSE", type=Path, help="your own changes; see `mdslab adapt`")
    add("--nbgrader", action="store_true", help="write the source of an nbgrader assignment")


def run(args: argparse.Namespace) -> int:
    from ..course.editions import book, homework
    from ..course.editions.copies import README, write_handout
    from ..course.editions.overlay import laid_over
    from ..course.editions.routes import COMPLETE

    route = args.route or ""

    def choose(notebooks: Path) -> list[Path]:
        if args.exercises is not None:
            return list(homework.chosen(args.exercises, route, notebooks))
        return book.chapters_on(route or COMPLETE, args.chapters, notebooks)

    with laid_over(args.course, choose, say, route or COMPLETE) as course:
        say(*write_handout(args.dir, args.chapters, args.nbgrader, course, route, args.exercises))
    say(f"Students need the workbook too. In {args.dir / README}, add where they can get it.")
    if args.nbgrader:
        say("These hold the solutions. Hand out what `nbgrader generate_assignment` makes of them.")
    return 0
