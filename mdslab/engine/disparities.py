"""The disparities d̂ that come closest to given distances, at the interval and ordinal levels.

Each level allows a set of d̂. A refit is the weighted least-squares projection onto that set.
All vectors here list the pairs in ascending order of δ. `textbook.nonmetric` is the plain version.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import isotonic_regression, nnls

from ..inputs.arrays import Vector

# Values that differ only by rounding are ties, or a change of units could reorder them.
TIE_TOLERANCE = 1e-13

# From the distances to the disparities.
Refit = Callable[[Vector], Vector]


def refit_for(level: str, ties: str, delta: Vector, weights: Vector | None) -> Refit:
    """Return the projection for pairs that are listed in ascending order of δ."""
    w = np.ones_like(delta) if weights is None else weights / weights.max()
    if level == "interval":
        return LinearRegression(delta, w)
    rises = np.diff(delta, prepend=delta[0]) > TIE_TOLERANCE * delta
    block = np.cumsum(rises.astype(np.intp))  # tied pairs get the same number
    if ties == "secondary":
        return SecondaryTies(block, w)
    return PrimaryTies(block, None if weights is None else w)


class LinearRegression:
    """d̂ = a + b (δ − min δ) with a, b ≥ 0: a line that neither falls nor goes negative."""

    def __init__(self, delta: Vector, w: Vector) -> None:
        spread = delta[-1] - delta[0]
        rise = (delta - delta[0]) / (spread if spread > 0 else 1.0)
        self._design = np.column_stack([np.ones_like(delta), rise])
        # One QR decomposition reduces every later regression to 2 equations in a and b.
        root_w = np.sqrt(w)[:, None]
        q, self._r = np.linalg.qr(root_w * self._design)
        self._reduce = (root_w * q).T

    def __call__(self, d: Vector) -> Vector:
        largest = d.max()  # the solver's tolerance suits values near 1
        line, _ = nnls(self._r, self._reduce @ d / largest)
        return np.asarray(largest * self._design @ line)


class SecondaryTies:
    """Monotone regression in which tied pairs get one disparity. A block enters as its mean."""

    def __init__(self, block: NDArray[np.intp], w: Vector) -> None:
        self._block = block
        self._w = w
        self._block_weights = np.bincount(block, w)

    def __call__(self, d: Vector) -> Vector:
        means = np.bincount(self._block, self._w * d) / self._block_weights
        fitted = isotonic_regression(means, weights=self._block_weights).x
        return np.asarray(fitted[self._block])


class PrimaryTies:
    """Monotone regression in which tied pairs may take any order: best is that of the distances."""

    def __init__(self, block: NDArray[np.intp], w: Vector | None) -> None:
        self._block = block.astype(float)
        self._w = w
        self._has_ties = block[-1] < len(block) - 1
        self._order = np.arange(len(block))

    def __call__(self, d: Vector) -> Vector:
        if not self._has_ties:
            return np.asarray(isotonic_regression(d, weights=self._w).x)
        # The last step's order is nearly right, and a stable sort is quick on such input.
        d = d.take(self._order)
        # The block is the whole part of the key and d the fraction, so one sort orders by both.
        key = d * (0.5 / d.max()) + self._block
        # Read as integers, positive floats keep their order and are sorted sooner.
        moves = np.argsort(key.view(np.int64), kind="stable")
        self._order = self._order.take(moves)
        w = None if self._w is None else self._w[self._order]
        d_hat = np.empty_like(d)
        d_hat[self._order] = isotonic_regression(d.take(moves), weights=w).x
        return d_hat
