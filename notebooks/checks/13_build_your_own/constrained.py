"""Stage 5: the projection in the metric V, and the loop that uses it."""

import numpy as np

from mdslab.inputs.arrays import Matrix
from mdslab.workbook.exercise import Trial
from mdslab.workbook.task import Task

from . import ours
from .inputs import points, problems, runs


def _covariates(n: int) -> Matrix:
    return points(n, (n - 1) // 2, seed=3)


def _centered(z: Matrix) -> Matrix:
    return np.asarray(z - z.mean(axis=0))


def _projections() -> list[Trial]:
    return [(x, _centered(_covariates(len(x))), ours.v_matrix(w)) for _, w, x in problems()]


def _afterwards(delta: Matrix, w: Matrix, z: Matrix, x: Matrix, tol: float) -> Matrix:
    return ours.project(ours.smacof(delta, w, x, tol), _centered(z), ours.v_matrix(w))


def _off_center(delta: Matrix, w: Matrix, z: Matrix, x: Matrix, tol: float) -> Matrix:
    return ours.project(ours.constrained(delta, w, z, x, tol), z, ours.v_matrix(w))


TASKS = {
    "own-project": Task(
        number="5.1",
        hint=(
            "At the best C the gradient, 2ZᵀV(ZC − X̄), is zero.",
            "That is a linear system for C, whose matrix is ZᵀVZ. `np.linalg.solve` solves it.",
            "Its right-hand side is `Z.T @ V @ X_bar`. Return `Z @ C`.",
        ),
        trials=_projections,
        answer=ours.project,
        slips={
            "That is ordinary least squares, which is right for equal weights only. Use V.": (
                lambda x, z, v: z @ np.linalg.lstsq(z, x)[0]
            ),
            "That is C. Return the map, ZC.": (
                lambda x, z, v: np.linalg.solve(z.T @ v @ z, z.T @ v @ x)
            ),
        },
    ),
    "own-constrained": Task(
        number="5.2",
        hint=(
            "Begin from your `smacof`. Three things are new: two before the loop, and one in it.",
            "Before the loop, center Z and project the start. Only then measure its stress.",
            "The step is `project(guttman(delta, W, X), Z, V)`.",
        ),
        advice="Center Z, project the start, project after each step, and stop as `smacof` does.",
        trials=lambda: [(d, w, _covariates(len(x)), x, tol) for d, w, x, tol in runs()],
        answer=ours.constrained,
        slips={
            "That projects once, at the end. Project after every step.": _afterwards,
            "The map is right but for a shift. Center Z first.": _off_center,
            "That map is free. Project after each step.": (
                lambda d, w, z, x, tol: ours.smacof(d, w, x, tol)
            ),
        },
    ),
}
