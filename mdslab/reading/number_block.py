"""The body of a table as an array of numbers, with the names along its sides."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..inputs.arrays import Labels
from ..inputs.errors import InputError, setting
from .cells import Row
from .decoding import require_cells
from .number_formats import bad_cells, decimal_mark, number, plain_numbers
from .table_bounds import Frame


@dataclass(frozen=True)
class Block:
    """Numbers as they stand in the file. A row is blank before `starts` and from `stops` on.

    `lengths` also counts the empty cells that a row spells out, so it shows where one breaks off.
    """

    values: NDArray[Any]
    lines: list[int]
    starts: NDArray[np.intp]
    stops: NDArray[np.intp]
    lengths: NDArray[np.intp]
    rows: Labels | None = None
    columns: Labels | None = None

    def part(self, rows: slice, columns: slice) -> "Block":
        """Return the block less some rows or columns at its edges."""
        left, right, _ = columns.indices(self.values.shape[1])
        edges = (self.starts, self.stops, self.lengths)
        starts, stops, lengths = (np.clip(edge[rows], left, right) - left for edge in edges)
        names = self.rows and self.rows[rows], self.columns and self.columns[columns]
        return Block(self.values[rows, columns], self.lines[rows], starts, stops, lengths, *names)

    def row_name(self, i: int) -> str:
        return f"row {self.lines[i]}" + (f" ({self.rows[i]})" if self.rows else "")


def counted(n: int) -> Labels:
    """Return the labels of objects that the file does not name: 1 to n."""
    return tuple(str(i + 1) for i in range(n))


def array_block(array: NDArray[Any]) -> Block:
    rows, columns = array.shape
    full = np.full(rows, columns)
    return Block(array, list(range(1, rows + 1)), np.zeros_like(full), full, full)


def parse_block(
    frame: Frame, labelled: bool, decimal: str | None, separator: str, hint: str = ""
) -> Block:
    """Turn the cells of a frame into numbers, or refuse all those that are not numbers."""
    body = frame.body
    labels = tuple(row.cell(0) for row in body) if labelled else None
    texts = [row.without(labelled).text for row in body]
    decimal = decimal or decimal_mark(texts, separator)
    lengths = np.array([row.width - labelled for row in body])
    starts = np.array([len(text) - len(text.lstrip("\t")) for text in texts])
    stops = np.maximum(lengths - [len(text) - len(text.rstrip("\t")) for text in texts], 0)
    empty = np.array([not text.strip("\t") for text in texts])
    starts[empty] = stops[empty] = 0
    names = column_names(frame.header, labels, int(stops.max()))
    width = max(int(stops.max()), len(names))
    require_cells(len(body), width)
    lines = [row.line for row in body]
    block = Block(np.full((len(body), width), np.nan), lines, starts, stops, lengths, labels)
    wrong: list[tuple[int, int, str]] = []
    for i in np.flatnonzero(~empty).tolist():
        text = texts[i].strip("\t")
        values: Any = plain_numbers(text, decimal)
        if values is None:
            cells = text.split("\t")
            values = [number(cell, decimal) for cell in cells]
            wrong += [(i, starts[i] + k, cells[k]) for k, v in enumerate(values) if v is None]
        block.values[i, starts[i] : stops[i]] = values
    if wrong:
        i, j, _ = wrong[0]
        name = f" ({names[j]})" if j < len(names) and names[j] else ""
        place = f"{block.row_name(i)}, column {frame.margin + labelled + j + 1}{name}"
        raise bad_cells([cell for *_, cell in wrong], place, decimal, hint)
    if labels and "" in labels:
        raise InputError(f"row {lines[labels.index('')]} has no label. Add one, or remove the row.")
    return _named(_without_spacers(block, names, texts), names, frame.header)


def column_names(header: Row | None, labels: Labels | None, width: int) -> list[str]:
    """Return the header less its corner, the cell above the labels, if it has one."""
    if header is None:
        return []
    names = header.text.rstrip("\t").split("\t")
    if labels is None or (names[0] and len(names) <= width):
        return names
    # A triangle can have more names than values in a row, so the count does not show a corner.
    starts_with_object = names[0] in labels and names[0] not in names[1:]
    return names if starts_with_object else names[1:]


def _without_spacers(block: Block, names: list[str], texts: list[str]) -> Block:
    """Drop, from the block and from `names`, columns with no name and nothing in them."""
    width = block.values.shape[1]
    names += [""] * (width - len(names)) if names else []
    suspects = [
        j for j in np.flatnonzero(np.isnan(block.values[0])).tolist() if not (names and names[j])
    ]
    spacers = [j for j in suspects if np.isnan(block.values[:, j]).all()]
    spacers = [j for j in spacers if not any(Row(0, text).cell(j) for text in texts)]
    if not spacers:
        return block
    keep = np.delete(np.arange(width), spacers)
    names[:] = [names[j] for j in keep] if names else []
    starts, stops, lengths = np.searchsorted(keep, [block.starts, block.stops, block.lengths])
    return replace(block, values=block.values[:, keep], starts=starts, stops=stops, lengths=lengths)


def _named(block: Block, names: list[str], header: Row | None) -> Block:
    if header is None or "" not in names:
        return replace(block, columns=tuple(names) or None)
    holder = int((block.stops > names.index("")).argmax())
    raise InputError(
        f"{block.row_name(holder)} has a value in a column that the header in row "
        f"{header.line} does not name. Correct one of the two, or give "
        f"{setting('header', False)} if row {header.line} is a title."
    )
