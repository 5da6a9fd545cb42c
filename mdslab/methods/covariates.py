"""Covariates laid over a finished map: each one's direction, and how well the map explains it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..engine.constraints import is_constant
from ..inputs.arrays import (
    Labels,
    Matrix,
    Positions,
    Vector,
    matching_order,
    numbered,
    read_only,
    row_labels,
)
from ..inputs.errors import InputError, listing, require_count
from ..inputs.frames import covariate_table
from ..inputs.kinds import MapLike, TableLike
from ..inputs.matching import warn_if_only_rows_are_named
from ..inputs.table import finite_rows

# An axis below this fraction of the widest is what convergence left over, and would fit anything.
THINNEST_AXIS = 1e-3
# A permutation that only swaps equal values must tie with the true R², whatever the rounding.
TIE_TOLERANCE = 1e-12
# An R² below this is the square of rounding error, so the covariate has no direction.
NO_DIRECTION = 1e-24


@dataclass(frozen=True, eq=False, repr=False)
class CovariateFit:
    """For each covariate in `names`: a unit row of `directions`, `r_squared` and `p_values`.

    >>> fit_covariates([[0.0], [1], [2]], [4, 2, 0], n_permutations=0).directions.tolist()
    [[-1.0]]
    """

    names: Labels
    directions: Matrix
    r_squared: Vector
    p_values: Vector

    def __repr__(self) -> str:
        width = max(map(len, self.names))
        axes = "".join(f"  axis {k + 1}" for k in range(self.directions.shape[1]))
        lines = [f"{'':{width}}{axes}     R²       p"]
        for k, name in enumerate(self.names):
            direction = "".join(f"{value:8.2f}" for value in self.directions[k])
            test = f"{self.r_squared[k]:.3f}  {self.p_values[k]:.4f}"
            lines.append(f"{name:{width}}{direction}  {test}")
        return "\n".join(lines)


def fit_covariates(
    fit: MapLike, covariates: TableLike, n_permutations: int = 999, seed: int = 0
) -> CovariateFit:
    """Regress each column of `covariates` on the coordinates of a map, which stays as it is.

    The direction is that in which the covariate rises fastest. The p-value is the fraction of the
    orders of the objects, the random ones and the true one, whose R² is at least the true R². That
    takes the objects to be exchangeable: neighbours in space or time are not.

    Parameters
    ----------
    fit : Fit or array_like, shape (n, dim)
        The map. Axes less than a thousandth as wide as the widest are left out.
    covariates : array_like, shape (n, q)
        Named rows are matched by name, and rows of objects that are not on the map are left out.
    n_permutations : int
        The number of random orders.
    seed : int
        The seed of those orders.

    Returns
    -------
    CovariateFit
        With `directions` of shape (q, dim), and `r_squared` and `p_values` of shape (q,).

    References
    ----------
    Chapter 12 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> fit = mdslab.classical(mdslab.datasets.morse())
    >>> result = fit_covariates(fit, mdslab.datasets.morse_covariates())
    >>> result.names, result.p_values.tolist()
    (('beeps', 'dashes'), [0.001, 0.001])
    """
    require_count("n_permutations", n_permutations, least=0)
    require_count("seed", seed, least=0)
    x = finite_rows(getattr(fit, "coords", fit), "the map").astype(float)
    names, z = _matched(covariates, row_labels(fit) or numbered(len(x)))
    constant = is_constant(z)
    if constant.any():
        raise InputError(
            "a covariate that never varies has no direction: "
            f"{listing([names[k] for k in np.flatnonzero(constant)])}. Leave it out."
        )
    x = x - x.mean(axis=0)
    z = z - z.mean(axis=0)
    z /= np.linalg.norm(z, axis=0)
    regress = np.linalg.pinv(x, rtol=THINNEST_AXIS)

    def r_squared_of(columns: Matrix) -> Vector:
        fitted = x @ (regress @ columns)
        return np.asarray(np.sum(fitted**2, axis=0))

    r_squared = r_squared_of(z)
    rng = np.random.default_rng(seed)
    as_high = np.ones(len(names))  # the true order counts as one
    for _ in range(n_permutations):
        as_high += r_squared_of(rng.permutation(z)) >= r_squared - TIE_TOLERANCE
    p_values = as_high / (n_permutations + 1)

    slopes = (regress @ z).T
    lengths = np.where(r_squared > NO_DIRECTION, np.linalg.norm(slopes, axis=1), np.inf)
    directions = slopes / lengths[:, None]
    return CovariateFit(names, read_only(directions), read_only(r_squared), read_only(p_values))


def _matched(covariates: TableLike, labels: Labels) -> tuple[Labels, Matrix]:
    """Return the covariates' names, and their values in the order of `labels`."""
    table = covariate_table(covariates)
    values = table.values
    rows = table.labels
    rows_have_names = rows != numbered(len(rows))
    if rows_have_names and not isinstance(labels, Positions):
        wanted = set(labels)
        absent = sorted(wanted - set(rows))
        if not absent:
            values = values[[row in wanted for row in rows]]
            rows = tuple(row for row in rows if row in wanted)
        elif len(rows) != len(labels):
            raise InputError(f"the covariates have no row for {listing(absent)}. Add them.")
    if len(values) != len(labels):
        raise InputError(
            f"the covariates have {len(values)} rows for {len(labels)} objects. "
            "Give a row for each object, or name the rows."
        )
    warn_if_only_rows_are_named(rows, labels, "covariates")
    return table.columns, values[matching_order(rows, labels, "the covariates")]
