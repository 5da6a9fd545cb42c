"""Stage 7: restarts, and the bound that can certify the best of them."""

import numpy as np

from mdslab import formulas
from mdslab.inputs.arrays import Matrix
from mdslab.workbook.exercise import Trial
from mdslab.workbook.task import Task

from . import ours
from .inputs import CORNER, SHAPES, TRIANGLE, UNEVEN, dissimilarities, points, weights


def _searches() -> list[Trial]:
    """Keep only starts whose ends differ in stress, so that rounding cannot pick the winner."""
    trials = []
    for n, dim in SHAPES:
        delta, w, tol = dissimilarities(n), weights(n), 1e-3
        starts = [points(n, dim, seed) for seed in range(2, n + 1)]
        ends = {round(ours.stress(delta, w, ours.smacof(delta, w, x, tol)), 3): x for x in starts}
        trials.append((delta, w, list(ends.values()), tol))
    return trials


def _maps_to_certify() -> list[Trial]:
    """Return maps near a minimum, where the bound is positive, and one far from any."""
    no_triangle = np.array([[0.0, 1, 4], [1, 0, 1], [4, 1, 0]])
    trials = [
        (no_triangle, 1 - np.eye(3), np.array([[0.0], [1], [2]])),
        (no_triangle, UNEVEN, np.array([[0.0], [2], [3]])),
        (TRIANGLE, UNEVEN, CORNER),
    ]
    for n, dim in SHAPES:
        delta, w = ours.distances(points(n, dim)) ** 3 / n**2, weights(n)
        trials.append((delta, w, 2 * ours.smacof(delta, w, points(n, dim), 1e-6)))
    return trials


def _bound(delta: Matrix, w: Matrix, x: Matrix, total: float = 1, rho: float = 1) -> float:
    """Return the bound, not clipped at 0, with its two sums multiplied by the given factors."""
    largest = np.linalg.eigvals(formulas.v_inverse(w) @ ours.b_matrix(delta, w, x)).real.max()
    return float(total * np.sum(w * delta**2) / 2 - rho * largest * formulas.rho(delta, w, x))


def _as_if_symmetric(delta: Matrix, w: Matrix, x: Matrix) -> float:
    largest = np.linalg.eigvalsh(formulas.v_inverse(w) @ ours.b_matrix(delta, w, x))[-1]
    return float(max(np.sum(w * delta**2) / 2 - largest * formulas.rho(delta, w, x), 0))


TASKS = {
    "own-best-of": Task(
        number="7.1",
        hint=(
            "A start's own stress says little about where it will end.",
            "Run your `smacof` from each, and compare the ends. `min` takes a function as `key`.",
        ),
        trials=_searches,
        answer=ours.best_of,
        slips={
            "That runs from the best start. Run from all of them, and keep the best end.": (
                lambda d, w, starts, tol: ours.smacof(
                    d, w, min(starts, key=lambda x: ours.stress(d, w, x)), tol
                )
            ),
            "That is always the last run. Remember the least stress so far, and its map.": (
                lambda d, w, starts, tol: ours.smacof(d, w, starts[-1], tol)
            ),
            "Pass tol to `smacof`.": lambda d, w, starts, tol: ours.best_of(d, w, starts),
        },
    ),
    "own-lower-bound": Task(
        number="7.2",
        hint=(
            "Only one thing in the last line depends on Y: the number η(Y). Call it t.",
            "Σ wδ² − 2t√(λρ) + t² is least at t = √(λρ). What is its value there?",
            "The bound is Σ wδ² − λρ(X), or 0. V⁺B is not symmetric, so λ is the largest real "
            "part from `np.linalg.eigvals`.",
        ),
        trials=_maps_to_certify,
        answer=ours.lower_bound,
        slips={
            "True, but stress is never negative, so 0 is the better bound.": _bound,
            "With unequal weights V⁺B is not symmetric, and eigh reads only half of it.": (
                _as_if_symmetric
            ),
            "Both sums are over i < j, and a matrix holds each pair twice.": (
                lambda d, w, x: 2 * ours.lower_bound(d, w, x)
            ),
            "Σ wδ² is over i < j, and a matrix holds each pair twice.": (
                lambda d, w, x: max(_bound(d, w, x, total=2), 0)
            ),
        },
    ),
}
