"""The objects of a matrix whose rows and columns have the same names."""

import re

import numpy as np

from ...inputs.arrays import Labels, repeated, respelled
from ...inputs.errors import InputError, listing
from ...inputs.square import warn_of_position
from .block import COMPLETE, Block, Placing


def matched_columns(block: Block) -> Labels | None:
    """Return the column names as the rows spell them, or None if position must decide.

    >>> matched_columns(Block.from_csv(",OSLO,New.York", "New York,3,0", "Oslo,0,3"))
    ('Oslo', 'New York')
    """
    rows, columns = block.rows, block.columns
    if not rows or not columns:
        return None
    if rows == columns:
        return columns
    columns = respelled(numbers_as_names(columns, rows), rows)
    if set(rows).isdisjoint(columns):
        return None
    # Without its diagonal, a triangle rightly has one row and one column that do not match.
    lacks_diagonal = np.count_nonzero(~np.isnan(block.values.diagonal())) == 1
    if not lacks_diagonal and (odd := two_names_of_one_object(rows, columns)):
        warn_of_position(*odd)
        return rows
    return columns


def numbers_as_names(columns: Labels, rows: Labels) -> Labels:
    """A journal numbers the columns, and puts the same numbers before the names of the rows.

    >>> numbers_as_names(("(1)", "(2)"), ("1. Age", "2. Income"))
    ('1. Age', '2. Income')
    """
    numbering = {number[1]: name for name in rows if (number := re.match(r"(\d+)[.)]\s", name))}
    return tuple(numbering.get(name.strip("()."), name) for name in columns)


def two_names_of_one_object(rows: Labels, columns: Labels) -> tuple[str, str] | None:
    """If all shared names stand at the same places, so do the others. Return the first such two.

    >>> two_names_of_one_object(("Oslo", "Rome"), ("Oslo", "Roma"))
    ('Rome', 'Roma')
    """
    if len(rows) != len(columns):
        return None
    shared = set(rows) & set(columns)
    odd = [(row, column) for row, column in zip(rows, columns, strict=True) if row != column]
    return odd[0] if odd and all(map(shared.isdisjoint, odd)) else None


def placed_by_name(block: Block, columns: Labels) -> Placing:
    """Order the objects as the rows do. A triangle may have one more, which only heads a column.

    >>> placed_by_name(Block.from_csv(",A,B", "B,3", "C,4,5"), ("A", "B"))
    Placing(labels=('A', 'B', 'C'), rows=[1, 2], columns=[0, 1])
    """
    rows = block.rows or ()
    if rows == columns:
        return Placing(rows, list(range(len(rows))), list(range(len(rows))))
    if twice := repeated(rows) or repeated(columns):
        raise InputError(
            "rows and columns cannot be matched, because a label is used more than once: "
            f"{listing(twice)}. Give each object a name of its own."
        )
    labels = _all_objects(rows, columns)
    position = {name: i for i, name in enumerate(labels)}
    return Placing(labels, [position[name] for name in rows], [position[name] for name in columns])


def _all_objects(rows: Labels, columns: Labels) -> Labels:
    known = set(rows)
    extra = tuple(name for name in columns if name not in known)
    lacking = known - set(columns)
    # A lone name from the middle of the header belongs to a row that was lost.
    lost_row = extra and not lacking and extra[0] not in (columns[0], columns[-1])
    if len(extra) > 1 or len(lacking) > 1 or lost_row:
        raise unmatched(rows, columns)
    comes_first = extra == columns[:1] or rows[-1] in lacking
    return extra + rows if comes_first else rows + extra


def unmatched(rows: Labels, columns: Labels) -> InputError:
    sides = (("row", columns, set(rows)), ("column", rows, set(columns)))
    faults = [
        f"no {side} for {listing(odd)}"
        for side, names, present in sides
        if (odd := [name for name in names if name not in present])
    ]
    return InputError(
        f"there is {' and '.join(faults) or 'a row too few'}. {COMPLETE} "
        "Rows and columns must name the same objects."
    )
