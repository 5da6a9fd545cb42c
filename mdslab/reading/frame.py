"""Where the table stands among titles and notes, and which row and column hold its names."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from ..scaling.errors import InputError
from .cells import Row, Sheet
from .numerals import is_number, is_text, is_whole, mostly_text
from .options import Options, either

_NAMES_A_LABEL = re.compile(r"(.*[ _.])?(id|label|name|index|subject)|#|no\.?|nr\.?", re.IGNORECASE)


@dataclass(frozen=True)
class Frame:
    """The rows that hold values, and what surrounds them."""

    body: list[Row]
    header: Row | None
    above: list[Row]
    below: list[Row]
    margin: int  # columns cut from the left, which a message must count again


def find_frame(sheet: Sheet) -> Frame:
    """Set aside empty rows, titles, notes and the left margin. Take a header made of words."""
    rows = [row for row in sheet.rows if row.text.strip()]
    top = 1 if sheet.has_header else _first_values(rows)
    if top is None or top == len(rows):
        raise InputError(
            "the file holds no rows of numbers. Check that it is the right file, and that its "
            "cells hold bare numbers separated by commas, semicolons, tabs or spaces."
        )
    wordy = [k for k in range(top) if sheet.has_header or len(rows[k].filled()) > 1]
    header = rows[wordy[-1]] if wordy else None
    names = header.filled() if header else []
    start = wordy[-1] + 1 if wordy else top
    # Between a header and the values, a lone cell may be the first label of a triangle.
    if top > start:
        start = top - 1 if rows[top - 1].filled()[0] in names else top
    bottom = len(rows)
    while bottom > top + 1 and _is_note(rows[bottom - 1], rows[bottom - 2], names):
        bottom -= 1
    body = rows[start:bottom]
    above = [row for row in rows[:start] if row is not header]
    margin = min(len(row.text) - len(row.text.lstrip("\t")) for row in [*body, header or body[0]])
    return _cut(Frame(body, header, above, rows[bottom:], 0), margin)


def _cut(frame: Frame, columns: int) -> Frame:
    if not columns:
        return frame
    body = [row.without(columns) for row in frame.body]
    header = frame.header and frame.header.without(columns)
    return replace(frame, body=body, header=header, margin=frame.margin + columns)


def _has_values(row: Row) -> bool:
    cells = row.filled()[:400]
    if len(cells) <= 4 and not is_text(cells[-1]):
        return True
    return any(not is_text(cell) for cell in cells[1:]) and not mostly_text(cells[1:])


def _first_values(rows: list[Row]) -> int | None:
    """Return the first row of values. A line like `Year,2014` above a wider header is not one."""
    first, widest = None, 0
    for k, row in enumerate(rows):
        size = len(row.filled())
        if first is not None and (widest > 2 or k > first + 20):
            break
        if not _has_values(row):
            first = None if size > 2 else first
        elif first is None:
            first, widest = k, size
        else:
            widest = max(widest, size)
    return first


def _is_note(row: Row, before: Row, names: list[str]) -> bool:
    cells = row.filled()
    if cells[0].startswith("# "):
        return True
    if len(cells) == 1:
        return is_text(cells[0]) and cells[0] not in names
    return row.line > before.line + 1 and all(map(is_text, cells)) and cells[0] not in names


def without_row_numbers(frame: Frame, options: Options) -> Frame:
    """Drop the unnamed column of row numbers that R and pandas put before the labels."""
    header, body = frame.header, frame.body
    if header is None or options.labels is not None:
        return frame
    unnamed = not header.cell(0) or header.width == body[0].width - 1
    if not unnamed or not all(is_whole(row.cell(0)) for row in body):
        return frame
    numbered_pairs = options.kind != "table" and len(body) > 4 and body[0].width == 4
    if not (mostly_text([row.cell(1) for row in body]) or numbered_pairs):
        return frame
    return _cut(frame, 1) if not header.cell(0) else replace(_cut(frame, 1), header=header)


def with_header(frame: Frame, sheet: Sheet, options: Options) -> Frame:
    """Settle whether the first row of numbers is a header."""
    first, *rest = frame.body
    if options.header is False:
        if frame.header and sheet.has_header:
            raise InputError("the header is not in doubt in this file. Leave the option out.")
        return replace(frame, header=None)
    if sheet.has_header or not rest:
        return frame
    # Words that fit the columns are the header. Any others may be a title with spaces or commas.
    if frame.header and (
        len(frame.header.filled()) in (len(first.filled()) - 1, len(first.filled()))
        or {row.cell(0) for row in frame.body} & set(frame.header.filled()[1:])
    ):
        return frame
    if options.header and frame.header:
        return frame
    if options.header or _is_header(first, rest, options):
        above = frame.above + ([frame.header] if frame.header else [])
        return replace(frame, header=first, body=rest, above=above)
    return frame


def _is_header(first: Row, rest: list[Row], options: Options) -> bool:
    corner, *names = cells = first.cells()
    names = [name for name in names if name]
    labels = [row.cell(0) for row in rest]
    second, third = rest[0].width, rest[min(1, len(rest) - 1)].width
    if not names or len(set(names)) < len(names):
        return False
    if not corner and all(labels):
        return options.kind == "table" or _is_header_over_blank_diagonal(names, rest, options)
    if corner and second == len(cells) + 1 and third <= second and len(rest) > 1:
        return True  # R leaves out the corner
    if options.kind == "table":
        if _NAMES_A_LABEL.fullmatch(corner):
            return True
        skip = int(is_text(corner))
        if _is_numbering(cells[skip:]) and not _is_numbering(rest[0].cells()[skip:]):
            raise _doubtful_header(first.line, names)
        return False
    if is_text(corner) and len(set(labels) - set(names)) <= 1 < len(set(labels) & set(names)):
        return True
    if corner in names:
        return False
    above_triangle = len(cells) >= second < third
    return above_triangle or (len(rest) == len(cells) == second == rest[-1].width)


def _is_header_over_blank_diagonal(names: list[str], rest: list[Row], options: Options) -> bool:
    """A bare matrix with a blank diagonal also repeats its first row in its first column."""
    if options.labels is not None:
        return options.labels
    full = len(rest) > 1 and is_number(rest[0].cell(2)) and is_number(rest[1].cell(1))
    if not full or is_number(rest[0].cell(1)) or any(map(is_text, names)):
        return True
    if all(map(is_whole, names)):
        raise _doubtful_header(rest[0].line - 1, names)
    return False


def _doubtful_header(line: int, names: list[str]) -> InputError:
    return InputError(
        f"row {line} ({', '.join(names[:3])}, …) could be a header or values. "
        + either("header", "it names the columns", "it holds values")
    )


def _is_numbering(cells: list[str]) -> bool:
    """Tell whether numbers run as serial numbers, years or wavelengths do."""
    if len(cells) < 2 or not all(map(is_whole, cells)):
        return False
    steps = [int(b) - int(a) for a, b in pairwise(cells)]
    years = int(cells[0]) >= 1800 and int(cells[-1]) <= 2100
    return min(steps) > 0 and (years or len(cells) >= 5 or (len(cells) >= 3 and max(steps) == 1))


def has_labels(frame: Frame, options: Options) -> bool:
    """Settle whether the first column names the rows."""
    if options.labels is not None:
        return options.labels
    body, column = frame.body, [row.cell(0) for row in frame.body]
    if mostly_text(column):
        return True
    if not all(column):
        return False
    width = max(row.width for row in body)
    if frame.header:
        corner, *names = frame.header.cells()
        if not corner or (len(names) + 2 == width and body[0].width >= body[-1].width):
            return True
        if options.kind == "table":
            if _NAMES_A_LABEL.fullmatch(corner):
                return True
        elif 2 * len(set(column) & set(names)) >= len(set(column)) == len(column):
            return True
    if options.kind != "table":
        sizes = [len(row.filled()) for row in (body[0], body[-1])]
        if width == len(body) + 1 and min(sizes) > 1:
            return len(set(column)) == len(column)
        if frame.header or min(sizes) > 1:
            return False
    if _is_numbering(column):
        raise InputError(
            f"the first column ({', '.join(column[:3])}, …) could be labels or values. "
            + either("labels", "it names the rows", "it holds values")
        )
    return False
