"""Read a notebook that someone else saved, which may be damaged, huge or none of ours.

It is read as plain JSON: nothing is run, and nbformat's validation would cost most of the time.
"""

import html
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

LARGEST = 50_000_000  # bytes; a chapter with all its figures has one or two million
_JUDGED_CODE = re.compile(r"<summary>Your answer: .*?</summary><pre>(.*?)</pre>", re.DOTALL)


class Unreadable(Exception):
    """The message says why, in words that can follow a file's name."""


@dataclass(frozen=True)
class SavedCell:
    kind: str  # "code", "markdown" or "raw"
    source: str
    tags: list[str]
    id: str
    grade_id: str  # nbgrader's name for it
    run: int  # its execution count, or 0
    results: list[str]  # the plain text of each value that it displayed
    error: str  # the name of the exception that it ended in, if any
    error_text: str
    judged_code: str  # the source of the function that its check judged


@dataclass(frozen=True)
class Saved:
    """The fields after `cells` are the label that `editions` gives. The first release gave none."""

    cells: list[SavedCell]
    edition: str
    chapter: str
    exercises: list[str]
    beside: list[str]
    is_adapted: bool
    route: str  # "" before each route was an edition
    routes: dict[str, str]  # the shortest that has each exercise
    only: tuple[str, ...]  # the exercises that were chosen for homework

    @property
    def is_handout(self) -> bool:
        if self.edition:
            return self.edition != "self-study"
        tags = {tag for cell in self.cells for tag in cell.tags}
        return "check" in tags and "solution" not in tags


def load(path: Path) -> Saved:
    try:
        if not path.is_file():
            raise Unreadable("it is not an ordinary file")
        require_size(path.stat().st_size)
        return parse(path.read_bytes())
    except OSError as error:
        raise Unreadable(f"it cannot be opened ({error.strerror})") from None


def require_size(size: int, limit: int = LARGEST) -> None:
    if size > limit:
        raise Unreadable(f"it has {size / 1e6:,.0f} MB, and the limit is {limit / 1e6:,.0f}")


def parse(content: bytes) -> Saved:
    try:
        notebook = json.loads(content)
        label = notebook.get("metadata", {}).get("mdslab", {})
        return Saved(
            [_cell(cell) for cell in notebook["cells"]],
            edition=_text(label.get("edition", "")),
            chapter=_text(label.get("chapter", "")),
            exercises=list(map(_text, label.get("exercises", ()))),
            beside=list(map(_text, label.get("beside", ()))),
            is_adapted=bool(label.get("adapted")),
            route=_text(label.get("route", "")),
            routes={name: _text(route) for name, route in label.get("routes", {}).items()},
            only=tuple(map(_text, label.get("only", ()))),
        )
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise Unreadable("it is damaged, or not a notebook") from None


def _cell(cell: dict[str, Any]) -> SavedCell:
    outputs = cell.get("outputs") or ()
    metadata = cell.get("metadata") or {}
    count = cell.get("execution_count")
    shown = "".join(_text(out["data"].get("text/html", "")) for out in outputs if "data" in out)
    return SavedCell(
        kind=_text(cell.get("cell_type", "code")),
        source=_text(cell["source"]).replace("\r\n", "\n"),
        tags=list(map(_text, metadata.get("tags") or ())),
        id=str(cell.get("id") or metadata.get("id", "")),  # Colab keeps it in the metadata
        grade_id=str((metadata.get("nbgrader") or {}).get("grade_id", "")),
        run=count if isinstance(count, int) else 0,
        results=[_text(out["data"].get("text/plain", "")) for out in outputs if "data" in out],
        error=next((_text(out["ename"]) for out in outputs if "ename" in out), ""),
        error_text=next((_text(out.get("evalue", "")) for out in outputs if "ename" in out), ""),
        judged_code=html.unescape("".join(_JUDGED_CODE.findall(shown))),
    )


def _text(value: Any) -> str:
    """A notebook stores text whole or as a list of lines. Anything else is a `TypeError`."""
    text = value if isinstance(value, str) else "".join(value)
    return text.encode(errors="replace").decode()  # JSON allows half a character; UTF-8 does not
