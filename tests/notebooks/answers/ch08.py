"""Other right answers, and plausible wrong ones, for chapter 8."""

import numpy as np
from scipy.linalg import eigh
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab import formulas, textbook

W = np.ones((4, 4))
EQUAL = (1 - np.eye(4)) / np.sqrt(6)
TRIANGLE = formulas.guttman_transform(
    EQUAL, W, np.array([[1, 0], [-0.5, 0.75**0.5], [-0.5, -(0.75**0.5)], [0, 0]])
)
CENTER = np.array([[0], [0], [0], [1]])


def descended(x, steps):
    for _ in range(steps):
        x = formulas.guttman_transform(EQUAL, W, x)
    return x


def by_pairs(delta, w, x, y):
    ratios = squareform(delta) / pdist(x)
    return np.sum(squareform(w) * (1 - ratios) * pdist(y[:, None]) ** 2)


def by_nudging(delta, w, x, y, height=1e-4):
    lifted = np.column_stack([x, height * y])
    return (formulas.stress(delta, w, lifted) - formulas.stress(delta, w, x)) / 1e-8


def from_start(start):
    def least(delta, w):
        return formulas.stress(delta, w, textbook.smacof(delta, w, start(len(delta))))

    return least


def from_every_classical_axis(delta, w):
    start = textbook.classical(delta, len(delta) - 1)
    return formulas.stress(delta, w, textbook.smacof(delta, w, start))


def half_of_eta(delta, w):
    x = textbook.full_dimensional(delta, w)
    return np.sum(w * delta**2) / 2 - formulas.rho(delta, w, x) + formulas.eta_squared(w, x) / 2


def generalized(delta, w, x):
    b, v = formulas.b_matrix(delta, w, x), formulas.v_matrix(w)
    return eigh(b[1:, 1:], v[1:, 1:], eigvals_only=True)[-1]


def spectrum(delta, w, x):
    return np.linalg.eigvals(formulas.v_inverse(w) @ formulas.b_matrix(delta, w, x)).real


DELTA, WEIGHTS = [2, 2, 7, 9, 3, 2, 8, 6, 7, 6], [10, 100, 1, 1, 100, 100, 100, 10, 1, 100]

RIGHT = {
    "below-the-triangle": [
        descended(TRIANGLE - CENTER * [0.005, 0], 20),
        (descended(TRIANGLE + CENTER * [0.002, 0.004], 30)[:, ::-1] + 3).tolist(),
    ],
    "lifting-rate": [by_pairs, by_nudging],
    "faulty-full-scaling": [
        from_start(lambda n: np.random.default_rng(0).random((n, n))),
        lambda delta, w: mdslab.full_dimensional(delta, weights=w).stress,
    ],
    "weighted-gower": [
        (squareform(DELTA) / 7, squareform(WEIGHTS)),
        ([4, 3, 1, 5, 9, 5, 7, 5, 6, 2], [1, 30, 9, 9, 1, 9, 1, 30, 9, 1]),
    ],
    "largest-eigenvalue": [generalized, lambda *given: max(spectrum(*given))],
}
WRONG = {
    "below-the-triangle": [
        TRIANGLE,
        0.99 * TRIANGLE,
        TRIANGLE - CENTER * [0.005, 0],
        np.column_stack([TRIANGLE, 0.01 * CENTER]),
        0.35 * np.array([[0, 0], [1, 0], [1, 1], [0, 1]]),
    ],
    "lifting-rate": [
        lambda delta, w, x, y: by_pairs(delta, 1 - np.eye(len(w)), x, y),
        lambda delta, w, x, y: by_nudging(delta, w, x, y, height=1e-8),
        lambda delta, w, x, y: -y @ formulas.b_matrix(delta, w, x) @ y,
    ],
    "faulty-full-scaling": [
        from_start(lambda n: np.eye(n, 3)),
        half_of_eta,
        from_every_classical_axis,
        lambda delta, w: mdslab.full_dimensional(delta).stress,
    ],
    "weighted-gower": [
        (DELTA, np.ones(10)),
        (np.ones(10), WEIGHTS),
        (DELTA, [0, *WEIGHTS[1:]]),
        (DELTA, WEIGHTS[:6]),
        ([8, 5, 2, 1, 3, 3, 2, 5, 8, 2], np.ones(10)),
        (squareform([8, 5, 2, 1, 3, 3, 2, 5, 8, 2])[::-1, ::-1] / 2, np.ones((5, 5))),
        ([2, 6, 2, 3, 2, 4, 4, 6, 5, 7], [9, 9, 9, 1, 1, 9, 9, 30, 1, 1]),
    ],
    "largest-eigenvalue": [
        lambda *given: spectrum(*given).sum(),
        lambda *given: np.sort(spectrum(*given))[-2],
        lambda delta, w, x: spectrum(delta, np.ones_like(w), x).max(),
    ],
}
