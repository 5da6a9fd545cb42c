"""The scores of a small table, and the same numbers from its distances."""

import numpy as np

from mdslab.workbook.practice import Draws, Problem, Step, matrix, number, table, total, vector
from mdslab.workbook.practice.shared import products, squared_table, squares
from mdslab.workbook.practice.writing import index

TITLE = "PCA"
SECTION = "03_classical_mds.ipynb#Classical-MDS-is-PCA"


def draw(random: Draws) -> Problem:
    t, v = _centered_table(random)
    w = np.array([abs(v[1]), -np.sign(v[1]) * v[0]])
    measured = t - t.min(axis=0) + random.integers(2, 0, 3)
    squared, scores = squared_table(t @ t.T), t @ v // 5
    rows = [[f"variable {k + 1}", *measured[:, k]] for k in range(2)]
    return Problem(
        question="Two variables were measured on four objects."
        + table(["object", 1, 2, 3, 4], *rows),
        given={"table": measured, "squared": squared},
        steps=[
            *_first_steps(measured, t),
            _eigenvalues_step(t.T @ t, v, w, shown=random.choice([None, v, w])),
            _scores_step(t, v, w),
            _row_step(squared, t @ t[0]),
            _map_step(t @ t[0], scores),
        ],
    )


def _centered_table(random: Draws) -> tuple[np.ndarray, np.ndarray]:
    """Rotate two columns of scores by the angle of a 3-4-5 triangle. Return 5v too."""
    while True:
        second = random.centered(4, 3)
        # With these remainders, the rotated columns are whole numbers.
        first = [3 * score % 5 + 5 * random.integer(-2, 1) for score in second[:3]]
        first.append(-sum(first))
        if sum(a * b for a, b in zip(first, second, strict=True)) != 0:
            continue
        scores = np.transpose([first, second])
        large, small = (scores**2).sum(axis=0)
        if 0 < small < large <= 130 and len(set(map(tuple, scores))) == 4:
            a, b = random.choice([(3, 4), (4, 3), (3, -4), (4, -3)])
            other = (-b, a) if (a, b) in [(3, 4), (4, -3)] else (b, -a)
            return scores @ np.array([(a, b), other]) // 5, np.array([a, b])


def _first_steps(measured: np.ndarray, t: np.ndarray) -> list[Step]:
    means, cross = measured.mean(axis=0), t.T @ t
    return [
        Step(
            name="T",
            ask="Center each variable, and write the table T with one row for each object.",
            marks=1,
            answer=t,
            slips={
                "Subtract each variable's mean.": measured,
                "Subtract the mean from the value, and not the value from the mean.": -t,
                "Give one row for each object, and one column for each variable.": t.T,
            },
            hint="Each column of T must add up to 0.",
            working=f"Subtract the means, {number(means[0])} and {number(means[1])}: "
            f"**T = {matrix(t)}**",
        ),
        Step(
            name="TtT",
            ask="Find the 2 × 2 matrix TᵀT.",
            marks=2,
            answer=cross,
            slips={
                "Use the centered table.": measured.T @ measured,
                "That is the covariance matrix. Do not divide by n − 1.": cross / 3,
                "Do not divide by n.": cross / 4,
            },
            hint="Its entries are the inner products of the columns of T.",
            working=f"Column 1 with itself: {total(t[:, 0] ** 2)} = {cross[0, 0]}\n"
            f"Column 2 with itself: {total(t[:, 1] ** 2)} = {cross[1, 1]}\n"
            f"Column 1 with column 2: {total(t[:, 0] * t[:, 1])} = {number(cross[0, 1])}\n"
            f"**TᵀT = {matrix(cross)}**",
            uses=("T",),
            follows=lambda t: t.T @ t,
        ),
    ]


def _roots(cross: np.ndarray) -> list[float]:
    (a, b), (c, d) = cross
    root = ((a - d) ** 2 + 4 * b * c) ** 0.5
    return [(a + d + root) / 2, (a + d - root) / 2]


