"""Dissimilarities joined with their weights, and the matrix V that the weights define."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..inputs.arrays import Matrix, read_only
from ..inputs.dissimilarities import Dissimilarities, as_dissimilarities
from ..inputs.kinds import MatrixLike
from ..inputs.weights import checked_weights
from .laplacian import Laplacian


@dataclass(frozen=True, eq=False)
class Problem:
    """What is to be fitted. `weights` is None when every pair is present and counts once."""

    delta: Dissimilarities
    weights: Matrix | None = None

    @property
    def n(self) -> int:
        return len(self.delta)

    @cached_property
    def weight_matrix(self) -> Matrix:
        """The weights as an n × n matrix, even where all of them are 1."""
        return read_only(1 - np.eye(self.n)) if self.weights is None else self.weights

    @cached_property
    def values(self) -> Matrix:
        """δ with 0 wherever the weight is 0, so that such a pair can affect nothing."""
        if self.weights is None:
            return self.delta.values
        return np.where(self.weights > 0, self.delta.values, 0)

    @property
    def weighted_values(self) -> Matrix:
        """The n × n products wδ. They are not kept, which saves a matrix."""
        return self.values if self.weights is None else self.weights * self.values

    @cached_property
    def total(self) -> float:
        """Σ wδ² over the pairs. Every tolerance on stress is relative to it."""
        return float(np.einsum("ij,ij->", self.weighted_values, self.values)) / 2

    @cached_property
    def rms_delta(self) -> float:
        """The weighted root mean square of δ."""
        sum_of_weights = self.n * (self.n - 1) if self.weights is None else self.weights.sum()
        return float(np.sqrt(2 * self.total / sum_of_weights))

    @cached_property
    def v(self) -> Laplacian:
        """The matrix V, which is factored once, on first use."""
        return Laplacian(self.weights)


def checked_problem(delta: MatrixLike, weights: MatrixLike | None = None) -> Problem:
    """Check the data and the weights, and join them."""
    data = as_dissimilarities(delta)
    return Problem(data, checked_weights(weights, data))
