"""Homework or an exam on paper: a different copy for each student, and the key."""

import csv
import io
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...inputs.errors import InputError
from ...workbook.practice.draws import Draws
from ...workbook.practice.kinds import Kind
from ...workbook.practice.problem import Problem, Step
from ...workbook.practice.writing import as_html, counted_marks, question_html

FILES = ("sheets.html", "key.html", "key.csv")
LARGEST_SEED = 10**9 - 1
TRIES = 10  # for a problem that no earlier copy has
INSTRUCTIONS = (
    "Show your working, and underline each answer. You need no calculator. Fractions are welcome. "
    "A step that follows rightly from an earlier mistake still earns its marks."
)
FOR_THE_MARKER = (
    "Give full marks for a step that follows rightly from an earlier mistake. Where the answer is "
    "yes or no and has 2 marks, one is for the word and one for the reason."
)


class Posed(NamedTuple):
    kind: Kind
    seed: int
    problem: Problem


Copy = Sequence[Posed]


def require_free(folder: Path) -> None:
    if found := [name for name in FILES if (folder / name).exists()]:
        raise InputError(
            f"{folder} already has {', '.join(found)}. Nothing was changed, since a class may "
            "have those sheets. Name another folder."
        )


def draw_copies(kinds: Sequence[Kind], count: int, seed: int) -> list[Copy]:
    """Draw the problems. With more copies, the first ones stay as they were."""
    random, used = Draws(f"sheet/{seed}"), set[str]()

    def unused(kind: Kind) -> Posed:
        for _ in range(TRIES):
            own_seed = random.integer(0, LARGEST_SEED)
            problem = kind.problem(own_seed)
            if _identity(problem) not in used:
                break
        used.add(_identity(problem))
        return Posed(kind, own_seed, problem)

    return [[unused(kind) for kind in kinds] for _ in range(count)]


def repeats(copies: Sequence[Copy]) -> int:
    """Count the copies that are the same as an earlier one."""
    return len(copies) - len({tuple(_identity(one.problem) for one in copy) for copy in copies})


def _identity(problem: Problem) -> str:
    """Return the data of a question. Asking for it in other words makes no new problem."""
    return str([np.asarray(value).tolist() for value in problem.given.values()] or problem.question)


def write(folder: Path, copies: Sequence[Copy], title: str, seed: int) -> None:
    """Write all three files, or none."""
    texts = [
        _page(title, [_sheet(copy, k, title) for k, copy in enumerate(copies, 1)]),
        _page(f"Key: {title}", [_key(copy, k, title, seed) for k, copy in enumerate(copies, 1)]),
        _table(copies),
    ]
    folder.mkdir(parents=True, exist_ok=True)
    written = []
    try:
        for name, text in zip(FILES, texts, strict=True):
            with (folder / name).open("x", encoding="utf-8", newline="") as file:
                written.append(folder / name)
                file.write(text)
    except BaseException:
        for path in written:
            path.unlink()
        raise


def _page(title: str, copies: Sequence[str]) -> str:
    style = Path(__file__).with_name("sheets.css").read_text(encoding="utf-8")
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{escape(title)}'
        f"</title>\n<style>\n{style}</style></head><body>\n{''.join(copies)}</body></html>\n"
    )


def _sheet(copy: Copy, number: int, title: str) -> str:
    problems = "1 problem" if len(copy) == 1 else f"{len(copy)} problems"
    marks = counted_marks(sum(posed.problem.marks for posed in copy))
    head = (
        f"<header><h1>{escape(title)} <span>Copy {number}</span></h1>"
        '<p class="name"><span>Name</span><span>Student number</span></p>'
        f"<p>This paper has {problems}, for {marks}. {INSTRUCTIONS}</p></header>"
    )
    pages = []
    for k, (kind, _, problem) in enumerate(copy, 1):
        steps = "".join(_room(label, step) for label, step in problem.parts.items())
        pages.append(
            f'<section class="problem">{head if k == 1 else ""}'
            f"<h2>{k}. {escape(kind.title)} <span>{counted_marks(problem.marks)}</span></h2>"
            f"<div>{question_html(problem)}</div>{steps}"
            f"<footer>Copy {number}, problem {k} of {len(copy)}</footer></section>\n"
        )
    return f'<article class="sheet">{"".join(pages)}</article>\n'


def _room(label: str, step: Step) -> str:
    """The room to work depends on the marks alone, and so tells nothing of the answer."""
    ask = step.ask + (" Give a reason." if step.ask.endswith("?") else "")
    return f'<div class="room" style="--marks:{step.marks}">{_part(label, ask, step)}</div>'


def _part(label: str, text: str, step: Step) -> str:
    return (
        f'<div class="part"><b>{label}</b><div>{as_html(text)}</div>'
        f"<span>[{step.marks}]</span></div>"
    )


def _key(copy: Copy, number: int, title: str, seed: int) -> str:
    marks = counted_marks(sum(posed.problem.marks for posed in copy))
    blocks = [
        f"<header><h1>Key: {escape(title)} <span>Copy {number}</span></h1>"
        f"<p>{marks} in all. {FOR_THE_MARKER} Made with <code>--seed {seed}</code>.</p></header>"
    ]
    for k, (kind, own_seed, problem) in enumerate(copy, 1):
        steps = "".join(
            _part(label, f"{step.ask}\n\n{step.working}", step)
            for label, step in problem.parts.items()
        )
        blocks.append(
            f'<section><div class="question"><h2>{k}. {escape(kind.title)} <span>Copy {number} · '
            f"{escape(kind.name)}, seed {own_seed} · {counted_marks(problem.marks)}</span></h2>"
            f"{question_html(problem)}</div>{steps}</section>\n"
        )
    return f'<article class="key">{"".join(blocks)}</article>\n'


def _table(copies: Sequence[Copy]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["copy", "problem", "seed", "step", "answer"])
    for number, copy in enumerate(copies, 1):
        for kind, seed, problem in copy:
            for step in problem.steps:
                writer.writerow([number, kind.name, seed, step.name, _cell(step.answer)])
    return text.getvalue()


def _cell(answer: Any) -> str:
    """Write a word as it is, and numbers as JSON.

    >>> _cell([[1.0, -0.0], [2.5, 1 / 3]])
    '[[1, 0], [2.5, 0.333333333333]]'
    """
    if isinstance(answer, str):
        return answer
    if np.ndim(answer):
        return f"[{', '.join(map(_cell, answer))}]"
    return f"{answer + 0.0:.12g}"
