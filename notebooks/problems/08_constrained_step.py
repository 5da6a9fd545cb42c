"""A Guttman step on a line, and its projection onto the maps that one covariate allows."""

from typing import Any

import numpy as np
from scipy.spatial.distance import squareform

from mdslab.workbook.practice import Draws, Problem, Step, number, table, total, vector
from mdslab.workbook.practice.shared import pair_names, pairs, products, squares

TITLE = "A constrained step"
SECTION = "06_constrained_mds.ipynb#Take-a-Guttman-step,-then-project"


def draw(random: Draws) -> Problem:
    z, delta = _covariate_and_data(random, has_tie=random.choice([False, False, True]))
    covariate = z - z.min() + random.integer(1, 4)
    start = random.choice([1, 1, -1])
    targets = np.sign(start * (z[:, None] - z)) * squareform(delta)
    guttman = targets.sum(axis=1) / 4
    c = z @ guttman / (z @ z)
    tie = " If two points of y coincide, their target vector is 0." if len(set(z)) < 4 else ""
    return Problem(
        question=f"Four objects have one covariate, with the values {vector(covariate)}. Let z be "
        "this covariate after centering. The allowed maps lie on a line, and have the form x = cz. "
        f"The current map y has c = {number(start)}.{tie} All weights are 1, and the "
        "dissimilarities are these." + table(["pair", *pair_names(4)], ["δ", *delta]),
        given={"delta": squareform(delta), "covariate": covariate, "start": start},
        steps=[
            Step(
                name="z",
                ask="Find z.",
                marks=1,
                answer=z,
                slips={"Subtract the mean from the value, and not the value from the mean.": -z},
                hint="The entries of z must add up to 0.",
                working=f"Subtract the mean, {number(covariate.mean())}: **z = {vector(z)}**.",
            ),
            _guttman_step(start * z, targets),
            _coefficient_step(z, guttman, covariate),
            Step(
                name="X",
                ask="Find the next allowed map.",
                marks=1,
                answer=c * z,
                slips={
                    "That is the Guttman transform, which is not an allowed map.": guttman,
                    "Multiply c by the centered covariate.": c * covariate,
                },
                hint="It is cz.",
                working=f"x = {number(c)} × {vector(z)} = **{vector(c * z)}**.",
                uses=("z", "c"),
                follows=lambda z, c: z * c,
            ),
            _stress_step(delta, c * z, start * z, guttman),
        ],
    )


def _gaps(x: np.ndarray) -> np.ndarray:
    return np.array([abs(x[i] - x[j]) for i, j in pairs(4)])


def _covariate_and_data(random: Draws, *, has_tie: bool) -> tuple[np.ndarray, np.ndarray]:
    """The best c is a whole number above 1, and the Guttman transform is not an allowed map."""
    z = np.zeros(4, int)
    while len(set(z)) != (3 if has_tie else 4):
        z = np.array(random.centered(4, 3))
    gaps, signs = _gaps(z), np.sign(z[:, None] - z)
    c = random.integer(2, 4)
    while True:
        errors = random.integers(6, -3, 3)
        if gaps @ errors != 0:  # otherwise c would not be the best
            continue
        delta = c * gaps + errors
        sums = (signs * squareform(delta)).sum(axis=1)
        if delta.min() > 0 and (sums != 4 * c * z).any():
            return z, delta


def _guttman_step(y: np.ndarray, targets: np.ndarray) -> Step:
    guttman = targets.sum(axis=1) / 4
    lines = [
        f"Object {i + 1}: ({total(np.delete(targets[i], i))})/4 = {number(guttman[i])}"
        for i in range(4)
    ]
    return Step(
        name="guttman",
        ask="Find the Guttman transform of y.",
        marks=3,
        answer=guttman,
        slips={
            "Those are the sums of the targets. Divide them by n = 4.": 4 * guttman,
            "Divide by n = 4, and not by n − 1.": 4 * guttman / 3,
            "Every sign is reversed. Look at which point is to the right in y.": -guttman,
            "A target is −δ if the other point is to the right.": np.abs(targets).sum(axis=1) / 4,
        },
        hint=(
            "The four numbers must add up to 0. Do yours?",
            "A point's target is +δ if it is to the right of the other point, and −δ if it is to "
            "the left. Add its three targets, and divide by n.",
        ),
        working=f"The current map is y = {vector(y)}. On a line, the target tᵢⱼ is +δ if yᵢ > yⱼ, "
        "and −δ if yᵢ < yⱼ. Add each object's targets, and divide by n.\n"
        + "\n".join([*lines, f"**x̄ = {vector(guttman)}**"]),
    )


def _coefficient_step(z: np.ndarray, guttman: np.ndarray, covariate: np.ndarray) -> Step:
    top, bottom = z @ guttman, z @ z
    return Step(
        name="c",
        ask="Find the c that brings cz nearest to that transform.",
        marks=2,
        answer=top / bottom,
        slips={
            "That is the inner product with the transform. Divide it by zᵀz.": top,
            "Use the centered covariate.": top / (covariate @ covariate),
            "Divide by zᵀz, and not by the transform's sum of squares.": top / (guttman @ guttman),
            "Divide by zᵀz, and not by its square root.": top / bottom**0.5,
        },
        hint="Regress the transform on z: divide their inner product by zᵀz.",
        working=f"zᵀx̄ = {products(z, guttman)} = {number(top)}\nzᵀz = {total(z**2)} = {bottom}\n"
        f"c = {number(top)}/{bottom} = **{number(top / bottom)}**.",
        uses=("z", "guttman"),
        follows=lambda z, guttman: z @ guttman / (z @ z),
    )


def _stress_step(delta: np.ndarray, x: np.ndarray, y: np.ndarray, guttman: np.ndarray) -> Step:
    def stress(points: np.ndarray) -> Any:
        return ((delta - _gaps(points)) ** 2).sum()

    return Step(
        name="stress",
        ask=f"The stress of y is {stress(y)}. Find the stress of the next allowed map.",
        marks=2,
        answer=stress(x),
        slips={
            "That is the stress of the Guttman transform. Use the allowed map.": stress(guttman),
            "Count each pair once, and not twice.": 2 * stress(x),
            "Square each error.": np.abs(delta - _gaps(x)).sum(),
        },
        hint="On a line, a distance is |xᵢ − xⱼ|. Add (δ − d)² over the six pairs.",
        working=f"The distances are {vector(_gaps(x))}. Subtract them from δ.\n"
        f"σ = {squares(delta - _gaps(x))} = **{number(stress(x))}**.\n"
        f"Check: stress has fallen from {stress(y)}.",
        uses=("X",),
        follows=stress,
    )
