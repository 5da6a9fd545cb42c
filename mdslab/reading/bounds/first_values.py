"""The row in which the values begin, below any titles and header."""

from itertools import zip_longest

from ..number_formats import is_number, is_text, mostly_text
from ..rows import Row
from ..rules import decide


def first_values(rows: list[Row]) -> int | None:
    """Return the position of the first row of values, or None if there are no values."""
    return decide(FIRST_VALUES_RULES, rows)


def below_header_of_mixed_table(rows: list[Row]) -> int | None:
    """Where several columns hold words, the header is the last row with words above the numbers.

    >>> below_header_of_mixed_table(Row.from_csv("name,sex,eyes,age", "A,f,blue,3", "B,m,grey,4"))
    1
    """
    wordy, numeric = _columns_of_words_and_of_numbers(rows)
    width = len(wordy) + len(numeric)
    may_be_pairs = width == 3 and len(numeric) == 1
    if len(wordy) < 2 or len(rows) < 3 or may_be_pairs:
        return None
    wide = [k for k, row in enumerate(rows[:30]) if 2 * len(row.filled()) > width]
    if not wide:
        return None
    if not numeric:
        return wide[0] + 1
    top = wide[0]
    for k in wide:
        cells = [rows[k].cell(j) for j in numeric]
        if mostly_text(cells):
            top = k + 1
        if any(map(is_number, cells)):
            break
    return top


def _columns_of_words_and_of_numbers(rows: list[Row]) -> tuple[list[int], list[int]]:
    """Sort the first 100 columns by 20 rows from the middle of the file."""
    middle = len(rows) // 2
    sample = [row.text.split("\t", 100)[:100] for row in rows[middle : middle + 20]]
    sample = [cells for cells in sample if any(cells[1:])]
    wordy, numeric = [], []
    for j, cells in enumerate(zip_longest(*sample, fillvalue="")):
        if 2 * sum(map(is_text, cells)) > len(cells):
            wordy.append(j)
        elif any(map(is_number, cells)):
            numeric.append(j)
    return wordy, numeric


def first_row_of_mostly_numbers(rows: list[Row]) -> int | None:
    """Values begin where numbers do. But a short line above a wider header belongs to the title.

    >>> first_row_of_mostly_numbers(Row.from_csv("Year,2014", "town,A,B", "A,0,3", "B,3,0"))
    2
    """
    first, widest = None, 0
    for k, row in enumerate(rows):
        if first is not None and (widest > 2 or k > first + 20):
            break
        if not has_values(row):
            if _is_wide_header(rows, k):
                first = None
        elif first is None:
            first, widest = k, len(row.filled())
        else:
            widest = max(widest, len(row.filled()))
    return first


def _is_wide_header(rows: list[Row], k: int) -> bool:
    size = len(rows[k].filled())
    return size > 2 and k + 1 < len(rows) and (size > 3 or rows[k + 1].width > 2)


def has_values(row: Row) -> bool:
    """A row of values is mostly numbers after its label, or it is a pair with its value.

    >>> [has_values(row) for row in Row.from_csv("A,0,3,4", "A,B,3", "3,A,B", "1,A,B,3", "x,y,z")]
    [True, True, True, True, False]
    """
    cells = row.filled()[:400]
    starts_with_number = is_number(cells[0])
    longest_pair = 4 if starts_with_number else 3  # R puts a row number first
    if len(cells) <= longest_pair and not is_text(cells[-1]):
        return True
    if len(cells) <= 3 and starts_with_number:
        return True
    return not all(map(is_text, cells[1:])) and not mostly_text(cells[1:])


def first_row_with_any_number(rows: list[Row]) -> int | None:
    """With too much text beside the numbers, go on all the same, so that a cell can be named.

    >>> first_row_with_any_number(Row.from_csv(",A,B,C", "A,0,near,far"))
    1
    """
    return next((k for k, row in enumerate(rows) if any(map(is_number, row.filled()))), None)


# Where do the values begin? The first rule that does not return None decides.
FIRST_VALUES_RULES = (
    below_header_of_mixed_table,
    first_row_of_mostly_numbers,
    first_row_with_any_number,
)
