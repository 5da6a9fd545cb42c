"""Text whose cells are set apart by spaces, where a label may hold spaces too."""

import re
from collections.abc import Collection
from itertools import pairwise

from ..inputs.errors import InputError
from .cells import Row, Sheet
from .number_formats import is_number, is_text
from .units_and_marks import without_diagonal_text

Line = tuple[int, str]

_WORD = re.compile(r'"((?:[^"\\]|\\.|"")*)"(?!\S)|(\S+)')


def spaced_sheet(lines: list[str]) -> Sheet:
    """Cut lines at spaces: by position under an indented header, and otherwise word by word."""
    # pandas ends a header with a backslash where it wraps.
    trimmed = (line.expandtabs().removesuffix(" \\").rstrip() for line in lines)
    filled = [(k, line) for k, line in enumerate(trimmed, 1) if line]
    if filled and "reached" in filled[-1][1] and "max.print" in filled[-1][1]:
        raise InputError("R stopped printing before the end. Save the data with write.csv.")
    *before, last = max((line for _, line in filled), key=len, default="-").split()
    if last.isalpha() and is_text(last) and before.count(last) > 1:  # a unit after each number
        filled = [(k, re.sub(rf"(?<=\d) {last}(?!\S)", "", line)) for k, line in filled]
    for top, ((_, above), (_, below)) in enumerate(pairwise(filled[:30])):
        words = below.split()
        stub = _indent(below) + len(words[0])
        if _indent(above) >= stub and '"' not in below and (rows := _printed(filled[top:], stub)):
            return Sheet(rows, has_header=True, title=" ".join(line for _, line in filled[:top]))
    return Sheet(_word_by_word(filled))


def leading_words(words: list[str]) -> int:
    """Count the words of a label: the first, and all after it that cannot be values."""
    return next((k for k in range(1, len(words)) if not is_text(words[k])), len(words))


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _printed(lines: list[Line], stub: int) -> list[Row] | None:
    """Read what R and pandas print: labels in a margin, and blocks of columns below each other."""
    tops = [k for k, (_, line) in enumerate(lines) if _indent(line) >= stub]
    rows: list[list[str]] = []
    header = [""]
    for top, bottom in pairwise([*tops, len(lines)]):
        heading, body = lines[top][1], [line for _, line in lines[top + 1 : bottom]]
        gaps = range(_indent(heading), stub - 1, -1)
        margin = next((p for p in gaps if not any(line[p : p + 1].strip() for line in body)), None)
        if margin is None or not body:
            return None
        labels = [" ".join(line[:margin].split()) for line in body]
        rows = rows or [[label] for label in labels]
        if labels != [row[0] for row in rows]:
            raise InputError(
                f"the block of columns at row {lines[top][0]} does not list the same objects as "
                "the first block. Check that the file is complete."
            )
        names, cells = _columns(heading, [" " * margin + line[margin:] for line in body], labels)
        if top == 0 and _starts_with_names(cells):
            return None
        for row, values in zip(rows, cells, strict=True):
            if values:
                row += [""] * (len(header) - len(row)) + values
        header += names
    for row in rows:
        row[0] = re.sub(r"^\[(\d+),\]$", r"\1", row[0])
    return [Row.of(k, cells) for (k, _), cells in zip(lines, [header, *rows], strict=False)]


def _starts_with_names(cells: list[list[str]]) -> bool:
    """Tell whether the first row is a header itself, so that the line above it was a title."""
    return len(cells[0]) > 1 and all(map(is_text, cells[0])) and not any(map(is_text, cells[-1]))


def _columns(heading: str, body: list[str], labels: list[str]) -> tuple[list[str], list[list[str]]]:
    """Return a block's column names, and each row's cells with a blank for each gap."""
    words = list(re.finditer(r"\S+", heading))
    names = _names([word[0] for word in words], set(labels), join_others=True)
    cells = [line.split() for line in body]
    if all(len(row) == len(names) for row in cells):
        return names, cells
    ends = [[word.end() for word in re.finditer(r"\S+", line)] for line in body]
    edges = sorted({end for row in ends for end in row})
    if not set(edges) <= {word.end() for word in words}:
        return names, cells
    if len(names) > len(edges) and not set(names) & set(labels) and edges[-1:] == [len(heading)]:
        names = [heading[left:right].strip() for left, right in pairwise([0, *edges])]
    column, used = {}, 0
    for k, name in enumerate(names):
        used += len(name.split())
        column[words[used - 1].end()] = k
    if not set(edges) <= set(column):
        return names, cells
    placed = [
        {column[end]: cell for end, cell in zip(row_ends, row, strict=True)}
        for row_ends, row in zip(ends, cells, strict=True)
    ]
    return names, [[row.get(k, "") for k in range(max(row, default=-1) + 1)] for row in placed]


