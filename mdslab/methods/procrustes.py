"""Procrustes alignment of one map to another."""

from __future__ import annotations

import numpy as np

from .. import textbook
from ..engine.axes import padded
from ..inputs.arrays import Matrix, matching_order, numbered, row_labels
from ..inputs.errors import InputError
from ..inputs.kinds import MapLike
from ..inputs.matching import warn_if_only_rows_are_named
from ..inputs.table import finite_rows


def procrustes(coords: MapLike, target: MapLike, *, scale: bool = False) -> Matrix:
    """Return `coords` shifted, rotated and perhaps reflected to lie closest to `target`.

    Parameters
    ----------
    coords : Fit or array_like, shape (n, p)
        The map to move.
    target : Fit or array_like, shape (n, q)
        The map that stays. The one with fewer columns is padded with zeros.
    scale : bool
        Whether to allow a uniform stretch too. Without it no distance changes.

    Returns
    -------
    ndarray, shape (n, max(p, q))
        The moved map, with its rows in the order of `coords`.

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
    x = finite_rows(getattr(coords, "coords", coords), "coords").astype(float)
    y = finite_rows(getattr(target, "coords", target), "target").astype(float)
    if len(x) != len(y):
        raise InputError(f"coords has {len(x)} rows and target {len(y)}. Give the same objects.")
    labels = row_labels(coords) or numbered(len(x))
    warn_if_only_rows_are_named(row_labels(target), labels, "target")
    y = y[matching_order(row_labels(target), labels, "target")]
    width = max(x.shape[1], y.shape[1])
    x = padded(x, width)
    y = padded(y, width)
    center = y.mean(axis=0)
    aligned = textbook.procrustes(x, y - center)
    has_extent = np.ptp(x, axis=0).any()
    if scale and has_extent:
        aligned *= np.vdot(aligned, y - center) / np.sum(aligned**2)
    return np.asarray(aligned + center)
