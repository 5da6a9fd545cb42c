"""The inputs on which the tasks are tried: small, seeded, and in whole numbers where possible."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial.distance import pdist, squareform

from mdslab import datasets
from mdslab.inputs.arrays import Matrix

SHAPES = ((4, 2), (5, 1), (5, 2), (6, 3), (7, 2), (9, 2))
TRIANGLE = np.array([[0.0, 3, 4], [3, 0, 5], [4, 5, 0]])
CORNER = np.array([[0.0, 0], [4, 0], [0, 3]])
UNEVEN = np.array([[0.0, 1, 2], [1, 0, 3], [2, 3, 0]])


def points(n: int, dim: int, seed: int = 0) -> Matrix:
    """Return points off the origin, no two of which share a coordinate."""
    rng = np.random.default_rng([n, dim, seed])
    return np.column_stack([rng.permutation(2 * n)[:n] - (n - 2.0) for _ in range(dim)])


def dissimilarities(n: int) -> Matrix:
    """Return rough distances, with ties, that fit no map."""
    rough = pdist(points(n, 3, seed=1)) * np.random.default_rng(n).uniform(0.3, 1, n * (n - 1) // 2)
    return np.asarray(squareform(np.ceil(rough)), dtype=float)


def weights(n: int) -> Matrix:
    """Return unequal weights. From five objects on some are 0, but the network holds together."""
    w = np.asarray(squareform(np.random.default_rng(n).integers(1, 5, n * (n - 1) // 2)), float)
    for i in range(n - 4):
        w[i, i + 2] = w[i + 2, i] = 0
    return w


def problems() -> Iterator[tuple[Matrix, Matrix, Matrix]]:
    """Yield δ, W and a map. In the last two, points coincide and all is small."""
    yield TRIANGLE, 1 - np.eye(3), CORNER
    yield TRIANGLE, UNEVEN, 2 * CORNER
    for n, dim in SHAPES:
        yield dissimilarities(n), weights(n), points(n, dim)
    yield dissimilarities(4), weights(4), CORNER[[0, 1, 2, 1]]
    yield 1e-3 * dissimilarities(8), weights(8), 1e-3 * points(8, 2)


def runs() -> Iterator[tuple[Matrix, Matrix, Matrix, float]]:
    """Add tolerances to the problems. Under a loose one, each step more or less shows."""
    tolerances = (1e-2, 1e-2, 1e-3, 1e-8, 1e-4, 1e-3, 1e-7, 1e-4, 1e-3, 1e-4)
    for problem, tol in zip(problems(), tolerances, strict=True):
        yield *problem, tol


def slow_run() -> tuple[Matrix, Matrix, Matrix, float]:
    """Return a problem that needs hundreds of steps: a plane map of points that lie on a line."""
    return squareform(pdist(points(4, 1))), 1 - np.eye(4), points(4, 2), 1e-10


def real_table() -> Matrix:
    """Return twelve cities by seven variables, whose units differ a thousandfold."""
    return datasets.us_air_pollution().values[:12].copy()


def with_gaps(delta: Matrix, reach: int) -> Matrix:
    """Keep the pairs that are at most `reach` apart in a fixed, scrambled order of the objects."""
    place = np.random.default_rng(len(delta)).permutation(len(delta))
    return np.where(np.abs(place[:, None] - place) <= reach, delta, np.nan)
