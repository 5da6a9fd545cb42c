"""Procrustes alignment: the rigid motion that brings one map closest to another. See chapter 3.

For a centered map X and target G, ‖XR − G‖² = ‖X‖² + ‖G‖² − 2 tr RᵀXᵀG. To make the trace greatest:

1. XᵀG = L S Kᵀ       the singular value decomposition
2. R = L Kᵀ           makes the trace tr S, which no orthogonal R exceeds
"""

import numpy as np

from ..formulas import Matrix


def procrustes(x: Matrix, target: Matrix) -> Matrix:
    """Return X shifted, turned and perhaps reflected to lie closest to `target`, of like shape.

    Parameters
    ----------
    x : ndarray, shape (n, p)
        The map X.
    target : ndarray, shape (n, p)
        The map that stays.

    Returns
    -------
    ndarray, shape (n, p)
        The moved map.

    References
    ----------
    Chapter 3 of the workbook.

    Borg and Groenen (2005), *Modern Multidimensional Scaling*.

    Examples
    --------
    >>> triangle = np.array([[0.0, 0], [3, 0], [0, 4]])
    >>> np.allclose(procrustes(triangle[:, ::-1] + 7, triangle), triangle)
    True
    """
    center = target.mean(axis=0)
    x, g = x - x.mean(axis=0), target - center
    left, _, k_transposed = np.linalg.svd(x.T @ g)
    return np.asarray(x @ left @ k_transposed + center)
