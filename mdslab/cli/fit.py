"""`mdslab fit FILE`: read a file, scale it, and write the coordinates and a map."""

import argparse
import csv
import sys
import warnings
from contextlib import ExitStack
from dataclasses import fields
from pathlib import Path
from typing import Any

import mdslab

from ..export import coordinates_csv, replacing, same_file
from ..inputs.conversions import RULES
from ..inputs.dissimilarities import Dissimilarities
from ..inputs.errors import InputError, MDSWarning, advising_flags, listing, require_count
from ..inputs.groups import color_values, grouping
from ..reading import read
from ..reading.options import KINDS, Options
from .console import emit

METHODS = ("classical", "smacof", "nonmetric")
PLOT_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg", "html")
LEADING_COLUMNS = 3  # how many the summary names
MOST_OF_THE_DISTANCES = 0.9  # with this share, the leading columns hide the others


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments of `mdslab fit`.

    >>> parser = argparse.ArgumentParser()
    >>> add_arguments(parser)
    >>> parser.parse_args(["cities.csv", "--dim", "3"]).method
    'smacof'
    """
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="CSV, TSV, spaced text, PHYLIP, .xlsx, .npy, ...")
    add("--method", choices=METHODS, default="smacof", help="how to scale (default: smacof)")
    add("--dim", type=int, default=2, metavar="N", help="dimensions of the map (default: 2)")
    add("--out", type=Path, metavar="CSV", help="write the coordinates here instead of to stdout")
    add("--plot", type=Path, metavar="FILE", help=f"draw the map: {', '.join(PLOT_FORMATS)}")
    add("--color", "--colour", metavar="COLUMN", help="colour the map by a column that is a trait")

    yes_or_no = argparse.BooleanOptionalAction
    add = parser.add_argument_group("what the numbers are").add_argument
    add("--kind", choices=KINDS, default="auto", help="auto reads dissimilarities, with checks")
    add("--rule", choices=RULES, help="for similarities (default: 1-s; write --rule=-log)")
    add("--metric", metavar="NAME", help="for a table: euclidean (default), braycurtis, gower, ...")
    add("--standardize", action="store_true", help="for a table: give each variable the same scale")
    add("--columns", type=_names, metavar="A,B", help="for a table: the variables (default: all)")
    add("--exclude", type=_names, metavar="A,B", help="for a table: keep these columns as traits")
    add("--fill", type=float, metavar="N", help="for a table: the value of a blank cell, such as 0")
    add("--long", action="store_true", help="for a table: a row is an object, a variable, a value")
    add("--label-column", metavar="NAME", help="for a table: the column that names the rows")
    add("--transpose", action=yes_or_no, help="for a table: whether the objects are its columns")

    add = parser.add_argument_group("needed only when a message asks").add_argument
    add("--symmetrize", action="store_true", help="average the two halves of the matrix")
    add("--header", action=yes_or_no, help="whether the first row names the columns")
    add("--labels", action=yes_or_no, help="whether the first column names the rows")
    add("--diagonal", action=yes_or_no, help="whether a triangle includes its diagonal")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="the encoding of a text file, such as cp1250")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")


def _names(text: str) -> list[str]:
    """Cut at commas. A heading that holds one goes in quotes, as in a CSV file."""
    return [name.strip() for name in next(csv.reader([text], skipinitialspace=True), [])]


def run(args: argparse.Namespace) -> int:
    """Carry out `mdslab fit` and return its exit code. Bad input raises `InputError` or `OSError`.

    >>> parser = argparse.ArgumentParser()
    >>> add_arguments(parser)
    >>> try:
    ...     run(parser.parse_args(["cities.csv", "--out", "cities.csv"]))
    ... except InputError as error:
    ...     print(error)
    --out cities.csv would overwrite the input. Choose another name.
    """
    require_count("--dim", args.dim)
    _check_outputs(args.file, args.out, args.plot)
    if args.color and not args.plot:
        raise InputError("--color colours the map that --plot draws. Add --plot map.png.")
    with ExitStack() as stack:
        out, plot = (
            path and stack.enter_context(replacing(path)) for path in (args.out, args.plot)
        )
        stack.enter_context(advising_flags())
        stack.enter_context(warnings.catch_warnings(action="default", category=MDSWarning))
        warned: list[str] = []

        def show_warning(message: object, *_: object, **__: object) -> None:
            warned.append(f"warning: {message}")
            emit(sys.stderr, f"{warned[-1]}\n")

        warnings.showwarning = show_warning
        delta = read(args.file, **{f.name: getattr(args, f.name) for f in fields(Options)})
        if args.color and args.color not in delta.traits:
            raise InputError(
                f"--color needs a trait, and {args.color!r} is none. The traits are: "
                f"{listing(list(delta.traits)) or 'none'}. A table's column of numbers becomes "
                "one when you name it with --exclude."
            )
        fit = getattr(mdslab, args.method)(delta, args.dim)
        table = coordinates_csv(fit.labels, fit.coords)
        if out:
            out.write_bytes(table.encode())
        summary = [f"{args.file.name}: {delta!r}", *_leading_columns(delta), repr(fit)]
        if plot and args.plot.suffix.lower() == ".html":
            _write_page(fit, plot, args, warned, summary)
        elif plot:
            _draw(fit, plot, args.plot.suffix[1:].lower(), args.color)
    emit(sys.stderr, "".join(f"{line}\n" for line in summary))
    if not args.out:
        emit(sys.stdout, table, as_data=True)
    return 0


def _check_outputs(source: Path, out: Path | None, plot: Path | None) -> None:
    for flag, path in (("--out", out), ("--plot", plot)):
        if path and same_file(path, source):
            raise InputError(f"{flag} {path} would overwrite the input. Choose another name.")
    if out and plot and same_file(out, plot):
        raise InputError(f"--out and --plot both lead to {out}. Give each a file of its own.")
    if out and out.suffix.lower() in (".xlsx", ".xls", ".npy"):
        raise InputError(f"--out writes CSV, which {out} would not open as. End its name in .csv.")
    if plot and plot.suffix[1:].lower() not in PLOT_FORMATS:
        raise InputError(f"--plot {plot} must end in one of .{', .'.join(PLOT_FORMATS)}.")


def _leading_columns(delta: Dissimilarities) -> list[str]:
    """Where a table's units decide how much each column counts, say which count most."""
    shares = [(v.heading, v.share) for v in delta.variables if v.share is not None]
    if len(shares) < 2:
        return []
    leading = sorted(shares, key=lambda column: -column[1])[:LEADING_COLUMNS]
    parts = ", ".join(f"{heading} {share:.0%}" for heading, share in leading)
    line = f"Of its {len(shares):,} columns, these count most in the distances: {parts}"
    together = sum(share for _, share in leading)
    if len(shares) > LEADING_COLUMNS and together > MOST_OF_THE_DISTANCES:
        line += ". If their units differ, give --standardize"
    return [line]


def _write_page(
    fit: Any, path: Path, args: argparse.Namespace, warned: list[str], summary: list[str]
) -> None:
    from ..plot.web_page import web_page

    trait = fit.delta.traits.get(args.color)
    colors: Any = color_values(trait) if trait else None
    if trait and colors is None:
        colors = grouping(trait, fit, len(trait))
    notes = [*warned, *summary[1:]]
    page = web_page(fit, args.file.name, notes, args.color or "", colors)
    path.write_bytes(page.encode(errors="replace"))


def _draw(fit: Any, path: Path, image_format: str, color: str | None) -> None:
    import matplotlib.pyplot as plt

    from ..plot.picture import save_map

    plt.switch_backend("agg")  # a file needs no display
    save_map(fit, path, image_format, color)
