"""Homework: a few exercises of a chapter, with the code and the text that they need."""

import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import nbformat

from ...inputs.errors import InputError
from ...workbook.judging.cell_names import names_in
from .. import chapters
from ..chapters import Cell, Notebook, check_call, tagged
from . import book, links, routes
from .routes import EXERCISE_TAGS, ROUTES, Step

PROJECT = 13

_NUMBER = re.compile(r"(Exercise|Task) (\d+(?:\.\d+)+)")
_NAME = re.compile(r"(?<![.\w])[^\W\d]\w*")
_CHANGE = re.compile(r"^ *(\w+)(?:\[.*\] [-+*/]?= |\.append\()", re.MULTILINE)
_SECTION = re.compile(r"^## (.+)\n*", re.MULTILINE)
_ABOUT_A_FIGURE = re.compile(r"^.*(?:Things to try|\*\*Your task\.\*\*)(?s:.*)</details>", re.M)
_RULES = re.compile(r"^\*\*The rules\*\*.*?(?=\n+## )", re.MULTILINE | re.DOTALL)  # of every task
_POINTS_BACK = re.compile(r"worked example|(?:defined|groups|shown) above|of the table")


def number_of(step: Step) -> str:
    """Return an exercise's number. The project counts its tasks by stage, so they gain its own.

    >>> number_of(Step("04_smacof.ipynb", "Exercise 4.2 (by hand): One step", "short"))
    '4.2'
    >>> number_of(Step("13_build_your_own.ipynb", "Task 4.2 (in code): Gaps", "complete"))
    '13.4.2'
    """
    found = _NUMBER.match(step.heading)
    if found is None:
        return step.exercise
    return f"{int(step.chapter[:2])}.{found[2]}" if found[1] == "Task" else found[2]


def chosen(words: str, route: str = "", notebooks: Path | None = None) -> dict[Path, list[str]]:
    """Read a list of numbers or names. Return the names of those exercises, by chapter."""
    steps = [step for own in book.stored(notebooks).steps.values() for step in own if step.exercise]
    wanted = [_meant(word.strip(), steps) for word in words.split(",")]
    for step in wanted:
        if route and not routes.includes(route, step.route):
            raise InputError(
                f"{routes.TITLES[route]} has no exercise {number_of(step)}. Leave out --route."
            )
    found = {
        path: [step.exercise for step in steps if step in wanted and step.chapter == path.name]
        for path in chapters.find(notebooks=notebooks)
    }
    return {path: names for path, names in found.items() if names}


def notebook(chapter: Path, names: Collection[str], route: str = "") -> Notebook:
    """Return a notebook of some of a chapter's exercises, still with their solutions.

    Its text is that of `route`, by default the shortest that has all of them.
    """
    steps = [step for step in book.stored(chapter.parent).steps[chapter.name] if step.exercise]
    own = [step for step in steps if step.exercise in names]
    if len(own) < len(set(names)):
        raise InputError(f"{chapter.name} no longer has all of: {', '.join(names)}.")
    route = route or max((step.route for step in own), key=ROUTES.index)
    result = book.notebook(chapter, route, beside=())
    for cell in result.cells:
        if cell.cell_type == "markdown":
            cell.source = links.without_links(cell.source)
    body = _body(result.cells, names, chapters.number(chapter))
    result.cells = [_opening(result.cells[0], own), *body]
    result.metadata["mdslab"] |= {
        "only": [step.exercise for step in own],
        "routes": {step.exercise: step.route for step in own},
    }
    return result


def _meant(word: str, steps: Sequence[Step]) -> Step:
    found = [step for step in steps if word in (step.exercise, number_of(step))]
    if len(found) == 1:
        return found[0]
    if found:
        choices = " or ".join(s.exercise if word != s.exercise else number_of(s) for s in found)
        raise InputError(f"more than one exercise is called {word}. Write {choices}.")
    chapter = word.partition(".")[0].zfill(2)
    near = [number_of(step) for step in steps if step.chapter[:2] == chapter]
    advice = "List numbers or names with commas between them, such as 2.3,gram-bug."
    if near:
        advice = f"Chapter {int(chapter)} has {', '.join(near)}."
    raise InputError(f"there is no exercise {word!r}. {advice}")


def _opening(first: Cell, steps: Sequence[Step]) -> Cell:
    title = first.source.partition("\n")[0]
    listed = "\n".join(f"- {step.heading}" for step in steps)
    how = "Run the cells from the top with Shift+Enter. Under each answer is a cell that checks it."
    return _text(f"{title}\n\nYour exercises from this chapter:\n\n{listed}\n\n{how}", "opening")


