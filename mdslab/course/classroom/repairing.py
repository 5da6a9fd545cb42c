"""Make a student's own notebook fit for nbgrader. Cells are added, and none is changed or moved."""

import builtins
import json
import re
from collections import defaultdict
from typing import Any

from ..chapters import check_call
from ..saved import Saved, SavedCell
from .assignment import Question, Released
from .cell_code import essence, has_blank, is_prose, names_set, names_used, takes_the_solution
from .stored_verdicts import is_solution, verdict
from .submissions import Note

Json = dict[str, Any]

ADDED = "# Added for marking"
_STOPS_MARKING = re.compile(
    r"(?m)(^[ \t]*|; *)("
    r"(?:exit|quit|os\._exit|os\.kill|os\.abort)\(|\S*do_shutdown"  # ends the kernel
    r"|[%!] *(?:python3? -m )?(?:pip3?|conda) +(?:un)?install"  # changes the marker's machine
    r"|raise NotImplementedError\(\)(?=.*\n\s*\w)"  # nbgrader's line, left above an answer
    r").*"
)
_STAR_IMPORT = re.compile(r"(?m)^from +\S+ +import +\*")
# The hidden tests of an assignment that was made before version 0.4 use these two names.
_NAMES_OF_TESTS = "from IPython.display import display\nfrom mdslab.workbook import check"


def repair(saved: Saved, content: bytes, released: Released) -> tuple[bytes, list[Note]]:
    """Return the notebook to mark, and what was repaired or needs a person's look."""
    work = _Work(saved, json.loads(content)["cells"], released)
    if saved.edition == "self-study":
        work.notes.append(Note("worked in the self-study copy, which has the solutions", True))
    elif not any(cell.grade_id for cell in saved.cells):
        work.notes.append(Note("restored the cells' metadata, without which nbgrader gives 0"))
    for question in released.questions:
        work.prepare(question)
    cells = work.finished()
    for k, cell in enumerate(cells):
        cell["id"] = f"cell-{k}"
    notebook = released.notebook | {"cells": cells, "nbformat_minor": 5}
    text = json.dumps(notebook, indent=1, ensure_ascii=False)
    return f"{text}\n".encode(errors="replace"), work.notes


