"""What R and pandas print: an indented header, labels in a margin, and aligned columns."""

import re
from collections.abc import Collection
from itertools import pairwise

from ...inputs.errors import InputError
from ..number_formats import is_text
from ..rows import Row, Sheet

Line = tuple[int, str]  # its number in the file, and its text
Cells = list[list[str]]


def printed_sheet(lines: list[Line]) -> Sheet | None:
    """Cut lines by position, below a header that is indented past the first label.

    >>> sheet = printed_sheet([(1, "     A B"), (2, "[1,] 0 3"), (3, "[2,] 3 0")])
    >>> [row.cells() for row in sheet.rows]
    [['', 'A', 'B'], ['1', '0', '3'], ['2', '3', '0']]
    """
    for top, ((_, above), (_, below)) in enumerate(pairwise(lines[:30])):
        label_end = _indent(below) + len(below.split()[0])
        if _indent(above) < label_end or '"' in below:
            continue
        if cells := _joined_blocks(lines[top:], label_end):
            numbered = zip(lines[top:], cells, strict=False)
            rows = [Row.of(k, [_without_brackets(row[0]), *row[1:]]) for (k, _), row in numbered]
            return Sheet(rows, has_header=True, title=" ".join(line for _, line in lines[:top]))
    return None


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _without_brackets(label: str) -> str:
    return re.sub(r"^\[(\d+),\]$", r"\1", label)


def _joined_blocks(lines: list[Line], label_end: int) -> Cells | None:
    """A wide table is printed as blocks of columns, one below another. Put them side by side.

    >>> _joined_blocks(list(enumerate(["  x", "A 1", "B 2", "  y", "A 3", "B 4"])), label_end=1)
    [['', 'x', 'y'], ['A', '1', '3'], ['B', '2', '4']]
    """
    tops = [k for k, (_, line) in enumerate(lines) if _indent(line) >= label_end]
    header = [""]
    rows: Cells = []
    for top, bottom in pairwise([*tops, len(lines)]):
        number, heading = lines[top]
        body = [line for _, line in lines[top + 1 : bottom]]
        margin = _margin(heading, body, label_end)
        if margin is None:
            return None
        labels = [" ".join(line[:margin].split()) for line in body]
        rows = rows or [[label] for label in labels]
        _require_same_objects(labels, rows, number)
        names, cells = _columns(heading, [" " * margin + line[margin:] for line in body], labels)
        if top == 0 and starts_with_names(cells):
            return None
        for row, values in zip(rows, cells, strict=True):
            if values:
                row += [""] * (len(header) - len(row)) + values
        header += names
    return [header, *rows]


def _margin(heading: str, body: list[str], label_end: int) -> int | None:
    """Return where the labels end: the last place before the heading that no line fills."""
    for place in range(_indent(heading), label_end - 1, -1):
        if body and not any(line[place : place + 1].strip() for line in body):
            return place
    return None


def _require_same_objects(labels: list[str], rows: Cells, line: int) -> None:
    if labels != [row[0] for row in rows]:
        raise InputError(
            f"the block of columns at row {line} does not list the same objects as "
            "the first block. Check that the file is complete."
        )


def starts_with_names(cells: Cells) -> bool:
    """If the first row is a header itself, the indented line above it was a centered title.

    >>> starts_with_names([["x", "y"], ["1", "2"]])
    True
    """
    return len(cells[0]) > 1 and all(map(is_text, cells[0])) and not any(map(is_text, cells[-1]))


def _columns(heading: str, body: list[str], labels: list[str]) -> tuple[list[str], Cells]:
    """Return a block's column names, and each row's cells with a blank for each gap.

    Where a row has too few cells, each belongs to the name that ends where it ends.

    >>> _columns("  wet days pH", ["        12  7", "            6"], ["A", "B"])
    (['wet days', 'pH'], [['12', '7'], ['', '6']])
    """
    names = with_unlabelled_name_joined(grouped_names(heading.split(), set(labels)), set(labels))
    cells = [line.split() for line in body]
    if all(len(row) == len(names) for row in cells):
        return names, cells
    ends = [_word_ends(line) for line in body]
    edges = sorted(set[int]().union(*ends))
    if not set(edges) <= set(_word_ends(heading)):
        return names, cells
    if len(names) > len(edges) and not set(names) & set(labels) and edges[-1:] == [len(heading)]:
        names = [heading[left:right].strip() for left, right in pairwise([0, *edges])]
    column_at = _columns_by_end(heading, names)
    if not set(edges) <= set(column_at):
        return names, cells
    return names, [_placed(row, at, column_at) for row, at in zip(cells, ends, strict=True)]


def _word_ends(line: str) -> list[int]:
    return [word.end() for word in re.finditer(r"\S+", line)]


def _columns_by_end(heading: str, names: list[str]) -> dict[int, int]:
    """Return, for the place where each name ends, the number of its column."""
    ends, column_at, words = _word_ends(heading), {}, 0
    for k, name in enumerate(names):
        words += len(name.split())
        column_at[ends[words - 1]] = k
    return column_at


def _placed(cells: list[str], ends: list[int], column_at: dict[int, int]) -> list[str]:
    found = {column_at[end]: cell for end, cell in zip(ends, cells, strict=True)}
    return [found.get(k, "") for k in range(max(found, default=-1) + 1)]


def grouped_names(words: list[str], labels: Collection[str]) -> list[str]:
    """Group the words of a header into names, with the row labels as the dictionary.

    >>> grouped_names(["Oslo", "New", "York"], {"Oslo", "New York"})
    ['Oslo', 'New York']
    """
    longest = max((label.count(" ") + 1 for label in labels), default=1)
    names: list[str] = []
    k = 0
    while k < len(words):
        sizes = range(min(longest, len(words) - k), 1, -1)
        size = next((s for s in sizes if " ".join(words[k : k + s]) in labels), 1)
        names.append(" ".join(words[k : k + size]))
        k += size
    return names


def with_unlabelled_name_joined(names: list[str], labels: Collection[str]) -> list[str]:
    """A triangle without its diagonal has one name, first or last, that labels no row.

    >>> with_unlabelled_name_joined(["Le", "Mans", "Oslo", "Rome"], {"Oslo", "Rome", "Bern"})
    ['Le Mans', 'Oslo', 'Rome']
    """
    known = [k for k, name in enumerate(names) if name in labels]
    least = 1 if any(" " in label for label in labels) else 2
    if len(known) < least:
        return names
    first, last = " ".join(names[: known[0]]), " ".join(names[known[-1] + 1 :])
    return [name for name in (first, *names[known[0] : known[-1] + 1], last) if name]
