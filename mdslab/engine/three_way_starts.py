"""Where INDSCAL begins: the classical map turned to the judges' axes, and a search from there."""

from collections.abc import Callable, Iterable
from itertools import cycle

import numpy as np

from ..inputs.arrays import Matrix, Vector
from .search import LEAST_GAIN
from .spectrum import gram
from .three_way import Model, ThreeWay, ThreeWayRun, standardized

# A trial descent need only tell its minimum from the others, so it ends early: after this many
# steps, or at a fall of this fraction of the best stress.
TRIAL_STEPS = 200
TRIAL_TOLERANCE = 1e-4
# The steps that a map gets with one axis too many, before it loses one.
WIDER_STEPS = 20
# The search takes this many steps, which is about 200 trials. Few objects have few minima, and get
# fewer. So does a large problem: as many as visit this number of values.
MOST_STEPS = 6000
MOST_STEPS_PER_OBJECT = 400
MOST_VALUES = 1e8
# Below this normalized stress the model fits all but exactly, and no search is needed.
GOOD_ENOUGH = 1e-8


def turned_to_the_judges(y: Matrix, tables: Iterable[Matrix]) -> Matrix:
    """Turn the classical map Y of the average to the axes on which the judges differ.

    If the model is exact, judge k's inner products are Y Cₖ Yᵀ, and all the small matrices Cₖ have
    the true axes as eigenvectors. We take those of the direction in which the Cₖ vary most.
    """
    dim = y.shape[1]
    y_plus = np.linalg.pinv(y)
    c = np.array([(y_plus @ gram(table) @ y_plus.T).ravel() for table in tables])
    c -= c.mean(axis=0)
    most_varying = np.linalg.svd(c, full_matrices=False).Vh[0].reshape(dim, dim)
    return np.asarray(y @ np.linalg.eigh(most_varying).eigenvectors)


def searched(
    objective: ThreeWay,
    start: Model,
    rng: np.random.Generator,
    report: Callable[[float, str], None],
) -> Model:
    """Change the best map in four ways by turns, and keep whatever then descends lower.

    The local minima differ in which axes they have, since axes cannot turn, and in where a point
    or a cluster lies. `python -m benchmarks judges` counts how often the best is found.
    """
    n = len(start.g)
    budget = min(MOST_STEPS, MOST_STEPS_PER_OBJECT * n, MOST_VALUES / objective.size)
    best = objective.descend(start, GOOD_ENOUGH * TRIAL_TOLERANCE, TRIAL_STEPS, report)
    changes = Changes(objective, standardized(start).g, rng)
    spent = len(best.history)
    for change in cycle([changes.new_axis, changes.swap_axis, changes.cluster, changes.point]):
        if spent >= budget or best.stress < GOOD_ENOUGH:
            break
        g = change(standardized(best.model).g)
        trial = _trial(objective, g, TRIAL_TOLERANCE * best.stress, TRIAL_STEPS)
        if trial.stress < best.stress * (1 - LEAST_GAIN):
            best = trial
        spent += len(trial.history)
        if change == changes.swap_axis:
            spent += WIDER_STEPS
        report(spent / budget, "")
    return best.model


def _trial(objective: ThreeWay, g: Matrix, tol: float, steps: int) -> ThreeWayRun:
    return objective.descend(objective.start_from(g), tol, steps, momentum_after=1)


class Changes:
    """Random changes of a common map G. Each may overwrite its argument."""

    def __init__(self, objective: ThreeWay, first: Matrix, rng: np.random.Generator) -> None:
        self._objective = objective
        self._rng = rng
        # Objects are drawn by their rank in the first map, so the order of the input cannot matter.
        self._by_rank = np.argsort(first[:, 0])

    def new_axis(self, g: Matrix) -> Matrix:
        """Replace an axis by a random one."""
        g[:, self._rng.integers(g.shape[1])] = self._random_axis(g)
        return g

    def swap_axis(self, g: Matrix) -> Matrix:
        """Let one more axis take shape beside the others, and then drop any one of them."""
        wider = np.column_stack([g, self._random_axis(g)])
        wider = standardized(_trial(self._objective, wider, 0, WIDER_STEPS).model).g
        return np.delete(wider, self._rng.integers(wider.shape[1]), axis=1)

    def cluster(self, g: Matrix) -> Matrix:
        """Move a point and its nearest neighbours, up to a third of all, to a random place."""
        nearest_first = np.argsort(np.linalg.norm(g - g[self._random_object()], axis=1))
        chosen = nearest_first[: self._rng.integers(1, max(len(g) // 3, 1), endpoint=True)]
        g[chosen] += self._random_place(g) - g[chosen].mean(axis=0)
        return g

    def point(self, g: Matrix) -> Matrix:
        """Move one point to a random place."""
        g[self._random_object()] = self._random_place(g)
        return g

    def _random_axis(self, g: Matrix) -> Vector:
        axis = np.empty(len(g))
        axis[self._by_rank] = self._rng.normal(0, g.std(), len(g))
        return axis

    def _random_object(self) -> int:
        return int(self._rng.choice(self._by_rank))

    def _random_place(self, g: Matrix) -> Vector:
        return np.asarray(self._rng.normal(0, g.std(), g.shape[1]))
