"""The descent of INDSCAL. `textbook.indscal` is the plain version.

Judge k's squared distances are Σₐ s²ₖₐ (gᵢₐ − gⱼₐ)². So one product of two thin matrices gives
them for all judges, and no judge's own map is ever formed. An array here has a row for each judge
or each axis, and a column for each pair in the order of `pdist`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import squareform

from ..inputs.arrays import Matrix, Vector
from .axes import signs
from .laplacian import Laplacian
from .loop import no_report
from .objective import COINCIDENT

# A step multiplies a salience, so one of zero could never grow again. This is too small to see.
LEAST_SALIENCE = 1e-6
# Where the judges hardly differ, plain steps turn the axes very slowly. So after this many steps,
# which settle the choice of minimum, a step starts from where momentum would carry the model.
MOMENTUM_AFTER = 200


class Model(NamedTuple):
    """The common map G, and a row of saliences for each judge."""

    g: Matrix
    saliences: Matrix


class Evaluated(NamedTuple):
    """A model with its distances, and its stress over Σ δ²."""

    model: Model
    d: Matrix
    stress: float


@dataclass(frozen=True)
class ThreeWayRun:
    """One descent. `history` holds the normalized stress at the start and after each step."""

    model: Model
    history: list[float]
    converged: bool

    @property
    def stress(self) -> float:
        return self.history[-1]


class ThreeWay:
    """The stress of several judges. `delta` has a row for each, with NaN for a missing pair."""

    def __init__(self, delta: Matrix, n: int) -> None:
        self.size = delta.size
        known = ~np.isnan(delta)
        self._weights = None if known.all() else known.astype(float)
        self._delta = np.where(known, delta, 0)
        self._total = float(np.vdot(self._delta, self._delta))
        self._i, self._j = np.triu_indices(n, 1)

    def start_from(self, g: Matrix) -> Model:
        """Return the model in which every judge has the map G."""
        return Model(g - g.mean(axis=0), np.ones((len(self._delta), g.shape[1])))

    def descend(
        self,
        model: Model,
        tol: float,
        max_iter: int,
        report: Callable[[float, str], None] = no_report,
        momentum_after: int = MOMENTUM_AFTER,
    ) -> ThreeWayRun:
        """Take steps until one lowers the normalized stress by no more than `tol`."""
        current = self._evaluated(model)
        previous = model
        history = [current.stress]
        streak = 0  # of steps that have gained, from which the momentum grows
        for step in range(max_iter):
            new = None
            if step > momentum_after:
                streak += 1
                momentum = streak / (streak + 3)  # Nesterov's schedule
                ahead = _extrapolated(previous, current.model, momentum)
                new = self._step(ahead, self._distances(ahead))
            if new is None or not current.stress - new.stress > tol:
                streak = 0
                new = self._step(current.model, current.d)
            fall = current.stress - new.stress
            if fall >= 0:  # a plain step can rise only by rounding error, and that ends the run
                previous = current.model
                current = new
                history.append(current.stress)
            if fall <= tol:
                return ThreeWayRun(current.model, history, converged=True)
            report(step / max_iter, f"step {step + 1}, stress {np.sqrt(current.stress):.5f}")
        return ThreeWayRun(current.model, history, converged=False)

    def judge_stresses(self, model: Model) -> Vector:
        """Return each judge's stress over that judge's Σ δ²."""
        errors = self._delta - self._distances(model)
        if self._weights is not None:
            errors *= self._weights
        return np.asarray(np.sum(errors**2, axis=1) / np.sum(self._delta**2, axis=1))

    def _step(self, model: Model, d: Matrix) -> Evaluated:
        """Lower the majorizer at `model`: first over the saliences, and then over G."""
        g, old = model
        ratios = self._delta / np.where(d > COINCIDENT * d.max(), d, np.inf)
        squares = self._squared_differences(g).T
        # For each judge and axis, the best salience is the old one times gᵀBg / gᵀVg.
        g_b_g = ratios @ squares
        g_v_g = squares.sum(axis=0) if self._weights is None else self._weights @ squares
        factors = np.divide(g_b_g, g_v_g, out=np.ones_like(old), where=g_v_g > 0)
        new = np.maximum(old * factors, LEAST_SALIENCE)
        # For each axis, the best g solves (Σ s²V) g = Σ sB (g s_old), with sums over the judges.
        summed_ratios = (new * old).T @ ratios
        new_g = np.empty_like(g)
        for axis, column in enumerate(g.T):
            pulls = summed_ratios[axis] * (column[self._i] - column[self._j])
            b_g = np.bincount(self._i, pulls, len(g)) - np.bincount(self._j, pulls, len(g))
            new_g[:, axis] = self._solve(new[:, axis] ** 2, b_g.astype(float))
        return self._evaluated(Model(new_g, new))

    def _solve(self, squared_saliences: Vector, b: Vector) -> Vector:
        """Return (Σ s²V)⁺b. With no missing pair, every judge's V is nJ."""
        if self._weights is None:
            return np.asarray(b / (len(b) * squared_saliences.sum()))
        v = Laplacian(squareform(squared_saliences @ self._weights))
        return v.solve(b[:, None])[:, 0]

    def _squared_differences(self, g: Matrix) -> Matrix:
        return np.square(g[self._i] - g[self._j]).T

    def _distances(self, model: Model) -> Matrix:
        return np.asarray(np.sqrt(model.saliences**2 @ self._squared_differences(model.g)))

    def _evaluated(self, model: Model) -> Evaluated:
        d = self._distances(model)
        errors = self._delta - d
        if self._weights is not None:
            errors *= self._weights
        return Evaluated(model, d, float(np.einsum("kp,kp->", errors, errors)) / self._total)


def _extrapolated(previous: Model, current: Model, momentum: float) -> Model:
    g = current.g + momentum * (current.g - previous.g)
    saliences = current.saliences + momentum * (current.saliences - previous.saliences)
    return Model(g, np.maximum(saliences, LEAST_SALIENCE))


def standardized(model: Model) -> Model:
    """Give each axis saliences of mean square 1, and put the widest first. No distance changes."""
    sizes = np.sqrt(np.mean(model.saliences**2, axis=0))
    g = model.g * sizes
    widest_first = np.argsort(-np.linalg.norm(g, axis=0), kind="stable")
    return Model((g * signs(g))[:, widest_first], (model.saliences / sizes)[:, widest_first])
