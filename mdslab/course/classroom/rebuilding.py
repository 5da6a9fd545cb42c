"""Put a student's answers into a clean copy of the released notebook."""

import json
from typing import Any

from ..saved import Saved
from .assignment import Question, Released
from .choosing import Answer, answer_to
from .placing import Work, place
from .stored_verdicts import LEADS, verdict
from .submissions import Note


def rebuild(saved: Saved, released: Released) -> tuple[bytes, list[Note]]:
    """Return the notebook to mark, and what was repaired or needs a person's look."""
    placed = place(saved, released)
    notebook = released.fresh_json()
    cells = notebook["cells"]
    notes = _about_the_whole(saved, placed.is_other_version)
    for question in reversed(released.questions):  # so that an added cell moves no later position
        answer = answer_to(question, placed, released)
        _write_code(cells, question, answer)
        found = answer.notes + _write_prose(cells, question, placed.work[question.name], answer)
        notes[:0] = [note._replace(text=f"{question.label}: {note.text}") for note in found]
    return f"{json.dumps(notebook, indent=1, ensure_ascii=False)}\n".encode(), notes


def _about_the_whole(saved: Saved, is_other_version: bool) -> list[Note]:
    notes = []
    if saved.edition == "self-study":
        notes.append(Note("worked in the self-study copy, which has the solutions", look=True))
    elif not any(cell.grade_id for cell in saved.cells):
        notes.append(Note("restored the cells' metadata, without which nbgrader gives 0"))
    if is_other_version:
        text = "the text differs from the released one, so some answers may have been missed"
        notes.append(Note(text, look=True))
    return notes


def _write_code(cells: list[dict[str, Any]], question: Question, answer: Answer) -> None:
    """The stored verdict is kept for `progress`. Marking replaces it."""
    if answer.code:
        cells[question.stub]["source"] = answer.code
    outcome, message = verdict(answer.check) if answer.check else ("untried", "")
    if outcome != "untried" or message:
        data = {"text/plain": f"{LEADS[outcome]} {message}".strip()}
        output = {"output_type": "display_data", "data": data, "metadata": {}}
        cells[question.check]["outputs"] = [output]


def _write_prose(
    cells: list[dict[str, Any]], question: Question, work: Work, answer: Answer
) -> list[Note]:
    if not work.prose:
        return []
    text = "\n\n".join(work.prose)
    pictures = {"attachments": work.pictures} if work.pictures else {}
    if question.written is not None:
        cells[question.written] |= {"source": text, **pictures}
        moved = Note("gathered the student's text in the cell for the written answer")
        return [moved] if work.has_prose_elsewhere else []
    cell = {"cell_type": "markdown", "metadata": {}, "source": f"**The student wrote:**\n\n{text}"}
    if "id" in cells[question.check]:
        cell["id"] = f"{cells[question.check]['id']}-note"
    cells.insert(question.check + 1, cell | pictures)
    if answer.code:
        return [Note("kept the student's text, below the check")]
    return [Note("has text but no code, and gets no mark. It is below the check", look=True)]
