"""`mdslab progress PATH…`: what is right, wrong and untried, for a learner or for a class."""

import argparse
from pathlib import Path

from ..export import write_whole
from ..inputs.errors import InputError
from .console import complain, say
from .lab import add_route, default_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    about = "notebooks, a learner's folder, or a class's zip file or folder (default: my-workbook)"
    add("paths", metavar="PATH", type=Path, nargs="*", help=about)
    add_route(parser, "count only this route")
    add("--csv", metavar="FILE", type=Path, help="write a row for each exercise")


def run(args: argparse.Namespace) -> int:
    from ..course.classroom import reports
    from ..course.classroom.submissions import students_in

    if args.csv and args.csv.resolve().suffix.lower() == ".ipynb":
        raise InputError(f"--csv {args.csv} names a notebook. End the name in .csv.")
    paths = args.paths or [_own_folder()]
    students = students_in(paths)
    for line in reports.skipped_files(students):
        complain(reports.printable(line))
    lines = list(reports.for_progress(students, args.route))
    if not lines:
        places = ", ".join(map(str, paths))
        raise InputError(f"found no notebook with the workbook's exercises in {places}.")
    say(*map(reports.printable, lines))
    if args.csv:
        write_whole(
            args.csv, reports.as_csv(students, args.route).encode(errors="backslashreplace")
        )
    return 0


def _own_folder() -> Path:
    if not default_folder().exists():
        raise InputError(
            "there is no my-workbook yet. Start with `python start.py` in a clone, or with "
            "`mdslab lab`, and save a notebook. For a handout, name its folder."
        )
    return default_folder()
