"""What the methods return. A result is frozen, and computes its costlier fields on first use."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.spatial.distance import cdist

from ..engine.objective import stress_per_point
from ..engine.problem import Problem
from ..inputs.arrays import Labels, Matrix, Positions, Vector, read_only, strips
from ..inputs.display import as_html, html_table, row_names
from ..inputs.dissimilarities import Dissimilarities
from .extreme_pairs import describe_extreme_pairs

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Map:
    """Points to look at: `coords` is n × dim, centered, and in the units of the data.

    Unless the model fixes them, the axes are the principal axes, widest first. Each has its long
    tail on the positive side.
    """

    coords: Matrix

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                read_only(value)

    @property
    def labels(self) -> Labels:
        """The names of the objects, in the order of the rows of `coords`."""
        raise NotImplementedError

    def to_frame(self) -> "pd.DataFrame":
        """Return `coords` as a DataFrame, with the labels and columns of the CSV. Needs pandas."""
        import pandas as pd

        index = None if isinstance(self.labels, Positions) else pd.Index(self.labels, name="label")
        columns = [f"dim{k + 1}" for k in range(self.coords.shape[1])]
        return pd.DataFrame(self.coords, index, columns, copy=True)

    def _summary(self) -> list[str]:
        raise NotImplementedError

    def _heading(self, method: str) -> str:
        n, dim = self.coords.shape
        return f"{method} of {n:,} objects in {dim}-D"

    def _lines(self) -> list[str]:
        """Return all that is printed: the summary of the method, and any note on the data."""
        return self._summary()

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        heading, *lines = map(as_html, self._lines())
        axes = [f"axis {k + 1}" for k in range(self.coords.shape[1])]
        table = html_table(self.coords, row_names(self) or self.labels, axes, "coords")
        return f"<p><b>{heading}</b><br>{'<br>'.join(lines)}</p>{table}"


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Map):
    """A map, and how well its distances d match the disparities d̂. Sums run over pairs i < j.

    >>> import mdslab
    >>> fit = mdslab.smacof(mdslab.datasets.european_cities())
    >>> fit.coords.shape, round(fit.stress), round(fit.stress1, 4)
    ((12, 2), 519326, 0.057)
    """

    _problem: Problem
    _disparities: Matrix | None

    @property
    def delta(self) -> Dissimilarities:
        """The data that was fitted."""
        return self._problem.delta

    @property
    def labels(self) -> Labels:
        """The names of the objects, in the order of the rows of `coords`."""
        return self.delta.labels

    @property
    def weights(self) -> Matrix:
        """The n × n weights that were used: 0 on the diagonal and for missing pairs."""
        return self._problem.weight_matrix

    @cached_property
    def distances(self) -> Matrix:
        """The n × n distances between the points."""
        return read_only(cdist(self.coords, self.coords))

    @cached_property
    def disparities(self) -> Matrix:
        """The n × n targets d̂: δ at ratio level, else scaled to Σ w d̂² = Σ w δ².

        A pair with weight 0 has none, and holds NaN.
        """
        if self._problem.weights is None:
            return self._targets
        result = np.where(self._problem.weights > 0, self._targets, np.nan)
        np.fill_diagonal(result, 0)
        return read_only(result)

    @cached_property
    def stress_per_point(self) -> Vector:
        """Each object's part of `stress`. Half of a pair's term goes to each of its objects."""
        return read_only(stress_per_point(self._targets, self._problem.weights, self.coords))

    @property
    def stress(self) -> float:
        """Σ w (d̂ − d)², of these very coordinates."""
        return float(self.stress_per_point.sum())

    @property
    def normalized_stress(self) -> float:
        """`stress` / Σ w d̂², which has no units."""
        return self.stress / self._problem.total

    @cached_property
    def stress1(self) -> float:
        """Kruskal's √(Σ w (d − b d̂)² / Σ w d²), with b by least squares."""
        rho = 0.0
        eta_squared = 0.0
        for w, d_hat, d in self._strips():
            rho += float(np.sum(w * d_hat * d))
            eta_squared += float(np.sum(w * d * d))
        b = rho / (2 * self._problem.total)  # the strips hold each pair twice
        residual = 0.0
        for w, d_hat, d in self._strips():
            residual += float(np.sum(w * (d - b * d_hat) ** 2))
        return float(np.sqrt(residual / eta_squared))

    @property
    def _targets(self) -> Matrix:
        return self._problem.values if self._disparities is None else self._disparities

    def _strips(self) -> Iterator[tuple[Matrix | float, Matrix, Matrix]]:
        """Yield w, d̂ and d a few rows at a time, so that no n × n matrix is formed."""
        weights = self._problem.weights
        n = len(self.coords)
        for rows in strips(n, n):
            w = 1.0 if weights is None else weights[rows]
            yield w, self._targets[rows], cdist(self.coords[rows], self.coords)

    def _lines(self) -> list[str]:
        return [*self._summary(), describe_extreme_pairs(self._problem)]

    def _stress_line(self) -> str:
        return f"Stress-1 {self.stress1:.4f}"


def problem_of(fit: Fit) -> Problem:
    """Return what was fitted, in the engine's form. That is no public field of a result."""
    return fit._problem


@dataclass(frozen=True, eq=False, repr=False)
class IterativeFit(Fit):
    """A fit reached by descent.

    `history` holds `stress` at the start and after each step, and never rises. `path` holds the
    configurations themselves if `keep_path` was set, all turned as `coords` is. `converged` is
    False if `max_iter` came first. `start_stresses` has the final stress of each of `n_starts`.

    >>> import mdslab
    >>> fit = mdslab.smacof(mdslab.datasets.voting(), init="random", n_starts=5)
    >>> len(fit.start_stresses), len(fit.history) == fit.n_iter + 1, fit.converged
    (5, True, True)
    """

    level: str
    history: Vector
    converged: bool
    path: Matrix | None
    start_stresses: Vector

    @property
    def n_iter(self) -> int:
        """The number of steps taken."""
        return len(self.history) - 1

    def _summary(self) -> list[str]:
        state = "converged" if self.converged else f"not converged after {self.n_iter} steps"
        return [self._heading(f"{self.level.capitalize()} MDS"), f"{self._stress_line()}, {state}"]


def fields_of(fit: IterativeFit) -> dict[str, Any]:
    """Return the fields by name, from which to make a more special kind of fit."""
    return {field.name: getattr(fit, field.name) for field in fields(fit)}