class _Work:
    """`cells` are the student's. `below[k]` are the cells to add below the k-th."""

    def __init__(self, saved: Saved, raw: list[Json], released: Released) -> None:
        self.released, self.cells = released, saved.cells
        self.raw = [_without_role(cell, one) for cell, one in zip(self.cells, raw, strict=True)]
        self.below: dict[int, list[Json]] = defaultdict(list)
        self.notes: list[Note] = []
        self.sections = released.sections(self.cells)
        self.code = [k for k, cell in enumerate(self.cells) if _is_to_run(cell)]
        self.own = [k for k in self.code if not released.has(self.cells[k])]

    def prepare(self, question: Question) -> None:
        """Give an exercise one answer cell, one check that sees it, and one written answer."""
        calls = {k: call for k in self.code if (call := check_call(self.cells[k].source))}
        checks = [k for k in calls if calls[k].name == question.name]
        check = max(checks, key=lambda k: _how_good(self.cells[k]), default=None)
        if check is not None and essence(calls[check].answer) != essence(question.answer):
            self._tell(question, f"took `{calls[check].answer[:40]}`, which the check was given")
            bridge = f"{ADDED}\n{question.answer} = {calls[check].answer}"
            self.below[check].append(self._ours(question.stub) | {"source": bridge})
            answer, checks = check, []
        else:
            answer = self._answer(question, check)
        self._place_check(question, answer, checks)
        if question.written is not None:
            self._place_written(question, question.written, answer)

    def finished(self) -> list[Json]:
        """Return all the cells, in a form that runs from the top."""
        present = {essence(cell.source) for cell in self.cells}
        deleted = [code for code in self.released.code if essence(code) not in present]
        own = [self.cells[k].source for k in self.own if not has_blank(self.cells[k].source)]
        defined, cells = {*dir(builtins), "display", "get_ipython"}, []
        for k, cell in enumerate(self.raw):
            if k in self.code:
                sources = deleted + own if k in self.own else deleted
                for needed in _definitions(self.cells[k].source, defined, sources):
                    self.notes.append(Note(f"ran `{needed.splitlines()[0][:40]}` before its use"))
                    cells.append(_added(needed))
            cells += [*self._runnable(k, cell), *self.below[k]]
        return cells

    def _answer(self, question: Question, check: int | None) -> int:
        """Return the position of the answer. If there is none, add a blank one."""
        stub = essence(self.released.saved.cells[question.stub].source)
        setters = [k for k in self.own if self._may_answer(k, question, check)]
        if not setters:
            self._tell(question, f"gets 0, since no cell there sets `{question.answer}`", True)
            place = len(self.cells) - 1 if check is None else check
            self.below[place].append(self._ours(question.stub))
            return place
        changed = [k for k in setters if essence(self.cells[k].source) != stub]
        filled = [k for k in changed if not has_blank(self.cells[k].source)] or changed or setters
        passed = check if check is not None and verdict(self.cells[check])[0] == "right" else None
        answer = _chosen(filled, passed, self.cells)
        self._doubt(question, answer, filled, has_passed=passed is not None)
        if not changed and self._has_other_work(question, setters):
            self._tell(question, f"was tried, but no cell there fills in `{question.answer}`", True)
        if "nbgrader" not in self.raw[answer]["metadata"]:  # one cell may answer two exercises
            self._give_role(answer, question.stub)
        return answer

    def _may_answer(self, k: int, question: Question, check: int | None) -> bool:
        """A cell must set the variable. If that has other uses, as `choice` has, place decides."""
        if not names_set(self.cells[k].source) & names_used(question.answer):
            return False
        return question.is_unique or self.sections[k] is question or k + 1 == check

    def _doubt(self, question: Question, answer: int, filled: list[int], has_passed: bool) -> None:
        codes = {essence(self.cells[k].source) for k in filled}
        if sum(not names_used(code) & names_used(question.answer) for code in codes) > 1:
            which = "its check passed" if has_passed else "was written or run last"
            self._tell(question, f"has several answers; took what {which}", not has_passed)
        if takes_the_solution(self.cells[answer].source):
            self._tell(question, "the answer reads `solution`, and gets no mark", True)

    def _has_other_work(self, question: Question, setters: list[int]) -> bool:
        near = [k for k, section in enumerate(self.sections) if section is question]
        others = [self.cells[k] for k in near if k not in setters and self.cells[k].source.strip()]
        return any(not self.released.has(cell) and not is_solution(cell) for cell in others)

    def _place_check(self, question: Question, answer: int, checks: list[int]) -> None:
        """Use the student's check if it is unchanged and sees the answer. Otherwise add one."""
        later = [k for k in self.code if k > answer]
        variables = names_used(question.answer)
        changes = [k for k in later if names_set(self.cells[k].source) & variables]
        ours = self.released.saved.cells[question.check].source.strip()
        intact = [k for k in checks if k in later and self.cells[k].source.strip() == ours]
        usable = [k for k in intact if not changes or k < changes[0]]
        above = usable[0] - 1 if usable else answer
        if any({"check", "display"} & names_set(self.cells[k].source) for k in self.own):
            self.below[above].append(_added(_NAMES_OF_TESTS))
        if usable:
            self._give_role(usable[0], question.check)
        else:
            self._tell(question, "added a check directly below the answer")
            self.below[above].append(self._ours(question.check))

    def _place_written(self, question: Question, written: int, answer: int) -> None:
        """nbgrader gives 0 to an untouched cell, so prefer one in which the student wrote."""
        near = [k for k, section in enumerate(self.sections) if section is question]
        prose = [k for k in near if k not in self.code and not is_solution(self.cells[k])]
        meant = [k for k in prose if "written" in self.cells[k].tags]
        own = [k for k in prose if self.cells[k].source and not self.released.has(self.cells[k])]
        if (
            found := [k for k in meant if k in own]
            or [k for k in own if k > answer]
            or own
            or meant
        ):
            self._give_role(found[0], written)
        else:
            self.below[answer].append(self._ours(written))

    def _runnable(self, k: int, cell: Json) -> list[Json]:
        """Let marking pass over a cell that would stop it, and run a copy without that line."""
        stop = _STOPS_MARKING.search(self.cells[k].source)
        if cell["cell_type"] != "code" or (k in self.code and not stop):
            return [cell]
        cell["metadata"]["tags"] = [*cell["metadata"].get("tags", ()), "skip-execution"]
        if k not in self.code or not stop:
            return [cell]
        self.notes.append(Note(f"marking will leave out the line `{stop[0].strip('; ')[:40]}`"))
        return [cell, _added(self.cells[k].source)]

    def _give_role(self, k: int, position: int) -> None:
        ours, cell = self._ours(position), self.raw[k]
        if cell["cell_type"] != ours["cell_type"]:  # one key turns code into text, and back
            cell = ours | {"source": cell["source"]}
        self.raw[k] = cell | {"metadata": ours["metadata"]}

    def _ours(self, position: int) -> Json:
        cell: Json = self.released.notebook["cells"][position]
        return cell | {"metadata": dict(cell["metadata"])}

    def _tell(self, question: Question, text: str, look: bool = False) -> None:
        self.notes.append(Note(f"{question.label}: {text}", look))


