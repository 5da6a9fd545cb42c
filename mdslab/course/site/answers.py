"""Where a reader of the site answers: a box that static/answers.js judges, or room to write.

The box carries the exercise's answer and slips, each with the line that `check` replies to it.
The lines for other wrong answers come from `check` too, by handing it one of each kind.
"""

import json
from collections.abc import Callable
from html import escape
from typing import Any

import numpy as np

from ...workbook.judging import comparing
from ...workbook.judging.exercise import MORE_DIGITS, ROUND_LAST, Exercise
from ...workbook.judging.feedback import Feedback

MOST_NUMBERS = 25


def has_box(exercise: Exercise) -> bool:
    """Say whether an exercise's answer is a letter, or few enough numbers to type."""
    if not exercise.is_plain or exercise.is_map or hasattr(exercise, "questions"):
        return False
    return sum(map(np.size, _parts(exercise.answer))) <= MOST_NUMBERS


def answer_boxes(name: str, exercise: Exercise, label: str | None = None) -> str:
    """Return an exercise's box, or a box for each question of a self-test, or else ""."""
    if questions := getattr(exercise, "questions", ()):
        return "".join(_self_test_box(name, question) for question in questions)
    return answer_box(name, exercise, label or "Your answer") if has_box(exercise) else ""


def answer_box(name: str, exercise: Exercise, label: str = "Your answer", advice: str = "") -> str:
    """With `advice`, another answer is not marked as wrong, and gets only that advice."""
    label = f"{escape(label)} <small>({escape(_form_of(exercise.answer))})</small>"
    return (
        f'<form class="answer" data-exercise="{escape(name)}" data-advice="{escape(advice)}" '
        f'hidden data-key="{escape(json.dumps(answer_key(exercise)))}"><label><span>{label}</span>'
        '<input type="text" autocomplete="off" autocapitalize="none" spellcheck="false"></label>'
        '<button type="submit">Check</button><output class="mathjax_ignore"></output></form>'
    )


def writing_box(name: str) -> str:
    return (
        '<label class="written"><span>In your own words <small>(kept in this browser, and not '
        "checked)</small></span>"
        f'<textarea rows="4" data-written="{escape(name)}"></textarea></label>'
    )


def _self_test_box(name: str, question: Any) -> str:
    exercise, number = Exercise(hint="", answer=question.answer), question.number
    return answer_box(f"{name}-{number}", exercise, f"Question {number}", question.advice)


def answer_key(exercise: Exercise) -> dict[str, Any]:
    """Return what `window.verdict` needs to judge a typed answer."""
    right = exercise.answer

    def reply(given: Any) -> str:
        verdict = exercise.judge(given)
        return _first_line(Feedback(verdict.outcome, verdict.message, hint=""))

    def reply_to_each(change: Callable[[Any], Any]) -> str:
        changed = tuple(change(np.asarray(part, float)) for part in _parts(right))
        return reply(changed if isinstance(right, tuple) else changed[0])

    replies = {"unreadable": reply("?")}
    if not isinstance(right, str):
        replies["shape"] = reply_to_each(lambda part: np.zeros(part.size + 1))
        replies["infinite"] = reply_to_each(lambda part: np.full_like(part, np.inf))
        replies["digits"] = _first_line(Feedback("wrong", MORE_DIGITS, hint=""))
        replies["alongTheWay"] = _first_line(Feedback("wrong", ROUND_LAST, hint=""))
        replies["value"] = reply_to_each(lambda part: np.full_like(part, 1e99))
    known = [
        {
            "letter": value.lower() if isinstance(value, str) else None,
            "parts": [] if isinstance(value, str) else list(map(_array, _parts(value))),
            "isTuple": isinstance(value, tuple),
            "reply": reply(value),
        }
        for value in (right, *exercise.slips.values())
    ]
    rounding = {
        "well": comparing.ROUNDED_WELL,
        "tooMuch": comparing.ROUNDED_TOO_MUCH,
        "alongTheWay": comparing.ROUNDED_ALONG_THE_WAY,
        "mostDecimals": comparing.MOST_DECIMALS,
    }
    tolerance = exercise.tolerance
    return {"known": known, "replies": replies, "tolerance": tolerance, "rounding": rounding}


def _first_line(feedback: Feedback) -> str:
    return repr(feedback).partition("\n")[0].replace(", in quotes,", ",")


def _parts(value: Any) -> tuple[Any, ...]:
    return value if isinstance(value, tuple) else (value,)


def _array(value: Any) -> dict[str, Any]:
    array = np.asarray(value, float)
    # As text, since JSON has no NaN or infinity.
    return {"shape": array.shape, "values": [json.dumps(v) for v in array.ravel().tolist()]}


def _form_of(answer: Any) -> str:
    if isinstance(answer, str):
        return "a letter"
    shapes = [np.squeeze(part).shape for part in _parts(answer)]
    if shapes == [()]:
        return "a number, such as 0.25, 1/4 or sqrt(2)"
    if len(shapes) > 1 and any(shapes):
        return f"{len(shapes)} parts with commas between them, and each list in [brackets]"
    if len(shapes[0]) > 1:
        return "rows in brackets, such as [[1, 2], [3, 4]]"
    return "numbers with commas between them"
