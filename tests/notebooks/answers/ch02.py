import numpy as np

from mdslab import textbook
from mdslab.formulas import centering_matrix, double_center


def by_means(delta):
    squares = delta**2
    squares -= squares.mean(axis=0)
    return (squares.mean(axis=1, keepdims=True) - squares) / 2


def by_matrices(delta):
    j = centering_matrix(len(delta))
    return j @ (delta * delta) @ j / -2


def by_weighted_means(delta, w):
    means = delta**2 @ w
    return (means[:, None] + means - w @ means - delta**2) / 2


def by_coordinates(delta, w):
    x = textbook.classical(delta, len(delta))
    return (x - w @ x) @ (x - w @ x).T


WRONG_GRAM = [
    lambda d: double_center(np.sqrt(d)) ** 2,
    lambda d: (d[:, [0]] ** 2 + d[0] ** 2 - d**2) / 2,
    lambda d: -(d**2) / 2,
    lambda d: double_center(d**2),
]
RIGHT = {
    "centered-twice": [
        lambda a, r, c, g: (a - c) - (r - g),
        lambda a, r, c, g: np.dot([1, -1, -1, 1], [a, r, c, g]),
    ],
    "lengths-from-distances": [
        lambda d2: double_center(np.sqrt(d2)).diagonal(),
        lambda d2: [sum(row) / len(d2) - d2.sum() / (2 * len(d2) ** 2) for row in d2],
    ],
    "wiped-out": [[[2, 3, 4], [3, 4, 5], [4, 5, 6]], np.add.outer([-0.1, 0.7, 5], [-0.1, 0.7, 5])],
    "gram-bug": [by_means, by_matrices],
    "another-origin": [by_weighted_means, by_coordinates],
    "without-j": [by_means, by_matrices],
}
WRONG = {
    "centered-twice": [
        lambda a, r, c, g: a - g,
        lambda a, r, c, g: a - 2 * r + g,
        lambda a, r, c, g: a - r - c + 2 * g,
        lambda a, r, c, g: -(a - r - c + g) / 2,
    ],
    "lengths-from-distances": [
        lambda d2: d2.mean(axis=1) / 2,
        lambda d2: d2.sum(axis=1) / (len(d2) - 1) - d2.mean() / 2,
        lambda d2: d2.sum(axis=1) / 5 - d2.sum() / 50,
        lambda d2: d2[0],
    ],
    "wiped-out": [
        np.ones((3, 3)),
        np.diag([1, 2, 3]),
        np.outer([1, 2, 3], [1, 2, 3]),
        np.outer([1, 2, 3], [1, 2, 3]) * 1e-12,
        np.add.outer([1, 1, 3], [1, 1, 3]),
        [[0, 1], [1, 2]],
    ],
    "gram-bug": [*WRONG_GRAM, lambda d: 2 * double_center(d) / len(d)],
    "another-origin": [
        lambda d, w: by_weighted_means(d, w) + w @ d**2 @ w / 2,
        lambda d, w: by_weighted_means(d, np.eye(len(w))[w.argmax()]),
        lambda d, w: by_weighted_means(d, abs(w) / abs(w).sum()),
        lambda d, w: double_center(d) * np.outer(w, w),
    ],
    "without-j": WRONG_GRAM,
}
