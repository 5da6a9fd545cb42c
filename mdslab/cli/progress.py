"""`mdslab progress PATH…`: what is right, wrong and untried, for a learner or for a class."""

import argparse
from pathlib import Path

from ..export import replacing
from ..inputs.errors import InputError
from .console import complain, say
from .lab import default_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    about = "notebooks, a learner's folder, or a class's zip file or folder (default: my-workbook)"
    add("paths", metavar="PATH", type=Path, nargs="*", help=about)
    add("--route", type=_route, help="count only this route: short, standard or complete")
    add("--csv", metavar="FILE", type=Path, help="write a row for each exercise")


def _route(word: str) -> str:
    from ..course.editions import routes

    try:
        return routes.named(word)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def run(args: argparse.Namespace) -> int:
    from ..course.classroom import reports
    from ..course.classroom.stored_verdicts import kinds_solved
    from ..course.classroom.submissions import students_in

    if args.csv and args.csv.resolve().suffix.lower() == ".ipynb":
        raise InputError(f"--csv {args.csv} names a notebook. End the name in .csv.")
    if not args.paths and not default_folder().exists():
        raise InputError(
            "there is no my-workbook yet. Start with `python start.py` in a clone, or with "
            "`mdslab lab`, and save a notebook. For a handout, name its folder."
        )
    paths = args.paths or [default_folder()]
    students = students_in(paths)
    for student in students:
        for file in (one.file for one in student.files if one.file.problem):
            complain(reports.printable(f"skipped {file.path}: {file.problem}."))
    saved = [one.file.saved for student in students for one in student.files if one.file.saved]
    practice = list(reports.for_practice({kind for one in saved for kind in kinds_solved(one)}))
    if not any(student.chapters for student in students):
        if practice and len(students) == 1:
            say(*map(reports.printable, practice))
            return 0
        places = ", ".join(map(str, paths))
        raise InputError(f"found no notebook with the workbook's exercises in {places}.")

    unusable = {one.name: one.why_unusable() for one in students if not one.chapters}
    work = {one.name: reports.on_route(one.attempts(), args.route) for one in students}
    if not any(work.values()):
        raise InputError("none of these exercises is on that route. Leave out --route.")
    if len(students) == 1:
        lines = [*reports.for_learner(students[0].attempts(), args.route), *practice]
    else:
        lines = list(reports.for_class(work, unusable))
    notes = [f"{one.name}: {note.text}." for one in students for note in one.notes_on_attempts()]
    say(*map(reports.printable, [*lines, "", *notes] if notes else lines))
    if args.csv:
        named = [one.name for one in students if one.name in unusable and not one.is_a_loose_file]
        rows = reports.as_csv(work, {name: unusable[name] for name in named})
        with replacing(args.csv) as draft:
            draft.write_bytes(rows.encode(errors="backslashreplace"))
    return 0
