"""Landmark MDS: classical scaling of a table too large for an n × n matrix."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from ..engine.axes import standard_axes
from ..engine.progress_bar import Progress
from ..inputs.arrays import Labels, Matrix, column_labels, numbered, row_labels, strips
from ..inputs.conversions import pair_distances
from ..inputs.dissimilarities import Dissimilarities
from ..inputs.errors import InputError, require_count, warn
from ..inputs.frames import table_of_numbers
from ..inputs.kinds import TableLike
from ..inputs.metrics import (
    NEED_ALL_ROWS,
    comparable,
    metric_name,
    scipy_metric,
    warn_if_one_column_dominates,
)
from ..inputs.table import Table, finite_rows
from .classical import ClassicalFit, classical
from .place import gower_constants
from .results import Map

# The map leaves out a little more of other rows than of the landmarks that it was fitted to. The
# warning allows for these fractions: of what it leaves out of the landmarks, and of its last axis.
SAMPLING_ALLOWANCE = 1 / 4
AXIS_ALLOWANCE = 1 / 2


@dataclass(frozen=True, eq=False, repr=False)
class LandmarkMap(Map):
    """A map of a large table. `landmarks` are row numbers, and `landmark_fit` is their own fit.

    Stress over all pairs is not computed; `landmark_fit.stress1` is that of a sample.

    >>> result = landmark(np.random.default_rng(0).random((1000, 5)), n_landmarks=40)
    >>> len(result.landmarks), result.landmark_fit.coords.shape
    (40, (40, 2))
    """

    landmarks: NDArray[np.intp]
    landmark_fit: ClassicalFit
    _labels: Labels | None

    @cached_property
    def labels(self) -> Labels:
        """The names of the objects, in the order of the rows of `coords`."""
        return self._labels or numbered(len(self.coords))

    def _summary(self) -> list[str]:
        among = f"Stress-1 {self.landmark_fit.stress1:.4f} among {len(self.landmarks)} landmarks"
        return [self._heading("Landmark MDS"), among]


def landmark(
    table: TableLike, dim: int = 2, *, n_landmarks: int = 300, metric: str = "euclidean"
) -> LandmarkMap:
    """Scale a few rows of a large table classically, and place all rows on their map.

    Time is proportional to rows × columns × `n_landmarks`, and no n × n matrix is formed. The
    landmarks are evenly spaced ranks along one fixed direction: a stratified sample that does not
    depend on the order of the rows. It can miss a rare, distant group, and then there is a warning.

    Parameters
    ----------
    table : array_like, shape (n, m)
        A row for each object and a column for each variable.
    dim : int
        The number of dimensions of the map.
    n_landmarks : int
        How many rows are scaled exactly. It must be more than `dim`.
    metric : str
        As in `from_table`, but not one that depends on all rows at once: `"seuclidean"`,
        `"mahalanobis"` or `"gower"`.

    Returns
    -------
    LandmarkMap
        With `coords` of shape (n, dim), `landmarks` and `landmark_fit`.

    References
    ----------
    Chapter 10 of the workbook.

    Examples
    --------
    >>> landmark(np.random.default_rng(0).random((5000, 5))).coords.shape
    (5000, 2)
    """
    require_count("dim", dim)
    require_count("n_landmarks", n_landmarks, least=dim + 1)
    if metric_name(metric) in NEED_ALL_ROWS:
        raise InputError(
            f"metric {metric!r} depends on all rows at once. "
            "Standardize or whiten the table, and use 'euclidean'."
        )
    table = table_of_numbers(table)
    x = finite_rows(table, "the table")
    labels = row_labels(table)
    columns = column_labels(table) or numbered(x.shape[1])
    x = comparable(Table(x, labels or numbered(len(x)), columns), metric)
    n = len(x)
    count = min(n_landmarks, n)
    chosen = _choose_landmarks(x, count)
    marks = x[chosen].astype(float)
    sample = Table(marks, tuple(labels[i] if labels else str(i) for i in chosen), columns)
    cure = "If the columns have different units, divide each by its standard deviation."
    warn_if_one_column_dominates(sample, metric, cure)
    metric = scipy_metric(metric)
    fit = classical(Dissimilarities(pair_distances(sample, metric), sample.labels), dim)
    offset, projection = gower_constants(fit)
    coords = np.empty((n, dim))
    mean_square = 0.0  # of the distances from all rows to the landmarks
    with Progress() as progress:
        for rows in strips(n, max(count, x.shape[1])):
            d = cdist(x[rows].astype(float), marks, metric)
            coords[rows] = (offset - d * d) @ projection
            mean_square += float(np.vdot(d, d)) / (n * count)
            progress.report(rows.stop / n)
    if not np.isfinite(coords).all():
        raise InputError(
            f"the {metric} distance is undefined for row {np.isfinite(coords[:, 0]).argmin()}: its "
            "formula divides by zero or overflows. Leave the row out, or choose another metric."
        )
    _warn_if_missed(fit, coords, mean_square)
    coords -= coords.mean(axis=0)
    return LandmarkMap(coords @ standard_axes(coords), chosen, fit, labels)


def _choose_landmarks(x: Matrix, count: int) -> NDArray[np.intp]:
    """Sort the rows along a fixed direction into `count` equal groups, and take each middle row."""
    n, width = x.shape
    direction = np.random.default_rng(0).standard_normal(width)
    positions = np.concatenate([x[rows] @ direction for rows in strips(n, width)])
    middle_ranks = (2 * np.arange(count) + 1) * n // (2 * count)
    return np.sort(np.argsort(positions)[middle_ranks])


def _warn_if_missed(fit: ClassicalFit, coords: Matrix, mean_square: float) -> None:
    """Compare what the map leaves of the squared distances, for all rows and for the landmarks."""
    variances = np.mean(fit.coords**2, axis=0)
    left_of_marks = np.mean(fit.delta.values**2) - 2 * variances.sum()
    left_of_all = mean_square - np.vdot(coords, coords) / len(coords) - variances.sum()
    last_axis = variances[variances > 0].min()
    allowance = SAMPLING_ALLOWANCE * abs(left_of_marks) + AXIS_ALLOWANCE * last_axis
    if left_of_all - left_of_marks > allowance:
        warn(
            "some rows lie far off the space that the landmarks span, so the map may miss a "
            "leading axis. Look for outliers, or raise n_landmarks."
        )
