"""Stress, its gradient and the Guttman transform, computed over the pairs that have weight.

B(X) is never formed. With R the matrix of the ratios w d̂ / d, it is diag(R1) − R. So the one
product R[X 1] gives B(X)X. `formulas.guttman_transform` is the plain version.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dsymm
from scipy.spatial.distance import cdist, pdist

from ..inputs.arrays import Matrix, Vector, strips
from .disparities import refit_for
from .problem import Problem

# Points closer than this fraction of the map's width coincide: their direction is rounding error.
COINCIDENT = 1e-11


class Evaluation(NamedTuple):
    """A configuration with all that a step needs to know about it."""

    x: Matrix
    stress: float
    gradient: Matrix  # VX − B(X)X, which is half of ∇σ
    guttman: Matrix  # V⁺B(X)X


class PairObjective:
    """Evaluates stress at every level and with any weights, from a list of the pairs."""

    def __init__(self, problem: Problem, level: str = "ratio", ties: str = "primary") -> None:
        self.problem = problem
        n = problem.n
        upper_cells = np.flatnonzero(~np.tri(n, dtype=bool))
        pairs = np.arange(len(upper_cells))
        if problem.weights is not None:
            pairs = pairs[problem.weights.take(upper_cells) > 0]
        if level != "ratio":  # a refit needs them in ascending order of δ
            pairs = pairs[np.argsort(problem.values.take(upper_cells[pairs]))]
        self._pairs = pairs  # where each listed pair stands in the output of pdist
        self._cells = upper_cells[pairs]  # and where in a flattened n × n matrix
        self._delta = problem.values.take(self._cells)
        self._w = None if problem.weights is None else problem.weights.take(self._cells)
        self._refit = None if level == "ratio" else refit_for(level, ties, self._delta, self._w)
        self._upper = np.zeros((n, n))  # space for a value for each pair, reused in every step

    def at(self, x: Matrix, refit: bool = True) -> Evaluation:
        """Evaluate X against its best disparities, or against d̂ = δ if `refit` is off."""
        d = pdist(x).take(self._pairs)
        d_hat = self._best_disparities(d) if refit else self._delta
        stress = self._sum_of_squares(d_hat - d)
        if self.problem.v.stiff:
            gradient = self._gradient_pair_by_pair(x, d_hat, d)
            return Evaluation(x, stress, gradient, x - self.problem.v.solve(gradient))
        d[d <= COINCIDENT * d.max()] = np.inf  # a ratio of 0 leaves the pair out of B(X)
        self._upper.ravel()[self._cells] = np.divide(self._weighted(d_hat), d, out=d)
        x_and_ones = np.column_stack([x, np.ones(len(x))])
        products = dsymm(1.0, self._upper.T, x_and_ones, lower=True)  # reads one triangle of R
        return evaluation_from(self.problem, x, products, stress)

    def disparities(self, x: Matrix) -> Matrix:
        """Return the best disparities for X as an n × n matrix, with 0 for a pair of weight 0."""
        d = pdist(x).take(self._pairs)
        upper = np.zeros_like(self._upper)
        upper.ravel()[self._cells] = self._best_disparities(d)
        return upper + upper.T

    def _best_disparities(self, d: Vector) -> Vector:
        if self._refit is None or not d.any():
            return self._delta
        d_hat = self._refit(d)
        # Without a fixed size, map and disparities would shrink together to a stress of zero.
        return np.asarray(d_hat * np.sqrt(self.problem.total / self._sum_of_squares(d_hat)))

    def _gradient_pair_by_pair(self, x: Matrix, d_hat: Vector, d: Vector) -> Matrix:
        """Return Σⱼ w (1 − d̂ / d)(xᵢ − xⱼ). It is slow, but heavy pairs cannot hide light ones."""
        d[d == 0] = np.inf
        self._upper.ravel()[self._cells] = self._weighted(1 - d_hat / d)
        tension = self._upper + self._upper.T
        gradient = np.empty(x.shape)
        for k, axis in enumerate(x.T):
            gradient[:, k] = np.sum(tension * (axis[:, None] - axis), axis=1)
        return gradient

    def _weighted(self, values: Vector) -> Vector:
        return values if self._w is None else self._w * values

    def _sum_of_squares(self, values: Vector) -> float:
        return float(np.einsum("i,i->", self._weighted(values), values))


def evaluation_from(
    problem: Problem, x: Matrix, products: Matrix, stress: float | None = None
) -> Evaluation:
    """Finish an evaluation from `products`, which is R[X 1]."""
    rx = products[:, :-1]
    row_sums = products[:, -1:]
    bx = row_sums * x - rx
    gradient = problem.v.times(x) - bx
    if stress is None:
        # σ = Σwδ² + tr XᵀVX − 2 tr XᵀB(X)X needs no second pass over the pairs.
        stress = problem.total + float(np.vdot(x, gradient - bx))
    return Evaluation(x, stress, gradient, problem.v.solve(bx))


def stress_per_point(d_hat: Matrix, weights: Matrix | None, x: Matrix) -> Vector:
    """Return half of Σⱼ w (d̂ − d)² for each object, without forming an n × n matrix."""
    n = len(x)
    result = np.empty(n)
    for rows in strips(n, n):
        terms = (d_hat[rows] - cdist(x[rows], x)) ** 2
        if weights is not None:
            terms *= weights[rows]
        result[rows] = terms.sum(axis=1) / 2
    return result
