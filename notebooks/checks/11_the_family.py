"""Chapter 11: the family."""

from functools import partial
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components, shortest_path
from scipy.spatial.distance import cdist, squareform
from scipy.special import rel_entr

from mdslab import datasets
from mdslab.formulas import distances
from mdslab.inputs.arrays import Matrix
from mdslab.textbook import pava
from mdslab.workbook import Exercise


def _one_way(delta: Matrix, k: int) -> Matrix:
    return np.where(delta.argsort(axis=1).argsort(axis=1) <= k, delta, 0)


def _edges(delta: Matrix, k: int) -> Matrix:
    return np.asarray(np.maximum(_one_way(delta, k), _one_way(delta, k).T))


def _paths(edges: Matrix) -> Matrix:
    return np.asarray(shortest_path(edges))


def _clouds() -> list[tuple[Matrix, int]]:
    rng = np.random.default_rng(11)
    corner = distances(np.array([[0.0, 0], [3, 0], [3, 4]]))
    sizes = [(5, 2), (6, 2), (8, 3), (9, 8), (12, 2), (12, 4), (20, 3), (30, 5)]
    clouds = [(corner, 1), *((distances(rng.standard_normal((n, 3))), k) for n, k in sizes)]
    return [(delta, k) for delta, k in clouds if connected_components(_edges(delta, k))[0] == 1]


def _kernel_squares(kernel: Matrix) -> Matrix:
    own = np.diag(kernel)
    return np.asarray(np.maximum(own[:, None] + own - 2 * kernel, 0))


def _kernels() -> list[tuple[Matrix]]:
    rng = np.random.default_rng(3)
    kernels = [np.array([[9.0, 0], [0, 16]])]
    for n in (3, 5, 8, 13):
        x = rng.standard_normal((n, 3))
        kernels += [x @ x.T, (1 + x @ x.T) ** 2, np.exp(-(distances(x) ** 2) / 2)]
    return [(kernel,) for kernel in kernels]


def _fits_the_rankings(answer: Any) -> str:
    x = np.asarray(answer, dtype=float)
    if x.shape != (44, 2) or not np.isfinite(x).all():
        return "Give 44 rows of two finite numbers: the fruits, and then the judges."
    d = cdist(x[:28], x[28:]).ravel()
    if not d.any():
        return "Every judge sits on every fruit, so Stress-1 is 0/0."
    d = d[np.lexsort((d, datasets.fruit_rankings().values.ravel()))] / d.max()
    stress1 = np.linalg.norm(d - pava(d, np.ones(len(d)))) / np.linalg.norm(d)
    if stress1 > 1e-4:
        return f"Some distances fall where the ranks rise.\nOrdinal Stress-1 is {stress1:.2g}."
    return ""


def _divergence(p: Matrix, x: Matrix, own: float = 0, axis: int | None = None) -> float:
    closeness = 1 / (1 + distances(x) ** 2)
    np.fill_diagonal(closeness, own)
    return float(rel_entr(p, closeness / closeness.sum(axis=axis, keepdims=True)).sum())


