"""Chapter 16: many judges, one map."""

from collections.abc import Callable

import numpy as np

from mdslab.formulas import Matrix, distances, guttman_transform
from mdslab.workbook import Exercise

_SORTINGS = [[1, 2, 1], [1, 1, 1, 1], [3, 1, 2, 5], [2, 2, 4, 1, 4, 2], [1, 3, 3, 2, 1, 7, 2, 2]]


def _centered(rng: np.random.Generator, n: int, dim: int) -> Matrix:
    x = rng.uniform(-3, 3, (n, dim))
    return x - x.mean(axis=0)


def _pairs_of_maps() -> list[tuple[Matrix, Matrix]]:
    rng = np.random.default_rng(163)
    trials = [(np.array([[-1.0, 1], [0, -2], [1, 1]]), np.array([[-3.0, 2], [2, -6], [1, 4]]))]
    for n, dim in [(4, 1), (5, 2), (6, 3), (9, 2)]:
        trials.append((_centered(rng, n, dim), _centered(rng, n, dim)))
    return trials


def _saliences(g: Matrix, x_bar: Matrix) -> Matrix:
    return (g * x_bar).sum(axis=0) / (g * g).sum(axis=0)


def _states() -> list[tuple[Matrix, Matrix, Matrix]]:
    rng = np.random.default_rng(164)
    lines = np.array([[[0.0], [5], [4]], [[0], [-2], [2]]])
    trials = [
        (np.array([distances(x) for x in lines]), np.array([[-1.0], [0], [1]]), np.ones((2, 1)))
    ]
    for m, n, dim in [(2, 4, 2), (3, 5, 2), (4, 6, 3), (5, 7, 2)]:
        deltas = np.array([distances(_centered(rng, n, 3)) for _ in range(m)])
        trials.append((deltas, _centered(rng, n, dim), rng.uniform(0.5, 2, (m, dim)).round(1)))
    return trials


def _step(mistake: str = "") -> Callable[[Matrix, Matrix, Matrix], tuple[Matrix, Matrix]]:
    def step(deltas: Matrix, g: Matrix, s: Matrix) -> tuple[Matrix, Matrix]:
        w = np.ones(deltas[0].shape)
        maps = [g if mistake == "unstretched" else g * row for row in s]
        x_bars = np.array([guttman_transform(d, w, x) for d, x in zip(deltas, maps, strict=True)])
        new_s = np.array([_saliences(g, x_bar) for x_bar in x_bars])
        used = s if mistake == "old saliences" else new_s
        if mistake == "mean":
            return x_bars.mean(axis=0), new_s
        power = 1 if mistake == "no squares" else 2
        return (x_bars * used[:, None]).sum(axis=0) / (used**power).sum(axis=0), new_s

    return step


def _newcomers() -> list[tuple[Matrix, Matrix]]:
    rng = np.random.default_rng(167)
    square = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
    trials = [(distances(square * [2, 1.5]), square)]
    for n, dim in [(4, 1), (6, 2), (8, 3), (10, 2)]:
        g = _centered(rng, n, dim)
        own_map = g * rng.uniform(0.5, 3, dim) + _centered(rng, n, dim) / 3
        trials.append((distances(own_map), g))
    return trials


def _fitted(steps: int) -> Callable[[Matrix, Matrix], Matrix]:
    def fitted(delta: Matrix, g: Matrix) -> Matrix:
        s = np.ones(g.shape[1])
        for _ in range(steps):
            s = _saliences(g, guttman_transform(delta, np.ones(delta.shape), g * s))
        return s

    return fitted


