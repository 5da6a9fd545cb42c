"""Run a chapter inside this process, so that tests and benchmarks can reach its variables."""

import ast
import linecache
import re
from collections.abc import Iterator
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Any, NamedTuple

from mdslab.course import chapters
from mdslab.course.chapters import Cell
from mdslab.workbook.explorers.definition import Explorer

NOTEBOOKS = chapters.find()
PROJECT, GLOSSARY, PRIMER = 13, 14, 15
CHAPTERS = [path for path in NOTEBOOKS if chapters.number(path) not in (PROJECT, GLOSSARY)]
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


def execute(source: str, namespace: dict[str, Any]) -> Any:
    """Run one cell as a kernel would, and return the value of its last line."""
    name = f"cell-{hash(source):x}"
    linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
    tree = ast.parse(source)
    last = tree.body.pop().value if isinstance(tree.body[-1], ast.Expr) else None
    with redirect_stdout(StringIO()):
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
