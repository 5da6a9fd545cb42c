"""Chapter 4: SMACOF."""

from collections.abc import Callable
from typing import Any

import numpy as np

from mdslab import datasets, formulas, textbook
from mdslab.inputs.arrays import Matrix, Vector
from mdslab.workbook import Exercise
from mdslab.workbook.judging.signs import refuse_reversed

_TRIANGLE = np.array([[0.0, 3, 4], [3, 0, 5], [4, 5, 0]])
_SIGNS_OF_B = "B has the sums of the ratios on its diagonal, and minus the ratios elsewhere."

# The three exercises by hand at the end of the chapter share these numbers.
_CORNERS = np.array([[0, 0], [4, 0], [0, 3]])
_WEIGHTS = np.array([[0, 1, 4], [1, 0, 2], [4, 2, 0]])
_RATIOS = np.array([[0, 3, 2], [3, 0, 3], [2, 3, 0]])
_DELTA = np.array([[0, 12, 6], [12, 0, 15], [6, 15, 0]])
_SUMS_OF_TARGETS = formulas.v_matrix(_RATIOS) @ _CORNERS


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


def _counted_starts() -> list[tuple[Matrix, Matrix, int]]:
    """Maps with a number of steps to take. The last has two points in the same place."""
    example = np.array([[0, 6, 15], [6, 0, 15], [15, 15, 0]])
    trials = [(example, np.array([[0, 0], [6, 0], [3, 4]]), 1)]
    trials += [(delta, x, 2 + k) for k, (delta, x, _) in enumerate(_starts())]
    return [*trials, (_TRIANGLE, np.array([[0.0, 0], [0, 0], [1, 2]]), 2)]


def _steps(delta: Matrix, x: Matrix, n_steps: int) -> Matrix:
    for _ in range(n_steps):
        x = _one_step(delta, x)
    return x


def _steps_with(b_of: Callable[[Matrix], Matrix]) -> Callable[[Matrix, Matrix, int], Matrix]:
    """Return the steps of a learner whose B is this function of the ratios."""

    def steps(delta: Matrix, x: Matrix, n_steps: int) -> Matrix:
        for _ in range(n_steps):
            d = formulas.distances(x)
            x = b_of(delta / np.where(d > 0, d, np.inf)) @ x / len(x)
        return x

    return steps


def _stress(delta: Matrix, x: Matrix) -> float:
    return formulas.stress(delta, np.ones_like(delta), x)


def _one_short(delta: Matrix, x: Matrix, tol: float) -> Matrix:
    while True:
        following = _one_step(delta, x)
        if not _stress(delta, x) - _stress(delta, following) >= tol:
            return x
        x = following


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
        return "From there the ordinary step lowers stress by less than 0.01."
    if before - double > 1e-6 * (before - single):
        return f"The doubled step lowers stress from there.\nIt falls by {before - double:.3g}."
    return ""


def _mistakes_of_sign(pairs: Matrix) -> dict[str, Matrix]:
    """Return the usual mistakes in a matrix that should have minus `pairs` off its diagonal."""
    right = formulas.v_matrix(pairs)
    return {
        "Those are the right sizes. Give them a minus sign, and then fill the diagonal.": pairs,
        "The diagonal is missing. Fill it so that each row adds up to zero.": -pairs,
        "The entries off the diagonal must be negative.": np.abs(right),
        "Every sign is reversed. The diagonal is positive, and the rest negative.": -right,
        "The diagonal must be positive, so that each row adds up to zero.": -np.abs(right),
    }


