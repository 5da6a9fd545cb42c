"""Find and load the kinds of problem. Each is one file in a folder `problems`.

`04_guttman_step.py` holds the kind `guttman-step`. The number is optional, and sets the order.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from ... import bundled
from ...inputs.errors import InputError
from ..judging import catalogue
from .draws import Draws
from .problem import Problem


@dataclass(frozen=True)
class Kind:
    """`section` is the address of what teaches it, such as "04_smacof.ipynb#Recap", or ""."""

    name: str
    title: str
    section: str
    draw: Callable[[Draws], Problem]

    def problem(self, seed: int) -> Problem:
        try:
            problem = self.draw(Draws(f"{self.name}/{seed}"))
            _require_soundness(problem)
        except Exception as error:  # an instructor's file may raise anything
            cause = f"{type(error).__name__}: {error}"
            raise InputError(f"the kind {self.name} fails with the seed {seed}. {cause}") from error
        return problem

    @property
    def taught_in(self) -> str:
        """Name the section in words.

        >>> load("pava").taught_in[:30]
        'chapter 7, “Monotone regressio'
        """
        file, _, anchor = self.section.partition("#")
        chapter = f"chapter {int(file[:2])}" if file[:2].isdecimal() else file
        return f"{chapter}, “{anchor.replace('-', ' ')}”" if anchor else chapter


def files(course: Path | None = None) -> dict[str, Path]:
    """Return the file of each kind: the workbook's, with those of a course's folder over them."""
    folders = [bundled.folder("notebooks"), *([course] if course else [])]
    paths = [path for folder in folders for path in sorted(folder.glob("problems/[!._]*.py"))]
    return {re.sub(r"^\d+_", "", path.stem).replace("_", "-"): path for path in paths}


def names(course: Path | None = None) -> list[str]:
    """List the kinds. No file is run."""
    return list(files(course))


def load(name: str, course: Path | None = None) -> Kind:
    known = files(course)
    if name not in known:
        close = get_close_matches(str(name).lower(), known, n=1)
        guess = f" Did you mean {close[0]}?" if close else ""
        raise InputError(
            f"there is no kind of problem {name!r}.{guess} The kinds are: {', '.join(known)}."
        )
    try:
        module = catalogue.load(known[name])
    except Exception as error:
        raise InputError(f"{known[name]} fails. {type(error).__name__}: {error}") from error
    if not hasattr(module, "TITLE") or not hasattr(module, "draw"):
        raise InputError(f"{known[name]} must define `TITLE` and a function `draw(random)`.")
    return Kind(name, module.TITLE, getattr(module, "SECTION", ""), module.draw)


def load_all(course: Path | None = None) -> list[Kind]:
    """Load every kind, and try each once. A faulty one raises `InputError`."""
    found = [load(name, course) for name in names(course)]
    for kind in found:
        kind.problem(seed=1)
    return found


def _require_soundness(problem: Problem) -> None:
    if not isinstance(problem, Problem) or not problem.steps:
        raise TypeError("`draw` must return a `Problem` with at least one step")
    earlier: set[str] = set()
    for step in problem.steps:
        if not step.name.isidentifier() or step.name in earlier:
            raise ValueError(f"{step.name!r} must be a Python name, and the name of one step only")
        if not earlier >= set(step.uses):
            raise ValueError(f"the step {step.name} may use only the steps before it")
        earlier.add(step.name)
