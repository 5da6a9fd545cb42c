"""Find the mistakes in an instructor's course, and name the file of each."""

import ast
import builtins
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from traceback import extract_tb

from ...workbook import Exercise
from ...workbook.judging import catalogue
from ...workbook.judging.cell_names import names_in
from .. import chapters
from ..chapters import Cell, Notebook, check_call, tagged
from . import cutting, own_checks
from .routes import COMPLETE, TITLES

STEM = re.compile(r"\d\d_\w+")
ROLES = ("exercise", "stub", "check", "written", "solution")
# The tags of one exercise. The word `discussion` stands for a solution cell that is text.
FORM = re.compile(r"exercise stub check (written )?solution (discussion )*")
# What a check may judge: a variable, or several in brackets. nbgrader's source assigns to it.
VARIABLES = re.compile(r"[^\W\d]\w*|[([]\w+(?:, *\w+)*,?[])]")
# A mention of a data file, in quotes or as the target of a link. A name with { is computed.
DATA_FILE = re.compile(r"""(?<=["'])files/[^"'{*\n]+(?=["'])|(?<=\]\()files/[^\s)]+""")


class Mistake(Exception):
    """`file` is relative to the course's folder."""

    def __init__(self, file: str, reason: str) -> None:
        super().__init__(file, reason)
        self.file, self.reason = file, reason


def check_file_names(notebooks: Path) -> None:
    """Refuse a file that would be ignored, or taken for another chapter."""
    stems = {path.name[:2]: path.stem for path in chapters.find()}
    if not any(notebooks.glob("*/17_practice.*[dy]")) and any(notebooks.glob("text/17_*.md")):
        stems.pop("17", None)  # it was once free for a course's own chapter
    for folder, suffix in (("text", ".md"), ("checks", ".py"), ("slides", ".md")):
        for path in sorted(notebooks.glob(f"{folder}/*{suffix}")):
            file = f"{folder}/{path.name}"
            if not STEM.fullmatch(path.stem):
                raise Mistake(file, f"its name must be like 20_my_chapter{suffix}, with no spaces.")
            number = path.name[:2]
            if folder == "text":
                stems.setdefault(number, path.stem)
            if number not in stems:
                raise Mistake(file, f"there is no text/{path.stem}.md for it.")
            if stems[number] != path.stem:
                advice = "Use that name to change it, or a free number for a new chapter."
                raise Mistake(file, f"chapter {int(number)} is {stems[number]}. {advice}")


def check_definitions(notebooks: Path) -> None:
    """Load each file of checks. No name may be defined twice, here or in another chapter."""
    home: dict[str, str] = {}
    for path in catalogue.check_files():
        home |= dict.fromkeys(catalogue.load(path).EXERCISES, path.name)
    ours = set(home)
    for path in catalogue.check_files(notebooks):
        file = f"checks/{path.name}"
        for name in _load(path, file):
            if home.setdefault(name, path.name) != path.name:
                reason = f'the name "{name}" is used twice: checks/{home[name]} has it too.'
                advice = "Choose another name."
                if name in ours:
                    advice += " To ask that exercise as it is, delete this definition."
                raise Mistake(file, f"{reason} {advice}")
        for name, count in Counter(_names_written(path)).items():
            if count > 1:
                raise Mistake(file, f'the name "{name}" is used twice. Choose another name.')


def check_title(stem: str, notebook: Notebook) -> None:
    if not notebook.cells or not notebook.cells[0].source.startswith("# "):
        raise Mistake(f"text/{stem}.md", "it must begin with a title, such as: # 20. My chapter")


def check_text(notebooks: Path, stem: str, notebook: Notebook, route: str = COMPLETE) -> None:
    """Check all that can be checked without running a chapter."""
    file = f"text/{stem}.md"
    for cell in notebook.cells:
        for name in DATA_FILE.findall(cell.source):
            if not (notebooks / name).exists():
                raise Mistake(file, f"it uses {name}, and the course has no such file.")
    asked = [_check_form(file, cells) for cells in _exercises(notebook)]
    for name in asked:
        if asked.count(name) > 1:
            raise Mistake(file, f'the name "{name}" is used twice. Each exercise needs its own.')
        _check_is_defined(notebooks, stem, name)
    _check_runs_without_solutions(file, notebook)
    _check_edition(file, notebook, route)


def _check_is_defined(notebooks: Path, stem: str, name: str) -> None:
    """Any chapter may ask an exercise of the workbook. A course's own belongs to one chapter."""
    file, checks = f"text/{stem}.md", f"checks/{stem}.py"
    for path in catalogue.check_files(notebooks):
        if path.stem == stem and name in catalogue.load(path).EXERCISES:
            return
        if path.stem != stem and own_checks.changed(path, [name]):
            reason = f'"{name}" is defined in your checks/{path.name}, which is for that chapter.'
            raise Mistake(file, f"{reason} Give it a new name here, and define that in {checks}.")
    if not any(name in catalogue.load(path).EXERCISES for path in catalogue.check_files()):
        reason = f'the check "{name}" has no definition.'
        raise Mistake(file, f"{reason} Add it to EXERCISES in {checks}.")


