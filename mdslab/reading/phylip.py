"""PHYLIP distance files: a count, then a name and its distances for each object."""

import re
from collections.abc import Callable

from ..inputs.errors import InputError
from .cells import Row, Sheet
from .number_formats import is_text, number
from .space_separated import leading_words
from .table_bounds import several_matrices

# For object i of n: the column of its first value, and how many values it has.
SHAPES: dict[str, Callable[[int, int], tuple[int, int]]] = {
    "full": lambda i, n: (0, n),
    "strictly lower": lambda i, n: (0, i),
    "lower": lambda i, n: (0, i + 1),
    "upper": lambda i, n: (i, n - i),
    "strictly upper": lambda i, n: (i + 1, n - i - 1),
}
_SHAPES = list(SHAPES.values())
# Orange writes the same layout, with words after the count.
_COUNT = re.compile(r"\s*(\d{1,9})(\s+(labell?ed|a?symmetric|(row|col)_labels))*\s*")


def _relaxed(line: str) -> list[str]:
    words = line.split()
    size = leading_words(words)
    return [" ".join(words[:size]), *words[size:]]


def _strict(line: str) -> list[str]:
    return [line[:10], *line[10:].split()]


def _tabbed(line: str) -> list[str]:
    name, _, values = line.partition("\t")
    return [name, *values.split()]


def phylip_sheet(lines: list[str]) -> Sheet | None:
    """Return the rows of a PHYLIP file under a header of their names, or None if it is not one."""
    filled = [(k, line) for k, line in enumerate(lines, 1) if line and not line.isspace()]
    if len(filled) < 2 or not (count := _COUNT.fullmatch(filled[0][1])) or (n := int(count[1])) < 2:
        return None
    if "col_labels" in count[0] and len(filled) > 2:
        del filled[1]
    named = any(is_text(line.split(None, 1)[0]) for _, line in filled[1:])
    records = _records(filled[1:], n)
    readings = []
    for cut in (_relaxed, _strict, _tabbed) if len(records) == n else ():
        cells = [cut(first) + " ".join(more).split() for _, (first, *more) in records]
        # With numbers for names, the other shapes are also those of a bare triangle.
        for shape in _SHAPES if named else _SHAPES[:2]:
            spans = [shape(i, n) for i in range(n)]
            if all(len(row) == 1 + size for row, (_, size) in zip(cells, spans, strict=True)):
                readings.append(
                    [[r[0], *[""] * gap, *r[1:]] for r, (gap, _) in zip(cells, spans, strict=True)]
                )
    if readings:
        best = max(readings, key=_plausibility)
        header = Row.of(filled[0][0], ["", *(row[0] for row in best)])
        rows = [Row.of(k, row) for (k, _), row in zip(records, best, strict=True)]
        return Sheet([header, *rows], has_header=True, title="PHYLIP")
    if named:
        if (copies := sum(line.strip() == count[1] for _, line in filled)) > 1:
            raise several_matrices(copies)
        raise InputError(_misfit(n, records))
    return None


def _records(lines: list[tuple[int, str]], n: int) -> list[tuple[int, list[str]]]:
    """Group each object's first line with the lines that its values run on to."""
    if len(lines) == n:
        return [(k, [line]) for k, line in lines]
    wrapped_by_indent = not lines[0][1][0].isspace() and any(t[0].isspace() for _, t in lines)
    records: list[tuple[int, list[str]]] = []
    for k, line in lines:
        runs_on = line[0].isspace() or not wrapped_by_indent
        if records and runs_on and not is_text(line.split(None, 1)[0]):
            records[-1][1].append(line)
        else:
            records.append((k, [line]))
    return records


def _plausibility(rows: list[list[str]]) -> int:
    """Rank a diagonal of zeros above none, and none above any other."""
    diagonal = [row[i + 1] for i, row in enumerate(rows) if i + 1 < len(row) and row[i + 1]]
    if not diagonal:
        return 1
    return 2 * all(number(cell.replace(",", "."), ".") == 0 for cell in diagonal)


def _misfit(n: int, records: list[tuple[int, list[str]]]) -> str:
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
