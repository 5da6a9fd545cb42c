"""The `mdslab` command. Each subcommand is a module, which imports what it needs when it runs."""

import argparse
import sys
from collections.abc import Sequence

from .. import __version__
from ..inputs.errors import InputError
from . import adapt, book, console, fit, handout, lab, progress

COMMANDS = {
    "lab": (lab, "open your own copy of the workbook, or a handout, in JupyterLab"),
    "adapt": (adapt, "copy the chapters' sources, to change them for your own course"),
    "handout": (handout, "write the notebooks without solutions, for a class"),
    "progress": (progress, "show what is right, wrong and untried in saved notebooks"),
    "book": (book, "build the HTML companion"),
    "fit": (fit, "scale the data in a file"),
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code: 2 for bad input, 130 after Ctrl-C."""
    console.escape_what_cannot_be_shown()
    # nbformat imports jsonschema, which would spend seconds on this optional grammar of web
    # addresses. No schema of Jupyter's uses it.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    own, for_jupyter = lab.split(list(sys.argv[1:] if argv is None else argv))
    args = _parser().parse_args(own, argparse.Namespace(for_jupyter=for_jupyter))
    try:
        return int(args.run(args))
    except InputError as error:
        console.complain(str(error))
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        console.complain(f"{place}{error.strerror or error}")
    except KeyboardInterrupt:
        console.complain("interrupted")
        return 130
    return 2


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="mdslab", description="A workbook on MDS.")
    parser.add_argument("--version", action="version", version=f"mdslab {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, (module, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.set_defaults(run=module.run)
        module.add_arguments(command)
    return parser
