"""A quicker evaluation of stress for large problems whose disparities are fixed.

It gives what `objective.PairObjective` gives, and the tests hold both to `mdslab.formulas`.
"""

import numpy as np

from ..inputs.arrays import Matrix
from ..inputs.errors import require_memory
from .objective import Evaluation, PairObjective, evaluation_from, stress_per_point
from .problem import Problem
from .tiled import Tiled

# Below this n the list of pairs is as quick.
TILES_FROM = 64
# Tiles find d² by subtraction, which is inexact for pairs far shorter than the map is wide.
# Weights can make such pairs count. So the largest δ may be only this many times the typical one.
WIDEST_RANGE = 100
# Two margins that outweigh the rounding error of d², so that it is positive where points coincide:
# for each term of the sum relative to the point's own |x|², and relative to the largest |x|².
OWN_MARGIN = 1e-15
COMMON_MARGIN = 1e-22
# A normalized stress below this, found as a difference of large sums, has under 8 digits left.
SMALL_STRESS = 1e-8
# The n × n matrices that a fit over the list of pairs holds at its peak, input included.
PAIR_MATRICES = 13
WEIGHTED_PAIR_MATRICES = 18


class TileObjective:
    """Stress and B(X)X with no n × n temporary. Distances aim at δ, or at fixed `disparities`."""

    def __init__(self, problem: Problem, disparities: Matrix | None = None) -> None:
        self.problem = problem
        if disparities is None:
            self._d_hat = problem.values
            weighted = problem.weighted_values
        else:
            self._d_hat = disparities
            weighted = disparities if problem.weights is None else problem.weights * disparities
        self._weighted_d_hat = Tiled(weighted, copy=True)

    def at(self, x: Matrix, refit: bool = True) -> Evaluation:
        """Evaluate X. The disparities are fixed, so `refit` changes nothing."""
        left, right = _factors_of_squared_distances(x)

        def ratios(rows: slice, weighted_d_hat: Matrix, out: Matrix) -> None:
            np.matmul(left[rows], right[:, rows.start :], out=out)  # d²
            np.sqrt(out, out=out)  # d
            np.divide(weighted_d_hat, out, out=out)  # w d̂ / d

        x_and_ones = left[:, :-1]
        products = self._weighted_d_hat.times(x_and_ones, ratios)
        evaluation = evaluation_from(self.problem, x, products)
        if evaluation.stress > SMALL_STRESS * self.problem.total:
            return evaluation
        exact = stress_per_point(self._d_hat, self.problem.weights, x).sum()
        return evaluation._replace(stress=float(exact))


def _factors_of_squared_distances(x: Matrix) -> tuple[Matrix, Matrix]:
    """Return two thin matrices whose product holds every d² = −2xᵢᵀxⱼ + |xⱼ|² + |xᵢ|²."""
    n, dim = x.shape
    ones = np.ones(n)
    squares = np.einsum("ij,ij->i", x, x)
    squares = squares * (1 + OWN_MARGIN * (dim + 2)) + COMMON_MARGIN * squares.max()
    left = np.column_stack([x, ones, squares])
    right = np.array([*(-2 * x.T), squares, ones])
    return left, right


Objective = PairObjective | TileObjective


def suits_tiles(problem: Problem) -> bool:
    """Say whether tiles are both quicker than the list of pairs and accurate."""
    if problem.n < TILES_FROM or problem.v.stiff:
        return False
    if problem.weights is None:
        return True
    return bool(problem.values.max() < WIDEST_RANGE * problem.rms_delta)


def objective_for(problem: Problem, level: str, ties: str, fast: bool = True) -> Objective:
    """Choose how stress is evaluated."""
    if level == "ratio" and fast and suits_tiles(problem):
        return TileObjective(problem)
    matrices = PAIR_MATRICES if problem.weights is None else WEIGHTED_PAIR_MATRICES
    require_memory(problem.n, matrices)
    return PairObjective(problem, level, ties)
