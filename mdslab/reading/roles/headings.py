"""The heading of each column, and the columns that the caller names."""

from collections.abc import Collection, Sequence

from ...inputs.arrays import Labels
from ...inputs.errors import InputError, listing
from ..bounds.frame import Frame
from ..rows import Row


def column_names(header: Row | None, labels: Labels | None, width: int) -> list[str]:
    """Return the header less its corner, the cell above the labels, if it has one.

    >>> column_names(*Row.from_csv("town,A,B"), labels=("A", "B"), width=2)
    ['A', 'B']
    >>> column_names(*Row.from_csv("A,B,C"), labels=("A", "B", "C"), width=2)
    ['A', 'B', 'C']
    """
    if header is None:
        return []
    names = header.text.rstrip("\t").split("\t")
    if labels is None or (names[0] and len(names) <= width):
        return names
    # A triangle can have more names than values in a row, so the count does not show a corner.
    starts_with_object = names[0] in labels and names[0] not in names[1:]
    return names if starts_with_object else names[1:]


def column_headings(frame: Frame, labelled: bool) -> list[str]:
    """Return a heading for every column, or "", with a corner even where R leaves it out.

    >>> column_headings(Frame.from_csv("x,y", "A,1,7", "B,4,3"), labelled=True)
    ['', 'x', 'y']
    """
    width = max(row.text.rstrip("\t").count("\t") + 1 for row in frame.body)
    if frame.header and labelled:
        names = column_names(frame.header, tuple(frame.column(0)), width - 1)
        has_corner = len(names) <= frame.header.text.rstrip("\t").count("\t")
        names.insert(0, frame.header.cell(0) if has_corner else "")
    else:
        names = column_names(frame.header, None, width)
    return names + [""] * (width - len(names))


def names_or_numbers(headings: Sequence[str], frame: Frame) -> list[str]:
    """Return what the caller calls each column: its heading, or else its number in the file."""
    return [heading or str(frame.margin + k + 1) for k, heading in enumerate(headings)]


def chosen_columns(names: Sequence[str], wanted: Collection[str] | None) -> set[int]:
    if not wanted:
        return set()
    if unknown := [repr(name) for name in wanted if name not in names]:
        raise InputError(
            f"there is no column {listing(unknown)}. The columns are {listing(names, 20)}."
        )
    return {k for k, name in enumerate(names) if name in wanted}
