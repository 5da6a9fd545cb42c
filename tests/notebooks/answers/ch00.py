import numpy as np


def by_loops(table, on_map):
    n = len(table)
    return [
        np.mean([abs(table[i, j] - on_map[i, j]) for j in range(n) if j != i]) for i in range(n)
    ]


RIGHT = {"error-by-city": [by_loops, lambda t, d: abs(d - t).mean(axis=0) * len(t) / (len(t) - 1)]}
WRONG = {
    "error-by-city": [
        lambda t, d: abs(t - d).max(axis=1),
        lambda t, d: abs(t - d).sum(axis=1) / 9,
        lambda t, d: abs(t - d).sum(axis=1) / 2,
        lambda t, d: abs((t - d).sum(axis=1)) / (len(t) - 1),
    ]
}
