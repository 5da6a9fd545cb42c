"""The one loop of every iterative method: step, project, refit the disparities."""

from collections.abc import Callable
from dataclasses import dataclass
from math import log, sqrt

from ..inputs.arrays import Matrix
from .objective import Evaluation, PairObjective
from .starts import separated
from .tile_objective import Accelerator, Objective, TileObjective, suits_tiles

# In a large problem a refit costs as much as ten steps. So the fast method, once the disparities
# have taken shape, holds them fixed for a series of steps, which `history` counts as one.
HOLD_FROM, HOLD_AFTER, HOLD_STEPS = 300, 10, 20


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
    objective: Objective
    project: Callable[[Matrix], Matrix]
    fast: bool
    tol: float | None
    max_iter: int
    keep_path: bool = False
    report: Callable[[float, str], object] = lambda done, note: None

    def descend(self, start: Matrix, warm: bool = False) -> Run:
        """Run from `start`. The first step aims at d̂ = δ, unless the start is `warm` already."""
        if self.fast and self.max_iter:
            start = separated(start, exactly=self.objective.problem.v.stiff)
        x = self.project(start - start.mean(axis=0))
        return self._iterate(self.objective.at(x, warm or not self.max_iter))

    def _iterate(self, point: Evaluation) -> Run:
        objective, problem = self.objective, self.objective.problem
        history, path, converged = [point.stress], [point.x], False
        accelerator = Accelerator(objective, self.project) if self.fast else None
        holding = self.fast and problem.n >= HOLD_FROM and suits_tiles(problem)
        for step in range(self.max_iter):
            if holding and step > HOLD_AFTER and isinstance(objective, PairObjective):
                new, holding = self._hold_disparities(objective, point)
            else:
                guttman = self.project(point.guttman)
                faster = accelerator.improve(point, guttman) if accelerator and step else None
                new = faster or objective.at(guttman)
            if not new.stress <= point.stress + 1e-7 * problem.total:
                break  # rounding has spoilt the step
            if new.stress > point.stress:  # by the last digits, so nothing is left to gain
                new = point
            fall, point = (point.stress - new.stress) / problem.total, new
            history.append(point.stress)
            if self.keep_path:
                path.append(point.x)
            tol = self._tolerance(point.stress / problem.total)
            if converged := bool(fall <= tol):
                break
            closeness = log(fall) / log(min(max(tol, 1e-16), 0.5))
            note = f"step {step + 1}, stress {sqrt(point.stress / problem.total):.5f}"
            self.report(max(closeness, step / self.max_iter), note)
        return Run(point.x, point.stress, history, path, converged)

    def _hold_disparities(
        self, objective: PairObjective, point: Evaluation
    ) -> tuple[Evaluation, bool]:
        """Take a series of steps and then refit. Also say whether another series would pay."""
        held = TileObjective(objective.problem, objective.disparities(point.x))
        run = Loop(held, self.project, self.fast, self.tol, HOLD_STEPS)._iterate(point)
        new = objective.at(run.x)
        # Where the refit gains nearly as much as the steps did, the two must move together.
        return new, run.stress - new.stress < (point.stress - run.stress) / 2

    def _tolerance(self, normalized_stress: float) -> float:
        """The default bounds the fall in Stress-1, and is strictest where steps are cheap."""
        if self.tol is not None:
            return self.tol
        n = self.objective.problem.n
        strictness = min(1e-12 * max(n / 50, 1) ** 5, 2e-8 if self.fast else 2e-9)
        return max(strictness * sqrt(normalized_stress), 1e-17)
