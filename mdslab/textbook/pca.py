"""Principal component analysis. Chapter 3 shows that it is classical MDS of Euclidean distances.

1. T ← J T            center each variable of the table T
2. TᵀT = Q Λ Qᵀ       with the eigenvalues in descending order
3. X = T Qₚ           project onto the first p directions
"""

import numpy as np

from ..formulas import Matrix


def pca(table: Matrix, dim: int) -> Matrix:
    """Return the scores of the table's rows on the `dim` directions of greatest variance.

    Parameters
    ----------
    table : ndarray, shape (n, m)
        A row for each object and a column for each variable.
    dim : int
        The number of dimensions of the map.

    Returns
    -------
    ndarray, shape (n, dim)
        The scores.

    References
    ----------
    Chapter 3 of the workbook.

    Borg and Groenen (2005), *Modern Multidimensional Scaling*.

    Examples
    --------
    >>> np.abs(pca(np.array([[0.0, 0], [6, 8]]), 1)).round(6).tolist()
    [[5.0], [5.0]]
    """
    t = table - table.mean(axis=0)
    _, q = np.linalg.eigh(t.T @ t)
    q = q[:, ::-1]  # eigh sorts upwards
    return np.asarray(t @ q[:, :dim])
