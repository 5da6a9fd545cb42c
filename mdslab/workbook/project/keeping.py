"""Write the learner's library to a file, with the imports, constants and helpers that it uses."""

import ast
import inspect
import sys
from pathlib import Path
from textwrap import dedent
from types import ModuleType
from typing import Any

from ..judging.function_globals import defined_in, uses
from .library import library_tasks, waiting_for

_HEADER = '"""Multidimensional scaling, from NumPy up."""'


class _Unwritable(Exception):
    """Holds the name of something that has no source code."""


def keep(path: str | Path, namespace: dict[str, Any], *, replace: bool = False) -> None:
    """Save the library that stands in `namespace` as a module, once all of it passes its checks.

    The library is all the tasks that the notebook has, which are fewer on a shorter route. The text
    is run and checked again on its own before it is written.

    Parameters
    ----------
    path : str or Path
        The file to write.
    namespace : dict
        The notebook's variables, from `globals()`.
    replace : bool
        Write over a different file of that name.

    Examples
    --------
    >>> keep("my_mds.py", {})  # doctest: +ELLIPSIS
    The file waits for distances (task 1.1), ... and 15 more.
    """
    print(_kept(Path(path), namespace, replace))


def _kept(path: Path, namespace: dict[str, Any], replace: bool) -> str:
    names = [name for name in library_tasks() if name in namespace]
    if missing := waiting_for(namespace, names or library_tasks()):
        return f"The file waits for {missing}."
    try:
        text = _module(namespace, names)
    except _Unwritable as name:
        return f"Nothing was written: {name} cannot be copied. Make it inside a plain `def`."
    alone: dict[str, Any] = {"__name__": path.stem}
    exec(text, alone)
    if missing := waiting_for(alone, names):
        return f"Nothing was written: outside this notebook, {missing} would fail."
    try:
        if path.exists() and not replace and path.read_text("utf-8", "replace") != text:
            return f"{path} exists and differs. To write over it, add replace=True."
        path.write_text(text, "utf-8")
    except OSError as error:
        return f"{path} could not be written: {error.strerror}."
    needs = " It needs mdslab for what you borrowed." if "mdslab" in text else ""
    return f"{path} holds your library, in {len(text.splitlines())} lines.{needs}"


def _module(namespace: dict[str, Any], library: list[str]) -> str:
    imports = set()
    values = []
    functions = []
    tasks = library_tasks()
    names = list(library)
    for name in names:  # the list grows, as each function brings the names that it uses
        value = namespace[name]
        if defined_in(namespace, value):
            source = _definition(name, value)
            functions.append(source)
            wanted = (uses(value) | _in_signature(source)) & namespace.keys()
            names += sorted(wanted - set(names))
        elif name in tasks and value.__module__ == tasks[name].answer.__module__:
            imports.add("from mdslab.workbook.project import borrow")
            values.append(f'{name} = borrow("{name}")')
        elif line := _import(name, value):
            imports.add(line)
        else:
            values.append(_constant(name, value))
    top = filter(None, [_HEADER, "\n".join(sorted(imports)), "\n".join(values)])
    return "\n\n\n".join(["\n\n".join(top), *functions]) + "\n"


def _definition(name: str, function: Any) -> str:
    try:
        source = dedent(inspect.getsource(function)).strip()
        statement = ast.parse(source).body[0]
    except (OSError, SyntaxError):
        raise _Unwritable(name) from None
    if function.__closure__:
        raise _Unwritable(name)
    if isinstance(statement, ast.FunctionDef):
        return source.replace(f"def {statement.name}(", f"def {name}(", 1)
    if isinstance(statement, ast.Assign) and isinstance(statement.value, ast.Lambda):
        return f"{name} = {ast.unparse(statement.value)}"
    raise _Unwritable(name)


def _in_signature(source: str) -> set[str]:
    """Return the names in a definition's defaults and annotations."""
    nodes = list(ast.walk(ast.parse(source)))
    parts = [node for node in nodes if isinstance(node, ast.arguments)]
    parts += filter(None, (getattr(node, "returns", None) for node in nodes))
    return {node.id for part in parts for node in ast.walk(part) if isinstance(node, ast.Name)}


def _import(name: str, value: Any) -> str:
    """Return the shortest public import that gives a value this name, or "" if there is none."""
    own = getattr(value, "__name__", name)
    alias = "" if own == name else f" as {name}"
    if isinstance(value, ModuleType):
        return f"import {own}{alias}"
    homes = []
    for home, module in sys.modules.copy().items():
        is_public = not any(part.startswith("_") for part in home.split("."))
        if callable(value) and is_public and getattr(module, "__dict__", {}).get(own) is value:
            homes.append(home)
    package = str(getattr(value, "__module__", "numpy")).partition(".")[0]
    homes.sort(key=lambda home: (home.partition(".")[0] != package, len(home)))
    return f"from {homes[0]} import {own}{alias}" if homes else ""


def _constant(name: str, value: Any) -> str:
    text = repr(float(value) if isinstance(value, float) else value)
    if text in ("inf", "-inf", "nan"):
        return f'{name} = float("{text}")'
    try:
        ast.literal_eval(text)
    except (ValueError, SyntaxError):
        raise _Unwritable(name) from None
    return f"{name} = {text}"
