import numpy as np

SELF_TEST = [10, 9, 15, 4, 3]
SECOND_PART = [21, 5, 2]


def reciprocals_by_loops(table):
    return [[1 / entry if entry else 0 for entry in row] for row in table]


def reciprocals_in_a_copy(table):
    """Wrong for whole numbers, which cannot hold a fraction."""
    result = table.copy()
    result[table > 0] = 1 / table[table > 0]
    return result


RIGHT = {
    "self-test": [np.array(SELF_TEST, float), tuple(map(str, SELF_TEST)), ["?"] * 5],
    "self-test-second-part": [np.array(SECOND_PART, float), [21, ..., "?"]],
    "masked-reciprocals": [reciprocals_by_loops, lambda d: (d > 0) / np.where(d > 0, d, 1)],
    "subtract-row-means": [
        lambda a: a - a.mean(axis=1, keepdims=True),
        lambda a: [row - sum(row) / len(row) for row in a],
    ],
    "squared-error-gradient": [
        lambda z, x, y: 2 * (z.T @ z) @ x - 2 * (z.T @ y),
        lambda z, x, y: -2 * ((y - z @ x).T @ z).T,
    ],
}
WRONG = {
    "self-test": [SELF_TEST[:4], [*SELF_TEST, 21], 10],
    "self-test-second-part": [SELF_TEST, SECOND_PART[:2], 21],
    "masked-reciprocals": [
        reciprocals_in_a_copy,
        lambda d: 1 / (d + np.eye(*d.shape)),
        lambda d: 1 / d[d > 0],
        lambda d: 1 / np.where(d > 0, d, 1),
    ],
    "subtract-row-means": [
        lambda a: a - a.mean(axis=1).T,
        lambda a: a - a.sum(axis=1)[:, None] / len(a),
        lambda a: a.mean(axis=1)[:, None] - a,
    ],
    "squared-error-gradient": [
        lambda z, x, y: 2 * z @ z.T @ x - 2 * z.T @ y,
        lambda z, x, y: 2 * (z.T * z) @ x - 2 * z.T @ y,
        lambda z, x, y: 2 * (z @ x - y),
    ],
}
