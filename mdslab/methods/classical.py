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
        require_memory(len(self.coords), matrices=5)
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

    No pair may be missing. `correction` first makes the data Euclidean with the smallest constant
    c that does it: `"lingoes"` turns δ² into δ² + 2c, and `"cailliez"` turns δ into δ + c.
    Time grows as n² for large n, and as n³ with a correction or once `eigenvalues` is used.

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
    warn_if_flat(coords)
    return ClassicalFit(coords, Problem(data), None, correction, constant)


def warn_if_flat(coords: Matrix) -> None:
    used, dim = int(coords.any(axis=0).sum()), coords.shape[1]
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
    return np.sqrt(values**2 + 2 * constant) if correction == "lingoes" else values + constant


def _additive_constant(values: Matrix, correction: str) -> float:
    n = len(values)
    require_memory(n, matrices=5 if correction == "lingoes" else 12)
    eigenvalues = all_eigenvalues(values)
    if is_euclidean(eigenvalues):
        return 0.0
    if correction == "lingoes":
        return float(-eigenvalues[-1])
    # B(δ + c) is quadratic in c. This matrix has as eigenvalues the c that make it singular.
    unit = values / values.max()
    companion = np.block(
        [[np.zeros((n, n)), 2 * gram(unit)], [-np.eye(n), -4 * gram(np.sqrt(unit))]]
    )
    return float(np.linalg.eigvals(companion).real.max() * values.max())