def _eigenvalues_step(
    cross: np.ndarray, v: np.ndarray, w: np.ndarray, shown: np.ndarray | None
) -> Step:
    large, small = v @ cross @ v // 25, w @ cross @ w // 25
    (a, b), (_, d) = cross
    if shown is None:
        ask = "Find the two eigenvalues of TᵀT, the larger first."
        working = (
            f"({a} − λ)({d} − λ) − {squares([b])} = λ² − {a + d}λ + {large * small} = "
            f"(λ − {large})(λ − {small}) = 0.\n"
            f"For λ = {large}, the first row says {total([a - large, b]).replace(' ', 'v₁ ', 1)}v₂ "
            f"= 0, so {vector(v)} is an eigenvector.\n"
        )
    else:
        ask = f"One eigenvector of TᵀT is {vector(shown)}. Find both eigenvalues, the larger first."
        working = "The other eigenvector is at a right angle to it.\n" + "".join(
            f"TᵀT {vector(u)} = {vector(cross @ u)} = {value} × {vector(u)}\n"
            for u, value in [(v, large), (w, small)]
        )
    return Step(
        name="eigenvalues",
        ask=ask,
        marks=2,
        answer=[large, small],
        slips={
            "Give the larger one first.": [small, large],
            "Those are the diagonal entries, and not the eigenvalues.": sorted([a, d])[::-1],
        },
        hint=(
            "The eigenvalues add up to the sum of the diagonal. Do yours?",
            "Subtract λ from both diagonal entries, and set the determinant to 0.",
        ),
        working=f"{working}The eigenvalues are **{large} and {small}**.",
        uses=("TtT",),
        follows=_roots,
    )


def _scores_step(t: np.ndarray, v: np.ndarray, w: np.ndarray) -> Step:
    scores = t @ v // 5
    return Step(
        name="scores",
        ask="Find the four scores on the first principal component.",
        marks=2,
        answer=scores,
        any_signs=True,
        slips={
            "The direction must have length 1. Divide the eigenvector by its length.": 5 * scores,
            "That is the second component. The first has the larger eigenvalue.": t @ w / 5,
        },
        hint=(
            "The squares of the scores add up to the larger eigenvalue. Do yours?",
            "Multiply T by the eigenvector of length 1 that has the larger eigenvalue.",
        ),
        working=f"The larger eigenvalue has the direction v = {vector(v)}/5. The scores are Tv. "
        f"The first is ({products(t[0], v)})/5 = {number(scores[0])}, and all four are "
        f"**{vector(scores)}**. The opposite signs are also right.",
        uses=("T",),
        follows=lambda t: t @ v / 5,
    )


def _row_step(squared: np.ndarray, row: np.ndarray) -> Step:
    """One row is enough to see the point, and the whole of B would take ten minutes more."""
    means, grand = squared.mean(axis=1), squared.mean()
    lines = [
        f"b{index(0, j)} = −½ ({total([squared[0, j], -means[0], -means[j], grand])}) = {number(b)}"
        for j, b in enumerate(row)
    ]
    return Step(
        name="row",
        ask=f"The squared distances between the objects are {matrix(squared)}\nThe row means are "
        f"{vector(means)}, and the grand mean is {number(grand)}. Find the first row of B.",
        marks=2,
        answer=row,
        slips={
            "The factor −½ is missing.": -2 * row,
            "Every sign is reversed. The factor is −½, and not ½.": -row,
            "The grand mean is missing. Add it back before you multiply by −½.": row + grand / 2,
        },
        hint=(
            "A row of B adds up to 0. Does yours?",
            "Each entry is −½ (entry − row mean − column mean + grand mean).",
        ),
        working="\n".join(lines) + f"\nThe first row is **{vector(row)}**. It adds up to 0.",
    )


def _map_step(row: np.ndarray, scores: np.ndarray) -> Step:
    value = scores @ scores
    return Step(
        name="X",
        ask="Your scores are an eigenvector of B, for its largest eigenvalue λ. Multiply the first "
        "row of B by them, to test that λ is as in (c). Then give the classical map in one "
        "dimension.",
        marks=2,
        answer=scores,
        any_signs=True,
        slips={
            "That is the product. The axis is an eigenvector of length √λ.": value * scores,
            "That eigenvector has length 1. Multiply it by √λ.": scores / value**0.5,
            "The scores have the length √λ already.": scores * value**0.5,
        },
        hint="An axis is an eigenvector of length √λ. What is the length of your scores?",
        working=f"{products(row, scores)} = {number(row @ scores)}, which is {value} times the "
        f"first score, as it should be. The squared length of the scores is "
        f"{total(scores**2)} = {value}, so they have the length √λ already. The map is "
        f"**{vector(scores)}**, the same as the scores. The opposite signs are also right.",
        uses=("scores",),
        follows=lambda scores: scores,
    )
