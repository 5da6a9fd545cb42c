"""Chapter 7: non-metric MDS."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import isotonic_regression, nnls
from scipy.spatial.distance import pdist

from mdslab.inputs.arrays import Vector
from mdslab.workbook import Exercise


def _faulty_pooling(merges: int, weighted: bool) -> Callable[[Vector], Vector]:
    """Pool with at most `merges` merges for each new value, and perhaps forget the counts."""

    def pool(d: Vector) -> Vector:
        means, counts = [], []
        for value in d:
            means.append(value)
            counts.append(1)
            for _ in range(merges):
                if len(means) > 1 and means[-2] > means[-1]:
                    means[-2:] = [np.average(means[-2:], weights=counts[-2:] if weighted else None)]
                    counts[-2:] = [sum(counts[-2:])]
        return np.repeat(means, counts)

    return pool


_five = np.array([2.0, 6, 7, 2, 9])
_POOLING_SLIPS: dict[str, Callable[[Vector], Vector]] = {
    "Sorting moves distances to other pairs. Replace them by means instead.": np.sort,
    "After a merge, look back: the block may now be below the one before it.": (
        _faulty_pooling(merges=1, weighted=True)
    ),
    "A block's mean must count each of its original values, not just the two means.": (
        _faulty_pooling(merges=40, weighted=False)
    ),
    "That is not the nearest sequence: high values must come down too.": np.maximum.accumulate,
}


def _sequences() -> list[tuple[Vector]]:
    rng = np.random.default_rng(7)
    edges = [np.array([3.0]), np.arange(5.0), np.arange(5.0)[::-1], np.full(4, 2.0)]
    noisy = [rng.random(n) + np.linspace(0, slope, n) for n in (8, 15, 30) for slope in (0, 2)]
    return [(d,) for d in [_five, *edges, *noisy]]


def _stress1(delta: Vector, d: Vector) -> float:
    d = d[np.lexsort([d, delta])]
    return float(np.linalg.norm(d - isotonic_regression(d).x) / np.linalg.norm(d))


def _shepard_diagrams() -> list[tuple[Vector, Vector]]:
    rng = np.random.default_rng(73)
    trials = [(np.array([2.0, 3, 1]), np.array([4.0, 2, 1]))]
    for pairs, values in [(6, 3), (6, 50), (10, 4), (15, 9), (28, 5), (45, 200)]:
        delta = 1.0 + rng.integers(values, size=pairs)
        trials.append((delta, (4 * delta / values + rng.uniform(1, 5, pairs)).round(1)))
    return trials


def _fitted_distances() -> list[tuple[Vector, Vector]]:
    ordered = (d[np.argsort(delta, kind="stable")] for delta, d in _shepard_diagrams())
    return [(d, isotonic_regression(d).x) for d in ordered]


def _slopes(d: Vector, d_hat: Vector, denominator: float = 1) -> Vector:
    """Return the gradient of S², with this multiple of the term that its denominator gives."""
    squared = np.sum((d - d_hat) ** 2) / np.sum(d**2)
    return np.asarray(2 * (d - d_hat - denominator * squared * d) / np.sum(d**2))


def _fits_every_table(answer: Any) -> str:
    x = np.asarray(answer, float)
    if x.shape != (6, 2) or not np.isfinite(x).all():
        return "Give six rows of two numbers."
    d, apart = pdist(x), pdist(np.arange(6)[:, None] // 2) > 0
    if not d.any():
        return "With all six in one place Stress-1 is 0/0. Some must be apart."
    # Within each kind of pair, the hardest table orders them against the map.
    delta = 1 + 2 * apart - d / d.max()
    worst = _stress1(delta, d)
    if 1e-3 < worst < 1e-2:
        return "That is very close. The distances between couples must agree to three digits."
    if worst > 1e-3:
        return (
            "Some table of this kind has an order that your distances break.\n"
            f"For it your map has Stress-1 {worst:.3f}."
        )
    return ""


def _lines() -> list[tuple[Vector, Vector]]:
    rng = np.random.default_rng(77)
    delta = np.array([1.0, 2, 3])
    trials = [(delta, np.array(d, float)) for d in ([1, 5, 6], [1, 1, 10], [5, 1, 3])]
    for pairs, power in [(6, 1), (6, 6), (10, -1), (15, 0.5), (21, 4), (28, -2), (45, 2)]:
        delta = rng.uniform(2, 9, pairs).round(1)
        trials.append((delta, (5 * (delta / 6) ** power + rng.random(pairs)).round(1)))
    return trials


def _line_above(delta: Vector, d: Vector, lowest: float) -> Vector:
    """Return the nearest line to d that does not fall, and is not negative from `lowest` on."""
    design = np.column_stack([np.ones_like(delta), delta - lowest])
    return np.asarray(design @ nnls(design, d)[0])


def _any_line(delta: Vector, d: Vector) -> Vector:
    return np.asarray(np.polyval(np.polyfit(delta, d, 1), delta))


def _lifted_line(delta: Vector, d: Vector) -> Vector:
    slope, height = np.polyfit(delta - delta.min(), d, 1)
    if slope < 0:
        return np.full_like(d, d.mean())
    return np.asarray(max(height, 0) + slope * (delta - delta.min()))


_LEVELS = [2, 3, 1, 2]
# For each Shepard diagram, the advice for each wrong level.
_WRONG_LEVELS = [
    {1: "In A, is δ near 0 where d is?", 3: "A is straight, so a stricter level is enough."},
    {1: "Is B a straight line from the origin?", 2: "Can any straight line follow B?"},
    {2: "Does the trend of C miss the origin?", 3: "C is noisy, but does its trend bend?"},
    {1: "Follow D down to d = 0, and read δ there.", 3: "D is noisy, but does its trend bend?"},
]


def _wrong_levels() -> dict[str, list[int]]:
    """Give every wrong list its own advice. The general reply would treat levels as amounts."""
    mistakes = {}
    for chosen in map(list, product([1, 2, 3], repeat=4)):
        advice = [wrong[k] for wrong, k in zip(_WRONG_LEVELS, chosen, strict=True) if k in wrong]
        if advice:
            mistakes[" ".join(advice)] = chosen
    return mistakes


_PRIMARY, _SECONDARY = [4, 5, 10, 4, 10], [6, 6, 6, 6, 9]

EXERCISES = {
    "stress1-by-hand": Exercise(
        hint=(
            "7 and 1 are in the wrong order. Replace both by their mean.",
            "The disparities are 4, 4 and 20. Divide Σ (d − d̂)² by Σ d², and take the root.",
        ),
        answer=0.2,
        slips={
            "Those are the disparities. Now compute Stress-1 from them.": [4, 4, 20],
            "That is the ratio of the two sums. Now take its square root.": 0.04,
            "That is the sum of the squared errors. Divide by Σ d², and take the root.": 18,
            "Divide by the sum of the squared distances, not the squared disparities.": (
                (18 / 432) ** 0.5
            ),
            "Sorting is not pooling. Replace 7 and 1 by their mean.": 0.4,
            "That is in percent. Give it as a share of 1.": 20,
        },
        tolerance=2e-3,
    ),
    "pool-by-hand": Exercise(
        hint=(
            "Start where the list falls, from 7 to 2. At which value should those two meet?",
            "Replace a falling pair by its mean, and then look for a falling pair again.",
            "Values that have been made equal move together, to the mean of all their originals.",
        ),
        answer=isotonic_regression(_five).x,
        slips={advice: slip(_five) for advice, slip in _POOLING_SLIPS.items()},
    ),
    "two-rules-for-ties": Exercise(
        hint=(
            "Primary: you may list the three tied pairs in any order. Which order falls least?",
            "List them by their distances, pool, and put each result back with its own pair.",
            "Secondary: the tied pairs start as one block, which counts three times in a mean.",
        ),
        answer=[_PRIMARY, _SECONDARY],
        slips={
            "The values are right. Put the primary ones back with their own pairs.": (
                [sorted(_PRIMARY), _SECONDARY]
            ),
            "The two rules have changed places: it is the secondary that makes ties share.": (
                [_SECONDARY, _PRIMARY]
            ),
            "Under the primary rule the tied pairs need not keep the order of the list.": (
                [_SECONDARY, _SECONDARY]
            ),
            "A tied pair is free among its ties, but must still respect the other pairs.": (
                [[7, 5, 11, 1, 9], _SECONDARY]
            ),
            "Primary is right. In the secondary mean, the tied block counts three times.": (
                [_PRIMARY, [19 / 3] * 4 + [9]]
            ),
            "Primary is right. The tied block's mean is below the 7 before it, so pool again.": (
                [_PRIMARY, [7] + [17 / 3] * 3 + [9]]
            ),
        },
        tolerance=4e-3,
    ),
    "taking-turns": Exercise(
        hint=(
            "Halve a map, and its disparities. What does that do to stress, and to the next step?",
            "Pooling replaces values by their mean. What does that do to their sum of squares?",
        ),
        answer="a",
        slips={
            "Would a smaller copy of the map take steps of a different shape?": "b",
            "A smaller map with smaller disparities has less stress. What would stop it?": "c",
            "Pooling lowers the sum of squares. Can the map then grow?": "d",
        },
    ),
    "which-level": Exercise(
        hint=(
            "Look at the trend of the dots, not their scatter. Which trends can each level draw?",
            "Ratio draws a line through the origin, and interval any line. Read the axes' numbers.",
        ),
        answer=_LEVELS,
        slips=_wrong_levels(),
        advice="Give four numbers, and no words: 1 for ratio, 2 for interval and 3 for ordinal.",
    ),
    "kruskal-slopes": Exercise(
        hint=(
            "S² = N / T, with N = Σ (d − d̂)² and T = Σ d². Both change when one distance does.",
            "The slope of N is 2 (dₖ − d̂ₖ), and that of T is 2 dₖ.",
            "The quotient rule can be written (N′ − S² T′) / T.",
        ),
        trials=_fitted_distances,
        answer=_slopes,
        slips={
            "The denominator of S² depends on the distances too.": (
                lambda d, d_hat: _slopes(d, d_hat, denominator=0)
            ),
            "A larger denominator lowers S², so its term has a minus sign.": (
                lambda d, d_hat: _slopes(d, d_hat, denominator=-1)
            ),
            "The slope of a square has a factor 2.": lambda d, d_hat: _slopes(d, d_hat) / 2,
            "The direction is right. Now divide it by Σ d².": (
                lambda d, d_hat: _slopes(d, d_hat) * np.sum(d**2)
            ),
        },
        tolerance=1e-4,
    ),
    "one-map-for-all": Exercise(
        hint=(
            "Two pairs of the same kind come in one order in one table, and reversed in another.",
            "Disparities must not fall, but they may stay level. So which distances must be equal?",
            "All twelve distances between couples must be equal. Partners may share a place.",
        ),
        answer=np.repeat([[0, 0], [2, 0], [1, np.sqrt(3)]], 2, axis=0),
        accepts=_fits_every_table,
    ),
    "interval-disparities": Exercise(
        hint=(
            "Write the line as h + b (δ − min δ). What do the two conditions say about h and b?",
            "If the free regression has h ≥ 0 and b ≥ 0, you are done. If not, one of them is 0.",
            "With b = 0 the best h is a mean. With h = 0, fit b again, through that point.",
        ),
        trials=_lines,
        answer=lambda delta, d: _line_above(delta, d, delta.min()),
        slips={
            "That is the free regression, which can fall or go below zero.": _any_line,
            "Cutting a line off at zero leaves a bent one.": (
                lambda delta, d: np.maximum(_any_line(delta, d), 0)
            ),
            "Too strict: a may be negative, as long as no disparity is.": (
                lambda delta, d: _line_above(delta, d, 0)
            ),
            "Once the low end is lifted to zero, the slope must be fitted again.": _lifted_line,
        },
        tolerance=1e-4,
    ),
    "what-the-map-says": Exercise(
        hint=(
            "A claim must still hold after the map is rotated, and must use only the order of "
            "its distances.",
            "Compare the distances within each party. Then look for a point among the other party.",
        ),
        answer="c",
        slips={
            "After a rotation someone else would be highest. An axis has no meaning itself.": "a",
            "A non-metric map keeps the order of the dissimilarities, and not their ratios.": "b",
            "That holds for most of them. Look at each point of the tight group.": "d",
        },
    ),
    "write-pava": Exercise(
        retired=True,
        hint=(
            "While the stack's top block has a larger mean than the new one, merge the two.",
            "At the end, repeat each block's mean as often as its count.",
        ),
        trials=_sequences,
        answer=lambda d: isotonic_regression(d).x,
        slips=_POOLING_SLIPS,
    ),
    "ordinal-wins": Exercise(
        retired=True,
        hint="Could the best ordinal map ever have more stress than the best ratio map?",
        answer="b",
        slips={
            "Even noisy miles fit better at the ordinal level, which has more freedom.": "a",
            "The two levels minimize over different sets, so their minima differ anyway.": "c",
        },
    ),
}
