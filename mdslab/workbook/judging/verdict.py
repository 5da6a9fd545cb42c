"""What judging an answer gives."""

from typing import Literal, NamedTuple

from .evidence import Evidence


class Verdict(NamedTuple):
    """`message` is one line, the same for all who make one mistake, so that it can be counted.

    `was_stopped` says that the answer is a function which did not end.
    """

    outcome: Literal["untried", "right", "wrong"]
    message: str = ""
    detail: str = ""
    evidence: Evidence | None = None
    was_stopped: bool = False

    def with_note(self, note: str) -> "Verdict":
        """Return the same verdict, with one more line of detail."""
        return self._replace(detail=f"{self.detail}\n{note}".strip())


RIGHT = Verdict("right")
UNTRIED = Verdict("untried", "Replace the ... above, then run that cell and this one.")
