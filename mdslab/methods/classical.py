"""Classical (Torgerson–Gower) scaling: double-center the squares, keep the top eigenvectors."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ..engine.problem import Problem
from ..engine.spectrum import (
    DENSE_UP_TO,
    all_eigenvalues,
    gram,
    is_euclidean,
    principal_coordinates,
)
from ..inputs.arrays import Matrix, Vector, read_only
from ..inputs.dissimilarities import as_dissimilarities, pair_name
from ..inputs.errors import InputError, require_choice, require_count, require_memory, warn
from ..inputs.kinds import MatrixLike
from .results import Fit
from .shuffles import warn_if_no_better_than_shuffled

# The n × n matrices at the peak, input included: for B's eigenvalues, and for Cailliez's 2n × 2n.
EIGENVALUE_MATRICES = 5
CAILLIEZ_MATRICES = 12


@dataclass(frozen=True, eq=False, repr=False)
class ClassicalFit(Fit):
    """A classical map. `constant` is what `correction` added, or 0.

    The eigenvalues are those of the corrected data; stress is measured against δ as given.

    >>> import mdslab
    >>> fit = classical(mdslab.datasets.us_cities(), correction="cailliez")
    >>> round(fit.constant, 2), round(fit.gof, 4)
    (39.13, 0.9889)
    """

    correction: str | None
    constant: float

    @cached_property
    def eigenvalues(self) -> Vector:
        """All n eigenvalues of B in descending order, the negative ones too."""
        require_memory(len(self.coords), EIGENVALUE_MATRICES)
        values = corrected(self.delta.values, self.correction, self.constant)
        return read_only(all_eigenvalues(values))

    @property
    def gof(self) -> float:
        """The sum of the kept eigenvalues over Σ|λ|."""
        return float(np.sum(self.coords**2) / np.abs(self.eigenvalues).sum())

    @property
    def gof_positive(self) -> float:
        """The sum of the kept eigenvalues over the sum of the positive ones."""
        return float(np.sum(self.coords**2) / np.maximum(self.eigenvalues, 0).sum())

    def _summary(self) -> list[str]:
        lines = [self._heading("Classical MDS"), self._stress_line()]
        if len(self.coords) <= DENSE_UP_TO:  # showing a result must not start an n³ computation
            lines[1] += f", goodness of fit {self.gof:.4f}"
        if self.correction:
            lines.append(f"{self.correction.capitalize()} constant {self.constant:.6g}")
        return lines


def classical(
    delta: MatrixLike, dim: int = 2, *, correction: Literal["lingoes", "cailliez"] | None = None
) -> ClassicalFit:
    """Return the map X that minimizes strain, ‖B − XXᵀ‖² with B = −½ J Δ² J.

    Time grows as n² for large n, and as n³ with a correction or once `eigenvalues` is used.

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities, in any form that `Dissimilarities` takes. No pair may be missing.
    dim : int
        The number of dimensions of the map.
    correction : {"lingoes", "cailliez"}, optional
        First make the data Euclidean, with the smallest constant c that does it. `"lingoes"` turns
        δ² into δ² + 2c, and `"cailliez"` turns δ into δ + c.

    Returns
    -------
    ClassicalFit
        With `coords` of shape (n, dim), `eigenvalues` of shape (n,), and `gof`.

    References
    ----------
    Chapters 2 and 3 of the workbook.

    Borg and Groenen (2005), *Modern Multidimensional Scaling*.

    Examples
    --------
    >>> import mdslab
    >>> classical(mdslab.datasets.us_cities())
    Classical MDS of 10 objects in 2-D
    Stress-1 0.0030, goodness of fit 0.9954
    Taken as most alike: New York and Washington DC; as least alike: Miami and Seattle
    """
    require_count("dim", dim)
    require_choice("correction", correction, (None, "lingoes", "cailliez"))
    data = as_dissimilarities(delta)
    if np.isnan(data.values.max()):
        raise InputError(
            f"{pair_name(data.labels, np.isnan(data.values).argmax())} is missing, and classical "
            "MDS needs every pair. Fill it in, or use smacof, which handles missing pairs."
        )
    constant = _additive_constant(data.values, correction) if correction else 0.0
    coords = principal_coordinates(corrected(data.values, correction, constant), dim)
    warn_if_zero_columns(coords)
    fit = ClassicalFit(coords, Problem(data), None, correction, constant)
    warn_if_no_better_than_shuffled(fit)
    return fit


def warn_if_zero_columns(coords: Matrix) -> None:
    dim = coords.shape[1]
    used = np.count_nonzero(coords.any(axis=0))
    if used < dim:
        warn(
            f"the classical solution has positive eigenvalues for only {used} of {dim} dimensions,"
            f" so the other columns are zero. Ask for dim={used}."
        )


def corrected(values: Matrix, correction: str | None, constant: float) -> Matrix:
    """Return a square matrix with the correction applied to all but its diagonal."""
    if not constant:
        return values
    result = enlarged(values, correction, constant)
    np.fill_diagonal(result, 0)
    return result


def enlarged(values: Matrix, correction: str | None, constant: float) -> Matrix:
    """Apply the correction to every value."""
    if correction == "lingoes":
        return np.sqrt(values**2 + 2 * constant)
    return values + constant


def _additive_constant(values: Matrix, correction: str) -> float:
    """Return the smallest constant with which `correction` makes the data Euclidean."""
    n = len(values)
    require_memory(n, EIGENVALUE_MATRICES if correction == "lingoes" else CAILLIEZ_MATRICES)
    eigenvalues = all_eigenvalues(values)
    if is_euclidean(eigenvalues):
        return 0.0
    if correction == "lingoes":
        return float(-eigenvalues[-1])
    # B(δ + c) is quadratic in c. This matrix has as eigenvalues the c that make it singular.
    unit = values / values.max()
    companion = np.zeros((2 * n, 2 * n))
    companion[:n, n:] = 2 * gram(unit)
    companion[n:, :n] = -np.eye(n)
    companion[n:, n:] = -4 * gram(np.sqrt(unit))
    largest = np.linalg.eigvals(companion).real.max()
    return float(largest * values.max())
