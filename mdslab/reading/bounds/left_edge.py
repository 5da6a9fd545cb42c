"""A first column that is no part of a matrix or of a list of pairs."""

from dataclasses import replace

from ..number_formats import is_whole, mostly_text
from ..options import Options
from .frame import Frame


def without_row_numbers(frame: Frame, options: Options) -> Frame:
    """Drop the unnamed column of row numbers that R and pandas put before labels or pairs.

    >>> frame = Frame.from_csv(",town,A,B", "1,A,0,3", "2,B,3,0")
    >>> without_row_numbers(frame, Options()).column(0)
    ['A', 'B']
    """
    header, body = frame.header, frame.body
    if header is None or options.labels is not None:
        return frame
    is_unnamed = not header.cell(0) or header.width == body[0].width - 1
    if not is_unnamed or not all(is_whole(row.cell(0)) for row in body):
        return frame
    may_be_numbered_pairs = len(body) > 4 and body[0].width == 4
    if not (mostly_text(frame.column(1)) or may_be_numbered_pairs):
        return frame
    if header.cell(0):  # R left out the corner, so the header has no cell to lose
        return replace(frame.cut_left(1), header=header)
    return frame.cut_left(1)


def without_empty_label_column(frame: Frame) -> Frame:
    """A column for labels may be headed and left empty. The header then has all the names.

    In an upper triangle the first column is empty too, but so is the start of the last row.

    >>> without_empty_label_column(Frame.from_csv("name,A,B", ",0,3", ",3,0")).header.cells()
    ['A', 'B']
    """
    if not frame.header or any(frame.column(0)) or not frame.body[-1].cell(1):
        return frame
    has_a_name_too_many = len(frame.header.filled()) == len(frame.body) + 1
    return frame.cut_left(1) if has_a_name_too_many and frame.header.cell(0) else frame
