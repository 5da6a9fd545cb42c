"""Read an answer as its writer meant it: the letter in "(b)", the number in "50%" or "14 km".

The site's static/expression.js reads the same forms, and tests/typed_answers.json tests both.
"""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from .arithmetic import compute

_SPELLINGS = {
    "−": "-",
    "–": "-",
    "×": "*",
    "^": "**",
    "√": "sqrt ",
    "π": "pi",
    "np.array": "",
    "np.": "",
    "math.": "",
}
_UNIT = re.compile(r"(?<=[\d)])\s*(?!pi\b)[a-z°²]+(?: [a-z]+)?\.?$")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2},\d{3}")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
# A space between two numbers, as in "6 -3". In "6 - 3" the minus belongs to neither.
_SPACE_BETWEEN = re.compile(r"(?<=[\d.)\]i])\s+(?=[-+]?(?:[\d.(\[]|sqrt|pi))")


def letter(given: Any) -> str:
    """Return the letter of an option, without its brackets, quotes or full stop.

    >>> letter(" (B). "), letter(["c"])
    ('b', 'c')
    """
    return str(given).strip(" ()[]{}.,'\"").lower()


def readings(given: Any, *, one_number: bool) -> list[Any]:
    """Return what an answer may mean, the likeliest first. A plain number means itself.

    >>> readings("50%", one_number=True), readings((0, 5), one_number=True)
    ([0.5, 50.0], [0.5])
    >>> readings(["1/4", "−3 km"], one_number=False)
    [[0.25, -3.0]]
    """
    is_pair = isinstance(given, tuple) and [type(part) for part in given] == [int, int]
    if one_number and is_pair and given[1] >= 0:  # x = 0,5 makes a tuple
        return [float(f"{given[0]}.{given[1]}")]
    if isinstance(given, str):
        return _readings_of_text(given, one_number) or [given]
    if type(given) in (list, tuple):
        return [type(given)(readings(part, one_number=False)[0] for part in given)]
    if isinstance(given, np.matrix):
        return [np.asarray(given)]
    return [given]


def _readings_of_text(text: str, one_number: bool) -> list[Any]:
    text = text.lower()
    for spelling, plain in _SPELLINGS.items():
        text = text.replace(spelling, plain)
    text = _UNIT.sub("", text.strip())
    bare = text.removesuffix("%").strip()
    forms = _as_one_number(bare) if one_number else _as_several_numbers(bare)
    values = []
    for form in forms:
        with suppress(SyntaxError, RecursionError):
            if bare != text:
                values.append(compute(f"({form}) / 100"))
            values.append(compute(form))
    return values


def _as_one_number(text: str) -> list[str]:
    """Between digits, a comma is a decimal point, or marks thousands, or makes a list after all.

    >>> _as_one_number("1,500")
    ['1.500', '1500', '1,500']
    """
    if not _DECIMAL_COMMA.search(text):
        return [text]
    forms = [_DECIMAL_COMMA.sub(".", text)]
    if _THOUSANDS.fullmatch(text):
        forms.append(text.replace(",", ""))
    return [*forms, text]


def _as_several_numbers(text: str) -> list[str]:
    """Where spaces or semicolons separate the numbers, a comma may be a decimal point.

    >>> _as_several_numbers("0,1; 2,5")
    ['0.1, 2.5', '[0,1], [ 2,5]']
    """
    with_points = _DECIMAL_COMMA.sub(".", text)
    is_separated = ";" in text or _SPACE_BETWEEN.search(text)
    if is_separated and "," in text and "," not in with_points:
        return [_with_commas(with_points), _with_commas(text)]
    return [_with_commas(text)]


def _with_commas(text: str) -> str:
    """Write a list as Python does. A semicolon ends a number, or a row of several.

    >>> _with_commas("[6 -3 -3]"), _with_commas("[1 2; 3 4]")
    ('[6,-3,-3]', '[[1,2], [ 3,4]]')
    """
    if "," not in text:
        text = _SPACE_BETWEEN.sub(",", text)
    if ";" not in text or "," not in text or "[" in text[1:]:
        return text.replace(";", ",")
    rows = text.replace(";", "], [")
    return f"[{rows}]"
