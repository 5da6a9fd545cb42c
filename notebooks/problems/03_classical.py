"""From a table to eigenvalues to coordinates."""

import numpy as np

from mdslab.workbook.practice import Draws, Problem, Step, matrix, number, table, total, vector
from mdslab.workbook.practice.shared import b_step, euclidean_step, products, squared_table

TITLE = "Classical MDS"
SECTION = "03_classical_mds.ipynb#Classical-MDS-by-hand"

# In each set the vectors are at right angles to each other and to (1, 1, 1, 1).
BLOCKS = [(1, -1, 0, 0), (0, 0, 1, -1), (1, 1, -1, -1)]
EIGENVECTORS = [
    BLOCKS,
    [(1, 1, -1, -1), (1, -1, 1, -1), (1, -1, -1, 1)],
    [(1, -1, 0, 0), (1, 1, -2, 0), (1, 1, 1, -3)],
    [(3, 1, -1, -3), (1, -1, -1, 1), (1, -3, 3, -1)],
    [(2, -2, 1, -1), (1, -1, -2, 2), (1, 1, -1, -1)],
]
# A map that was rotated and then rounded to three digits has its distances right to within this.
MAP_TOLERANCE = 0.005


def draw(random: Draws) -> Problem:
    case = random.choice(["blocks", "plane", "plane", "not Euclidean", "not Euclidean"])
    vectors, factors = _axes(random, case)
    b = vectors.T * factors @ vectors
    squared, values = squared_table(b), factors * (vectors**2).sum(axis=1)
    means = squared.mean(axis=1)
    if case == "blocks":
        ask = "Use the two 2 × 2 blocks of B to find"
        working = _from_blocks(b)
    else:
        listed = random.shuffled(range(3))
        ask = f"The vectors {', '.join(vector(vectors[k]) for k in listed)} and (1, 1, 1, 1) are "
        ask += "eigenvectors of B. Find"
        working = _from_vectors(b, vectors[listed], values[listed])
    eigenvalues = _with_zero(values, factors)
    return Problem(
        question=f"The *squared* dissimilarities between 4 objects are Δ⁽²⁾ = {matrix(squared)}",
        given={"squared": squared},
        steps=[
            b_step(
                squared,
                ask="Find B = −½ JΔ⁽²⁾J.",
                marks=4,
                before=f"The row means are {vector(means)}. The grand mean is "
                f"({total(means)})/4 = {number(means.mean())}.\n",
            ),
            Step(
                name="eigenvalues",
                ask=f"{ask} all four eigenvalues, and list them from the largest to the smallest.",
                marks=3,
                answer=eigenvalues,
                slips={
                    "List them from the largest to the smallest.": eigenvalues[::-1],
                    "A negative eigenvalue is smaller than 0, so it comes last.": [*values, 0],
                    "Give all four, including those that are 0.": values[values != 0],
                },
                hint=(
                    "The eigenvalues add up to the sum of the diagonal of B. Do yours?",
                    "If Bu = λu for a vector u that is not zero, then λ is an eigenvalue.",
                ),
                working=f"{working}In order, the eigenvalues are **{vector(eigenvalues)}**.\n"
                f"Check: they add up to {b.trace()}, and so does the diagonal of B.",
                uses=("B",),
                follows=lambda b: _with_zero([u @ b @ u / (u @ u) for u in vectors], factors),
            ),
            _map_step(vectors[:2], values[:2], squared, is_exact=factors[2] == 0),
            euclidean_step(eigenvalues, uses=("eigenvalues",), follows=lambda found: found[3] >= 0),
        ],
    )


