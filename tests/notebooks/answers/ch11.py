import numpy as np
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab.formulas import distances


def by_floyd(delta, k, stops=None):
    paths = np.where(np.eye(len(delta)), 0, np.inf)
    for i, row in enumerate(delta):
        for j in np.argsort(row)[1 : k + 1]:
            paths[i, j] = paths[j, i] = delta[i, j]
    for stop in range(len(delta))[:stops]:
        paths = np.minimum(paths, paths[:, [stop]] + paths[stop])
    return paths


def by_scipy(delta, k):
    return shortest_path(delta * (delta <= np.sort(delta)[:, [k]]), directed=False)


def by_factoring(kernel):
    values, vectors = np.linalg.eigh(kernel)
    return distances(vectors * np.sqrt(values.clip(0)))


def by_pairs(p, x, power=2, log=np.log):
    p, q = squareform(p), 1 / (1 + pdist(x) ** power)
    q /= 2 * q.sum()
    return 2 * sum(a * log(a / b) for a, b in zip(p, q, strict=True) if a)


def less_the_diagonal(p, x, count=None):
    closeness = 1 / (1 + distances(x) ** 2)
    q = closeness / (closeness.sum() - (count or len(x)))
    return np.sum(p[p > 0] * np.log(p[p > 0] / q[p > 0]))


def by_copies(edges, both_ways=True, **options):
    detours = np.zeros_like(edges)
    for i, j in zip(*np.nonzero(edges), strict=True):
        closed = edges.copy()
        closed[i, j] = 0
        if both_ways:
            closed[j, i] = 0
        detours[i, j] = shortest_path(closed, **options)[i, j]
    return detours


def through_one_neighbour(edges):
    lengths = np.where(edges > 0, edges, np.inf)
    return np.where(edges > 0, np.min(lengths[:, :, None] + lengths, axis=1), 0)


turns = np.arange(28.0)
rankings = mdslab.datasets.fruit_rankings().values

RIGHT = {
    "path-lengths": [by_floyd, by_scipy],
    "kernel-distances": [
        by_factoring,
        lambda kernel: np.sqrt(np.add.outer(np.diag(kernel), np.diag(kernel)) - 2 * kernel),
    ],
    "perfect-unfolding": [
        [[5, 5]] * 28 + [[2, 1]] * 16,
        np.vstack([np.column_stack([np.cos(turns), np.sin(turns)]), np.zeros((16, 2))]),
    ],
    "tsne-loss": [by_pairs, less_the_diagonal],
    "detours": [by_copies, lambda edges: by_copies(edges, both_ways=False)],
}
WRONG = {
    "path-lengths": [
        lambda delta, k: by_floyd(delta, k + 1),
        lambda delta, k: by_floyd(delta, k, stops=2),
        lambda delta, k: np.sqrt(by_floyd(delta**2, k)),
        lambda delta, k: shortest_path(delta),
    ],
    "kernel-distances": [
        lambda kernel: 1 - kernel,
        lambda kernel: np.sqrt(2 * np.diag(kernel) - 2 * kernel),
        lambda kernel: by_factoring(kernel) / np.sqrt(2),
    ],
    "perfect-unfolding": [
        np.zeros((44, 2)),
        [[0, 0]] * 16 + [[1, 0]] * 28,
        np.random.default_rng(0).random((44, 2)),
        [[rank, 0] for rank in rankings.mean(axis=1)] + [[0, 0]] * 16,
    ],
    "tsne-loss": [
        lambda p, x: by_pairs(p, x, power=1),
        lambda p, x: by_pairs(p, x, log=np.log2),
        lambda p, x: less_the_diagonal(p, x, count=2),
    ],
    "detours": [
        through_one_neighbour,
        lambda edges: by_copies(edges, unweighted=True),
        lambda edges: by_copies(edges, both_ways=False, directed=False),
    ],
}
