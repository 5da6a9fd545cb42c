"""The loop of every iterative fit to one table: step, project, refit the disparities.

`textbook.smacof`, `textbook.constrained` and `textbook.nonmetric` are its three plain forms.
INDSCAL fits several tables, and has a loop of its own in `three_way.py`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import log, sqrt

from ..inputs.arrays import Matrix
from .lbfgs import LBFGS
from .objective import Evaluation, PairObjective
from .starts import separated
from .tile_objective import Objective, TileObjective, suits_tiles

# In a large problem a refit costs as much as ten steps. So the fast method holds the disparities
# fixed for a series of steps, which `history` counts as one.
HOLD_FROM = 300  # objects
HOLD_AFTER = 10  # steps, in which the disparities take shape
HOLD_STEPS = 20  # in a series, at most

# A step cannot raise stress. If it raises normalized stress by more than this, rounding spoilt it.
# Less can come from rounding the map itself, where a heavy pair is only a few digits apart.
LARGEST_ROUNDING_RISE = 1e-6

# The default tolerance is √(normalized stress) times a factor, so it bounds the fall in Stress-1.
# Small problems have cheap steps, and get the strictest factor.
STRICTEST_FACTOR = 1e-12
STRICTEST_UP_TO = 50  # objects
# Then the factor grows with this power of n, which reaches the loosest at about 350 objects.
FACTOR_GROWTH = 5
# The loosest aim to end within 1e-4 of the converged Stress-1. Guttman steps gain less each.
LOOSEST_FAST_FACTOR = 2e-8
LOOSEST_GUTTMAN_FACTOR = 2e-9
# Where stress tends to zero it would fall for ever. This ends such a run.
LEAST_TOLERANCE = 1e-17


def unconstrained(x: Matrix) -> Matrix:
    """The projection of a fit that has no constraint."""
    return x


def no_report(done: float, note: str) -> None:
    """The report of a loop that shows no progress."""


@dataclass(frozen=True)
class Run:
    """One descent from one start."""

    x: Matrix
    stress: float
    history: list[float]
    path: list[Matrix]
    converged: bool


@dataclass(frozen=True)
class Loop:
    """What to minimize, under which constraint, and when to stop."""

    objective: Objective
    project: Callable[[Matrix], Matrix]
    fast: bool
    tol: float | None
    max_iter: int
    keep_path: bool = False
    report: Callable[[float, str], None] = no_report

    def descend(self, start: Matrix, warm: bool = False) -> Run:
        """Run from `start`. The first step aims at d̂ = δ, or if `warm` at the start's own d̂."""
        only_scoring = self.max_iter == 0
        if self.fast and not only_scoring:
            start = separated(start, only_identical=self.objective.problem.v.stiff)
        x = self.project(start - start.mean(axis=0))
        return self.iterate(self.objective.at(x, refit=warm or only_scoring))

    def iterate(self, current: Evaluation) -> Run:
        """Take steps from a map that has been evaluated, until stress stops falling."""
        total = self.objective.problem.total
        history = [current.stress]
        path = [current.x]
        converged = False
        lbfgs = LBFGS(self.objective, self.project)
        holding = self._may_hold_disparities()
        for step in range(self.max_iter):
            if holding and step > HOLD_AFTER:
                new, holding = self._steps_with_held_disparities(current)
            elif self.fast and step > 0:  # the first step aims at other disparities than the rest
                new = self._fast_step(current, lbfgs)
            else:
                new = self.objective.at(self.project(current.guttman))

            if not new.stress <= current.stress + LARGEST_ROUNDING_RISE * total:
                break  # written so that NaN ends the loop too
            if new.stress > current.stress:  # by the last digits, so nothing is left to gain
                new = current
            fall = (current.stress - new.stress) / total
            current = new
            history.append(current.stress)
            if self.keep_path:
                path.append(current.x)

            normalized_stress = current.stress / total
            tol = self._tolerance(normalized_stress)
            if fall <= tol:
                converged = True
                break
            done = max(_fraction_done(fall, tol), step / self.max_iter)
            self.report(done, f"step {step + 1}, stress {sqrt(normalized_stress):.5f}")
        return Run(current.x, current.stress, history, path, converged)

    def _fast_step(self, current: Evaluation, lbfgs: LBFGS) -> Evaluation:
        guttman = self.project(current.guttman)
        better = lbfgs.improve(current, guttman)
        return self.objective.at(guttman) if better is None else better

    def _may_hold_disparities(self) -> bool:
        problem = self.objective.problem
        has_pair_list = isinstance(self.objective, PairObjective)
        return self.fast and has_pair_list and problem.n >= HOLD_FROM and suits_tiles(problem)

    def _steps_with_held_disparities(self, current: Evaluation) -> tuple[Evaluation, bool]:
        """Take a series of steps and then refit. Also say whether another series would pay."""
        assert isinstance(self.objective, PairObjective)
        held = TileObjective(self.objective.problem, self.objective.disparities(current.x))
        series = Loop(held, self.project, self.fast, self.tol, HOLD_STEPS).iterate(current)
        refitted = self.objective.at(series.x)
        gain_of_steps = current.stress - series.stress
        gain_of_refit = series.stress - refitted.stress
        # Where the refit gains nearly as much as the steps did, the two must move together.
        return refitted, gain_of_refit < gain_of_steps / 2

    def _tolerance(self, normalized_stress: float) -> float:
        if self.tol is not None:
            return self.tol
        size = max(self.objective.problem.n / STRICTEST_UP_TO, 1)
        loosest = LOOSEST_FAST_FACTOR if self.fast else LOOSEST_GUTTMAN_FACTOR
        factor = min(STRICTEST_FACTOR * size**FACTOR_GROWTH, loosest)
        return max(factor * sqrt(normalized_stress), LEAST_TOLERANCE)


def _fraction_done(fall: float, tol: float) -> float:
    """Estimate the progress of a run. The falls shrink geometrically, so compare logarithms."""
    tol = min(max(tol, LEAST_TOLERANCE), 1 / 2)  # its logarithm must be finite and negative
    return log(fall) / log(tol)
