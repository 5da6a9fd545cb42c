"""What an exercise is: a right answer, the known mistakes, and how an answer is judged by them."""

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
from .diagnosis import Failure
from .evidence import Evidence
from .standard import Standard
from .trials import Case, Trial, cases_of, in_integers
from .verdict import RIGHT, UNTRIED, Verdict
from .watchdog import Endless

__all__ = ["Exercise", "Trial"]

MORE_DIGITS = "That is close, but more digits are needed. Give at least three significant digits."
ROUND_LAST = (
    "That is close, but not right. If you rounded along the way, keep the roots and fractions, or "
    "more digits, until the last step."
)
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
        Is given, as general advice, for a wrong answer that matches no known mistake.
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
        if advice := self._known_mistake(given):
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
        if advice := self._known_mistake(given):
            return Verdict("wrong", advice)
        error = self._standard.rounding_error(given, self.answer)
        if error <= comparing.ROUNDED_WELL:
            return RIGHT
        if error <= comparing.ROUNDED_TOO_MUCH:
            return Verdict("wrong", MORE_DIGITS)
        drift = self._standard.rounding_error(given, self.answer, along_the_way=True)
        if drift <= comparing.ROUNDED_ALONG_THE_WAY:
            return Verdict("wrong", ROUND_LAST)
        return self._standard.mismatch(given, self.answer)

    def _known_mistake(self, given: Any) -> str:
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
        return Verdict("wrong", self._known_mistake(given) or message, detail)

    # Functions

    def _judge_function(self, given: Callable[..., Any], *, find_cause: bool = True) -> Verdict:
        """Test three things in turn: the results, the side effects, and other inputs."""
        calls = self._calls_of(given)
        if any(made.met_a_blank for made in calls):
            return UNTRIED
        for made, case in zip(calls, self.cases, strict=False):
            if verdict := self._wrong_result(given, made, case):
                return self._with_cause(verdict, given, calls) if find_cause else verdict
        for made, case in zip(calls, self.cases, strict=True):
            if verdict := self._broken_rule(made, case):
                return _with_input(verdict, given, made, case)
        for case in self._variations:
            if verdict := self._wrong_result(given, call(given, case.arguments), case):
                return self._for_variation(verdict, case)
        return RIGHT

    def _calls_of(self, given: Callable[..., Any]) -> list[Call]:
        """Call a function on each case, until it turns out to be unwritten or endless."""
        calls = []
        for case in self.cases:
            made = call(given, case.arguments)
            calls.append(made)
            if made.met_a_blank or isinstance(made.error, Endless):
                break
        return calls

    def _wrong_result(self, given: Any, made: Call, case: Case) -> Verdict | None:
        """Describe a call that failed, or that returned nothing or wrong values."""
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
        message = mistakes.translated(error) or message
        return Verdict("wrong", message, detail, was_stopped=isinstance(error, Endless))

    def _with_cause(self, wrong_result: Verdict, given: Any, calls: list[Call]) -> Verdict:
        """Say why a result is wrong in place of how, if the cause can be found."""
        if wrong_result.outcome == "untried":
            return Verdict("untried", wrong_result.message)
        failure = Failure(given, calls, self.cases, self._standard, self.slips)
        if self.faulty and failure.behaves_like(self.faulty):
            return Verdict("untried", "The function still has the bug that it came with.")
        return wrong_result._replace(message=failure.cause() or wrong_result.message)

    def _broken_rule(self, made: Call, case: Case) -> Verdict | None:
        """Describe a call whose values are right, but which would harm its caller."""
        if self.in_place or is_unchanged(made.arguments, case.arguments):
            return None
        return _CHANGES_ARGUMENT

    @cached_property
    def _variations(self) -> list[Case]:
        """Return further cases, for a function that has passed the trials."""
        in_ints = in_integers(self.cases)
        return [case for case in in_ints if self._standard.passes(self.answer, case)]

    def _for_variation(self, wrong_result: Verdict, case: Case) -> Verdict:
        """Nothing else calls this function, so a flaw that the trials do not show is a remark."""
        return Verdict("right", f"One remark: {case.if_it_fails}")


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
