"""Chapter 2: double centering."""

from collections.abc import Callable
from typing import Any

import numpy as np

from mdslab import datasets
from mdslab.formulas import centering_matrix, distances, double_center
from mdslab.inputs.arrays import Matrix, Vector
from mdslab.workbook import Exercise

# The most that rounding a 3 × 3 matrix to two decimals can leave in an entry of JAJ.
_ROUNDING = 0.009
_line = np.array([[0.0, 1, 5], [1, 0, 4], [5, 4, 0]])
_SLIPS: dict[str, Callable[[Matrix], Matrix]] = {
    "The distances were not squared first.": lambda d: double_center(np.sqrt(d)),
    "The factor −½ is missing.": lambda d: -2 * double_center(d),
    "The sign is wrong: the factor is −½.": lambda d: -double_center(d),
    "The grand mean must be added back.": lambda d: double_center(d) + np.mean(d**2) / 2,
    "The grand mean is added, not subtracted.": lambda d: double_center(d) + np.mean(d**2),
    "Only the columns are centered.": lambda d: -0.5 * centering_matrix(len(d)) @ d**2,
    "Only the rows are centered.": lambda d: -0.5 * d**2 @ centering_matrix(len(d)),
}


def _entries() -> list[tuple[Any, ...]]:
    return [(7, 4, 5, 3), (2, 2, 2, 2), *map(tuple, np.random.default_rng(0).normal(0, 9, (6, 4)))]


def _distances() -> list[tuple[Matrix]]:
    """Exact distances: on a line, of a pair, with twins, and of clouds far from the origin."""
    rng = np.random.default_rng(1)
    points = [np.array([[0.0], [4]]), np.array([[0.0, 0], [0, 0], [3, 4], [6, 0]])]
    points += [rng.normal(10, 3, shape) for shape in [(4, 3), (6, 2), (9, 5), (25, 2)]]
    return [(_line,), *((distances(x),) for x in points)]


def _any_tables() -> list[tuple[Matrix]]:
    return [*_distances(), (datasets.us_cities().values.copy(),)]


def _from_means(squares: Matrix, means: Vector, grand: float) -> Matrix:
    return np.asarray((means[:, None] + means - grand - squares) / 2)


def _over_n_minus_1(squares: Matrix) -> Matrix:
    """Double-center, but divide by n − 1 where 2 was meant."""
    return 2 * _from_means(squares, squares.mean(axis=1), squares.mean()) / (len(squares) - 1)


def _wiped_out(answer: Any) -> str:
    a = np.asarray(answer, float)
    if a.shape != (3, 3) or not np.isfinite(a).all():
        return "Give a 3 × 3 matrix of numbers."
    slack = 1e-9 * np.abs(a).max()
    if np.abs(a - a.T).max() > slack:
        return "That matrix is not symmetric."
    if np.diff(np.sort(a.diagonal())).min() <= slack:
        return "The three entries on the diagonal must all differ."
    left = centering_matrix(3) @ a @ centering_matrix(3)
    remainder = np.abs(left).max()
    if remainder <= slack:
        return ""
    detail = f"JAJ is {(left.round(6) + 0).tolist()}."
    if remainder <= min(_ROUNDING, 0.01 * np.ptp(a)):
        return f"That is very close. If you rounded, give more digits or whole numbers.\n{detail}"
    return f"JAJ is not zero for that matrix.\n{detail}"


def _origins() -> list[tuple[Matrix, Vector]]:
    rng = np.random.default_rng(2)
    trials = [(np.array([[0.0, 4], [4, 0]]), np.array([0.25, 0.75]))]
    trials += [(_line, np.array([1.0, 0, 0])), (_line, np.array([2.0, -1, 0]))]
    return trials + [(delta, rng.dirichlet(np.ones(len(delta)))) for (delta,) in _distances()]


def _shift(w: Vector) -> Matrix:
    """Return I − 1wᵀ, which moves the origin to Σ wᵢxᵢ."""
    return np.asarray(np.eye(len(w)) - w)