EXERCISES = {
    "what-a-step-guarantees": Exercise(
        hint=(
            "Draw the two curves. Which one is on top?",
            "At x⁺ the majorizer has the value 7, and f is never above its majorizer.",
        ),
        answer="c",
        slips={
            "The two curves must touch at y. They need not touch at x⁺.": "a",
            "Then f would be above its majorizer at x⁺. Is that allowed?": "b",
            "x⁺ is the lowest point of the majorizer. f may be lower somewhere else.": "d",
        },
    ),
    "guttman-steps": Exercise(
        hint=(
            "Each blank is one line of the worked example, with other names.",
            "Write `X` in place of `Y`, and `n` in place of 3.",
            "The first blank is `distances(X)`. The last is the matrix product of B and X, "
            "divided by n.",
        ),
        trials=_counted_starts,
        answer=_steps,
        is_map=True,
        accepts=refuse_reversed(_steps, _counted_starts, _SIGNS_OF_B),
        slips={
            "B is not the matrix of ratios. Subtract that from the diagonal of its row sums.": (
                _steps_with(lambda ratio: ratio)
            ),
            "Off its diagonal, B has minus the ratios.": (
                _steps_with(lambda ratio: np.diag(ratio.sum(axis=1)) + ratio)
            ),
            "The row sums belong on the diagonal only. Put them there with `np.diag`.": (
                _steps_with(lambda ratio: ratio.sum(axis=1) - ratio)
            ),
            "The map is n times too large. Divide the sums of targets by n.": (
                lambda delta, x, n_steps: len(x) * _steps(delta, x, n_steps)
            ),
            "That is right for three points only. Divide by n, not by 3.": (
                lambda delta, x, n_steps: len(x) / 3 * _steps(delta, x, n_steps)
            ),
            "That is the map after one step. Each step must start from the newest X, "
            "and `return` must come after the loop.": _one_step,
        },
    ),
    "parabola-above-a-corner": Exercise(
        hint=(
            "The parabola must have the same slope and the same value as |u| at u = −5.",
            "The slope of |u| there is −1, and the slope of the parabola is 2α · (−5).",
            "When you have α, find β from α · 25 + β = 5.",
        ),
        answer=[1 / 10, 5 / 2],
        slips={
            "That parabola opens downwards. At −5 the slope of |u| is −1.": [-1 / 10, 15 / 2],
            "That is below |u|. At −5 the value of |u| is +5.": [-1 / 10, -5 / 2],
            "That crosses |u| at −5. The slope of αu² is 2αu, with a factor 2.": [1 / 5, 0],
            "α is right. For β, make the parabola's value at −5 equal to 5.": [1 / 10, 5],
            "Give α first, and then β.": [5 / 2, 1 / 10],
        },
    ),
    "median-step": Exercise(
        hint=(
            "The worked example has two of the three parabolas. The new term is |x − 3|.",
            "For that term u₀ = 2 − 3 = −1, and α = 1 / (2|u₀|).",
            "Set the slope of x² / 4 + (x − 3)² / 2 + (x − 6)² / 8 to zero.",
        ),
        answer=18 / 7,
        slips={
            "Repeated steps end there. The question asks for the first step only.": 3,
            "One possible cause: |u₀| belongs in the denominator of α.": 27 / 7,
            "One possible cause: the weighted sum was not divided by the sum of the weights.": 4.5,
        },
        tolerance=1e-3,
    ),
    "line-under-a-length": Exercise(
        hint=(
            "A linear function of u is an inner product aᵀu. The vector a may depend on v.",
            "By Cauchy–Schwarz, aᵀu ≤ ‖a‖‖u‖, with equality when they point the same way. So how "
            "long may a be, and where must it point?",
            "a has length 1 and points along v. For v = (3, 4) it is (3/5, 4/5).",
        ),
        trials=_vectors,
        answer=_along,
        slips={
            "At u = v that gives the squared length.": lambda u, v: u @ v,
            "At u = v that gives 1, and not the length.": lambda u, v: _along(u, v, 2),
            "That is a lower bound, but with the absolute value it is not linear.": (
                lambda u, v: abs(_along(u, v))
            ),
            "That is right except when v = 0, where it divides by zero. Return 0 there.": (
                lambda u, v: u @ v / np.linalg.norm(v)
            ),
        },
    ),
    "bottom-of-the-bowl": Exercise(
        hint=(
            "First find the targets t₁₃ and t₂₃. Each is δ / d times yᵢ − yⱼ.",
            "Point 1 has the targets t₁₂ and t₁₃. Point 2 has t₂₁ = −t₁₂ and t₂₃.",
            "For point 1 the sum is −9 − 3 = −12. Divide each point's sum by n = 3.",
        ),
        answer=[-4, 6, -2],
        advice="The three numbers must add up to zero. If not, check that t₂₁ = −t₁₂, and so on.",
        slips={
            "Reversing a pair reverses its target: t₂₁ = −t₁₂ and t₃₁ = −t₁₃.": [-4, 0, -4],
            "Reversing a pair reverses its target: t₂₁ = −t₁₂, and so on.": [-4, 0, 2],
            "Point 2 has the target t₂₁, which is −t₁₂.": [-4, 0, -2],
            "One possible cause is the sign of t₂₃: y₂ − y₃ is positive.": [-4, 0, 4],
            "Those are the sums of the targets. Now divide them by n.": ([-12, 18, -6]),
            "That is the current map, centered. Use the target vectors.": [-3, 2, 1],
            "That is half of the answer. Divide the sums by n, not by 2n.": [-2, 3, -1],
            "Those distances are right. Now center the map, so that its sum is zero.": [0, 10, 2],
            "Every sign is reversed. The target tᵢⱼ has the sign of yᵢ − yⱼ.": [4, -6, 2],
            "Each point has two targets, but their sum is divided by n = 3.": [-6, 9, -3],
            "That is twice the answer. Divide the sums of the targets by n = 3.": [-8, 12, -4],
            "Give the points in the order 1, 2, 3, not from left to right.": [-4, -2, 6],
        },
    ),
    "write-smacof": Exercise(
        hint=(
            "Each pass of the loop needs the stress before the step and the stress after it.",
            "Stress falls. Which way round must you subtract, to get the size of the fall?",
            "Copy the loop of the worked example. In place of x², compute `stress(delta, X)`. "
            "In place of halving, take a Guttman step.",
        ),
        advice="Check that you stop at the first fall below tol, even if tol is large, "
        "and that your stress counts each pair once.",
        trials=_starts,
        answer=_smacof,
        is_map=True,
        accepts=refuse_reversed(_smacof, _starts, _SIGNS_OF_B),
        slips={
            "That is the map after one step. One possible cause: the test is after − before < tol, "
            "which is always true.": _one_step,
            "That is the map before the last step. Return the one after it.": _one_short,
            "The loop continued after the first fall below tol.": (
                lambda delta, x, tol: _smacof(delta, x, 1e-10)
            ),
            "That is the start. Return the updated X.": lambda delta, x, tol: x,
            "The map is n times too large. Divide B(X)X by n.": (
                lambda delta, x, tol: len(x) * _smacof(delta, x, tol)
            ),
            "The map is n times too large, and the loop ended at once. Divide B(X)X by n.": (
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
            "That can happen. Stress may fall slowly for some steps, and then quickly.": "b",
            "A correct step does that: if a column of Y is zero, so is that column of B(Y)Y.": "c",
            "Only the total must fall. One pair may get worse while others improve.": "d",
        },
    ),
    "gradient-step-bug": Exercise(
        hint=(
            "Solve the formula for the gradient for B(X)X, and put the result into V⁺B(X)X.",
            "V⁺VX = X for a centered X. With unit weights V = nJ: which matrix is then Vᵀ / n²?",
            "The step is X − ½V⁺∇σ, and `formulas.v_inverse(W)` gives V⁺.",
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
            "The matrix is right, but the division by n² must go.": (
                lambda x, slope, w: x - formulas.v_inverse(w) @ slope / (2 * len(x) ** 2)
            ),
            "That step raises stress. Subtract the last term.": (
                lambda x, slope, w: x + formulas.v_inverse(w) @ slope / 2
            ),
            "That is the change in the map. Add it to X.": (
                lambda x, slope, w: -formulas.v_inverse(w) @ slope / 2
            ),
        },
    ),
    "doubled-step": Exercise(
        hint=(
            "Along the line from Y through its transform, τ is a parabola. Y is at 0 and the "
            "lowest point is at 1. What is its value at 2?",
            "So stress stays the same if τ touches it at the new map too. When is the bound "
            "exact for every pair?",
            "Start from a triangle of the right shape and the wrong size.",
        ),
        answer=[[0, 0], [1.5, 0], [0, 2]],
        accepts=_doubled_step_stalls,
        slips={"That is the perfect map, and no step can improve it.": [[0, 0], [3, 0], [0, 4]]},
    ),
    "step-in-the-plane": Exercise(
        hint=(
            "The distances are 4, 3 and 5. Each target is δ / d times yᵢ − yⱼ.",
            "The targets are t₁₂ = (−12, 0), t₁₃ = (0, −6) and t₂₃ = (12, −9).",
            "Point 2 has the targets t₂₁ = −t₁₂ and t₂₃. Add each point's two, and divide by 3.",
        ),
        answer=_SUMS_OF_TARGETS / 3,
        advice="Each column must add up to zero. If not, check that t₂₁ = −t₁₂, and so on.",
        slips={
            "Those are the sums of the targets. Now divide them by n = 3.": _SUMS_OF_TARGETS,
            "Each point has two targets, but their sum is divided by n = 3.": _SUMS_OF_TARGETS / 2,
            "Every sign is reversed. The target tᵢⱼ points along yᵢ − yⱼ.": -_SUMS_OF_TARGETS / 3,
            "Reversing a pair reverses its target: t₂₁ = −t₁₂, and so on.": (
                [[-4, -2], [0, -3], [4, -5]]
            ),
            "The sign of t₂₃ is reversed. It points along y₂ − y₃ = (4, −3).": (
                [[-4, -2], [0, 3], [4, -1]]
            ),
            "Those are the three targets. Now add them up for each point.": (
                [[-12, 0], [0, -6], [12, -9]]
            ),
            "Multiply each yᵢ − yⱼ by the ratio δ / d, and not by δ alone.": (
                formulas.v_matrix(_DELTA) @ _CORNERS / 3
            ),
            "That is B(Y). Now multiply it by Y, and divide by 3.": formulas.v_matrix(_RATIOS),
            "The step gives the new points themselves. Do not add them to the old ones.": (
                _CORNERS + _SUMS_OF_TARGETS / 3
            ),
        },
    ),
    "v-by-hand": Exercise(
        hint=(
            "Row i, column j holds minus the weight of the pair i, j. So does row j, column i.",
            "Each row adds up to zero. The first row is 5, −1, −4.",
        ),
        answer=formulas.v_matrix(_WEIGHTS),
        advice="V is symmetric, and each of its rows adds up to zero.",
        slips={
            **_mistakes_of_sign(_WEIGHTS),
            "That is V for unit weights. Use the weights 1, 4 and 2.": 3 * np.eye(3) - 1,
            "Each pair counts once, so no factor 2 is needed.": 2 * formulas.v_matrix(_WEIGHTS),
        },
    ),
    "weighted-b-by-hand": Exercise(
        hint=(
            "For each pair, find the distance d, the ratio δ / d, and weight times ratio.",
            "For the pair 1, 3 the distance is 3 and the ratio is 2. Its entry is −4 · 2.",
            "Fill the diagonal last, so that each row adds up to zero.",
        ),
        answer=formulas.v_matrix(_WEIGHTS * _RATIOS),
        advice="B(Y) is symmetric, and each of its rows adds up to zero.",
        slips={
            **_mistakes_of_sign(_WEIGHTS * _RATIOS),
            "That is B(Y) for unit weights. Multiply each ratio by its weight.": (
                formulas.v_matrix(_RATIOS)
            ),
            "That is V. Multiply each weight by its ratio δ / d.": formulas.v_matrix(_WEIGHTS),
            "Divide each δ by the pair's distance in Y.": formulas.v_matrix(_WEIGHTS * _DELTA),
        },
    ),
    "stress-went-up": Exercise(
        retired=True,
        hint="What does the sandwich inequality say about two successive values?",
        answer="c",
        slips={
            "SMACOF has no step size to choose.": "a",
            "SMACOF cannot raise stress. That is why it cannot leave a local minimum.": "b",
        },
    ),
}
