"""Which row names the columns, even where the names are numbers."""

from dataclasses import replace
from itertools import pairwise
from typing import Any, Self

from ...inputs.columns import names_rows
from ...inputs.errors import InputError
from ..number_formats import is_number, is_text, is_whole, mostly_text
from ..options import Options, either
from ..rows import Row, Sheet
from ..rules import decide
from .frame import Frame


def with_header(frame: Frame, sheet: Sheet, options: Options) -> Frame:
    """Settle whether the header is the row of words, the first row of numbers, or neither."""
    if options.header is False:
        if frame.header and sheet.has_header:
            raise InputError("the header is not in doubt in this file. Leave the option out.")
        return replace(frame, header=None)
    if sheet.has_header or len(frame.body) == 1:
        return frame
    above = frame.above
    if words := frame.header:
        above = [*above, words]
        if not options.header and words_are_title(words, frame.body, sheet.separator, options):
            frame = replace(frame, header=None, above=above)
        elif options.header or words_fit_columns(words, frame.body):
            return frame
    rules = TABLE_HEADER_RULES if options.kind == "table" else MATRIX_HEADER_RULES
    if options.header or bool(decide(rules, FirstRow(frame.body, options))):
        return replace(frame, header=frame.body[0], body=frame.body[1:], above=above)
    return frame  # with nothing better, even words that do not fit stay the header


def words_are_title(words: Row, body: list[Row], separator: str, options: Options) -> bool:
    """A title with spaces or commas fits no columns, and the labelled rows need no header.

    >>> words, *body = Row.from_csv("Roads,by,the,atlas", "A,0,3", "B,3,0")
    >>> words_are_title(words, body, ",", Options())
    True
    """
    names, labels = words.filled(), [row.cell(0) for row in body]
    width = body[0].width
    if len(names) in (width - 1, width) or set(names) & set(labels) or not mostly_text(labels):
        return False
    if options.kind == "table":
        return not separator and len(names) > width  # or names with spaces, and no loss
    return all(row.width == len(body) + 1 for row in body)


def words_fit_columns(words: Row, body: list[Row]) -> bool:
    """A header has a word for each column, perhaps not for the labels, or it names the objects.

    >>> words, *body = Row.from_csv("x,y", "A,1,2", "B,3,4")
    >>> words_fit_columns(words, body)
    True
    """
    names = words.filled()
    unnamed = body[0].width - len(names)
    if unnamed == 0 or (unnamed == 1 and body[0].cell(0)):
        return True
    return not set(names[1:]).isdisjoint(row.cell(0) for row in body)


class FirstRow:
    """The first row of numbers, and the rows below it: what the rules for a header look at."""

    def __init__(self, body: list[Row], options: Options) -> None:
        self.options = options
        self.line = body[0].line
        self.cells = body[0].cells()
        self.corner = self.cells[0]
        self.names = [name for name in self.cells[1:] if name]
        self.rest = body[1:]
        self.labels = [row.cell(0) for row in self.rest]
        self.second_width = body[1].width
        self.third_width = body[2].width if len(body) > 2 else body[1].width

    @classmethod
    def from_csv(cls, *lines: str, **options: Any) -> Self:
        return cls(Row.from_csv(*lines), Options(**options))


def names_are_absent_or_repeat(row: FirstRow) -> bool | None:
    """Each column has a name of its own.

    >>> names_are_absent_or_repeat(FirstRow.from_csv("0,3,3", "3,0,5"))
    False
    """
    return False if not row.names or len(set(row.names)) < len(row.names) else None


def blank_diagonal_starts_in_corner(row: FirstRow) -> bool | None:
    """A bare matrix with a blank diagonal has a blank corner too. Whole numbers could be either.

    >>> blank_diagonal_starts_in_corner(FirstRow.from_csv(",.3,.4", ".3,,.5", ".4,.5,"))
    False
    """
    if not corner_is_blank(row):
        return None
    if row.options.labels is not None:
        return row.options.labels
    if len(row.rest) < 2 or any(map(is_text, row.names)):
        return None
    second, third = row.rest[:2]
    if is_number(second.cell(1)) or not (is_number(second.cell(2)) and is_number(third.cell(1))):
        return None
    if all(map(is_whole, row.names)):
        raise doubtful(f"row {second.line - 1}", row.names, "header")
    return False


def corner_is_blank(row: FirstRow) -> bool | None:
    """R and pandas leave the cell above the labels empty.

    >>> corner_is_blank(FirstRow.from_csv(",1,2", "1,0,3", "2,3,0"))
    True
    """
    return True if not row.corner and all(row.labels) else None


def corner_is_left_out(row: FirstRow) -> bool | None:
    """R's write.table makes the header one cell shorter than the rows.

    >>> corner_is_left_out(FirstRow.from_csv("1,2", "1,0,3", "2,3,0"))
    True
    """
    is_shorter = row.third_width <= row.second_width == len(row.cells) + 1
    return True if row.corner and is_shorter and len(row.rest) > 1 else None


