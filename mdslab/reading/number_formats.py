"""Cells to numbers: decimal and thousands marks, and the ways to write a missing value."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import inf, nan

import numpy as np

from ..inputs.arrays import Vector
from ..inputs.errors import InputError, listing, setting

MISSING = {"", "-", "--", "---", "–", "—", "−", ".", "?"}
MISSING |= {"na", "n/a", "n.a.", "<na>", "#n/a", "nan", "null", "none"}
_WORDS = dict.fromkeys(MISSING, nan) | {"inf": inf, "-inf": -inf, "true": 1.0, "false": 0.0}
_SPACERS = " \xa0\u202f\u2009'’"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    """Match a number, with a percent sign or stars of significance after it."""
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}{_SPACERS}]\d{{3}})+)"
    ends_in_point = "|[0-9]+[.]" if decimal == "." else ""  # as NumPy prints 3.0
    digits = rf"(?:{whole}(?:[{decimal}]\d+)?|[{decimal}]\d+{ends_in_point})"
    return re.compile(rf"[-+−]?{digits}(?:[eE][-+]?\d+)?(?:\s?%| ?[*†]{{1,3}})?")


_NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PLAIN = {
    ".": str.maketrans("−", "-", ",%*†" + _SPACERS),
    ",": str.maketrans("−,", "-.", ".%*†" + _SPACERS),
}


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number under either decimal mark."""
    return bool(_NUMBER["."].fullmatch(cell) or _NUMBER[","].fullmatch(cell))


def is_text(cell: str) -> bool:
    """Tell whether a cell can only be a name."""
    return cell.lower() not in _WORDS and not is_number(cell)


def is_whole(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 20


def mostly_text(cells: Sequence[str]) -> bool:
    sample = cells[:: len(cells) // 200 + 1]
    return sum(map(is_text, sample)) > sum(map(is_number, sample))


def number(cell: str, decimal: str) -> float | None:
    """Return a cell's value: NaN if it is marked as missing, None if it is no number."""
    if not _NUMBER[decimal].fullmatch(cell):
        return _WORDS.get(cell.lower())
    return float(cell.translate(_TO_PLAIN[decimal])) / (100 if cell.endswith("%") else 1)


def plain_numbers(text: str, decimal: str) -> Vector | None:
    """Parse a long run of cells at NumPy's speed, or return None if one needs a closer look."""
    if len(text) < 40 or (decimal == "," and "." in text):
        return None
    if decimal == ",":
        text = text.replace(",", ".")
    with suppress(ValueError):
        return _loadtxt(text)
    text = f"\t{text}\t"
    for mark in ("", "-", "NA"):
        for _ in range(2):  # neighbours share a tab, so one pass finds only every second one
            text = text.replace(f"\t{mark}\t", "\tnan\t")
    with suppress(ValueError):
        return _loadtxt(text[1:-1])
    return None


def _loadtxt(text: str) -> Vector:
    return np.loadtxt([text], delimiter="\t", comments=None, ndmin=1)


def bad_cells(cells: Sequence[str], place: str, decimal: str, hint: str = "") -> InputError:
    """Count the cells that are not numbers, and show one of each kind. The first is at `place`."""
    found = f"{place} holds {cells[0][:40]!r}, which is not a number."
    cure = "Correct it, or write NA if the value is missing."
    if len(cells) > 1:
        kinds = {re.sub(r"\d+([.,]\d+)*", "0", cell): repr(cell[:20]) for cell in cells}
        found += f" In all, {len(cells):,} cells are not, such as {listing([*kinds.values()])}."
        cure = "Leave only the number in each, or write NA if the value is missing."
    if is_number(cells[0]):
        cure = f"The decimal mark is taken to be '{decimal}': use one mark in the whole file."
    return InputError(f"{found} {cure} {hint}".strip())


def decimal_mark(texts: Sequence[str], separator: str) -> str:
    """Return the decimal mark of rows of cells. One number such as 0,5 or 1.25 settles it.

    >>> decimal_mark(["1.234", "0,5"], ";")
    ','
    """
    doubtful = ""
    for text in filter(_has_mark, texts):
        for cell in text.split("\t"):
            marks = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(cell)]
            if len(marks) == 1:
                return marks[0]
            if marks and not doubtful and _has_mark(cell):
                doubtful = cell
    return _mark_in_doubt(doubtful, texts, separator) if doubtful else "."


def _has_mark(text: str) -> bool:
    return "." in text or "," in text


def _mark_in_doubt(doubtful: str, texts: Sequence[str], separator: str) -> str:
    """Where every number with a mark is like 1.234, only a file with commas between cells is read.

    >>> _mark_in_doubt("1.234", ["1.234", "2.500"], ",")
    '.'
    """
    mark, other = ".," if "." in doubtful else ",."
    # Commas between cells make the point the likely mark. The numbers must agree with that.
    if separator == "," and _counts_past_a_thousand(texts, mark) == (mark == ","):
        return "."
    raise InputError(
        f"the '{mark}' in {doubtful} could be a decimal mark or a thousands mark, and no other "
        f"number settles it. Give {setting('decimal', mark)} if it is a decimal mark, or "
        f"{setting('decimal', other)} if {doubtful} means {doubtful.replace(mark, '')}."
    )


def _counts_past_a_thousand(texts: Iterable[str], mark: str) -> bool:
    """Tell whether some column holds both a number like 587 and one like 1,212.

    >>> _counts_past_a_thousand(["587", "1,212"], ",")
    True
    """
    seen: defaultdict[int, set[bool]] = defaultdict(set)
    for text in texts:
        for column, cell in enumerate(text.split("\t")):
            if mark in cell or (len(cell) == 3 and cell.isdecimal()):
                seen[column].add(mark in cell)
    return any(len(sorts) == 2 for sorts in seen.values())
