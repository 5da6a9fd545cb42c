"""Chapter 10: your own data."""

from typing import Any

import numpy as np
from scipy.spatial.distance import pdist, squareform

from mdslab import classical, datasets
from mdslab.inputs.arrays import Matrix, Vector
from mdslab.workbook import Exercise

Answers = list[tuple[int, int, int]]


def _stress1(delta: Vector, x: Matrix) -> float:
    d = pdist(x)
    return float(np.linalg.norm(d - delta * (d @ delta) / (delta @ delta)) / np.linalg.norm(d))


def _scored_maps() -> list[tuple[Vector, Matrix]]:
    rng, votes = np.random.default_rng(10), squareform(datasets.voting().values)
    trials = [
        (np.array([1.0, 1, 1]), np.array([[0.0, 0], [3, 0], [0, 4]])),
        (votes, 0.3 * classical(votes).coords),
    ]
    for n, dim, size in [(4, 2, 1), (5, 2, 100), (7, 3, 0.01), (12, 2, 1), (20, 4, 5)]:
        trials.append((pdist(rng.random((n, 5))), size * rng.random((n, dim))))
    return trials


def _breaks_the_triangle(answer: Any) -> str:
    counts = np.asarray(answer, dtype=float)
    if counts.ndim != 2 or len(counts) != 3:
        return "Give three rows of equal length, one for each document."
    if not np.all(np.isfinite(counts) & (counts >= 0) & (counts == counts.round())):
        return "Counts of words are whole numbers, and none is negative."
    if not counts.any(axis=1).all():
        return "An empty document has no direction. Give each at least one word."
    a, b, c = np.sort(pdist(counts, "cosine"))
    if c <= a + b + 1e-12:
        return f"The triangle inequality holds.\nThe three are {a:.3f}, {b:.3f} and {c:.3f}."
    return ""


def _place(x: Matrix, a: Vector) -> Vector:
    return np.asarray(np.linalg.lstsq(x, (np.sum(x**2, axis=1) - a) / 2)[0])


def _latecomers() -> list[tuple[Matrix, Vector]]:
    rng = np.random.default_rng(4)
    trials = [(np.array([[-2.0, -1], [2, -1], [0, 2]]), np.array([13.0, 5, 2]))]
    for n, dim in [(3, 2), (4, 1), (4, 3), (6, 2), (9, 4), (30, 2)]:
        x, y = rng.standard_normal((n, dim)), 2 * rng.standard_normal(dim)
        x -= x.mean(axis=0)
        trials.append((x, np.sum((x - y) ** 2, axis=1)))
    return trials


def _pooled(answers: Answers, n: int) -> tuple[Matrix, Matrix]:
    total, weights = np.zeros((2, n, n))
    for i, j, rating in answers:
        total[[i, j], [j, i]] += rating
        weights[[i, j], [j, i]] += 1
    delta = total / np.where(weights > 0, weights, np.nan)
    np.fill_diagonal(delta, 0)
    return delta, weights


def _surveys() -> list[tuple[Answers, int]]:
    rng = np.random.default_rng(6)
    trials = [([(0, 1, 2), (1, 0, 4), (1, 2, 5)], 3), ([(0, 1, 0), (2, 1, 0), (2, 1, 3)], 4)]
    for n, size in [(4, 15), (5, 8), (7, 40), (12, 90)]:
        pairs = [rng.choice(n, 2, replace=False).tolist() for _ in range(size)]
        trials.append(([(i, j, int(rng.integers(8))) for i, j in pairs], n))
    return trials