def _check_edition(file: str, notebook: Notebook, route: str) -> None:
    """Find a marker that is incomplete, and a cell that needs one which is off the route."""
    edition = cutting.cut(notebook.cells, route)
    for cell in edition:
        if cell.cell_type == "markdown" and (marker := cutting.MARKER.search(cell.source)):
            forms = "<!-- from standard -->…<!-- end --> or <!-- only short: … -->"
            raise Mistake(file, f"`{marker[0][:40]}` is incomplete. In one cell, write {forms}.")
    if route == COMPLETE:
        return
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    not_yet = {name for cell in code for name in names_in(cell.source).binds} - set(dir(builtins))
    for cell in (cell for cell in edition if cell.cell_type == "code"):
        reads, binds = names_in(cell.source)
        not_yet -= binds
        if missing := reads & not_yet:
            reason = f"{_named(cell)} uses `{min(missing)}`, which {TITLES[route]} does not define."
            raise Mistake(file, f"{reason} Put both cells on the same route.")


def check_run(stem: str, notebook: Notebook) -> None:
    """In a chapter that has been run, no cell fails, each solution passes and no stub does."""
    file = f"text/{stem}.md"
    for cell in notebook.cells:
        outputs = cell.get("outputs", [])
        for output in outputs:
            if output.output_type == "error":
                reason = f"{_named(cell)} stopped with {output.ename}: {output.evalue}"
                raise Mistake(file, reason)
        call = check_call(cell.source) if cell.cell_type == "code" else None
        if call is None or not outputs:
            continue
        reply = outputs[-1].get("data", {}).get("text/plain", "")
        if tagged(cell, "solution") and not reply.startswith("✓"):
            reason = f'the solution of "{call.name}" fails its check in checks/{stem}.py:\n{reply}'
            raise Mistake(file, reason)
        if tagged(cell, "check") and reply.startswith("✓"):
            reason = f'the stub of "{call.name}" is already right. Put ... in place of the answer.'
            raise Mistake(file, reason)


def _load(path: Path, file: str) -> Mapping[str, Exercise]:
    try:
        exercises = getattr(catalogue.load(path), "EXERCISES", None)
    except SyntaxError as error:
        raise Mistake(file, f"line {error.lineno} is not valid Python: {error.msg}.") from None
    except Exception as error:
        steps = extract_tb(error.__traceback__)
        lines = [step.lineno for step in steps if step.filename == str(path)]
        reason = f"line {lines[-1]} stopped with {type(error).__name__}: {error}"
        raise Mistake(file, reason) from None
    if not isinstance(exercises, dict):
        raise Mistake(file, 'it must define EXERCISES = {"a-name": Exercise(...)}.')
    for name, exercise in exercises.items():
        if not isinstance(exercise, Exercise):
            raise Mistake(file, f'the entry "{name}" of EXERCISES is not an Exercise(...).')
        if not re.fullmatch(r"[\w-]+", str(name)):
            raise Mistake(file, f'the name "{name}" may have only letters, digits, - and _.')
    return exercises


def _names_written(path: Path) -> Iterator[str]:
    """Yield each name as often as the file defines it. Python would keep the last in silence."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        match node:
            case ast.Dict(keys=keys, values=values):
                pairs = list(zip(keys, values, strict=True))
            case ast.Assign(targets=[ast.Subscript(slice=key)], value=value):
                pairs = [(key, value)]
            case _:
                pairs = []
        for name, entry in pairs:
            if isinstance(name, ast.Constant) and ast.unparse(entry).startswith("Exercise("):
                yield str(name.value)


def _exercises(notebook: Notebook) -> list[list[Cell]]:
    """Group the tagged cells into exercises. Cells before the first prompt form a group too."""
    groups: list[list[Cell]] = []
    for cell in notebook.cells:
        if tagged(cell, "exercise") or (tagged(cell, *ROLES) and not groups):
            groups.append([])
        if tagged(cell, *ROLES):
            groups[-1].append(cell)
    return groups


def _check_form(file: str, cells: list[Cell]) -> str:
    """Return the name of an exercise whose cells are in order."""
    roles = [_role(cell) for cell in cells]
    if not FORM.fullmatch(" ".join(roles) + " "):
        raise Mistake(
            file,
            f"from {_named(cells[0])}, the cells are: {', '.join(roles)}. An exercise needs cells "
            "tagged exercise, stub, check and solution, in this order.",
        )
    check, solution = cells[roles.index("check")], cells[roles.index("solution")]
    asked, solved = check_call(check.source), check_call(solution.source)
    if asked is None or not VARIABLES.fullmatch(asked.answer):
        raise Mistake(file, f'{_named(check)} must be one line, like: check("a-name", variable)')
    if solved is None or solved.name != asked.name:
        raise Mistake(file, f'{_named(solution)} must end with: check("{asked.name}", solution)')
    return asked.name


def _role(cell: Cell) -> str:
    role = next(role for role in ROLES if tagged(cell, role))
    return "discussion" if role == "solution" and cell.cell_type != "code" else role


def _check_runs_without_solutions(file: str, notebook: Notebook) -> None:
    """Students get no solution as code, so no other cell may need a name that only one defines."""
    in_solutions: set[str] = set()
    elsewhere: set[str] = set()
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        reads, binds = names_in(cell.source)
        if tagged(cell, "solution"):
            in_solutions |= binds
            continue
        if missing := reads & (in_solutions - elsewhere):
            reason = f"{_named(cell)} uses `{min(missing)}`, which only a solution defines."
            raise Mistake(file, f"{reason} Students do not have that cell.")
        elsewhere |= binds


def _named(cell: Cell) -> str:
    first_line = cell.source.strip().partition("\n")[0]
    return f"the cell that begins `{first_line}`"
