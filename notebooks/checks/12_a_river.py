"""Chapter 12: a river."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import pdist

from mdslab.diagnostics import compare_groups, fit_covariates
from mdslab.inputs.arrays import Matrix, Vector
from mdslab.workbook import Exercise

Orders = NDArray[np.int_]


def _is_paradox(answer: Any) -> str:
    table = np.asarray(answer, dtype=float)
    if table.ndim != 2 or len(table) != 3:
        return "Give three rows of equal length, for the sites A, B and C."
    if not np.all((table >= 0) & (table <= 5)):
        return "Every abundance must lie between 0 and 5."
    if not table.any(axis=1).all():
        return "Every site must have some fish."
    a, b, c = table
    if not np.allclose(a / a.sum(), b / b.sum(), atol=0):
        return "A and B must have the same species, in the same proportions."
    if np.any((a > 0) & (c > 0)):
        return "A and C must have no species in common."
    twin, stranger = np.linalg.norm(a - b), np.linalg.norm(a - c)
    if stranger >= twin:
        return f"A is not closer to C than to B.\nIt is {stranger:.3g} from C, {twin:.3g} from B."
    return ""


def _change(table: Matrix) -> Vector:
    return np.asarray(np.abs(np.diff(table, axis=0)).sum(axis=1))


def _turnover(table: Matrix) -> Vector:
    total = (table[:-1] + table[1:]).sum(axis=1)
    return _change(table) / np.where(total > 0, total, np.nan)


def _surveys() -> list[tuple[Matrix]]:
    rng = np.random.default_rng(12)
    tables = [np.array([[3.0, 1], [1, 2]]), np.array([[2.0, 1], [0, 0], [0, 0], [0, 4], [0, 4]])]
    for shape in [(3, 1), (4, 4), (5, 3), (8, 12), (30, 27)]:
        tables.append(rng.integers(1, 6, shape) * (rng.random(shape) < 0.7).astype(float))
    return [(table,) for table in tables]


def _as_high(x: Matrix, z: Vector, of_null: Matrix) -> int:
    r_squared = fit_covariates(x, np.vstack([z, of_null]).T, n_permutations=0).r_squared
    return int(np.sum(r_squared[1:] >= r_squared[0]))


def _walks_as_high(x: Matrix, z: Vector, orders: Orders) -> int:
    return _as_high(x, z, np.cumsum(np.insert(np.diff(z)[orders], 0, z[0], axis=1), axis=1))


def _rivers() -> list[tuple[Matrix, Vector, Orders]]:
    """No order leaves the steps as they were, so rounding never decides a tie."""
    rng = np.random.default_rng(6)
    tiny = np.array([[0.0], [1], [2], [6]]), np.array([0.0, 1, 3, 4]), np.array([[0, 2, 1]])
    trials = [tiny]
    for n, dim, count in [(5, 1, 4), (6, 2, 9), (8, 2, 19), (12, 3, 30), (20, 2, 49), (29, 2, 99)]:
        orders = rng.permuted(np.tile(np.arange(n - 1), (count, 1)), axis=1)
        orders = orders[np.any(orders != np.arange(n - 1), axis=1)]
        walks = 5 + rng.standard_normal((n, dim + 1)).cumsum(axis=0)
        trials.append((walks[:, 1:], walks[:, 0], orders))
    return trials


def _fools_the_test(answer: Any) -> str:
    """Run the same 100 surveys as the chapter's `false_alarms`."""
    design = np.asarray(answer, dtype=float)
    if design.shape != (2, 2):
        return "Give two pairs, (size, spread) for A and then for B."
    sizes, spreads = design.T
    if not np.all((sizes >= 5) & (sizes <= 50) & (sizes == sizes.round())):
        return "Each size must be a whole number from 5 to 50."
    if not np.all((spreads >= 1) & (spreads <= 10)):
        return "Each spread must lie between 1 and 10."
    rng, alarms = np.random.default_rng(0), 0
    groups = np.repeat(["A", "B"], sizes.astype(int))
    for _ in range(100):
        clouds = [spread * rng.standard_normal((int(size), 5)) for size, spread in design]
        alarms += compare_groups(pdist(np.vstack(clouds)), groups, 99).p_value <= 0.05
    if alarms < 50:
        return f"The test is not fooled often enough.\nIt gave p ≤ 0.05 in {alarms} of 100 surveys."
    return ""


