"""Record the arithmetic that a function does, so that a page's script can do it again."""

from collections.abc import Callable, Sequence
from numbers import Real
from typing import Any

import numpy as np

Formula = float | list[Any]  # a number, ["given", argument, entry], or [sign, left, right]


def _operation(sign: str, *, swapped: bool = False) -> Callable[["Traced", Any], Any]:
    def apply(self: "Traced", other: Any) -> Any:
        if not isinstance(other, Traced | Real):
            return NotImplemented  # an array applies the operation to each of its entries
        left, right = (other, self) if swapped else (self, other)
        return Traced([sign, _formula(left), _formula(right)])

    return apply


class Traced:
    """Stands for a number, and remembers how it was computed."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula

    __add__, __radd__ = _operation("+"), _operation("+", swapped=True)
    __sub__, __rsub__ = _operation("-"), _operation("-", swapped=True)
    __mul__, __rmul__ = _operation("*"), _operation("*", swapped=True)
    __truediv__, __rtruediv__ = _operation("/"), _operation("/", swapped=True)
    __lt__, __gt__ = _operation("<"), _operation("<", swapped=True)
    __le__, __ge__ = _operation("<="), _operation("<=", swapped=True)
    __pow__ = _operation("**")

    def __neg__(self) -> Any:
        return 0 - self

    def __abs__(self) -> Any:
        return (self * self) ** 0.5

    def __bool__(self) -> bool:
        raise TypeError("a formula cannot branch")


def trace(function: Callable[..., Any], shapes: Sequence[tuple[int, ...]]) -> list[Formula] | None:
    """Return a formula for each entry of the result, or None if it is not plain arithmetic.

    >>> trace(lambda x: x.sum() / 2, [(2,)])
    [['/', ['+', ['given', 0, 0], ['given', 0, 1]], 2.0]]
    """
    arguments = []
    for k, shape in enumerate(shapes):
        entries = [Traced(["given", k, entry]) for entry in range(int(np.prod(shape)))]
        arguments.append(np.array(entries, dtype=object).reshape(shape)[()])
    try:
        return [_formula(entry) for entry in np.array(function(*arguments), dtype=object).flat]
    except (TypeError, AttributeError):
        return None


def _formula(value: Any) -> Formula:
    return value.formula if isinstance(value, Traced) else float(value)
