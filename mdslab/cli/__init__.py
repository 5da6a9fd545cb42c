"""The `mdslab` command. Each subcommand is a module, which imports what it needs when it runs."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

from .. import __version__
from ..inputs.errors import WITH_LESS_MEMORY, InputError
from . import adapt, book, collect, console, fit, fresh, handout, lab, progress, review, sheet

COMMANDS = {
    "lab": (lab, "open your own copy of the workbook, or a handout, in JupyterLab"),
    "fresh": (fresh, "start a chapter again, and keep your old notebook beside it"),
    "adapt": (adapt, "copy the chapters' sources, to change them for your own course"),
    "handout": (handout, "write the notebooks without solutions, for a class"),
    "progress": (progress, "show what is right, wrong and untried in saved notebooks"),
    "collect": (collect, "put the submissions of a class where nbgrader marks them"),
    "review": (review, "after nbgrader autograde, list the marks that need a look"),
    "sheet": (sheet, "write homework or an exam to print, with its key"),
    "book": (book, "build the HTML companion"),
    "fit": (fit, "scale the data in a file"),
}
TESTS = "In a clone, `python start.py test` runs the tests."


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code: 2 for bad input, 130 after Ctrl-C."""
    console.escape_what_cannot_be_shown()
    # nbformat imports jsonschema, which would spend seconds on this optional grammar of web
    # addresses. No schema of Jupyter's uses it.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    # On Windows zmq warns that it starts a helper thread, and then works as it should.
    warnings.filterwarnings("ignore", "Proactor event loop does not implement", RuntimeWarning)
    try:
        own, for_jupyter = lab.split(_with_command(list(sys.argv[1:] if argv is None else argv)))
        args = _parser().parse_args(own, argparse.Namespace(for_jupyter=for_jupyter))
        return int(args.run(args))
    except InputError as error:
        console.complain(str(error))
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        console.complain(f"{place}{error.strerror or error}")
    except MemoryError:
        console.complain(f"there is not enough memory. {WITH_LESS_MEMORY}")
    except KeyboardInterrupt:
        console.complain("interrupted")
        return 130
    return 2


def _with_command(words: list[str]) -> list[str]:
    """Read `4` and `--port 9000` as `lab`, and `help` as `--help`. Refuse an unknown command."""
    first = words[0] if words else "help"
    if first in COMMANDS or first in ("-h", "--help", "--version"):
        return words
    if first == "help":
        return [*(word for word in words[1:2] if word in COMMANDS), "--help"]
    if first == "test":
        raise InputError(TESTS)
    if first.startswith("-") or lab.chapter_in(first) or first.endswith(".ipynb"):
        return ["lab", *words]
    names = [*COMMANDS, "test", "help"]
    close = get_close_matches(first.lower(), names, n=1)
    guess = f" Did you mean {close[0]}?" if close else ""
    if Path(first).exists():
        guess = f" Did you mean {'lab' if Path(first).is_dir() else 'fit'} {first}?"
    raise InputError(f"there is no command {first}.{guess} The commands are: {', '.join(names)}.")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="mdslab", description="A workbook on MDS.", epilog=TESTS)
    parser.add_argument("--version", action="version", version=f"mdslab {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, (module, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.set_defaults(run=module.run)
        module.add_arguments(command)
    return parser
