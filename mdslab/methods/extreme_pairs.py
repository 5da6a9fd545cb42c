"""The pairs that a fit took as most and least alike.

Similarities that were read as distances give a map like any other. Only a reader who knows the
objects can see that the wrong pairs are called alike, so every summary names them.
"""

from collections.abc import Iterator

import numpy as np

from ..engine.problem import Problem
from ..inputs.arrays import Matrix, strips

# Values this close, relative to the largest, count as tied, so rounding does not choose the pair.
TIE_TOLERANCE = 1e-9


def describe_extreme_pairs(problem: Problem) -> str:
    """Name the pair with the smallest δ and the pair with the largest, among those with weight."""
    smallest = min(np.fmin.reduce(part, axis=None, initial=np.inf) for _, part in _pairs(problem))
    largest = problem.values.max()
    tolerance = TIE_TOLERANCE * largest
    if largest - smallest <= tolerance:
        return "All pairs are taken as equally alike"
    most_alike = _name_pairs_at(problem, smallest, tolerance)
    least_alike = _name_pairs_at(problem, largest, tolerance)
    return f"Taken as most alike: {most_alike}; as least alike: {least_alike}"


def _name_pairs_at(problem: Problem, value: float, tolerance: float) -> str:
    """Name the first pair whose δ is `value`, and count the others."""
    names = problem.delta.names
    first = ""
    count = 0
    for top, part in _pairs(problem):
        found = np.abs(part - value) <= tolerance
        count += int(found.sum())
        if not first and found.any():
            row, column = np.argwhere(found)[0]
            first = f"{names[top + row]} and {names[column]}"
    return first if count == 1 else f"{first} (one of {count:,} tied pairs)"


def _pairs(problem: Problem) -> Iterator[tuple[int, Matrix]]:
    """Yield δ a few rows at a time, after the first row's number. All but pairs i < j are NaN."""
    objects = np.arange(problem.n)
    for rows in strips(problem.n, problem.n):
        counted = objects[rows, None] < objects
        if problem.weights is not None:
            counted &= problem.weights[rows] > 0
        yield rows.start, np.where(counted, problem.values[rows], np.nan)
