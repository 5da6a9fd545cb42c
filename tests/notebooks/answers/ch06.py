"""Other right answers, and plausible wrong ones, for chapter 6."""

import numpy as np
from scipy.linalg import lstsq

import mdslab
from mdslab import formulas


def center(v, g):
    return np.linalg.solve(v + 1, g)


def remainder_by_trying_zero(v, g):
    m = lstsq(v, g, cond=1e-12)[0]
    return [m, 0 - np.sum(m * (v @ m))]


def looping(steps, metric=None):
    def fit(delta, w, z, x):
        v = formulas.v_matrix(w) if metric is None else metric(len(w))
        for _ in range(steps):
            x = z @ np.linalg.solve(z.T @ v @ z, z.T @ v @ formulas.guttman_transform(delta, w, x))
        return x

    return fit


def without_inverse(delta, w, z, x):
    v = formulas.v_matrix(w)
    for _ in range(1000):
        before = formulas.stress(delta, w, x)
        x = z @ np.linalg.solve(z.T @ v @ z, z.T @ formulas.b_matrix(delta, w, x) @ x)
        if abs(before - formulas.stress(delta, w, x)) < 1e-10:
            break
    return x


def by_column(x, z, v, columns=None):
    return [z[:, k] @ v @ x[:, k] / (z[:, k] @ v @ z[:, k]) for k in columns or range(z.shape[1])]


def projecting(delta, w, y, k):
    v, x = formulas.v_matrix(w), formulas.guttman_transform(delta, w, y)
    x[k:] -= np.linalg.inv(v[k:, k:]) @ v[k:, :k] @ (y - x)[:k]
    x[:k] = y[:k]
    return x


def replacing_equations(delta, w, y, k):
    v, g = formulas.v_matrix(w), formulas.b_matrix(delta, w, y) @ y
    v[:k], g[:k] = np.eye(len(v))[:k], y[:k]
    return np.linalg.solve(v, g)


def shifting_back(delta, w, y, k):
    x = formulas.guttman_transform(delta, w, y)
    return np.vstack([y[:k], x[k:] + (y - x)[:k].mean(axis=0)])


RIGHT = {
    "complete-the-square": [
        lambda v, g: (center(v, g), -np.sum(g * center(v, g))),
        remainder_by_trying_zero,
    ],
    "constrained-loop": [looping(100), without_inverse],
    "diagonal-projection": [
        by_column,
        lambda x, z, v: np.sum(z * (v @ x), axis=0) / np.sum(z * (v @ z), axis=0),
    ],
    "pinned-step": [projecting, replacing_equations],
}
WRONG = {
    "complete-the-square": [
        lambda v, g: (g, -np.trace(g.T @ v @ g)),
        lambda v, g: (g / len(v), -np.sum(g**2) / len(v)),
        lambda v, g: (center(v, g), -np.sum(center(v, g) ** 2)),
        center,
    ],
    "constrained-loop": [
        looping(2),
        looping(100, metric=np.eye),
        lambda delta, w, z, x: z @ np.linalg.lstsq(z, x)[0],
        lambda delta, w, z, x: mdslab.textbook.smacof(delta, w, x),
    ],
    "diagonal-projection": [
        lambda x, z, v: by_column(x, z, v, columns=(0, 1)),
        lambda x, z, v: by_column(x, z, v)[:2],
        lambda x, z, v: by_column(z, x, v),
        lambda x, z, v: np.diag(z.T @ v @ x) / np.trace(z.T @ v @ z),
    ],
    "pinned-step": [
        shifting_back,
        lambda delta, w, y, k: formulas.guttman_transform(delta, w, y),
        lambda delta, w, y, k: projecting(delta, np.ones_like(w), y, k),
        lambda delta, w, y, k: projecting(delta, w, y, 2),
    ],
}
