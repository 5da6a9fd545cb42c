"""What nbgrader has made of a notebook `submitted/STUDENT/ASSIGNMENT/NAME`. Nothing is written."""

import sqlite3
from contextlib import closing
from pathlib import Path

_BY_HAND = """
    SELECT base_cell.name, grade.manual_score FROM grade
    JOIN base_cell ON base_cell.id = grade.cell_id
    JOIN submitted_notebook AS handed ON handed.id = grade.notebook_id
    JOIN submitted_assignment AS work ON work.id = handed.assignment_id
    JOIN notebook ON notebook.id = handed.notebook_id
    JOIN assignment ON assignment.id = work.assignment_id
    WHERE grade.manual_score IS NOT NULL
    AND work.student_id = ? AND assignment.name = ? AND notebook.name = ?
"""


def marked_copy(notebook: Path) -> Path:
    return notebook.parents[3].joinpath("autograded", *notebook.parts[-3:])


def is_marked_before_its_change(notebook: Path) -> bool:
    marked = marked_copy(notebook)
    both_exist = marked.exists() and notebook.exists()
    return both_exist and marked.stat().st_mtime_ns < notebook.stat().st_mtime_ns


def marks_by_hand(notebook: Path) -> dict[str, float]:
    """Return the marks that a person gave, by nbgrader's name for the cell."""
    database = notebook.resolve().parents[3] / "gradebook.db"
    if not database.exists():
        return {}
    with closing(sqlite3.connect(f"{database.as_uri()}?mode=ro", uri=True)) as connection:
        return dict(connection.execute(_BY_HAND, (*notebook.parts[-3:-1], notebook.stem)))
