"""The body of a table as an array of numbers, with the names along its sides."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...inputs.arrays import Labels
from ...inputs.errors import InputError, setting
from ..bounds.frame import Frame
from ..number_formats import bad_cells, decimal_mark, is_text, number, plain_numbers
from ..roles.headings import column_names
from ..rows import Row
from ..text import require_cells

COMPLETE = "Check that the file is complete."


class Placing(NamedTuple):
    """The objects of a matrix, and the position of the object of each row and column of a block."""

    labels: Labels
    rows: list[int]
    columns: list[int]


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

    @classmethod
    def from_csv(cls, header: str | None, *body: str) -> "Block":
        """Return the block of a few lines with commas. The examples of the rules are written so."""
        frame = Frame.from_csv(header, *body)
        return parse_block(frame, is_text(frame.body[0].cell(0)), ".", ",")

    def part(self, rows: slice, columns: slice) -> "Block":
        """Return the block less some rows or columns at its edges."""
        left, right, _ = columns.indices(self.values.shape[1])
        edges = (self.starts, self.stops, self.lengths)
        starts, stops, lengths = (np.clip(edge[rows], left, right) - left for edge in edges)
        names = self.rows and self.rows[rows], self.columns and self.columns[columns]
        return Block(self.values[rows, columns], self.lines[rows], starts, stops, lengths, *names)

    def row_name(self, i: int) -> str:
        return f"row {self.lines[i]}" + (f" ({self.rows[i]})" if self.rows else "")

    def misfit(self, i: int, size: int, wanted: int) -> InputError:
        return InputError(
            f"{self.row_name(i)} has {size} values where {wanted} belong. {COMPLETE} "
            "Write NA for a missing value, and put quotes around a label with spaces."
        )


def array_block(array: NDArray[Any]) -> Block:
    rows, columns = array.shape
    full = np.full(rows, columns)
    return Block(array, list(range(1, rows + 1)), np.zeros_like(full), full, full)


def parse_block(
    frame: Frame, labelled: bool, decimal: str | None, separator: str, hint: str = ""
) -> Block:
    """Turn the cells of a frame into numbers, or refuse all those that are not numbers.

    >>> block = parse_block(Frame.from_csv(",A,B", "A,0,3", "B,,0"), True, None, ",")
    >>> block.values.tolist(), block.starts.tolist(), block.columns
    ([[0.0, 3.0], [nan, 0.0]], [0, 1], ('A', 'B'))
    """
    labels = tuple(frame.column(0)) if labelled else None
    skipped = 1 if labelled else 0
    texts = [row.without(skipped).text for row in frame.body]
    decimal = decimal or decimal_mark(texts, separator)
    lengths = np.array([row.width - skipped for row in frame.body])
    starts, stops = _filled_spans(texts, lengths)
    names = column_names(frame.header, labels, int(stops.max()))
    width = max(int(stops.max()), len(names))
    require_cells(len(texts), width)
    lines = [row.line for row in frame.body]
    block = Block(np.full((len(texts), width), np.nan), lines, starts, stops, lengths, labels)
    if wrong := _fill(block, texts, decimal):
        i, j, _ = wrong[0]
        name = f" ({names[j]})" if j < len(names) and names[j] else ""
        place = f"{block.row_name(i)}, column {frame.margin + skipped + j + 1}{name}"
        raise bad_cells([cell for *_, cell in wrong], place, decimal, hint)
    if labels and "" in labels:
        raise InputError(f"row {lines[labels.index('')]} has no label. Add one, or remove the row.")
    if names:
        block = replace(block, columns=(*names, *[""] * (width - len(names))))
    block = without_spacers(block, texts)
    _require_headings(block, frame.header)
    return block


def _filled_spans(
    texts: list[str], lengths: NDArray[np.intp]
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return where the filled cells of each row start and stop. An empty row has 0 for both."""
    starts = np.array([len(text) - len(text.lstrip("\t")) for text in texts])
    stops = lengths - [len(text) - len(text.rstrip("\t")) for text in texts]
    empty = np.array([not text.strip("\t") for text in texts])
    starts[empty] = stops[empty] = 0
    return starts, stops.astype(np.intp)


def _fill(block: Block, texts: list[str], decimal: str) -> list[tuple[int, int, str]]:
    """Write the numbers into the block. Return the row, column and text of each other cell."""
    wrong: list[tuple[int, int, str]] = []
    for i in np.flatnonzero(block.stops).tolist():
        text, start = texts[i].strip("\t"), block.starts[i]
        values: Any = plain_numbers(text, decimal)
        if values is None:
            cells = text.split("\t")
            values = [number(cell, decimal) for cell in cells]
            wrong += [(i, start + k, cells[k]) for k, value in enumerate(values) if value is None]
        block.values[i, start : block.stops[i]] = values
    return wrong


def without_spacers(block: Block, texts: list[str]) -> Block:
    """Drop the columns that have no name and nothing in them, not even NA.

    >>> Block.from_csv(",A,,B", "A,0,,3", "B,3,,0").columns
    ('A', 'B')
    """
    names = block.columns
    starts_empty = np.flatnonzero(np.isnan(block.values[0])).tolist()
    unnamed = [j for j in starts_empty if not (names and names[j])]
    no_numbers = [j for j in unnamed if np.isnan(block.values[:, j]).all()]
    spacers = [j for j in no_numbers if not any(Row(0, text).cell(j) for text in texts)]
    if not spacers:
        return block
    keep = np.delete(np.arange(block.values.shape[1]), spacers)
    starts, stops, lengths = np.searchsorted(keep, [block.starts, block.stops, block.lengths])
    columns = tuple(names[j] for j in keep) if names else None
    return Block(block.values[:, keep], block.lines, starts, stops, lengths, block.rows, columns)


def _require_headings(block: Block, header: Row | None) -> None:
    if header and block.columns and "" in block.columns:
        holder = int((block.stops > block.columns.index("")).argmax())
        raise InputError(
            f"{block.row_name(holder)} has a value in a column that the header in row "
            f"{header.line} does not name. Correct one of the two, or give "
            f"{setting('header', False)} if row {header.line} is a title."
        )