EXERCISES = {
    "abundance-paradox": Exercise(
        hint=(
            "Two species are enough. Draw the three sites as points in the plane.",
            "A and B lie on one ray from the origin, and C on another. Where do the rays meet?",
            "Give A and C very few fish, and B many.",
        ),
        accepts=_is_paradox,
        answer=[[1, 1, 0], [5, 5, 0], [0, 0, 1]],
    ),
    "turnover": Exercise(
        hint=(
            "table[:-1] and table[1:] set each row beside the next.",
            "For the numerator and the denominator, sum over the species with axis=1.",
            "np.where(total > 0, total, np.nan) is a safe thing to divide by.",
        ),
        trials=_surveys,
        answer=_turnover,
        slips={
            "That is the numerator. Divide by all the fish at both sites.": _change,
            "Take each species' absolute difference before you add. A gain cancels no loss.": (
                lambda table: _turnover(table.sum(axis=1, keepdims=True))
            ),
            "That is the similarity. Equal rows must give 0.": lambda table: 1 - _turnover(table),
            "Two empty rows should give np.nan: nothing says that they are alike.": (
                lambda table: np.nan_to_num(_turnover(table))
            ),
            "Divide by the sum of the two sites' fish, and not by their mean.": (
                lambda table: 2 * _turnover(table)
            ),
        },
    ),
    "empty-site": Exercise(
        hint=(
            "NMDS keeps only the order. Where do the pairs of site 8 stand in that order?",
            "Equal distances break no order. Is there a map with no stress at all?",
        ),
        answer="d",
        slips={
            "In the middle it would be nearer than most pairs, and its δ are the largest.": "a",
            "That is what Euclidean distance would do. Here it is 1 from poor and rich alike.": "b",
            "An arc would still leave stress among the other sites. A lower one exists.": "c",
        },
    ),
    "bray-triangle": Exercise(
        hint=(
            "The rows are (2, 0), (2, 1) and (0, 1). Test the triangle inequality.",
            "The way through the mixed pond has two parts, and each gains the constant.",
        ),
        answer=0.3,
        slips={
            "Compare the direct way from the first pond to the third with the way round.": 0,
            "The direct way gains the constant too.": 0.15,
            "That is the length of the way round. How much shorter is it than the direct way?": 0.7,
        },
        tolerance=1e-2,
    ),
    "drifting-covariate": Exercise(
        hint=(
            "Sketch a few random walks of 29 steps. Are their two halves at the same height?",
            "The map's first axis runs down the river. What does a shuffle do to a drift?",
        ),
        answer="c",
        slips={
            "The steps cancel on average over many walks, but each single walk drifts.": "a",
            "The level holds if all orders of the values are equally likely. Are they?": "b",
            "Some walks go up and down several times, and the map explains little of those.": "d",
        },
    ),
    "spread-alone": Exercise(
        hint=(
            "F is high if the two centroids are far apart. When is a centroid far from the center?",
            "The mean of a few widely spread points varies most. Make the sizes unequal too.",
            "Make one group small and wide, and the other large and narrow.",
        ),
        accepts=_fools_the_test,
        answer=[(6, 5), (30, 1)],
    ),
    "shuffled-steps": Exercise(
        hint=(
            "np.diff(z) gives the steps, and np.cumsum walks them.",
            "A null covariate has n values: z[0], and then one more after each step.",
            "If k of the m null covariates reach the R² of z, then p = (k + 1) / (m + 1).",
        ),
        trials=_rivers,
        answer=lambda x, z, orders: (1 + _walks_as_high(x, z, orders)) / (1 + len(orders)),
        advice="Does each null covariate start at z[0], and add up the shuffled steps from there?",
        slips={
            "Count the true z as one more permutation, in the numerator and the denominator.": (
                lambda x, z, orders: _walks_as_high(x, z, orders) / len(orders)
            ),
            "The true z belongs in the number of permutations too.": (
                lambda x, z, orders: (1 + _walks_as_high(x, z, orders)) / len(orders)
            ),
            "That counts the null covariates with a lower R². Count those that reach it.": (
                lambda x, z, orders: 1 - _walks_as_high(x, z, orders) / (1 + len(orders))
            ),
        },
    ),
}
