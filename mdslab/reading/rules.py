"""How a list of rules answers one question about a file."""

import logging
from collections.abc import Callable, Iterable
from typing import TypeVar

Evidence = TypeVar("Evidence")
Answer = TypeVar("Answer")

_log = logging.getLogger("mdslab.reading")


def decide(
    rules: Iterable[Callable[[Evidence], Answer | None]], evidence: Evidence
) -> Answer | None:
    """Return the answer of the first rule that has one. A rule that does not apply returns None.

    With `logging.basicConfig(level="DEBUG")`, the rule that decided is printed, with its answer.

    >>> decide([{"a": 1}.get, {"b": 2}.get, {"b": 3}.get], "b")
    2
    """
    for rule in rules:
        answer = rule(evidence)
        if answer is not None:
            _log.debug("%s.%s answered %r", rule.__module__, rule.__name__, answer)
            return answer
    return None
