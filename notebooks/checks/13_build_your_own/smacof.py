"""Stages 3 and 4: stress, the Guttman transform and its loop, and data with gaps."""

import numpy as np

from mdslab.inputs.arrays import Matrix
from mdslab.workbook.exercise import Trial
from mdslab.workbook.task import Task

from . import ours
from .inputs import SHAPES, UNEVEN, dissimilarities, problems, runs, slow_run, weights, with_gaps


def _unit(w: Matrix) -> Matrix:
    return 1 - np.eye(len(w))


def _one_short(delta: Matrix, w: Matrix, x: Matrix, tol: float) -> Matrix:
    least = tol * np.sum(w * delta**2) / 2
    while ours.stress(delta, w, x) - ours.stress(delta, w, y := ours.guttman(delta, w, x)) > least:
        x = y
    return x


def _gappy() -> list[Trial]:
    chain = np.array([[0, 2, np.nan], [2, 0, 3], [np.nan, 3, 0]])
    detour = np.array([[0, 1, 9, np.nan], [1, 0, 2, 8], [9, 2, 0, 1], [np.nan, 8, 1, 0]])
    twins = np.array([[0, 0, np.nan, 4], [0, 0, 1, np.nan], [np.nan, 1, 0, 2], [4, np.nan, 2, 0]])
    larger = [with_gaps(dissimilarities(n), reach) for n, reach in ((5, 1), (7, 2), (10, 1))]
    return [(delta,) for delta in (chain, detour, twins, dissimilarities(6), *larger)]


def _one_stop(delta: Matrix) -> Matrix:
    known = np.where(np.isnan(delta), np.inf, delta)
    return np.where(np.isnan(delta), (known[:, :, None] + known).min(axis=1), delta)


def _all_shortened(delta: Matrix) -> Matrix:
    paths = ours.fill_gaps(delta)
    for _ in delta:
        paths = (paths[:, :, None] + paths).min(axis=1)
    return paths


def _from_zeros(delta: Matrix, w: Matrix, dim: int, tol: float) -> Matrix:
    zeros = np.nan_to_num(delta)
    return ours.smacof(zeros, w * ~np.isnan(delta), ours.classical(zeros, dim), tol)


