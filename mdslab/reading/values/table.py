"""The distances between the objects of a table of variables."""

from dataclasses import replace

from ...inputs.columns import MixedTable, trimmed
from ...inputs.conversions import row_distances
from ...inputs.dissimilarities import Dissimilarities
from ...inputs.errors import warn
from ...inputs.table import Table
from ..bounds.frame import Frame
from ..kind.similarities import warn_of_repeats
from ..number_formats import decimal_mark
from ..options import Options
from ..roles.columns import Roles
from ..rows import Row, counted
from .block import Block


def as_table(block: Block) -> Table:
    n, p = block.values.shape
    return Table(block.values.astype(float), block.rows or counted(n), block.columns or counted(p))


def with_blanks_filled(roles: Roles, fill: float, decimal: str | None, separator: str) -> Frame:
    """Write `fill` into each blank cell of a column that has values. Traits are blank already.

    >>> roles = Roles(Frame.from_csv(None, "A,3,,", "B,,,5"), True, {}, [])
    >>> [row.cells() for row in with_blanks_filled(roles, 0, ".", ",").body]
    [['A', '3', '', '0'], ['B', '0', '', '5']]
    """
    body, first = roles.frame.body, 1 if roles.labelled else 0
    decimal = decimal or decimal_mark([row.without(first).text for row in body], separator)
    text = f"{fill:.15g}".replace(".", decimal)
    has_values = {k for row in body for k, cell in enumerate(row.cells()) if cell and k >= first}
    width = max(has_values, default=0) + 1
    filled = []
    for row in body:
        cells = (row.cells() + [""] * width)[:width]
        cells = [text if k in has_values and not cell else cell for k, cell in enumerate(cells)]
        filled.append(Row(row.line, "\t".join(cells)))
    return replace(roles.frame, body=filled)


def table_distances(table: MixedTable, options: Options) -> Dissimilarities:
    table = trimmed(table, keep_total_columns=bool(options.columns))
    warn_of_repeats(table.numbers.labels)
    return row_distances(table, options.metric or "euclidean", options.standardize)


def warn_of_skipped_rows(frame: Frame) -> None:
    """A table has no shape to check, so a note could pass for an object, or the reverse."""
    lost = [row for row in frame.below[:1] if row.line == frame.body[-1].line + 1]
    if header := frame.header:
        lost += [row for row in frame.above if row.line > header.line]
        if header_may_be_object(frame):
            lost.append(header)
    for row in lost:
        warn(f"row {row.line} ({row.filled()[0]}) has no values and was not read as an object.")


def header_may_be_object(frame: Frame) -> bool:
    """If the row above the header is about as wide, that may be the real one."""
    if not frame.header or not frame.above:
        return False
    above, own = len(frame.above[-1].filled()), len(frame.header.filled())
    return min(above, own) > 1 and above >= own - 1
