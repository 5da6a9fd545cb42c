"""Chapter 8: local minima and full-dimensional scaling."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist, squareform

from mdslab import full_dimensional, textbook
from mdslab.formulas import Matrix, b_matrix, stress, v_inverse, v_matrix
from mdslab.workbook import Exercise

_EQUAL = 1 / np.sqrt(6)  # six equal dissimilarities whose squares add up to 1
_TRIANGLE = np.array([[2, 0], [-1, np.sqrt(3)], [-1, -np.sqrt(3)], [0, 0]])
_TRIANGLE *= _EQUAL * pdist(_TRIANGLE).sum() / np.sum(pdist(_TRIANGLE) ** 2)


def _beats_the_triangle(answer: Any) -> str:
    x = np.asarray(answer, float)
    if x.shape != (4, 2) or not np.isfinite(x).all():
        return "Give a two-dimensional map: four rows of two numbers."
    d, own = pdist(x), pdist(_TRIANGLE)
    if (change := np.abs(d - own).max()) > 0.01:
        return f"That is too far from the triangle.\nOne distance has changed by {change:.3f}."
    if (rise := np.sum((d - _EQUAL) ** 2) - np.sum((own - _EQUAL) ** 2)) > -1e-13:
        return f"That is near enough, but its stress is no lower.\nIt is {abs(rise):.1e} higher."
    return ""


def _slid_triangle() -> Matrix:
    x, w = _TRIANGLE - [[0, 0], [0, 0], [0, 0], [0.008, 0]], np.ones((4, 4))
    for _ in range(10):
        x = b_matrix(_EQUAL * w, w, x) @ x / 4
    return np.asarray(x)


def _maps() -> list[tuple[Matrix, Matrix, Matrix]]:
    rng = np.random.default_rng(84)
    trials = [(squareform([2.0, 2, 4]), squareform([1.0, 2, 3]), np.array([[0.0], [1], [3]]))]
    for n, dim in [(3, 2), (4, 2), (5, 1), (6, 3), (8, 2), (12, 2)]:
        delta, w = map(squareform, rng.integers(1, 6, (2, n * (n - 1) // 2)).astype(float))
        trials.append((delta, w, rng.uniform(-3, 3, (n, dim)).round(2)))
    return trials


def _lifts() -> list[tuple[Matrix, ...]]:
    rng = np.random.default_rng(85)
    return [(*given, rng.permutation(len(given[0])).astype(float)) for given in _maps()]


def _rate(of_v: float, of_b: float) -> Callable[..., float]:
    def rate(delta: Matrix, w: Matrix, x: Matrix, y: Matrix) -> float:
        return float(y @ (of_v * v_matrix(w) - of_b * b_matrix(delta, w, x)) @ y)

    return rate


# The best map of this table needs three axes, and its classical map has only two.
_DEEP = ([2, 6, 2, 3, 2, 4, 4, 6, 5, 7], [9, 9, 9, 1, 1, 9, 9, 30, 1, 1])
# Counterexamples that a learner can read: in a reply to exercise 8.5, and at the chapter's end.
_SHOWN = (_DEEP[0], [8, 5, 2, 1, 3, 3, 2, 5, 8, 2])


def _tables() -> list[tuple[Matrix, Matrix]]:
    trials = [(squareform([1.0, 1, 3]), 1 - np.eye(3))]
    for n, seed in [(4, 1), (5, 5), (5, 8), (6, 5), (7, 3), (8, 2)]:  # these settle in 300 steps
        rng, pairs = np.random.default_rng(seed), n * (n - 1) // 2
        delta, w = rng.integers(2, 10, pairs), rng.integers(1, 4, pairs)
        trials.append((squareform(1.0 * delta), squareform(1.0 * w)))
    delta, w = np.array(_DEEP, float)
    return [*trials, (squareform(delta), squareform(w))]


def _least_stress(*, axes: int | None, final_x: bool) -> Callable[[Matrix, Matrix], float]:
    """Return a descent from at most so many classical axes, or for None from the identity."""

    def least(delta: Matrix, w: Matrix) -> float:
        n, v_plus = len(delta), v_inverse(w)
        x = np.eye(n)
        if axes:
            x = textbook.classical(delta, min(axes, n)) @ x[:axes]
        for _ in range(300):
            x = v_plus @ b_matrix(delta, w, x) @ (x if final_x else np.eye(n))
        return stress(delta, w, x)

    return least


def _breaks_the_conjecture(answer: Any) -> str:
    delta, w = (np.asarray(part, float) for part in answer)
    if delta.ndim == w.ndim == 2:
        delta, w = (m[np.triu_indices(len(m), 1)] for m in (delta, w))
    if delta.shape != w.shape or delta.shape not in [(n * (n - 1) // 2,) for n in range(3, 9)]:
        return "Give δ and w for the same 3 to 8 objects, each with one number for each pair."
    if not all(0 < part.max() <= 1e4 * part.min() < np.inf for part in (delta, w)):
        return "Keep all δ and all w positive, and the largest within 10,000 times the smallest."
    for shown in _SHOWN if len(delta) == 10 else ():
        if np.allclose(np.sort(delta) / delta.max(), np.sort(shown) / max(shown), atol=0.01):
            return "Those dissimilarities come from this chapter. Search for some of your own."
    fit = full_dimensional(delta, weights=w)
    gower, torgerson = fit.gower_rank, fit.torgerson_rank or 0
    if gower <= torgerson:
        return f"The conjecture holds here.\nGower rank {gower}, Torgerson rank {torgerson}."
    if fit.singular_values[torgerson] < 1e-3 * fit.singular_values[0]:
        return "The extra axis is too thin to tell from rounding error. Find a clearer case."
    return ""


def _product(delta: Matrix, w: Matrix, x: Matrix) -> Matrix:
    return v_inverse(w) @ b_matrix(delta, w, x)


EXERCISES = {
    "best-square": Exercise(
        hint=(
            "A square of side t has four distances t, and two of √2 t.",
            "Stress is 4 (1 − t)² + 2 (1 − √2 t)², a parabola in t. Set its slope to zero.",
        ),
        answer=(2 + np.sqrt(2)) / 4,
        slips={
            "That is close. Give three decimals.": 0.85,
            "That fits the sides exactly, and leaves all the error to the diagonals.": 1,
            "That makes the mean distance 1. In least squares, long ones count more.": (
                6 / (4 + 2 * np.sqrt(2))
            ),
            "That makes the mean squared distance 1. The best map is a little smaller.": (
                np.sqrt(6 / 8)
            ),
            "That averages the best sizes for sides and for diagonals, pair by pair.": (
                (4 + np.sqrt(2)) / 6
            ),
        },
        tolerance=2e-3,
    ),
    "below-the-triangle": Exercise(
        hint=(
            "Nearly every small change raises stress. Which step never raises it?",
            "SMACOF cannot leave the triangle itself, but it can leave a map close to it.",
            "Move the center by 0.005, take Guttman steps, and stop once stress is low enough.",
        ),
        answer=_slid_triangle(),
        accepts=_beats_the_triangle,
    ),
    "halfway-in-c": Exercise(
        hint=(
            "Write the squared distance between the two objects with the entries of C.",
            "d² = c₁₁ + c₂₂ − 2c₁₂, which is linear in C.",
        ),
        answer=5,
        slips={
            "That averages the distances. It is their squares that are linear in C.": 4,
            "That is the squared distance. Take its root.": 25,
        },
    ),
    "lifting-rate": Exercise(
        hint=(
            "The new axis adds ε (yᵢ − yⱼ)² to each squared distance.",
            "For a small a, √(d² + a) is about d + a / (2d).",
            "Each pair's term is w (δ² − 2δd + d²). Add up what the last two parts gain.",
        ),
        trials=_lifts,
        answer=_rate(1, 1),
        slips={
            "The slope of a square root has a factor ½, which cancels the 2 before ρ.": _rate(1, 2),
            "That is the change of η² alone. ρ grows too.": _rate(1, 0),
            "The sign is reversed: separating too close a pair lowers stress.": _rate(-1, -1),
            "That is twice the rate. A square matrix holds each pair twice.": _rate(2, 2),
        },
        tolerance=1e-3,
    ),
    "faulty-full-scaling": Exercise(
        hint=(
            "Print the stress at each step. Once it never rises, print the rank of X.",
            "With n columns a missing factor raises no error. And can M @ X fill a zero column?",
            "The update is V⁺B(X)X, and it cannot raise the rank. Start from a map of full rank.",
        ),
        trials=_tables,
        answer=_least_stress(axes=None, final_x=True),
        faulty=_least_stress(axes=2, final_x=False),
        slips={
            "The step is right now, but the map stays two-dimensional. Why?": (
                _least_stress(axes=2, final_x=True)
            ),
            "The classical map has no axis for a negative eigenvalue. The best map may need one.": (
                _least_stress(axes=8, final_x=True)
            ),
            "The start is right now. Compare the update with the Guttman transform.": (
                _least_stress(axes=None, final_x=False)
            ),
        },
        tolerance=2e-3,
    ),
    "which-is-the-minimum": Exercise(
        hint=(
            "A small stress is not one of the conditions. Which of them can a single dot break?",
            "tr C(V − B) = Σ d (d − δ). Where must the dots lie for that to be zero?",
            "A semi-definite V − B has a trace 2 Σ (d − δ) / d ≥ 0. Which pairs count most there?",
        ),
        answer=[2, 3, 0, 1],
        slips={
            "A new axis only lengthens distances. Does that help the short pairs of P, or of R?": (
                [0, 3, 2, 1]
            ),
            "A new axis cannot help a map whose distances are all too long. What would?": (
                [3, 2, 0, 1]
            ),
            "S is close to its line, but look at its lowest dot.": [2, 3, 1, 0],
            "A close fit is not one of the conditions. Look at the lowest dot of S.": [2, 3, 2, 0],
        },
    ),
    "weighted-gower": Exercise(
        hint=(
            "One rank ignores the weights, and is cheap. Choose δ to make that one small first.",
            "Keep random tables of five or six objects whose Torgerson rank is 2.",
            "Give each weights drawn from 1, 10 and 100. A few hundred such tables are enough.",
        ),
        answer=([2, 2, 7, 9, 3, 2, 8, 6, 7, 6], [10, 100, 1, 1, 100, 100, 100, 10, 1, 100]),
        accepts=_breaks_the_conjecture,
    ),
    "largest-eigenvalue": Exercise(
        retired=True,
        hint="np.linalg.eigvals handles any square matrix. Take the largest real part.",
        trials=_maps,
        advice="eigvals returns its values in no particular order.",
        answer=lambda *given: np.linalg.eigvals(_product(*given)).real.max(),
        slips={
            "That is the largest eigenvalue of B(X) alone.": (
                lambda *given: np.linalg.eigvalsh(b_matrix(*given)).max()
            ),
            "eigh and eigvalsh assume symmetry, which V⁺B(X) lacks. Use eigvals.": (
                lambda *given: np.linalg.eigvalsh(_product(*given)).max()
            ),
            "Dividing by n can replace V⁺ only with unit weights.": (
                lambda *given: np.linalg.eigvalsh(b_matrix(*given)).max() / len(given[0])
            ),
        },
    ),
    "not-certified": Exercise(
        retired=True,
        hint="The conditions describe the minimum over all ranks. Which maps does that include?",
        answer="b",
        slips={
            "The direction that lowers stress raises the rank of C.": "a",
            "Convergence makes two eigenvalues equal to 1. It does not limit the others.": "c",
        },
    ),
}
