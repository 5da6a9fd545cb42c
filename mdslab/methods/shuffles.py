"""A table with its values given to other pairs, and the warning for a fit that is no better."""

import numpy as np
from scipy.spatial.distance import pdist, squareform

from ..engine.loop import Loop, unconstrained
from ..engine.problem import Problem, checked_problem
from ..engine.spectrum import all_eigenvalues
from ..engine.starts import classical_start
from ..engine.tile_objective import objective_for
from ..inputs.arrays import Vector
from ..inputs.dissimilarities import Dissimilarities
from ..inputs.errors import InputError, setting, spelled, warn
from .results import Fit, problem_of

FEWEST_OBJECTS = 10  # with fewer, a shuffle often fits as well as sound data does
MOST_OBJECTS = 60  # a larger table is judged by an even sample
# Shuffles cost time, so they are fitted only if two cheap measures are both poor.
POOR_CORRELATION = 0.75  # between δ and d
FAR_FROM_EUCLIDEAN = 0.25  # the size of the most negative eigenvalue, as a share of the largest
LOW_STRESS = 0.1  # below this Stress-1, such a map has collapsed, which has a warning of its own
SHUFFLES = 5
STEPS = 50  # of each descent. The data gets no more than its shuffles do
TOLERANCE = 1e-5
# The data fits better only if its Stress-1 is below this share of the shuffles' mean.
CLEARLY_BETTER = 0.95


def shuffled(problem: Problem, rng: np.random.Generator) -> Problem:
    """Permute the values among the pairs that are present. Weights move with their values."""
    pairs = np.triu_indices(problem.n, 1)
    weights = problem.weight_matrix[pairs]
    order = np.arange(len(weights))
    order[weights > 0] = rng.permutation(order[weights > 0])
    data = Dissimilarities(problem.delta.values[pairs][order], problem.delta.labels)
    return checked_problem(data, None if problem.weights is None else weights[order])


def warn_if_no_better_than_shuffled(fit: Fit, level: str = "ratio", ties: str = "primary") -> None:
    """Similarities that were taken as dissimilarities fit that badly, and so does pure noise."""
    part = _doubtful_part(fit)
    if part is None or fit.stress1 < LOW_STRESS:
        return
    dim, rng = fit.coords.shape[1], np.random.default_rng(0)
    by_chance = [_quick_stress1(shuffled(part, rng), dim, level, ties) for _ in range(SHUFFLES)]
    if _quick_stress1(part, dim, level, ties) <= CLEARLY_BETTER * np.mean(by_chance):
        return
    cure = spelled(
        "convert them with mdslab.from_similarities", f"give {setting('kind', 'similarity')}"
    )
    warn(
        f"the data fits no better in {dim}-D than the same values shuffled at random, so the map "
        f"means little. Are these similarities, in which a large value means alike? If so, {cure}."
    )


def correlation(delta: Vector, d: Vector) -> float:
    """Return Pearson's r over the pairs whose δ is not NaN, or 0 if either side is constant."""
    known = ~np.isnan(delta)
    delta, d = delta[known], d[known]
    if not known.any() or np.ptp(delta) == 0 or np.ptp(d) == 0:
        return 0.0
    return float(np.corrcoef(delta / delta.max(), d / d.max())[0, 1])


def _doubtful_part(fit: Fit) -> Problem | None:
    """Return the table, or a sample of a large one, if the cheap measures put it in doubt."""
    n, weights = len(fit.coords), problem_of(fit).weights
    if n < FEWEST_OBJECTS:
        return None
    sample = np.linspace(0, n - 1, min(n, MOST_OBJECTS)).astype(int)
    cells = np.ix_(sample, sample)
    delta = squareform(fit.delta.values[cells], checks=False)
    if weights is not None:
        weights = squareform(weights[cells], checks=False)
        delta = np.where(weights > 0, delta, np.nan)
    if correlation(delta, pdist(fit.coords[sample])) > POOR_CORRELATION:
        return None
    try:
        part = checked_problem(delta, weights)
    except InputError:  # the gaps split the sample, or it has only zeros
        return None
    filled = np.where(np.isnan(delta), np.nanmean(delta), delta)
    eigenvalues = all_eigenvalues(squareform(filled))
    return part if -eigenvalues[-1] > FAR_FROM_EUCLIDEAN * eigenvalues[0] else None


def _quick_stress1(problem: Problem, dim: int, level: str, ties: str) -> float:
    objective = objective_for(problem, level, ties)
    loop = Loop(objective, unconstrained, fast=True, tol=TOLERANCE, max_iter=STEPS)
    return float(np.sqrt(loop.descend(classical_start(problem, dim)).stress / problem.total))
