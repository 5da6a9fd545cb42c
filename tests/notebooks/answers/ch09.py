import numpy as np
from scipy.spatial.distance import pdist, squareform

import mdslab


def by_masking(delta, d):
    far = np.diag(np.full(len(d), np.inf))
    return np.mean((delta + far).argmin(axis=1) == (d + far).argmin(axis=1))


def by_looping(delta, d):
    def nearest(matrix, i):
        return min((j for j in range(len(d)) if j != i), key=lambda j: matrix[i, j])

    return sum(nearest(delta, i) == nearest(d, i) for i in range(len(d))) / len(d)


def errors(delta, hidden, dim, blank=np.nan):
    fit = mdslab.smacof(np.where(hidden, blank, delta), dim=dim, init="classical")
    return (squareform(fit.distances) - delta)[hidden]


def by_weights(delta, hidden, dim):
    fit = mdslab.smacof(delta, dim, weights=1.0 - hidden, init="classical")
    return np.sqrt(np.average((pdist(fit.coords) - delta) ** 2, weights=hidden))


grid = [[x, y, 0] for x in (-3, -2, -1, 0, 1, 2, 3) for y in (-2.5, -1.5, -0.5, 0.5, 1.5, 2.5)]
huddle = [[x, y, 0] for x in (-1, 0, 1) for y in (-1, 0, 1)]
outposts = [[-40, 0, 0], [40, 0, 0], [0, 30, 0]]

RIGHT = {
    "false-friends": [
        [*grid, [0, 0, 2], [0, 0, -2]],
        np.array([*huddle, *outposts, [0.5, 0.5, 3], [0.5, 0.5, -3]]),
    ],
    "kept-neighbours": [by_masking, by_looping],
    "held-out": [by_weights, lambda *given: np.mean(errors(*given) ** 2) ** 0.5],
}
WRONG = {
    "false-friends": [
        grid,
        [*grid, [0, 0, 0.5], [0, 0, -0.5]],
        [*grid, [0, 0, 4], [0, 0, -4]],
        np.random.default_rng(0).standard_normal((40, 3)),
        [[0, 0, 0]] * 5,
    ],
    "kept-neighbours": [
        lambda delta, d: np.mean(delta.argmax(axis=1) == d.argmax(axis=1)),
        lambda delta, d: np.mean(delta.argsort(axis=1) == d.argsort(axis=1)),
        lambda delta, d: np.mean(np.sort(delta)[:, 1] == np.sort(d)[:, 1]),
        lambda delta, d: np.mean(delta.argsort()[1] == d.argsort()[1]),
    ],
    "held-out": [
        lambda *given: np.mean(np.abs(errors(*given))),
        lambda *given: np.linalg.norm(errors(*given)),
        lambda *given: np.mean(errors(*given, blank=0) ** 2) ** 0.5,
        lambda delta, hidden, dim: by_weights(delta, hidden, 1),
    ],
}
