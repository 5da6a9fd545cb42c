"""Several matrices, one below another, as where each rater has one."""

from ...inputs.errors import InputError
from ..bounds.frame import Frame
from ..number_formats import is_number, is_text
from ..rows import Row


def several_matrices(count: int) -> InputError:
    return InputError(
        f"the file holds {count} matrices, one below another. Save each in a file of its own, or "
        "save their mean. To scale the matrices of several raters together, read each file and "
        "pass them all to mdslab.indscal (chapter 16)."
    )


def require_one_matrix(frame: Frame) -> None:
    if any(len(frame.body) <= row.width + 1 for row in frame.body):
        return
    rows = [row for row in frame.body if any(map(is_number, row.filled()))]
    n = rows_repeat_after(rows)
    if n and not each_row_has_its_own_name(rows):
        raise several_matrices(len(rows) // n)


def each_row_has_its_own_name(rows: list[Row]) -> bool:
    """Then the rows are the objects of a table, even if its groups come in turn.

    >>> each_row_has_its_own_name(Row.from_csv("p1,north,3", "p2,south,4", "p3,north,5"))
    True
    """
    names = [row.cell(0) for row in rows]
    return all(map(is_text, names)) and len(set(names)) == len(names)


def rows_repeat_after(rows: list[Row]) -> int | None:
    """Return n if the rows come back every n rows, and are about n cells long.

    >>> rows_repeat_after(Row.from_csv("A,0", "B,3,0", "C,4,5,0", "A,0", "B,2,0", "C,6,5,0"))
    3
    """
    keys = [(_object_of(row), len(row.filled())) for row in rows]
    if not keys or keys[0] not in keys[1:]:
        return None
    n = keys.index(keys[0], 1)
    longest = max(size for _, size in keys)
    is_about_square = n > 2 and abs(n - longest) <= 2
    return n if is_about_square and keys == keys[:n] * (len(keys) // n) else None


def _object_of(row: Row) -> str | int | None:
    """Know a row by its label, which may follow a rater's name, or else by where its zero is."""
    cells = row.filled()
    if names := [cell for cell in cells[:2] if is_text(cell)]:
        return names[-1]
    return next((k for k, cell in enumerate(cells) if not cell.strip("0.,")), None)