def _chosen(answers: list[int], passed: int | None, cells: list[SavedCell]) -> int:
    """Take what a passed check saw. Otherwise take the last that was run, or else the lowest."""
    if passed is not None:
        seen = [k for k in answers if 0 < cells[k].run <= cells[passed].run]
        answers = seen or [k for k in answers if k <= passed] or answers
    return max(answers, key=lambda k: (cells[k].run, k))


def _how_good(check: SavedCell) -> tuple[bool, bool, int]:
    outcome, _ = verdict(check)
    return outcome == "right", outcome == "wrong", check.run


def _definitions(code: str, defined: set[str], sources: list[str]) -> list[str]:
    """Return the sources that must run before `code`, and add the names of all to `defined`."""
    sources = [source for source in sources if source != code]
    needed: list[str] = []
    for name in sorted(names_used(code) - names_set(code)):
        setters = [source for source in sources if name in names_set(source)]
        setters += [s for s in sources if _STAR_IMPORT.search(s) and s not in defined]
        if setters and name not in defined:
            needed += [*_definitions(setters[0], defined, sources), setters[0]]
    defined |= {*names_set(code), code}  # with the code itself, since `import *` shows no names
    return needed


def _is_to_run(cell: SavedCell) -> bool:
    if cell.kind != "code":
        return "stub" in cell.tags and bool(names_set(cell.source))
    return not is_solution(cell) and (not is_prose(cell.source) or "folded" in cell.tags)


def _without_role(cell: SavedCell, raw: Json) -> Json:
    """Drop nbgrader's metadata: it would put our text back into a cell that the student changed."""
    plain = {"cell_type": cell.kind, "metadata": {"tags": cell.tags}, "source": cell.source}
    if cell.kind == "code":
        return plain | {"outputs": raw.get("outputs") or [], "execution_count": cell.run or None}
    return plain | ({"attachments": raw["attachments"]} if raw.get("attachments") else {})


def _added(code: str) -> Json:
    source = _STOPS_MARKING.sub(r"\1pass", code) + f"\n{ADDED}"
    cell = {"cell_type": "code", "metadata": {}, "source": source}
    return cell | {"outputs": [], "execution_count": None}
