"""Refuse a step of the wrong sign, which a comparison of distances cannot see."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from typing import Any

import numpy as np

from ...inputs.arrays import Matrix
from .comparing import numbers
from .trials import Trial

REVERSED = "The distances are right, but a step gives −X in place of X."
CLOSE = 0.01  # as a share of the map's size; a right map misses its reverse by twice that size


def refuse_reversed(
    answer: Callable[..., Any], trials: Callable[[], Sequence[Trial]], advice: str
) -> Callable[[Any], str]:
    """Return an `accepts` for an exercise with `is_map`, whose function takes steps from a start.

    Two wrong signs cancel, so some trial should take an odd number of steps.

    >>> accepts = refuse_reversed(np.copy, lambda: [(np.eye(3),)], "Check the sign.")
    >>> accepts(lambda x: x + 5), accepts(np.negative)
    ('', 'The distances are right, but a step gives −X in place of X. Check the sign.')
    """

    def accepts(given: Any) -> str:
        for trial in trials():
            yours, right = numbers(given(*deepcopy(trial))), numbers(answer(*deepcopy(trial)))
            if _is_reversed(yours, right):
                return f"{REVERSED} {advice}"
        return ""

    return accepts


def _is_reversed(yours: Matrix, right: Matrix) -> bool:
    if right.shape[1] == 1:  # a right function that turns its map to the principal axes may flip it
        return False
    yours, right = yours - yours.mean(axis=0), right - right.mean(axis=0)
    return bool(np.linalg.norm(yours + right) < CLOSE * np.linalg.norm(right))
