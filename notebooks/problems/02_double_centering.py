"""From squared distances to inner products."""

import numpy as np

from mdslab.workbook.practice import Draws, Problem, Step, matrix, number, total, vector
from mdslab.workbook.practice.shared import b_step, squared_table, yes_or_no
from mdslab.workbook.practice.writing import index

TITLE = "Double centering"
SECTION = "02_double_centering.ipynb#Double-centering-gives-all-the-inner-products-at-once"

# The number of objects, the number of axes, and whether the table is Euclidean
CASES = [(3, 2, True), (4, 2, True), (4, 1, True), (4, 2, False), (4, 1, False)]


def draw(random: Draws) -> Problem:
    b = _inner_products(random, *random.choice(CASES))
    n, squared = len(b), squared_table(b)
    means, grand = squared.mean(axis=1), squared.mean()
    rows = [f"Row {i + 1}: ({total(squared[i])})/{n} = {number(means[i])}" for i in range(n)]
    return Problem(
        question=f"The *squared* dissimilarities between {n} objects are Δ⁽²⁾ = {matrix(squared)}",
        given={"squared": squared},
        steps=[
            Step(
                name="means",
                ask="Find the mean of each row.",
                marks=2,
                answer=means,
                slips={
                    f"Those are the sums. Divide each by {n}.": means * n,
                    f"The 0 on the diagonal counts too, so divide by {n}.": means * n / (n - 1),
                },
                hint=f"Add the {n} entries of a row, and divide by {n}.",
                working="\n".join([*rows, f"The means are **{vector(means)}**."]),
            ),
            Step(
                name="grand",
                ask="Find the grand mean, which is the mean of all the entries.",
                marks=1,
                answer=grand,
                slips={
                    f"That is the sum of the row means. Divide it by {n}.": grand * n,
                    "The zeros on the diagonal count too.": grand * n / (n - 1),
                },
                hint="It is also the mean of the row means.",
                working=f"It is the mean of the row means: ({total(means)})/{n} = "
                f"**{number(grand)}**.",
                uses=("means",),
                follows=lambda means: means.sum() / n,
            ),
            b_step(
                squared,
                ask="Double-center the table, to find B = −½ JΔ⁽²⁾J.",
                marks=4,
                uses=("means", "grand"),
                follows=lambda means, grand: -(squared - means[:, None] - means + grand) / 2,
            ),
            _diagonal_step(b),
        ],
    )


def _inner_products(random: Draws, n: int, axes: int, is_euclidean: bool) -> np.ndarray:
    """Take the inner products of centered points. Subtracting an axis spoils them."""
    while True:
        x = np.array([random.centered(n, 6 - axes) for _ in range(axes)])
        spoiler = np.array([0] * n if is_euclidean else random.centered(n, 2))
        b = x.T @ x - spoiler[:, None] * spoiler
        if (b.diagonal().min() >= 0) != is_euclidean or 2 * b.trace() % n:
            continue
        squared = squared_table(b)
        if (squared > 0).sum() == n * (n - 1) and squared.max() <= 99:
            return np.asarray(b)


def _diagonal_step(b: np.ndarray) -> Step:
    k = int(b.diagonal().argmin())
    found = (
        "none is negative" if b[k, k] >= 0 else f"b{index(k, k)} = {number(b[k, k])} is negative"
    )
    return yes_or_no(
        b[k, k] < 0,
        f"For points, each bᵢᵢ is a squared distance from the centroid. Here {found}.",
        name="impossible",
        ask="Is an entry on the diagonal of B negative, which no set of points allows?",
        marks=2,
        hint="What is the inner product of a point with itself?",
        uses=("B",),
        follows=lambda b: sum(entry < 0 for entry in b.diagonal()) > 0,
    )
