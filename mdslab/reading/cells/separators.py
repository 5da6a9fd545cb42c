"""Lines of text to cells: which separator a file uses, and how to cut at it."""

import csv
import re
from collections.abc import Iterator

from ...inputs.errors import InputError
from ..number_formats import is_number, is_text
from ..rows import Row, Sheet
from .named_formats import named_format
from .phylip import phylip_sheet
from .spaced import spaced_sheet

_QUOTED = re.compile(r'"[^"]*"')
_QUOTED_LABEL = re.compile(r'"([^"\t]*)"')
# What is left in a cell when a line is cut at the wrong separator. The bracket is from R's [1,].
_UNCUT = re.compile(r"\].*|[-+.\deE]*[\s,;|][-+.\deE\s,;|]*|.*\s[\d.]+\s+[\d.]+")


def text_sheet(lines: list[str]) -> Sheet:
    """Cut lines into cells, whichever way they are separated."""
    if known := named_format(lines):
        return known
    lines, comments = _without_comments(lines)
    separator = declared_separator(lines[0])
    if separator:
        lines[0] = ""
    else:
        separator = likeliest_separator(lines)
    sheet = phylip_sheet(lines) if separator in ("", "\t") else None
    if sheet is None and separator:
        sheet = Sheet(list(_rows(lines, separator)), separator)
    sheet = sheet or spaced_sheet(lines)
    return sheet._replace(title=f"{comments} {sheet.title}")


def is_output_in_report(lines: list[str]) -> bool:
    """R Markdown puts a mark before every line that R printed. These lines are no comments.

    >>> is_output_in_report(["##   A B", "## A 0 3"])
    True
    """
    return all(line.startswith(("##", "#>")) for line in lines if line)


def _without_comments(lines: list[str]) -> tuple[list[str], str]:
    """Blank the comments above the table, so that every line keeps its number.

    >>> _without_comments(["# by road", "#OTU ID,S1,S2"])
    (['', '#OTU ID,S1,S2'], '# by road')
    """
    if is_output_in_report(lines):
        return [line[3:] for line in lines], ""
    top = 0
    while top < len(lines) and re.match(r'\s*$|"?#+( |$)', lines[top]):
        top += 1
    return [""] * top + lines[top:], " ".join(lines[:top])


def declared_separator(first_line: str) -> str | None:
    """A file that is meant for Excel may name its separator.

    >>> declared_separator("sep=:")
    ':'
    """
    declared = re.fullmatch(r'"?sep=(.)"?[,; ]*', first_line)
    return declared[1] if declared else None


def likeliest_separator(lines: list[str]) -> str:
    """Return the first separator that cuts most lines cleanly, or "" for runs of spaces.

    >>> likeliest_separator(["Oslo;0;3,5", "Rome;3,5;0"])
    ';'
    """
    sample = _sample(lines)
    for separator in "\t;|":
        if cuts_most_lines(separator, sample):
            return separator
    if cuts_most_lines(",", sample) and not commas_are_in_numbers(sample):
        return ","
    return ""


def _sample(lines: list[str]) -> list[str]:
    """Return the starts of up to 40 lines, preferably with digits, and with nothing in quotes."""
    lines = [line for line in lines if line and not line.isspace()]
    sample = [_QUOTED.sub(_stand_in, line)[:300] for line in lines[:: len(lines) // 40 + 1]]
    return [line for line in sample if re.search(r"\d", line)] or sample


def cuts_most_lines(separator: str, sample: list[str]) -> bool:
    """The right separator leaves one value in each cell, in at least half of the lines.

    >>> cuts_most_lines(",", ["Paris, TX 0 35 41"]), cuts_most_lines(",", ["Paris,0,35,41"])
    (False, True)
    """
    cut = [line.split(separator) for line in sample if separator in line.strip()]
    clean = [cells for cells in cut if not any(map(_is_uncut, cells[1:])) and _has_value(cells)]
    return bool(clean) and 2 * len(clean) >= len(sample)


def _stand_in(quoted: re.Match[str]) -> str:
    return "1" if is_number(quoted[0][1:-1].strip()) else "q"


def _has_value(cells: list[str]) -> bool:
    """Tell a row from words with a comma in them. A row of categories has no number to show."""
    return len(cells) > 2 or any(not is_text(cell.strip()) for cell in cells)


def _is_uncut(cell: str) -> bool:
    cell = cell.strip()
    return bool(_UNCUT.fullmatch(cell)) and not is_number(cell)


def commas_are_in_numbers(sample: list[str]) -> bool:
    """Text that is separated by spaces may have commas as decimal or thousands marks.

    >>> commas_are_in_numbers(["Oslo 0 1,212", "Rome 1,212 0"])
    True
    """
    lines = [line.split() for line in sample if re.search(r"\d,\d", line)]
    # The last word of a long line may have been cut short.
    words = [word for words in lines for word in words[:20] if "," in word]
    return any(len(words) > 1 for words in lines) and all(map(is_number, words))


def _rows(lines: list[str], separator: str) -> Iterator[Row]:
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        # R quotes only the label, and the csv module is too slow for the rest of a long line.
        label = _QUOTED_LABEL.match(line)
        if label and separator not in label[1] and line.find('"', label.end()) < 0:
            line = label[1] + line[label.end() :]
        if '"' in line:
            yield Row.of(number, _quoted_cells(number, line, numbered, separator))
        else:
            yield Row.cut(number, line, separator)


def _quoted_cells(
    number: int, line: str, later: Iterator[tuple[int, str]], separator: str
) -> list[str]:
    """Return the cells of a record, which goes on into later lines while a quote is open."""

    def record() -> Iterator[str]:
        yield line + "\n"
        yield from (text + "\n" for _, text in later)
        raise csv.Error

    try:
        return next(csv.reader(record(), delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError(
            f"a quote in row {number} is never closed. Close it or remove it."
        ) from None