def _body(cells: list[Cell], names: Collection[str], chapter: int) -> Iterator[Cell]:
    """Yield the imports, and then each exercise after the text and the code that it needs."""
    exercises = _exercises(cells)
    wanted = [places for name, places in exercises.items() if name in names]
    needed = {place for places in wanted for place in _needs(cells, places)}
    imports = next(place for place, cell in enumerate(cells) if cell.cell_type == "code")
    if not tagged(cells[imports], *EXERCISE_TAGS):
        needed.discard(imports)
        yield cells[imports]
    start = 0
    for places in wanted:
        if reminder := _reminder(cells[start : places[0]], cells[places[0]], chapter):
            yield _text(reminder, f"before-{cells[places[0]].id}")
        for place in sorted(needed.intersection(range(start, places[-1] + 1))):
            owner = next((name for name in exercises if place in exercises[name]), None)
            if owner is None or owner in names:
                yield cells[place]
            else:
                yield _borrowed(cells[place], owner, chapter)
        start = places[-1] + 1


def _exercises(cells: Sequence[Cell]) -> dict[str, list[int]]:
    """Return the places of each exercise's cells, by its name."""
    found = {}
    starts = [place for place, cell in enumerate(cells) if tagged(cell, "exercise")]
    for start, limit in zip(starts, [*starts[1:], len(cells)], strict=True):
        own = [place for place in range(start, limit) if tagged(cells[place], *EXERCISE_TAGS)]
        calls = (check_call(cells[place].source) for place in own if tagged(cells[place], "check"))
        found[next(call.name for call in calls if call)] = own
    return found


def _needs(cells: Sequence[Cell], exercise: list[int]) -> Iterator[int]:
    """Yield an exercise's cells, and those that define what it uses or its prompt shows as code.

    A cell that changes part of such a value, as `W[0, 1] = 0` does, counts as well.
    """
    prompt = cells[exercise[0]].source
    quoted = set(_NAME.findall(" ".join(re.findall(r"`([^`\n]+)`", prompt))))
    used = quoted if prompt.startswith("### Task") else set()
    for place in reversed(range(exercise[-1] + 1)):
        cell = cells[place]
        reads, binds = names_in(cell.source if cell.cell_type == "code" else "")
        wanted = used if tagged(cell, *EXERCISE_TAGS) else used | quoted
        if place in exercise or wanted & (binds | _changed_by(cell)):
            used, quoted = (used - binds) | reads, quoted - binds
            yield place


def _changed_by(cell: Cell) -> set[str]:
    is_plain = cell.cell_type == "code" and not tagged(cell, *EXERCISE_TAGS)
    return set(_CHANGE.findall(cell.source)) if is_plain else set()


def _borrowed(cell: Cell, exercise: str, chapter: int) -> Cell:
    """Stand in for a task of the project that was not chosen. No other exercise can be lent."""
    function = re.match(r"def (\w+)", cell.source)
    if chapter != PROJECT or not tagged(cell, "stub") or function is None:
        raise InputError(
            f"an exercise of chapter {chapter} builds on {exercise}. Add that to --exercises."
        )
    line = f'{function[1]} = borrow("{function[1]}")  # an earlier task, which you may call'
    return nbformat.v4.new_code_cell(line, id=cell.id)  # type: ignore[no-untyped-call]


def _reminder(before: Sequence[Cell], prompt: Cell, chapter: int) -> str:
    """Return the text that leads up to a prompt, from the start of its section."""
    texts = [
        _ABOUT_A_FIGURE.sub("", cell.source)
        for cell in before
        if cell.cell_type == "markdown" and not tagged(cell, *EXERCISE_TAGS)
    ]
    whole = re.sub(r"(?m)^### (.+)", r"**\1**", "\n\n".join(texts))
    *earlier, text = _SECTION.split(whole)
    parts = _RULES.findall(whole) if chapter == PROJECT else []
    if earlier:
        parts += [f"## {earlier[-1]}", f"Chapter {chapter} teaches this, under the same heading."]
    else:
        parts.append(f"Chapter {chapter} teaches this, at its start.")
    if text.strip():
        is_open = " open" if _POINTS_BACK.search(prompt.source) else ""
        summary = "<summary>The chapter's text, without its code and figures</summary>"
        parts += [f"<details{is_open}>{summary}", text.strip(), "</details>"]
    return "\n\n".join(parts)


def _text(source: str, name: str) -> Cell:
    return nbformat.v4.new_markdown_cell(source, id=name)  # type: ignore[no-untyped-call]
