"""Find out why a function gives wrong results. Each rule returns a cause, or "" if it has none."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import mistakes, repairs
from .calling import Call, call
from .standard import Standard
from .trials import FAILS_ON_INTEGERS, Case, in_floats
from .watchdog import Endless


@dataclass(frozen=True)
class Failure:
    """A learner's function, and what it did on the cases. The calls end with an endless one."""

    function: Callable[..., Any]
    calls: Sequence[Call]
    cases: Sequence[Case]
    standard: Standard
    slips: Mapping[str, Callable[..., Any]]

    def cause(self) -> str:
        """Return the cause that the first rule finds, or ""."""
        rules = [seen_in_source, known_mistake]
        if not self._error_speaks_for_itself():
            rules += [fails_on_integers, small_repair, name_of_notebook, unused_argument, shapes]
        return next(filter(None, (rule(self) for rule in rules)), "")

    def behaves_like(self, other: Callable[..., Any]) -> bool:
        for made, case in zip(self.calls, self.cases, strict=False):
            theirs = call(other, case.arguments)
            if type(made.error) is not type(theirs.error):
                return False
            if not made.error and not self.standard.same(made.value, theirs.value, case.arguments):
                return False
        return True

    def _error_speaks_for_itself(self) -> bool:
        errors = [made.error for made in self.calls if made.error]
        return any(isinstance(error, Endless) or mistakes.translated(error) for error in errors)


def seen_in_source(failure: Failure) -> str:
    """It has `^` for a power, or a `return` that ends a loop in its first pass."""
    return mistakes.seen_in_source(failure.function)


def known_mistake(failure: Failure) -> str:
    """It gives the results of one of the exercise's known mistakes."""
    if all(made.error for made in failure.calls):  # two errors of one type may have two causes
        return ""
    matching = (advice for advice, slip in failure.slips.items() if failure.behaves_like(slip))
    return next(matching, "")


def fails_on_integers(failure: Failure) -> str:
    """It is right once all its inputs are floats."""
    passes = (failure.standard.passes(failure.function, in_floats(case)) for case in failure.cases)
    return FAILS_ON_INTEGERS if all(passes) else ""


def small_repair(failure: Failure) -> str:
    """It is right after one small change, such as `@` for `*`."""
    for message, repaired in repairs.of(failure.function):
        for case in failure.cases:
            made = call(repaired, case.arguments)
            if isinstance(made.error, Endless):
                return ""  # each further attempt might take as long
            if not failure.standard.same(made.value, case.wanted, case.arguments):
                break
        else:
            return message
    return ""


def name_of_notebook(failure: Failure) -> str:
    """It uses the notebook's data in place of its arguments."""
    return mistakes.notebook_variable(failure.function)


def unused_argument(failure: Failure) -> str:
    """It computes a result without one of its arguments."""
    if any(made.error or made.value is None for made in failure.calls):
        return ""
    return mistakes.unused_argument(failure.function)


def shapes(failure: Failure) -> str:
    """Two arrays did not fit together, which has several causes. So this guess comes last."""
    if not any("could not be broadcast" in str(made.error) for made in failure.calls):
        return ""
    return "Two arrays have shapes that do not fit. If you meant a matrix product, write `@`."
