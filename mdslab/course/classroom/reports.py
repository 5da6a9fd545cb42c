"""What `mdslab progress` shows: one learner's state, a class's table, and the rows as CSV."""

import csv
import io
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from ...export import as_text
from ...inputs.errors import InputError
from ...workbook.practice import kinds
from ..editions import routes
from .collecting import Row
from .stored_verdicts import LEADS, NOT_RUN, Attempt, best, kinds_solved
from .submissions import Student

Students = Mapping[str, Sequence[Attempt]]

MOST_STUCK = 10  # exercises that are listed


def skipped_files(students: Sequence[Student]) -> Iterator[str]:
    files = (one.file for student in students for one in student.files)
    return (f"skipped {file.path}: {file.problem}." for file in files if file.problem)


def for_progress(students: Sequence[Student], route: str | None) -> Iterator[str]:
    """Yield one learner's state, or a class's table, or nothing if there is no work."""
    if any(student.chapters for student in students):
        work = {one.name: on_route(one.attempts(), route) for one in students}
        if not any(work.values()):
            raise InputError("none of these exercises is on that route. Leave out --route.")
        if len(students) == 1:
            yield from for_learner(students[0].attempts(), route)
        else:
            yield from for_class(
                work, {s.name: s.why_unusable() for s in students if not s.chapters}
            )
    if len(students) == 1:
        yield from _practice(students[0])
    if notes := [f"{s.name}: {note.text}." for s in students for note in s.notes_on_attempts()]:
        yield from ("", *notes)


def for_learner(attempts: Sequence[Attempt], route: str | None = None) -> Iterator[str]:
    """Without a `route`, take the next step on the route that fits best."""
    attempts = sorted(on_route(attempts, route), key=lambda attempt: attempt.chapter)
    once_each = [a for a in best(attempts).values() if a.is_answered or not a.is_optional]
    likeliest = route or _likeliest_route(once_each)
    has_editions = _has_editions(attempts)
    notebooks = defaultdict(list)
    for attempt in on_route(once_each, likeliest) if has_editions else attempts:
        name = attempt.notebook.stem.partition(".")[0] if has_editions else attempt.notebook
        if attempt.is_answered or not attempt.is_optional:
            notebooks[name].append(attempt)
    rows = [[Path(name).stem, *map(str, _counts(own))] for name, own in notebooks.items()]
    yield from _table([["notebook", *LEADS], *rows])

    for name, own in notebooks.items():
        if any(attempt.is_answered for attempt in own):
            yield from ("", Path(name).stem, *_details(own))

    yield ""
    for one in [route] if route else routes.ROUTES:
        if steps := on_route(once_each, one):
            yield f"{routes.TITLES[one].capitalize()}: {_counts(steps)[0]} of {len(steps)} right."
    yield from _next_step(once_each, attempts, likeliest)


def _practice(student: Student) -> Iterator[str]:
    notebooks = [one.file.saved for one in student.files if one.file.saved]
    if solved := {kind for notebook in notebooks for kind in kinds_solved(notebook)}:
        yield f"Practice, solved: {', '.join(sorted(solved))}."
        if left := [name for name in kinds.names() if name not in solved]:
            yield f"Not yet: {', '.join(left)}."


def _has_editions(attempts: Sequence[Attempt]) -> bool:
    """A learner's own folder has a chapter for each route, and an exercise counts once."""
    return len({attempt.edition for attempt in attempts}) > 1


def _details(attempts: Sequence[Attempt]) -> Iterator[str]:
    for attempt in attempts:
        yield f"  {attempt.outcome:8} {_label(attempt)}"
        if attempt.note:
            yield f"  {'':8}   {attempt.note}"


def on_route(attempts: Iterable[Attempt], route: str | None) -> list[Attempt]:
    return [a for a in attempts if route is None or routes.includes(route, a.route)]


def _likeliest_route(attempts: Sequence[Attempt]) -> str:
    """Return the shortest route that has all the learner's answers, and something left to do."""
    answered = [attempt for attempt in attempts if attempt.is_answered]
    for route in routes.ROUTES:
        is_finished = all(attempt.outcome == "right" for attempt in on_route(attempts, route))
        if on_route(answered, route) == answered and not is_finished:
            return route
    return routes.COMPLETE


def _next_step(once_each: Sequence[Attempt], every: Sequence[Attempt], route: str) -> Iterator[str]:
    left = [attempt for attempt in on_route(once_each, route) if attempt.outcome != "right"]
    where = "" if route == routes.COMPLETE else f" on {routes.TITLES[route]}"
    if not left:
        yield f"Every exercise{where} is right."
        return
    begun = {attempt.chapter for attempt in once_each if attempt.is_answered}
    step = min(left, key=lambda a: (not a.is_answered, a.chapter not in begun))
    copies = [attempt for attempt in every if attempt.exercise == step.exercise]
    place = min(copies, key=lambda a: (_is_old(a), not a.is_answered, a.edition != route))
    verb = "mend" if place.outcome == "wrong" else "check" if place.is_answered else "try"
    yield f"Next: {verb} {_label(step)}{where}, in {place.notebook}"
    if step.is_answered and not place.is_answered:
        yield f"Your earlier answer is in {step.notebook}."
    yield "An answer counts once you have run its check and saved the notebook."


