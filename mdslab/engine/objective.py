"""Stress and B(X)X at a configuration, computed over the list of pairs that have weight."""

from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dsymm
from scipy.spatial.distance import cdist, pdist

from ..inputs.arrays import Matrix, Vector, strips
from .disparities import refit_for
from .problem import Problem

# Points closer than this share of the map's width coincide: their direction is rounding error.
COINCIDENT = 1e-11


class Evaluation(NamedTuple):
    """A configuration with all that a step needs to know about it."""

    x: Matrix
    stress: float
    gradient: Matrix  # VX − B(X)X, which is half of ∇σ
    guttman: Matrix  # V⁺B(X)X


class PairObjective:
    """Serves every level and any weights."""

    def __init__(self, problem: Problem, level: str = "ratio", ties: str = "primary") -> None:
        self.problem, n = problem, problem.n
        cells = np.flatnonzero(~np.tri(n, dtype=bool))
        pairs = np.arange(len(cells))
        if problem.weights is not None:
            pairs = pairs[problem.weights.take(cells) > 0]
        if level != "ratio":
            pairs = pairs[np.argsort(problem.values.take(cells[pairs]))]
        # Where each listed pair stands in the output of pdist, and in a flattened n × n matrix.
        self._pairs, self._cells = pairs, cells[pairs]
        self._delta = problem.values.take(self._cells)
        self._w = None if problem.weights is None else problem.weights.take(self._cells)
        self._refit = None if level == "ratio" else refit_for(level, ties, self._delta, self._w)
        self._upper = np.zeros((n, n))

    def at(self, x: Matrix, refit: bool = True) -> Evaluation:
        """Evaluate X against its best disparities, or against d̂ = δ if `refit` is off."""
        d = pdist(x).take(self._pairs)
        dhat = self._fitted(d) if refit else self._delta
        stress = self._sum_of_squares(dhat - d)
        if self.problem.v.stiff:  # Σⱼ sᵢⱼ (xᵢ − xⱼ), differences first: slow, but it loses nothing
            d[d == 0] = np.inf
            self._upper.ravel()[self._cells] = self._weighted(1 - dhat / d)
            s = self._upper + self._upper.T
            gradient = np.column_stack([np.sum(s * (axis[:, None] - axis), axis=1) for axis in x.T])
            return Evaluation(x, stress, gradient, x - self.problem.v.solve(gradient))
        d[d <= COINCIDENT * d.max()] = np.inf
        self._upper.ravel()[self._cells] = np.divide(self._weighted(dhat), d, out=d)
        products = dsymm(1.0, self._upper.T, np.column_stack([x, np.ones(len(x))]), lower=True)
        return evaluation_from(self.problem, x, products, stress)

    def disparities(self, x: Matrix) -> Matrix:
        upper = np.zeros_like(self._upper)
        upper.ravel()[self._cells] = self._fitted(pdist(x).take(self._pairs))
        return upper + upper.T

    def _fitted(self, d: Vector) -> Vector:
        if self._refit is None or not d.any():
            return self._delta
        dhat = self._refit(d)
        # Without a fixed size, map and disparities would shrink together to a stress of zero.
        return np.asarray(dhat * np.sqrt(self.problem.total / self._sum_of_squares(dhat)))

    def _weighted(self, values: Vector) -> Vector:
        return values if self._w is None else self._w * values

    def _sum_of_squares(self, values: Vector) -> float:
        return float(np.einsum("i,i->", self._weighted(values), values))


def evaluation_from(
    problem: Problem, x: Matrix, products: Matrix, stress: float | None = None
) -> Evaluation:
    """Finish an evaluation from R[X 1], where R holds the ratios w d̂ / d. R1 is B's diagonal."""
    bx = products[:, -1:] * x - products[:, :-1]
    gradient = problem.v.times(x) - bx
    if stress is None:  # σ = Σwδ² + tr XᵀVX − 2 tr XᵀB(X)X needs no second pass over the pairs
        stress = problem.total + float(np.vdot(x, gradient - bx))
    return Evaluation(x, stress, gradient, problem.v.solve(bx))


def stress_per_point(targets: Matrix, w: Matrix | None, x: Matrix) -> Vector:
    parts = []
    for rows in strips(len(x), len(x)):
        squares = (targets[rows] - cdist(x[rows], x)) ** 2
        parts.append(np.sum(squares if w is None else w[rows] * squares, axis=1) / 2)
    return np.concatenate(parts)
