"""Chapter 6: constrained MDS."""

import numpy as np

from ...formulas import v_matrix
from ..exercise import Exercise

_x, _z, _w = np.split(np.random.default_rng(6).random((6, 10)), [2, 4], axis=1)

EXERCISES = {
    "one-projection": Exercise(
        hint="With unit weights this is a regression through the origin: c = zᵀx̄ / zᵀz.",
        answer=2,
        slips={
            "That is zᵀx̄. Divide it by zᵀz.": 4,
            "V appears both above and below the line, so its factor 3 cancels.": 6,
            "That regresses z on x̄. It should be the other way round.": 4 / 14,
        },
        tolerance=5e-3,
    ),
    "diagonal-projection": Exercise(
        hint="Apply the formula for C to one column of Z and the same column of X̄ at a time.",
        trials=[(_x - _x.mean(axis=0), _z - _z.mean(axis=0), v_matrix(_w + _w.T))],
        answer=lambda x, z, v: np.diag(z.T @ v @ x) / np.diag(z.T @ v @ z),
        slips={
            "That is ordinary least squares. Put V between the factors.": (
                lambda x, z, v: np.diag(z.T @ x) / np.diag(z.T @ z)
            ),
            "That is the diagonal of the linear solution. Regress each column alone.": (
                lambda x, z, v: np.diag(np.linalg.solve(z.T @ v @ z, z.T @ v @ x))
            ),
            "The values are right. Return them as a vector, not as a diagonal matrix.": (
                lambda x, z, v: np.diag(np.diag(z.T @ v @ x) / np.diag(z.T @ v @ z))
            ),
        },
    ),
    "many-covariates": Exercise(
        hint="How many independent centered vectors of length 12 are there?",
        answer="b",
        slips={
            "It costs nothing, but which maps does it rule out?": "a",
            "A constraint never lowers stress, but it need not raise it.": "c",
        },
    ),
}
