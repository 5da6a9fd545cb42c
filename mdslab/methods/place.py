"""New objects on a finished map."""

from __future__ import annotations

import numpy as np
from scipy.spatial.distance import cdist

from ..inputs.arrays import (
    Matrix,
    Vector,
    column_labels,
    matching_order,
    numbers,
    row_labels,
)
from ..inputs.errors import InputError, warn
from ..inputs.kinds import TableLike
from .classical import ClassicalFit, corrected, enlarged
from .results import Fit
from .smacof import is_plain_metric

# Points lie on a line or plane if they leave it by less than this fraction of their width.
THINNEST_AXIS = 1e-4
# The stress of one point has several minima. Its descents start in this many directions for each
# dimension and in their opposites, around the center and around a few of the nearest anchors.
DIRECTIONS_PER_DIMENSION = 8
NEAREST_ANCHORS = 3
# After this many steps most descents have met or fallen behind, so only the best one in 8 goes on.
SELECT_AFTER = 50
KEEP_ONE_IN = 8
# They end when no point moves by this fraction of the largest δ, or with a warning.
TOLERANCE = 1e-10
MOST_STEPS = 10_000


def place(fit: Fit, new_delta: TableLike) -> Matrix:
    """Return the coordinates of new objects on a map that stays as it is.

    Each is placed on its own. A classical map takes them by projection (Gower's formula). A metric
    map puts each where its own unweighted stress is least. On a line that place is found exactly,
    and in more dimensions as the best of descents from all sides.

    Parameters
    ----------
    fit : Fit
        A classical map of n objects, or an unconstrained one at the ratio level.
    new_delta : array_like, shape (m, n) or (n,)
        A row for each new object: its dissimilarities to the objects of `fit`. A classical map
        needs every value, and a metric map allows NaN.

    Returns
    -------
    ndarray, shape (m, dim)
        The coordinates of the new objects.

    References
    ----------
    Chapter 10 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> cities = mdslab.datasets.us_cities()
    >>> fit = mdslab.classical(cities)
    >>> np.allclose(place(fit, cities.values[2]), fit.coords[2])
    True
    """
    if not is_plain_metric(fit):
        raise InputError(
            "new objects can be placed on a classical map or an unconstrained ratio-level one. "
            "For any other, add them to the data and fit again."
        )
    new = _rows_of_new_objects(fit, new_delta)
    if not isinstance(fit, ClassicalFit):
        return np.array([_least_stress(fit.coords, row) for row in new])
    if fit.correction:
        new = np.where(new > 0, enlarged(new, fit.correction, fit.constant), 0)
    offset, projection = gower_constants(fit)
    return np.asarray((offset - new**2) @ projection)


def _rows_of_new_objects(fit: Fit, source: TableLike) -> Matrix:
    given = numbers(source, "new_delta").astype(float)
    new = np.atleast_2d(given)
    n, dim = fit.coords.shape
    if new.ndim != 2 or new.shape[1] != n or not len(new):
        raise InputError(
            f"new_delta has the shape {given.shape}. Give a row for each new object, "
            f"with its dissimilarities to the {n} objects on the map."
        )
    names = row_labels(source) if given.ndim == 1 else column_labels(source)
    new = new[:, matching_order(names, fit.labels, "new_delta")]
    wrong = (new < 0) | np.isinf(new)
    if isinstance(fit, ClassicalFit):
        wrong |= np.isnan(new)
    if wrong.any():
        i, j = np.argwhere(wrong)[0]
        raise InputError(
            f"new object {i} has the dissimilarity {new[i, j]:g} to {fit.labels[j]}. Give a finite "
            "value of at least 0. Only a map from smacof accepts NaN for a missing one."
        )
    known = np.sum(~np.isnan(new), axis=1)
    need = min(dim + 1, n)
    if known.min() < need:
        raise InputError(
            f"new object {known.argmin()} has {known.min()} known dissimilarities, "
            f"and a place in {dim}-D needs {need}. Supply more."
        )
    return new


