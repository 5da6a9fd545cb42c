"""Classical MDS. Chapter 2 derives the first step, and chapter 3 the others.

1. B = −½ J Δ⁽²⁾ J         double-center the squares of the dissimilarities
2. B = U Λ Uᵀ              with the eigenvalues in descending order
3. X = Uₚ max(Λₚ, 0)^½     keep the first p
"""

import numpy as np

from ..formulas import Matrix, double_center


def classical(delta: Matrix, dim: int) -> Matrix:
    """Return the n × dim map X of least strain, ‖B − XXᵀ‖².

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    dim : int
        The number of dimensions of the map.

    Returns
    -------
    ndarray, shape (n, dim)
        The centered map, widest axis first.

    References
    ----------
    Chapters 2 and 3 of the workbook.

    Borg and Groenen (2005), *Modern Multidimensional Scaling*.

    Examples
    --------
    >>> x = classical(np.array([[0.0, 4], [4, 0]]), 1)
    >>> np.abs(x).round(6).tolist()
    [[2.0], [2.0]]
    """
    eigenvalues, u = np.linalg.eigh(double_center(delta))
    eigenvalues, u = eigenvalues[::-1], u[:, ::-1]  # eigh sorts upwards
    # XXᵀ has no negative eigenvalue, so the closest it can come to one is zero.
    return np.asarray(u[:, :dim] * np.sqrt(np.maximum(eigenvalues[:dim], 0)))
