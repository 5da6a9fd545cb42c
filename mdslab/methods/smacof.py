"""Stress minimization: metric, non-metric and constrained."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ..engine.constraints import Constraint
from ..engine.problem import checked_problem
from ..inputs.arrays import Labels, Matrix
from ..inputs.kinds import Level, MatrixLike, Method, Start, TableLike, Ties
from .results import Fit, IterativeFit
from .solve import Options, solve


def smacof(
    delta: MatrixLike,
    dim: int = 2,
    *,
    weights: MatrixLike | None = None,
    level: Level = "ratio",
    ties: Ties = "primary",
    init: Start = "auto",
    n_starts: int = 1,
    seed: int = 0,
    method: Method = "fast",
    tol: float | None = None,
    max_iter: int = 10_000,
    keep_path: bool = False,
) -> IterativeFit:
    """Return the map that minimizes stress, Σ w (d̂ − d)² over the pairs. A step costs n².

    `textbook.smacof` is the algorithm itself, in a few lines.

    - `weights` takes the same forms as `delta`; its diagonal is ignored. A pair whose δ is NaN
      has weight 0.
    - `level` says what d̂ may be: δ itself (`"ratio"`), a rising straight line in δ
      (`"interval"`), or anything in the same order as δ (`"ordinal"`). There, equal δ may get
      different d̂ (`ties="primary"`) or must share one (`"secondary"`).
    - `init` is `"classical"`, `"random"`, an n × dim array, or `"auto"`: a deterministic search
      for the best minimum, never worse than the classical start.
    - `n_starts` above 1 adds random starts, drawn from `seed`. The best run is returned.
    - `method="guttman"` takes exactly the step X ← V⁺B(X)X; `"fast"` takes longer ones.
    - `tol` ends a run once a step lowers `normalized_stress` by no more than it. The default
      adapts to the size and the stress of the problem.
    - `max_iter` caps the steps of a run, with a warning. With 0, `init` is only scored.
    - `keep_path` keeps every configuration on the way, in `path`.

    >>> import mdslab
    >>> smacof(mdslab.datasets.european_cities())
    Ratio MDS of 12 objects in 2-D
    Stress-1 0.0570, converged
    Taken as most alike: London and Paris; as least alike: Lisbon and Moscow
    """
    options = Options(
        dim=dim,
        level=level,
        ties=ties,
        init=init,
        n_starts=n_starts,
        seed=seed,
        method=method,
        tol=tol,
        max_iter=max_iter,
        keep_path=keep_path,
    )
    return solve(checked_problem(delta, weights), options)


def nonmetric(
    delta: MatrixLike,
    dim: int = 2,
    *,
    weights: MatrixLike | None = None,
    level: Level = "ordinal",
    ties: Ties = "primary",
    init: Start = "auto",
    n_starts: int = 1,
    seed: int = 0,
    method: Method = "fast",
    tol: float | None = None,
    max_iter: int = 10_000,
    keep_path: bool = False,
) -> IterativeFit:
    """Return the map whose distances best keep the order of δ: `smacof` at the ordinal level.

    >>> import mdslab
    >>> round(nonmetric(mdslab.datasets.voting()).stress1, 4)
    0.0663
    """
    return smacof(
        delta,
        dim,
        weights=weights,
        level=level,
        ties=ties,
        init=init,
        n_starts=n_starts,
        seed=seed,
        method=method,
        tol=tol,
        max_iter=max_iter,
        keep_path=keep_path,
    )


@dataclass(frozen=True, eq=False, repr=False)
class ConstrainedFit(IterativeFit):
    """A map X = ZC. `coefficients` is C, with a row for each name in `covariates`; Z is centered.

    A diagonal fit is not turned to its principal axes: axis k is covariate k, with C ≥ 0.

    >>> import mdslab
    >>> morse = mdslab.datasets.morse()
    >>> fit = constrained(morse, mdslab.datasets.morse_covariates(), kind="diagonal")
    >>> fit.covariates, fit.coefficients.shape
    (('beeps', 'dashes'), (2, 2))
    """

    coefficients: Matrix
    covariates: Labels

    def _summary(self) -> list[str]:
        return [*super()._summary(), "constrained by " + ", ".join(self.covariates)]


def constrained(
    delta: MatrixLike,
    covariates: TableLike,
    dim: int = 2,
    *,
    kind: Literal["linear", "diagonal"] = "linear",
    weights: MatrixLike | None = None,
    level: Level = "ratio",
    ties: Ties = "primary",
    init: Start = "auto",
    n_starts: int = 1,
    seed: int = 0,
    method: Method = "fast",
    tol: float | None = None,
    max_iter: int = 10_000,
    keep_path: bool = False,
) -> ConstrainedFit:
    """Return the best map among those of the form X = ZC, for an n × q table of covariates Z.

    With `kind="linear"` every axis is a combination of the covariates; with `"diagonal"` each axis
    is one covariate, stretched. Collinear covariates share their coefficients. All options of
    `smacof` apply.

    >>> import mdslab
    >>> morse, z = mdslab.datasets.morse(), mdslab.datasets.morse_covariates()
    >>> round(constrained(morse, z).stress1, 4)
    0.3513
    """
    options = Options(
        dim=dim,
        level=level,
        ties=ties,
        init=init,
        n_starts=n_starts,
        seed=seed,
        method=method,
        tol=tol,
        max_iter=max_iter,
        keep_path=keep_path,
    )
    problem = checked_problem(delta, weights)
    constraint = Constraint(problem, covariates, dim, kind)
    fit = solve(problem, options, constraint)
    coefficients = constraint.coefficients(fit.coords)
    return ConstrainedFit(**fit._fields(), coefficients=coefficients, covariates=constraint.names)


def is_plain_metric(fit: object) -> bool:
    """Say whether `fit` is an unconstrained map whose distances aim at δ itself."""
    ratio = isinstance(fit, Fit) and getattr(fit, "level", "ratio") == "ratio"
    return ratio and not isinstance(fit, ConstrainedFit)
