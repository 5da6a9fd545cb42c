"""Non-metric SMACOF, which keeps only the order of δ. Chapter 7 derives it.

Stress is now σ(X, d̂) = Σ w (d̂ − d(X))², where the disparities d̂ may be any values in the order
of δ that have Σ w d̂² = Σ wδ². Begin with d̂ = δ, and lower σ over each argument in turn:

1. X ← V⁺ B(X) X, with d̂ in the place of δ
2. d̂ ← the monotone regression of d(X) on the order of δ, scaled back to its fixed size
"""

import numpy as np

from ..formulas import Matrix, b_matrix, distances, stress, v_inverse
from .pava import pava


def nonmetric(delta: Matrix, weights: Matrix, start: Matrix, tol: float = 1e-12) -> Matrix:
    """Alternate the two steps from `start` until σ / Σ wδ² falls by no more than `tol`.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    start : ndarray, shape (n, p)
        The first map.
    tol : float
        The fall of σ / Σ wδ² at which to stop.

    Returns
    -------
    ndarray, shape (n, p)
        The last map.

    References
    ----------
    Chapter 7 of the workbook.

    Kruskal (1964), "Multidimensional scaling by optimizing goodness of fit to a nonmetric
    hypothesis", *Psychometrika* 29, 1–27.

    Examples
    --------
    >>> delta = np.array([[0.0, 1, 9], [1, 0, 2], [9, 2, 0]])  # no triangle has these sides
    >>> d = distances(nonmetric(delta, np.ones((3, 3)), np.array([[0.0], [2], [3]])))
    >>> bool(d[0, 1] < d[1, 2] < d[0, 2])
    True
    """
    v_plus = v_inverse(weights)
    total = np.sum(weights * delta**2) / 2
    x = start
    d_hat = delta
    old = stress(d_hat, weights, x)
    while True:
        x = v_plus @ b_matrix(d_hat, weights, x) @ x
        d_hat = disparities(delta, weights, distances(x))
        # Without a fixed size, map and disparities would shrink together to a stress of zero.
        d_hat *= np.sqrt(total / (np.sum(weights * d_hat**2) / 2))
        new = stress(d_hat, weights, x)
        if not old - new > tol * total:
            return x
        old = new


def disparities(delta: Matrix, weights: Matrix, d: Matrix) -> Matrix:
    """Return the matrix closest to `d` in the order of δ. A pair of weight 0 gets 0.

    Ties are primary: pairs of equal δ may take any order, and the best is that of their distances.
    """
    i, j = np.nonzero(np.triu(weights, 1))
    order = np.lexsort((d[i, j], delta[i, j]))  # by δ, and within a tie by d
    i, j = i[order], j[order]
    d_hat = np.zeros_like(d)
    d_hat[i, j] = d_hat[j, i] = pava(d[i, j], weights[i, j])
    return d_hat
