"""Chapter 9: how to misread a map."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import pdist

from mdslab import smacof, textbook
from mdslab.formulas import distances
from mdslab.inputs.arrays import Matrix, Vector
from mdslab.workbook import Exercise

Mask = NDArray[np.bool_]


def _kept(delta: Matrix, d: Matrix) -> float:
    return float(np.mean(np.argsort(delta)[:, 1] == np.argsort(d)[:, 1]))


def _flattened() -> list[tuple[Matrix, Matrix]]:
    rng = np.random.default_rng(9)
    line = distances(np.array([[0.0], [1], [3]])), distances(np.array([[0.0], [2], [3]]))
    clouds = [rng.random((n, 3)) for n in (20, 20, 2, 4, 5, 7, 11, 40)]
    return [line, *((distances(x), distances(x[:, :2])) for x in clouds)]


def _has_false_friends(answer: Any) -> str:
    points = np.asarray(answer, dtype=float)
    if points.ndim != 2 or points.shape[1] != 3 or not 4 <= len(points) <= 50:
        return "Give from 4 to 50 rows of three numbers."
    delta = pdist(points)
    if not np.all(np.isfinite(delta) & (delta > 0)):
        return "The points must be finite, and all different."
    d = pdist(textbook.classical(distances(points), 2))
    stress1 = np.linalg.norm(d - delta * (d @ delta) / (delta @ delta)) / np.linalg.norm(d)
    if stress1 >= 0.1:
        return f"The map does not look good enough.\nIts Stress-1 is {stress1:.3f}."
    truth, middle = delta[d <= d.min() + 1e-9 * d.max()].max(), np.median(delta)
    if truth <= middle:
        return (
            "The closest pair on the map is not far enough apart in truth.\n"
            f"It is {truth:.3g} apart, and the median pair {middle:.3g}."
        )
    return ""


def _ring_with_poles() -> Matrix:
    turns = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    ring = np.column_stack([np.cos(turns), np.sin(turns), np.zeros(40)])
    return np.vstack([ring, [0, 0, 0.8], [0, 0, -0.8]])


def _error(delta: Vector, hidden: Mask, dim: int, scored: Mask | None = None) -> float:
    fit = smacof(np.where(hidden, np.nan, delta), dim, init="classical")
    return float(
        np.mean((pdist(fit.coords) - delta)[hidden if scored is None else scored] ** 2) ** 0.5
    )


def _as_zeros(delta: Vector, hidden: Mask, dim: int) -> float:
    fit = smacof(np.where(hidden, 0, delta), dim, init="classical")
    return float(np.mean((pdist(fit.coords) - delta)[hidden] ** 2) ** 0.5)


def _partly_hidden() -> list[tuple[Vector, Mask, int]]:
    rng = np.random.default_rng(6)
    trials = [(np.array([1.0, 5, 2]), np.array([False, True, False]), 1)]
    for n, dim in [(6, 1), (8, 2), (10, 1), (10, 2), (12, 3), (15, 2)]:
        delta = pdist(rng.random((n, dim))) * rng.lognormal(0, 0.1, n * (n - 1) // 2)
        trials.append((delta, rng.permutation(len(delta)) % 7 == 0, dim))
    return trials


EXERCISES = {
    "ceiling-angle": Exercise(
        hint=(
            "The three gaps are ½, ½ and 1. Turn each into a dissimilarity.",
            "Those are the sides of a triangle. Use the law of cosines, or cut it in half.",
        ),
        answer=69.2,
        slips={
            "That is the true angle. The map is made from the dissimilarities alone.": 180,
            "That is half of the angle.": 34.6,
            "That is the angle at the lowest site, or at the highest.": 55.4,
            "That is in radians. Give degrees.": 1.207,
            "That is how far the path turns. Give the angle inside the triangle.": 110.8,
            "That is about half of the angle.": 35,
        },
        tolerance=1e-2,
    ),
    "fair-stand-in": Exercise(
        hint=(
            "For each way, ask what it keeps of the table, and what it destroys.",
            "It should keep each variable as it is, and destroy only the links between them.",
        ),
        answer="a",
        slips={
            "If one column is in metres and another in kilograms, what does that make?": "b",
            "That keeps the correlations, which are what we want to detect.": "c",
            "That only renames the objects. Every distance is still there.": "d",
        },
    ),
    "wine-types": Exercise(
        hint=(
            "What is true of the null tables? The test shows only that it is false of the wines.",
            "How were the tables with two hidden causes made?",
        ),
        answer="c",
        slips={
            "Shuffling does break up types. Is that all that it destroys?": "a",
            "That would show again that the gap is not chance. Would it show what causes it?": "b",
            "Types can have spread within them, and their centers need not lie in a plane.": "d",
        },
    ),
    "false-friends": Exercise(
        hint=(
            "The classical map is a projection. Which pairs does a projection bring together?",
            "One bad pair matters little among hundreds of good ones.",
            "Spread many points over a plane, and add two more, one above it and one below.",
        ),
        accepts=_has_false_friends,
        answer=_ring_with_poles(),
    ),
    "held-out": Exercise(
        hint=(
            "A pair is missing if its dissimilarity is np.nan.",
            "Fit np.where(hidden, np.nan, delta). Then pdist(fit.coords) has all the pairs.",
            "Take the differences from delta at [hidden]: square, mean, root.",
        ),
        trials=_partly_hidden,
        answer=_error,
        slips={
            "The square root is missing.": lambda *given: _error(*given) ** 2,
            "That fit has seen the hidden pairs. Make them missing first.": (
                lambda delta, hidden, dim: _error(delta, np.zeros_like(hidden), dim, hidden)
            ),
            "A hidden pair is missing. A 0 says that its two objects are identical.": _as_zeros,
            "That averages over all the pairs. Score only the hidden ones.": (
                lambda delta, hidden, dim: _error(delta, hidden, dim, np.ones_like(hidden))
            ),
        },
        tolerance=1e-2,
    ),
    "counting-freedom": Exercise(
        retired=True,
        hint="Tabulate n(n − 1)/2 beside 2(3n − 6) for n = 8, 9, 10, …",
        answer=11,
        slips={
            "That leaves out the 6 coordinates that only shift and turn the map.": 13,
            "That is the answer for two dimensions.": 8,
            "That counts each pair twice.": 5,
            "With 10 objects there are 45 pairs, and 48 are needed.": 10,
            "That is enough, but a smaller n is too.": 12,
        },
    ),
    "kept-neighbours": Exercise(
        hint=(
            "The smallest entry of a row is on the diagonal. You want the next one.",
            "np.argsort(d, axis=1) lists, in each row, all objects from nearest to furthest.",
            "Compare column 1 of the two sorted orders, and take the mean.",
        ),
        trials=_flattened,
        answer=_kept,
        slips={
            "Every object is nearest to itself. Skip the diagonal.": lambda delta, d: 1.0,
            "That is the count. Divide it by n.": lambda delta, d: len(d) * _kept(delta, d),
            "Give a share from 0 to 1.": lambda delta, d: 100 * _kept(delta, d),
            "That is the share whose neighbour changed.": lambda delta, d: 1 - _kept(delta, d),
        },
    ),
    "referee": Exercise(
        retired=True,
        hint="Look at the left end of the plot of stress against n.",
        answer="b",
        slips={
            "By any rule of thumb it is low. Do such rules hold for so few objects?": "a",
            "Axes are a convention, and names for them would add no evidence.": "c",
        },
    ),
}
