"""The standard orientation of a map, which its distances leave free."""

import numpy as np

from ..inputs.arrays import Matrix, Vector


def standard_axes(x: Matrix) -> Matrix:
    """Return the orthogonal matrix that turns a centered X to its principal axes, widest first."""
    # The SVD of the triangular factor keeps thin axes accurate, which XᵀX would not.
    rotation = np.linalg.svd(np.linalg.qr(x, mode="r")).Vh.T
    return np.asarray(rotation * signs(x @ rotation))


def signs(x: Matrix) -> Vector:
    """Return ±1 for each column so that its long tail points the positive way.

    That is, its cubes get a positive sum. In a column too symmetric for that, the first object
    away from zero is made positive.
    """
    unit = x / np.where(x.any(axis=0), np.abs(x).max(axis=0), 1)
    skew = np.sum(unit * unit * unit, axis=0)
    first = unit[np.argmax(np.abs(unit) > 1e-3, axis=0)].diagonal()
    return np.where(np.where(np.abs(skew) > 1e-5, skew, first) < 0, -1.0, 1.0)


def padded(x: Matrix, width: int) -> Matrix:
    return np.hstack([x, np.zeros((len(x), width - x.shape[1]))])
