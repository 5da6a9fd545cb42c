"""Run a chapter inside this process, so that tests and benchmarks can reach its variables."""

import ast
import linecache
import re
from collections.abc import Iterator
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image

from mdslab.course import chapters
from mdslab.course.chapters import Cell
from mdslab.workbook.explorers.definition import Explorer

NOTEBOOKS = chapters.find()
PROJECT, GLOSSARY, PRIMER, PRACTICE = 13, 14, 15, 17
CHAPTERS = [p for p in NOTEBOOKS if chapters.number(p) not in (PROJECT, GLOSSARY, PRACTICE)]
ROLES = ("exercise", "stub", "check", "written", "solution")


class Asked(NamedTuple):
    """An exercise as a notebook puts it. All but the first three are the sources of its cells."""

    name: str
    number: str
    kind: str
    prompt: str
    stub: str
    check: str
    solution: str


def asked(path: Path) -> list[Asked]:
    groups: list[dict[str, str]] = []
    for cell in chapters.read(path).cells:
        if chapters.tagged(cell, "exercise"):
            groups.append({})
        for role in ROLES:
            if chapters.tagged(cell, role):
                groups[-1].setdefault(role, cell.source)
    found = []
    for group in groups:
        heading = re.match(r"### (?:Exercise|Task) (\d+\.\d+) \((.+?)\): \S", group["exercise"])
        name = re.search(r'check\(\s*"(.+?)"', group["check"])
        if not (heading and name):
            raise ValueError(f"{path.name} has a faulty heading or check: {group['exercise'][:60]}")
        sources = (group[role] for role in ("exercise", "stub", "check", "solution"))
        found.append(Asked(name[1], *heading.groups(), *sources))
    return found


class Output(NamedTuple):
    """What a cell gave: the value of its last line, all its text, and what its figures hold."""

    value: Any
    text: str
    figures: list[str]


def output_of(source: str, namespace: dict[str, Any]) -> Output:
    """Run one cell. Its figures are described and not painted, which would take much longer."""
    printed, figures = StringIO(), []

    def save(figure: Figure, file: Any, **_: object) -> None:
        figures.append(_description(figure))
        Image.new("RGB", (8, 8)).save(file, "png")

    with patch.object(Figure, "savefig", save):
        value = execute(source, namespace, printed)
    return Output(value, f"{printed.getvalue()}{value!r}", figures)


def _description(figure: Figure) -> str:
    parts: list[Any] = []
    for ax in figure.axes:
        parts += [ax.get_title(), *(text.get_text() for text in ax.texts)]
        arrays = [line.get_xydata() for line in ax.lines]
        arrays += [dots.get_offsets() for dots in ax.collections]
        arrays += [image.get_array() for image in ax.images]
        arrays += [
            shape.get_bbox().get_points() for shape in ax.patches if isinstance(shape, Rectangle)
        ]
        parts += [f"{np.nansum(np.abs(array), dtype=float):.6g}" for array in arrays]
    return repr(parts)


def execute(source: str, namespace: dict[str, Any], printed: StringIO | None = None) -> Any:
    """Run one cell as a kernel would, and return the value of its last line."""
    name = f"cell-{hash(source):x}"
    linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
    tree = ast.parse(source)
    last = tree.body.pop().value if isinstance(tree.body[-1], ast.Expr) else None
    with redirect_stdout(printed or StringIO()):
        exec(compile(tree, name, "exec"), namespace)
        return last and eval(compile(ast.Expression(last), name, "eval"), namespace)


def run(path: Path) -> Iterator[tuple[Cell, Any]]:
    """Yield each code cell with the value of its last line."""
    namespace: dict[str, Any] = {"__name__": "__main__"}
    for cell in chapters.read(path).cells:
        if cell.cell_type == "code":
            yield cell, execute(cell.source, namespace)


def explorers(path: Path) -> list[Explorer]:
    return [value for _, value in run(path) if isinstance(value, Explorer)]
