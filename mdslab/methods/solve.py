"""From options to a finished fit: choose the starts, run the loop, and keep the best."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from ..engine.axes import standard_axes
from ..engine.constraints import Constraint
from ..engine.loop import Loop, Run, unconstrained
from ..engine.objective import PairObjective
from ..engine.problem import Problem
from ..engine.progress_bar import Progress
from ..engine.search import EXTRA_DIMENSIONS, LEAST_GAIN, better_start
from ..engine.starts import ONE_POINT, classical_start, given_start, random_start
from ..engine.tile_objective import objective_for
from ..inputs.arrays import Matrix
from ..inputs.errors import InputError, require_choice, require_count, warn
from .classical import warn_if_zero_columns
from .fit_warnings import warn_about_fit
from .results import IterativeFit

# A normalized stress below this is zero but for rounding error, so no search could lower it.
PERFECT_FIT = 1e-12
# An axis of a start is empty if it is below this fraction of the start's size.
EMPTY_AXIS = 1e-13


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of `smacof`, checked."""

    dim: int
    level: str = "ratio"
    ties: str = "primary"
    init: Any = "auto"
    n_starts: int = 1
    seed: int = 0
    method: str = "fast"
    tol: float | None = None
    max_iter: int = 10_000
    keep_path: bool = False

    def __post_init__(self) -> None:
        require_count("dim", self.dim)
        require_count("n_starts", self.n_starts)
        require_count("seed", self.seed, least=0)
        require_count("max_iter", self.max_iter, least=0)
        require_choice("level", self.level, ("ratio", "interval", "ordinal"))
        require_choice("ties", self.ties, ("primary", "secondary"))
        require_choice("method", self.method, ("fast", "guttman"))
        if self.init is None or isinstance(self.init, str):
            require_choice("init", self.init, ("auto", "classical", "random"))
        if self.tol is not None and not (isinstance(self.tol, Real) and float(self.tol) >= 0):
            raise InputError(f"tol must be a number of at least 0, not {self.tol!r}.")


@dataclass(frozen=True)
class WarmStart:
    """A start that already fits its own disparities, so that no step should aim at d̂ = δ."""

    coords: Matrix


def solve(problem: Problem, options: Options, constraint: Constraint | None = None) -> IterativeFit:
    """Descend from each start, and return the best map in its standard orientation."""
    fast = options.method == "fast"
    objective = objective_for(problem, options.level, options.ties, fast)
    with Progress() as progress:
        loop = Loop(
            objective,
            constraint.project if constraint else unconstrained,
            fast=fast,
            tol=options.tol,
            max_iter=options.max_iter,
            keep_path=options.keep_path,
            report=progress.report,
        )
        rng = np.random.default_rng(options.seed)
        best = _first_run(loop, options, constraint, rng, progress)
        stresses = [best.stress]
        for k in range(1, options.n_starts):
            progress.report(k / options.n_starts, f"start {k + 1} of {options.n_starts}")
            run = loop.descend(random_start(problem, options.dim, rng))
            stresses.append(run.stress)
            if run.stress < best.stress:
                best = run

    rotation = _standard_orientation(best.x, constraint)
    disparities = None
    if isinstance(objective, PairObjective) and options.level != "ratio":
        disparities = objective.disparities(best.x)
    fit = IterativeFit(
        best.x @ rotation,
        problem,
        disparities,
        level=options.level,
        history=np.array(best.history),
        converged=best.converged,
        path=np.array(best.path) @ rotation if options.keep_path else None,
        start_stresses=np.array(stresses),
    )
    if options.max_iter:
        warn_about_fit(fit, options.max_iter, options.ties, is_constrained=constraint is not None)
    return fit


def _first_run(
    loop: Loop,
    options: Options,
    constraint: Constraint | None,
    rng: np.random.Generator,
    progress: Progress,
) -> Run:
    """Descend from the start that `init` asks for."""
    problem = loop.objective.problem
    dim = options.dim
    init = options.init
    if isinstance(init, WarmStart):
        return loop.descend(given_start(problem, dim, init), warm=True)
    if not isinstance(init, str):
        start = given_start(problem, dim, init)
        _check_spread(loop, start)
        return loop.descend(start)
    if init == "random":
        return loop.descend(random_start(problem, dim, rng))
    if init == "classical":
        start = _allowed(classical_start(problem, dim), constraint)
        warn_if_zero_columns(start)
        return loop.descend(start)
    return _searched_run(loop, options, constraint, progress)


def _searched_run(
    loop: Loop, options: Options, constraint: Constraint | None, progress: Progress
) -> Run:
    """Return the better of two descents: from the classical start, and from the search's."""
    problem = loop.objective.problem
    classical = classical_start(problem, options.dim + EXTRA_DIMENSIONS)
    run = loop.descend(_allowed(classical[:, : options.dim], constraint))
    if options.max_iter == 0 or run.stress <= PERFECT_FIT * problem.total:
        return run
    progress.stage("searching")
    constrained = constraint is not None
    start = better_start(loop, classical, options.level, options.ties, constrained, options.seed)
    if start is None:
        return run
    progress.stage("refining")
    searched = loop.descend(start, warm=True)
    return searched if searched.stress < run.stress * (1 - LEAST_GAIN) else run


def _allowed(start: Matrix, constraint: Constraint | None) -> Matrix:
    return constraint.allowed_start(start) if constraint else start


def _standard_orientation(x: Matrix, constraint: Constraint | None) -> Matrix:
    """Return the orthogonal matrix by which to turn X. A diagonal constraint allows only flips."""
    if constraint and constraint.kind == "diagonal":
        signs = np.copysign(1, constraint.coefficients(x).diagonal())
        return np.diag(signs)
    return standard_axes(x)


def _check_spread(loop: Loop, start: Matrix) -> None:
    """Refuse a start from which no step leads anywhere, and warn of one with an empty axis."""
    n, dim = start.shape
    x = loop.project(start - start.mean(axis=0))
    widths = np.linalg.svd(x, compute_uv=False)
    rank = np.count_nonzero(widths > EMPTY_AXIS * np.linalg.norm(start))
    if rank == 0 or not loop.objective.at(x, refit=False).guttman.any():
        raise InputError(ONE_POINT)
    if loop.max_iter and rank < min(dim, n - 1):
        warn(
            f"init spans only {rank} of {dim} dimensions, and no step can add another. "
            "Add a little noise to it, or use init='auto'."
        )
