"""Longer steps for `method="fast"`: L-BFGS, with V⁺ as its first guess of the inverse Hessian.

The Guttman step is X − V⁺g, where g is half the gradient of stress. L-BFGS corrects V⁺ by what the
last few steps have shown of the curvature. Its proposal is kept only if it gains what the Guttman
step is guaranteed to gain. So stress still never rises, and a small fall still means a small
gradient.
"""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..inputs.arrays import Matrix
from .objective import Evaluation
from .tile_objective import Objective

# Steps to remember. Each costs two passes over X, which is much in a small problem.
MEMORY = 7
# The lengths to try, as multiples of the proposed step. Each try costs as much as a Guttman step.
STEP_LENGTHS = (1.0, 0.4)
# Stress is not convex. A step that shows less curvature than this, relative to V, is not kept.
LEAST_CURVATURE = 1e-8


class Change(NamedTuple):
    """What one step changed, in the usual notation of L-BFGS."""

    s: Matrix  # the change in X
    y: Matrix  # the change in the gradient
    curvature: float  # tr sᵀy


class LBFGS:
    """Proposes the steps of one descent."""

    def __init__(self, objective: Objective, project: Callable[[Matrix], Matrix]) -> None:
        self._objective = objective
        self._project = project
        self._changes: deque[Change] = deque(maxlen=MEMORY)
        self._previous: tuple[Evaluation, Matrix] | None = None
        self._scale = 1.0  # of V⁺, to match the curvature of the last step

    def improve(self, current: Evaluation, guttman: Matrix) -> Evaluation | None:
        """Return a map that gains what the step to `guttman` guarantees, or None if none does."""
        guttman_direction = current.x - guttman  # V⁺g, within the constraint
        self._remember(current, guttman_direction)
        if not self._changes:
            return None
        direction = self._direction(current.gradient)
        guaranteed_gain = abs(float(np.vdot(current.gradient, guttman_direction)))
        for length in STEP_LENGTHS:
            # Rounding leaves the constraint very slightly, and later steps would amplify that.
            x = self._project(current.x - length * direction)
            proposal = self._objective.at(x)
            if current.stress - proposal.stress > guaranteed_gain:
                return proposal
        self._changes.clear()
        return None

    def _remember(self, current: Evaluation, guttman_direction: Matrix) -> None:
        if self._previous is not None:
            previous, previous_direction = self._previous
            s = current.x - previous.x
            y = current.gradient - previous.gradient
            v_plus_y = guttman_direction - previous_direction
            curvature = float(np.vdot(s, y))
            size_of_y = float(np.vdot(y, v_plus_y))
            if size_of_y > 0 and curvature > LEAST_CURVATURE * size_of_y:
                self._changes.append(Change(s, y, curvature))
                self._scale = curvature / size_of_y
        self._previous = (current, guttman_direction)

    def _direction(self, gradient: Matrix) -> Matrix:
        """Return the estimated inverse Hessian times the gradient, by the two-loop recursion."""
        q = gradient.copy()
        alphas = []
        for s, y, curvature in reversed(self._changes):
            alpha = np.vdot(s, q) / curvature
            q -= alpha * y
            alphas.append(alpha)
        direction = self._scale * self._project(self._objective.problem.v.solve(q))
        for s, y, curvature in self._changes:
            alpha = alphas.pop()
            beta = np.vdot(y, direction) / curvature
            direction += (alpha - beta) * s
        return direction