TASKS = {
    "own-stress": Task(
        number="3.1",
        hint=(
            "Your `distances` gives every d at once, so no loop is needed.",
            "Form the matrix of all the terms w(δ − d)². How often does it hold each pair?",
        ),
        trials=lambda: list(problems()),
        answer=ours.stress,
        slips={
            "The matrix holds each pair twice, and the sum is over i < j.": (
                lambda d, w, x: 2 * ours.stress(d, w, x)
            ),
            "The weights are missing.": lambda d, w, x: ours.stress(d, _unit(w), x),
            "The weight multiplies the squared error. It is not squared itself.": (
                lambda d, w, x: ours.stress(d, w**2, x)
            ),
        },
    ),
    "own-v-matrix": Task(
        number="3.2",
        hint=(
            "Write out A₁₂ for three objects. It has only four entries that are not 0.",
            "Off the diagonal, just one term of the sum reaches entry (i, j). Which reach (i, i)?",
            "V is −W, with a diagonal that makes each row sum to zero. `np.diag` builds one.",
        ),
        trials=lambda: [(UNEVEN,), *((weights(n) / 2,) for n in (4, 5, 6, 11))],
        answer=ours.v_matrix,
        slips={
            "The diagonal is missing: each Aᵢⱼ adds to two of its entries.": lambda w: -w,
            "The signs are reversed: the diagonal is positive.": lambda w: -ours.v_matrix(w),
            "Each pair enters once, since the sum is over i < j.": lambda w: 2 * ours.v_matrix(w),
            "That is V for unit weights only.": lambda w: ours.v_matrix(_unit(w)),
        },
    ),
    "own-b-matrix": Task(
        number="3.3",
        hint=(
            "Lay the formula beside that of V. What has taken the place of the weights?",
            "So `v_matrix` can do the work. Distances are 0 on the diagonal, and perhaps off it.",
            "Dividing by `np.where(D > 0, D, np.inf)` gives 0 wherever a distance is 0.",
        ),
        trials=lambda: list(problems()),
        answer=ours.b_matrix,
        advice="Leave out each pair at distance 0. Adding a tiny number to d makes its term huge.",
        slips={
            "The weights are missing.": lambda d, w, x: ours.b_matrix(d, _unit(w), x),
            "The signs are reversed: the diagonal is positive.": (
                lambda d, w, x: -ours.b_matrix(d, w, x)
            ),
            "The diagonal is handled, but two different points can be 0 apart too.": (
                lambda d, w, x: ours.v_matrix(w * d / (ours.distances(x) + np.eye(len(x))))
            ),
        },
    ),
    "own-guttman": Task(
        number="3.4",
        hint=(
            "You have V and B(X). The result is a map, so it has the shape of X.",
            "V has no inverse, since it sends a shift to zero. `np.linalg.pinv` gives V⁺.",
            "Multiply three things: `np.linalg.pinv(V, rtol=1e-12)`, B(X) and X.",
        ),
        trials=lambda: list(problems()),
        answer=ours.guttman,
        slips={
            "Dividing by n is V⁺ for unit weights only.": (
                lambda d, w, x: ours.b_matrix(d, w, x) @ x / len(x)
            ),
            "That multiplies by V, or by Vᵀ, which is the same. It must be V⁺.": (
                lambda d, w, x: ours.v_matrix(w) @ ours.b_matrix(d, w, x) @ x
            ),
            "That is B(X)X. V⁺ is missing.": lambda d, w, x: ours.b_matrix(d, w, x) @ x,
        },
    ),
    "own-smacof": Task(
        number="3.5",
        hint=(
            "Before the loop, compute the threshold that the fall of stress is compared with.",
            "In each pass: note the stress, take a step, and compare the new stress with the old.",
            "Return X as soon as `old - new <= tol * np.sum(W * delta**2) / 2`.",
        ),
        trials=lambda: [*runs(), slow_run()],
        answer=ours.smacof,
        slips={
            "That is the map after one step. One possible cause: the fall is old − new.": (
                lambda d, w, x, tol: ours.guttman(d, w, x)
            ),
            "That is the start. Return the updated X.": lambda d, w, x, tol: x,
            "That is the map before the last step. Return the one after it.": _one_short,
            "The fall is compared with tol times Σ wδ², not with tol alone.": (
                lambda d, w, x, tol: ours.smacof(d, w, x, 2 * tol / np.sum(w * d**2))
            ),
            "The loop stops too soon: the matrix holds each term of Σ wδ² twice.": (
                lambda d, w, x, tol: ours.smacof(d, w, x, 2 * tol)
            ),
        },
    ),
    "own-fill-gaps": Task(
        number="4.1",
        hint=(
            "Begin with a copy in which each gap is `np.inf`: no path is known yet.",
            "For one k, `P[:, [k]] + P[[k], :]` holds the length of every path through k.",
            "For each k, let P be the `np.minimum` of P and that. Then use P in the gaps only.",
        ),
        trials=_gappy,
        answer=ours.fill_gaps,
        slips={
            "A known entry must stay, even where a detour is shorter.": _all_shortened,
            "Some gaps need a path with several stops. Let each k build on the ones before.": (
                _one_stop
            ),
            "The gaps are still there. A sum or minimum with NaN is NaN, so begin with infinity.": (
                lambda delta: delta
            ),
        },
    ),
    "own-metric-mds": Task(
        number="4.2",
        hint=(
            "Three of your functions do nearly all of it. What must each of them be given?",
            "A weight of 0 does not remove a NaN, since 0 times NaN is NaN.",
            "Give `smacof` the filled matrix, and weights that are 0 where `np.isnan(delta)`.",
        ),
        trials=lambda: [
            (with_gaps(dissimilarities(n), reach), weights(n) + _unit(weights(n)), dim, tol)
            for (n, dim), reach, tol in zip(
                SHAPES, (2, 2, 4, 4, 4, 5), (1e-3, 1e-6, 1e-3, 1e-4, 1e-7, 1e-3), strict=True
            )
        ],
        answer=ours.metric_mds,
        is_map=True,
        tolerance=1e-5,
        slips={
            "The guesses are being fitted as if they were data. Give the gaps weight 0.": (
                lambda d, w, dim, tol: ours.metric_mds(ours.fill_gaps(d), w, dim, tol)
            ),
            "The known pairs must keep the weights that W gives them.": (
                lambda d, w, dim, tol: ours.metric_mds(d, _unit(w), dim, tol)
            ),
            "The start takes each gap for a distance of 0. Fill the gaps first.": _from_zeros,
            "Pass tol to `smacof`.": lambda d, w, dim, tol: ours.metric_mds(d, w, dim),
        },
    ),
}