def _is_old(attempt: Attempt) -> bool:
    """Tell whether it is in a notebook that `mdslab fresh` set aside."""
    return ".old" in attempt.notebook.name


def for_class(students: Students, unusable: Mapping[str, str]) -> Iterator[str]:
    """`unusable` says, for each student with no attempts, what they handed in."""
    work = {name: _by_chapter(attempts) for name, attempts in students.items()}
    numbers = sorted({number for by_chapter in work.values() for number in by_chapter})
    rows = [["student", *(f"ch {number}" for number in numbers)]]
    remarks = [""]
    for name, by_chapter in work.items():
        rows.append([name, *(_score(by_chapter.get(number, ())) for number in numbers)])
        not_run = sum(attempt.note == NOT_RUN for attempt in students[name])
        remarks.append(f"{not_run} answered, not run" if not_run else unusable.get(name, ""))
    for line, remark in zip(_table(rows), remarks, strict=True):
        yield f"{line}  {remark}".rstrip()
    yield from ("", f"{len(work)} students. A cell has right/wrong/untried; - is no notebook.", "")
    yield from _stuck(a for by_chapter in work.values() for own in by_chapter.values() for a in own)


def for_collecting(rows: Sequence[Row], assignment: str) -> Iterator[str]:
    """List every student with what was repaired, and then all that a person should look at."""
    for row in rows:
        is_unusable = not row.written and any(note.look for note in row.notes)
        state = "collected" if row.written else "NOT collected" if is_unusable else "unchanged"
        yield f"{row.student}: {state}"
        yield from (f"    {note.text}" for note in row.notes if not note.look)
    looks = [f"  {row.student}: {note.text}" for row in rows for note in row.notes if note.look]
    if looks:
        yield from ("", "Look at these yourself:", *looks)
    written = sum(bool(row.written) for row in rows)
    yield from ("", f"{len(rows)} students; wrote new work of {written} to submitted/.")
    again = " --force" if any(row.needs_force for row in rows) else ""
    yield f"Next: nbgrader autograde {assignment}{again}"
    yield f"Then: mdslab review {assignment}"


def as_csv(students: Sequence[Student], route: str | None) -> str:
    """Return a row for each exercise of each notebook, and one for a student with none."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["notebook", "exercise", "outcome", "student", "chapter", "note"])
    first_chapter = min((k for student in students for k in student.chapters), default=0)
    for student in students:
        name, attempts = student.name, on_route(student.attempts(), route)
        listed = best(attempts).values() if _has_editions(attempts) else attempts
        rows = [(a.notebook, a.exercise, a.outcome, name, a.chapter, a.note) for a in listed]
        if not student.chapters and not student.is_a_loose_file:
            rows.append((Path(name), "", "untried", name, first_chapter, student.why_unusable()))
        for row in rows:
            writer.writerow([as_text(printable(str(field))) for field in row])
    return text.getvalue()


def printable(text: str) -> str:
    r"""Escape control characters, with which a file's name or text could rewrite the screen.

    >>> print(printable("Győr\x1b[2J"))
    Győr\x1b[2J
    """
    return text.translate(_ESCAPES)


_ESCAPES = {code: f"\\x{code:02x}" for code in (*range(0x20), *range(0x7F, 0xA0))}


def _stuck(attempts: Iterable[Attempt]) -> Iterator[str]:
    by_exercise = defaultdict(list)
    for attempt in attempts:
        by_exercise[attempt.exercise].append(attempt)
    wrong = Counter(
        a.exercise for group in by_exercise.values() for a in group if a.outcome == "wrong"
    )
    yield "Where most are stuck:" if wrong else "Nobody has saved a wrong answer."
    for exercise, _ in wrong.most_common(MOST_STUCK):
        group = by_exercise[exercise]
        note, count = Counter(a.note for a in group if a.outcome == "wrong").most_common(1)[0]
        yield f"  {_label(max(group, key=lambda attempt: bool(attempt.title)))}"
        yield "    {1} wrong, {0} right, {2} untried".format(*_counts(group))
        yield f"    commonest mistake ({count}): {note}"


def _by_chapter(attempts: Sequence[Attempt]) -> dict[int, list[Attempt]]:
    """Where a student has two copies of a chapter, each exercise counts once, at its best."""
    groups = defaultdict(list)
    for attempt in best(attempts).values():
        groups[attempt.chapter].append(attempt)
    return dict(sorted(groups.items()))


def _counts(attempts: Sequence[Attempt]) -> list[int]:
    return [sum(attempt.outcome == outcome for attempt in attempts) for outcome in LEADS]


def _score(attempts: Sequence[Attempt]) -> str:
    return "/".join(map(str, _counts(attempts))) if attempts else "-"


def _label(attempt: Attempt) -> str:
    if not attempt.title:
        return attempt.exercise
    return f"{attempt.number} {attempt.title} ({attempt.exercise})"


def _table(rows: list[list[str]]) -> Iterator[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for name, *cells in rows:
        yield "  ".join([name.ljust(first), *map(str.rjust, cells, widths)])
