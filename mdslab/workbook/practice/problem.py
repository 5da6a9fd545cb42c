"""What the file of a kind returns: a question, and its steps."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any

from ..judging.exercise import Exercise


@dataclass(frozen=True, kw_only=True)
class Step(Exercise):
    """One part of a problem. It is an `Exercise`, whose answer is numbers or a word.

    Parameters
    ----------
    name : str
        The keyword under which `check` takes the answer.
    ask, working : str
        What to hand in, and the solution as a student would write it, in Markdown.
    marks : int
    uses : tuple of str, optional
        The earlier steps from which this one is computed.
    follows : function, optional
        Takes the answers to those steps, and returns the answer that follows from them: for
        "yes" or "no", true or false. The site can use it if it is plain arithmetic.
    """

    name: str
    ask: str
    working: str
    marks: int
    uses: tuple[str, ...] = ()
    follows: Callable[..., Any] | None = None


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A question with its numbers.

    Parameters
    ----------
    question : str
        Markdown, with the mathematics in Unicode. `[[1, 2], [3, 4]]` is shown as a matrix.
    given : dict
        The numbers in the question, by name.
    steps : list of Step
        Every problem of a kind has steps of the same names.
    figures : list of (str, str), optional
        The alt text and the SVG of each picture.
    """

    question: str
    given: Mapping[str, Any]
    steps: Sequence[Step]
    figures: Sequence[tuple[str, str]] = ()

    @property
    def parts(self) -> dict[str, Step]:
        """Return the steps under their labels: (a), (b) and so on."""
        return {f"({ascii_lowercase[k]})": step for k, step in enumerate(self.steps)}

    @property
    def marks(self) -> int:
        return sum(step.marks for step in self.steps)
