"""Chapter 6: constrained MDS."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.spatial.distance import squareform

from mdslab import textbook
from mdslab.formulas import Matrix, b_matrix, distances, guttman_transform, v_matrix
from mdslab.workbook import Exercise

_CHAIN = squareform([1.0, 0, 2])


def _weights(rng: np.random.Generator, n: int) -> Matrix:
    return np.asarray(squareform(rng.integers(1, 6, n * (n - 1) // 2)), float)


def _centered(rng: np.random.Generator, n: int, columns: int) -> Matrix:
    x = rng.standard_normal((n, columns))
    return np.asarray(x - x.mean(axis=0))


def _quadratics() -> list[tuple[Matrix, Matrix]]:
    rng = np.random.default_rng(61)
    trials = [(v_matrix(_CHAIN), np.array([[-2.0], [0], [2]]))]
    for n, dim in [(3, 2), (4, 1), (4, 4), (5, 2), (7, 3), (12, 2)]:
        trials.append((v_matrix(_weights(rng, n)), _centered(rng, n, dim)))
    return trials


def _square(center: float, rest: float) -> Callable[[Matrix, Matrix], tuple[Matrix, float]]:
    """Complete the square, with these multiples of the right center and of the right remainder."""

    def complete(v: Matrix, g: Matrix) -> tuple[Matrix, float]:
        m = np.linalg.pinv(v, rtol=1e-12) @ g
        return center * m, -rest * float(np.trace(m.T @ v @ m))

    return complete


def _without_trace(sign: int) -> Callable[[Matrix, Matrix], tuple[Matrix, Matrix]]:
    def complete(v: Matrix, g: Matrix) -> tuple[Matrix, Matrix]:
        m = np.linalg.pinv(v, rtol=1e-12) @ g
        return m, sign * m.T @ v @ m

    return complete


def _theories() -> list[tuple[Matrix, Matrix, Matrix, Matrix]]:
    """Return data with covariates that roughly explain it, and a free map that fits it exactly."""
    rng = np.random.default_rng(60)  # each of these has one minimum nearby, soon reached
    line = np.array([[0.0], [1], [4]])
    trials = [(distances(line), _CHAIN, np.array([[-1.0], [0], [1]]), line)]
    for n, columns in [(4, 2), (5, 2), (6, 3), (8, 2), (10, 4)]:
        z = _centered(rng, n, columns)
        x = z[:, :2] + 0.6 * _centered(rng, n, 2)
        trials.append((distances(x), _weights(rng, n), z, x))
    return trials


def _one_step(transposed: bool) -> Callable[..., Matrix]:
    def step(delta: Matrix, w: Matrix, z: Matrix, x: Matrix) -> Matrix:
        v = v_matrix(w)
        x_bar = v @ b_matrix(delta, w, x) @ x if transposed else guttman_transform(delta, w, x)
        return np.asarray(z @ np.linalg.solve(z.T @ v @ z, z.T @ v @ x_bar))

    return step


def _from_allowed_start(delta: Matrix, w: Matrix, z: Matrix, x: Matrix) -> Matrix:
    # X fits the trials exactly, so it is its own Guttman transform, and one step projects it.
    return _one_step(True)(delta, w, z, _one_step(False)(delta, w, z, x))


def _projections() -> list[tuple[Matrix, Matrix, Matrix]]:
    rng = np.random.default_rng(64)
    x_bar, z = np.array([[-3.0, 1], [2, 1], [1, -2]]), np.array([[-1.0, 0], [0, 1], [1, -1]])
    trials = [(x_bar, z, v_matrix(_CHAIN))]
    for n, dim in [(4, 1), (4, 2), (5, 3), (6, 2), (7, 4), (9, 1), (12, 5)]:
        trials.append((_centered(rng, n, dim), _centered(rng, n, dim), v_matrix(_weights(rng, n))))
    return trials


def _diagonal(x_bar: Matrix, z: Matrix, v: Matrix) -> Matrix:
    return np.asarray(np.diag(z.T @ v @ x_bar) / np.diag(z.T @ v @ z))


def _pinned_maps() -> list[tuple[Any, ...]]:
    rng = np.random.default_rng(67)
    trials = [(squareform([3.0, 4, 2]), squareform([1.0, 1, 3]), np.array([[0.0], [1], [2]]), 2)]
    for n, dim, k in [(4, 2, 1), (4, 2, 3), (5, 2, 2), (6, 3, 3), (7, 1, 2), (12, 2, 4)]:
        trials.append((_weights(rng, n), _weights(rng, n), 3 + _centered(rng, n, dim), k))
    return trials


def _pinned(pull: float) -> Callable[..., Matrix]:
    """Return the step that keeps the first k points, with this multiple of their pull."""

    def step(delta: Matrix, w: Matrix, y: Matrix, k: int) -> Matrix:
        v, g = v_matrix(w), b_matrix(delta, w, y) @ y
        return np.vstack([y[:k], np.linalg.solve(v[k:, k:], g[k:] - pull * v[k:, :k] @ y[:k])])

    return step


EXERCISES = {
    "complete-the-square": Exercise(
        hint=(
            "With numbers, v x² − 2 g x = v (x − m)² + k. Find m and k there first.",
            "Multiply out tr (X − M)ᵀV(X − M). The terms linear in X agree when VM = G.",
            "So M = V⁺G. Multiplying out also gave a term without X, and k must cancel it.",
        ),
        trials=_quadratics,
        answer=_square(1, 1),
        slips={
            "M is right. The sign of k must cancel what the square adds.": _square(1, -1),
            "M is right. But multiplying out leaves a term without X.": _square(1, 0),
            "M is right. Of the two terms that you added for k, one is enough.": _square(1, 2),
            "M is right. But k must be one number: take the trace, with `np.trace`.": (
                _without_trace(-1)
            ),
            "M is right. For k, take the trace with `np.trace`, and check its sign.": (
                _without_trace(1)
            ),
            "The square has two equal cross terms, which use up the 2.": _square(2, 4),
            "A factor 2 is lost: the linear term is −2 tr XᵀG.": _square(1 / 2, 1 / 4),
        },
    ),
    "weighted-projection": Exercise(
        hint=(
            "For a vector u, uᵀVu = Σ w (uᵢ − uⱼ)². Here u = zc − x̄.",
            "That is a parabola in c. Its slope is zero where zᵀV(zc − x̄) = 0.",
            "Sum over the three pairs: zᵀVx̄ = Σ w (zᵢ − zⱼ)(x̄ᵢ − x̄ⱼ), and likewise zᵀVz.",
        ),
        answer=2.6,
        slips={
            "That is ordinary least squares, which ignores the weights.": 2,
            "That is zᵀVx̄. Now divide it by zᵀVz.": 26,
            "V belongs in the denominator too.": 13,
            "That regresses z on x̄. It should be the other way round.": 26 / 118,
        },
        tolerance=5e-3,
    ),
    "constrained-loop": Exercise(
        hint=(
            "One fault is in the Guttman transform. For the other, count the steps that it takes.",
            "The stopping rule assumes that stress never rises. What did the proof of that assume?",
            "Use V⁺ for Vᵀ. And the first X is not of the form ZC: project it before the loop.",
        ),
        trials=_theories,
        answer=lambda delta, w, z, x: textbook.constrained(delta, w, z, x),
        faulty=_one_step(transposed=True),
        slips={
            "The step is right now, but the loop takes only one. Why does it stop?": (
                _one_step(transposed=False)
            ),
            "The start is right now. Look closely at the matrix in front of B(X).": (
                _from_allowed_start
            ),
        },
        is_map=True,
        tolerance=2e-3,
    ),
    "diagonal-projection": Exercise(
        hint=(
            "tr MᵀVM is a sum with one term for each column of M.",
            "Each cₖ appears in just one of those terms, so it can be chosen alone.",
            "Apply the formula for C to one column of Z and the same column of X̄ at a time.",
        ),
        trials=_projections,
        answer=_diagonal,
        slips={
            "That is ordinary least squares. Put V between the factors.": (
                lambda x, z, v: _diagonal(x, z, np.eye(len(v)))
            ),
            "That is the diagonal of the linear solution. Regress each column alone.": (
                lambda x, z, v: np.diag(np.linalg.solve(z.T @ v @ z, z.T @ v @ x))
            ),
            "The values are right. Return them as a vector, not as a diagonal matrix.": (
                lambda x, z, v: np.diag(_diagonal(x, z, v))
            ),
        },
    ),
    "dots-for-beeps": Exercise(
        hint=(
            "A fit can change only if the set of allowed maps does.",
            "The new table is ZT for an invertible 2 × 2 matrix T. Is ZTC allowed by the old one?",
        ),
        answer="b",
        slips={
            "The facts are the same. But which two moves must now be at right angles?": "a",
            "Any mixture of dots and dashes is also a mixture of beeps and dashes.": "c",
            "The coefficients of both fits change. Do the allowed maps of both?": "d",
        },
    ),
    "enough-noise": Exercise(
        hint=(
            "When can every column of the free map be written as a mixture of the columns of Z?",
            "Each axis has coefficients of its own, and Z and the map are both centered.",
            "What is the dimension of the space of centered vectors of length 12?",
        ),
        answer=11,
        slips={
            "Two would be enough if they were the map's own axes. These are random.": 2,
            "That many are enough, but so are fewer: a shift changes no distance.": 12,
            "Rotating the map does not help: both its axes must be mixtures of Z's columns.": 10,
            "That counts coefficients, and each covariate brings one for each axis.": 21,
            "That counts coordinates, but each covariate serves both axes.": 24,
        },
    ),
    "pinned-step": Exercise(
        hint=(
            "Only the free rows of X can change, so only their rows of the gradient must be zero.",
            "The gradient of τ is 2VX − 2B(Y)Y. Split VX into the parts from pinned and free rows.",
            "With G = B(Y)Y, solve V[k:, k:] X[k:] = G[k:] − V[k:, :k] Y[:k].",
        ),
        trials=_pinned_maps,
        answer=_pinned(pull=1),
        slips={
            "Putting the pinned points back is the nearest map in the plain metric, not in V.": (
                lambda delta, w, y, k: np.vstack([y[:k], guttman_transform(delta, w, y)[k:]])
            ),
            "The pinned points are missing from the equations of the free ones.": _pinned(pull=0),
            "The term of the pinned points changes sign when it moves to the other side.": _pinned(
                -1
            ),
            "The free rows are right. Return the whole map, with the pinned rows first.": (
                lambda delta, w, y, k: _pinned(pull=1)(delta, w, y, k)[k:]
            ),
        },
    ),
    "one-projection": Exercise(
        hint=(
            "Use the formula of the worked example: c = zᵀx̄ / zᵀz.",
            "For zᵀx̄, multiply the two vectors entry by entry, and add.",
        ),
        answer=2,
        slips={
            "That is the map zc. Give only the number c.": [-2, 0, 2],
            "That is zᵀx̄. Divide it by zᵀz.": 4,
            "That is 3 times too large. No factor n is needed: c = zᵀx̄ / zᵀz.": 6,
            "That regresses z on x̄. It should be the other way round.": 4 / 14,
        },
        tolerance=5e-3,
    ),
    "two-theories": Exercise(
        hint=(
            "Compare each theory with its own shuffles, and not with the other theory.",
            "Could covariates that mean nothing have given the theory's Stress-1?",
        ),
        answer="a",
        slips={
            "Q has the lower stress. But how well do its shuffled covariates fit?": "b",
            "Both are near the free map. Is each also better than its own shuffles?": "c",
            "No theory can beat the free map. Does one of them beat all its shuffles?": "d",
        },
    ),
    "many-covariates": Exercise(
        retired=True,
        hint="How many independent centered vectors of length 12 are there?",
        answer="b",
        slips={
            "It costs nothing, but which maps does it rule out?": "a",
            "A constraint never lowers stress, but it need not raise it.": "c",
        },
    ),
}
