"""Questions to put to a map: does it beat noise, does it hold still, what explains it?"""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .engine.problem import checked_problem
from .engine.progress_bar import Progress
from .inputs.arrays import Matrix, Vector, read_only
from .inputs.dissimilarities import Dissimilarities
from .inputs.errors import InputError, MDSWarning, listing, require_count, warn
from .inputs.kinds import Level, MatrixLike, Method, Start, Ties
from .methods.covariates import CovariateFit, fit_covariates
from .methods.fit_warnings import ignore_misleading_maps
from .methods.groups import GroupComparison, compare_groups
from .methods.procrustes import procrustes
from .methods.results import IterativeFit, problem_of
from .methods.rigidity import free_points
from .methods.shuffles import shuffled
from .methods.solve import Options, WarmStart, solve

__all__ = [
    "CovariateFit",
    "GroupComparison",
    "Stability",
    "StressByDimension",
    "compare_groups",
    "fit_covariates",
    "stability",
    "stress_by_dimension",
]


@dataclass(frozen=True, eq=False, repr=False)
class StressByDimension:
    """The stress of the data and of its shuffles, in several dimensions.

    Attributes
    ----------
    dims : tuple of int, length m
        The dimensions that were tried.
    stress1 : ndarray, shape (m,)
        Stress-1 of the data.
    shuffled : ndarray, shape (n_shuffles, m)
        Stress-1 of each shuffle.

    Examples
    --------
    >>> stress_by_dimension([1, 2, 3, 4, 3, 2], dims=[1], n_shuffles=3).shuffled.shape
    (3, 1)
    """

    dims: tuple[int, ...]
    stress1: Vector
    shuffled: Matrix

    def __repr__(self) -> str:
        rows = zip(self.dims, self.stress1, self.shuffled.T, strict=True)
        lines = [f"{k:3}  {s:8.3f}  {noise.min():.3f} to {noise.max():.3f}" for k, s, noise in rows]
        return "\n".join(["dim  Stress-1  shuffled", *lines])


