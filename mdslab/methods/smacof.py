"""Stress minimization: metric, non-metric and constrained."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ..engine.constraints import Constraint
from ..engine.problem import checked_problem
from ..inputs.arrays import Labels, Matrix
from ..inputs.kinds import Level, MatrixLike, Method, Start, TableLike, Ties
from .results import Fit, IterativeFit, fields_of
from .shuffles import warn_if_no_better_than_shuffled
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

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities, in any form that `Dissimilarities` takes. NaN is a missing pair.
    dim : int
        The number of dimensions of the map.
    weights : array_like, shape (n, n) or (n(n − 1)/2,), optional
        How much each pair counts. The diagonal is ignored, and a missing pair gets weight 0.
        Weights or missing pairs add a factorization of V, which costs n³ once.
    level : {"ratio", "interval", "ordinal"}
        What the disparities d̂ may be: δ itself, a straight line in δ that never falls, or any
        values in the same order as δ.
    ties : {"primary", "secondary"}
        At the ordinal level, whether equal δ may get different d̂, or must get the same one.
    init : {"auto", "classical", "random"} or array_like, shape (n, dim)
        The start. `"auto"` is a deterministic search for the best minimum, and is never worse than
        `"classical"`.
    n_starts : int
        Above 1, random starts are added, and the best run is returned.
    seed : int
        The seed of the random starts and of the search.
    method : {"fast", "guttman"}
        `"guttman"` takes exactly the step X ← V⁺B(X)X, and `"fast"` takes longer ones.
    tol : float, optional
        A run ends once a step lowers `normalized_stress` by no more than this. The default adapts
        to the size and the stress of the problem.
    max_iter : int
        The most steps in a run. Reaching it gives a warning. With 0, `init` is only scored.
    keep_path : bool
        Whether to keep the map of every step, in `path`.

    Returns
    -------
    IterativeFit
        With `coords` of shape (n, dim), `stress1` and `history`.

    References
    ----------
    Chapters 4 and 5 of the workbook.

    De Leeuw (1977), "Applications of convex analysis to multidimensional scaling", in *Recent
    Developments in Statistics*, 133–145.

    Examples
    --------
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
    fit = solve(checked_problem(delta, weights), options)
    if max_iter:
        warn_if_no_better_than_shuffled(fit, level, ties)
    return fit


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

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities. Their order decides the fit, and their values the start and the unit.
    dim : int
        The number of dimensions of the map.
    weights, level, ties, init, n_starts, seed, method, tol, max_iter, keep_path
        As in `smacof`.

    Returns
    -------
    IterativeFit
        With `coords` of shape (n, dim), `disparities` of shape (n, n), and `stress1`.

    References
    ----------
    Chapter 7 of the workbook.

    Kruskal (1964), "Multidimensional scaling by optimizing goodness of fit to a nonmetric
    hypothesis", *Psychometrika* 29, 1–27.

    Examples
    --------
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

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities, in any form that `Dissimilarities` takes. NaN is a missing pair.
    covariates : array_like, shape (n, q)
        Z, with a row for each object. Named rows are matched by name. Collinear covariates divide
        their coefficient among them.
    dim : int
        The number of dimensions of the map.
    kind : {"linear", "diagonal"}
        Whether every axis is a combination of the covariates, or is one covariate, stretched.
    weights, level, ties, init, n_starts, seed, method, tol, max_iter, keep_path
        As in `smacof`.

    Returns
    -------
    ConstrainedFit
        With `coords` of shape (n, dim), and `coefficients` C of shape (q, dim).

    References
    ----------
    Chapter 6 of the workbook.

    De Leeuw and Mair (2009), "Multidimensional scaling using majorization: SMACOF in R", *Journal
    of Statistical Software* 31(3).

    Examples
    --------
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
    return ConstrainedFit(**fields_of(fit), coefficients=coefficients, covariates=constraint.names)


def is_plain_metric(fit: object) -> bool:
    """Say whether `fit` is an unconstrained map whose distances aim at δ itself."""
    if isinstance(fit, IterativeFit):
        return fit.level == "ratio" and not isinstance(fit, ConstrainedFit)
    return isinstance(fit, Fit)
