"""The reply of a check, as plain text and as HTML."""

import inspect
import re
from dataclasses import dataclass, field
from html import escape
from typing import Any

from .evidence import Evidence, as_text

_LOOK = {
    "untried": ("○ Not tried yet.", "#8c8c8c"),
    "right": ("✓ Right.", "#009E73"),
    "wrong": ("✗ Not yet.", "#CC3311"),
}
LONGEST_ANSWER = 160  # characters that are shown: about two lines
_IF_STALE = "If you have changed it since, run its cell and then this one."


@dataclass(frozen=True, repr=False)
class Feedback:
    """A reply to the learner. It is true only for a right answer.

    `message` is the rest of its first line. `hint` is the first hint, and `more_hints` go further.
    `judged` shows the answer, and `judged_source` is its code if it is a function.
    """

    outcome: str
    message: str
    hint: str
    more_hints: tuple[str, ...] = ()
    detail: str = ""
    evidence: Evidence | None = field(default=None, compare=False)
    judged: str = field(default="", compare=False)
    judged_source: str = field(default="", compare=False)

    def __bool__(self) -> bool:
        return self.outcome == "right"

    def __repr__(self) -> str:
        lines = [
            f"{_LOOK[self.outcome][0]} {self.message}".strip(),
            self.evidence.text() if self.evidence else "",
            self.detail,
            f"Your answer: {self.judged}" if self.judged else "",
            f"Hint: {self.hint}" if self.outcome == "wrong" else "",
        ]
        return "\n".join(filter(None, lines))

    def _repr_html_(self) -> str:
        lead, color = _LOOK[self.outcome]
        body = f"<b>{lead}</b> {_marked(self.message)}"
        for line in self.detail.splitlines():
            is_code = line.startswith("    ")
            body += f"<pre>{escape(line)}</pre>" if is_code else f"<div>{_marked(line)}</div>"
        if self.evidence:
            body += self.evidence.html()
        if self.judged:
            body += self._judged_html()
        if not self:
            body += _folded((self.hint, *self.more_hints))
        style = f"border-left:4px solid {color};padding:0.3em 0.8em;line-height:1.6"
        return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'

    def _judged_html(self) -> str:
        line = f"Your answer: <code>{escape(self.judged)}</code> <small>{_IF_STALE}</small>"
        if not self.judged_source:
            return f"<div>{line}</div>"
        return (
            f"<details><summary>{line}</summary><pre>{escape(self.judged_source)}</pre></details>"
        )


def shown(answer: Any) -> str:
    """Return an answer in one line.

    >>> shown([18 / 7, "c"])
    "[2.57143, 'c']"
    """
    if callable(answer):
        return f"the function {getattr(answer, '__name__', 'that was given')}"
    if answer is ...:
        return "..."
    try:
        text = " ".join(as_text(getattr(answer, "coords", answer), digits=6).split())
    except (ValueError, RecursionError):  # a huge integer, or a list that holds itself
        text = type(answer).__name__
    return text if len(text) <= LONGEST_ANSWER else f"{text[:LONGEST_ANSWER]}…"


def source_of(answer: Any) -> str:
    """Return the code of a function that was written in the notebook, or else ""."""
    if getattr(answer, "__module__", "") != "__main__" or not inspect.isfunction(answer):
        return ""
    try:
        return inspect.getsource(answer)
    except OSError:
        return ""


def _folded(hints: tuple[str, ...]) -> str:
    """Fold each hint inside the one before it, so that they open in turn."""
    html = ""
    for k in reversed(range(len(hints))):
        title = f"Hint {k + 1} of {len(hints)}" if len(hints) > 1 else "Hint"
        html = f"<details><summary>{title}</summary>{_marked(hints[k])}{html}</details>"
    return html


def _marked(text: str) -> str:
    """Return a line as HTML, with its `code` and its [links](#to-a-heading)."""
    html = re.sub("`(.+?)`", r"<code>\1</code>", escape(text))
    return re.sub(r"\[([^][]+)\]\((#[\w-]+)\)", r'<a href="\2">\1</a>', html)