def _names(words: list[str], labels: Collection[str], join_others: bool) -> list[str]:
    """Group the words of a header into names, with the row labels as the dictionary."""
    longest = max((label.count(" ") + 1 for label in labels), default=1)
    names: list[str] = []
    k = 0
    while k < len(words):
        sizes = range(min(longest, len(words) - k), 1, -1)
        size = next((s for s in sizes if " ".join(words[k : k + s]) in labels), 1)
        names.append(" ".join(words[k : k + size]))
        k += size
    known = [k for k, name in enumerate(names) if name in labels]
    if not (join_others and known and longest > 1) and not (join_others and len(known) > 1):
        return names
    # A triangle without its diagonal has one name, first or last, that labels no row.
    first, last = " ".join(names[: known[0]]), " ".join(names[known[-1] + 1 :])
    return [name for name in (first, *names[known[0] : known[-1] + 1], last) if name]


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    end = line.rfind('"') + 1
    end += len((line[end:] + " ").partition(" ")[0])
    words = [bare or re.sub(r'["\\]"', '"', quoted) for quoted, bare in _WORD.findall(line[:end])]
    return words + line[end:].split()


def _heads(rows: list[Row], k: int) -> bool:
    """Tell whether the words in row k are a header, rather than a title or a triangle's label."""
    if k + 2 >= len(rows):
        return False
    words, first, second = rows[k : k + 3]
    set_apart = first.line - words.line > second.line - first.line
    return not set_apart and (first.width > 2 or not is_text(first.cell(0)))


def _is_title_with_numbers(row: Row, first: Row, second: Row) -> bool:
    """Tell whether a line like `Table 1` is set apart from rows that it is unlike."""
    set_apart = first.line - row.line > second.line - first.line
    start, *rest = row.cells()
    unlike = any(map(is_text, rest)) or (row.width == 2 and first.width == second.width > 2)
    return set_apart and is_text(start) and any(map(is_number, rest)) and unlike


def _has_words_in_columns(rows: list[Row]) -> bool:
    """Tell whether a second word is a cell of its own: it has a heading, or names a partner."""
    firsts, seconds = ({row.cell(k) for row in rows} for k in (0, 1))
    has_headings = rows[0].width > 2 and all(map(is_text, rows[0].cells()))
    return has_headings or 2 * len(firsts & seconds) >= len(seconds)


def _word_by_word(lines: list[Line]) -> list[Row]:
    rows = without_diagonal_text([Row(k, "\t".join(_words(line))) for k, line in lines])
    # Three words on every line are a list of pairs, whose two names must stay apart.
    tail = rows[len(rows) // 2 :]
    if tail and all(row.width == 3 for row in tail) and (len(tail) > 2 or rows[0].width == 3):
        top = next(k for k, row in enumerate(rows) if row.width == 3)
        return [Row.of(k, [line]) for k, line in lines[:top]] + rows[top:]
    if len(rows) > 3 and len({row.width for row in rows}) == 1 and _has_words_in_columns(rows):
        return rows
    wordy = []
    for k, (row, (_, line)) in enumerate(zip(rows, lines, strict=True)):
        words = row.text.split("\t", 12)
        if '"' in line or not is_text(words[0]):
            continue
        if not any(map(is_number, words[1:12])) and any(map(is_text, words[1:])):
            wordy.append(k)
        elif (size := leading_words(words[:12])) > 1:
            rows[k] = Row(row.line, row.text.replace("\t", " ", size - 1))
    if (
        len(rows) > 2
        and 0 not in wordy
        and '"' not in lines[0][1]
        and _is_title_with_numbers(*rows[:3])
    ):
        rows[0] = Row.of(rows[0].line, [rows[0].text])
    labels = {row.cell(0) for k, row in enumerate(rows) if k not in wordy}
    for k in wordy:
        names = _names(rows[k].cells(), labels, join_others=False)
        if len(labels.intersection(names)) > 1 or (k + 1 not in wordy and _heads(rows, k)):
            rows[k] = Row.of(rows[k].line, names)
        else:
            size = leading_words(rows[k].cells())
            rows[k] = Row(rows[k].line, rows[k].text.replace("\t", " ", size - 1))
    return rows
