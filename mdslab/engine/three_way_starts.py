"""Where INDSCAL begins: the classical map turned to the judges' axes, and a search from there."""

from collections.abc import Callable, Iterable
from itertools import count

import numpy as np

from ..inputs.arrays import Matrix
from .search import LEAST_GAIN
from .spectrum import gram
from .three_way import Model, ThreeWay, standardized

# A trial descent need only tell its minimum from the others, so it ends early: after this many
# steps, or at a fall of this fraction of the best stress.
TRIAL_STEPS = 200
TRIAL_TOLERANCE = 1e-4
# The search takes this many steps, which is about 50 trials. A large problem gets fewer: as many
# as visit this number of values, which takes about a second.
MOST_STEPS = 3000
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
    """Replace each axis of the best map in turn by a random one, and keep what fits better.

    The axes cannot turn, so the local minima differ mostly in which axes they have.
    """
    n, dim = start.g.shape
    budget = min(MOST_STEPS, MOST_VALUES / objective.size)
    best = objective.descend(start, GOOD_ENOUGH * TRIAL_TOLERANCE, TRIAL_STEPS, report)
    # Random values go to the objects by their rank here, so the order of the input cannot matter.
    ranks = np.argsort(np.argsort(standardized(start).g[:, 0]))
    spent = len(best.history)
    for turn in count():
        if spent >= budget or best.stress < GOOD_ENOUGH:
            break
        g = standardized(best.model).g
        g[:, turn % dim] = g.std() * np.take(rng.standard_normal(n), ranks)
        tol = TRIAL_TOLERANCE * best.stress
        trial = objective.descend(objective.start_from(g), tol, TRIAL_STEPS)
        if trial.stress < best.stress * (1 - LEAST_GAIN):
            best = trial
        spent += len(trial.history)
        report(spent / budget, "")
    return best.model
