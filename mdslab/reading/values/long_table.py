"""A table in long form, in which each row holds an object, a variable and a value."""

from itertools import compress

import numpy as np

from ...inputs.columns import MixedTable
from ...inputs.errors import InputError, listing, setting, warn
from ...inputs.table import Table
from ..bounds.frame import Frame
from ..kind.pair_columns import pair_headings, used_columns
from ..number_formats import bad_cells, decimal_mark, mostly_text, number
from ..options import Options, long_hint
from ..roles.headings import chosen_columns, names_or_numbers
from ..text import require_cells


def looks_long(frame: Frame) -> bool:
    """In three columns, the names in each of the first two repeat, but no pair of them does.

    >>> looks_long(Frame.from_csv(None, "S1,oak,3", "S1,elm,5", "S2,oak,1"))
    True
    """
    columns = used_columns(frame)
    if len(columns) != 3:
        return False
    objects, variables, values = map(frame.column, columns)
    each_repeats = max(len(set(objects)), len(set(variables))) < len(objects)
    pairs_differ = len(set(zip(objects, variables, strict=True))) == len(objects)
    return each_repeats and pairs_differ and mostly_text(variables) and not mostly_text(values)


def warn_if_long(frame: Frame) -> None:
    if looks_long(frame):
        warn(f"each of the {len(frame.body):,} rows was read as an object. {long_hint()}")


def long_table(frame: Frame, options: Options, decimal: str | None, separator: str) -> MixedTable:
    """Return the table with a row for each object, in the order of their first mention.

    >>> frame = Frame.from_csv("site,tree,n", "S1,oak,3", "S1,elm,5", "S2,oak,1")
    >>> long_table(frame, Options(kind="table", fill=0), ".", ",").numbers.values.tolist()
    [[3.0, 5.0], [1.0, 0.0]]
    """
    columns = _three_columns(frame, options)
    objects, variables, cells = map(frame.column, columns)
    if options.transpose:
        objects, variables = variables, objects
    decimal = decimal or decimal_mark(cells, separator)
    row_of = {name: i for i, name in enumerate(dict.fromkeys(objects))}
    column_of = {name: j for j, name in enumerate(dict.fromkeys(variables))}
    require_cells(len(row_of), len(column_of))

    values = np.full((len(row_of), len(column_of)), options.fill or 0, dtype=float)
    lines: dict[tuple[str, str], int] = {}
    for row, name, variable, cell in zip(frame.body, objects, variables, cells, strict=True):
        _require_a_new_pair(name, variable, row.line, lines)
        value = options.fill if not cell and options.fill is not None else number(cell, decimal)
        if value is None:
            place = f"row {row.line}, column {frame.margin + columns[2] + 1}"
            raise bad_cells([cell], place, decimal)
        values[row_of[name], column_of[variable]] = value
        lines[name, variable] = row.line
    if options.fill is None and len(lines) < values.size:
        warn(
            f"{values.size - len(lines):,} of the {values.size:,} pairs of an object and a "
            f"variable have no row, and count as 0. For another value, give {setting('fill')}."
        )
    return _without_excluded(Table(values, tuple(row_of), tuple(column_of)), options)


def _three_columns(frame: Frame, options: Options) -> list[int]:
    """Return the positions of the objects, the variables and the values."""
    names = names_or_numbers(pair_headings(frame), frame)
    used = used_columns(frame)
    if not options.columns and len(used) == 4 and not pair_headings(frame)[0]:
        return used[1:]  # after the row numbers of R or pandas
    if not options.columns and len(used) == 3:
        return used
    if len(chosen_columns(names, options.columns)) != 3:
        raise InputError(
            f"a long table needs three columns, and this file has {listing(names, 20)}. With "
            f"{setting('columns')}, name those of the objects, the variables and the values, "
            "in that order."
        )
    return [names.index(name) for name in options.columns or ()]


def _require_a_new_pair(
    name: str, variable: str, line: int, lines: dict[tuple[str, str], int]
) -> None:
    if not name or not variable:
        raise InputError(f"row {line} lacks its object or its variable. Correct it, or remove it.")
    if (name, variable) in lines:
        raise InputError(
            f"{name} has {variable} twice, in rows {lines[name, variable]} and {line}. Keep one "
            "row for each, with the sum or the mean of the values."
        )


def _without_excluded(table: Table, options: Options) -> MixedTable:
    excluded = sorted(chosen_columns(table.columns, options.exclude))
    traits = {table.columns[k]: tuple(f"{v:.12g}" for v in table.values[:, k]) for k in excluded}
    kept = [heading not in traits for heading in table.columns]
    numbers = Table(table.values[:, kept], table.labels, tuple(compress(table.columns, kept)))
    return MixedTable(numbers, traits)
