"""The inputs on which a learner's function is tried, with their right results."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .calling import call

Trial: TypeAlias = tuple[Any, ...]

MOST_VARIATIONS = 4  # of each kind; more would slow a check, and seldom show another fault
# Larger than any number that a learner would write for infinity, and not round, so that the
# arithmetic has rounding errors.
LARGE_UNIT = 1e7 / 3
FAILS_ON_INTEGERS = (
    "It works for floats, but not for an array of integers. A copy of such an array, or "
    "`np.zeros_like` of it, holds no fractions: use `np.zeros(a.shape)` or `a.astype(float)`."
)


class Case(NamedTuple):
    """A trial and its right result. `if_it_fails` is for a variation of another trial."""

    arguments: Trial
    wanted: Any
    if_it_fails: str = ""


def cases_of(answer: Callable[..., Any], trials: Sequence[Trial]) -> list[Case]:
    """Return a case for each trial, from the smallest to the largest."""
    cases = []
    for trial in sorted(trials, key=_number_of_entries):
        made = call(answer, trial)
        if made.error:
            raise RuntimeError("the exercise's own answer fails on a trial") from made.error
        cases.append(Case(trial, made.value))
    return cases


def in_integers(cases: Sequence[Case]) -> list[Case]:
    """Repeat cases whose first argument has whole numbers, as a table typed by hand would be."""
    found = []
    for case in cases:
        first, *others = case.arguments
        if _is_whole(first):
            found.append(Case((first.astype(int), *others), case.wanted, FAILS_ON_INTEGERS))
    return _smallest_and_largest(found)


def in_floats(case: Case) -> Case:
    """Return the same case with each array of integers stored as floats."""
    arguments = (a.astype(float) if _is_integers(a) else a for a in case.arguments)
    return case._replace(arguments=tuple(arguments))


def in_large_units(answer: Callable[..., Any], cases: Sequence[Case]) -> list[Case]:
    """Repeat some cases with every array multiplied by a large number."""
    reason = (
        "It is right for small, round numbers, but not for large ones with rounding errors. Write "
        "`np.inf` for infinity, and take no root of a difference that may round to below zero."
    )
    trials = [tuple(map(_enlarged, case.arguments)) for case in _smallest_and_largest(cases)]
    return [case._replace(if_it_fails=reason) for case in cases_of(answer, trials)]


def _number_of_entries(trial: Trial) -> int:
    return sum(getattr(argument, "size", 1) for argument in trial)


def _smallest_and_largest(cases: Sequence[Case]) -> list[Case]:
    half = MOST_VARIATIONS // 2
    return list(cases) if len(cases) <= MOST_VARIATIONS else [*cases[:half], *cases[-half:]]


def _is_integers(argument: Any) -> bool:
    return isinstance(argument, np.ndarray) and argument.dtype.kind == "i"


def _is_whole(argument: Any) -> bool:
    if not isinstance(argument, np.ndarray) or argument.dtype.kind != "f":
        return False
    return bool(np.isfinite(argument).all() and (argument == argument.round()).all())


def _enlarged(argument: Any) -> Any:
    if isinstance(argument, list):
        return [_enlarged(item) for item in argument]
    return LARGE_UNIT * argument if isinstance(argument, np.ndarray) else argument
