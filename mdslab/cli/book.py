"""`mdslab book DIR`: build the HTML companion."""

import argparse
from contextlib import chdir
from pathlib import Path

from .console import complain, say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("dir", metavar="DIR", type=Path, help="the folder to write to")
    add("--course", metavar="COURSE", type=Path, help="your own changes; see `mdslab adapt`")


def run(args: argparse.Namespace) -> int:
    from ..course.editions.overlay import laid_over
    from ..course.site.assemble import build
    from ..course.site.errors import BuildError

    folder = args.dir.resolve()
    try:
        # A course's file of checks may read files/NAME.
        with laid_over(args.course, report=say) as notebooks, chdir(notebooks or Path.cwd()):
            build(folder if notebooks else args.dir, notebooks)
        say(f"The book is ready. Open {args.dir / 'index.html'}")
    except BuildError as error:
        complain(str(error))
        return 1
    return 0
