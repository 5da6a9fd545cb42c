"""Chapter 4: SMACOF."""

from typing import Any

import numpy as np

from mdslab import datasets, formulas, textbook
from mdslab.inputs.arrays import Matrix, Vector
from mdslab.workbook import Exercise

_TRIANGLE = np.array([[0.0, 3, 4], [3, 0, 5], [4, 5, 0]])


def _vectors() -> list[tuple[Vector, Vector]]:
    rng = np.random.default_rng(0)
    whole = [([1, 2], [3, 4]), ([-3, -4], [3, 4]), ([3, 4], [3, 4]), ([1, 2], [0, 0])]
    trials = [(np.array(u, float), np.array(v, float)) for u, v in whole]
    return trials + [(rng.normal(0, 3, p), rng.normal(0, 3, p)) for p in (2, 3, 3, 5, 8)]


def _along(u: Vector, v: Vector, power: int = 1) -> float:
    return float(u @ v / np.linalg.norm(v) ** power) if v.any() else 0.0


def _starts() -> list[tuple[Matrix, Matrix, float]]:
    rng = np.random.default_rng(1)
    ekman, voting = datasets.ekman().values.copy(), datasets.voting().values.copy()
    trials = [
        (_TRIANGLE, np.array([[0.0, 0], [2, 1], [1, 1]]), 0.1),
        (ekman, textbook.classical(ekman, 2), 1e-9),
        (voting, textbook.classical(voting, 3), 3.0),
    ]
    for n, p, tol in [(4, 2, 1e-2), (5, 1, 1e-6), (6, 3, 1e-3), (9, 2, 1e3)]:
        trials.append((formulas.distances(rng.normal(0, 2, (n, 4))), rng.normal(5, 1, (n, p)), tol))
    return trials


def _one_step(delta: Matrix, x: Matrix, tol: float = 0) -> Matrix:
    return formulas.b_matrix(delta, np.ones_like(delta), x) @ x / len(x)


def _stress(delta: Matrix, x: Matrix) -> float:
    return formulas.stress(delta, np.ones_like(delta), x)


def _one_short(delta: Matrix, x: Matrix, tol: float) -> Matrix:
    while _stress(delta, x) - _stress(delta, following := _one_step(delta, x)) >= tol:
        x = following
    return x


def _smacof(delta: Matrix, x: Matrix, tol: float) -> Matrix:
    return _one_step(delta, _one_short(delta, x, tol))


def _gradients() -> list[tuple[Matrix, Matrix, Matrix]]:
    """Centered maps, each with the gradient of its stress and with uneven weights."""
    rng = np.random.default_rng(2)
    chain = np.array([[0.0, 1, 0], [1, 0, 2], [0, 2, 0]])
    problems = [(_TRIANGLE, chain, np.array([[-1.0], [0], [1]]))]
    for n, p in [(3, 2), (4, 2), (5, 1), (6, 3), (8, 2)]:
        upper, x = np.triu(rng.uniform(0.2, 4, (n, n)), 1), rng.normal(size=(n, p))
        problems.append(
            (formulas.distances(rng.normal(size=(n, 3))), upper + upper.T, x - x.mean(0))
        )
    return [(x, formulas.stress_gradient(delta, w, x), w) for delta, w, x in problems]


def _doubled_step_stalls(answer: Any) -> str:
    x = np.asarray(answer, float)
    if x.shape != (3, 2) or not np.isfinite(x).all():
        return "Give three points in the plane, as a 3 × 2 array."
    if formulas.distances(x)[np.triu_indices(3, 1)].min() == 0:
        return "Keep the three points apart."
    plain = _one_step(_TRIANGLE, x)
    before, single, double = (_stress(_TRIANGLE, y) for y in (x, plain, 2 * plain - x))
    if before - single < 0.01:
        return "The ordinary step gains next to nothing from there either."
    if before - double > 1e-6 * (before - single):
        return f"The doubled step lowers stress from there.\nIt falls by {before - double:.3g}."
    return ""