EXERCISES = {
    "centered-twice": Exercise(
        hint=(
            "Go in two stages. What is the entry once the columns are centered?",
            "The second stage subtracts the row mean of JA, which is not the row mean of A.",
            "Average aᵢⱼ − (mean of column j) over j. What is the mean of all the column means?",
        ),
        trials=_entries,
        answer=lambda a, row, column, grand: a - row - column + grand,
        slips={
            "Centering the columns changes the row means. Try a matrix that is 2 everywhere.": (
                lambda a, row, column, grand: a - row - column
            ),
            "Check the sign of the grand mean on a matrix that is 2 everywhere.": (
                lambda a, row, column, grand: a - row - column - grand
            ),
            "That centers the columns only.": lambda a, row, column, grand: a - column,
        },
    ),
    "lengths-from-distances": Exercise(
        hint=(
            "`D2.mean(axis=1)` gives the row means, and `D2.mean()` the grand mean.",
            "Row i has the mean ‖xᵢ‖² + m, where m is the mean of all the squared lengths. You "
            "still need m.",
            "Now average the row means: the grand mean is a multiple of m.",
        ),
        trials=lambda: [(delta**2,) for (delta,) in _distances()],
        answer=lambda d2: d2.mean(axis=1) - d2.mean() / 2,
        slips={
            "A row mean also holds the other points' squared lengths. Subtract their mean, m.": (
                lambda d2: d2.mean(axis=1)
            ),
            "Those add up to zero. The grand mean counts each squared length twice.": (
                lambda d2: d2.mean(axis=1) - d2.mean()
            ),
            "That is twice the squared lengths.": lambda d2: 2 * d2.mean(axis=1) - d2.mean(),
            "Those are the lengths. Return their squares.": (
                lambda d2: np.sqrt(d2.mean(axis=1) - d2.mean() / 2)
            ),
            "The entries are squared already.": lambda d2: (
                (d2**2).mean(axis=1) - (d2**2).mean() / 2
            ),
        },
    ),
    "one-inner-product": Exercise(
        hint=(
            "Write out the 3 × 3 matrix of squared distances, with its zeros, and take its means.",
            "The row means are 39, 60 and 75. They give m, and then the squared lengths.",
            "The squared lengths are 10, 31 and 46. Solve the expansion of d₂₃² for its last term.",
        ),
        answer=-33.5,
        slips={
            "Check the sign: the inner product is subtracted in the expansion.": 33.5,
            "That is the entry after double centering. The expansion has a factor −2.": 67,
            "The expansion holds the inner product twice.": -67,
            "That has the origin at point 1, not at the centroid.": -13.5,
            "That uses the row means as the squared lengths. Take m away from each.": -4.5,
            "That takes the grand mean as m. The grand mean is 2m.": -62.5,
            "That works with the distances. Square them first.": -2.5,
            "The means run over whole rows, with the zeros of the diagonal.": -14.25,
        },
    ),
    "wiped-out": Exercise(
        hint=(
            "Forget symmetry at first. Which matrices does AJ turn into zero? Which does JA?",
            "If double centering turns two matrices into zero, it does the same to their sum.",
            "Take a matrix that is constant along each row, and add its transpose.",
        ),
        answer=[[0, 1, 3], [1, 2, 4], [3, 4, 6]],
        accepts=_wiped_out,
        slips={
            "JAJ is zero, but the matrix is not symmetric.": [
                [1, 1, 1],
                [2, 2, 2],
                [3, 3, 3],
            ],
        },
    ),
    "always-true-of-b": Exercise(
        hint=(
            "An inner product is two lengths times a cosine, seen from the centroid.",
            "Try points on a line, where bᵢⱼ is a product of two numbers: −4, 0, 1 and 3.",
        ),
        answer="d",
        slips={
            "Put points at −4, 1 and 3 on a line, and look at the row of the middle one.": "a",
            "Two close points near the centroid have an inner product near zero.": "b",
            "True on a line, but in a plane the furthest pair may be at a right angle.": "c",
        },
    ),
    "gram-bug": Exercise(
        hint=(
            "Test it on two points that are 4 apart. Where are they, and what should B be?",
            "What is special about the author's triangle? Think of its sides, and of its n.",
            "The signs are right. Everything, the means too, must be taken of the squares. And the "
            "divisor comes from the −2 in the expansion, whatever n is. "
            "With sides of 1, δ² = δ. With n = 3, n − 1 = 2.",
        ),
        trials=_any_tables,
        answer=double_center,
        faulty=_over_n_minus_1,
        slips={
            "The grand mean is squared. Square the entries first, and then take their mean.": (
                lambda d: _from_means(d**2, (d**2).mean(axis=1), d.mean() ** 2)
            ),
            "One fault is corrected: it is now right for every triangle. Try two points.": (
                lambda d: _over_n_minus_1(d**2)
            ),
            "One fault is corrected: the divisor is right. Now multiply the table by 10. By what "
            "factor should inner products grow?": lambda d: double_center(np.sqrt(d)),
            "The entries are squared now, but the means are still those of the distances.": (
                lambda d: _from_means(d**2, d.mean(axis=1), d.mean())
            ),
            "The mean of the squares is not the square of the mean. Square first.": (
                lambda d: _from_means(d**2, d.mean(axis=1) ** 2, d.mean() ** 2)
            ),
            "The signs were right as they stood: the minus is inside the bracket.": (
                lambda d: -double_center(np.sqrt(d))
            ),
            "The squares are right, and so were the signs before you changed them.": (
                lambda d: -double_center(d)
            ),
            "delta @ delta is a matrix product. Square each entry.": (
                lambda d: double_center(np.sqrt(d @ d))
            ),
        },
    ),
    "another-origin": Exercise(
        hint=(
            "Find the matrix K for which KX holds the points xᵢ − Σⱼ wⱼxⱼ. For equal weights it "
            "is J.",
            "K = I − 1wᵀ. It still has K1 = 0, but it is not symmetric.",
            "You want (KX)(KX)ᵀ. Multiply the expansion of the squared distances by K on the "
            "left, and by what on the right?",
        ),
        trials=_origins,
        answer=lambda d, w: -0.5 * _shift(w) @ d**2 @ _shift(w).T,
        slips={
            "That is B, with its origin at the centroid.": lambda d, w: double_center(d),
            "Your matrix is not symmetric, so one of its two copies must be transposed.": (
                lambda d, w: -0.5 * _shift(w) @ d**2 @ _shift(w)
            ),
            "The two outer factors have changed places. Which one sends 1 to zero?": (
                lambda d, w: -0.5 * _shift(w).T @ d**2 @ _shift(w)
            ),
            "The distances were not squared first.": (
                lambda d, w: -0.5 * _shift(w) @ d @ _shift(w).T
            ),
            "The factor −½ is missing.": lambda d, w: _shift(w) @ d**2 @ _shift(w).T,
        },
    ),
    "three-on-a-line": Exercise(
        retired=True,
        hint="The first row of squares is 0, 1, 25, with mean 26/3. "
        "Each entry of B is −½ (square − row mean − column mean + grand mean).",
        answer=double_center(_line),
        slips={advice: slip(_line) for advice, slip in _SLIPS.items()}
        | {"That has its origin at object 1, not at the centroid.": np.outer(_line[0], _line[0])},
        tolerance=2e-3,
    ),
    "without-j": Exercise(
        retired=True,
        hint="Square first. With keepdims=True, .mean(axis=1) is a column and .mean(axis=0) a row.",
        trials=_any_tables,
        answer=double_center,
        slips=_SLIPS
        | {
            "The column means were subtracted twice. Use keepdims=True for the row means.": (
                lambda d: -0.5 * (d**2 - 2 * np.mean(d**2, axis=0) + np.mean(d**2))
            )
        },
    ),
    "reading-b": Exercise(
        retired=True,
        hint="An inner product is the two lengths times the cosine of an angle.",
        answer="b",
        slips={
            "The squares went in, but inner products came out, and those can be negative.": "a",
            "Look at P and T in the first figure: they are the furthest apart.": "c",
        },
    ),
}
