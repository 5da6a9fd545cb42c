"""`mdslab review ASSIGNMENT`: after `nbgrader autograde`, list the marks to look at."""

import argparse
from pathlib import Path

from .console import say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "its name in your nbgrader course, such as lab4"
    parser.add_argument("assignment", metavar="ASSIGNMENT", help=about)


def run(args: argparse.Namespace) -> int:
    from ..course.classroom.reports import printable
    from ..course.classroom.reviewing import review

    lines = list(review(args.assignment.rstrip("/\\"), Path()))
    say(*map(printable, lines or ["No mark needs a look."]))
    return 0
