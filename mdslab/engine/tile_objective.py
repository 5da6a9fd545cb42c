"""The fast path: longer steps, and a cheaper evaluation of large metric problems.

Nothing here changes what is minimized, and the tests hold it to `mdslab.textbook`.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from ..inputs.arrays import Matrix
from ..inputs.errors import require_memory
from .objective import Evaluation, PairObjective, evaluation_from, stress_per_point
from .problem import Problem
from .tiled import Tiled


def suits_tiles(problem: Problem) -> bool:
    """Say whether tiles are quicker, and accurate: heavy short pairs would magnify their error."""
    if problem.n < 64 or problem.v.stiff:
        return False
    return problem.weights is None or bool(problem.values.max() < 100 * problem.rms_delta)


class TileObjective:
    """Stress and B(X)X with no n × n temporary. Distances aim at δ, or at fixed `disparities`."""

    def __init__(self, problem: Problem, disparities: Matrix | None = None) -> None:
        self.problem, w = problem, problem.weights
        self._targets = problem.values if disparities is None else disparities
        self._tiled = Tiled(self._targets if w is None else w * self._targets, many=True)

    def at(self, x: Matrix, refit: bool = True) -> Evaluation:
        # One product gives d² = |xᵢ|² + |xⱼ|² − 2xᵢᵀxⱼ. The factor just above 1 outweighs its
        # rounding error, so d² stays positive where points coincide.
        norms, ones = np.einsum("ij,ij->i", x, x), np.ones(len(x))
        norms = norms * (1 + 1e-15 * (x.shape[1] + 2)) + 1e-22 * norms.max()
        left = np.column_stack([x, ones, norms])
        right = np.array([*(-2 * x.T), norms, ones])

        def ratios(rows: slice, weighted_targets: Matrix, out: Matrix) -> None:
            np.matmul(left[rows], right[:, rows.start :], out=out)
            np.divide(weighted_targets, np.sqrt(out, out=out), out=out)

        point = evaluation_from(self.problem, x, self._tiled.times(ratios, left[:, :-1]))
        if point.stress > 1e-8 * self.problem.total:
            return point
        # So small a stress is a difference of large sums, and has few digits left. Sum it anew.
        targets, w = self._targets, self.problem.weights
        return point._replace(stress=float(stress_per_point(targets, w, x).sum()))


Objective = PairObjective | TileObjective


def objective_for(problem: Problem, level: str, ties: str, fast: bool = True) -> Objective:
    if level == "ratio" and fast and suits_tiles(problem):
        return TileObjective(problem)
    require_memory(problem.n, matrices=13 if problem.weights is None else 18)
    return PairObjective(problem, level, ties)


class Accelerator:
    """L-BFGS with the Guttman step as its first guess of the inverse Hessian.

    A proposal is kept only if it gains what the plain step is guaranteed to gain, so the
    descent keeps SMACOF's promise, and a small fall still means a small gradient.
    """

    def __init__(self, objective: Objective, project: Callable[[Matrix], Matrix]) -> None:
        self._objective, self._project = objective, project
        self._memory: deque[tuple[Matrix, Matrix, float]] = deque(maxlen=7)
        self._last: tuple[Matrix, Matrix, Matrix] | None = None
        self._stretch = 1.0

    def improve(self, point: Evaluation, plain: Matrix) -> Evaluation | None:
        """Return a better point than `point`, or None to ask for the plain step to `plain`."""
        gradient, step = point.gradient, point.x - plain
        self._learn(point.x, gradient, step)
        if not self._memory:
            return None
        direction, promised = self._direction(gradient), abs(float(np.vdot(gradient, step)))
        for length in (1.0, 0.4):
            # Rounding leaves the constraint by a hair, and the memory would amplify that.
            proposal = self._objective.at(self._project(point.x - length * direction))
            if point.stress - proposal.stress > promised:
                return proposal
        self._memory.clear()
        return None

    def _learn(self, x: Matrix, gradient: Matrix, step: Matrix) -> None:
        if self._last is not None:
            s, y, solved_y = x - self._last[0], gradient - self._last[1], step - self._last[2]
            curvature, size = float(np.vdot(s, y)), float(np.vdot(y, solved_y))
            if curvature > 1e-8 * size > 0:
                self._memory.append((s, y, curvature))
                self._stretch = curvature / size
        self._last = x, gradient, step

    def _direction(self, gradient: Matrix) -> Matrix:
        q, shares = gradient.copy(), []
        for s, y, curvature in reversed(self._memory):
            shares.append(np.vdot(s, q) / curvature)
            q -= shares[-1] * y
        r = self._stretch * self._project(self._objective.problem.v.solve(q))
        for s, y, curvature in self._memory:
            r += (shares.pop() - np.vdot(y, r) / curvature) * s
        return r
