"""Stage 6: pooling, disparities, the non-metric loop and Stress-1."""

from functools import partial

import numpy as np

from mdslab.inputs.arrays import Matrix
from mdslab.workbook.exercise import Trial
from mdslab.workbook.task import Task

from . import ours
from .inputs import CORNER, problems, runs


def _sequences() -> list[Trial]:
    rng = np.random.default_rng(13)
    by_hand = [([4, 1], [1, 2]), ([1, 2, 3], [2, 1, 1]), ([5, 6, 1], [1, 1, 2])]
    by_hand += [([7, 7, 4, 4], [1, 2, 3, 4]), ([0, -2, 3, 1, -9], [1, 1, 2, 1, 1])]
    drawn = [(rng.integers(0, 9, n) + np.arange(n), rng.uniform(0.1, 3, n)) for n in (8, 15, 40)]
    return [(np.array(v, float), np.array(w, float)) for v, w in by_hand + drawn]


def _first_neighbour_only(values: Matrix, weights: Matrix) -> Matrix:
    blocks: list[list[int]] = []
    pooled = values.copy()
    for k, value in enumerate(values):
        blocks.append([*blocks.pop(), k] if k and pooled[k - 1] > value else [k])
        pooled[blocks[-1]] = np.average(values[blocks[-1]], weights=weights[blocks[-1]])
    return pooled


def _orders() -> list[Trial]:
    tied = np.array([[0.0, 1, 1], [1, 0, 2], [1, 2, 0]])
    return [(d, w, ours.distances(x)) for d, w, x in [*problems(), (tied, 1 - np.eye(3), CORNER)]]


def _unscaled(d_hat: Matrix, w: Matrix, x: Matrix) -> float:
    return float(np.sqrt(2 * ours.stress(d_hat, w, x) / np.sum(w * ours.distances(x) ** 2)))


def _faulty_loop(
    delta: Matrix, w: Matrix, x: Matrix, tol: float, *, rescale: bool = True, drift: bool = False
) -> Matrix:
    d_hat, old, fall = delta, ours.stress(delta, w, x), np.inf
    while fall > tol * np.sum(w * delta**2) / 2:
        x = ours.guttman(d_hat, w, x)
        d_hat = ours.disparities(d_hat if drift else delta, w, ours.distances(x))
        if rescale:
            d_hat = d_hat * np.sqrt(np.sum(w * delta**2) / np.sum(w * d_hat**2))
        fall = old - ours.stress(d_hat, w, x)
        old -= fall
    return x


TASKS = {
    "own-pool": Task(
        number="6.1",
        hint=(
            "Keep a list of blocks. What must you know of one to merge it, and to write it out?",
            "Its mean, its total weight and its length. One merge may call for another.",
            "For each value: `while` the last block's mean is higher, pop that block and merge. "
            "At the end, `np.repeat` each mean by its block's length.",
        ),
        trials=_sequences,
        answer=ours.pool,
        slips={
            "The means must be weighted.": lambda v, w: ours.pool(v, np.ones_like(w)),
            "After a merge, look back: the block may now be below the one before it.": (
                _first_neighbour_only
            ),
            "Sorting moves values to other places. Replace them by means instead.": (
                lambda v, w: np.sort(v)
            ),
        },
    ),
    "own-disparities": Task(
        number="6.2",
        hint=(
            "List the pairs that count, put them in order, pool, and write each result back twice.",
            "`i, j = np.nonzero(np.triu(W))` lists them. `np.lexsort` sorts by its last key first.",
            "Reorder i and j by `np.lexsort((D[i, j], delta[i, j]))`. Then pool `D[i, j]` with "
            "`W[i, j]`, and assign that to `[i, j]` and `[j, i]` of a matrix of zeros.",
        ),
        advice="Pairs of equal δ go in the order of their distances.",
        trials=_orders,
        answer=ours.disparities,
        slips={
            "Nothing was pooled. Sort by δ first, and by distance only within a tie.": (
                lambda delta, w, d: d * (w > 0)
            ),
            "The lower triangle is missing.": lambda *trial: np.triu(ours.disparities(*trial)),
            "Pass the pairs' weights to `pool`.": (
                lambda delta, w, d: ours.disparities(delta, np.sign(w), d)
            ),
        },
    ),
    "own-nonmetric": Task(
        number="6.3",
        hint=(
            "Begin from your `smacof`. Which of its uses of δ become d̂, and which stay?",
            "The step and the stress use d̂. The order, and the fixed size, always come from δ.",
            "After `disparities`, multiply d̂ by the root of `np.sum(W * delta**2) / "
            "np.sum(W * d_hat**2)`. Then measure the new stress.",
        ),
        advice="Begin with d̂ = δ. In each pass: step, disparities, rescale, and the new stress.",
        trials=lambda: list(runs()),
        answer=ours.nonmetric,
        slips={
            "That is metric SMACOF. The step must aim at d̂, not at δ.": ours.smacof,
            "The map is shrinking. Scale d̂ back to its fixed size in every pass.": (
                partial(_faulty_loop, rescale=False)
            ),
            "The order must always come from δ. The last pass's d̂ has ties that δ has not.": (
                partial(_faulty_loop, drift=True)
            ),
            "That is the map after one step. One possible cause: the fall is old − new.": (
                lambda d, w, x, tol: ours.guttman(d, w, x)
            ),
        },
    ),
    "own-stress1": Task(
        number="6.4",
        hint=(
            "The numerator is a parabola in b. Set its derivative to zero.",
            "That is a regression of d on d̂ through the origin: b = Σ w d̂ d / Σ w d̂².",
            "Sums over the whole matrices will do, since counting each pair twice cancels.",
        ),
        trials=lambda: list(problems()),
        answer=ours.stress1,
        slips={
            "The root is missing.": lambda d, w, x: ours.stress1(d, w, x) ** 2,
            "That takes b = 1. Find the b that fits best.": _unscaled,
            "The weights are missing.": lambda d, w, x: ours.stress1(d, 1 - np.eye(len(w)), x),
        },
    ),
}
