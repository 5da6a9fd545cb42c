"""Other forms in which a learner may write a right answer, such as "18 / 7", "50%" or "14 km"."""

import ast
import math
import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np

# The site's static/expression.js reads the same forms.
_SPELLINGS = {"−": "-", "–": "-", "×": "*", "^": "**", "π": "pi", "np.": "", "math.": ""}
_UNIT = re.compile(r"(?<=[\d)])\s*(?!pi\b)[a-zA-Z°²]+(?: [a-zA-Z]+)?\.?$")
_WITH_COMMA = re.compile(r"-?\d+,\d+")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2},\d{3}")
_OPERATIONS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}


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
    for spelling, plain in _SPELLINGS.items():
        text = text.replace(spelling, plain)
    text = _UNIT.sub("", text.strip())
    divisors = [100, 1] if text.endswith("%") else [1]
    text = text.removesuffix("%").strip()
    texts = [text]
    if one_number and _WITH_COMMA.fullmatch(text):
        texts = [text.replace(",", ".")]
        if _THOUSANDS.fullmatch(text):
            texts.append(text.replace(",", ""))
    try:
        values = [_evaluate(ast.parse(form, mode="eval").body) for form in texts]
        return [value / d if d > 1 else value for value in values for d in divisors]
    except (SyntaxError, ValueError, TypeError, ArithmeticError, RecursionError):
        return []


def _evaluate(node: ast.expr) -> Any:
    """Compute arithmetic, and lists of it. Nothing is run as code."""
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id="pi"):
            return math.pi
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_evaluate(operand)
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return _evaluate(operand)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATIONS:
            return _OPERATIONS[type(op)](float(_evaluate(left)), float(_evaluate(right)))
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
            return math.sqrt(_evaluate(argument))
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return [_evaluate(item) for item in items]
    raise ValueError("not arithmetic")
