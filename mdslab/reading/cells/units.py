"""A unit that is written after every number."""

import re
from collections import Counter

from ...inputs.errors import listing, warn
from ..number_formats import is_number
from ..rows import Row, Sheet

# For each column, how often each unit occurs. A bare number has the unit "".
Tally = dict[int, Counter[str]]

# 159 km, 159km and 12 €, but not a name like 12B.
_WITH_UNIT = re.compile(r"(.*\d)(?: (?=\D)|(?=[a-zµ°€£$]))([^\s\d]{1,12}[23]?)")


def without_matrix_unit(sheet: Sheet) -> Sheet:
    """Take off the most frequent unit. Any other stays, and is later refused as no number.

    >>> sheet = without_matrix_unit(Sheet(Row.from_csv(",A,B", "A,0,3 km", "B,3 km,0 km")))
    >>> sheet.unit, sheet.rows[1].cells()
    ('km', ['A', '0', '3'])
    """
    tally = _tally(sheet.rows)
    total = sum(tally.values(), Counter[str]())
    for unit in units_of_labels(tally):
        del total[unit]
    unit = max(total, key=lambda unit: (total[unit], unit), default="")
    if not unit:
        return sheet
    width = max(row.width for row in sheet.rows)
    return sheet._replace(rows=_bare(sheet.rows, dict.fromkeys(range(width), unit)), unit=unit)


def without_column_units(sheet: Sheet) -> Sheet:
    """In a table, take off each unit that all the numbers of a column share."""
    units = column_units(_tally(sheet.rows))
    if not units:
        return sheet
    names = list(dict.fromkeys(units.values()))
    warn(f"numbers were read without their units ({listing(names)}).")
    return sheet._replace(rows=_bare(sheet.rows, units), unit="")


def column_units(tally: Tally) -> dict[int, str]:
    """Return the unit of each column that has one, and does not hold labels.

    >>> column_units(_tally(Row.from_csv("name,mass,age", "Ann,60 kg,30", "Bob,80 kg,40")))
    {1: 'kg'}

    Where the first column holds numbers, the only column with a unit may be the labels.

    >>> column_units(_tally(Row.from_csv("x,colour", "1.5,434 nm", "2.5,445 nm")))
    {}
    """
    shared = {j: next(iter(counts)) for j, counts in tally.items() if len(counts) == 1}
    units = {j: unit for j, unit in shared.items() if unit}
    if units_of_labels(tally):
        units.pop(0, None)
    elif len(units) == 1 and 0 in tally:
        return {}
    return units


def units_of_labels(tally: Tally) -> set[str]:
    """A first column like 434 nm holds labels, unless all other numbers look like that too.

    >>> units_of_labels(_tally(Row.from_csv(",a,b", "434 nm,0,3", "445 nm,3,0")))
    {'nm'}
    """
    first = set(tally.get(0, ())) - {""}
    others_differ = any(set(counts) - first - {""} or counts[""] > 1 for counts in tally.values())
    return first if others_differ else set()


def _tally(rows: list[Row]) -> Tally:
    """Count the units in the first 100 columns of about 12 rows, below the first."""
    rows = [row for row in rows if "\t" in row.text]
    tally: Tally = {}
    for row in rows[1 :: len(rows) // 12 + 1]:
        for j, cell in enumerate(row.text.split("\t", 100)[:100]):
            unit = _unit(cell)
            if unit or is_number(cell):
                tally.setdefault(j, Counter())[unit] += 1
    return tally


def _bare(rows: list[Row], units: dict[int, str]) -> list[Row]:
    def bare(j: int, cell: str) -> str:
        return cell.removesuffix(units[j]) if _unit(cell) == units.get(j) else cell

    return [Row.of(row.line, [bare(j, cell) for j, cell in enumerate(row.cells())]) for row in rows]


def _unit(cell: str) -> str:
    match = _WITH_UNIT.fullmatch(cell)
    return match[2] if match and is_number(match[1]) and not is_number(cell) else ""
