"""From options to a finished fit: choose the starts, run the loop, and keep the best."""

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from ..engine.axes import standard_axes
from ..engine.constraints import Constraint
from ..engine.loop import Loop, Run
from ..engine.objective import PairObjective
from ..engine.problem import Problem
from ..engine.progress import Progress
from ..engine.search import EXTRA_DIMENSIONS, better_start
from ..engine.starts import ONE_POINT, classical_start, given_start, random_start
from ..engine.tile_objective import objective_for
from ..inputs.arrays import Matrix
from ..inputs.errors import InputError, require_choice, require_count, warn
from .classical import warn_if_flat
from .fit_warnings import warn_about_fit
from .results import IterativeFit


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
    objective = objective_for(problem, options.level, options.ties, options.method == "fast")
    with Progress() as progress:
        loop = Loop(
            objective,
            constraint.project if constraint else lambda x: x,
            fast=options.method == "fast",
            tol=options.tol,
            max_iter=options.max_iter,
            keep_path=options.keep_path,
            report=progress.report,
        )
        best, stresses = None, []
        for run in _runs(loop, options, constraint, progress):
            stresses.append(run.stress)
            best = run if best is None or run.stress < best.stress else best
    assert best is not None
    if constraint and constraint.kind == "diagonal":
        turn = np.diag(np.copysign(1, constraint.coefficients(best.x).diagonal()))
    else:
        turn = standard_axes(best.x)
    disparities = None
    if isinstance(objective, PairObjective) and options.level != "ratio":
        disparities = objective.disparities(best.x)
    fit = IterativeFit(
        best.x @ turn,
        problem,
        disparities,
        level=options.level,
        history=np.array(best.history),
        converged=best.converged,
        path=np.array(best.path) @ turn if options.keep_path else None,
        start_stresses=np.array(stresses),
    )
    if options.max_iter:
        warn_about_fit(fit, options.max_iter, options.ties)
    return fit


def _runs(
    loop: Loop, options: Options, constraint: Constraint | None, progress: Progress
) -> Iterator[Run]:
    """Yield one run for each start: the first from `init`, the others from random clouds."""
    problem, dim, init = loop.objective.problem, options.dim, options.init
    rng = np.random.default_rng(options.seed)
    if not isinstance(init, str):
        start, warm = given_start(problem, dim, init), isinstance(init, WarmStart)
        if not warm:
            _check_spread(loop, start)
        yield loop.descend(start, warm)
    elif init == "random":
        yield loop.descend(random_start(problem, dim, rng))
    else:
        wide = classical_start(problem, dim + (EXTRA_DIMENSIONS if init == "auto" else 0))
        start = constraint.revive(wide[:, :dim]) if constraint else wide[:, :dim]
        if init == "classical":
            warn_if_flat(start)
        run = loop.descend(start)
        if init == "auto" and options.max_iter and run.stress > 1e-12 * problem.total:
            progress.stage("searching")
            better = better_start(
                loop, wide, options.level, options.ties, bool(constraint), options.seed
            )
            if better is not None:
                progress.stage("refining")
                rival = loop.descend(better, warm=True)
                run = rival if rival.stress < run.stress * (1 - 1e-7) else run
        yield run
    for k in range(1, options.n_starts):
        progress.report(k / options.n_starts, f"start {k + 1} of {options.n_starts}")
        yield loop.descend(random_start(problem, dim, rng))


def _check_spread(loop: Loop, start: Matrix) -> None:
    x, dim = loop.project(start - start.mean(axis=0)), start.shape[1]
    rank = int(np.sum(np.linalg.svd(x, compute_uv=False) > 1e-13 * np.linalg.norm(start)))
    if not rank or not loop.objective.at(x, refit=False).guttman.any():
        raise InputError(ONE_POINT)
    if loop.max_iter and rank < min(dim, len(x) - 1):
        warn(
            f"init spans only {rank} of {dim} dimensions, and no step can add another. "
            "Add a little noise to it, or use init='auto'."
        )
