"""Text whose cells are set apart by spaces, where a label may hold spaces too."""

import re

from ...inputs.errors import InputError
from ..number_formats import is_number, is_text
from ..rows import Row, Sheet
from .diagonal import without_diagonal_text
from .printed import Line, grouped_names, printed_sheet

_WORD = re.compile(r'"((?:[^"\\]|\\.|"")*)"(?!\S)|(\S+)')
_FIRST_WORDS = 12  # of a line: enough to hold its label and show whether numbers follow


def spaced_sheet(lines: list[str]) -> Sheet:
    """Cut lines at spaces: by position under an indented header, and otherwise word by word."""
    # pandas ends a header with a backslash where it wraps.
    trimmed = (line.expandtabs().removesuffix(" \\").rstrip() for line in lines)
    filled = [(k, line) for k, line in enumerate(trimmed, 1) if line]
    if filled and "reached" in filled[-1][1] and "max.print" in filled[-1][1]:
        raise InputError("R stopped printing before the end. Save the data with write.csv.")
    filled = without_unit_words(filled)
    return printed_sheet(filled) or Sheet(_word_by_word(filled))


def without_unit_words(lines: list[Line]) -> list[Line]:
    """A word that follows each number of the longest line is a unit, and no cell.

    >>> without_unit_words([(1, "Oslo 0 km 3 km 4 km")])
    [(1, 'Oslo 0 3 4')]
    """
    *before, last = max((line for _, line in lines), key=len, default="-").split()
    if last.isalpha() and is_text(last) and before.count(last) > 1:
        return [(k, re.sub(rf"(?<=\d) {last}(?!\S)", "", line)) for k, line in lines]
    return lines


def _word_by_word(lines: list[Line]) -> list[Row]:
    """Make each word a cell, and then join the words that belong to one name or title."""
    rows = without_diagonal_text([Row(k, "\t".join(_words(line))) for k, line in lines])
    if has_three_words_in_each_row(rows):
        top = next(k for k, row in enumerate(rows) if row.width == 3)
        titles = [Row.of(k, [line]) for k, line in lines[:top]]
        return titles + rows[top:]
    if has_words_in_columns(rows):
        return rows
    # A line with quotes shows by itself where its names end.
    unquoted = [k for k, (_, line) in enumerate(lines) if '"' not in line]
    return _with_names_joined(rows, unquoted)


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    end = line.rfind('"') + 1
    end += len((line[end:] + " ").partition(" ")[0])
    words = [bare or re.sub(r'["\\]"', '"', quoted) for quoted, bare in _WORD.findall(line[:end])]
    return words + line[end:].split()


def has_three_words_in_each_row(rows: list[Row]) -> bool:
    """Three words on every line, below any title, are pairs, whose two names must stay apart.

    >>> has_three_words_in_each_row(Row.from_csv("Oslo,Rome,3", "Oslo,Bern,4", "Rome,Bern,5"))
    True
    """
    tail = rows[len(rows) // 2 :]
    return {row.width for row in tail} == {3} and (len(tail) > 2 or rows[0].width == 3)


def has_words_in_columns(rows: list[Row]) -> bool:
    """In rows of one length, a second word is a cell if it has a heading, or names a partner.

    >>> has_words_in_columns(Row.from_csv("name,sex,age", "Ann,f,30", "Bob,m,40", "Cy,m,50"))
    True
    """
    if len(rows) <= 3 or len({row.width for row in rows}) > 1:
        return False
    firsts, seconds = ({row.cell(k) for row in rows} for k in (0, 1))
    has_headings = rows[0].width > 2 and all(map(is_text, rows[0].cells()))
    return has_headings or 2 * len(firsts & seconds) >= len(seconds)


def _with_names_joined(rows: list[Row], unquoted: list[int]) -> list[Row]:
    """Join the words of labels. Then use the labels to tell where the names of a header end.

    >>> rows = Row.from_csv("Le,Mans,Oslo", "Le,Mans,0,3", "Oslo,3,0")
    >>> [row.cells() for row in _with_names_joined(rows, unquoted=[0, 1, 2])]
    [['Le Mans', 'Oslo'], ['Le Mans', '0', '3'], ['Oslo', '3', '0']]
    """
    rows = list(rows)
    named = [k for k in unquoted if is_text(rows[k].cell(0))]
    wordy = {k for k in named if _has_only_words(rows[k])}
    for k in set(named) - wordy:
        rows[k] = _with_label_joined(rows[k], _first_words(rows[k]))
    if 0 in named and 0 not in wordy and starts_with_numbered_title(rows):
        rows[0] = Row.of(rows[0].line, [rows[0].text])
    labels = {row.cell(0) for k, row in enumerate(rows) if k not in wordy}
    for k in sorted(wordy):
        names = grouped_names(rows[k].cells(), labels)
        names_objects = len(labels.intersection(names)) > 1
        if names_objects or (k + 1 not in wordy and stands_above_values(rows[k : k + 3])):
            rows[k] = Row.of(rows[k].line, names)
        else:
            rows[k] = _with_label_joined(rows[k], rows[k].cells())
    return rows


def _first_words(row: Row) -> list[str]:
    return row.text.split("\t", _FIRST_WORDS)[:_FIRST_WORDS]


def _has_only_words(row: Row) -> bool:
    """Tell a header, a title or a lone label of several words from a row with values."""
    words = row.text.split("\t", _FIRST_WORDS)
    return not any(map(is_number, words[1:_FIRST_WORDS])) and any(map(is_text, words[1:]))


def _with_label_joined(row: Row, words: list[str]) -> Row:
    return Row(row.line, row.text.replace("\t", " ", leading_words(words) - 1))


def leading_words(words: list[str]) -> int:
    """Count the words of a label: the first, and all after it that cannot be values.

    >>> leading_words(["New", "York", "0", "3"])
    2
    """
    return next((k for k in range(1, len(words)) if not is_text(words[k])), len(words))


def _is_set_apart(row: Row, first: Row, second: Row) -> bool:
    """Tell whether more blank lines follow a row than follow the next one."""
    return first.line - row.line > second.line - first.line


def stands_above_values(rows: list[Row]) -> bool:
    """Words right above a full row are a header. Otherwise they are a title or a triangle's label.

    >>> stands_above_values(Row.from_csv("height,mass", "Ann,170,60", "Bob,180,80"))
    True
    >>> stands_above_values(Row.from_csv("New,York", "Oslo,3", "Rome,4,5"))
    False
    """
    if len(rows) < 3 or _is_set_apart(*rows):
        return False
    return rows[1].width > 2 or not is_text(rows[1].cell(0))


def starts_with_numbered_title(rows: list[Row]) -> bool:
    """A line like `Table 1` is a title, if a blank line sets it apart from rows that it is unlike.

    >>> title, _, *body = Row.from_csv("Table,1", "", "A,0,3", "B,3,0")
    >>> starts_with_numbered_title([title, *body])
    True
    """
    if len(rows) < 3 or not _is_set_apart(*rows[:3]):
        return False
    title, first, second = rows[:3]
    start, *rest = title.cells()
    is_unlike = any(map(is_text, rest)) or (title.width == 2 and first.width == second.width > 2)
    return is_text(start) and any(map(is_number, rest)) and is_unlike
