"""Where a descent begins: the classical solution, a random cloud, or the user's own points."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import KDTree

from ..inputs.arrays import Matrix, matching_order, row_labels
from ..inputs.errors import InputError
from ..inputs.table import finite_rows
from .problem import Problem
from .spectrum import principal_coordinates

ONE_POINT = (
    "the start puts all objects at one point, from which no step leads anywhere. "
    "Spread them out, or use init='random'."
)


def filled_by_shortest_paths(problem: Problem) -> Matrix:
    """Return δ with each pair of weight 0 replaced by the shortest path through the others."""
    values, n = problem.values, problem.n
    if problem.weights is None or np.count_nonzero(problem.weights) == n * (n - 1):
        return values
    known = problem.weights > 0
    lengths = np.where(known, values, np.inf)
    # All paths cost n³. In a large problem only each object's shortest links are followed.
    links = n - 1 if n <= 300 else 24
    while True:
        longest = np.partition(lengths, links - 1, axis=1)[:, [links - 1]]
        i, j = np.nonzero(known & (lengths <= longest * (1 + 1e-12)))
        graph = csr_array((values[i, j], (i.astype(np.int32), j.astype(np.int32))), shape=(n, n))
        paths = shortest_path(graph, directed=False)
        if np.isfinite(paths).all():
            np.copyto(paths, values, where=known)
            return np.asarray(paths)
        links = min(4 * links, n - 1)


def classical_start(problem: Problem, dim: int) -> Matrix:
    return principal_coordinates(filled_by_shortest_paths(problem), dim)


def random_start(problem: Problem, dim: int, rng: np.random.Generator) -> Matrix:
    """Return a normal cloud whose distances are about as large as the dissimilarities."""
    return np.asarray(rng.standard_normal((problem.n, dim)) * problem.rms_delta / np.sqrt(2 * dim))


def separated(x: Matrix, exactly: bool) -> Matrix:
    """Nudge coincident points apart. B(X) leaves their pair out, so no step would part them."""
    width = np.ptp(x, axis=0).max()
    merged = np.asarray(KDTree(x).query(x, k=[2])[0]) <= (0 if exactly else 1e-9 * width)
    if not merged.any():
        return x
    nudge = 1e-6 * width * np.random.default_rng(0).standard_normal(x.shape)
    return np.asarray(x + nudge * merged * (np.ptp(x, axis=0) > 0))


def given_start(problem: Problem, dim: int | None, init: Any) -> Matrix:
    x = finite_rows(getattr(init, "coords", init), "init").astype(float)
    dim = dim or x.shape[1]
    if x.shape != (problem.n, dim):
        raise InputError(
            f"init has the shape {x.shape}, but {problem.n} objects in dim={dim} need "
            f"{(problem.n, dim)}. Give a row for each object and a column for each dimension."
        )
    if not np.ptp(x, axis=0).any():
        raise InputError(ONE_POINT)
    return x[matching_order(row_labels(init), problem.delta.labels, "init")]
