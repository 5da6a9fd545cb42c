"""Measurement levels: the disparities d̂ that come closest to given distances.

Each level is a cone of allowed d̂. A refit is the weighted least-squares projection onto it.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import isotonic_regression, nnls

from ..inputs.arrays import Vector

Refit = Callable[[Vector], Vector]


def refit_for(level: str, ties: str, delta: Vector, weights: Vector | None) -> Refit:
    """Return the projection for pairs that are listed in ascending order of δ."""
    w = np.ones_like(delta) if weights is None else weights / weights.max()
    if level == "interval":
        return _interval(delta, w)
    # Values that differ only by rounding are ties, or a change of units could reorder them.
    block = np.cumsum(np.diff(delta, prepend=delta[0]) > 1e-13 * delta)
    if ties == "secondary":
        return _secondary(block, w)
    return _primary(block, None if weights is None else w)


def _interval(delta: Vector, w: Vector) -> Refit:
    """d̂ = a + b (δ − min δ) with a, b ≥ 0: a line that neither falls nor goes negative."""
    rise = (delta - delta[0]) / (delta[-1] - delta[0] or 1.0)
    design, root = np.column_stack([np.ones_like(delta), rise]), np.sqrt(w)[:, None]
    q, r = np.linalg.qr(root * design)
    reduce = (root * q).T

    def refit(d: Vector) -> Vector:
        return np.asarray(d.max() * design @ nnls(r, reduce @ d / d.max())[0])

    return refit


def _secondary(block: np.ndarray, w: Vector) -> Refit:
    """Tied pairs share one disparity, so each block enters as its weighted mean."""
    block_weight = np.bincount(block, w)

    def refit(d: Vector) -> Vector:
        means = np.bincount(block, w * d) / block_weight
        return np.asarray(isotonic_regression(means, weights=block_weight).x[block])

    return refit


def _primary(block: np.ndarray, w: Vector | None) -> Refit:
    """Tied pairs may take any order, and the best one is that of their distances."""
    if block[-1] == len(block) - 1:
        return lambda d: np.asarray(isotonic_regression(d, weights=w).x)
    offset, order = block.astype(float), np.arange(len(block))

    def refit(d: Vector) -> Vector:
        nonlocal order
        # The last step's order is nearly right, and a stable sort is quick on such input.
        d = d.take(order)
        key = d * (0.5 / d.max()) + offset  # by block, then by d, in one sort
        moves = np.argsort(key.view(np.int64), kind="stable")  # the same order, but quicker
        order = order.take(moves)
        d[order] = isotonic_regression(d.take(moves), weights=None if w is None else w[order]).x
        return d

    return refit
