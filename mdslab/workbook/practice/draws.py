"""Random choices that are the same on every machine, and in every release.

A teacher's key must stay true, and NumPy does not promise that its generators will not change.
So nothing here may ever change what it returns.
"""

from collections.abc import Iterable, Sequence
from hashlib import sha256
from itertools import count
from typing import TypeVar

Item = TypeVar("Item")


class Draws:
    """Random choices. The k-th is made from the SHA-256 hash of the text "SEED/k".

    Examples
    --------
    >>> Draws("an example").integers(4, 1, 6)
    [4, 6, 3, 6]
    """

    def __init__(self, seed: str) -> None:
        self._texts = (f"{seed}/{k}".encode() for k in count())

    def integer(self, low: int, high: int) -> int:
        """Return a whole number from `low` to `high`, both included."""
        bits = int.from_bytes(sha256(next(self._texts)).digest(), "big")
        return low + bits % (high - low + 1)

    def integers(self, n: int, low: int, high: int) -> list[int]:
        return [self.integer(low, high) for _ in range(n)]

    def centered(self, n: int, largest: int) -> list[int]:
        """Return n whole numbers that add up to 0, none further than `largest` from 0."""
        while True:
            values = self.integers(n - 1, -largest, largest)
            if abs(sum(values)) <= largest:
                return [*values, -sum(values)]

    def choice(self, items: Sequence[Item]) -> Item:
        return items[self.integer(0, len(items) - 1)]

    def shuffled(self, items: Iterable[Item]) -> list[Item]:
        left = list(items)
        return [left.pop(self.integer(0, len(left) - 1)) for _ in range(len(left))]
