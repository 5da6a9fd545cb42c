"""Other right answers, and plausible wrong ones, for chapter 5."""

from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import shortest_path

import mdslab
from mdslab import formulas


def by_transform(delta, x):
    return formulas.guttman_transform(np.nan_to_num(delta), 1.0 * np.isfinite(delta), x)


def pull(delta, x):
    w = 1.0 * np.isfinite(delta)
    return w, formulas.b_matrix(np.nan_to_num(delta), w, x) @ x


def by_solving(delta, x):
    w, bx = pull(delta, x)
    return np.linalg.solve(formulas.v_matrix(w) + 1, bx)


def inverting_w(delta, x):
    w, bx = pull(delta, x)
    return np.linalg.pinv(w) @ bx


def filling_gaps(delta, x):
    filled = np.where(np.isnan(delta), formulas.distances(x), delta)
    return formulas.guttman_transform(filled, np.ones_like(delta), x)


def without_pair(delta, i, j):
    hidden = delta.copy()
    hidden[i, j] = hidden[j, i] = np.nan
    return mdslab.smacof(hidden, init="classical")


def hiding_objects(delta):
    def stress_without(k):
        rest = np.delete(np.delete(delta, k, 0), k, 1)
        return mdslab.smacof(rest, init="classical").stress

    i, j = np.argsort([stress_without(k) for k in range(len(delta))])[:2]
    delta[i, j] = delta[j, i] = without_pair(delta, i, j).distances[i, j]
    return delta


def hiding_pairs(delta):
    fits = (without_pair(delta, *pair) for pair in combinations(range(len(delta)), 2))
    return min(fits, key=lambda fit: fit.stress).distances


def hiding_the_longest(delta):
    return without_pair(delta, *np.unravel_index(delta.argmax(), delta.shape)).distances


def eigenvalues(w):
    return np.linalg.eigvalsh(formulas.v_matrix(w))


ROW = [[0, 0], [1, 0], [3, 0], [7, 0]]
SIX = np.array([[0, 0], [4, 0], [1, 3], [3, 4], [2, 5], [5, 2]])

RIGHT = {
    "step-with-gaps": [by_transform, by_solving],
    "second-map": [
        ([*ROW, [2, 2], [5, 3]], [*ROW, [2, 2], [5, -3]]),
        (SIX, 9 + SIX * [[1, 1], [1, 1], [1, 1], [1, 1], [1, -1], [1, -1]]),
    ],
    "count-pieces": [
        lambda w: np.sum(eigenvalues(w) < 1e-9),
        lambda w: len(np.unique(np.isfinite(shortest_path(w)), axis=0)),
    ],
    "repair-a-table": [hiding_pairs, hiding_objects],
}
WRONG = {
    "step-with-gaps": [
        inverting_w,
        filling_gaps,
        lambda delta, x: formulas.guttman_transform(delta, 1.0 * np.isfinite(delta), x),
    ],
    "second-map": [
        (SIX, SIX * [1, -1]),
        (SIX, 2 * SIX),
        (SIX, [*SIX[:5], [5, -2]]),
        (SIX[:4], [*SIX[:3], [3, -4]]),
        ([[0, 0]] * 5 + [[1, 0]], [[0, 0]] * 5 + [[2, 0]]),
    ],
    "count-pieces": [
        lambda w: np.sum(np.abs(np.linalg.eigvalsh(w)) < 1e-9),
        lambda w: np.sum(eigenvalues(w) == 0),
        lambda w: np.sum(eigenvalues(w).round(1) == 0),
        lambda w: 1 + np.sum(w.sum(axis=1) == 0),
        lambda w: max(1, len(w) - np.count_nonzero(w) // 2),
    ],
    "repair-a-table": [
        shortest_path,
        hiding_the_longest,
        lambda delta: mdslab.classical(delta).distances,
    ],
}
