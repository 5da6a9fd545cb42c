"""How far a saved notebook has got, from the verdicts that its checks stored. Nothing is run."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from ...workbook.judging import catalogue
from ...workbook.judging.feedback import shown
from ...workbook.practice.marking import RECORD
from .. import chapters
from ..chapters import CheckCall, check_call
from ..editions import routes
from ..editions.cutting import REMARKS
from ..saved import Saved, SavedCell, Unreadable, load
from .cell_code import essence, has_blank, literal, names_set, takes_the_solution

# Every release begins a check's plain text in one of these ways. Best first.
LEADS = {"right": "✓ Right.", "wrong": "✗ Not yet.", "untried": "○ Not tried yet."}
NOT_RUN = "Answered, not run."
CHANGED = "The answer has changed since its check. Run the check again."

HEADING = re.compile(r"^#+ \w+ (?P<number>\w+\.\d+) \((?P<kind>.*?)\): (?P<title>.*)", re.M)
_NUMBER_IN_TITLE = re.compile(r"^# (\d\d?)\. ", re.M)
_NUMBER_IN_NAME = re.compile(r"(\d\d)_")


@dataclass(frozen=True)
class Attempt:
    """`number` and `title` are those in this notebook: another release may have had others."""

    notebook: Path
    exercise: str
    chapter: int
    route: str  # the shortest that has the exercise
    outcome: str = "untried"
    note: str = ""
    number: str = ""
    title: str = ""
    edition: str = routes.COMPLETE  # the route of its notebook
    is_optional: bool = False

    @property
    def is_answered(self) -> bool:
        return self.outcome != "untried" or self.note in (NOT_RUN, CHANGED)


@dataclass
class _Question:
    """An exercise's prompt, and the code from there to its check. The tags may be gone."""

    prompt: str = ""
    code: list[SavedCell] = field(default_factory=list)
    name: str = ""

    def heading(self, part: str) -> str:
        found = HEADING.search(self.prompt)
        return found[part] if found else ""

    def answer(self, variable: str = "") -> SavedCell | None:
        """Return the last cell that fills the variable in, or else the cell meant for that."""
        setters = [cell for cell in self.code if variable in names_set(cell.source)]
        filled = [cell for cell in setters if not has_blank(cell.source)]
        stubs = [cell for cell in self.code if "stub" in cell.tags]
        return next(reversed(filled or stubs or setters), None)


def attempts_in(path: Path, saved: Saved | None = None) -> list[Attempt]:
    """Return one attempt for each exercise of a notebook, in its order, or raise `Unreadable`."""
    saved = saved or load(path)
    asked = list(_asked(saved))
    chapter = _chapter_number(path, saved, [name for name, *_ in asked])
    found = best(
        Attempt(
            path,
            name,
            chapter if saved.chapter else _chapter_of().get(name, chapter),
            saved.routes.get(name) or routes.declared(question.prompt) or _route_of(name),
            *outcome,
            number=question.heading("number"),
            title=question.heading("title"),
            edition=saved.route or routes.COMPLETE,
            is_optional=REMARKS["optional"] in question.prompt,
        )
        for name, question, outcome in asked
    )
    for name in saved.exercises:  # deleting an exercise does not make the chapter shorter
        found.setdefault(
            name, Attempt(path, name, chapter, saved.routes.get(name) or _route_of(name))
        )
    if not found and not saved.edition:
        raise Unreadable("it has none of the workbook's checks")
    return list(found.values())


def best(attempts: Iterable[Attempt]) -> dict[str, Attempt]:
    """Keep one attempt at each exercise: the first with the best outcome."""

    def rank(attempt: Attempt) -> tuple[int, bool]:
        return list(LEADS).index(attempt.outcome), not attempt.note

    kept: dict[str, Attempt] = {}
    for attempt in attempts:
        first = kept.setdefault(attempt.exercise, attempt)
        if rank(attempt) < rank(first):
            named = first if first.title else attempt
            kept[attempt.exercise] = replace(
                attempt, number=named.number, title=named.title, route=named.route
            )
    return kept


def verdict(cell: SavedCell) -> tuple[str, str]:
    """Return the outcome that a check stored in a cell, and the rest of its first line."""
    for text in reversed(cell.results):
        for outcome, lead in LEADS.items():
            if text.startswith(lead):
                return outcome, text.partition("\n")[0].removeprefix(lead).strip()
    return "untried", ""


def kinds_solved(saved: Saved) -> set[str]:
    """Return each kind of practice problem of which a notebook has one with every step right."""
    records = (RECORD.search(text) for cell in saved.cells for text in cell.results)
    return {found["kind"] for found in records if found and found["right"] == found["steps"]}


def is_solution(cell: SavedCell) -> bool:
    """Tell a solution of ours from a learner's own cell that merely begins with that word."""
    ends_as_ours = re.search(r"check\(.*, solution\)", cell.source)
    return "solution" in cell.tags or bool(cell.source.startswith("# Solution") and ends_as_ours)


