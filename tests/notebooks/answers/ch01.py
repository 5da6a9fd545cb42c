from itertools import product

import numpy as np
from scipy.spatial.distance import pdist, squareform
from scipy.stats import zscore

from mdslab.formulas import distances


def averaged_first(counts):
    root = np.sqrt(counts.diagonal())
    return -np.log((counts + counts.T) / 2 / root / root[:, None])


def in_logs(counts):
    own = np.log(np.diag(counts))
    return np.add.outer(own, own) / 2 - np.log((counts + counts.T) / 2)


def lopsided(counts):
    return -np.log(counts / np.sqrt(np.outer(counts.diagonal(), counts.diagonal())))


def by_loops(delta):
    n = range(len(delta))
    return [[min(delta[i, k] + delta[k, j] for k in n) for j in n] for i in n]


def overwriting(delta):
    for i, j, k in product(range(len(delta)), repeat=3):
        delta[i, j] = min(delta[i, j], delta[i, k] + delta[k, j])
    return delta


RIGHT = {
    "size-bug": [averaged_first, in_logs],
    "one-stop": [by_loops, lambda d: np.min(d[:, :, None] + d, axis=1)],
    "metric-without-a-map": [[2, 1, 1, 1, 1, 2], np.array([1, 1, 1, 1.8, 1.8, 1.8]) * 1e-6],
    "choose-the-units": [[1, 1e-9, 1e-9, 1e-9, 1, 1e-9, 3], np.array([1e4, 1, 1, 1, 1, 1, 3e4])],
    "standardized-distances": [
        lambda t: squareform(pdist(t, "seuclidean")),
        lambda t: distances(zscore(t, ddof=1)),
    ],
}
WRONG = {
    "size-bug": [
        lopsided,
        lambda n: (lopsided(n) + lopsided(n).T) / 2,
        lambda n: -np.log((n + n.T) / np.add.outer(n.diagonal(), n.diagonal())),
        lambda n: averaged_first(n) / np.log(10),
    ],
    "one-stop": [
        overwriting,
        lambda d: np.minimum(d, d[:, [1]] + d[[1], :]),
        lambda d: np.min(d[:, :, None] + d, axis=2),
        lambda d: np.minimum(d, d @ d),
    ],
    "metric-without-a-map": [
        [1, 1, 1, 1, 1, 3],
        [1, 2, 3, 1, 2, 1],
        [3, 4, 5, 5, 4, 3],
        [1, 1, 1, 1.7, 1.7, 1.7],
        [2, 1, 1, 1, 1, 0],
        [1, 1, 1, 2, 2],
    ],
    "choose-the-units": [
        [1, 0, 0, 0, 0, 0, 1],
        [1e6, 1, 1, 1, 1, 1, 1],
        [1, 1, 1, 1, 1, 1, 1e6],
        [1e-300] * 7,
        [1, 1],
    ],
    "standardized-distances": [
        lambda t: distances(t / np.ptp(t, axis=0)),
        lambda t: squareform(pdist(zscore(t, ddof=1), "cityblock")),
        lambda t: distances(zscore(t, ddof=1)[:, :2]),
    ],
}
