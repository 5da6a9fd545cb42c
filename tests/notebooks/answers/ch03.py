import numpy as np


def by_sorting(b, p):
    values, vectors = np.linalg.eigh(b)
    top = np.argsort(-values)[:p]
    return vectors[:, top] @ np.diag(np.sqrt(values[top].clip(0)))


def from_the_end(b, p):
    values, vectors = np.linalg.eigh(b)
    return -vectors[:, -p:] * np.maximum(values[-p:], 0) ** 0.5


def by_svd(b, p):
    vectors, values, _ = np.linalg.svd(b)
    return vectors[:, :p] * np.sqrt(values[:p])


def from_rows(b, p):
    values, vectors = np.linalg.eigh(b)
    return vectors[::-1][:p].T * np.sqrt(values[::-1][:p].clip(0))


def unreversed_vectors(b, p):
    values, vectors = np.linalg.eigh(b)
    return vectors[:, :p] * np.sqrt(values[::-1][:p].clip(0))


WRONG_MAPS = [
    from_rows,
    unreversed_vectors,
    lambda b, p: by_sorting(b, 2),
    lambda b, p: by_sorting(b, p)[::-1],
]
RIGHT = {
    "square-root-bugs": [by_sorting, from_the_end, by_svd],
    "big-from-small": [
        lambda t, values, v: t @ v / np.linalg.norm(t @ v, axis=0),
        lambda t, values, v: np.linalg.svd(t, full_matrices=False).U,
        lambda t, values, v: t @ v / np.sqrt(values) * (-1) ** np.arange(len(values)),
    ],
    "second-dimension-hurts": [[1, 8, 7, 7, 8, 1], np.array([7, 1, 7, 6, 2, 8]) / 1e4],
    "map-from-gram": [by_sorting, from_the_end],
}
WRONG = {
    "square-root-bugs": WRONG_MAPS,
    "big-from-small": [
        lambda t, values, v: t / np.linalg.norm(t, axis=0),
        lambda t, values, v: t @ v / np.linalg.norm(t @ v),
        lambda t, values, v: t @ v / np.linalg.norm(t @ v, axis=1, keepdims=True),
        lambda t, values, v: t @ v / np.sqrt(values[0]),
        lambda t, values, v: np.linalg.qr(t).Q,
        lambda t, values, v: t @ v / np.sqrt(values) @ v.T,
    ],
    "second-dimension-hurts": [
        [2, 8, 6, 7, 8, 1],
        [1, 1, 1, 2, 2, 2],
        [1, 2, 3, 1, 2, 1],
        [2, 8, 6, 6, 8, 2],
        [1, 8, 7, 7, 8],
    ],
    "map-from-gram": [*WRONG_MAPS, by_svd],
}
