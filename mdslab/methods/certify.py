"""The lower bound on stress that its convexity in XXᵀ gives. Chapter 8 derives it."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_solve, solve_triangular

from .. import formulas
from ..engine.laplacian import Laplacian
from ..engine.objective import COINCIDENT
from ..inputs.arrays import Vector, read_only
from ..inputs.errors import InputError, require_memory
from .results import Fit
from .smacof import is_plain_metric


@dataclass(frozen=True, eq=False, repr=False)
class Certificate:
    """No map in any dimension has a stress below `lower_bound`.

    `eigenvalues` are the n − 1 eigenvalues of V⁺B(X), descending. `is_global` says that the bound
    meets the fit's stress; False means "not certified", which is not the same as "not global".

    >>> import mdslab
    >>> certify(mdslab.smacof(mdslab.datasets.ekman())).is_global
    False
    """

    is_global: bool
    lower_bound: float
    eigenvalues: Vector

    def __repr__(self) -> str:
        verdict = "Certified as the global minimum" if self.is_global else "Not certified"
        return f"{verdict}: no map has stress below {self.lower_bound:.4g}"


def certify(fit: Fit) -> Certificate:
    """Bound the stress of every map from below by Σ wδ² − λρ, and compare the fit with it.

    Here λ is the largest eigenvalue of V⁺B(X), enlarged by its own rounding error, and ρ = Σ wδd.
    The fit is certified if the gap is below both 1e-6 of Σ wδ² and 1% of its stress. So is an
    exact one: its normalized stress is below 1e-11, and each pair fits to 1e-4 of its own δ.
    It must be unconstrained and at the ratio level. The cost is n³.

    >>> import mdslab
    >>> certify(mdslab.smacof(mdslab.datasets.ekman().values ** 3)).is_global
    True
    """
    if not is_plain_metric(fit):
        raise InputError(
            "the bound holds for unconstrained fits at the ratio level only. "
            "Pass the result of smacof(delta), classical or full_dimensional."
        )
    problem = fit._problem
    require_memory(problem.n, matrices=12)
    apart = fit.distances > COINCIDENT * np.minimum(problem.values, fit.distances.max())
    b = formulas.v_matrix(problem.weighted_values / np.where(apart, fit.distances, np.inf))
    # With V = UᵀU, these are the eigenvalues of U⁻ᵀBU⁻¹, less the 0 that belongs to a shift.
    v = Laplacian(problem.weight_matrix) if problem.weights is None else problem.v
    for _ in range(2):
        b = solve_triangular(v.u, b.T, trans="T")
    eigenvalues = np.asarray(np.linalg.eigvalsh(b)[:0:-1], dtype=float)
    bound = 0.0
    if not problem.weighted_values[~apart].any():
        condition = cho_solve((v.u, False), v.degrees).max()  # large where the weights vary widely
        largest = max(eigenvalues[0], 0) * (1 + 4 * np.finfo(float).eps * condition)
        rho = np.vdot(problem.weighted_values, fit.distances) / 2
        if condition < 1e12:
            bound = float(np.clip(problem.total - largest * rho, 0, fit.stress))
    close = fit.stress - bound <= min(1e-6 * problem.total, 0.01 * fit.stress)
    return Certificate(bool(close or _is_exact(fit)), bound, read_only(eigenvalues))


def _is_exact(fit: Fit) -> bool:
    """Judge each pair by its own size, so that a far outlier cannot hide the errors of the rest."""
    counted = fit.weights > 0
    delta, d = fit.delta.values[counted], fit.distances[counted]
    allowed = 1e-4 * np.maximum(delta, delta[delta > 0].min())
    return bool(fit.normalized_stress <= 1e-11 and np.all(np.abs(d - delta) <= allowed))
