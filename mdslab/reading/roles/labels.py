"""Whether the first column names the rows, even where the names are numbers."""

from functools import cached_property
from typing import Any, Self

from ...inputs.columns import all_differ, are_codes, holds_identifiers
from ...inputs.errors import setting, warn
from ..bounds.frame import Frame
from ..bounds.header import counts_up, doubtful
from ..number_formats import mostly_text
from ..options import Options
from ..rules import decide


def has_labels(frame: Frame, options: Options) -> bool:
    """Tell whether the first column is names. In a table, `find_label_column` may pick another."""
    rules = TABLE_LABEL_RULES if options.kind == "table" else MATRIX_LABEL_RULES
    return bool(decide(rules, FirstColumn(frame, options)))


class FirstColumn:
    """The first column, and the frame that it stands in: what the rules for labels look at."""

    def __init__(self, frame: Frame, options: Options) -> None:
        self.options = options
        self.header = frame.header
        self.body = frame.body
        self.cells = frame.column(0)
        self.heading = frame.header.cell(0) if frame.header else "1"

    @classmethod
    def from_csv(cls, header: str | None, *body: str, **options: Any) -> Self:
        return cls(Frame.from_csv(header, *body), Options(**options))

    @cached_property
    def widest_row(self) -> int:
        return max(row.width for row in self.body)

    @cached_property
    def last_column_has_names(self) -> bool:
        last = [row.last_cell() for row in self.body]
        return len(set(last)) == len(last) and mostly_text(last)

    @cached_property
    def may_be_bare_triangle(self) -> bool:
        return min(len(self.body[0].filled()), len(self.body[-1].filled())) <= 1


def chosen_by_caller(column: FirstColumn) -> bool | None:
    """The option `labels` settles it.

    >>> chosen_by_caller(FirstColumn.from_csv(None, "7,0,3", "8,3,0", labels=True))
    True
    """
    return column.options.labels


def is_label_column(column: FirstColumn) -> bool | None:
    """The option `label_column` names this column.

    >>> table = "lot,x", "7,1.5", "3,2.5"
    >>> is_label_column(FirstColumn.from_csv(*table, kind="table", label_column="lot"))
    True
    """
    return True if column.options.label_column == column.heading else None


def holds_text(column: FirstColumn) -> bool | None:
    """Words are no values.

    >>> holds_text(FirstColumn.from_csv(None, "Oslo,0,3", "Rome,3,0"))
    True
    """
    return True if mostly_text(column.cells) else None


def heading_is_chosen_variable(column: FirstColumn) -> bool | None:
    """The option `columns` names a variable. That is the second column, if R left out the corner.

    >>> heading_is_chosen_variable(FirstColumn.from_csv("id,x", "1,5", "2,7", columns=["id"]))
    False
    """
    if column.header and column.heading in (column.options.columns or ()):
        return column.header.width < column.body[0].width
    return None


def has_blank_cell(column: FirstColumn) -> bool | None:
    """Every row needs a label, so a column with a gap holds values.

    >>> has_blank_cell(FirstColumn.from_csv(None, "0,3", ",0"))
    False
    """
    return None if all(column.cells) else False


def labels_stand_last(column: FirstColumn) -> bool | None:
    """A square matrix may have its labels on the right.

    >>> labels_stand_last(FirstColumn.from_csv(None, "0,3,Oslo", "3,0,Rome"))
    False
    """
    is_one_wider = column.body[0].width == len(column.body) + 1
    return False if is_one_wider and column.last_column_has_names else None


def corner_is_blank(column: FirstColumn) -> bool | None:
    """R and pandas leave the cell above the labels empty.

    >>> corner_is_blank(FirstColumn.from_csv(",x,y", "0,1,7", "1,4,3"))
    True
    """
    return True if column.heading == "" else None


def corner_is_left_out(column: FirstColumn) -> bool | None:
    """R's write.table gives its row numbers no heading. If they are unsorted, that may be a title.

    >>> corner_is_left_out(FirstColumn.from_csv("x,y", "1,1,7", "2,4,3"))
    True
    """
    if not column.header or column.header.width + 1 != column.widest_row:
        return None
    rows_grow = column.body[0].width < column.body[-1].width
    if rows_grow or not all_differ(column.cells) or not are_codes(column.cells):
        return None
    is_sorted = column.cells == sorted(column.cells, key=lambda cell: (len(cell), cell))
    if column.options.kind == "table" and not is_sorted:
        raise doubtful("the first column", column.cells, "labels")
    return True


def heading_is_identifier(column: FirstColumn) -> bool | None:
    """Numbers under a heading like `id` are names.

    >>> heading_is_identifier(FirstColumn.from_csv("SampleID,x", "312,1", "107,4"))
    True
    """
    if column.header and holds_identifiers(column.heading, column.cells, is_first=True):
        return True
    return None


def repeats_header(column: FirstColumn) -> bool | None:
    """A matrix has the same names on both sides.

    >>> repeats_header(FirstColumn.from_csv("nm,434,445", "434,0,3", "445,3,0"))
    True
    """
    if not column.header or not all_differ(column.cells):
        return None
    shared = set(column.cells) & set(column.header.cells()[1:])
    return True if 2 * len(shared) >= len(column.cells) else None


def rest_is_square(column: FirstColumn) -> bool | None:
    """One column too many holds labels, unless the matrix is symmetric and has lost its last row.

    >>> rest_is_square(FirstColumn.from_csv(None, "434,0,3", "445,3,0"))
    True
    >>> rest_is_square(FirstColumn.from_csv(None, "0,3,4", "3,0,5"))
    False
    """
    body = column.body
    if column.widest_row != len(body) + 1 or column.may_be_bare_triangle:
        return None
    first, second = body[0].cells()[:2], body[1 % len(body)].cells()[:2]
    return all_differ(column.cells) and first != second[::-1]


def shape_leaves_no_room(column: FirstColumn) -> bool | None:
    """Only a triangle with no header has a shape that fits both with labels and without them.

    >>> shape_leaves_no_room(FirstColumn.from_csv(None, "1,2,3", "2,1,5", "3,5,1"))
    False
    """
    return False if column.header or not column.may_be_bare_triangle else None


def column_counts_up(column: FirstColumn) -> bool | None:
    """Serial numbers could be either. If names stand last, a warning is enough.

    >>> column_counts_up(FirstColumn.from_csv("dose,x", "1,5", "2,7", "3,4"))
    Traceback (most recent call last):
    mdslab.inputs.errors.InputError: the first column (1, 2, 3, …) could be labels or values. ...
    """
    if column.options.columns or not counts_up(column.cells):
        return None
    if not column.last_column_has_names:
        raise doubtful("the first column", column.cells, "labels")
    warn(
        f"the first column ({', '.join(column.cells[:3])}, …) was read as a variable. If it only "
        f"numbers the rows, name the real variables with {setting('columns')}."
    )
    return False


# Does the first column hold labels? The first rule that does not return None decides.
# If none does, it holds values.
TABLE_LABEL_RULES = (
    chosen_by_caller,
    is_label_column,
    holds_text,
    heading_is_chosen_variable,
    has_blank_cell,
    corner_is_blank,
    corner_is_left_out,
    heading_is_identifier,
    column_counts_up,
)
MATRIX_LABEL_RULES = (
    chosen_by_caller,
    holds_text,
    has_blank_cell,
    labels_stand_last,
    corner_is_blank,
    corner_is_left_out,
    repeats_header,
    rest_is_square,
    shape_leaves_no_room,
    column_counts_up,
)