def _axes(random: Draws, case: str) -> tuple[np.ndarray, np.ndarray]:
    """Return three eigenvectors u, largest eigenvalue first, and the f in B = Σ f uuᵀ."""
    while True:
        if case == "blocks":
            vectors = np.array([*random.shuffled(BLOCKS[:2]), BLOCKS[2]])
            multiples = random.integers(2, 1, 7)
        else:
            vectors = np.array(random.shuffled(random.choice(EIGENVECTORS)))
            vectors = vectors[:, random.shuffled(range(4))]
            multiples = random.integers(2, 1, 5)
        third = -random.integer(1, 4) if case == "not Euclidean" else 0
        factors = np.array([multiples[0] ** 2, multiples[1] ** 2, third])
        values = factors * (vectors**2).sum(axis=1)
        entries = squared_table(vectors.T * factors @ vectors)[np.triu_indices(4, 1)]
        is_small = entries.min() > 0 and entries.max() <= (196 if case == "blocks" else 150)
        if is_small and values[0] > values[1] > -values[2] and max(multiples) > 1:
            return vectors, factors


def _with_zero(values: list[float] | np.ndarray, factors: np.ndarray) -> np.ndarray:
    """Put the eigenvalue of (1, 1, 1, 1) in its place."""
    return np.insert(values, 2 if factors[2] else 3, 0)


def _from_blocks(b: np.ndarray) -> str:
    lines = [
        f"The {place} block gives ({a} − λ)² − {a}² = 0, so λ = {2 * a} or λ = 0. For λ = {2 * a}, "
        f"Bu = λu makes one entry minus the other: u = {vector(u)}.\n"
        for place, a, u in [("upper", b[0, 0], BLOCKS[0]), ("lower", b[2, 2], BLOCKS[1])]
    ]
    return "".join(lines)


def _from_vectors(b: np.ndarray, vectors: np.ndarray, values: np.ndarray) -> str:
    first = vectors[0]
    rows = [[vector(u), vector(b @ u), value] for u, value in zip(vectors, values, strict=True)]
    return (
        f"Multiply B by each vector. For example, the first entry of the first product is "
        f"{products(b[0], first)} = {number(b[0] @ first)}."
        + table(["u", "Bu = λu", "λ"], *rows, ["(1, 1, 1, 1)", "(0, 0, 0, 0)", 0])
    )


def _map_step(
    vectors: np.ndarray, values: np.ndarray, squared: np.ndarray, *, is_exact: bool
) -> Step:
    lengths = (vectors**2).sum(axis=1)
    multiples = np.sqrt(values / lengths).round()
    x = vectors.T * multiples
    lines = [
        f"Axis {k + 1}: √{values[k]} × {vector(vectors[k])}/√{lengths[k]} = "
        f"{number(multiples[k])} × {vector(vectors[k])}"
        for k in range(2)
    ]
    gap = (x[0] - x[1]) ** 2
    check = f"\nCheck: d₁₂² = {total(gap)} = {squared[0, 1]}, as in the table." if is_exact else ""
    return Step(
        name="X",
        ask="Find the classical map in two dimensions, with one row for each object.",
        marks=3,
        answer=x,
        is_map=True,
        tolerance=MAP_TOLERANCE,
        slips={
            "Give each eigenvector length 1 before you multiply by √λ.": vectors.T * values**0.5,
            "Multiply by √λ, and not by λ.": vectors.T * values / lengths**0.5,
            "Those eigenvectors have length 1. Now multiply each by √λ.": vectors.T / lengths**0.5,
            "Those are just the eigenvectors. Give each the length √λ.": vectors.T,
            "Give one row for each object, and one column for each axis.": x.T,
        },
        hint=(
            "The squares along an axis add up to its eigenvalue. Do yours?",
            "Divide each eigenvector by its length, and multiply it by √λ. That is one column.",
        ),
        working="Take the two largest eigenvalues. Divide each eigenvector by its length, and "
        "multiply by √λ.\n" + "\n".join(lines) + f"\nThese are the columns of **X = {matrix(x)}**\n"
        f"A mirrored or rotated map is also right.{check}",
        uses=("eigenvalues",),
        follows=lambda found: vectors.T * (found[:2] / lengths) ** 0.5,
    )
