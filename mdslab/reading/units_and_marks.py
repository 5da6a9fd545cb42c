"""Text where numbers belong: marks or names on the diagonal, and a unit in every cell."""

import re
from collections import Counter

from ..inputs.errors import listing, warn
from .cells import Row, Sheet
from .number_formats import is_number, is_text

# 159 km, 159km and 12 €, but not a name like 12B.
_WITH_UNIT = re.compile(r"(.*\d)(?: (?=\D)|(?=[a-zµ°€£$]))([^\s\d]{1,12}[23]?)")


def without_diagonal_text(rows: list[Row]) -> list[Row]:
    """Clear a diagonal of words: a mark like X, or the objects' names, which become labels."""
    steps = _staircase(rows)
    words = [rows[k].cell(j) for k, j in steps.items()]
    are_marks = len(set(words)) == 1
    rows, left = list(rows), min(steps.values(), default=0)
    for (k, j), word in zip(steps.items(), words, strict=True):
        cells = rows[k].cells()
        cells[j] = "-"
        if not (are_marks or is_text(cells[0]) or word in cells):
            cells.insert(left, word)
        rows[k] = Row.of(rows[k].line, cells)
    return rows


def _staircase(rows: list[Row]) -> dict[int, int]:
    """Return, by row, the column of a word among numbers that moves one to the right each row."""
    used = [k for k, row in enumerate(rows) if row.text.strip()]
    middle = len(used) // 2
    cells = rows[used[middle]].cells() if used else []
    words = [j for j, cell in enumerate(cells) if is_text(cell)]
    if not words or len(words) > 2:
        return {}
    first = words[0] + 1 if len(words) == 2 else 0  # of the columns that follow the labels
    steps = {}
    for i, way in ((middle, 1), (middle - 1, -1)):
        while 0 <= i < len(used) and (j := words[-1] + i - middle) >= first:
            near = rows[used[i]].cells()[max(first, j - 1) : j + 2]
            if not is_text(rows[used[i]].cell(j)) or sum(map(is_text, near)) > 1:
                break
            steps[used[i]] = j
            i += way
    return steps if len(steps) >= max(3, len(used) / 3) else {}


def without_units(sheet: Sheet, is_table: bool) -> Sheet:
    """Take off the unit that the numbers of a matrix share, or those of a table's column."""
    rows = [row for row in sheet.rows if "\t" in row.text]
    sample = [row.text.split("\t", 100)[:100] for row in rows[1:][:: len(rows) // 12 + 1]]
    found: dict[int, Counter[str]] = {}
    for cells in sample:
        for j, cell in enumerate(cells):
            if is_number(cell) or _unit(cell):
                found.setdefault(j, Counter())[_unit(cell)] += 1
    # A first column like 434 nm, 445 nm holds names, unless all other numbers look like that too.
    first = found.get(0, Counter()).keys() - {""}
    are_names = (
        first if any(c.keys() - first - {""} or c[""] > 1 for c in found.values()) else set()
    )
    if is_table:
        units = {j: next(iter(c)) for j, c in found.items() if len(c) == 1 and (j or not are_names)}
        # So does a lone column like that, if the first column does not.
        lone = sum(map(bool, units.values())) == 1 and 0 in found and not are_names
        units = {} if lone else units
    else:
        total: Counter[str] = Counter()
        for counts in found.values():
            total.update({unit: n for unit, n in counts.items() if unit not in are_names})
        unit = max(total, key=lambda unit: (total[unit], unit), default="")
        units = dict.fromkeys(range(max(row.width for row in rows) if unit else 0), unit)
    if not (units := {j: unit for j, unit in units.items() if unit}):
        return sheet

    def bare(j: int, cell: str) -> str:
        return cell.removesuffix(units[j]) if _unit(cell) == units.get(j) else cell

    names = list(dict.fromkeys(units.values()))
    if is_table:
        warn(f"numbers were read without their units ({listing(names)}).")
    rows = [Row.of(row.line, [bare(*c) for c in enumerate(row.cells())]) for row in sheet.rows]
    return sheet._replace(rows=rows, unit="" if is_table else names[0])


def _unit(cell: str) -> str:
    match = _WITH_UNIT.fullmatch(cell)
    return match[2] if match and is_number(match[1]) and not is_number(cell) else ""
