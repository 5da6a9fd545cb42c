"""Tables of variables: which way they lie, and which of their rows are objects."""

import re
from dataclasses import replace
from itertools import zip_longest

from ..inputs.arrays import loose
from ..inputs.columns import MixedTable, label_column_advice, report_traits, trimmed
from ..inputs.conversions import row_distances
from ..inputs.dissimilarities import Dissimilarities
from ..inputs.errors import InputError, listing, setting, warn
from ..inputs.table import Table
from .cells import Row, Sheet
from .columns import assign_roles, chosen_columns
from .headers import with_header
from .number_block import Block, counted, parse_block
from .number_formats import is_number, is_text
from .options import Options
from .similarities import warn_of_repeats
from .table_bounds import Frame, find_frame
from .units_and_marks import without_units

_TAXA = re.compile(r"x?(otu|asv|feature)id")


def read_table(sheet: Sheet, options: Options) -> Dissimilarities:
    """Return the distances between the objects of a table, with its other columns as traits."""
    turned, options = _transposed(find_frame(sheet), sheet, options)
    try:
        sheet = without_units(turned or sheet, is_table=True)
        frame = with_header(find_frame(sheet), sheet, options)
        roles = assign_roles(frame, options, sheet.separator)
        decimal = options.decimal or sheet.decimal
        hint = f"To leave a column out, name the others with {setting('columns')}."
        block = parse_block(roles.frame, roles.labelled, decimal, sheet.separator, hint)
        _warn_of_skipped_rows(frame)
        table = MixedTable(as_table(block), roles.traits, roles.categories)
        delta = table_distances(table, options)
    except InputError as error:
        raise InputError(f"{'once transposed, ' if turned else ''}{error}") from None
    advice = "" if options.label_column else label_column_advice(delta.labels, delta.traits)
    report_traits(roles.unused, advice)
    return delta


def as_table(block: Block) -> Table:
    n, p = block.values.shape
    return Table(block.values.astype(float), block.rows or counted(n), block.columns or counted(p))


def table_distances(table: MixedTable, options: Options) -> Dissimilarities:
    table = trimmed(table, keep_total_columns=bool(options.columns))
    warn_of_repeats(table.numbers.labels)
    return row_distances(table, options.metric or "euclidean", options.standardize)


def _transposed(frame: Frame, sheet: Sheet, options: Options) -> tuple[Sheet | None, Options]:
    """Turn a table whose objects are its columns: on request, or if its rows are taxa."""
    top = frame.header or frame.body[0]
    if options.transpose is None and _TAXA.fullmatch(loose(top.cell(0))):
        warn(
            f"in a table headed {top.cell(0)!r} the samples are the columns, so those were taken "
            f"as the objects. To map the rows instead, give {setting('transpose', False)}."
        )
    elif not options.transpose:
        return None, options
    # Rows of words above the numbers are all part of the table, unless they are short like titles.
    above = [row.without(frame.margin) for row in frame.above if len(row.filled()) > 2]
    above = [row for row in above if len(row.filled()) >= len(top.filled()) - 1]
    rows = [row.cells() for row in sorted([*above, *{top, *frame.body}])]
    if len(rows) > 1 and len(rows[0]) == len(rows[1]) - 1:
        rows[0].insert(0, "")  # R leaves out the corner
    first, *rest = zip_longest(*rows, fillvalue="")
    # `columns` may name the file's columns, and so choose the objects rather than the variables.
    if options.columns and set(options.columns) & set(rows[0][1:]) - set(first):
        chosen = chosen_columns([column[0] for column in rest], options.columns)
        rest, options = [rest[k] for k in sorted(chosen)], replace(options, columns=None)
    notes = [c for c in rest if any(map(is_text, c[1:])) and not any(map(is_number, c[1:]))]
    if notes and len(notes) < len(rest):
        headings = listing([column[0] for column in notes])
        warn(f"a column of text cannot be an object, and was left out: {headings}.")
        rest = [column for column in rest if column not in notes]
    turned = [Row.of(k, column) for k, column in enumerate([first, *rest], 1)]
    return sheet._replace(rows=turned), options


def _warn_of_skipped_rows(frame: Frame) -> None:
    """A table has no shape to check, so a note could pass for an object, or the reverse."""
    lost = [row for row in frame.below[:1] if row.line == frame.body[-1].line + 1]
    if header := frame.header:
        lost += [row for row in frame.above if row.line > header.line]
        if frame.above and len(frame.above[-1].filled()) >= len(header.filled()) - 1 > 0:
            lost += [header] * (len(frame.above[-1].filled()) > 1)
    for row in lost:
        warn(f"row {row.line} ({row.filled()[0]}) has no values and was not read as an object.")
