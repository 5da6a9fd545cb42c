"""Text on the diagonal of a matrix: a mark such as X, or the names of the objects."""

from ..number_formats import is_text
from ..rows import Row


def without_diagonal_text(rows: list[Row]) -> list[Row]:
    """Clear a diagonal of words. If they are the only names of the objects, they become labels.

    >>> [row.cells() for row in without_diagonal_text(Row.from_csv("A", "3,B", "4,5,C"))]
    [['A', '-'], ['B', '3', '-'], ['C', '4', '5', '-']]
    """
    steps = staircase_of_words(rows)
    words = [rows[k].cell(j) for k, j in steps.items()]
    are_marks = len(set(words)) == 1
    left = min(steps.values(), default=0)
    rows = list(rows)
    for (k, j), word in zip(steps.items(), words, strict=True):
        cells = rows[k].cells()
        cells[j] = "-"
        has_label = is_text(cells[0]) or word in cells
        if not are_marks and not has_label:
            cells.insert(left, word)
        rows[k] = Row.of(rows[k].line, cells)
    return rows


def staircase_of_words(rows: list[Row]) -> dict[int, int]:
    """Return, by row, the column of a word among numbers that moves one to the right each row.

    The search starts in the middle row, which is no title, and goes down and up from there.

    >>> sorted(staircase_of_words(Row.from_csv("A,X,3,4", "B,3,X,5", "C,4,5,X")).items())
    [(0, 1), (1, 2), (2, 3)]
    """
    used = [k for k, row in enumerate(rows) if row.text.strip()]
    if not used:
        return {}
    middle = len(used) // 2
    words = [j for j, cell in enumerate(rows[used[middle]].cells()) if is_text(cell)]
    if len(words) not in (1, 2):
        return {}
    after_labels = words[0] + 1 if len(words) == 2 else 0
    steps = {}
    for way in (range(middle, len(used)), range(middle - 1, -1, -1)):
        for i in way:
            column = words[-1] + i - middle
            if not _is_lone_word(rows[used[i]], column, after_labels):
                break
            steps[used[i]] = column
    return steps if len(steps) >= max(3, len(used) / 3) else {}


def _is_lone_word(row: Row, column: int, after_labels: int) -> bool:
    if column < after_labels or not is_text(row.cell(column)):
        return False
    near = row.cells()[max(after_labels, column - 1) : column + 2]
    return sum(map(is_text, near)) == 1
