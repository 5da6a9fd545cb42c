"""Full-dimensional scaling: the least stress in any dimension."""

from __future__ import annotations

import warnings
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import formulas
from ..engine.loop import LEAST_TOLERANCE
from ..engine.problem import checked_problem
from ..engine.shortest_paths import filled_by_shortest_paths
from ..engine.spectrum import NEGLIGIBLE, all_eigenvalues, is_euclidean, principal_coordinates
from ..inputs.arrays import Vector, read_only
from ..inputs.errors import require_memory
from ..inputs.kinds import MatrixLike, Method
from .fit_warnings import ignore_misleading_maps
from .results import IterativeFit, fields_of
from .solve import Options, WarmStart, solve

# Fewer axes fit as well as all if their normalized stress is higher by no more than this.
SAME_STRESS = 1e-13
# An axis below this fraction of the widest changes the squared distances only by rounding.
THINNEST_AXIS = 1e-7
# The n × n matrices at the peak, input included. Most are the steps that L-BFGS remembers.
MATRICES = 42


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
        most = np.count_nonzero(self.singular_values > THINNEST_AXIS * self.singular_values[0])
        # If some axes are enough then so are more, so a binary search finds the fewest.
        return 1 + bisect_left(range(1, most), True, key=self._fits_as_well_in)

    def _fits_as_well_in(self, dim: int) -> bool:
        options = Options(dim=dim, init=WarmStart(self.coords[:, :dim]), tol=LEAST_TOLERANCE)
        with warnings.catch_warnings():
            ignore_misleading_maps()
            fit = solve(self._problem, options)
        return fit.normalized_stress <= self.normalized_stress + SAME_STRESS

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
    solution if the data is Euclidean. A step costs n³. If some pair has wδ = 0, several maps of
    different ranks can have the least stress, and this is one of them.

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities, in any form that `Dissimilarities` takes. NaN is a missing pair.
    weights, method, tol, max_iter
        As in `smacof`.

    Returns
    -------
    FullFit
        With `coords` of shape (n, n − 1), `singular_values` and `gower_rank`.

    References
    ----------
    Chapter 8 of the workbook.

    De Leeuw and Groenen (1997), "Inverse multidimensional scaling", *Journal of Classification* 14,
    3–21.

    Examples
    --------
    >>> import mdslab
    >>> full_dimensional(mdslab.datasets.ekman().values ** 3).gower_rank
    2
    """
    problem = checked_problem(delta, weights)
    n = problem.n
    require_memory(n, MATRICES)
    # Any orthonormal basis of the centered vectors is the identity, less its unused n-th column.
    simplex = np.linalg.qr(formulas.centering_matrix(n)[:, :-1]).Q  # its edges have length √2
    start = simplex * problem.rms_delta / np.sqrt(2)
    if method == "fast":
        values = filled_by_shortest_paths(problem)
        if is_euclidean(all_eigenvalues(values)):
            start = principal_coordinates(values, n - 1)
    options = Options(dim=n - 1, init=WarmStart(start), method=method, tol=tol, max_iter=max_iter)
    return FullFit(**fields_of(solve(problem, options)))
