"""Follow a learner's function to the notebook names that it uses, and copy or swap them."""

import dis
from collections.abc import Collection, Iterator, Mapping
from copy import copy
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np


def uses(function: Any, *, stop_at: Collection[str] = ()) -> set[str]:
    """Return the global names that a function reads, itself or through its notebook's functions."""
    if not isinstance(function, FunctionType) or is_ours(function):
        return set()
    namespace = function.__globals__
    waiting = [function]
    found: set[str] = set()
    while waiting:
        current = waiting.pop()
        for name in set(_globals_read(current.__code__)) - found:
            found.add(name)
            if name not in stop_at and defined_in(namespace, namespace.get(name)):
                waiting.append(namespace[name])
    return found


def read_directly(function: Any) -> set[str]:
    """Return the global names that a notebook's function reads in its own lines."""
    if not isinstance(function, FunctionType) or is_ours(function):
        return set()
    return set(_globals_read(function.__code__))


def with_own_globals(function: Any) -> Any:
    """Return a copy of a function that keeps the notebook's variables as they are at this moment.

    The notebook's functions that it calls are copied too, and so are the arrays, lists and
    dictionaries that any of them uses. So later cells cannot disturb it.
    """
    notebook = function.__globals__
    copies = {}
    for name in uses(function):
        if isinstance(notebook.get(name), np.ndarray | list | dict):
            copies[name] = copy(notebook[name])
    return _with_globals(function, copies)


def with_stand_ins(function: Any, stand_ins: Mapping[str, Any]) -> Any:
    """Return a copy of a function that sees `stand_ins` in place of the notebook's own names."""
    if not (stand_ins and uses(function)):
        return function
    return _with_globals(function, stand_ins)


def _with_globals(function: Any, changed: Mapping[str, Any]) -> FunctionType:
    real = function.__globals__
    own = dict(real)
    for name, value in real.items():
        if defined_in(real, value):
            own[name] = rebuilt(value, own)
    own.update(changed)
    return rebuilt(function, own)


def rebuilt(function: Any, namespace: dict[str, Any]) -> FunctionType:
    parts = (function.__name__, function.__defaults__, function.__closure__)
    twin = FunctionType(function.__code__, namespace, *parts)
    twin.__kwdefaults__ = function.__kwdefaults__
    return twin


def defined_in(namespace: Mapping[str, Any], value: Any) -> bool:
    return isinstance(value, FunctionType) and value.__globals__ is namespace


def is_ours(value: Any) -> bool:
    """Say whether a function or module is part of mdslab."""
    home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
    return str(home).partition(".")[0] == "mdslab"


def _globals_read(code: CodeType) -> Iterator[str]:
    yield from (step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _globals_read(constant)
