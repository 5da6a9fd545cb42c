"""What an exercise is: a right answer, the known slips, and how an answer is judged by them."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from ..inputs.arrays import Matrix
from .calling import Call, call, explain, own_lines
from .comparing import Pair, Unusable, as_distances, difference, is_blank, parts, size
from .evidence import Evidence
from .watchdog import Endless

Trial: TypeAlias = tuple[Any, ...]


class Verdict(NamedTuple):
    """`message` is one line, the same for all who make one mistake, so that it can be counted."""

    outcome: Literal["untried", "right", "wrong"]
    message: str = ""
    detail: str = ""
    evidence: Evidence | None = None


_UNTRIED = Verdict("untried", "Replace the ... above, then run that cell and this one.")


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """A question's right answer, and its replies. docs/authoring.md describes each field.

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
    retired: bool = False

    @property
    def hints(self) -> tuple[str, ...]:
        return (self.hint,) if isinstance(self.hint, str) else self.hint

    @property
    def is_plain(self) -> bool:
        """Say whether the answer is a letter, number or array that is simply compared."""
        return not self.trials and not self.accepts

    @cached_property
    def cases(self) -> list[tuple[Trial, Any]]:
        """Return each trial with its right result, from the smallest to the largest."""
        trials = self.trials() if callable(self.trials) else self.trials
        ordered = sorted(trials, key=lambda trial: sum(getattr(a, "size", 1) for a in trial))
        calls = [call(self.answer, trial) for trial in ordered]
        for made in calls:
            if made.error:
                raise RuntimeError("the exercise's own answer fails on a trial") from made.error
        return [(trial, made.value) for trial, made in zip(ordered, calls, strict=True)]

    @np.errstate(all="ignore")  # a wrong answer may hold any number
    def judge(self, given: Any) -> Verdict:
        if is_blank(given):
            return _UNTRIED
        if callable(self.answer) and not callable(given):
            return Verdict("wrong", "Pass the function itself, without calling it.")
        if self.is_plain:
            return self._judge_value(given)
        verdict = self._judge_function(given) if self.trials else Verdict("right")
        if self.accepts and verdict.outcome == "right":
            return self._judge_property(given, self.accepts)
        return verdict

    def _judge_value(self, given: Any) -> Verdict:
        if self._same(given, self.answer):
            return Verdict("right")
        if advice := self._slip(given):
            return Verdict("wrong", advice)
        if isinstance(self.answer, str):
            return self._advised('Answer with the letter of one option, in quotes, such as "a".')
        return self._mismatch(given, self.answer)

    def _judge_property(self, given: Any, accepts: Callable[[Any], str]) -> Verdict:
        made = call(accepts, [given])
        if made.error is None and not made.value:
            return Verdict("right")
        if _meets_blank(made):
            return _UNTRIED
        if made.error and callable(given) and own_lines(made.error, given):
            return Verdict("wrong", *explain(made.error, given))
        complaint = made.value or "That is not the kind of answer that the question asks for."
        message, _, detail = complaint.partition("\n")
        return Verdict("wrong", self._slip(given) or message, detail)

    def _judge_function(self, given: Callable[..., Any]) -> Verdict:
        calls: list[Call] = []
        for trial, _ in self.cases:
            calls.append(made := call(given, trial))
            if (made.value is not None and is_blank(made.value)) or _meets_blank(made):
                return _UNTRIED
            if isinstance(made.error, Endless):
                break
        faults = (self._fault(given, made, *self.cases[k]) for k, made in enumerate(calls))
        fault = next(filter(None, faults), None)
        if fault is None:
            return Verdict("right")
        if self.faulty and self._behaves_like(self.faulty, calls):
            return Verdict("untried", "The function still has the bug that it came with.")
        known = (advice for advice, slip in self.slips.items() if self._behaves_like(slip, calls))
        return fault._replace(message=next(known, fault.message))

    def _fault(self, given: Any, made: Call, trial: Trial, wanted: Any) -> Verdict | None:
        """Return what is wrong with one call, if anything."""
        if made.error:
            verdict = Verdict("wrong", *explain(made.error, given))
        elif made.value is None:
            verdict = Verdict("wrong", "Your function gave None. Does it end with a return?")
        elif not self._same(made.value, wanted, trial):
            verdict = self._mismatch(made.value, wanted, trial)
        elif objection := self._objection(made, trial, wanted):
            verdict = objection
        else:
            return None
        printed = f"\nIt printed:\n{made.printed}" if made.printed else ""
        evidence = (verdict.evidence or Evidence({}))._replace(inputs=_named(given, trial))
        return verdict._replace(detail=(verdict.detail + printed).strip(), evidence=evidence)

    def _objection(self, made: Call, trial: Trial, wanted: Any) -> Verdict | None:
        """Let a stricter kind of exercise refuse a call whose values are right."""
        return None

    def _behaves_like(self, other: Callable[..., Any], calls: list[Call]) -> bool:
        for made, (trial, _) in zip(calls, self.cases, strict=False):
            theirs = call(other, trial)
            if type(made.error) is not type(theirs.error):
                return False
            if not (made.error or self._same(made.value, theirs.value, trial)):
                return False
        return True

    def _slip(self, given: Any) -> str:
        return next((advice for advice, slip in self.slips.items() if self._same(given, slip)), "")

    def _same(self, given: Any, wanted: Any, trial: Trial = ()) -> bool:
        if isinstance(wanted, str):
            return str(given).strip(" ().").lower() == wanted.lower()
        if given is None or callable(wanted):
            return given is wanted
        try:
            return all(self._pair(a, b, trial).agrees for a, b in parts(given, wanted))
        except Unusable:
            return False

    def _pair(self, given: Matrix, wanted: Matrix, trial: Trial) -> Pair:
        if self.any_signs and given.shape == wanted.shape:
            # Ours is the one to change, so that the learner is shown their own numbers.
            wanted = wanted * np.where(np.sum(given * wanted, axis=0) < 0, -1, 1)
        if self.is_map:
            given, wanted = as_distances(given, wanted)
        # A right result of 1e-17 is rounding error, which another right answer need not share.
        rounding = 1e-13 * max(map(size, trial), default=0)
        return Pair(given, wanted, max(self.tolerance * (size(wanted) or 1), rounding))

    def _mismatch(self, given: Any, wanted: Any, trial: Trial = ()) -> Verdict:
        try:
            pairs = [(a, b, self._pair(a, b, trial)) for a, b in parts(given, wanted)]
        except Unusable as reason:
            return self._advised(str(reason), f"It should give {wanted!r}." if trial else "")
        k = next(k for k, (_, _, pair) in enumerate(pairs) if not pair.agrees)
        a, b, pair = pairs[k]
        of_map = self.is_map and a.ndim == 2 and a.shape == b.shape
        kind, detail = difference(pair, reveal=bool(trial), of_map=of_map)
        part = f"Look at part {k + 1} of the {len(pairs)}. " if len(pairs) > 1 else ""
        shown = Pair(a, b, pair.slack) if of_map else pair
        evidence = Evidence({}, shown, of_map) if trial else None
        return self._advised(kind, part + detail)._replace(evidence=evidence)

    def _advised(self, message: str, detail: str = "") -> Verdict:
        return Verdict("wrong", f"{message} {self.advice}".strip(), detail)


def _meets_blank(made: Call) -> bool:
    """Say whether a call failed by computing with the `...` of a stub."""
    return bool(re.search("'ellipsis'|type ellipsis", str(made.error)))


def _named(function: Callable[..., Any], trial: Trial) -> dict[str, Any]:
    """Name a trial's arguments as the learner's function does, if it can take them."""
    try:
        names = list(inspect.signature(function).bind(*trial).arguments)
    except (TypeError, ValueError):
        names = []
    if len(names) != len(trial):
        names = [f"argument_{k + 1}" for k in range(len(trial))]
    return dict(zip(names, trial, strict=True))