EXERCISES = {
    "median-step": Exercise(
        hint=(
            "Match the value and the slope of αu² + β to those of |u| at u₀.",
            "That gives α = 1 / (2|u₀|). At y = 2 the three values of |u₀| are 2, 1 and 4.",
            "Set the derivative of Σ αₖ(x − aₖ)² to zero: x is a weighted mean of 0, 3 and 6.",
        ),
        answer=18 / 7,
        slips={
            "That is where the steps end. The question is where the first one lands.": 3,
            "The weights are 1/|y − a|, not |y − a|.": 27 / 7,
            "Divide the weighted sum by the sum of the weights.": 4.5,
        },
        tolerance=1e-3,
    ),
    "line-under-a-length": Exercise(
        hint=(
            "A linear function of u is aᵀu for some vector a, which may depend on v.",
            "By Cauchy–Schwarz, aᵀu ≤ ‖a‖‖u‖, with equality when they point the same way. So how "
            "long may a be, and where must it point?",
        ),
        trials=_vectors,
        answer=_along,
        slips={
            "At u = v that gives the squared length.": lambda u, v: u @ v,
            "At u = v that gives 1, and not the length.": lambda u, v: _along(u, v, 2),
            "That is a lower bound, but with the absolute value it is not linear.": (
                lambda u, v: abs(_along(u, v))
            ),
            "Right, but for v = 0, where it divides by zero.": (
                lambda u, v: u @ v / np.linalg.norm(v)
            ),
        },
    ),
    "bottom-of-the-bowl": Exercise(
        hint=(
            "As with vx² − 2bx, the gradient of τ is 2VX − 2B(Y)Y. Set it to zero.",
            "V has no inverse. But with unit weights V = nJ, so what is VX for a centered X?",
            "Row i of B(Y)Y is the sum over j of δᵢⱼ(yᵢ − yⱼ) / |yᵢ − yⱼ|. For i = 1 it is −12.",
        ),
        answer=[-4, 6, -2],
        slips={
            "That is B(Y)Y, the right side of the equation. V is still to be undone.": (
                [-12, 18, -6]
            ),
            "That is Y, centered. The bottom of τ is somewhere else.": [-3, 2, 1],
            "That is half of it: the gradient is 2VX − 2B(Y)Y, so the 2 cancels.": [-2, 3, -1],
            "That is a minimum, but not the centered one.": [0, 10, 2],
            "That is the mirror image, which has the same stress but a larger τ.": [4, -6, 2],
            "V has n − 1 on its diagonal, but on a centered X it multiplies by n.": [-6, 9, -3],
            "Both terms of the gradient have a factor 2.": [-8, 12, -4],
            "Give the points in the order 1, 2, 3, not from left to right.": [-4, -2, 6],
        },
    ),
    "write-smacof": Exercise(
        hint=(
            "Each pass of the loop needs the stress before the step and the stress after it.",
            "Stress falls. Which way round must you subtract, to get the size of the fall?",
            "In a loop: note the stress, set X = formulas.b_matrix(delta, W, X) @ X / len(delta), "
            "and return X if old − new < tol.",
        ),
        advice="The notebook's own B, W, n and stress belong to Europe, so use none of them. "
        "Some trials have a large tol: stop at the first step whose fall is below it.",
        trials=_starts,
        answer=_smacof,
        is_map=True,
        slips={
            "The loop ended after one step. Stress falls, so test old − new < tol.": _one_step,
            "That is the map before the last step. Return the one after it.": _one_short,
            "The loop ran on past the first fall below tol.": (
                lambda delta, x, tol: _smacof(delta, x, 1e-10)
            ),
            "That is the start. Return the updated X.": lambda delta, x, tol: x,
            "The map is n times too large. V⁺ divides by n.": (
                lambda delta, x, tol: len(x) * _smacof(delta, x, tol)
            ),
            "The map is n times too large, and the loop ended at once. V⁺ divides by n.": (
                lambda delta, x, tol: len(x) * _one_step(delta, x)
            ),
        },
        tolerance=2e-4,
    ),
    "which-is-a-bug": Exercise(
        hint=(
            "Three of them can happen to a correct program. Try each on the formula B(Y)Y / n.",
            "What happens to B(Y) when Y is doubled? And to B(Y)Y if a column of Y is zero?",
        ),
        answer="a",
        slips={
            "The falls need not shrink. A run can creep across a plateau and then plunge.": "b",
            "A correct step does that: if a column of Y is zero, so is that column of B(Y)Y.": "c",
            "Only the total must fall. One spring may be stretched to ease several others.": "d",
        },
    ),
    "gradient-step-bug": Exercise(
        hint=(
            "Solve the formula of the gradient for B(X)X, and put that into V⁺B(X)X.",
            "V⁺VX = X for a centered X. With unit weights V = nJ: which matrix is then Vᵀ / n²?",
            "The step is X − ½V⁺∇σ, and formulas.v_inverse(W) gives V⁺.",
        ),
        trials=_gradients,
        answer=lambda x, slope, w: x - formulas.v_inverse(w) @ slope / 2,
        faulty=lambda x, slope, w: x - formulas.v_matrix(w) @ slope / (2 * len(x) ** 2),
        slips={
            "That constant step is right for unit weights only.": (
                lambda x, slope, w: x - slope / (2 * len(x))
            ),
            "The matrix is right, but the step is twice too long.": (
                lambda x, slope, w: x - formulas.v_inverse(w) @ slope
            ),
            "The matrix is right, but the n² only stood in for it, and must go.": (
                lambda x, slope, w: x - formulas.v_inverse(w) @ slope / (2 * len(x) ** 2)
            ),
            "That goes uphill.": lambda x, slope, w: x + formulas.v_inverse(w) @ slope / 2,
        },
        advice="V has no ordinary inverse: use formulas.v_inverse(W).",
    ),
    "doubled-step": Exercise(
        hint=(
            "Along the line from Y through its transform, τ is a parabola with its bottom at 1. "
            "What is its value at 2?",
            "So stress stays the same just when τ touches it at the new map too. When does "
            "Cauchy–Schwarz hold with equality for every pair?",
            "Start from a triangle of the right shape and the wrong size.",
        ),
        answer=[[0, 0], [1.5, 0], [0, 2]],
        accepts=_doubled_step_stalls,
        slips={"That is the perfect map, from which no step gains.": [[0, 0], [3, 0], [0, 4]]},
    ),
    "stress-went-up": Exercise(
        retired=True,
        hint="What does the sandwich inequality say about two successive values?",
        answer="c",
        slips={
            "SMACOF has no step size to choose.": "a",
            "SMACOF cannot climb. That is why local minima trap it.": "b",
        },
    ),
}
