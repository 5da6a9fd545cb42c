"""`mdslab sheet DIR`: write homework or an exam to print, with its key."""

import argparse
import secrets
from pathlib import Path

from ..inputs.errors import InputError, require_count
from .console import complain, say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("dir", metavar="DIR", type=Path, help="the folder to write to")
    add("--problems", metavar="KIND,KIND", help="such as classical,pava (default: every kind)")
    add("--copies", metavar="N", type=int, default=30, help="how many (default: 30)")
    add("--seed", metavar="N", type=int, help="make the same sheets again (default: a new seed)")
    add("--title", default="Multidimensional scaling", help="the heading of each copy")
    add("--course", metavar="COURSE", type=Path, help="a folder with your own problems/*.py")


def run(args: argparse.Namespace) -> int:
    from ..course.classroom import sheets
    from ..workbook.practice import kinds

    seed = secrets.randbelow(sheets.LARGEST_SEED) if args.seed is None else args.seed
    require_count("--copies", args.copies, least=1)
    require_count("--seed", seed, least=0)
    if args.course and not args.course.is_dir():
        raise InputError(f"there is no folder {args.course}.")
    names = kinds.names(args.course)
    wanted = names if args.problems is None else args.problems.replace(",", " ").split()
    if not wanted:
        raise InputError(f"--problems names no kind. The kinds are: {', '.join(names)}.")
    chosen = [kinds.load(name, args.course) for name in wanted]
    sheets.require_free(args.dir)
    copies = sheets.draw_copies(chosen, args.copies, seed)
    sheets.write(args.dir, copies, args.title, seed)
    if repeats := sheets.repeats(copies):
        complain(f"{repeats} of the copies repeat an earlier one. Add a kind to make all differ.")
    say(
        f"Print {args.dir / 'sheets.html'} from a browser. Each problem takes one page.",
        "Keep key.html and key.csv from the students: they have the answers and the seed.",
    )
    return 0