def stress_by_dimension(
    delta: MatrixLike,
    dims: Sequence[int] = (1, 2, 3, 4, 5),
    *,
    n_shuffles: int = 10,
    seed: int = 0,
    weights: MatrixLike | None = None,
    level: Level = "ratio",
    ties: Ties = "primary",
    init: Start = "classical",
    n_starts: int = 1,
    method: Method = "fast",
    tol: float | None = None,
    max_iter: int = 10_000,
    keep_path: bool = False,
) -> StressByDimension:
    """Fit the data in each dimension, and also copies whose values are permuted at random.

    A shuffle keeps the values and destroys their geometry. The distances of any table fit better,
    even if it is pure noise, so a low stress here does not show that there are groups or trends.
    Weights move with their values, and missing pairs stay missing.

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities, in any form that `Dissimilarities` takes.
    dims : sequence of int, length m
        The dimensions to try.
    n_shuffles : int
        How many shuffled copies to fit.
    seed : int
        The seed of the shuffles, and of any random starts.
    weights, level, ties, init, n_starts, method, tol, max_iter, keep_path
        As in `smacof`, but `init` is `"classical"`, to keep the many fits quick.

    Returns
    -------
    StressByDimension
        With `stress1` of shape (m,), and `shuffled` of shape (n_shuffles, m).

    References
    ----------
    Chapter 9 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> result = stress_by_dimension(mdslab.datasets.ekman(), dims=[2], n_shuffles=5)
    >>> bool(result.stress1[0] < result.shuffled.min())
    True
    """
    require_count("n_shuffles", n_shuffles)
    options = Options(
        dim=1,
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
    dims = np.atleast_1d(dims).tolist()
    problem = checked_problem(delta, weights)
    rng, rows = np.random.default_rng(seed), []
    with Progress() as progress, warnings.catch_warnings():
        # Trying too many dimensions is the point here, and a shuffle may well collapse.
        warnings.filterwarnings("ignore", "the classical solution has", MDSWarning)
        for k in range(n_shuffles + 1):
            ignore_misleading_maps(degenerate_too=k > 0)
            data = shuffled(problem, rng) if k else problem
            rows.append([solve(data, replace(options, dim=dim)).stress1 for dim in dims])
            progress.report(k / n_shuffles)
    table = read_only(np.array(rows))
    return StressByDimension(tuple(dims), table[0], table[1:])


@dataclass(frozen=True, eq=False, repr=False)
class Stability:
    """How far each point of a map moves when one other object is left out.

    Attributes
    ----------
    fit : result of `smacof`
        The map of all n objects.
    maps : ndarray, shape (n, n, dim)
        `maps[k]` is the map without object k, whose row is NaN, aligned to `fit`.
    spread : ndarray, shape (n,)
        Each object's root mean square distance from its place in `fit`, in the data's units.

    Examples
    --------
    >>> import mdslab
    >>> stability(mdslab.datasets.us_cities()).maps.shape
    (10, 10, 2)
    """

    fit: IterativeFit
    maps: Matrix
    spread: Vector

    def __repr__(self) -> str:
        worst = np.argsort(-self.spread)[:3]
        names = ", ".join(f"{self.fit.delta.names[i]} ({self.spread[i]:.2g})" for i in worst)
        return f"Leave-one-out spread: median {np.median(self.spread):.2g}; largest {names}"


def stability(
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
) -> Stability:
    """Fit the data, fit it again without each object in turn, and compare after Procrustes.

    Each refit starts from the full map, so this shows how firmly the data holds that map, and not
    whether other minima exist. A point that missing pairs leave free to move would stay where it is
    too, so it is named in a warning. It costs n fits.

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities, in any form that `Dissimilarities` takes.
    dim : int
        The dimensions of the map.
    weights, level, ties, init, n_starts, seed, method, tol, max_iter, keep_path
        As in `smacof`.

    Returns
    -------
    Stability
        With `maps` of shape (n, n, dim), and `spread` of shape (n,).

    References
    ----------
    Chapter 9 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> result = stability(mdslab.datasets.us_cities())
    >>> bool(result.spread.max() < 10)
    True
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
    n = len(fit.coords)
    if n < dim + 2:
        raise InputError(f"leaving one out in {dim}-D needs {dim + 2} objects, and there are {n}.")
    maps = np.full((n, n, dim), np.nan)
    with Progress() as progress, warnings.catch_warnings():
        ignore_misleading_maps(degenerate_too=False)
        for k in range(n):
            try:
                part = _refit_without(fit, k, options)
            except InputError as error:
                raise InputError(f"without {fit.labels[k]}, {error}") from None
            rest = np.arange(n) != k
            maps[k, rest] = procrustes(part, fit.coords[rest], scale=fit.level != "ratio")
            progress.report(k / n)
    _warn_if_free(fit)
    spread = np.sqrt(np.nanmean(np.sum((maps - fit.coords) ** 2, axis=2), axis=0))
    return Stability(fit, read_only(maps), read_only(spread))


def _refit_without(fit: IterativeFit, k: int, options: Options) -> Matrix:
    rest = np.delete(np.arange(len(fit.coords)), k)
    cells = np.ix_(rest, rest)
    data = Dissimilarities(fit.delta.values[cells], [fit.labels[i] for i in rest])
    weights = problem_of(fit).weights
    problem = checked_problem(data, None if weights is None else weights[cells])
    return solve(problem, replace(options, init=WarmStart(fit.coords[rest]), n_starts=1)).coords


def _warn_if_free(fit: IterativeFit) -> None:
    if fit.level == "ordinal" and fit.stress1 < 1e-6:
        warn(
            "the order is kept perfectly, so no refit has a reason to move, though many other maps "
            "keep it too. The spreads are too small. Use level='interval', or fewer dimensions."
        )
    (n, dim), heaviest = fit.coords.shape, fit.weights.max(axis=1)
    linked = fit.weights > 1e-9 * np.minimum.outer(heaviest, heaviest)  # weaker ones move nothing
    # Where every object is linked to most others, leaving one out frees no other.
    if linked.sum(axis=1).min() >= min(n / 2 + dim + 1, n - 1):
        return
    free: set[int] = set()
    for k in range(n):
        rest = np.delete(np.arange(n), k)
        free.update(rest[free_points(fit.coords[rest], linked[np.ix_(rest, rest)])])
    if free:
        warn(
            "with one object left out, too few pairs hold these in place: "
            f"{listing([fit.labels[i] for i in sorted(free)])}. They are free to swing, so their "
            "spread is too small. Supply more of their pairs."
        )
