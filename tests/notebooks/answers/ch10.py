import numpy as np
from scipy.spatial.distance import pdist

import mdslab


def by_differences(x, a):
    right = np.sum(x**2, axis=1) - a
    return np.linalg.lstsq(2 * (x[1:] - x[0]), right[1:] - right[0])[0]


def sine(delta, x):
    d = pdist(x)
    return np.sqrt(1 - (d @ delta) ** 2 / (d @ d) / (delta @ delta))


def score(delta, x, b):
    return np.linalg.norm(pdist(x) - b * delta) / np.linalg.norm(pdist(x))


def pooled(answers, n, average=np.mean, key=frozenset):
    delta, weights = np.zeros((n, n)), np.zeros((n, n), int)
    for i, j in np.ndindex(n, n):
        ratings = [rating for *pair, rating in answers if key(pair) == key((i, j))]
        weights[i, j] = len(ratings)
        if i != j:
            delta[i, j] = average(ratings) if ratings else np.nan
    return delta, weights


def by_adding(answers, n):
    i, j, ratings = np.array(answers).T
    total, count = np.zeros((2, n, n))
    np.add.at(total, (i, j), ratings)
    np.add.at(count, (i, j), 1)
    return [(total + total.T) / (count + count.T + np.eye(n)), count + count.T]


RIGHT = {
    "cosine-triangle": [[[3, 1], [1, 3], [2, 2]], np.array([[2, 0, 1], [1, 1, 1], [0, 2, 1]])],
    "place-a-point": [
        by_differences,
        lambda x, a: np.linalg.inv(x.T @ x) @ x.T @ (np.diag(x @ x.T) - a) / 2,
    ],
    "score-any-map": [
        sine,
        lambda delta, x: mdslab.smacof(delta, x.shape[1], init=x, max_iter=0).stress1,
    ],
    "pool-a-survey": [pooled, by_adding],
}
WRONG = {
    "cosine-triangle": [
        np.eye(3),
        [[1, 0], [2, 0], [0, 1]],
        [[1, 0], [0, 0], [0, 1]],
        [[1, 0], [1, 1], [-1, 1]],
    ],
    "place-a-point": [
        lambda x, a: x[np.argmin(a)],
        lambda x, a: np.average(x, axis=0, weights=1 / a),
        lambda x, a: x.T @ (np.sum(x**2, axis=1) - a) / 2,
        lambda x, a: by_differences(x, np.sqrt(a)),
    ],
    "score-any-map": [
        lambda delta, x: score(delta, x, pdist(x).sum() / delta.sum()),
        lambda delta, x: score(delta, x, pdist(x) @ pdist(x) / (pdist(x) @ delta)),
        lambda delta, x: sine(delta, x[:, :2]),
    ],
    "pool-a-survey": [
        lambda answers, n: pooled(answers, n, average=np.median),
        lambda answers, n: pooled(answers, n, average=np.sum),
        lambda answers, n: pooled(answers, n, key=tuple),
        lambda answers, n: pooled(answers, n)[0],
    ],
}
