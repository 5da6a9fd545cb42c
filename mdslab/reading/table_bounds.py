"""Where the table stands among titles and notes."""

import re
from dataclasses import dataclass, replace
from itertools import zip_longest

from ..inputs.columns import names_rows
from ..inputs.errors import InputError
from .cells import Row, Sheet
from .number_formats import is_number, is_text, mostly_text

_NOTE = re.compile(r"# |[*†]+\s?(p\s?[<≤=]|Correlation\s)|Notes?[.:]\s[^\d.-]")
_UNIT = re.compile(
    r"[([].*[])]|.*[%°µ/].*|[kcmn]?[mgsl][²³23]?|h|min|mi|miles|ppm|years|days|units?",
    re.IGNORECASE,
)
_RULE = re.compile(r"\s*[:+]?[-=_]{3}[-=_:+\s]*")  # a line drawn under a header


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
    rows = [row for row in sheet.rows if row.text.strip() and not _RULE.fullmatch(row.text)]
    rows = _without_units(rows)
    top = 1 if sheet.has_header else _first_values(rows)
    if top is None or top == len(rows):
        raise InputError(
            "the file holds no rows of numbers. Check that it is the right file, and that its "
            "cells hold bare numbers separated by commas, semicolons, tabs or spaces."
        )
    wordy = [k for k in range(top) if sheet.has_header or len(rows[k].filled()) > 1]
    if (
        len(wordy) > 1
        and rows[wordy[-1]].filled()[0] in rows[wordy[-2]].filled()[:2]
        and (len(rows[wordy[-2]].filled()) > len(rows[wordy[-1]].filled()))
    ):
        top = wordy.pop()  # the first row of a triangle, with a bad cell that must be named
    while len(wordy) > 1 and _are_wordy_values(rows[wordy[-1]], rows[wordy[-2]]):
        top = wordy.pop()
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
    return cut_left(Frame(body, header, above, rows[bottom:], 0), margin)


def cut_left(frame: Frame, columns: int) -> Frame:
    if not columns:
        return frame
    body = [row.without(columns) for row in frame.body]
    header = frame.header and frame.header.without(columns)
    return replace(frame, body=body, header=header, margin=frame.margin + columns)


def several_matrices(count: int) -> InputError:
    return InputError(
        f"the file holds {count} matrices, one below another. Save each in a file of its own, or "
        "save their mean. To scale the matrices of several raters together, read each file and "
        "pass them all to mdslab.indscal (chapter 16)."
    )


def require_one_matrix(frame: Frame) -> None:
    """Refuse rows that repeat, as they do where each rater has a matrix."""
    if any(len(frame.body) <= row.width + 1 for row in frame.body):
        return
    keys = []
    for cells in (row.filled() for row in frame.body if row.text.strip()):
        if any(map(is_number, cells)):
            names = [cell for cell in cells[:2] if is_text(cell)]
            zero = next((k for k, cell in enumerate(cells) if not cell.strip("0.,")), None)
            keys.append((names[-1:] or zero, len(cells)))
    if keys and keys[0] in keys[1:]:
        n = keys.index(keys[0], 1)
        fits = n > 2 and abs(n - max(size for _, size in keys)) <= 2
        if fits and keys == keys[:n] * (len(keys) // n):
            raise several_matrices(len(keys) // n)


def _without_units(rows: list[Row]) -> list[Row]:
    """Pass over a row of units between the header and the values."""
    for k in range(1, min(len(rows) - 1, 12)):
        header, units = rows[k - 1].filled(), rows[k].filled()
        if any(map(is_number, units)):
            break
        words = [cell for cell in units if is_text(cell)]
        width = max(len(row.filled()) for row in (rows[k + 1], rows[-1]))
        looks_like_units = 2 * sum(bool(_UNIT.fullmatch(word)) for word in words) >= len(words) > 0
        above, own, below = (row.cell(0) for row in rows[k - 1 : k + 2])
        is_labelled = is_text(below) or names_rows(above)
        has_no_label = own in ("", "-") and is_labelled and (is_text(above) or not words)
        if (
            (looks_like_units or has_no_label)
            and max(2, width - 1, len(units)) <= len(header) == len(set(header)) <= width + 1
            and any(map(is_number, rows[k + 1].filled()))
            and not set(units) & {*header, *(row.cell(0) for row in rows[k + 1 :])}
        ):
            return rows[:k] + rows[k + 1 :]
    return rows


def _are_wordy_values(row: Row, above: Row) -> bool:
    """Tell a row that is mostly words from a header: it has a number, and a full row above it."""
    fits = row.line == above.line + 1 and len(above.filled()) >= len(row.filled()) > 3
    return fits and above.width == row.width and any(map(is_number, row.cells()))


def _has_values(row: Row) -> bool:
    cells = row.filled()[:400]
    # In a pair the names outnumber the value, which may stand first, or last after a row number.
    if len(cells) <= 3 + is_number(cells[0]) and not is_text(cells[-1]):
        return True
    if len(cells) <= 3 and is_number(cells[0]):
        return True
    return any(not is_text(cell) for cell in cells[1:]) and not mostly_text(cells[1:])


def _first_among_words(rows: list[Row]) -> int | None:
    """Where several columns hold words, the header is the last row with words above the numbers."""
    sample = [row.text.split("\t", 100)[:100] for row in rows[len(rows) // 2 :][:20]]
    sample = [cells for cells in sample if any(cells[1:])]
    columns = list(zip_longest(*sample, fillvalue=""))
    wordy = [j for j, cells in enumerate(columns) if 2 * sum(map(is_text, cells)) > len(cells)]
    if len(wordy) < 2 or len(rows) < 3:
        return None
    numeric = [j for j, c in enumerate(columns) if j not in wordy and any(map(is_number, c))]
    wide = [k for k, row in enumerate(rows[:30]) if 2 * len(row.filled()) > len(wordy + numeric)]
    if not wide or (numeric and len(wordy + numeric) == 3):  # three columns may be pairs
        return None
    if not numeric:
        return wide[0] + 1
    top = next((k for k in wide if any(is_number(rows[k].cell(j)) for j in numeric)), len(rows))
    heads = [k for k in wide if k <= top and mostly_text([rows[k].cell(j) for j in numeric])]
    return heads[-1] + 1 if heads else wide[0]


def _first_values(rows: list[Row]) -> int | None:
    """Return the first row of values. A line like `Year,2014` above a wider header is not one."""
    if (top := _first_among_words(rows)) is not None:
        return top
    first, widest = None, 0
    for k, row in enumerate(rows):
        size = len(row.filled())
        if first is not None and (widest > 2 or k > first + 20):
            break
        if not _has_values(row):
            wide = size > 2 and k + 1 < len(rows) and (size > 3 or rows[k + 1].width > 2)
            first = None if wide else first
        elif first is None:
            first, widest = k, size
        else:
            widest = max(widest, size)
    if first is None:  # too much text beside the numbers: go on, so that a cell can be named
        first = next((k for k, row in enumerate(rows) if any(map(is_number, row.filled()))), None)
    return first


def _is_note(row: Row, before: Row, names: list[str]) -> bool:
    cells = row.filled()
    if _NOTE.match(row.text.lstrip()):
        return True
    if len(cells) == 1:
        # Under a row of labels, even NA is a label.
        is_name = is_text(cells[0]) or (not is_number(cells[0]) and is_text(before.filled()[0]))
        return is_name and cells[0] not in names
    return row.line > before.line + 1 and all(map(is_text, cells)) and cells[0] not in names
