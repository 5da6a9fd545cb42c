"""A task is an exercise whose answer joins the learner's library, and may call earlier answers."""

from collections.abc import Collection, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .calling import Call, call
from .comparing import numbers
from .exercise import Exercise
from .function_globals import is_ours, uses, with_stand_ins
from .trials import Case, in_integers, in_large_units
from .verdict import Verdict


@dataclass(frozen=True, kw_only=True)
class Task(Exercise):
    """The function is named as `answer` is. `earlier` has the tasks that it may call, by name."""

    number: str
    earlier: Mapping[str, "Task"] = field(default_factory=dict, repr=False)

    @property
    def title(self) -> str:
        return f"`{self.answer.__name__}` (task {self.number})"

    def judge(self, given: Any) -> Verdict:
        """Judge this function alone: ours stand in for any earlier ones that are at fault."""
        if getattr(given, "__name__", "") == "solution":  # it must run before the learner begins
            return self.alone(given, self.earlier)
        needed = uses(given)
        faulty = faults(self.earlier, given.__globals__, needed) if needed else {}
        verdict = self.alone(given, faulty)
        if verdict.outcome == "untried":
            return verdict
        if verdict.outcome == "wrong":
            return self._with_earlier_in_mind(verdict, given, faulty)
        if self._is_borrowed(given):
            message = "Borrowed from mdslab. Later tasks can use it, and you can come back to it."
            return Verdict("untried", message)
        for name, reason in faulty.items():
            said = reason.message if reason.outcome == "wrong" else "It is not written yet."
            return self._blame(name, f"{said}\n{reason.detail}")._replace(evidence=reason.evidence)
        return Verdict("right", self.remark_on_form(given))

    def alone(self, given: Any, replaced: Collection[str], *, find_cause: bool = True) -> Verdict:
        """Judge a function with ours in place of the earlier functions that are `replaced`."""
        given = with_stand_ins(given, self._ours(replaced))
        return super().judge(given) if find_cause else self._judge_function(given, find_cause=False)

    def _ours(self, names: Collection[str]) -> dict[str, Any]:
        return {name: self.earlier[name].answer for name in names}

    def remark_on_form(self, given: Any) -> str:
        """Return advice for a right function whose result is a list or a `np.matrix`, or ""."""
        case = self.cases[0]
        result = call(given, case.arguments).value
        if not np.ndim(case.wanted) or type(result) is np.ndarray:
            return ""
        kind = type(result).__name__
        return f"It returns a {kind}, and later tasks expect an array: use `np.array(result)`."

    def _with_earlier_in_mind(
        self, verdict: Verdict, given: Any, faulty: Mapping[str, Verdict]
    ) -> Verdict:
        """An earlier function may have passed its own check, and still break this one."""
        suspects = [name for name in self.earlier if name in uses(given) and name not in faulty]
        if not verdict.was_stopped:  # each further attempt would take as long
            for name in suspects:
                if self.alone(given, [*faulty, name], find_cause=False).outcome == "right":
                    return self._blame_with_input(name, given, faulty)
        for name in faulty:
            culprit = self.earlier[name].title
            return verdict.with_note(f"Ours stood in for {culprit}, which is not right yet either.")
        return verdict

    def _blame_with_input(self, name: str, given: Any, faulty: Collection[str]) -> Verdict:
        """Show an input that this task hands to an earlier function, and on which that fails."""
        earlier, theirs = self.earlier[name], given.__globals__[name]
        if remark := earlier.remark_on_form(theirs):
            return self._blame(name, remark)
        theirs = with_stand_ins(theirs, self._ours(faulty))
        for case in self._inputs_of(name, given, faulty):
            if found := earlier._wrong_result(theirs, call(theirs, case.arguments), case):
                blame = self._blame(name, f"{found.message}\n{found.detail}")
                return blame._replace(evidence=found.evidence)
        return self._blame(name, "With ours in its place, this one is right.")

    def _inputs_of(self, name: str, given: Any, faulty: Collection[str]) -> list[Case]:
        """Return the calls of an earlier function that `given` makes, with ours answering them."""
        cases = []

        def recording(*arguments: Any, **options: Any) -> Any:
            result = self.earlier[name].answer(*arguments, **options)
            if not options:
                cases.append(Case(deepcopy(arguments), deepcopy(result)))
            return result

        self._calls_of(with_stand_ins(given, self._ours(faulty) | {name: recording}))
        return cases

    def _blame(self, name: str, reason: str) -> Verdict:
        return Verdict(
            "wrong",
            f"The fault lies in {self.earlier[name].title}, not in this function.",
            f'Correct it, or go on with `{name} = borrow("{name}")`.\n'
            f"About `{name}`: {reason}".strip(),
        )

    def _is_borrowed(self, given: Any) -> bool:
        helpers = uses(given, stop_at=self.earlier) - self.earlier.keys()
        used = [given, *(given.__globals__.get(name) for name in helpers)]
        return given is not self.answer and any(map(is_ours, used))

    @cached_property
    def _variations(self) -> list[Case]:
        """A task must work on the learner's own data too, in whatever units they come."""
        integers = [c for c in in_integers(self.cases) if self._standard.passes(self.answer, c)]
        return [*integers, *in_large_units(self.answer, self.cases)]

    def _for_variation(self, wrong_result: Verdict, case: Case) -> Verdict:
        return wrong_result._replace(message=case.if_it_fails)

    def _broken_rule(self, made: Call, case: Case) -> Verdict | None:
        """Refuse what is harmless in one function, but would break those that call it."""
        if np.iscomplexobj(made.value):
            return Verdict(
                "wrong",
                "The values are right, but they are stored as complex numbers.",
                "For a symmetric matrix, use `eigh` and not `eig`. Otherwise take `.real`.",
            )
        shape = numbers(made.value).shape
        if shape != np.shape(case.wanted):
            shapes = f"Expected {np.shape(case.wanted)}, but got {shape}."
            return Verdict("wrong", "The values are right, but not the shape.", shapes)
        return super()._broken_rule(made, case)


def faults(
    tasks: Mapping[str, Task], namespace: Mapping[str, Any], names: Collection[str]
) -> dict[str, Verdict]:
    """Return the verdict on each of the learner's functions in `names` that is itself at fault."""
    found: dict[str, Verdict] = {}
    for name, task in tasks.items():
        if name not in names:
            continue
        if not callable(namespace.get(name)):
            found[name] = Verdict("wrong", "There is no such function now. Run its cell again.")
            continue
        verdict = task.alone(namespace[name], found)
        if verdict.outcome != "right":
            found[name] = verdict
    return found
