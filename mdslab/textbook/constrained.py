"""SMACOF among the maps X = ZC, for a table of covariates Z. Chapter 6 derives it.

With X̄ the Guttman transform, the majorizer is a constant plus tr (X − X̄)ᵀV(X − X̄).
So the best allowed X is the projection of X̄ in the metric V:

1. X̄ = V⁺ B(X) X
2. C = (ZᵀVZ)⁺ ZᵀV X̄
3. X ← Z C
"""

import numpy as np

from ..formulas import Matrix, b_matrix, stress, v_inverse, v_matrix


def constrained(
    delta: Matrix, weights: Matrix, z: Matrix, start: Matrix, tol: float = 1e-12
) -> Matrix:
    """Descend from the projection of the map `start` until σ / Σ wδ² falls by no more than `tol`.

    Z is centered first, since a shift changes no distance.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    z : ndarray, shape (n, q)
        The covariates Z.
    start : ndarray, shape (n, p)
        The first map.
    tol : float
        The fall of σ / Σ wδ² at which to stop.

    Returns
    -------
    ndarray, shape (n, p)
        The last map, of the form ZC.

    References
    ----------
    Chapter 6 of the workbook.

    De Leeuw and Mair (2009), "Multidimensional scaling using majorization: SMACOF in R", *Journal
    of Statistical Software* 31(3).

    Examples
    --------
    >>> delta, z = np.array([[0.0, 3, 6], [3, 0, 3], [6, 3, 0]]), np.array([[1.0], [2], [3]])
    >>> constrained(delta, np.ones((3, 3)), z, start=z).round(6).tolist()
    [[-3.0], [0.0], [3.0]]
    """
    z = z - z.mean(axis=0)
    v, v_plus = v_matrix(weights), v_inverse(weights)
    projection = z @ np.linalg.pinv(z.T @ v @ z, rtol=1e-12) @ z.T @ v
    total = np.sum(weights * delta**2) / 2
    x = projection @ start  # descent is promised only from a map that is allowed
    old = stress(delta, weights, x)
    while True:
        x_bar = v_plus @ b_matrix(delta, weights, x) @ x
        x = projection @ x_bar
        new = stress(delta, weights, x)
        if not old - new > tol * total:
            return np.asarray(x)
        old = new
