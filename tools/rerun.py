"""List what goes wrong in a chapter that is not run once, from the top.

python -m tools.rerun 2 3

A learner goes back and runs a cell again, and gives names of their own to the steps of an answer.
Neither may break another cell.
"""

import ast
import re
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import chdir
from typing import Any

from mdslab.course import chapters
from mdslab.course.chapters import Cell, tagged
from mdslab.workbook.judging.cell_names import names_in
from tools.chapters import Output, output_of

# The symbols of the mathematics, which anyone would use in a calculation: B, n, D2, delta.
SYMBOL = re.compile(r"[A-Za-z]\d?|delta")


def changed_outputs(first_run: Sequence[tuple[Cell, Output]], names: dict[str, Any]) -> list[str]:
    """Run each cell again, from the last to the first, and describe each that differs now."""
    faults = []
    for cell, before in reversed(first_run):
        try:
            after = output_of(cell.source, names)
        except Exception as error:
            faults.append(f"{_title(cell)} fails when it is run again: {error!r}")
            continue
        if tagged(cell, "nbval-ignore-output"):
            continue
        if after.text != before.text:
            faults.append(f"{_title(cell)} prints something else when it is run again")
        elif after.figures != before.figures:
            faults.append(f"{_title(cell)} draws something else when it is run again")
    return faults


def names_at_risk(cells: Sequence[Cell]) -> Iterator[str]:
    """Describe each name that an answer may well assign, and that a later cell needs as it was."""
    code = [cell for cell in cells if cell.cell_type == "code"]
    for position, stub in enumerate(code):
        if not tagged(stub, "stub") or _only_defines_functions(stub):
            continue
        before, after = code[:position], code[position + 1 :]
        solution = next(cell for cell in after if tagged(cell, "solution"))
        used_by_solution = names_in(solution.source).binds
        for name, reader in _needed_later(before, after).items():
            if SYMBOL.fullmatch(name) or name in used_by_solution:
                yield f"an answer to {_title(solution)} that sets {name} breaks {_title(reader)}"


def _needed_later(before: Sequence[Cell], after: Sequence[Cell]) -> dict[str, Cell]:
    """Return each name that is set `before` and read `after`, with the first cell that reads it."""
    alive: set[str] = set()
    read_by_function: dict[str, set[str]] = {}
    for cell in before:
        if not tagged(cell, "solution"):
            alive |= names_in(cell.source).binds
            read_by_function |= _functions_in(cell)
    needed: dict[str, Cell] = {}
    for cell in after:
        if tagged(cell, "solution"):
            continue
        reads, binds = names_in(cell.source)
        reads = reads.union(*(read_by_function.get(name, set()) - binds for name in reads))
        for name in sorted(reads & alive):
            needed.setdefault(name, cell)
        alive -= binds
    return needed


def _functions_in(cell: Cell) -> dict[str, set[str]]:
    """Return the notebook's names that each plain function of a cell reads when it is called."""
    found = {}
    for statement in ast.parse(cell.source).body:
        if isinstance(statement, ast.FunctionDef) and not statement.decorator_list:
            found[statement.name] = names_in(ast.unparse(statement)).reads
    return found


def _only_defines_functions(cell: Cell) -> bool:
    """The names inside a function are its own."""
    return all(isinstance(line, ast.FunctionDef) for line in ast.parse(cell.source).body)


def _title(cell: Cell) -> str:
    return f'"{cell.source.splitlines()[0].lstrip("# ")[:60]}"'


def main(numbers: str) -> int:
    faults = []
    for path in chapters.find(numbers):
        cells = [cell for cell in chapters.read(path).cells if cell.cell_type == "code"]
        names: dict[str, Any] = {"__name__": "__main__"}
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            run = [cell for cell in cells if not tagged(cell, "solution")]
            first_run = [(cell, output_of(cell.source, names)) for cell in run]
            found = [*names_at_risk(cells), *changed_outputs(first_run, names)]
        faults += [f"{path.stem}: {fault}" for fault in found]
    print(*faults or ["No faults."], sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(",".join(sys.argv[1:]) or sys.exit(__doc__)))
