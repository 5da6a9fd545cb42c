"""Count what each notebook asks of a learner, and how much of its shown code draws.

python -m tools.counts
"""

import ast
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from mdslab.course import chapters
from mdslab.workbook.judging.catalogue import all_exercises
from tools.chapters import NOTEBOOKS, ROLES, Asked, asked

KINDS = (
    "warm-up",
    "with blanks",
    "by hand",
    "predict",
    "proof step",
    "in code",
    "find the bug",
    "counterexample",
    "diagnose",
    "interpretation",
    "longer problem",
)
_DRAWS = {"plot", "plt", "ax", "show", "explorer", "hands_on"}


def lines_to_write(exercise: Asked) -> int:
    """Count the solution's lines that its stub lacks. A typed letter or number counts as none."""
    if all_exercises()[exercise.name].is_plain:
        return 0
    given = {line.split("#")[0].strip() for line in exercise.stub.splitlines()}
    lines = exercise.solution.splitlines()
    for node in ast.walk(ast.parse(exercise.solution)):
        text = ast.unparse(node) if isinstance(node, ast.Expr | ast.Assert) else ""
        if text.startswith(("assert", "check(", "print(", "'")):
            lines[node.lineno - 1 : node.end_lineno] = [""] * (node.end_lineno - node.lineno + 1)
    code = (line.split("#")[0].strip() for line in lines)
    return sum(line not in {"", *given} and not line.startswith("def solution") for line in code)


def shown_and_drawing(path: Path) -> tuple[int, int]:
    """Count the lines of unfolded code outside the exercises, and those of them that draw."""
    shown = drawing = 0
    for cell in chapters.read(path).cells:
        if cell.cell_type == "code" and not chapters.tagged(cell, "folded", *ROLES):
            lines = enumerate(map(str.strip, cell.source.splitlines()), start=1)
            code = {k for k, line in lines if line and not line.startswith("#")}
            shown += len(code)
            drawing += len(code & set(_drawing(ast.parse(cell.source).body, set(_DRAWS))))
    return shown, drawing


def _drawing(statements: list[ast.stmt], names: set[str]) -> Iterator[int]:
    """Yield the lines of statements that use a drawing name, or a name made from one."""
    for statement in statements:
        used = [node for node in ast.walk(statement) if isinstance(node, ast.Name)]
        if not names & {node.id for node in used}:
            continue
        if hasattr(statement, "body") and not getattr(statement, "decorator_list", None):
            yield statement.lineno
            yield from _drawing(statement.body, names)
        else:
            names.update(node.id for node in used if isinstance(node.ctx, ast.Store))
            yield from range(statement.lineno, statement.end_lineno + 1)


def main() -> None:
    print(f"{'notebook':32}{'exercises':>10}{'to write':>10}{'shown':>8}{'drawing':>9}")
    rows, kinds = {}, Counter()
    for path in NOTEBOOKS:
        exercises = asked(path)
        kinds.update(exercise.kind for exercise in exercises)
        to_write = sum(map(lines_to_write, exercises))
        rows[path.stem] = (len(exercises), to_write, *shown_and_drawing(path))
    rows["all"] = tuple(map(sum, zip(*rows.values(), strict=True)))
    for name, (count, to_write, shown, drawing) in rows.items():
        print(f"{name:32}{count:10}{to_write:10}{shown:8}{drawing / max(shown, 1):9.0%}")
    print("\n" + ", ".join(f"{kinds[kind]} {kind}" for kind in KINDS))


if __name__ == "__main__":
    main()