EXERCISES = {
    "from-piles": Exercise(
        hint=(
            "Entry (i, j) asks whether `piles[i]` and `piles[j]` are different.",
            "`piles[:, None]` is a column. Compare it with the row `piles`, using `!=`.",
        ),
        trials=[(np.array(piles),) for piles in _SORTINGS],
        answer=lambda piles: 1.0 * (piles[:, None] != piles),
        slips={
            "That gives 1 to the pairs in the same pile. They should get 0.": (
                lambda piles: 1.0 * (piles[:, None] == piles)
            ),
            "Pile numbers are only names. Ask whether they differ, and not by how much.": (
                lambda piles: np.abs(piles[:, None] - piles)
            ),
        },
    ),
    "one-judges-distance": Exercise(
        hint=(
            "The points differ by 3 on axis 1, and by 16 on axis 2.",
            "Multiply each difference by its salience. Then use Pythagoras.",
        ),
        answer=10,
        slips={
            "That is the squared distance. Take its root.": 100,
            "That adds the two stretched differences. Add their squares, and take the root.": 14,
            "That is the distance in G, with no stretch.": np.hypot(3, 16),
            "A salience multiplies the difference, so it is squared with it.": np.sqrt(146),
        },
        tolerance=5e-3,
    ),
    "best-saliences": Exercise(
        hint=(
            "For one axis, the salience is gᵀx̄ / gᵀg.",
            "The numerators are `(G * X_bar).sum(axis=0)`. The denominators use G twice.",
        ),
        trials=_pairs_of_maps,
        answer=_saliences,
        slips={
            "That divides by x̄ᵀx̄. Divide by gᵀg.": lambda g, x_bar: _saliences(x_bar, g),
            "That sums over the axes too. Give `sum` the argument `axis=0`.": (
                lambda g, x_bar: np.sum(g * x_bar) / np.sum(g * g)
            ),
            "That divides by the length of g. Divide by its square, gᵀg.": (
                lambda g, x_bar: (g * x_bar).sum(axis=0) / np.linalg.norm(g, axis=0)
            ),
        },
    ),
    "indscal-step": Exercise(
        hint=(
            "Start with `new_S = np.zeros(S.shape)`, and loop over the judges to fill its rows.",
            "In the same loop, add `X_bar * new_S[k]` to a total that has the shape of G.",
            "After the loop, divide that total by `(new_S**2).sum(axis=0)`.",
        ),
        trials=_states,
        answer=_step(),
        slips={
            "That finds G from the old saliences. Use the new ones.": _step("old saliences"),
            "That G is the plain mean. Weight each judge by the salience.": _step("mean"),
            "That divides by the sum of the saliences. Use their squares.": _step("no squares"),
            "That transforms G itself. Judge k's map is `G * S[k]`.": _step("unstretched"),
        },
    ),
    "which-axes-can-turn": Exercise(
        hint=(
            "Take the axes two at a time. Divide one salience by the other, for each judge.",
            "Two axes can turn if that ratio is the same for all judges.",
        ),
        answer="c",
        slips={
            "Different saliences are not enough. Compare their ratios.": "a",
            "The ratio of axis 3 to axis 2 is 1, 4 and 2. Those differ.": "b",
            "The ratio of axis 2 to axis 1 is 2, 0.5 and 1. What does that determine?": "d",
        },
    ),
    "two-tasters": Exercise(
        hint=(
            "Suppose that Di divides all her answers by 10. Which statements stay true?",
            "Suppose that one column of G is doubled, and its saliences are halved.",
        ),
        answer="b",
        slips={
            "Di may only be using larger numbers for everything.": "a",
            "The width of Cy's map is the salience times the width of G, which is not given.": "c",
            "Large saliences mean large dissimilarities. They do not measure the fit.": "d",
        },
    ),
    "a-new-judge": Exercise(
        hint=(
            "This is the INDSCAL step for one judge, with one of its three parts left out.",
            "Repeat: the Guttman transform of `G * s`, and then the best saliences for it.",
        ),
        trials=_newcomers,
        answer=_fitted(300),
        slips={"That is the result of one step. Repeat the step.": _fitted(1)},
        tolerance=1e-3,
    ),
}
