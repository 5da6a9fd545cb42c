"""A copy of a notebook's function that later cells cannot disturb."""

from collections.abc import Callable
from copy import copy
from types import CodeType, FunctionType
from typing import Any

import numpy as np


def with_own_globals(function: Callable[..., object]) -> Callable[..., object]:
    """Return a copy of a function that keeps the notebook's variables as they are at this moment.

    The notebook's functions that it calls are copied too, and so are the arrays, lists and
    dictionaries that any of them uses.
    """
    notebook = function.__globals__
    own = dict(notebook)
    waiting = _names_in(function.__code__)
    done: set[str] = set()
    while waiting:
        name = waiting.pop()
        done.add(name)
        value = notebook.get(name)
        if isinstance(value, FunctionType) and value.__globals__ is notebook:
            own[name] = _copy_of(value, own)
            waiting |= _names_in(value.__code__) - done
        elif isinstance(value, np.ndarray | list | dict):
            own[name] = copy(value)
    return _copy_of(function, own)


def _copy_of(function: Any, variables: dict[str, Any]) -> FunctionType:
    copied = FunctionType(
        function.__code__, variables, function.__name__, function.__defaults__, function.__closure__
    )
    copied.__kwdefaults__ = function.__kwdefaults__
    return copied


def _names_in(code: CodeType) -> set[str]:
    """Return the global names that code may use, also in the functions defined inside it."""
    names = set(code.co_names)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            names |= _names_in(constant)
    return names
