"""What an exercise is: a right answer, the known slips, and how an answer is judged by them."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Any

import numpy as np

from .. import unrun
from . import comparing, forms, mistakes
from .calling import Call, call, explain, own_lines
from .comparing import is_blank, is_unchanged
from .evidence import Evidence
from .standard import Standard
from .trials import FAILS_ON_INTEGERS, Case, Trial, cases_of, in_floats, in_integers
from .verdict import RIGHT, UNTRIED, Verdict
from .watchdog import Endless

__all__ = ["Exercise", "Trial"]

MORE_DIGITS = "That is close, but more digits are needed. Give at least three significant digits."
_CHANGES_ARGUMENT = Verdict(
    "wrong",
    "Your function changes an argument, which its caller still needs.",
    "`A **= 2`, `A -= m` and `A[i, j] = 0` all change A itself. Write `A = A**2`, or begin with "
    "`A = A.astype(float)`, which makes a copy.",
)


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """A question's right answer, and the replies to wrong ones.

    Parameters
    ----------
    hint : str or tuple of str
        Hints, from a small one to nearly the answer. Backticks mark code.
    answer : str, number, array, tuple or function
        The right answer. The members of a tuple are compared one by one.
    slips : dict, optional
        For each known mistake, one line of advice and the answer that the mistake gives.
    trials : list of tuples, or a function that returns one, optional
        If the answer is a function: the arguments to try it on.
    is_map : bool
        Two arrays are equal if their rows are equally far apart.
    any_signs : bool
        Each column of an array may have either sign.
    tolerance : float
        The allowed error, as a share of the right answer's largest entry.
    advice : str, optional
        Is given, as general advice, for a wrong answer that matches no slip.
    faulty : function, optional
        What the stub of a find-the-bug exercise does. An answer that does the same is untried.
    accepts : function, optional
        For an open question: takes the answer, and returns "" or a complaint. `answer` is then one
        example. Put the learner's own numbers after a newline, since first lines are counted.
    in_place : bool
        The function may change its arguments, as one that corrects a table may.
    retired : bool
        No chapter asks it any more, but saved notebooks may.

    Examples
    --------
    >>> Exercise(hint="Count them.", answer=3).judge(3).outcome
    'right'
    """

    hint: str | tuple[str, ...]
    answer: Any
    slips: Mapping[str, Any] = field(default_factory=dict)
    trials: Sequence[Trial] | Callable[[], Sequence[Trial]] = ()
    is_map: bool = False
    any_signs: bool = False
    tolerance: float = 1e-6
    advice: str = ""
    faulty: Callable[..., Any] | None = None
    accepts: Callable[[Any], str] | None = None
    in_place: bool = False
    retired: bool = False

    @property
    def hints(self) -> tuple[str, ...]:
        return (self.hint,) if isinstance(self.hint, str) else self.hint

    @property
    def is_plain(self) -> bool:
        """Say whether the answer is a letter, number or array that is simply compared."""
        return not self.trials and not self.accepts

    @cached_property
    def cases(self) -> list[Case]:
        """Return each trial with its right result, from the smallest to the largest."""
        return cases_of(self.answer, self.trials() if callable(self.trials) else self.trials)

    @property
    def _standard(self) -> Standard:
        return Standard(self.is_map, self.any_signs, self.tolerance, self.advice)

    @np.errstate(all="ignore")  # a wrong answer may hold any number
    def judge(self, given: Any) -> Verdict:
        """Say whether an answer is untried, right or wrong, and why."""
        if is_blank(given):
            return UNTRIED
        if isinstance(self.answer, str) and self.is_plain:
            return self._judge_letter(given)
        if not callable(self.answer):
            return self._judge_readings(given)
        if not callable(given):
            return Verdict("wrong", "Pass the function itself, without calling it.")
        verdict = self._judge_function(given)
        if self.accepts and verdict.outcome == "right":
            return self._judge_property(given, self.accepts)
        return verdict

    # Letters, numbers and arrays

    def _judge_letter(self, given: Any) -> Verdict:
        if self._standard.same(given, self.answer):
            return RIGHT
        if advice := self._slip(given):
            return Verdict("wrong", advice)
        return self._standard.advised(
            'Answer with the letter of one option, in quotes, such as "a".'
        )

    def _judge_readings(self, given: Any) -> Verdict:
        """An answer is right if any way to read it is. Otherwise reply to the likeliest."""
        one_number = not isinstance(self.answer, tuple) and np.size(self.answer) == 1
        verdicts = []
        for reading in forms.readings(given, one_number=one_number):
            if self.accepts:
                verdicts.append(self._judge_property(reading, self.accepts))
            else:
                verdicts.append(self._judge_value(reading))
        return RIGHT if RIGHT in verdicts else verdicts[0]

    def _judge_value(self, given: Any) -> Verdict:
        if self._standard.same(given, self.answer):
            return RIGHT
        if advice := self._slip(given):
            return Verdict("wrong", advice)
        error = self._standard.rounding_error(given, self.answer)
        if error <= comparing.ROUNDED_WELL:
            return RIGHT
        if error <= comparing.ROUNDED_TOO_MUCH:
            return Verdict("wrong", MORE_DIGITS)
        return self._standard.mismatch(given, self.answer)

    def _slip(self, given: Any) -> str:
        for advice, slip in self.slips.items():
            if self._standard.same(given, slip):
                return advice
        return ""

    # Open questions

    def _judge_property(self, given: Any, accepts: Callable[[Any], str]) -> Verdict:
        changes: list[bool] = []
        made = call(accepts, [_watched(given, changes) if callable(given) else given])
        if made.met_a_blank:
            return UNTRIED
        if made.error and callable(given) and own_lines(made.error, given):
            return self._for_error(made.error, given)
        if any(changes):
            return _CHANGES_ARGUMENT
        if made.error is None and not made.value:
            return RIGHT
        complaint = made.value or "That is not the kind of answer that the question asks for."
        message, _, detail = complaint.partition("\n")
        return Verdict("wrong", self._slip(given) or message, detail)

    # Functions

    def _judge_function(self, given: Callable[..., Any]) -> Verdict:
        calls: list[Call] = []
        for case in self.cases:
            made = call(given, case.arguments)
            if made.met_a_blank:
                return UNTRIED
            calls.append(made)
            if isinstance(made.error, Endless):
                break
        for made, case in zip(calls, self.cases, strict=False):
            if fault := self._fault(given, made, case):
                return self._diagnosed(fault, given, calls)
        for made, case in zip(calls, self.cases, strict=True):
            if objection := self._objection(made, case):
                return _with_input(objection, given, made, case)
        for case in self._variations:
            if fault := self._fault(given, call(given, case.arguments), case):
                return self._for_variation(fault, case)
        return RIGHT

    def _for_variation(self, fault: Verdict, case: Case) -> Verdict:
        """Nothing else calls this function, so a flaw that the trials do not show is a remark."""
        return Verdict("right", f"One remark: {case.if_it_fails}")

    @cached_property
    def _variations(self) -> list[Case]:
        """Return further cases, for a function that has passed the trials."""
        return [case for case in in_integers(self.cases) if self._passes(self.answer, case)]

    def _fault(self, given: Any, made: Call, case: Case) -> Verdict | None:
        """Return what is wrong with the result of one call, if anything."""
        if made.error:
            verdict = self._for_error(made.error, given)
        elif made.value is None and made.printed:
            message = "Your function prints its result, and returns nothing."
            verdict = Verdict("wrong", f"{message} Write `return` in place of `print`.")
        elif made.value is None:
            verdict = Verdict("wrong", "Your function gave None. Does it end with a `return`?")
        elif not self._standard.same(made.value, case.wanted, case.arguments):
            verdict = self._standard.mismatch(made.value, case.wanted, case.arguments)
        else:
            return None
        return _with_input(verdict, given, made, case)

    def _for_error(self, error: BaseException, given: Any) -> Verdict:
        if isinstance(error, NameError) and (sentence := unrun.cell_to_run(error.name)):
            return Verdict("untried", sentence)
        message, detail = explain(error, given)
        return Verdict("wrong", mistakes.translated(error) or message, detail)

    def _objection(self, made: Call, case: Case) -> Verdict | None:
        """Return what is wrong with a call whose values are right, if anything."""
        if self.in_place or is_unchanged(made.arguments, case.arguments):
            return None
        return _CHANGES_ARGUMENT

    def _diagnosed(self, fault: Verdict, given: Any, calls: list[Call]) -> Verdict:
        """Put the cause of a fault in place of its message, if the cause can be found."""
        if fault.outcome == "untried":
            return Verdict("untried", fault.message)
        if self.faulty and self._behaves_like(self.faulty, calls):
            return Verdict("untried", "The function still has the bug that it came with.")
        errors = [made.error for made in calls if made.error]
        is_explained = any(isinstance(e, Endless) or mistakes.translated(e) for e in errors)
        cause = mistakes.seen_in_source(given) or self._matching_slip(calls)
        if not cause and not is_explained:
            if all(self._passes(given, in_floats(case)) for case in self.cases):
                return fault._replace(message=FAILS_ON_INTEGERS)
            cause = self._repair_that_works(given) or mistakes.notebook_variable(given)
            cause = cause or mistakes.possible_cause(calls[0].error)
        return fault._replace(message=cause or fault.message)

    def _matching_slip(self, calls: list[Call]) -> str:
        if all(made.error for made in calls):  # two errors of one type need not have one cause
            return ""
        for advice, slip in self.slips.items():
            if self._behaves_like(slip, calls):
                return advice
        return ""

    def _repair_that_works(self, given: Any) -> str:
        for message, repaired in mistakes.repairs(given):
            for case in self.cases:
                made = call(repaired, case.arguments)
                if isinstance(made.error, Endless):
                    return ""  # each further attempt might take as long
                if made.error or not self._standard.same(made.value, case.wanted, case.arguments):
                    break
            else:
                return message
        return ""

    def _behaves_like(self, other: Callable[..., Any], calls: list[Call]) -> bool:
        for made, case in zip(calls, self.cases, strict=False):
            theirs = call(other, case.arguments)
            if type(made.error) is not type(theirs.error):
                return False
            if not made.error and not self._standard.same(made.value, theirs.value, case.arguments):
                return False
        return True

    def _passes(self, function: Callable[..., Any], case: Case) -> bool:
        return self._standard.same(
            call(function, case.arguments).value, case.wanted, case.arguments
        )


def _watched(function: Callable[..., Any], changes: list[bool]) -> Callable[..., Any]:
    """Return the same function, which notes in `changes` whether each call changed an argument."""

    @wraps(function)
    def watched(*arguments: Any, **options: Any) -> Any:
        before = deepcopy(arguments)
        result = function(*arguments, **options)
        changes.append(not is_unchanged(arguments, before))
        return result

    return watched


def _with_input(verdict: Verdict, given: Any, made: Call, case: Case) -> Verdict:
    """Add to a verdict the input of the call, and what the function printed."""
    if made.printed:
        verdict = verdict.with_note(f"It printed:\n{made.printed}")
    evidence = verdict.evidence or Evidence({})
    return verdict._replace(evidence=evidence._replace(inputs=_named(given, case.arguments)))


def _named(function: Callable[..., Any], trial: Trial) -> dict[str, Any]:
    """Name a trial's arguments as the learner's function does, if it can take them."""
    try:
        names = list(inspect.signature(function).bind(*trial).arguments)
    except (TypeError, ValueError):
        names = []
    if len(names) != len(trial):
        names = [f"argument_{k + 1}" for k in range(len(trial))]
    return dict(zip(names, trial, strict=True))
