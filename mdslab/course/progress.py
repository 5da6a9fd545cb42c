"""How far a saved notebook has got, from the verdicts that its checks stored."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from symtable import symtable
from warnings import catch_warnings

from ..workbook import catalogue
from .chapters import check_call
from .saved import Saved, SavedCell, Unreadable, load

# Every release begins a check's plain text in one of these ways. Best first.
LEADS = {"right": "✓ Right.", "wrong": "✗ Not yet.", "untried": "○ Not tried yet."}

_HEADING = re.compile(r"^#+ \w+ (\d+\.\d+) \(.*?\): (.*)", re.M)


@dataclass(frozen=True)
class Attempt:
    """`number` and `title` are those in this notebook: another release may have had others."""

    notebook: Path
    exercise: str
    outcome: str = "untried"
    note: str = ""
    number: str = ""
    title: str = ""

    @property
    def chapter(self) -> int:
        return _chapter_of()[self.exercise]


def attempts_in(path: Path) -> list[Attempt]:
    """Return one attempt for each exercise of a notebook, in its order, or raise `Unreadable`."""
    saved = load(path)
    found = best(_attempts(path, saved))
    for name in saved.exercises:  # deleting a check does not make the chapter shorter
        if name in _chapter_of():
            found.setdefault(name, Attempt(path, name))
    if not found and not saved.edition:
        raise Unreadable("it has none of the workbook's checks")
    return list(found.values())


def best(attempts: Iterable[Attempt]) -> dict[str, Attempt]:
    """Keep one attempt at each exercise: the first with the best outcome."""
    rank = list(LEADS).index
    kept: dict[str, Attempt] = {}
    for attempt in attempts:
        other = kept.setdefault(attempt.exercise, attempt)
        if rank(attempt.outcome) < rank(other.outcome):
            kept[attempt.exercise] = attempt
    return kept


def _attempts(path: Path, saved: Saved) -> Iterable[Attempt]:
    number, title, stub = "", "", None
    for cell in saved.cells:
        if "exercise" in cell.tags:
            heading = _HEADING.search(cell.source)
            number, title = heading.groups() if heading else ("", "")
            stub = None
        if "stub" in cell.tags:
            stub = cell
        call = check_call(cell.source)
        if call and call.name in _chapter_of() and not _is_solution(cell):
            attempt = Attempt(path, call.name, *_outcome(cell, stub))
            yield replace(attempt, number=number, title=title) if "check" in cell.tags else attempt


def _is_solution(cell: SavedCell) -> bool:
    return "solution" in cell.tags or cell.source.startswith("# Solution")


def _outcome(cell: SavedCell, stub: SavedCell | None) -> tuple[str, str]:
    if _takes_the_solution(f"{stub.source if stub else ''}\n{cell.source}"):
        return "untried", "Borrowed from the solution."
    for text in reversed(cell.results):
        for outcome, lead in LEADS.items():
            note = text.partition("\n")[0].removeprefix(lead).strip()
            if text.startswith(lead) and (outcome != "untried" or note.startswith("Borrowed")):
                return outcome, note
    # An untouched stub can raise these two: before the imports have run, and under nbgrader.
    if stub and stub.error not in ("", "NameError", "NotImplementedError"):
        return "wrong", f"The answer's cell stopped with {stub.error}."
    return "untried", ""


def _takes_the_solution(code: str) -> bool:
    """Tell whether code reads the `solution` that a solution cell left, with none of its own."""
    if "solution" not in code:
        return False
    try:
        with catch_warnings(action="ignore"):
            scopes = [symtable(code, "answer", "exec")]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    for scope in scopes:
        scopes += scope.get_children()
    uses = [s.lookup("solution") for s in scopes if "solution" in s.get_identifiers()]
    return bool(uses) and not any(use.is_assigned() or use.is_parameter() for use in uses)


@cache
def _chapter_of() -> dict[str, int]:
    """Retired exercises are here too, so a notebook from an earlier release is read whole."""
    files = catalogue.check_files()
    return {name: int(path.name[:2]) for path in files for name in catalogue.load(path).EXERCISES}
