"""`init="auto"`: a deterministic search for the basin of the best minimum.

No single start is reliable. So four kinds take turns, until a budget of steps is spent, or the
descents that come back to the best minimum so far lead the others by `ENOUGH_LEAD`:

- a squeeze: relax in a few more dimensions, where points can pass each other, then flatten;
- a lift: raise the best map so far into an extra dimension at random, and flatten it again;
- a move: put a few points of the best map elsewhere, and let the rest settle;
- a random cloud, which is all that a constrained fit uses.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from ..inputs.arrays import Matrix
from ..inputs.dissimilarities import Dissimilarities
from .loop import Loop
from .problem import Problem
from .starts import classical_start, random_start
from .tile_objective import objective_for

EXTRA_DIMENSIONS, ENOUGH_LEAD = 3, 20


def better_start(
    loop: Loop, classical: Matrix, level: str, ties: str, constrained: bool, seed: int
) -> Matrix | None:
    """Return a start to rival the classical one, which is given with its extra dimensions."""
    problem, dim = loop.objective.problem, classical.shape[1] - EXTRA_DIMENSIONS
    budget = _budget(problem, level, constrained)
    if budget < 500:  # enough for one squeeze, whose descent is then the fit itself
        return None if constrained else _squeeze(loop, classical, dim, 40)
    # Hundreds of descents in a row magnify the last digit. So they run on a standard copy, sorted,
    # scaled and rounded, which is the same to the bit in any order of the objects and any units.
    delta, w = _rounded(problem.values), _rounded(problem.weight_matrix)
    order = np.lexsort([np.sort(terms).sum(axis=1) for terms in (w * delta, w * delta**2)])
    cells, back = np.ix_(order, order), np.argsort(order)
    copy = Problem(Dissimilarities(delta[cells]), None if problem.weights is None else w[cells])
    standard = replace(loop, objective=objective_for(copy, level, ties), fast=True, keep_path=False)
    if constrained:
        standard = replace(standard, project=lambda x: loop.project(x[back])[order])
    found = _search(standard, dim, budget, constrained, np.random.default_rng(seed))
    return np.asarray(found[back] * problem.values.max())


def _rounded(matrix: Matrix) -> Matrix:
    fraction, exponent = np.frexp(matrix / matrix.max())
    return np.asarray(np.ldexp(fraction.astype(np.float32).astype(float), exponent))


def _search(
    loop: Loop, dim: int, budget: float, constrained: bool, rng: np.random.Generator
) -> Matrix:
    problem, quiet = loop.objective.problem, replace(loop, report=lambda *_: None, max_iter=200)
    classical = classical_start(problem, dim + EXTRA_DIMENSIONS)
    cloud = partial(random_start, problem, rng=rng)

    def moved() -> Matrix:
        chosen = rng.permutation(problem.n) < rng.integers(1, 3 + problem.n // 4)
        return np.where(chosen[:, None], cloud(dim), best.x)

    def starts() -> Iterator[tuple[Matrix, int, bool]]:
        """Yield each start, the steps in which to squeeze it, and whether it is then warm."""
        while constrained:
            yield cloud(dim), 0, False
        for extra in range(EXTRA_DIMENSIONS, 0, -1):
            yield classical[:, : dim + extra], 40, True
        for turn in count():
            yield cloud(dim + 1 + turn % EXTRA_DIMENSIONS), 30, True
            yield moved(), 0, True
            yield np.hstack([best.x, cloud(1) / 2]), 20, True
            yield moved(), 0, True
            yield cloud(dim), 0, False
            yield moved(), 0, True

    first, spent, lead = cloud(dim) if constrained else classical[:, :dim], 0, 0
    best = replace(quiet, tol=None, max_iter=min(loop.max_iter, 200)).descend(first)
    for start, steps, warm in starts():
        start = _squeeze(quiet, start, dim, steps) if steps else start
        run = replace(quiet, tol=2e-6 * best.stress / problem.total).descend(start, warm)
        low, high = best.stress * (1 - 1e-4), best.stress * (1 + 1e-4)
        lead = 0 if run.stress < low else lead + (1 if run.stress < high else -1)
        best = run if run.stress < best.stress * (1 - 1e-7) else best
        if (spent := spent + steps + len(run.history)) >= budget or lead == ENOUGH_LEAD:
            break
        loop.report(spent / budget, "")
    return best.x


def _squeeze(loop: Loop, x: Matrix, dim: int, steps: int) -> Matrix:
    """Take Guttman steps with momentum under a growing penalty on the thinnest axes."""
    ahead = x = x - x.mean(axis=0)
    for step, penalty in enumerate(np.geomspace(0.02, 1, steps)):
        new = loop.objective.at(ahead).guttman
        axes = np.linalg.eigh(new.T @ new).eigenvectors
        new -= (new @ axes[:, :-dim]) @ axes[:, :-dim].T * (penalty / (1 + penalty))
        ahead, x = new + 0.8 * (new - x), new
        loop.report(step / steps, "")
    return np.asarray(x @ axes[:, -dim:])


def _budget(problem: Problem, level: str, constrained: bool) -> float:
    """Return how many steps the search may take: between half a second's and a second's worth."""
    n = problem.n
    cost = 1 + (n / 110) ** 2 if level == "ratio" else 1.4 + (n / 60) ** 2
    cost *= 1 if problem.weights is None else 1.4
    return min(10_000 / cost, 1000 if constrained else 500 * n)
