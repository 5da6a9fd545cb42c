"""Mark the steps of a problem in turn, and give credit for what follows from an earlier mistake.

The site's static/practice.js does the same, with the sentences in `WORDS`.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...inputs.arrays import Matrix
from ..judging import comparing, forms
from ..judging.feedback import Feedback
from ..judging.verdict import Verdict
from .problem import Problem, Step

WORDS = {
    "first": "Step {step} is the first that is wrong. {message}",
    "right": "Step {step} is right.",
    "wrong": "Step {step} is wrong too. {message}",
    "follows": "Step {step} follows rightly from your earlier mistake, so it earns its marks.",
    "some": "That is {right} of the {steps} steps. Next is {step}.",
    "all": "That is the whole problem.",
}
# The last line of a reply's text, which is what a saved notebook keeps
RECORD = re.compile(
    r"^Practice: (?P<kind>\S+), seed (?P<seed>\d+), "
    r"(?P<right>\d+) of (?P<steps>\d+) steps right\.$",
    re.MULTILINE,
)
TOO_LARGE = 1e12  # nothing is computed from such an answer, since it might overflow
_SYNONYMS = {"true": "yes", "y": "yes", "false": "no", "n": "no"}


class Mark(NamedTuple):
    """`outcome` is a verdict's, or "follows". `title` names the step, as in "(b) `B`"."""

    step: Step
    title: str
    outcome: str
    verdict: Verdict

    def sentence(self, key: str) -> str:
        return WORDS[key].format(step=self.title, message=self.verdict.message)


@dataclass(frozen=True, repr=False)
class Reply(Feedback):
    """It is true if every step that was named is right. `mdslab progress` reads `record`."""

    record: str = ""
    has_blanks: bool = False

    def __bool__(self) -> bool:
        return self.outcome == "right" and not self.has_blanks

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{self.record}"


def reply_to(problem: Problem, answers: Mapping[str, Any], name: str) -> Reply:
    """Mark the answers, which are keyed by their steps. `name` is the problem's kind and seed."""
    marks = _marks(problem, answers)
    tried = [mark for mark in marks if mark.outcome != "untried"]
    wrong = [mark for mark in marks if mark.outcome == "wrong"]
    left = [mark for mark in marks if mark.outcome != "right"]
    right = len(marks) - len(left)
    lines = []
    if wrong:
        outcome, message = "wrong", wrong[0].sentence("first")
        lines = [mark.sentence(mark.outcome) for mark in tried if mark is not wrong[0]]
        lines.insert(0, wrong[0].verdict.detail)
    elif not tried:
        outcome, message = "untried", "Put an answer in place of a `...`, and run this cell again."
    elif left:
        outcome = "right"
        message = WORDS["some"].format(right=right, steps=len(marks), step=left[0].title)
    else:
        outcome, message = "right", WORDS["all"]
    hints = (wrong or left or marks)[0].step.hints
    return Reply(
        outcome,
        message,
        hints[0],
        hints[1:],
        "\n".join(lines).strip(),
        record=f"Practice: {name}, {right} of {len(marks)} steps right.",
        has_blanks=len(tried) < len(answers),
    )


def _marks(problem: Problem, answers: Mapping[str, Any]) -> list[Mark]:
    own: dict[str, Matrix] = {}  # the learner's numbers, for the steps where they are not ours
    marks = []
    for label, step in problem.parts.items():
        given = answers.get(step.name, ...)
        carried = _carried(problem, step, own)
        verdict = _judged(step, given)
        outcome: str = verdict.outcome
        if outcome == "wrong" and carried is not None:
            outcome = "follows" if _follows(step, carried, given) else outcome
        numbers = carried if outcome == "untried" else _numbers(step, given)
        if outcome != "right" and numbers is not None:
            own[step.name] = numbers
        marks.append(Mark(step, f"{label} `{step.name}`", outcome, verdict))
    return marks


def _follows(step: Step, carried: Matrix, given: Any) -> bool:
    answer = ("yes" if carried else "no") if isinstance(step.answer, str) else carried
    return _judged(replace(step, answer=answer, slips={}), given).outcome == "right"


def _judged(step: Step, given: Any) -> Verdict:
    if isinstance(step.answer, str) and not comparing.is_blank(given):
        word = forms.letter(given)
        if step.answer in ("yes", "no"):
            word = _SYNONYMS.get(word, word)
        if word not in choices(step):
            return Verdict("wrong", f"Answer with one of these: {', '.join(choices(step))}.")
        return step.judge(word)
    numbers = _numbers(step, given) if np.ndim(step.answer) else None
    verdict = step.judge(given if numbers is None else numbers)
    # One wrong coordinate changes several distances, so the furthest off says little.
    return verdict._replace(detail="") if step.is_map and numbers is not None else verdict


def choices(step: Step) -> list[str]:
    """Return the words that may answer a step, in an order that does not tell which is right."""
    words = sorted({step.answer, *step.slips.values()})
    return ["yes", "no"] if step.answer in ("yes", "no") else words


def _numbers(step: Step, given: Any) -> Matrix | None:
    """Return an answer as an array of the right shape, if it is one."""
    if isinstance(step.answer, str) or comparing.is_blank(given):
        return None
    try:
        numbers = comparing.numbers(forms.readings(given, one_number=np.size(step.answer) == 1)[0])
    except comparing.Unusable:
        return None
    if numbers.squeeze().shape != np.squeeze(step.answer).shape:
        return None
    return numbers.reshape(np.shape(step.answer)) if _is_moderate(numbers) else None


@np.errstate(all="ignore")  # a wrong answer may lead to the root of a negative number
def _carried(problem: Problem, step: Step, own: Mapping[str, Matrix]) -> Matrix | None:
    """Return what follows for a step from the learner's own numbers, if it uses any of them."""
    if step.follows is None or not own.keys() & set(step.uses):
        return None
    ours = {earlier.name: earlier.answer for earlier in problem.steps}
    used = [np.asarray(own.get(name, ours[name]), float)[()] for name in step.uses]
    carried = np.asarray(step.follows(*used), float)
    return carried if _is_moderate(carried) else None


def _is_moderate(numbers: Matrix) -> bool:
    return bool((np.abs(numbers) < TOO_LARGE).all())
