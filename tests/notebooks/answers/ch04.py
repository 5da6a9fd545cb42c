import numpy as np

from mdslab import formulas, textbook


def by_the_textbook(delta, x, tol):
    return textbook.smacof(delta, np.ones_like(delta), x, tol / (np.sum(delta**2) / 2))


def by_descent(delta, x, tol, length=1, steps=5000):
    w = 1 - np.eye(len(x))
    history = [formulas.stress(delta, w, x)]
    while len(history) == 1 or (history[-2] - history[-1] >= tol and len(history) <= steps):
        x = x - length * formulas.stress_gradient(delta, w, x) / (2 * len(x))
        history.append(formulas.stress(delta, w, x))
    return x


def by_targets(delta, x, n_steps):
    n = len(x)
    for _ in range(n_steps):
        d, total = formulas.distances(x), np.zeros(x.shape)
        for i, j in zip(*np.nonzero(d), strict=True):
            total[i] += delta[i, j] / d[i, j] * (x[i] - x[j])
        x = total / n
    return x


def with_b(b_of, delta, x, n_steps):
    for _ in range(n_steps):
        x = b_of(delta, np.ones_like(delta), x) @ x / len(x)
    return x


RIGHT = {
    "guttman-steps": [by_targets, lambda *given: with_b(formulas.b_matrix, *given)],
    "line-under-a-length": [
        lambda u, v: np.dot(u, v / (np.linalg.norm(v) or 1)),
        lambda u, v: sum(u * v) / sum(v**2) ** 0.5 if any(v) else 0,
    ],
    "write-smacof": [by_the_textbook, by_descent],
    "gradient-step-bug": [
        lambda x, slope, w: x - 0.5 * np.linalg.pinv(formulas.v_matrix(w)) @ slope,
        lambda x, slope, w: x - np.linalg.solve(formulas.v_matrix(w) + 1, slope) / 2,
    ],
    "doubled-step": [np.array([[0, 0], [0, 3], [4, 0]]) * 1.9 + 7, [[0, 0], [-2, 0], [3, 0]]],
}
WRONG = {
    "guttman-steps": [
        lambda d, x, n_steps: by_targets(d, x, n_steps + 1),
        lambda d, x, n_steps: by_targets(d**2, x, n_steps),
        lambda d, x, n_steps: with_b(lambda *_: formulas.b_matrix(d, d > 0, x), d, x, n_steps),
    ],
    "line-under-a-length": [
        lambda u, v: np.linalg.norm(u),
        lambda u, v: np.linalg.norm(v),
        lambda u, v: u @ v / np.linalg.norm(u),
        lambda u, v: u[:2] @ v[:2] / (np.linalg.norm(v[:2]) or 1),
        lambda u, v: max(0, u @ v / (np.linalg.norm(v) or 1)),
    ],
    "write-smacof": [
        lambda d, x, tol: by_descent(d, x, tol, steps=10),
        lambda d, x, tol: by_descent(d, x, tol, length=0.5),
        lambda d, x, tol: by_descent(d, x, tol / 2),
        lambda d, x, tol: textbook.smacof(d, np.ones_like(d), x, tol),
        lambda d, x, tol: by_descent(d, textbook.classical(d, x.shape[1]), tol),
    ],
    "gradient-step-bug": [
        lambda x, slope, w: x - slope / (2 * w.sum(axis=1, keepdims=True)),
        lambda x, slope, w: x - formulas.v_inverse(w) @ slope / (2 * len(x)),
        lambda x, slope, w: x - np.linalg.pinv(w) @ slope / 2,
        lambda x, slope, w: -formulas.v_inverse(w) @ slope / 2,
    ],
    "doubled-step": [
        [[0, 0], [1, 0], [0, 1]],
        [[0, 0], [9, 0], [0, 12]],
        [[0, 0], [3.001, 0], [0, 4]],
        [[0, 0], [0, 0], [0, 4]],
        [0, 3, 4],
    ],
}
