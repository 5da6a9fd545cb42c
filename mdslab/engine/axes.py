"""The standard orientation of a map, which its distances leave free."""

import numpy as np

from ..inputs.arrays import Matrix, Vector

# Both limits are for a column scaled to a largest entry of 1. They are far above the error that
# convergence leaves, so that this error does not choose a sign.
LEAST_SKEW = 1e-5
AWAY_FROM_ZERO = 1e-3


def standard_axes(x: Matrix) -> Matrix:
    """Return the orthogonal matrix that turns a centered X to its principal axes, widest first."""
    # The SVD of the triangular factor keeps thin axes accurate, which XᵀX would not.
    triangular = np.linalg.qr(x, mode="r")
    rotation = np.linalg.svd(triangular).Vh.T
    return np.asarray(rotation * signs(x @ rotation))


def signs(x: Matrix) -> Vector:
    """Return ±1 for each column so that its long tail points the positive way.

    That is, its cubes get a positive sum. In a column too symmetric for that, the first object
    away from zero is made positive.
    """
    largest = np.abs(x).max(axis=0)
    scaled = x / np.where(largest > 0, largest, 1)
    skew = np.sum(scaled * scaled * scaled, axis=0)
    first_row = np.argmax(np.abs(scaled) > AWAY_FROM_ZERO, axis=0)
    first_value = scaled[first_row, np.arange(x.shape[1])]
    deciding = np.where(np.abs(skew) > LEAST_SKEW, skew, first_value)
    return np.where(deciding < 0, -1.0, 1.0)


def padded(x: Matrix, width: int) -> Matrix:
    """Return X with columns of zeros added, up to `width` columns."""
    zeros = np.zeros((len(x), width - x.shape[1]))
    return np.hstack([x, zeros])