def corner_is_heading_of_labels(row: FirstRow) -> bool | None:
    """No object of a table is called `name` or `id`.

    >>> corner_is_heading_of_labels(FirstRow.from_csv("name,2019,2020", "Ann,5,3"))
    True
    """
    return True if names_rows(row.corner) else None


def only_this_row_counts_up(row: FirstRow) -> bool | None:
    """Years or serial numbers in a table's first row could be either, so the caller must say.

    >>> only_this_row_counts_up(FirstRow.from_csv("town,2019,2020", "Oslo,5,3"))
    Traceback (most recent call last):
    mdslab.inputs.errors.InputError: row 1 (2019, 2020, …) could be a header or values. ...
    """
    start = 1 if is_text(row.corner) else 0
    if counts_up(row.cells[start:]) and not counts_up(row.rest[0].cells()[start:]):
        raise doubtful(f"row {row.line}", row.names, "header")
    return None


def names_are_the_labels(row: FirstRow) -> bool | None:
    """After a word in the corner come the labels of the rows, with at most one missing.

    >>> names_are_the_labels(FirstRow.from_csv("nm,434,445", "434,0,3", "445,3,0"))
    True
    """
    labels, names = set(row.labels), set(row.names)
    are_labels = len(labels & names) > 1 and len(labels - names) <= 1
    return True if is_text(row.corner) and are_labels else None


def columns_are_numbered_from_one(row: FirstRow) -> bool | None:
    """Journals number the columns. But 1, 2, 3 may also be the first row of an upper triangle.

    >>> columns_are_numbered_from_one(FirstRow.from_csv("Item,1,2,3", "A,0", "B,3,0", "C,4,5,0"))
    True
    >>> columns_are_numbered_from_one(FirstRow.from_csv("A,1,2,3", "B,4,5", "C,6", "D"))
    False
    """
    n = len(row.names)
    if not (is_text(row.corner) and row.names[0] == "1" and counts_up(row.names)):
        return None
    if n > len(row.rest):
        return None
    return [len(below.filled()) for below in row.rest[:2]] != [n, n - 1]


def whole_row_is_the_labels(row: FirstRow) -> bool | None:
    """With no corner, the row repeats the first column from its first cell on.

    >>> whole_row_is_the_labels(FirstRow.from_csv("434,445", "434,0", "445,3,0"))
    True
    """
    return True if len(row.labels) > 1 and row.labels == row.cells[: len(row.labels)] else None


def first_cell_repeats(row: FirstRow) -> bool | None:
    """With no corner, the first cell is a name too, and must differ from the others.

    >>> first_cell_repeats(FirstRow.from_csv("0,3,0", "3,0,5"))
    False
    """
    return False if row.corner in row.names else None


def lower_triangle_starts_below(row: FirstRow) -> bool | None:
    """The rows grow only from the second one on.

    >>> lower_triangle_starts_below(FirstRow.from_csv("7,8,9", "0", "3,0", "4,5,0"))
    True
    """
    return True if len(row.cells) >= row.second_width < row.third_width else None


def square_matrix_starts_below(row: FirstRow) -> bool | None:
    """The matrix is square without this row.

    >>> square_matrix_starts_below(FirstRow.from_csv("7,8", "0,3", "3,0"))
    True
    """
    sizes = {len(row.rest), len(row.cells), row.second_width, row.rest[-1].width}
    return True if len(sizes) == 1 else None


# Is the first row of numbers a header? The first rule that does not return None decides.
# If none does, it is not.
TABLE_HEADER_RULES = (
    names_are_absent_or_repeat,
    corner_is_blank,
    corner_is_left_out,
    corner_is_heading_of_labels,
    only_this_row_counts_up,
)
MATRIX_HEADER_RULES = (
    names_are_absent_or_repeat,
    blank_diagonal_starts_in_corner,
    corner_is_blank,
    corner_is_left_out,
    names_are_the_labels,
    columns_are_numbered_from_one,
    whole_row_is_the_labels,
    first_cell_repeats,
    lower_triangle_starts_below,
    square_matrix_starts_below,
)


def counts_up(cells: list[str]) -> bool:
    """Tell whether numbers run as serial numbers, years or wavelengths do.

    >>> counts_up(["1", "2", "3"]), counts_up(["1990", "2000"]), counts_up(["1", "4", "9"])
    (True, True, False)
    """
    if len(cells) < 2 or not all(map(is_whole, cells)):
        return False
    steps = [int(b) - int(a) for a, b in pairwise(cells)]
    are_years = int(cells[0]) >= 1800 and int(cells[-1]) <= 2100
    are_serial = len(cells) >= 3 and max(steps) == 1
    return min(steps) > 0 and (are_years or are_serial or len(cells) >= 5)


def doubtful(place: str, cells: list[str], option: str) -> InputError:
    """Ask whether a row is the header, or a column the labels."""
    role, named = ("a header", "columns") if option == "header" else ("labels", "rows")
    question = either(option, f"it names the {named}", "it holds values")
    return InputError(f"{place} ({', '.join(cells[:3])}, …) could be {role} or values. {question}")
