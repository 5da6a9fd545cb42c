"""A row between the header and the values that describes the columns."""

import re

from ...inputs.columns import names_rows
from ..number_formats import is_number, is_text
from ..rows import Row

_UNIT = re.compile(
    r"[([].*[])]|.*[%°µ/].*|[kcmn]?[mgsl][²³23]?|h|min|mi|miles|ppm|years|days|units?",
    re.IGNORECASE,
)


def without_subheader(rows: list[Row]) -> list[Row]:
    """Leave out a row of units or types, which would otherwise be taken for the header."""
    for k in range(1, min(len(rows) - 1, 12)):
        above, row, below = rows[k - 1 : k + 2]
        if any(map(is_number, row.filled())):
            break
        if holds_types(row):
            return rows[:k] + rows[k + 1 :]
        describes = holds_units(row) or lacks_label(above, row, below)
        if describes and is_between_header_and_values(above, row, rows[k + 1 :]):
            return rows[:k] + rows[k + 1 :]
    return rows


def holds_units(row: Row) -> bool:
    """At least half of the row's words are units.

    >>> holds_units(*Row.from_csv("-,cm,(g),%"))
    True
    """
    words = [cell for cell in row.filled() if is_text(cell)]
    units = [word for word in words if _UNIT.fullmatch(word)]
    return bool(words) and 2 * len(units) >= len(words)


def holds_types(row: Row) -> bool:
    """QIIME 2 says under each heading whether the column is numeric or categorical.

    >>> holds_types(*Row.from_csv("#q2:types,numeric,categorical"))
    True
    """
    return row.cell(0).lower() == "#q2:types"


def lacks_label(above: Row, row: Row, below: Row) -> bool:
    """Whatever its words, a row describes the columns if it alone has nothing in the first one.

    >>> lacks_label(*Row.from_csv("name,height,mass", ",hands,stone", "Ned,15,70"))
    True
    """
    has_labels = is_text(below.cell(0)) or names_rows(above.cell(0))
    if row.cell(0) not in ("", "-") or not has_labels:
        return False
    return is_text(above.cell(0)) or not any(map(is_text, row.filled()))


def is_between_header_and_values(above: Row, row: Row, below: list[Row]) -> bool:
    """The row above names every column, numbers follow, and the row itself names no object.

    >>> header, row, *body = Row.from_csv("to,to,to", ",m,s", "m,0,3", "s,3,0")
    >>> is_between_header_and_values(header, row, body)
    False
    """
    names, cells = above.filled(), row.filled()
    width = max(len(below[0].filled()), len(below[-1].filled()))
    if len(set(names)) < len(names) or not any(map(is_number, below[0].filled())):
        return False
    if not max(2, width - 1, len(cells)) <= len(names) <= width + 1:
        return False
    return set(cells).isdisjoint([*names, *(values.cell(0) for values in below)])
