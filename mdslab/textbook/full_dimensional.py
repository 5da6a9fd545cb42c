"""Full-dimensional scaling: SMACOF with as many dimensions as objects. Chapter 8 derives it.

As a function of C = XXᵀ stress is convex, and with n columns X can reach every C. So here every
local minimum is global, and its stress is a lower bound for maps of any dimension.
"""

import numpy as np

from ..formulas import Matrix
from .smacof import smacof


def full_dimensional(delta: Matrix, weights: Matrix, tol: float = 1e-12) -> Matrix:
    """Return the n × n map of least stress, turned so that its widest axes come first.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    tol : float
        The fall of σ / Σ wδ² at which to stop.

    Returns
    -------
    ndarray, shape (n, n)
        The map. Its last columns are nearly zero.

    References
    ----------
    Chapter 8 of the workbook.

    De Leeuw and Groenen (1997), "Inverse multidimensional scaling", *Journal of Classification* 14,
    3–21.

    Examples
    --------
    >>> delta = np.array([[0.0, 1, 3], [1, 0, 1], [3, 1, 0]])  # the best map is a line
    >>> np.linalg.norm(full_dimensional(delta, np.ones((3, 3))), axis=0).round(3).tolist()
    [1.886, 0.0, 0.0]
    """
    # No Guttman step can raise the rank of X, so the start must have full rank.
    x = smacof(delta, weights, np.eye(len(delta)), tol)
    u, singular_values, _ = np.linalg.svd(x)
    return np.asarray(u * singular_values)
