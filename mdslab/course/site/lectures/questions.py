"""A chapter's exercise as a question for the room: its choices, and why each wrong one tempts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from html import escape
from random import Random
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np

from ....workbook.judging.exercise import Exercise
from ...chapters import Cell, check_call, tagged
from ...editions.cutting import REMARKS, cut
from ...editions.routes import COMPLETE
from ..markup import with_code
from ..wording import for_the_site
from .text import as_html, as_line

MOST_WRONG_CHOICES = 3  # more would not fit on a slide with their reasons
LARGEST_DENOMINATOR = 12  # 18/7 is easier to read than 2.571, but 1/64 is not
_OPTION = re.compile(r"^- \*\*([a-z])\.\*\* (.+(?:\n  .+)*)\n?", re.MULTILINE)


class Question(NamedTuple):
    """`prompt` is the chapter's Markdown without its heading, and `discussion` its solution's."""

    name: str
    prompt: str
    discussion: str
    exercise: Exercise


class Choice(NamedTuple):
    html: str
    is_right: bool
    reason: str = ""


def questions_in(cells: Sequence[Cell], exercises: Mapping[str, Exercise]) -> Iterator[Question]:
    cells = cut(cells, COMPLETE)
    starts = [k for k, cell in enumerate(cells) if tagged(cell, "exercise")]
    for start, end in zip(starts, [*starts[1:], len(cells)], strict=False):
        own = cells[start:end]
        lines = for_the_site(own[0].source).splitlines(keepends=True)[1:]
        prompt = "".join(line for line in lines if line.strip() not in REMARKS.values())
        texts = [c.source for c in own if c.cell_type == "markdown" and tagged(c, "solution")]
        for call in (check_call(cell.source) for cell in own if tagged(cell, "check")):
            if call and call.name in exercises:
                yield Question(call.name, prompt, "\n\n".join(texts), exercises[call.name])


def question_html(question: Question, *, with_prompt: bool) -> str:
    """Return the choices. One click marks the right one, and each later click gives a reason.

    Raise ValueError for an exercise that has no choices to offer.
    """
    is_lettered = isinstance(question.exercise.answer, str)
    choices = _options(question) if is_lettered else _numbers(question)
    if len(choices) < 2:
        raise ValueError(
            f"the exercise {question.name!r} has no choices to vote on. It needs lettered "
            "options, or an answer of numbers and some `slips`."
        )
    prompt = as_html(_OPTION.sub("", question.prompt)) if with_prompt else ""
    items = "".join(map(_item, ascii_lowercase, choices))
    kind = "options" if is_lettered else "numbers"
    return (
        f'<div class="question" data-exercise="{escape(question.name)}">{prompt}'
        f'<ol class="choices {kind} fragment custom">{items}</ol></div>'
    )


def _item(letter: str, choice: Choice) -> str:
    text = f'<b class="letter">{letter}</b><span class="choice">{choice.html}</span>'
    if choice.is_right:
        return f'<li class="right">{text}<span class="reason">✓ Right.</span></li>'
    reason = f'<span class="reason fragment mathjax_ignore">{with_code(choice.reason)}</span>'
    return f"<li>{text}{reason}</li>"


def _options(question: Question) -> list[Choice]:
    exercise = question.exercise
    reasons = {str(letter).lower(): advice for advice, letter in exercise.slips.items()}
    return [
        Choice(as_line(text), letter == exercise.answer.lower(), reasons.get(letter, ""))
        for letter, text in _OPTION.findall(question.prompt)
    ]


def _numbers(question: Question) -> list[Choice]:
    """Return the right answer among the first known mistakes, in an order fixed by the name."""
    exercise = question.exercise
    if not exercise.is_plain:
        return []
    wrong = [
        Choice(_shown(slip), False, advice)
        for advice, slip in exercise.slips.items()
        if not _is_rounded(slip, exercise.answer)
    ]
    choices = [Choice(_shown(exercise.answer), True), *wrong[:MOST_WRONG_CHOICES]]
    Random(question.name).shuffle(choices)
    return choices


def _is_rounded(slip: Any, answer: Any) -> bool:
    """Say if a slip is only the right number with too few decimals, which is no choice to vote on.

    >>> _is_rounded(0.85, 0.8536), _is_rounded(1, 0.8536)
    (True, False)
    """
    return isinstance(answer, float) and any(np.array_equal(slip, round(answer, k)) for k in (2, 3))


def _shown(value: Any) -> str:
    r"""Return numbers as a formula.

    >>> print(_shown([18 / 7, -0.5, 1 / 64]))
    \(({18/7},\ {-0.5},\ {0.01562})\)
    """
    return rf"\({escape(_tex(value))}\)"


def _tex(value: Any) -> str:
    if isinstance(value, tuple):
        return r",\ ".join(f"{{{_tex(member)}}}" for member in value)
    array = np.squeeze(np.asarray(value, float))
    if array.ndim == 0:
        return _number(float(array))
    if array.ndim == 1:  # in braces, a minus is a sign and not a subtraction
        return "(" + r",\ ".join(f"{{{_number(entry)}}}" for entry in array) + ")"
    rows = r" \\ ".join(" & ".join(map(_number, row)) for row in array)
    return rf"\left(\begin{{smallmatrix}}{rows}\end{{smallmatrix}}\right)"


def _number(value: float) -> str:
    if not np.isfinite(value):
        return rf"\text{{{value}}}"
    if np.isclose(value, round(value, 3), rtol=1e-9, atol=1e-12):
        return f"{round(value, 3) + 0.0:.10g}"
    fraction = Fraction(value).limit_denominator(LARGEST_DENOMINATOR)
    if np.isclose(value, float(fraction), rtol=1e-9, atol=0):
        return str(fraction)
    return np.format_float_positional(value, precision=4, fractional=False, trim="-")
