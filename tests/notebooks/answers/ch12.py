from itertools import pairwise

import numpy as np
from scipy.spatial.distance import pdist, squareform


def by_overlap(table):
    return [
        1 - 2 * np.minimum(a, b).sum() / (a + b).sum() if (a + b).any() else np.nan
        for a, b in pairwise(table)
    ]


def steps(table, metric):
    return squareform(pdist(table, metric), checks=False).diagonal(1)


def explained(x, z, intercept=True):
    design = np.column_stack([x, np.ones(len(x))]) if intercept else x
    return 1 - np.sum((z - design @ np.linalg.lstsq(design, z)[0]) ** 2) / (len(z) * z.var())


def walk(z, order):
    return np.r_[0, np.cumsum(np.diff(z)[order])]


def p_value(x, z, orders, stand_in=walk, **options):
    own = explained(x, z, **options)
    return np.mean([True] + [explained(x, stand_in(z, o), **options) >= own for o in orders])


def by_ranking(x, z, orders):
    scores = np.array([explained(x, z), *(explained(x, z[0] + walk(z, o)) for o in orders)])
    return (np.argsort(-scores).tolist().index(0) + 1) / len(scores)


RIGHT = {
    "abundance-paradox": [[[1, 0], [3, 0], [0, 1]], np.array([[1, 2, 0], [2.5, 5, 0], [0, 0, 2]])],
    "turnover": [
        by_overlap,
        lambda table: np.abs(np.diff(table, axis=0)).sum(1) / (table[1:] + table[:-1]).sum(1),
    ],
    "spread-alone": [[(5, 10), (50, 1)], np.array([[40, 1.5], [6, 7.0]])],
    "shuffled-steps": [p_value, by_ranking],
}
WRONG = {
    "abundance-paradox": [
        [[1, 0], [2, 0], [0, 1]],
        [[1, 0], [5, 0], [0, 0]],
        [[1, 0], [5, 0], [1, 1]],
        [[1, 1, 0], [5, 1, 0], [0, 0, 1]],
        [[1, 0], [50, 0], [0, 1]],
    ],
    "turnover": [
        lambda table: steps(table, "canberra"),
        lambda table: steps(table > 0, "dice"),
        lambda table: np.diff(table, axis=0).sum(1) / (table[1:] + table[:-1]).sum(1),
        lambda table: by_overlap(table.T),
    ],
    "spread-alone": [
        [(20, 10), (20, 1)],
        [(5, 1), (50, 10)],
        [(5, 1), (50, 1)],
        [(2, 10), (50, 1)],
        [(5, 99), (50, 1)],
    ],
    "shuffled-steps": [
        lambda x, z, orders: p_value(x, z, orders, lambda z, order: np.r_[z[0], z[1:][order]]),
        lambda x, z, orders: p_value(x, z, orders, lambda z, o: np.r_[z[0], walk(z, o)[1:]]),
        lambda x, z, orders: p_value(x, z, orders, intercept=False),
        lambda x, z, orders: p_value(x[:, :1], z, orders),
    ],
}
