"""Full-dimensional scaling: the least stress in any dimension."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import formulas
from ..engine.problem import checked_problem
from ..engine.shortest_paths import filled_by_shortest_paths
from ..engine.spectrum import NEGLIGIBLE, all_eigenvalues, is_euclidean, principal_coordinates
from ..inputs.arrays import Vector, read_only
from ..inputs.errors import require_memory
from ..inputs.kinds import MatrixLike, Method
from .results import IterativeFit
from .solve import Options, WarmStart, solve


@dataclass(frozen=True, eq=False, repr=False)
class FullFit(IterativeFit):
    """The map of least stress in any dimension. `coords` has n − 1 columns, widest first.

    >>> fit = full_dimensional([1, 1, 3, 1, 1, 1])
    >>> fit.gower_rank, fit.torgerson_rank
    (2, 2)
    """

    @cached_property
    def singular_values(self) -> Vector:
        """The n − 1 singular values of `coords`, in descending order."""
        return read_only(np.linalg.norm(self.coords, axis=0))

    @cached_property
    def gower_rank(self) -> int:
        """The fewest leading axes that, fitted again, reach this stress to within 1e-13 of Σ wδ².

        Counting singular values would not do: at zero stress, spare axes shrink very slowly.
        """

        def suffice(rank: int) -> bool:
            options = Options(dim=rank, init=WarmStart(self.coords[:, :rank]), tol=1e-17)
            return solve(self._problem, options).normalized_stress <= self.normalized_stress + 1e-13

        most = int(np.sum(self.singular_values > 1e-7 * self.singular_values[0]))
        return 1 + bisect_left(range(1, most), True, key=suffice)

    @cached_property
    def torgerson_rank(self) -> int | None:
        """The number of positive eigenvalues in classical MDS, or None if pairs are left out."""
        if np.isnan(self.disparities).any():
            return None
        eigenvalues = all_eigenvalues(self.delta.values)
        return int(np.sum(eigenvalues > NEGLIGIBLE * eigenvalues[0]))

    def _summary(self) -> list[str]:
        ranks = f"Gower rank {self.gower_rank}, Torgerson rank {self.torgerson_rank}"
        return [*super()._summary(), ranks]


def full_dimensional(
    delta: MatrixLike,
    *,
    weights: MatrixLike | None = None,
    method: Method = "fast",
    tol: float | None = 1e-15,
    max_iter: int = 100_000,
) -> FullFit:
    """Minimize stress with no limit on the dimension, where every local minimum is global.

    The start is the identity matrix, a regular simplex. The fast method starts from the exact
    solution if the data is Euclidean. The options are those of `smacof`; a step costs n³.

    >>> import mdslab
    >>> full_dimensional(mdslab.datasets.ekman().values ** 3).gower_rank
    2
    """
    problem = checked_problem(delta, weights)
    n = problem.n
    require_memory(n, matrices=42)
    # Any orthonormal basis of the centered vectors is the identity, less its idle n-th column.
    start = np.linalg.qr(formulas.centering_matrix(n)[:, :-1]).Q * problem.rms_delta / np.sqrt(2)
    if method == "fast":
        values = filled_by_shortest_paths(problem)
        if is_euclidean(all_eigenvalues(values)):
            start = principal_coordinates(values, n - 1)
    options = Options(dim=n - 1, init=WarmStart(start), method=method, tol=tol, max_iter=max_iter)
    return FullFit(**solve(problem, options)._fields())
