"""Compute typed arithmetic, and lists of it. Nothing is run as code.

The site's static/expression.js has the same grammar, and tests/typed_answers.json tests both.

    list    = sum {"," sum}
    sum     = product {("+" | "-") product}
    product = signed {("*" | "/") signed}
    signed  = ("+" | "-") signed | atom ["**" signed]
    atom    = number | "pi" | "sqrt" atom | "(" list ")" | "[" list "]"
"""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np

Operation: TypeAlias = Callable[[float, float], float]

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_TOKEN = re.compile(rf"{_NUMBER}|[a-z]+|\*\*|\S")
_END = ""


@np.errstate(all="ignore")
def compute(text: str) -> Any:
    """Return a number or nested lists of numbers. Raise `SyntaxError` for any other text.

    >>> compute("-2**2 + sqrt 9"), compute("[1, 2] / 2")
    (-1.0, [0.5, 1.0])
    """
    return _Parser(text).list(_END)


class _Parser:
    """Has one method for each line of the grammar."""

    def __init__(self, text: str) -> None:
        self.tokens = [*_TOKEN.findall(text), _END]

    def take(self, token: str) -> bool:
        """Go past the next token if it is this one."""
        is_next = self.tokens[0] == token
        if is_next:
            del self.tokens[0]
        return is_next

    def list(self, closing: str) -> Any:
        items = [self.sum()]
        has_comma = False
        while self.take(","):
            has_comma = True
            if self.tokens[0] != closing:
                items.append(self.sum())
        if not self.take(closing):
            raise SyntaxError(f"unexpected {self.tokens[0]!r}")
        return items if has_comma or closing == "]" else items[0]

    def sum(self) -> Any:
        return self.chain(self.product, {"+": np.add, "-": np.subtract})

    def product(self) -> Any:
        return self.chain(self.signed, {"*": np.multiply, "/": np.divide})

    def chain(self, operand: Callable[[], Any], operations: Mapping[str, Operation]) -> Any:
        value = operand()
        while self.tokens[0] in operations:
            operation = operations[self.tokens.pop(0)]
            value = _combine(value, operand(), operation)
        return value

    def signed(self) -> Any:
        if self.take("+"):
            return self.signed()
        if self.take("-"):
            return _combine(0.0, self.signed(), np.subtract)
        base = self.atom()
        return _combine(base, self.signed(), np.power) if self.take("**") else base

    def atom(self) -> Any:
        if self.take("pi"):
            return np.pi
        if self.take("sqrt"):
            return _combine(self.atom(), 0.5, np.power)
        if self.take("("):
            return self.list(")")
        if self.take("["):
            return self.list("]")
        if not re.fullmatch(_NUMBER, self.tokens[0]):
            raise SyntaxError(f"unexpected {self.tokens[0]!r}")
        return float(self.tokens.pop(0))


def _combine(a: Any, b: Any, operation: Operation) -> Any:
    """As in NumPy, a number combines with each entry of a list."""
    if isinstance(a, list) and isinstance(b, list):
        raise SyntaxError("two lists cannot be combined")
    if isinstance(a, list):
        return [_combine(entry, b, operation) for entry in a]
    if isinstance(b, list):
        return [_combine(a, entry, operation) for entry in b]
    return float(operation(a, b))
