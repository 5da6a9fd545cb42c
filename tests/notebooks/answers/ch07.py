"""Other right answers, and plausible wrong ones, for chapter 7."""

import numpy as np
from scipy.optimize import approx_fprime, isotonic_regression, lsq_linear

from mdslab import textbook


def squared(d, d_hat):
    return np.sum((d - d_hat) ** 2) / np.sum(d**2)


def quotient_rule(d, d_hat):
    top, bottom = np.sum((d - d_hat) ** 2), np.sum(d**2)
    return [(2 * (a - b) * bottom - top * 2 * a) / bottom**2 for a, b in zip(d, d_hat, strict=True)]


def bounded(delta, d, lowest=(0, 0)):
    design = np.column_stack([np.ones(len(d)), delta - delta.min()])
    return design @ lsq_linear(design, d, (lowest, np.inf), method="bvls").x


def best_of_three(delta, d):
    rise = delta - min(delta)
    lines = [np.polyval(np.polyfit(rise, d, 1), rise), 0 * d + d.mean()]
    lines.append(rise * (rise @ d) / (rise @ rise))
    allowed = (line for line in lines if line.min() >= 0 and line[rise.argmin()] <= line.min())
    return min(allowed, key=lambda line: np.sum((line - d) ** 2))


def max_min(d):
    n = len(d)
    return [
        max(min(d[i : j + 1].mean() for j in range(k, n)) for i in range(k + 1)) for k in range(n)
    ]


TRIANGLE = np.repeat([[0, 0], [1, 0], [0.5, 0.866]], 2, axis=0)

RIGHT = {
    "kruskal-slopes": [quotient_rule, lambda d, d_hat: approx_fprime(d, squared, 1e-7, d_hat)],
    "one-map-for-all": [TRIANGLE.tolist(), 5 - 300 * TRIANGLE[::-1, ::-1]],
    "interval-disparities": [bounded, best_of_three],
    "write-pava": [max_min, lambda d: textbook.pava(d, np.ones(len(d)))],
}
WRONG = {
    "kruskal-slopes": [
        lambda d, d_hat: 2 * (d - d_hat),
        lambda d, d_hat: (d - d_hat) / d,
        lambda d, d_hat: np.array(quotient_rule(d, d_hat)) / (2 * np.sqrt(squared(d, d_hat))),
        lambda d, d_hat: 2 * (d - d_hat - np.sqrt(squared(d, d_hat)) * d) / (d @ d),
    ],
    "one-map-for-all": [
        np.repeat([[0, 0], [1, 0], [0, 1]], 2, axis=0),
        np.repeat([[0, 0], [1, 0], [2, 0]], 2, axis=0),
        np.tile(TRIANGLE[::2], (2, 1)),
        TRIANGLE + np.tile([[0, 0], [0.05, 0]], (3, 1)),
        [[0, 0]] * 4 + [[1, 0]] * 2,
        np.ones((6, 2)),
    ],
    "interval-disparities": [
        lambda delta, d: bounded(delta, d, lowest=(0, -np.inf)),
        lambda delta, d: bounded(delta, d, lowest=(-np.inf, 0)),
        lambda delta, d: delta * (delta @ d) / (delta @ delta),
    ],
    "write-pava": [
        lambda d: np.full(len(d), d.mean()),
        lambda d: np.minimum.accumulate(d[::-1])[::-1],
        lambda d: np.unique(isotonic_regression(d).x),
    ],
}
