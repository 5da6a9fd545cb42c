"""Where a descent begins: the classical solution, a random cloud, or the user's own points."""

from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ..inputs.arrays import Matrix, matching_order, row_labels
from ..inputs.errors import InputError
from ..inputs.table import finite_rows
from .problem import Problem
from .shortest_paths import filled_by_shortest_paths
from .spectrum import principal_coordinates

# Points of a start that are closer than this fraction of its width differ only by rounding.
SAME_PLACE = 1e-9
# They are moved by about this fraction: far more than rounding, and too little to see.
SEPARATION = 1e-6

ONE_POINT = (
    "the start puts all objects at one point, from which no step leads anywhere. "
    "Spread them out, or use init='random'."
)


def classical_start(problem: Problem, dim: int) -> Matrix:
    """Return the classical map of δ, with its gaps filled."""
    return principal_coordinates(filled_by_shortest_paths(problem), dim)


def random_start(problem: Problem, dim: int, rng: np.random.Generator) -> Matrix:
    """Return a normal cloud whose distances are about as large as the dissimilarities."""
    cloud = rng.standard_normal((problem.n, dim))
    rms_distance = np.sqrt(2 * dim)
    return np.asarray(cloud * problem.rms_delta / rms_distance)


def given_start(problem: Problem, dim: int | None, init: Any) -> Matrix:
    """Check the user's start, which is a map or a table, and put its rows in the right order."""
    x = finite_rows(getattr(init, "coords", init), "init").astype(float)
    if dim is None:
        dim = x.shape[1]
    if x.shape != (problem.n, dim):
        raise InputError(
            f"init has the shape {x.shape}, but {problem.n} objects in dim={dim} need "
            f"{(problem.n, dim)}. Give a row for each object and a column for each dimension."
        )
    if not np.ptp(x, axis=0).any():
        raise InputError(ONE_POINT)
    order = matching_order(row_labels(init), problem.delta.labels, "init")
    return x[order]


def separated(x: Matrix, only_identical: bool) -> Matrix:
    """Move coincident points apart. B(X) leaves their pair out, so no step would part them."""
    widths = np.ptp(x, axis=0)
    width = widths.max()
    to_nearest, _ = KDTree(x).query(x, k=[2])  # the first nearest is the point itself
    limit = 0 if only_identical else SAME_PLACE * width
    coincident = np.asarray(to_nearest) <= limit
    if not coincident.any():
        return x
    noise = SEPARATION * width * np.random.default_rng(0).standard_normal(x.shape)
    used_axes = widths > 0
    return np.asarray(x + noise * coincident * used_axes)
