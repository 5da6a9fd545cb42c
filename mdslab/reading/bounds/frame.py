"""Where the table stands among titles and notes."""

import re
from dataclasses import dataclass, replace
from typing import Self

from ...inputs.errors import InputError
from ..number_formats import is_number, is_text
from ..rows import Row, Sheet
from .first_values import first_values
from .subheader import without_subheader

_NOTE = re.compile(r"# |[*†]+\s?(p\s?[<≤=]|Correlation\s)|Notes?[.:]\s[^\d.-]")
_DRAWN_LINE = re.compile(r"\s*[:+]?[-=_]{3}[-=_:+\s]*")  # as under the header of a Markdown table


@dataclass(frozen=True)
class Frame:
    """The rows that hold values, and what surrounds them."""

    body: list[Row]
    header: Row | None
    above: list[Row]
    below: list[Row]
    margin: int  # columns cut from the left, which a message must count again

    @classmethod
    def from_csv(cls, header: str | None, *body: str) -> Self:
        """Return the frame of a few lines with commas. The examples of the rules are written so."""
        top, *rows = Row.from_csv(header or "", *body)
        return cls(rows, top if header else None, [], [], 0)

    def column(self, k: int) -> list[str]:
        return [row.cell(k) for row in self.body]

    def cut_left(self, columns: int) -> Self:
        if not columns:
            return self
        body = [row.without(columns) for row in self.body]
        header = self.header and self.header.without(columns)
        return replace(self, body=body, header=header, margin=self.margin + columns)


def find_frame(sheet: Sheet) -> Frame:
    """Set aside empty rows, titles, notes and the left margin. Take a header made of words.

    >>> frame = find_frame(Sheet(Row.from_csv("Roads", ",A,B", "A,0,3", "B,3,0", "From an atlas")))
    >>> frame.header.line, [row.line for row in frame.body]
    (2, [3, 4])
    """
    rows = [row for row in sheet.rows if row.text.strip() and not _DRAWN_LINE.fullmatch(row.text)]
    rows = without_subheader(rows)
    top = 1 if sheet.has_header else first_values(rows)
    if top is None or top == len(rows):
        raise InputError(
            "the file holds no rows of numbers. Check that it is the right file, and that its "
            "cells hold bare numbers separated by commas, semicolons, tabs or spaces."
        )
    header, top = (rows[0], top) if sheet.has_header else _header_of_words(rows, top)
    names = header.filled() if header else []
    bottom = len(rows)
    while bottom > top + 1 and is_note(rows[bottom - 2], rows[bottom - 1], names):
        bottom -= 1
    if header and is_first_label_of_triangle(header, rows[top - 1]):
        top -= 1
    above = [row for row in rows[:top] if row is not header]
    return _without_margin(Frame(rows[top:bottom], header, above, rows[bottom:], 0))


def _header_of_words(rows: list[Row], top: int) -> tuple[Row | None, int]:
    """Return the last row of several words above the values, and where those really begin."""
    wordy = [k for k in range(top) if len(rows[k].filled()) > 1]
    if len(wordy) > 1 and is_triangle_row_with_bad_cell(rows[wordy[-2]], rows[wordy[-1]]):
        top = wordy.pop()
    while len(wordy) > 1 and is_object_with_many_words(rows[wordy[-2]], rows[wordy[-1]]):
        top = wordy.pop()
    return (rows[wordy[-1]] if wordy else None), top


def _without_margin(frame: Frame) -> Frame:
    """Cut the columns on the left that are empty in every row."""
    rows = [frame.header, *frame.body] if frame.header else frame.body
    return frame.cut_left(min(len(row.text) - len(row.text.lstrip("\t")) for row in rows))


def is_triangle_row_with_bad_cell(above: Row, row: Row) -> bool:
    """A short row that starts with one of the first names above it is no header, even with words.

    >>> is_triangle_row_with_bad_cell(*Row.from_csv(",A,B,C", "A,zero"))
    True
    """
    names, cells = above.filled(), row.filled()
    return cells[0] in names[:2] and len(cells) < len(names)


def is_object_with_many_words(above: Row, row: Row) -> bool:
    """A row that is mostly words is no header if it has a number, and a full row right above it.

    >>> is_object_with_many_words(*Row.from_csv("name,x,y,z", "Ann,1,lost,lost"))
    True
    """
    if row.line != above.line + 1 or row.width != above.width:
        return False
    return len(above.filled()) >= len(row.filled()) > 3 and any(map(is_number, row.cells()))


def is_first_label_of_triangle(header: Row, row: Row) -> bool:
    """Without its diagonal, a lower triangle begins with a label that has no values.

    >>> is_first_label_of_triangle(*Row.from_csv(",A,B,C", "A"))
    True
    """
    return row is not header and row.filled()[0] in header.filled()


def is_note(before: Row, row: Row, names: list[str]) -> bool:
    """A last row is a note if it begins like one, is a lone word, or is words after a blank line.

    A name from the header is no note: it ends an upper triangle.

    >>> values, note, label = Row.from_csv("A,3", "From an atlas", "B")
    >>> is_note(values, note, ["A", "B"]), is_note(values, label, ["A", "B"])
    (True, False)
    """
    cells = row.filled()
    if _NOTE.match(row.text.lstrip()):
        return True
    if cells[0] in names:
        return False
    if len(cells) == 1:
        # Under a row with a label, even NA is a word.
        return is_text(cells[0]) or (not is_number(cells[0]) and is_text(before.filled()[0]))
    return row.line > before.line + 1 and all(map(is_text, cells))
