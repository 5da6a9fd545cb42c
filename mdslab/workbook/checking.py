"""`check`, as the chapters call it."""

import re
from dataclasses import dataclass, field
from html import escape
from typing import Any

from . import catalogue
from .evidence import Evidence

_LOOK = {
    "untried": ("○ Not tried yet.", "#8c8c8c"),
    "right": ("✓ Right.", "#009E73"),
    "wrong": ("✗ Not yet.", "#CC3311"),
}


@dataclass(frozen=True, repr=False)
class Feedback:
    """A reply to the learner. It is true only for a right answer.

    `message` is the rest of its first line. `hint` is the first hint, and `more_hints` go further.
    """

    outcome: str
    message: str
    hint: str
    more_hints: tuple[str, ...] = ()
    detail: str = ""
    evidence: Evidence | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.outcome == "right"

    def __repr__(self) -> str:
        lines = [
            f"{_LOOK[self.outcome][0]} {self.message}".strip(),
            self.evidence.text() if self.evidence else "",
            self.detail,
            f"Hint: {self.hint}" if self.outcome == "wrong" else "",
        ]
        return "\n".join(filter(None, lines))

    def _repr_html_(self) -> str:
        lead, color = _LOOK[self.outcome]
        body = f"<b>{lead}</b> {_marked(self.message)}"
        for line in self.detail.splitlines():
            is_code = line.startswith("    ")
            body += f"<pre>{escape(line)}</pre>" if is_code else f"<div>{_marked(line)}</div>"
        body += self.evidence.html() if self.evidence else ""
        body += "" if self else _folded((self.hint, *self.more_hints))
        style = f"border-left:4px solid {color};padding:0.3em 0.8em;line-height:1.6"
        return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'


def _folded(hints: tuple[str, ...]) -> str:
    """Fold each hint inside the one before it, so that they open in turn."""
    html = ""
    for k in reversed(range(len(hints))):
        title = f"Hint {k + 1} of {len(hints)}" if len(hints) > 1 else "Hint"
        html = f"<details><summary>{title}</summary>{_marked(hints[k])}{html}</details>"
    return html


def _marked(text: str) -> str:
    return re.sub("`(.+?)`", r"<code>\1</code>", escape(text))


def check(name: str, answer: Any) -> Feedback:
    """Say whether `answer` solves the exercise `name`, and name the likely slip if not.

    A wrong function is shown the smallest input on which it fails, and an endless one is stopped.
    The reply holds folded hints. It never raises for a wrong or missing answer, so Run All ends.

    >>> check("count-pairs", 45)
    ✓ Right.
    """
    exercise = catalogue.find(name)
    if exercise is None:
        raise KeyError(f"there is no exercise {name!r}. Keep the name that the cell came with.")
    outcome, message, detail, evidence = exercise.judge(answer)
    return Feedback(outcome, message, exercise.hints[0], exercise.hints[1:], detail, evidence)
