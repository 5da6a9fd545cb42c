"""Other right answers, and plausible wrong ones, for chapter 16."""

import numpy as np
from scipy.optimize import minimize, nnls
from scipy.spatial.distance import pdist, squareform

from mdslab import formulas


def by_regression(g, x_bar):
    return [np.linalg.lstsq(g[:, [a]], x_bar[:, a])[0][0] for a in range(g.shape[1])]


def transforms(deltas, g, s):
    w = np.ones((len(g), len(g)))
    maps = [g @ np.diag(row) for row in s]
    return np.array([formulas.b_matrix(d, w, x) @ x for d, x in zip(deltas, maps, strict=True)])


def axis_by_axis(deltas, g, s):
    x_bars = transforms(deltas, g, s) / len(g)
    new_g, new_s = np.zeros(g.shape), np.zeros(s.shape)
    for a in range(g.shape[1]):
        new_s[:, a] = x_bars[:, :, a] @ g[:, a] / (g[:, a] @ g[:, a])
        new_g[:, a] = new_s[:, a] @ x_bars[:, :, a] / (new_s[:, a] @ new_s[:, a])
    return new_g, new_s


def by_einsum(deltas, g, s, divide=True):
    x_bars = transforms(deltas, g, s) / (len(g) if divide else 1)
    s = np.einsum("ia,kia->ka", g, x_bars) / np.sum(g**2, axis=0)
    return np.einsum("ka,kia->ia", s, x_bars) / np.sum(s**2, axis=0), s


def by_optimizer(delta, g):
    best = minimize(lambda s: np.sum((squareform(delta) - pdist(g * s)) ** 2), np.ones(g.shape[1]))
    return np.abs(best.x)


def by_ratios(delta, g):
    squares = np.array([pdist(axis[:, None]) ** 2 for axis in g.T])
    s = np.ones(g.shape[1])
    for _ in range(500):
        s = s * (squares @ (squareform(delta) / pdist(g * s))) / squares.sum(axis=1)
    return s


def fit_of_squares(delta, g):
    squares = np.array([pdist(axis[:, None]) ** 2 for axis in g.T])
    return np.sqrt(nnls(squares.T, squareform(delta) ** 2)[0])


RIGHT = {
    "from-piles": [
        lambda piles: [[int(a != b) for b in piles] for a in piles],
        lambda piles: np.not_equal.outer(piles, piles),
    ],
    "best-saliences": [by_regression, lambda g, x: np.diag(g.T @ x) / np.diag(g.T @ g)],
    "indscal-step": [axis_by_axis, by_einsum],
    "a-new-judge": [by_optimizer, by_ratios],
}
WRONG = {
    "from-piles": [
        lambda piles: 1 - np.eye(len(piles)),
        lambda piles: np.sign(piles[:, None] - piles),
        lambda piles: 1.0 * (piles[:, None] > piles),
    ],
    "best-saliences": [
        lambda g, x: (g * x).sum(axis=1) / (g * g).sum(axis=1),
        lambda g, x: np.diag(np.linalg.lstsq(g, x)[0]),
        lambda g, x: np.linalg.norm(x, axis=0) / np.linalg.norm(g, axis=0),
    ],
    "indscal-step": [
        lambda deltas, g, s: by_einsum(deltas, g, s, divide=False),
        lambda deltas, g, s: (g, by_einsum(deltas, g, s)[1]),
        lambda deltas, g, s: by_einsum(deltas, g, s)[::-1],
    ],
    "a-new-judge": [
        fit_of_squares,
        lambda delta, g: by_ratios(delta, g) ** 2,
        lambda delta, g: np.full(g.shape[1], squareform(delta).mean() / pdist(g).mean()),
    ],
}
