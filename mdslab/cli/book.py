"""`mdslab book DIR`: build the HTML companion."""

import argparse
from pathlib import Path

from .console import complain, say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("dir", metavar="DIR", type=Path, help="the folder to write to")


def run(args: argparse.Namespace) -> int:
    from ..course.book.assemble import build
    from ..course.book.errors import BuildError

    try:
        say(f"The book is ready. Open {build(args.dir)}")
    except BuildError as error:
        complain(str(error))
        return 1
    return 0
