"""The weighted stress of a small map."""

import numpy as np
from scipy.spatial.distance import pdist, squareform

from mdslab.workbook.practice import Draws, Problem, Step, matrix, table, total, vector
from mdslab.workbook.practice.shared import (
    distances_step,
    pair_names,
    points_at_whole_distances,
    squares,
)

TITLE = "Stress"
SECTION = "04_smacof.ipynb#Stress-is-the-energy-of-the-springs"


def draw(random: Draws) -> Problem:
    x = points_at_whole_distances(random, 4, longest=random.choice([10, 10, 15]))
    d = pdist(x).round()
    delta, weights = _data(random, d, random.choice(["unit", "unequal", "unequal", "one is 0"]))
    terms = weights * (delta - d) ** 2
    sums = [f"{w} × {squares([error])}" for w, error in zip(weights, delta - d, strict=True)]
    return Problem(
        question=f"A map of four objects has the rows X = {matrix(x)}\n\n"
        "Each pair has a dissimilarity δ and a weight w."
        + table(["pair", *pair_names(4)], ["δ", *delta], ["w", *weights]),
        given={"delta": squareform(delta), "weights": squareform(weights), "X": x},
        steps=[
            distances_step(x, "x"),
            Step(
                name="terms",
                ask="Find what each pair adds to the weighted stress, in the same order.",
                marks=2,
                answer=terms,
                slips={
                    "Multiply each squared error by its weight.": (delta - d) ** 2,
                    "Square the error only, and not the weight.": weights * terms,
                    "Square each error.": weights * np.abs(delta - d),
                    "Square each error, so that none is negative.": weights * (delta - d),
                    "Subtract first, and then square.": weights * (delta**2 - d**2),
                },
                hint="A pair adds w (δ − d)².",
                working=f"Each pair adds w (δ − d)². These are {', '.join(sums)}, "
                f"or **{vector(terms)}**.",
                uses=("distances",),
                follows=lambda d: weights * (delta - d) ** 2,
            ),
            Step(
                name="stress",
                ask="Find the weighted stress σ(X).",
                marks=1,
                answer=terms.sum(),
                slips={
                    "Count each pair once, and not twice.": 2 * terms.sum(),
                    "The weights are missing.": ((delta - d) ** 2).sum(),
                    "Square the error only, and not the weight.": (weights * terms).sum(),
                    "Stress is the sum itself. Take no root.": terms.sum() ** 0.5,
                    "Stress is the sum, and not the mean.": terms.mean(),
                },
                hint="Add w (δ − d)² over the six pairs.",
                working=f"σ(X) = {total(terms)} = **{total([terms.sum()])}**.",
                uses=("terms",),
                follows=lambda terms: terms.sum(),
            ),
        ],
    )


def _data(random: Draws, d: np.ndarray, case: str) -> tuple[np.ndarray, np.ndarray]:
    """Some pairs are too long and some too short. One that has weight 0 has a large error."""
    while True:
        errors = np.array(random.integers(6, -3, 3))
        weights = np.array(random.integers(6, 1, 1 if case == "unit" else 3))
        if case == "one is 0":
            k = random.integer(0, 5)
            errors[k], weights[k] = random.integer(5, 9), 0
        counted = weights * errors
        weights_matter = case == "unit" or counted @ errors != errors @ errors
        if (d + errors).min() > 0 and counted.min() < 0 < counted.max() and weights_matter:
            return d + errors, weights