EXERCISES = {
    "gower-by-hand": Exercise(
        hint=(
            "Score each of the five variables in turn. Which one cannot be scored?",
            "A range is the largest value minus the smallest, over all three flats.",
        ),
        answer=13 / 32,
        slips={
            "The unknown rent is left out of the count too: four scores, not five.": 0.325,
            "An unknown value is no mismatch. Leave the rent out.": 0.525,
            "That is the sum of the scores. Take their mean.": 1.625,
            "Take the ranges over the whole table, with flat C.": 0.75,
            "Divide by the range, and not by the largest value.": (20 / 130 + 3 / 9 + 1) / 4,
            "The floor is a number, and not a category.": 0.5625,
            "That scores only the categories. The numbers count too.": 0.5,
            "A category that agrees scores 0, and still counts.": 1.625 / 3,
        },
        tolerance=1e-2,
    ),
    "too-good": Exercise(
        hint=(
            "Look at her call of read, and at the units of the columns.",
            "Write out the squared distance between two countries that you know, term by term.",
        ),
        answer="b",
        slips={
            "Real variables such as these do not follow one cause to three decimals.": "a",
            "Collapse is a risk of the ordinal level. A ratio fit must match the values.": "c",
            "Fifty points on a line have 49 free coordinates for 1,225 pairs.": "d",
        },
    ),
    "cosine-triangle": Exercise(
        hint=(
            "Two words are enough. Draw the documents as arrows in the plane.",
            "For small angles 1 − cos θ is about θ²/2. What does halving the angle do to it?",
            "Put one document midway between two that are far apart.",
        ),
        accepts=_breaks_the_triangle,
        answer=[[1, 0], [1, 1], [0, 1]],
    ),
    "place-a-point": Exercise(
        hint=(
            "Multiply out ‖xᵢ − y‖². Which term is not linear in y, and does it depend on i?",
            "Subtract the mean of all the equations from each one.",
            "That leaves 2Xy = ‖xᵢ‖² − aᵢ, up to a constant. np.linalg.lstsq solves it.",
        ),
        trials=_latecomers,
        answer=_place,
        slips={
            "The cross term is 2xᵢᵀy: a factor of 2 is missing.": lambda x, a: 2 * _place(x, a),
            "The sign is wrong: the cross term is subtracted.": lambda x, a: -_place(x, a),
            "The term ‖xᵢ‖² differs from point to point, so it does not drop out.": (
                lambda x, a: np.linalg.lstsq(x, -a / 2)[0]
            ),
            "The distances in a are squared already.": lambda x, a: _place(x, a**2),
        },
    ),
    "pool-a-survey": Exercise(
        hint=(
            "Take one pair with the ratings 2 and 4. Write (2 − d)² + (4 − d)² as w(δ − d)² + c.",
            "Keep two matrices as you go through the answers: a sum and a count.",
            "Add each answer at (i, j) and (j, i). Divide at the end, and set the diagonal to 0.",
        ),
        trials=_surveys,
        answer=_pooled,
        slips={
            "A pair that nobody rated needs np.nan. A 0 says that the two are identical.": (
                lambda answers, n: tuple(map(np.nan_to_num, _pooled(answers, n)))
            ),
            "A pair that was rated twice counts twice in the sum. Your weights must say so.": (
                lambda answers, n: (_pooled(answers, n)[0], np.sign(_pooled(answers, n)[1]))
            ),
            "Stress counts each pair once, so do not halve the weights.": (
                lambda answers, n: (_pooled(answers, n)[0], _pooled(answers, n)[1] / 2)
            ),
            "A rating of 0 is an answer, and not a blank.": (
                lambda answers, n: _pooled([answer for answer in answers if answer[2]], n)
            ),
        },
    ),
    "tanimoto": Exercise(
        retired=True,
        hint="The union counts the shared fragments once.",
        answer=0.6,
        slips={
            "That is the similarity. The distance is 1 minus it.": 0.4,
            "The union is not 6 + 8: that counts the shared fragments twice.": 1 - 4 / 14,
            "That is the number of fragments not shared. Divide it by the union.": 6,
        },
        tolerance=1e-2,
    ),
    "score-any-map": Exercise(
        hint=(
            "d = pdist(X) has the pairs in the same order as δ.",
            "Set the derivative of Σ (d − bδ)² with respect to b to zero.",
            "That is a regression of d on δ through the origin: b = d·δ / δ·δ.",
        ),
        trials=_scored_maps,
        answer=_stress1,
        advice="Check that b regresses d on δ, and not δ on d.",
        slips={
            "The square root is missing.": lambda delta, x: _stress1(delta, x) ** 2,
            "That takes b = 1, so the score depends on the size of the map.": (
                lambda delta, x: np.linalg.norm(pdist(x) - delta) / np.linalg.norm(pdist(x))
            ),
        },
    ),
    "blanks": Exercise(
        retired=True,
        hint="Recall the typist of chapter 5. What does a dissimilarity of 0 claim?",
        answer="c",
        slips={
            "Each zero pulls two objects onto one spot, and one wrong entry bends a map.": "a",
            "That invents data. The map can predict those pairs by itself.": "b",
        },
    ),
}
