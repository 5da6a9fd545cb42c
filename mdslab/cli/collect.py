"""`mdslab collect DOWNLOAD ASSIGNMENT`: from a course platform's download to nbgrader."""

import argparse
from pathlib import Path

from .console import say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("download", metavar="DOWNLOAD", type=Path, help="the zip file or folder of submissions")
    add("assignment", metavar="ASSIGNMENT", help="its name in your nbgrader course, such as lab4")


def run(args: argparse.Namespace) -> int:
    from ..course.classroom import reports
    from ..course.classroom.collecting import collect

    assignment = args.assignment.rstrip("/\\")
    with collect(args.download, assignment, Path()) as rows:
        say(*map(reports.printable, reports.for_collecting(rows, assignment)))
    return 0
