"""The least of a course's checks that a handout must carry, since students can read them.

An exercise that the course has not changed is checked by the student's own copy of the workbook.
"""

import ast
from collections.abc import Collection
from pathlib import Path

from numpy.random import Generator

from ... import bundled
from ...workbook.judging import catalogue
from ...workbook.judging.cell_names import names_in

TABLE = "EXERCISES"


def for_handout(notebooks: Path, stem: str, asked: Collection[str]) -> dict[str, bytes]:
    """Return the files, if any, that check those exercises of a chapter which a course changes."""
    path = notebooks / "checks" / f"{stem}.py"
    names = changed(path, asked)
    if not names:
        return {}
    if helpers := _helpers(path):  # they may define exercises too, so nothing can be left out
        files = {f"checks/{stem}/{name}": content for name, content in helpers.items()}
        return files | {f"checks/{path.name}": path.read_bytes()}
    return {f"checks/{path.name}": reduced(path.read_bytes(), names).encode()}


def changed(path: Path, names: Collection[str]) -> set[str]:
    """Return those of `names` that a course's file defines, and not just as the workbook does."""
    if not path.exists():
        return set()
    defined = set(names) & set(catalogue.load(path).EXERCISES)
    original = bundled.folder("notebooks") / "checks" / path.name
    if not original.exists() or _helpers(path) != _helpers(original):
        return defined
    theirs, ours = path.read_bytes(), original.read_bytes()
    if theirs == ours:
        return set()
    return {name for name in defined if reduced(theirs, {name}) != reduced(ours, {name})}


def reduced(source: bytes, names: Collection[str]) -> str:
    """Return a file of checks with only the named exercises and what they use, and no comments.

    >>> print(reduced(b"x = 1; y = 2; EXERCISES = {'a': x, 'b': y}; EXERCISES['c'] = 3", {"a"}))
    x = 1
    EXERCISES = {'a': x}
    """
    tree = ast.parse(source)
    statements = tree.body[1:] if ast.get_docstring(tree) else tree.body
    kept = {*names, *_looked_up(tree)}
    statements = [one for one in statements if _keep_entries(one, kept)]
    used, before = {TABLE}, set[str]()
    while used != before:
        before = set(used)
        for statement in statements:
            if _is_needed(statement, before):
                used |= _names_read(statement)
    needed = [_without_unused(one, used) for one in statements if _is_needed(one, used)]
    return ast.unparse(ast.Module(needed, type_ignores=[]))


def _helpers(path: Path) -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in sorted(path.with_suffix("").glob("*.py"))}


def _looked_up(tree: ast.Module) -> set[str]:
    """Return the exercises that the file itself refers to, as when one is made from another."""
    found = set()
    for node in ast.walk(tree):
        match node:
            case ast.Subscript(ast.Name("EXERCISES"), ast.Constant(key), ast.Load() | ast.Del()):
                found.add(str(key))
            case ast.Call(ast.Attribute(ast.Name("EXERCISES")), [ast.Constant(key), *_]):
                found.add(str(key))
    return found


def _keep_entries(statement: ast.stmt, names: Collection[str]) -> bool:
    """Take the other exercises out of a statement, in place. Say whether any of it is left."""
    match statement:
        case ast.Assign([ast.Subscript(ast.Name("EXERCISES"), ast.Constant(key))]):
            return key in names
        case (
            ast.Assign([ast.Name("EXERCISES")], ast.Dict() as table)
            | ast.AnnAssign(ast.Name("EXERCISES"), value=ast.Dict() as table)
            | ast.AugAssign(ast.Name("EXERCISES"), value=ast.Dict() as table)
        ):
            entries = [
                (key, value)
                for key, value in zip(table.keys, table.values, strict=True)
                if not isinstance(key, ast.Constant) or key.value in names
            ]
            table.keys, table.values = [k for k, _ in entries], [v for _, v in entries]
    return True


def _is_needed(statement: ast.stmt, used: set[str]) -> bool:
    """A definition is needed if it is used. Any other statement may change something that is."""
    binds = names_in(ast.unparse(statement)).binds
    match statement:
        case ast.ImportFrom(module="__future__"):
            return True
        case ast.FunctionDef() | ast.ClassDef() | ast.Import() | ast.ImportFrom() if binds:
            return bool(binds & used)
        case ast.Assign() | ast.AnnAssign() if binds:
            return bool(binds & used) or _draws_at_random(statement, used)
    return True


def _draws_at_random(statement: ast.stmt, used: set[str]) -> bool:
    """Without this statement, a generator that is in use would give other numbers to later ones."""
    return any(
        isinstance(node, ast.Attribute)
        and ast.unparse(node.value) in used
        and hasattr(Generator, node.attr)
        and ast.unparse(node.value) != "np"
        for node in ast.walk(statement)
    )


def _names_read(statement: ast.stmt) -> set[str]:
    reads, binds = names_in(ast.unparse(statement))
    every = {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}
    return reads | (every & binds)  # as in `x = x + 1`


def _without_unused(statement: ast.stmt, used: set[str]) -> ast.stmt:
    if isinstance(statement, ast.ImportFrom) and statement.module != "__future__":
        names = [one for one in statement.names if (one.asname or one.name) in {*used, "*"}]
        return ast.ImportFrom(statement.module, names, statement.level)
    return statement