def _asked(saved: Saved) -> Iterator[tuple[str, _Question, tuple[str, str]]]:
    """Yield the name, the question and the outcome of each check, and of each deleted check."""
    is_ours = bool(saved.edition) or any("mdslab" in cell.source for cell in saved.cells)
    questions = [_Question()]
    for cell in saved.cells:
        if is_solution(cell):
            continue
        if cell.kind != "code":
            if "exercise" in cell.tags or HEADING.match(cell.source):
                questions.append(_Question(cell.source))
            continue
        question = questions[-1]
        question.code.append(cell)
        call = check_call(cell.source)
        if call is None:
            continue
        is_first = not question.name
        is_of_a_course = is_ours and ("check" in cell.tags or (is_first and bool(question.prompt)))
        if call.name in _chapter_of() or call.name in saved.exercises or is_of_a_course:
            question.name = question.name or call.name
            own = question if question.name == call.name else _Question(code=question.code[-2:])
            yield call.name, own, _outcome(call, cell, own)
    yield from _with_deleted_checks(questions[1:], saved.exercises)


def _with_deleted_checks(
    questions: list[_Question], names: list[str]
) -> Iterator[tuple[str, _Question, tuple[str, str]]]:
    """While every prompt is still there, its place tells which exercise it is."""
    if len(questions) == len(names):
        for question, name in zip(questions, names, strict=True):
            if not question.name:
                is_answered = _is_answered(name, question, question.answer())
                yield name, question, ("untried", NOT_RUN if is_answered else "")


def _outcome(call: CheckCall, cell: SavedCell, question: _Question) -> tuple[str, str]:
    answer = question.answer(call.answer)
    if takes_the_solution(f"{answer.source if answer else ''}\n{cell.source}"):
        return "untried", "Borrowed from the solution."
    outcome, note = verdict(cell)
    setters = [one for one in question.code if call.answer in names_set(one.source)]
    if outcome == "right" and setters and all(_has_changed(s, call, cell) for s in setters):
        return "untried", CHANGED
    if outcome != "untried" or note.startswith("Borrowed"):
        return outcome, note
    # An untouched stub can raise these two: before the imports have run, and under nbgrader.
    if answer and answer.error not in ("", "NameError", "NotImplementedError"):
        return "wrong", f"The answer's cell stopped with {answer.error}."
    return "untried", NOT_RUN if _is_answered(call.name, question, answer) else ""


def _has_changed(answer: SavedCell, call: CheckCall, check: SavedCell) -> bool:
    """Compare an answer with what its check shows of it. Failing that, ask which ran last."""
    if check.judged_code:
        is_defined_here = f"def {call.answer}(" in answer.source
        return is_defined_here and essence(check.judged_code) not in essence(answer.source)
    judged = re.search(r"(?m)^Your answer: (.*)", check.results[-1])
    value = literal(answer.source, call.answer)
    if judged and value is not None:
        return shown(value) != judged[1]
    return answer.run > check.run > 0


def _is_answered(name: str, question: _Question, answer: SavedCell | None) -> bool:
    """A stub with a bug to find has no blank, so only the workbook's own copy shows a change."""
    if answer is None or has_blank(answer.source) or not essence(answer.source):
        return False
    original = _original(name)
    stub = original.answer() if original else None
    if stub is None:
        return question.heading("kind") != "find the bug"
    return essence(answer.source) != essence(stub.source)


def _chapter_number(path: Path, saved: Saved, names: list[str]) -> int:
    """Go by the label, the exercises, the title or the file's name, whichever is there first."""
    if labelled := _NUMBER_IN_NAME.match(saved.chapter):
        return int(labelled[1])
    if known := Counter(_chapter_of()[name] for name in names if name in _chapter_of()):
        return known.most_common(1)[0][0]
    titles = (_NUMBER_IN_TITLE.match(cell.source) for cell in saved.cells)
    found = next(filter(None, titles), None) or _NUMBER_IN_NAME.search(path.name)
    return int(found[1]) if found else 0


def _route_of(name: str) -> str:
    """Return the route of an exercise whose notebook does not say, as those of earlier releases."""
    original = _original(name)
    return (original and routes.declared(original.prompt)) or routes.COMPLETE


def _original(name: str) -> _Question | None:
    return _originals(_chapter_of()[name]).get(name) if name in _chapter_of() else None


@cache
def _originals(chapter: int) -> dict[str, _Question]:
    """Return the exercises of one of the workbook's chapters, by name."""
    found, question = {}, _Question()
    paths = [path for path in chapters.find() if chapters.number(path) == chapter]
    for cell in load(paths[0]).cells if paths else ():
        if "exercise" in cell.tags:
            question = _Question(cell.source)
        elif "stub" in cell.tags:
            question.code.append(cell)
        elif "check" in cell.tags and (call := check_call(cell.source)):
            found[call.name] = question
    return found


@cache
def _chapter_of() -> dict[str, int]:
    """Retired exercises are here too, so a notebook from an earlier release is read whole."""
    files = catalogue.check_files()
    return {name: int(path.name[:2]) for path in files for name in catalogue.load(path).EXERCISES}
