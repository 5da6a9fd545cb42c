"""The lower bound on stress that its convexity in XXᵀ gives. Chapter 8 derives it."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_solve, solve_triangular

from .. import formulas
from ..engine.laplacian import Laplacian
from ..engine.objective import COINCIDENT
from ..inputs.arrays import Matrix, Vector, read_only
from ..inputs.errors import InputError, require_memory
from .results import Fit, problem_of
from .smacof import is_plain_metric

# A fit is certified if it is this close to the bound: relative to Σ wδ², and to its own stress.
# The second keeps a small stress from passing merely because it is small.
GAP_OF_TOTAL = 1e-6
GAP_OF_STRESS = 0.01
# An exact fit needs no bound. It has this normalized stress, and this relative error in each pair.
EXACT_STRESS = 1e-11
EXACT_PAIR = 1e-4
# The relative error of an eigenvalue is at most about this times the condition number of V.
EIGENVALUE_ROUNDING = 4 * np.finfo(float).eps
# Past this condition number the eigenvalues have too few digits to prove anything.
WORST_CONDITION = 1e12
# The n × n matrices at the peak, input included.
MATRICES = 12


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
    The fit is certified if the gap is below both 1e-6 of Σ wδ² and 1% of its stress. So is an exact
    one: its normalized stress is below 1e-11, and each pair fits to 1e-4 of its own δ. The cost is
    n³.

    Parameters
    ----------
    fit : Fit
        A result of `smacof` at the ratio level, of `classical` or of `full_dimensional`.

    Returns
    -------
    Certificate
        With `is_global`, `lower_bound`, and `eigenvalues` of shape (n − 1,).

    References
    ----------
    Chapter 8 of the workbook.

    De Leeuw (2014), "Bounding, and sometimes finding, the global minimum in multidimensional
    scaling".

    Examples
    --------
    >>> import mdslab
    >>> certify(mdslab.smacof(mdslab.datasets.ekman().values ** 3)).is_global
    True
    """
    if not is_plain_metric(fit):
        raise InputError(
            "the bound holds for unconstrained fits at the ratio level only. "
            "Pass the result of smacof(delta), classical or full_dimensional."
        )
    problem = problem_of(fit)
    require_memory(problem.n, MATRICES)
    apart = fit.distances > COINCIDENT * np.minimum(problem.values, fit.distances.max())
    ratios = problem.weighted_values / np.where(apart, fit.distances, np.inf)
    v = Laplacian(problem.weight_matrix) if problem.weights is None else problem.v
    eigenvalues = _eigenvalues(v, formulas.v_matrix(ratios))
    # Where two points coincide that should not, stress has no gradient, and the bound fails.
    has_gradient = not problem.weighted_values[~apart].any()
    bound = _lower_bound(fit, v, eigenvalues[0]) if has_gradient else 0.0
    allowed_gap = min(GAP_OF_TOTAL * problem.total, GAP_OF_STRESS * fit.stress)
    is_global = fit.stress - bound <= allowed_gap or _is_exact(fit)
    return Certificate(bool(is_global), bound, read_only(eigenvalues))


def _eigenvalues(v: Laplacian, b: Matrix) -> Vector:
    """Return those of V⁺B in descending order. With V = UᵀU, the symmetric U⁻ᵀBU⁻¹ has the same."""
    one_side = solve_triangular(v.u, b.T, trans="T")
    both_sides = solve_triangular(v.u, one_side.T, trans="T")
    descending = np.linalg.eigvalsh(both_sides)[::-1]
    return np.asarray(descending[:-1], dtype=float)  # the last is the 0 that belongs to a shift


def _lower_bound(fit: Fit, v: Laplacian, largest_eigenvalue: float) -> float:
    """Return Σ wδ² − λρ, with λ enlarged by its own rounding error."""
    problem = problem_of(fit)
    condition = cho_solve((v.u, False), v.degrees).max()  # large where the weights vary widely
    if not condition < WORST_CONDITION:  # written so that NaN gives no bound either
        return 0.0
    largest = max(largest_eigenvalue, 0) * (1 + EIGENVALUE_ROUNDING * condition)
    rho = np.vdot(problem.weighted_values, fit.distances) / 2
    return float(np.clip(problem.total - largest * rho, 0, fit.stress))


def _is_exact(fit: Fit) -> bool:
    """Judge each pair by its own size, so that a far outlier cannot hide the errors of the rest."""
    counted = fit.weights > 0
    delta = fit.delta.values[counted]
    errors = np.abs(fit.distances[counted] - delta)
    allowed = EXACT_PAIR * np.maximum(delta, delta[delta > 0].min())
    return bool(fit.normalized_stress <= EXACT_STRESS and np.all(errors <= allowed))
