"""One step of SMACOF in the plane, with unit weights."""

import numpy as np
from scipy.spatial.distance import pdist, squareform

from mdslab.workbook.practice import Draws, Problem, Step, matrix, number, table, vector
from mdslab.workbook.practice.shared import (
    distances_step,
    pair_names,
    pairs,
    points_at_whole_distances,
)

TITLE = "A Guttman step"
SECTION = "04_smacof.ipynb#SMACOF-repeats-the-Guttman-transform"
LARGEST_DELTA = 30


def draw(random: Draws) -> Problem:
    n = random.choice([3, 3, 4])
    y, delta = _map_and_data(random, n)
    d = pdist(y).round()
    return Problem(
        question=f"The current map of {n} objects has the rows Y = {matrix(y)}\n\n"
        "All weights are 1, and the dissimilarities are these."
        + table(["pair", *pair_names(n)], ["δ", *delta]),
        given={"delta": squareform(delta), "Y": y},
        steps=[distances_step(y, "y"), _b_step(delta, d, n), _transform_step(_b(delta / d, n), y)],
    )


def _b(ratios: np.ndarray, n: int) -> np.ndarray:
    b = np.zeros((n, n), ratios.dtype)
    for (i, j), ratio in zip(pairs(n), ratios, strict=True):
        b[i, j] = b[j, i] = -ratio
    return np.asarray(b - np.diag(b.sum(axis=1)))


def _map_and_data(random: Draws, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Each δ/d is a multiple of ½, and so is each new coordinate. No two new points coincide."""
    while True:
        y = points_at_whole_distances(random, n, longest=13 if n == 3 else 10)
        d = pdist(y).round().astype(int)
        options = [
            [k for k in range(1, 9) if k * length % 2 == 0 and k * length <= 2 * LARGEST_DELTA]
            for length in d
        ]
        for _ in range(20):
            halves = np.array([random.choice(allowed) for allowed in options])
            moved = _b(halves, n) @ y
            if len(set(halves)) > 1 and not (moved % n).any() and pdist(moved).all():
                return y, halves * d // 2


def _b_step(delta: np.ndarray, d: np.ndarray, n: int) -> Step:
    b = _b(delta / d, n)
    diagonal = np.diag(b.diagonal())
    ratios = ", ".join(f"{a}/{number(c)} = {number(a / c)}" for a, c in zip(delta, d, strict=True))
    return Step(
        name="B",
        ask="Find the matrix B(Y).",
        marks=3,
        answer=b,
        slips={
            "The ratios are upside down. Use δ/d, and not d/δ.": _b(d / delta, n),
            "Every sign is reversed. The diagonal is positive, and the rest is negative.": -b,
            "The entries off the diagonal are minus the ratios.": np.abs(b),
            "The diagonal is missing. It holds the sum of the ratios of its row.": b - diagonal,
            "Those are the ratios. Give them a minus sign, and fill the diagonal.": diagonal - b,
            "Divide each δ by the distance on the map.": _b(delta, n),
            "Divide by d, and not by d².": _b(delta / d**2, n),
        },
        hint=(
            "Each row of B(Y) must add up to 0. Does each of yours?",
            "Off the diagonal put −δ/d. On the diagonal put the sum of the ratios of that row.",
        ),
        working=f"The ratios δ/d are {ratios}. Put minus the ratios off the diagonal, and each "
        f"row's sum of ratios on it.\n**B(Y) = {matrix(b)}**",
        uses=("distances",),
        follows=lambda d: _b(delta / d, n),
    )


def _transform_step(b: np.ndarray, y: np.ndarray) -> Step:
    n, x = len(y), b @ y / len(y)
    lines = []
    for i in range(n):
        terms = " + ".join(f"{number(b[i, j])}{vector(y[j])}" for j in range(n))
        lines.append(f"Row {i + 1}: {terms.replace('+ −', '− ')} = {vector(n * x[i])}")
    return Step(
        name="X",
        ask="Take one Guttman step from Y. Give the new map X, with one row for each object.",
        marks=3,
        answer=x,
        slips={
            f"That is B(Y)Y. Now divide by n = {n}.": n * x,
            f"Divide by n = {n}, and not by n − 1.": x * n / (n - 1),
            "Every sign is reversed. A target vector points the same way as yᵢ − yⱼ.": -x,
            "The transform is the new map itself. Do not add it to Y.": x + y,
            "Give one row for each object, and one column for each axis.": x.T,
        },
        hint=("Each column of the new map must add up to 0. Do yours?", "It is B(Y)Y/n."),
        working="Multiply B(Y) by Y.\n" + "\n".join(lines) + f"\nDivide by n = {n}: "
        f"**X = {matrix(x)}**\nCheck: each column adds up to 0.",
        uses=("B",),
        follows=lambda b: b @ y / n,
    )
