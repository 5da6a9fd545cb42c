"""A beginner's mistakes in Python, which can happen in any exercise, put into plain words."""

import ast
import inspect
import re
from textwrap import dedent
from typing import Any

import numpy as np

from .function_globals import read_directly, uses

POWER = "In Python, `^` is not a power. Write `x**2` for x²."

# A part of Python's message, and what it means. Each of these has only one usual cause.
_ERRORS = {
    r"bitwise_xor|for \^": POWER,
    "truth value of an array": (
        "`if` and `max` need one True or False, but comparing an array gives one for each entry. "
        "Write `np.all(v == 0)`, or work entry by entry with `np.where` or `np.maximum`."
    ),
    r"Cannot interpret '\d+' as a data type": (
        "A shape needs its own brackets: write `np.zeros((n, n))`, not `np.zeros(n, n)`."
    ),
    "arrays can be converted to Python scalars": (
        "A function for one number, such as `math.sqrt`, was given an array. Use NumPy's "
        "function, such as `np.sqrt`."
    ),
    "'numpy.ndarray' object is not callable": (
        "An array is followed by round brackets. Write `A[i, j]` for an entry, and `A @ B` or "
        "`A * B` for a product."
    ),
    "boolean array indexing assignment": (
        "With a mask on the left of `=`, the right side needs the same mask: `A[mask] = B[mask]`."
    ),
    "v_inverse takes the weights": "`v_inverse` takes the weights, not V. Write `v_inverse(W)`.",
    "Singular matrix": (
        "The matrix has no inverse. If it is V, which never has one, write `np.linalg.pinv`."
    ),
}


def translated(error: BaseException) -> str:
    """Return what an error means, or "" if it is not one of the usual ones."""
    for pattern, meaning in _ERRORS.items():
        if re.search(pattern, str(error)):
            return meaning
    return ""


def has_caret(code: str) -> bool:
    """Say whether code uses `^` as an operator."""
    try:
        return any(isinstance(node, ast.BitXor) for node in ast.walk(ast.parse(code)))
    except (SyntaxError, ValueError):
        return False


def seen_in_source(function: Any) -> str:
    """Return a mistake that shows in the text of a function that has failed, or ""."""
    definition = definition_of(function)
    for node in ast.walk(definition) if definition else ():
        if isinstance(node, ast.BitXor):
            return POWER
        if isinstance(node, ast.For | ast.While) and _always_returns(node):
            return (
                "`return` is inside the loop, so the function ends in the first pass. Move it to "
                "the left, under the word `for` or `while`."
            )
    return ""


def notebook_variable(function: Any) -> str:
    """Name data that a function takes from the notebook, itself or by a call, or return ""."""
    if name := _first_data(function, read_directly(function)):
        return (
            f"Your function uses `{name}`, which is a variable of the notebook and not one of "
            "its arguments. It is tried on other data, so compute all from the arguments."
        )
    for called in sorted(read_directly(function)):
        if name := _first_data(function, uses(function.__globals__.get(called))):
            return (
                f"Your function calls `{called}`, which always uses the notebook's own `{name}`. "
                f"Yours is tried on other data, so do the work of `{called}` with your arguments."
            )
    return ""


def _first_data(function: Any, names: set[str]) -> str:
    """A plain float is left out, since it is more often a tolerance that the learner chose."""
    for name in sorted(names):
        value = function.__globals__.get(name)
        is_array = isinstance(getattr(value, "values", value), np.ndarray | list)
        if is_array or isinstance(value, np.number) or type(value) is int:
            return name
    return ""


def unused_argument(function: Any) -> str:
    """Name an argument that a function never reads, or return ""."""
    definition = definition_of(function)
    if definition is None:
        return ""
    read = {node.id for node in ast.walk(definition) if isinstance(node, ast.Name)}
    for argument in definition.args.args:
        if argument.arg not in read:
            return f"Your function never uses its argument `{argument.arg}`."
    return ""


def definition_of(function: Any) -> ast.FunctionDef | None:
    """Return the syntax tree of a plain `def` that could be run again, or None."""
    try:
        statement = ast.parse(dedent(inspect.getsource(function))).body[0]
    except (OSError, TypeError, SyntaxError, IndexError):
        return None
    if not isinstance(statement, ast.FunctionDef) or statement.decorator_list:
        return None
    # Running the definition again would evaluate these, which may name what is now gone.
    others = [*statement.args.defaults, *filter(None, statement.args.kw_defaults)]
    for node in ast.walk(statement):
        others += filter(None, [getattr(node, "annotation", None), getattr(node, "returns", None)])
    names = {node.id for part in others for node in ast.walk(part) if isinstance(node, ast.Name)}
    known = {*getattr(function, "__globals__", ()), *getattr(function, "__builtins__", ())}
    return statement if names <= known else None


def _always_returns(loop: ast.For | ast.While) -> bool:
    goes_on = any(isinstance(node, ast.Continue) for node in ast.walk(loop))
    return isinstance(loop.body[-1], ast.Return) and not goes_on
