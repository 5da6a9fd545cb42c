"""PHYLIP distance files: a count, then a name and its distances for each object."""

import re
from collections.abc import Callable

from ...inputs.errors import InputError
from ..kind.stacked import several_matrices
from ..number_formats import is_text, number
from ..rows import Row, Sheet
from .printed import Line
from .spaced import leading_words

# For object i of n: the column of its first value, and how many values it has.
SHAPES: dict[str, Callable[[int, int], tuple[int, int]]] = {
    "full": lambda i, n: (0, n),
    "strictly lower": lambda i, n: (0, i),
    "lower": lambda i, n: (0, i + 1),
    "upper": lambda i, n: (i, n - i),
    "strictly upper": lambda i, n: (i + 1, n - i - 1),
}
Record = tuple[int, list[str]]  # the number of the line where an object begins, and its lines

_SHAPES = list(SHAPES.values())
# Orange writes the same layout, with words after the count.
_COUNT = re.compile(r"\s*(\d{1,9})(\s+(labell?ed|a?symmetric|(row|col)_labels))*\s*")


def _relaxed(line: str) -> list[str]:
    """Most programs end a name of any length with a space.

    >>> _relaxed("Homo sapiens 0 3")
    ['Homo sapiens', '0', '3']
    """
    words = line.split()
    size = leading_words(words)
    return [" ".join(words[:size]), *words[size:]]


def _strict(line: str) -> list[str]:
    """PHYLIP itself gives a name exactly ten characters.

    >>> _strict("Chimpanzee0 3")
    ['Chimpanzee', '0', '3']
    """
    return [line[:10], *line[10:].split()]


def _tabbed(line: str) -> list[str]:
    """A tab ends a name that has numbers in it.

    >>> _tabbed("strain 12\\t0 3")
    ['strain 12', '0', '3']
    """
    name, _, values = line.partition("\t")
    return [name, *values.split()]


def phylip_sheet(lines: list[str]) -> Sheet | None:
    """Return the rows of a PHYLIP file under a header of their names, or None if it is not one.

    >>> [row.cells() for row in phylip_sheet(["2", "Oslo", "Rome 3"]).rows]
    [['', 'Oslo', 'Rome'], ['Oslo'], ['Rome', '3']]
    """
    filled = [(k, line) for k, line in enumerate(lines, 1) if line and not line.isspace()]
    count = _COUNT.fullmatch(filled[0][1]) if len(filled) > 1 else None
    if not count or int(count[1]) < 2:
        return None
    n = int(count[1])
    if "col_labels" in count[0] and len(filled) > 2:
        del filled[1]
    named = any(_starts_with_name(line) for _, line in filled[1:])
    records = _records(filled[1:], n)
    readings = _readings(records, named) if len(records) == n else []
    if readings:
        return _under_header(max(readings, key=_plausibility), filled[0][0], records)
    if not named:
        return None
    copies = sum(line.strip() == count[1] for _, line in filled)
    raise several_matrices(copies) if copies > 1 else InputError(_misfit(n, records))


def _starts_with_name(line: str) -> bool:
    return is_text(line.split(None, 1)[0])


def _readings(records: list[Record], named: bool) -> list[list[list[str]]]:
    """Return the rows for each way to end a name, and each shape, that the numbers of cells fit."""
    n = len(records)
    # With numbers for names, the other shapes are also those of a bare triangle.
    shapes = _SHAPES if named else [SHAPES["full"], SHAPES["strictly lower"]]
    readings = []
    for cut in (_relaxed, _strict, _tabbed):
        rows = [cut(first) + " ".join(more).split() for _, (first, *more) in records]
        for shape in shapes:
            if all(len(row) == 1 + shape(i, n)[1] for i, row in enumerate(rows)):
                readings.append([_with_gap(row, shape(i, n)[0]) for i, row in enumerate(rows)])
    return readings


def _with_gap(row: list[str], gap: int) -> list[str]:
    return [row[0], *[""] * gap, *row[1:]]


def _under_header(cells: list[list[str]], first_line: int, records: list[Record]) -> Sheet:
    header = Row.of(first_line, ["", *(row[0] for row in cells)])
    rows = [Row.of(k, row) for (k, _), row in zip(records, cells, strict=True)]
    return Sheet([header, *rows], has_header=True, title="PHYLIP")


def _records(lines: list[Line], n: int) -> list[Record]:
    """Group each object's first line with the lines that its values run on to.

    >>> _records([(2, "A 0"), (3, " 3"), (4, "B 3"), (5, " 0")], 2)
    [(2, ['A 0', ' 3']), (4, ['B 3', ' 0'])]
    """
    if len(lines) == n:
        return [(k, [line]) for k, line in lines]
    wrapped_by_indent = not lines[0][1][0].isspace() and any(t[0].isspace() for _, t in lines)
    records: list[Record] = []
    for k, line in lines:
        runs_on = line[0].isspace() or not wrapped_by_indent
        if records and runs_on and not _starts_with_name(line):
            records[-1][1].append(line)
        else:
            records.append((k, [line]))
    return records


def _plausibility(rows: list[list[str]]) -> int:
    """Rank a diagonal of zeros above none, and none above any other."""
    diagonal = [row[i + 1] for i, row in enumerate(rows) if i + 1 < len(row) and row[i + 1]]
    if not diagonal:
        return 1
    return 2 if all(number(cell.replace(",", "."), ".") == 0 for cell in diagonal) else 0


def _misfit(n: int, records: list[Record]) -> str:
    start = f"the first line announces {n} objects, as in a PHYLIP file, but"
    if len(records) != n:
        return f"{start} {len(records)} follow. Check that the file is complete."
    rows = [_relaxed(" ".join(lines)) for _, lines in records]
    shape = max(_SHAPES, key=lambda s: sum(len(r) - 1 == s(i, n)[1] for i, r in enumerate(rows)))
    i = next((i for i, row in enumerate(rows) if len(row) - 1 != shape(i, n)[1]), 0)
    return (
        f"{start} row {records[i][0]} ({rows[i][0]}) has {len(rows[i]) - 1} values where "
        f"{shape(i, n)[1]} belong. Correct that row."
    )
