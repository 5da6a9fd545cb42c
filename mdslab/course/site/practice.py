"""A kind of practice problem on the site. Its problems are drawn ahead, for static/practice.js."""

import json
import re
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist

from ...workbook.judging.exercise import Exercise
from ...workbook.practice import kinds
from ...workbook.practice.marking import TOO_LARGE, WORDS, choices
from ...workbook.practice.problem import Problem, Step
from ...workbook.practice.writing import as_html, counted_marks, question_html
from .answers import answer_key
from .outputs import Outputs
from .tracing import trace

SEEDS = range(1, 21)
_CALL = re.compile(r"""practice\(\s*["']([^"']+)["']""")


def practice_box(source: str, course: Path, outputs: Outputs) -> str:
    """Return the HTML for a cell that calls `practice`, and add its script to the outputs."""
    if not (call := _CALL.search(source)):
        raise ValueError('a cell with the tag `practice` must call practice("KIND").')
    kind = kinds.load(call[1], course)
    address = f"{outputs.folder}/practice-{kind.name}.js"
    outputs.files[address] = script_of(kind).encode()
    return (
        f'<form class="practice mathjax_ignore" data-kind="{escape(kind.name)}">'
        "<noscript>These problems need JavaScript.</noscript></form>"
        f'<script src="{escape(address)}" defer></script>'
    )


def script_of(kind: kinds.Kind) -> str:
    problems = [_problem(kind.problem(seed), seed) for seed in SEEDS]
    data = {"name": kind.name, "problems": problems, "words": WORDS, "tooLarge": TOO_LARGE}
    return f"window.addPractice({json.dumps(data, separators=(',', ':'))});\n"


def _problem(problem: Problem, seed: int) -> dict[str, Any]:
    working = (f"**{label}** {step.working.strip()}" for label, step in problem.parts.items())
    shapes = {step.name: np.shape(step.answer) for step in problem.steps}
    return {
        "seed": seed,
        "question": question_html(problem),
        "steps": [_step(label, step, shapes) for label, step in problem.parts.items()],
        "working": as_html("\n\n".join(working)),
    }


def _step(label: str, step: Step, shapes: dict[str, tuple[int, ...]]) -> dict[str, Any]:
    is_word = isinstance(step.answer, str)
    return {
        "name": step.name,
        "label": label,
        "ask": as_html(f"**{label}** {step.ask} ({counted_marks(step.marks)})"),
        "hints": [as_html(hint, inline=True) for hint in step.hints],
        "choices": choices(step) if is_word else None,
        "shape": shapes[step.name],
        "answer": None if is_word else np.ravel(step.answer).astype(float).tolist(),
        "isMap": step.is_map,
        "anySigns": step.any_signs,
        "key": answer_key(step if is_word else _plain(step)),
        "uses": step.uses,
        "follows": step.follows and trace(step.follows, [shapes[name] for name in step.uses]),
    }


def _plain(step: Step) -> Exercise:
    """Return a step in the form that the script compares: a map is its list of distances."""
    shape = np.shape(step.answer)

    def compared(value: Any) -> Any:
        return pdist(np.reshape(value, (shape[0], -1))) if step.is_map else np.array(value, float)

    slips = {text: compared(slip) for text, slip in step.slips.items() if np.shape(slip) == shape}
    return Exercise(hint="", answer=compared(step.answer), slips=slips, tolerance=step.tolerance)
