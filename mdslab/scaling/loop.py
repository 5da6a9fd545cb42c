"""The one loop of every iterative method: step, project, refit the disparities."""

from collections.abc import Callable
from dataclasses import dataclass
from math import log, sqrt

from .arrays import Matrix
from .fast import Accelerator
from .objective import Objective
from .progress import Progress
from .starts import separated


@dataclass(frozen=True)
class Run:
    """One descent from one start."""

    x: Matrix
    history: list[float]
    path: list[Matrix]
    converged: bool

    @property
    def stress(self) -> float:
        return self.history[-1]


@dataclass(frozen=True)
class Loop:
    objective: Objective
    project: Callable[[Matrix], Matrix]
    fast: bool
    tol: float | None
    max_iter: int
    keep_path: bool = False
    progress: Progress | None = None

    def descend(self, start: Matrix, warm: bool = False) -> Run:
        """Run from `start`. The first step aims at d̂ = δ, unless the start is `warm` already."""
        objective, problem = self.objective, self.objective.problem
        start = separated(start) if self.fast and self.max_iter else start
        point = objective.at(self.project(start - start.mean(axis=0)), warm or not self.max_iter)
        history, path = [point.stress], [point.x]
        accelerator = Accelerator(objective, self.project) if self.fast else None
        for step in range(self.max_iter):
            guttman = self.project(problem.v_solve(point.bx))
            faster = accelerator.improve(point, guttman) if accelerator and step else None
            new = faster or objective.at(guttman)
            if new.stress > point.stress:  # only rounding can do this, so nothing is left to gain
                new = point
            fall, point = (point.stress - new.stress) / problem.total, new
            history.append(point.stress)
            if self.keep_path:
                path.append(point.x)
            tol = self._tolerance(point.stress / problem.total)
            if fall <= tol:
                return Run(point.x, history, path, converged=True)
            if self.progress:
                closeness = log(fall) / log(min(max(tol, 1e-16), 0.5))
                note = f"step {step + 1}, stress {sqrt(point.stress / problem.total):.5f}"
                self.progress.report(max(closeness, step / self.max_iter), note)
        return Run(point.x, history, path, converged=False)

    def _tolerance(self, normalized_stress: float) -> float:
        """The default bounds the fall in Stress-1, and is strictest where steps are cheap."""
        if self.tol is not None:
            return self.tol
        n = self.objective.problem.n
        strictness = min(1e-12 * max(n / 50, 1) ** 5, 2e-8 if self.fast else 2e-9)
        return max(strictness * sqrt(normalized_stress), 1e-17)
