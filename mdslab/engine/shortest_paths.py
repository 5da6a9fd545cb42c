"""Estimates of missing dissimilarities, for the classical start: paths through the known pairs."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from ..inputs.arrays import Matrix
from .problem import Problem

# All shortest paths cost n³. Above this n, a path must use an object's nearest neighbours.
EXACT_UP_TO = 300
# Enough neighbours that one of them lies in about the right direction.
NEIGHBOURS = 24
# If the neighbours do not link all the objects, this many times more are tried.
NEIGHBOURS_GROWTH = 4
# Neighbours whose distances differ only by rounding all count, so that their order cannot matter.
TIE_TOLERANCE = 1e-12


def filled_by_shortest_paths(problem: Problem) -> Matrix:
    """Return δ with each pair of weight 0 replaced by the length of a path through the others."""
    n = problem.n
    if problem.weights is None or np.count_nonzero(problem.weights) == n * (n - 1):
        return problem.values
    lengths = np.where(problem.weights > 0, problem.values, np.inf)  # the diagonal is inf too
    if n <= EXACT_UP_TO:
        return _paths_of_any_length(lengths, neighbours=n - 1)
    filled = _paths_of_two_links(lengths)
    if filled is None:
        filled = _paths_of_any_length(lengths, NEIGHBOURS)
    return filled


def _paths_of_two_links(lengths: Matrix) -> Matrix | None:
    """Fill each gap by way of one near neighbour of either object, or return None if that fails.

    It succeeds where the gaps are scattered, and its cost is proportional to their number.
    """
    is_near = _nearest(lengths, NEIGHBOURS)
    filled = lengths.copy()
    np.fill_diagonal(filled, 0)
    for i, row in enumerate(filled):
        gaps = np.flatnonzero(np.isinf(row))
        near = np.flatnonzero(is_near[i])
        paths = lengths[i, near, None] + lengths[near[:, None], gaps]
        shortest = paths.min(axis=0)
        if np.isinf(shortest).any():
            return None
        row[gaps] = shortest
    return np.minimum(filled, filled.T)


def _paths_of_any_length(lengths: Matrix, neighbours: int) -> Matrix:
    """Fill each gap with the shortest path in the graph that links objects to their neighbours."""
    n = len(lengths)
    while True:
        i, j = np.nonzero(_nearest(lengths, neighbours))
        cells = (i.astype(np.int32), j.astype(np.int32))  # the type that SciPy's graphs need
        graph = csr_array((lengths[i, j], cells), shape=(n, n))
        paths = shortest_path(graph, directed=False)
        if np.isfinite(paths).all():
            np.copyto(paths, lengths, where=np.isfinite(lengths))
            return np.minimum(paths, paths.T)  # the two directions can be rounded differently
        neighbours = min(NEIGHBOURS_GROWTH * neighbours, n - 1)


def _nearest(lengths: Matrix, count: int) -> NDArray[np.bool_]:
    """Mark in each row the `count` shortest known links, and any that tie with them."""
    longest = np.partition(lengths, count - 1, axis=1)[:, [count - 1]]
    return np.asarray(np.isfinite(lengths) & (lengths <= longest * (1 + TIE_TOLERANCE)))
