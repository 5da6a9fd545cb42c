"""Monotone regression by pooling adjacent violators (PAVA). Chapter 7 derives it.

Go from left to right, and make each value a block. While a block's mean is below that of the
block before it, merge the two. Every value is then replaced by its block's weighted mean.
"""

import numpy as np

from ..formulas import Matrix


def pava(values: Matrix, weights: Matrix) -> Matrix:
    """Return the vector d̂ that never falls and minimizes Σ w (d̂ − values)², for positive weights.

    Parameters
    ----------
    values : ndarray, shape (m,)
        The values, in the order in which the result must not fall.
    weights : ndarray, shape (m,)
        The weight of each value.

    Returns
    -------
    ndarray, shape (m,)
        The monotone regression.

    References
    ----------
    Chapter 7 of the workbook.

    Kruskal (1964), "Nonmetric multidimensional scaling: a numerical method", *Psychometrika* 29,
    115–129.

    Examples
    --------
    >>> pava(np.array([1.0, 6, 2, 7]), np.array([1.0, 1, 3, 1])).tolist()
    [1.0, 3.0, 3.0, 7.0]
    """
    blocks: list[tuple[float, float, int]] = []  # mean, weight and length
    for mean, weight in zip(values, weights, strict=True):
        length = 1
        while blocks and blocks[-1][0] > mean:
            last_mean, last_weight, last_length = blocks.pop()
            mean = (last_weight * last_mean + weight * mean) / (last_weight + weight)
            weight, length = last_weight + weight, last_length + length
        blocks.append((mean, weight, length))
    return np.array([mean for mean, _, length in blocks for _ in range(length)], dtype=float)
