"""Constraints X = ZC, and the projection onto them in the metric V."""

import numpy as np
from numpy.typing import NDArray

from ..inputs.arrays import Matrix, matching_order
from ..inputs.errors import InputError, listing, require_choice
from ..inputs.frames import covariate_table
from ..inputs.kinds import TableLike
from ..inputs.matching import warn_if_only_rows_are_named
from .problem import Problem

# A covariate whose range is below this fraction of its size varies only by rounding.
CONSTANT_BELOW = 1e-14
# Among covariates of length 1, a singular value below this marks a linear dependence.
DEPENDENT_BELOW = 1e-9
# An axis of a projected start has vanished if it is below this fraction of the start's size.
VANISHED_BELOW = 1e-6


class Constraint:
    """The configurations ZC, with C free (`"linear"`) or `"diagonal"`. Z is centered."""

    def __init__(self, problem: Problem, covariates: TableLike, dim: int, kind: str) -> None:
        require_choice("kind", kind, ("linear", "diagonal"))
        table = covariate_table(covariates)
        if len(table) != problem.n:
            raise InputError(
                f"the covariates have {len(table)} rows for {problem.n} objects. "
                "Give a row for each object and a column for each covariate."
            )
        warn_if_only_rows_are_named(table.labels, problem.delta.labels, "covariates")
        order = matching_order(table.labels, problem.delta.labels, "the covariates")
        self.kind = kind
        self.names = table.columns
        self.dim = dim
        varies = ~is_constant(table.values)
        self.z = (table.values[order] - table.values.mean(axis=0)) * varies
        # Columns of length 1 make the rank independent of each covariate's unit.
        lengths = np.where(varies, np.linalg.norm(self.z, axis=0), 1)
        self._unit_z = self.z / lengths
        u, s, vt = np.linalg.svd(self._unit_z, full_matrices=False)
        kept = s > DEPENDENT_BELOW
        self._require_enough(int(kept.sum()))
        # With V = RᵀR, projecting in the metric V is least squares of RX on RZ.
        self._root = problem.v.root_times
        if kind == "diagonal":
            rz = self._root(self.z)
            self._regress = (rz / np.sum(rz**2, axis=0)).T
        else:  # through an orthonormal basis, so that collinearity does no harm
            regress_on_basis = np.linalg.pinv(self._root(u[:, kept]), rtol=0)
            basis_to_covariates = vt[kept].T / s[kept] / lengths[:, None]
            self._regress = basis_to_covariates @ regress_on_basis

    def coefficients(self, x: Matrix) -> Matrix:
        """Return the C that minimizes tr (ZC − X)ᵀV(ZC − X)."""
        c: Matrix = self._regress @ self._root(x)
        return np.diag(c.diagonal()) if self.kind == "diagonal" else c

    def project(self, x: Matrix) -> Matrix:
        """Return the allowed configuration that is closest to X."""
        return np.asarray(self.z @ self.coefficients(x))

    def allowed_start(self, start: Matrix) -> Matrix:
        """Return the projected start, unless an axis of it vanishes, which no step could undo."""
        x = self.project(start)
        size = np.linalg.norm(start)
        thinnest = np.linalg.svd(x, compute_uv=False)[self.dim - 1]
        if thinnest > VANISHED_BELOW * size:
            return x
        basis = self._unit_z
        if self.kind == "linear":
            basis = np.linalg.svd(basis, full_matrices=False).U
        return np.asarray(basis[:, : self.dim] * size / np.sqrt(self.dim))

    def _require_enough(self, rank: int) -> None:
        if self.kind == "diagonal" and len(self.names) != self.dim:
            raise InputError(
                f"kind='diagonal' gives each axis one covariate, but there are {len(self.names)} "
                f"({listing(self.names)}) for dim={self.dim}. Match them, or use kind='linear'."
            )
        if rank < self.dim:
            raise InputError(
                f"the covariates ({listing(self.names)}) vary in only {rank} independent "
                f"direction(s), too few for dim={self.dim}. Add a covariate, or lower dim."
            )


def is_constant(table: Matrix) -> NDArray[np.bool_]:
    """Say for each column whether it varies by no more than rounding."""
    return np.asarray(np.ptp(table, axis=0) <= CONSTANT_BELOW * np.abs(table).max(axis=0))
