"""`init="auto"`: a deterministic search for a start that leads to the best minimum.

No single kind of start is reliable, so four kinds take turns:

- flattened: fit in a few more dimensions, where points can pass each other, and then flatten;
- perturbed: give the best map so far a random extra coordinate, and flatten it again;
- relocated: put a few points of the best map so far in random places;
- random: a normal cloud, which is the only kind that a constrained fit uses.

The search ends when its budget of steps is spent, or when it keeps returning to its best minimum.
Its constants are a trade of time against hits, which `python -m benchmarks minima` measures.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..inputs.arrays import Matrix
from ..inputs.dissimilarities import Dissimilarities
from .loop import Loop, Run, no_report
from .problem import Problem
from .starts import classical_start, random_start
from .tile_objective import objective_for

# The most dimensions that a start has beyond those of the map.
EXTRA_DIMENSIONS = 3
# Stop once the descents that return to the best minimum outnumber the others by this many.
ENOUGH_RETURNS = 20
# Two descents whose stresses differ by less than this fraction have reached the same minimum.
SAME_MINIMUM = 1e-4
# A run replaces the best only if it is lower by this fraction, so that rounding never chooses.
LEAST_GAIN = 1e-7
# A trial descent need only tell its minimum from the others, so it ends early: after this many
# steps, or at a fall of this fraction of the best stress.
TRIAL_STEPS = 200
TRIAL_TOLERANCE = 2e-6

# The steps in which a start is flattened. The most promising kind gets the most.
FLATTEN_CLASSICAL_STEPS = 40
FLATTEN_RANDOM_STEPS = 30
FLATTEN_PERTURBED_STEPS = 20
# The penalty on the extra axes begins so low that points can still pass each other. It ends where
# every step halves those axes.
FIRST_PENALTY = 0.02
LAST_PENALTY = 1.0
# The part of each flattening step that is repeated in the next, so that few steps go far.
MOMENTUM = 0.8

# The budget, in steps of a tiny metric problem. It is between half a second's and a second's worth.
BUDGET = 10_000
# With fewer steps than this there is no search, but only one flattened start.
LEAST_BUDGET = 500
# Few objects have few minima, and so has a constrained fit, which has few parameters.
MOST_STEPS_PER_OBJECT = 500
MOST_CONSTRAINED_STEPS = 1000
# A step has a fixed cost and a cost that grows as n². At these n the second is 1.
METRIC_UNIT_SIZE = 110
REFIT_UNIT_SIZE = 60
# What a refit does to the fixed cost of a step, and what weights do to the whole cost.
REFIT_FIXED_COST = 1.4
WEIGHTS_FACTOR = 1.4


class Candidate(NamedTuple):
    """A start to try."""

    x: Matrix
    flatten_steps: int = 0  # 0 if it has no extra dimensions
    warm: bool = True  # whether its own disparities are worth keeping


def better_start(
    loop: Loop, classical: Matrix, level: str, ties: str, constrained: bool, seed: int
) -> Matrix | None:
    """Return a start to rival the classical one, which is given with its extra dimensions."""
    problem = loop.objective.problem
    dim = classical.shape[1] - EXTRA_DIMENSIONS
    budget = _budget(problem, level, constrained)
    if budget < LEAST_BUDGET:
        return None if constrained else flatten(loop, classical, dim, FLATTEN_CLASSICAL_STEPS)

    copy, order = _canonical_copy(problem)
    original_order = np.argsort(order)

    def project_copy(x: Matrix) -> Matrix:
        return loop.project(x[original_order])[order]

    loop_on_copy = Loop(
        objective_for(copy, level, ties),
        project_copy if constrained else loop.project,
        fast=True,
        tol=None,
        max_iter=min(loop.max_iter, TRIAL_STEPS),
        report=no_report,
    )
    best = Search(loop_on_copy, dim, constrained, seed).run(budget, loop.report)
    return np.asarray(best[original_order] * problem.values.max())


class Search:
    """Descends from one candidate after another, and keeps the `best` run."""

    def __init__(self, loop: Loop, dim: int, constrained: bool, seed: int) -> None:
        self._loop = loop
        self._problem = loop.objective.problem
        self._dim = dim
        self._rng = np.random.default_rng(seed)
        if constrained:
            first = self._random(dim)
            self._candidates = self._random_candidates()
        else:
            classical = classical_start(self._problem, dim + EXTRA_DIMENSIONS)
            first = classical[:, :dim]
            self._candidates = self._mixed_candidates(classical)
        self.best = loop.descend(first)

    def run(self, budget: float, report: Callable[[float, str], None]) -> Matrix:
        """Search for about `budget` steps at most, and return the best map."""
        spent = 0
        returns = 0  # to the best minimum, less the descents that ended higher
        for candidate in self._candidates:
            trial = self._descend(candidate)
            if trial.stress < self.best.stress * (1 - SAME_MINIMUM):
                returns = 0
            elif trial.stress < self.best.stress * (1 + SAME_MINIMUM):
                returns += 1
            else:
                returns -= 1
            if trial.stress < self.best.stress * (1 - LEAST_GAIN):
                self.best = trial
            spent += candidate.flatten_steps + len(trial.history)
            if spent >= budget or returns == ENOUGH_RETURNS:
                break
            report(spent / budget, "")
        return self.best.x

    def _descend(self, candidate: Candidate) -> Run:
        start = candidate.x
        if candidate.flatten_steps:
            start = flatten(self._loop, start, self._dim, candidate.flatten_steps)
        tol = TRIAL_TOLERANCE * self.best.stress / self._problem.total
        trial_loop = replace(self._loop, tol=tol, max_iter=TRIAL_STEPS)
        return trial_loop.descend(start, candidate.warm)

    def _random_candidates(self) -> Iterator[Candidate]:
        while True:
            yield Candidate(self._random(self._dim), warm=False)

    def _mixed_candidates(self, classical: Matrix) -> Iterator[Candidate]:
        """Yield the four kinds in turn. Each is made only when asked for, from the best by then."""
        dim = self._dim
        for extra in range(EXTRA_DIMENSIONS, 0, -1):
            yield Candidate(classical[:, : dim + extra], FLATTEN_CLASSICAL_STEPS)
        for turn in count():
            extra = 1 + turn % EXTRA_DIMENSIONS
            yield Candidate(self._random(dim + extra), FLATTEN_RANDOM_STEPS)
            yield Candidate(self._relocated())
            yield Candidate(self._perturbed(), FLATTEN_PERTURBED_STEPS)
            yield Candidate(self._relocated())
            yield Candidate(self._random(dim), warm=False)
            yield Candidate(self._relocated())

    def _random(self, dim: int) -> Matrix:
        return random_start(self._problem, dim, self._rng)

    def _perturbed(self) -> Matrix:
        """Return the best map with one more axis, half as wide as a random start."""
        return np.hstack([self.best.x, self._random(1) / 2])

    def _relocated(self) -> Matrix:
        """Return the best map with some points, up to about a quarter, in random places."""
        n = self._problem.n
        ranks = self._rng.permutation(n)
        how_many = self._rng.integers(1, 2 + n // 4, endpoint=True)
        chosen = ranks < how_many
        return np.where(chosen[:, None], self._random(self._dim), self.best.x)


def flatten(loop: Loop, x: Matrix, dim: int, steps: int) -> Matrix:
    """Reduce X to `dim` columns, by Guttman steps under a growing penalty on its thinnest axes."""
    x = x - x.mean(axis=0)
    ahead = x  # where momentum would carry X
    for step, penalty in enumerate(np.geomspace(FIRST_PENALTY, LAST_PENALTY, steps)):
        new = loop.objective.at(ahead).guttman
        axes = np.linalg.eigh(new.T @ new).eigenvectors  # thinnest first
        thin_axes = axes[:, :-dim]
        thin_part = (new @ thin_axes) @ thin_axes.T
        new -= thin_part * (penalty / (1 + penalty))
        ahead = new + MOMENTUM * (new - x)
        x = new
        loop.report(step / steps, "")
    return np.asarray(x @ axes[:, -dim:])


def _canonical_copy(problem: Problem) -> tuple[Problem, NDArray[np.intp]]:
    """Return the problem sorted, scaled and rounded, and the order of its objects.

    Hundreds of descents in a row magnify the last digit. This copy is the same to the bit in any
    order of the objects and in any units, so the search ends in the same map.
    """
    delta = _scaled_and_rounded(problem.values)
    weights = _scaled_and_rounded(problem.weight_matrix)
    # Each row is sorted before it is summed, since rounding depends on the order of the terms.
    sums = np.sort(weights * delta).sum(axis=1)
    sums_of_squares = np.sort(weights * delta**2).sum(axis=1)
    order = np.lexsort([sums, sums_of_squares])
    cells = np.ix_(order, order)
    sorted_weights = None if problem.weights is None else weights[cells]
    return Problem(Dissimilarities(delta[cells]), sorted_weights), order


def _scaled_and_rounded(matrix: Matrix) -> Matrix:
    """Scale to a largest entry of 1, and keep 24 bits of each entry, however small it is."""
    fraction, exponent = np.frexp(matrix / matrix.max())
    rounded = fraction.astype(np.float32).astype(float)
    return np.asarray(np.ldexp(rounded, exponent))


def _budget(problem: Problem, level: str, constrained: bool) -> float:
    """Return how many steps the search may take. A time would make the map depend on the load."""
    n = problem.n
    if level == "ratio":
        step_cost = 1 + (n / METRIC_UNIT_SIZE) ** 2
    else:
        step_cost = REFIT_FIXED_COST + (n / REFIT_UNIT_SIZE) ** 2
    if problem.weights is not None:
        step_cost *= WEIGHTS_FACTOR
    most_steps = MOST_CONSTRAINED_STEPS if constrained else MOST_STEPS_PER_OBJECT * n
    return min(BUDGET / step_cost, most_steps)