def gower_constants(fit: ClassicalFit) -> tuple[Matrix, Matrix]:
    """Return the two constants of x = ½ Λ⁻¹Xᵀ(mean of Δ² − δ²)."""
    squares = corrected(fit.delta.values, fit.correction, fit.constant) ** 2
    return squares.mean(axis=0), np.linalg.pinv(fit.coords).T / 2


def _least_stress(coords: Matrix, row: Matrix) -> Matrix:
    """Return the place of least stress for one point, whose `row` may have gaps."""
    known = ~np.isnan(row)
    anchors = coords[known]
    delta = row[known]
    center = anchors.mean(axis=0)
    if _rank(anchors) < _rank(coords):
        warn(
            "the objects whose dissimilarities to a new one are known lie on a line or plane, so "
            "its mirror image fits as well. Supply its dissimilarity to an object off it."
        )
    find = _exactly_on_a_line if coords.shape[1] == 1 else _by_majorization
    return np.asarray(center + find(anchors - center, delta))


def _rank(points: Matrix) -> int:
    return int(np.linalg.matrix_rank(points - points.mean(axis=0), rtol=THINNEST_AXIS))


def _exactly_on_a_line(anchors: Matrix, delta: Vector) -> Vector:
    """Return the best place among centered anchors a in one dimension.

    Between two neighbouring anchors stress is the parabola Σ (x − aᵢ ∓ δᵢ)², with the upper sign
    for the anchors to the left. Each such parabola lies on or above stress everywhere, so the
    lowest of their minima is the minimum of stress.
    """
    order = np.argsort(anchors[:, 0])
    pulls = _left_minus_right(delta[order])  # Σ ±δᵢ
    offsets = _left_minus_right(delta[order] * anchors[order, 0])  # Σ ±δᵢaᵢ
    places = pulls / len(delta)
    stresses = 2 * offsets - pulls * places  # less a constant
    return np.array([places[stresses.argmin()]])


def _left_minus_right(values: Vector) -> Vector:
    """For each way to cut the values in two, return the left sum minus the right sum."""
    left = np.cumsum(np.append(0, values))
    return np.asarray(2 * left - left[-1])


def _by_majorization(anchors: Matrix, delta: Vector) -> Vector:
    """Descend from many starts at once, one in each row of x, and return the best end."""
    x = _starts(anchors, delta)
    for step in range(MOST_STEPS):
        d = cdist(x, anchors)
        ratios = np.divide(delta, d, out=np.zeros_like(d), where=d > 0)
        new = (ratios.sum(axis=1, keepdims=True) * x - ratios @ anchors) / len(delta)
        longest_move = np.abs(new - x).max()
        x = new
        if longest_move <= TOLERANCE * delta.max():
            break
        if step == SELECT_AFTER:
            best_first = np.argsort(np.sum((d - delta) ** 2, axis=1))
            x = x[best_first[: len(x) // KEEP_ONE_IN]]
    else:
        warn(
            f"a new object was still moving after {MOST_STEPS:,} steps: "
            "the data barely fixes its place."
        )
    stresses = np.sum((cdist(x, anchors) - delta) ** 2, axis=1)
    return np.asarray(x[stresses.argmin()])


def _starts(anchors: Matrix, delta: Vector) -> Matrix:
    """Return Gower's projection, and points all around the center and the nearest anchors."""
    dim = anchors.shape[1]
    directions = np.random.default_rng(0).standard_normal((DIRECTIONS_PER_DIMENSION * dim, dim))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    directions = np.vstack([directions, -directions])
    inner_products = (np.sum(anchors**2, axis=1) - delta**2) / 2
    projected = np.linalg.lstsq(anchors, inner_products)[0]
    nearest = np.argsort(delta)[:NEAREST_ANCHORS]
    around_nearest = [anchors[k] + delta[k] * directions for k in nearest]
    return np.vstack([projected, delta.mean() * directions, *around_nearest])