def _chances_and_maps() -> list[tuple[Matrix, Matrix]]:
    rng = np.random.default_rng(5)
    trials = [(squareform([0.25, 0, 0.25]), np.array([[0.0, 0], [1, 0], [2, 0]]))]
    for n in (3, 4, 6, 10, 25):
        p = squareform(rng.random(n * (n - 1) // 2) ** 3)
        trials += [(p / p.sum(), size * rng.standard_normal((n, 2))) for size in (0.3, 5)]
    return trials


def _detours(edges: Matrix, reopen: bool = True) -> Matrix:
    detours, roads = np.zeros(edges.shape), edges.astype(float)
    for i, j in np.argwhere(np.triu(edges)):
        roads[i, j] = roads[j, i] = 0
        detours[i, j] = detours[j, i] = shortest_path(roads, indices=i)[j]
        if reopen:
            roads[i, j] = roads[j, i] = edges[i, j]
    return detours


def _graphs() -> list[tuple[Matrix]]:
    """A ring runs through each graph, so every edge has a detour."""
    rng = np.random.default_rng(6)
    graphs = [squareform([3.0, 4, 5])]
    for n in (4, 5, 7, 10, 14):
        joined = np.roll(np.eye(n, dtype=bool), 1, axis=1) | (rng.random((n, n)) < 0.15)
        graphs.append(squareform(rng.uniform(1, 9, n * (n - 1) // 2)) * (joined | joined.T))
    return [(graph,) for graph in graphs]


EXERCISES = {
    "sammon-line": Exercise(
        hint=(
            "Call the two short distances a and b. The long one is then a + b.",
            "Minimize (a − 1)²/1 + (b − 2)²/2 + (a + b − 4)²/4: set both derivatives to zero.",
            "The equations say that all three pairs are wrong by the same fraction of their δ.",
        ),
        answer=24 / 7,
        slips={
            "That is the answer for plain stress. Divide each squared error by its δ.": 11 / 3,
            "That divides each squared error by δ². Sammon divides by δ.": 68 / 21,
            "That leaves all the error on the long pair. The short ones get some error too.": 3,
            "That leaves all the error on the short pairs, which count most here.": 4,
        },
        tolerance=1e-3,
    ),
    "path-lengths": Exercise(
        hint=(
            "First build a matrix of True and False: is j among the k nearest of i?",
            "np.argsort(delta, axis=1) lists each row from nearest to furthest, itself first.",
            "With that matrix called near, the edges are np.where(near | near.T, delta, 0).",
        ),
        trials=_clouds,
        answer=lambda delta, k: _paths(_edges(delta, k)),
        slips={
            "Those are the edges. Now find the shortest paths along them.": _edges,
            "Your edges run one way only. Join a pair if either is near the other.": (
                lambda delta, k: _paths(_one_way(delta, k))
            ),
            "That joins a pair only if each is near the other. One of the two is enough.": (
                lambda delta, k: _paths(np.minimum(_one_way(delta, k), _one_way(delta, k).T))
            ),
            "That counts an object as one of its own k neighbours.": (
                lambda delta, k: _paths(_edges(delta, k - 1))
            ),
            "That counts the edges on a path. Each edge has the length δ.": (
                lambda delta, k: _paths(np.sign(_edges(delta, k)))
            ),
        },
    ),
    "kernel-distances": Exercise(
        hint=(
            "Which distances have the inner products K? Think of the unseen points φ.",
            "Multiply out ‖φᵢ − φⱼ‖². Every term is an entry of K.",
            "The squared lengths of the points stand in np.diag(K).",
        ),
        trials=_kernels,
        answer=lambda kernel: np.sqrt(_kernel_squares(kernel)),
        slips={
            "Those are the squared dissimilarities. Take the root.": _kernel_squares,
            "That holds only if the diagonal of K is 1, as for the Gaussian kernel.": (
                lambda kernel: np.sqrt(2 - 2 * kernel)
            ),
            "That treats the rows of K as points. K holds their inner products.": distances,
        },
    ),
    "perfect-unfolding": Exercise(
        hint=(
            "Only distances between a judge and a fruit count. What may their disparities be?",
            "Disparities must never fall as the rank rises. Must they rise?",
            "Make every judge equally far from every fruit. Points may share a place.",
        ),
        accepts=_fits_the_rankings,
        answer=np.repeat([[0.0, 0], [1, 0]], [28, 16], axis=0),
    ),
    "tsne-loss": Exercise(
        hint=(
            "Print Q for two points. What should its entries be?",
            "Which pairs does the sum under q run over, and which does closeness.sum()?",
            "A point has closeness 1 to itself.",
        ),
        trials=_chances_and_maps,
        answer=_divergence,
        faulty=partial(_divergence, own=1),
        slips={
            "Q must add up to 1 over the whole matrix, and not along each row.": (
                partial(_divergence, axis=1)
            ),
            "One sum for the whole matrix was right. The bug is in what that sum includes.": (
                partial(_divergence, own=1, axis=1)
            ),
            "The sum runs over i ≠ j, so each pair counts twice.": (
                lambda p, x: _divergence(p, x) / 2
            ),
        },
    ),
    "detours": Exercise(
        hint=(
            "Loop over the edges: np.argwhere(np.triu(edges)) lists each one once.",
            "Close an edge in both directions, find the path between its ends, and open it again.",
            "With the edge set to 0 in a copy, its detour is shortest_path(copy, indices=i)[j].",
        ),
        trials=_graphs,
        answer=_detours,
        slips={
            "Those paths may use the edge itself. Close it first.": (
                lambda edges: _paths(edges) * (edges > 0)
            ),
            "Open each edge again before you close the next.": partial(_detours, reopen=False),
            "Fill in both halves of the matrix.": lambda edges: np.triu(_detours(edges)),
            "Give the whole length of the other path, without subtracting the edge.": (
                lambda edges: _detours(edges) - edges
            ),
        },
    ),
}
