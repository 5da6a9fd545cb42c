"""`practice`, as a learner calls it."""

import secrets
from html import escape
from pathlib import Path
from typing import Any, overload

import numpy as np
from IPython.core.getipython import get_ipython
from IPython.display import display

from ...inputs.errors import InputError, require_count
from ..judging import catalogue
from . import kinds
from .marking import Reply, reply_to
from .writing import as_html, counted_marks, question_html

NEW_SEEDS = 100_000  # a seed is short enough to write down


class Text(str):
    """Markdown, which a notebook shows as HTML."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return as_html(str(self))


class Working(Text):
    """It is folded, so that Run All gives no answer away."""

    def _repr_html_(self) -> str:
        return f"<details><summary>Show the working</summary>{as_html(str(self))}</details>"


class Practice:
    """One problem, with its check and its working.

    Attributes
    ----------
    kind : str
    seed : int
    given : dict
        The numbers in the question.
    answers : dict
        The answer to each step, in the order of the steps.
    """

    def __init__(self, kind: kinds.Kind, seed: int) -> None:
        self._kind, self._problem = kind, kind.problem(seed)
        self._shown_in: int | None = None
        self.kind, self.seed = kind.name, seed
        self.given = {name: _copy(value) for name, value in self._problem.given.items()}
        self.answers = {step.name: _copy(step.answer) for step in self._problem.steps}

    def check(self, *unnamed: Any, **answers: Any) -> Reply:
        """Check any of the steps, by name. The reply is true if all of those are right."""
        steps = [step.name for step in self._problem.steps]
        if unknown := [name for name in answers if name not in steps]:
            raise InputError(f"there is no step {unknown[0]}. The steps are: {', '.join(steps)}.")
        if unnamed:
            example = ", ".join(f"{name}=..." for name in steps)
            raise InputError(f"give each answer with the name of its step: check({example}).")
        return reply_to(self._problem, answers, f"{self.kind}, seed {self.seed}")

    def solution(self) -> Working:
        """Return the working, line by line, with this problem's numbers."""
        blocks = [f"**{self._kind.title}, seed {self.seed}: the working**"]
        for label, step in self._problem.parts.items():
            blocks.append(f"**{label}** {step.working.strip()}")
        if section := self._kind.section:
            file, place = section.partition("#")[0], self._kind.taught_in
            if Path(file).exists():
                place = f"[{place}](<{section}>)"
            elif Path("..", file).exists():  # a shorter route's folder lacks some chapters
                place = f"[{place}](<../{section}>)"
            blocks.append(f"This is taught in {place}.")
        return Working("\n\n".join(blocks))

    def __repr__(self) -> str:
        figures = [f"Figure: {alt}" for alt, _ in self._problem.figures]
        question = self._problem.question.strip()
        return "\n\n".join([self._heading(), question, *figures, self._steps()])

    def _repr_html_(self) -> str:
        heading = f"<p><b>{escape(self._heading())}</b></p>"
        return heading + question_html(self._problem) + as_html(self._steps())

    def _ipython_display_(self) -> None:
        """Show the question once in a cell, even if the call of `practice` is its last line."""
        cell = getattr(get_ipython(), "execution_count", 0)
        if self._shown_in != cell:
            self._shown_in = cell
            display({"text/plain": repr(self), "text/html": self._repr_html_()}, raw=True)  # type: ignore[no-untyped-call]

    def _heading(self) -> str:
        return f"{self._kind.title}, seed {self.seed}"

    def _steps(self) -> str:
        return "\n\n".join(
            f"**{label}** `{step.name}`: {step.ask} ({counted_marks(step.marks)})"
            for label, step in self._problem.parts.items()
        )


@overload
def practice() -> Text: ...
@overload
def practice(kind: str, seed: int | None = None) -> Practice: ...


def practice(kind: str | None = None, seed: int | None = None) -> Practice | Text:
    """Show a problem to work by hand, and return it. With no kind, list the kinds.

    Parameters
    ----------
    kind : str, optional
        It is looked up in a folder `problems` beside the notebook, and then among the workbook's.
    seed : int, optional
        A seed gives the same problem on every machine, and in every release. By default it is new.

    Returns
    -------
    Practice
        Its `check(step=answer, ...)` marks any of the steps, and `solution()` gives the working.
        `given` and `answers` hold the numbers.

    Examples
    --------
    >>> p = practice("pava", seed=7)  # doctest: +ELLIPSIS
    Monotone regression, seed 7
    ...
    >>> bool(p.check(disparities=sorted(p.given["distances"])))
    False
    """
    course = None if catalogue.is_marking() else Path.cwd()
    if kind is None:
        found = (kinds.load(name, course) for name in kinds.names(course))
        return Text("\n".join(f'- `practice("{one.name}")`: {one.title}' for one in found))
    if seed is None:
        seed = secrets.randbelow(NEW_SEEDS)
    require_count("seed", seed, least=0)
    posed = Practice(kinds.load(kind, course), int(seed))
    display(posed)  # type: ignore[no-untyped-call]
    return posed


def _copy(value: Any) -> Any:
    """Return a word as it is, a number as a float, and anything else as a new array of floats."""
    if isinstance(value, str):
        return value
    array = np.array(value, float) + 0.0  # adding 0 turns −0 into 0
    return array if array.ndim else float(array)
