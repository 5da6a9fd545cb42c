"""SMACOF. Chapter 4 derives it, and chapter 5 puts its weights to work.

Stress is σ(X) = Σ w (δ − d(X))². At a supporting point Y it lies below the quadratic

    τ(X, Y) = Σ wδ² + tr XᵀVX − 2 tr XᵀB(Y)Y,

and touches it. The minimizer of τ is the Guttman transform, so this step cannot raise σ:

    X ← V⁺ B(X) X
"""

import numpy as np

from ..formulas import Matrix, b_matrix, stress, v_inverse


def smacof(delta: Matrix, weights: Matrix, start: Matrix, tol: float = 1e-12) -> Matrix:
    """Take Guttman steps from `start` until one lowers σ / Σ wδ² by no more than `tol`.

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
    Chapters 4 and 5 of the workbook.

    De Leeuw (1977), "Applications of convex analysis to multidimensional scaling", in *Recent
    Developments in Statistics*, 133–145.

    Examples
    --------
    >>> delta = np.array([[0.0, 3, 4], [3, 0, 5], [4, 5, 0]])
    >>> x = smacof(delta, np.ones((3, 3)), np.array([[0.0, 0], [1, 0], [0, 1]]))
    >>> round(stress(delta, np.ones((3, 3)), x), 6)
    0.0
    """
    v_plus = v_inverse(weights)
    total = np.sum(weights * delta**2) / 2  # the matrices hold each pair twice
    x = start
    old = stress(delta, weights, x)
    while True:
        x = v_plus @ b_matrix(delta, weights, x) @ x
        new = stress(delta, weights, x)
        if not old - new > tol * total:  # written so that NaN ends the loop too
            return x
        old = new
