"""A beginner's mistakes in Python, which can happen in any exercise, put into plain words."""

import ast
import inspect
import re
from collections.abc import Callable, Iterator
from copy import deepcopy
from itertools import combinations
from textwrap import dedent
from typing import Any

import numpy as np

from .function_globals import uses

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
    "Singular matrix": (
        "The matrix has no inverse. If it is V, which never has one, write `np.linalg.pinv`."
    ),
}
MOST_PRODUCTS = 6  # `*` signs that are tried as `@`, up to three at a time: 41 attempts


def translated(error: BaseException) -> str:
    """Return what an error means, or "" if it is not one of the usual ones."""
    for pattern, meaning in _ERRORS.items():
        if re.search(pattern, str(error)):
            return meaning
    return ""


def possible_cause(error: BaseException | None) -> str:
    """Return a guess at an error that has several causes, or ""."""
    if "could not be broadcast" not in str(error):
        return ""
    return "Two arrays have shapes that do not fit. If you meant a matrix product, write `@`."


def has_caret(code: str) -> bool:
    """Say whether code uses `^` as an operator."""
    try:
        return any(isinstance(node, ast.BitXor) for node in ast.walk(ast.parse(code)))
    except (SyntaxError, ValueError):
        return False


def seen_in_source(function: Any) -> str:
    """Return a mistake that shows in the text of a function that has failed, or ""."""
    definition = _definition(function)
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
    """Name a variable that a function takes from the notebook, or return ""."""
    for name in sorted(uses(function)):
        value = function.__globals__.get(name)
        is_data = isinstance(getattr(value, "values", value), np.ndarray | list)
        if is_data or type(value) is int:
            return (
                f"Your function uses `{name}`, which is a variable of the notebook and not one of "
                "its arguments. It is tried on other data, so compute all from the arguments."
            )
    return ""


def repairs(function: Any) -> Iterator[tuple[str, Callable[..., Any]]]:
    """Yield small changes to a function, each with what to say if that change makes it right."""
    definition = _definition(function)
    if definition is None or function.__closure__:
        return
    for message, changed in _changes(definition):
        variables = dict(function.__globals__)
        module = ast.fix_missing_locations(ast.Module([changed], []))
        exec(compile(module, "<repair>", "exec"), variables)
        yield message, variables[changed.name]


def _changes(definition: ast.FunctionDef) -> Iterator[tuple[str, ast.FunctionDef]]:
    changed = deepcopy(definition)
    if inverses := [node for node in ast.walk(changed) if _is_inverse(node)]:
        for node in inverses:
            node.attr = "pinv"  # type: ignore[attr-defined]
        yield "That matrix has no inverse. Write `np.linalg.pinv` for `np.linalg.inv`.", changed

    changed = deepcopy(definition)
    if limits := [limit for node in ast.walk(changed) if (limit := _fixed_limit(node))]:
        for limit in limits:
            limit.value = 10**6
        message = "The loop has a fixed number of passes, and some inputs need more."
        yield (
            f"{message} Write `while True:`, and leave the loop when stress stops falling.",
            changed,
        )

    changed = deepcopy(definition)
    if maxima := [node.func for node in ast.walk(changed) if _is_max_of_two(node)]:  # type: ignore[attr-defined]
        for node in maxima:
            node.attr = "maximum"
        yield "`np.max` gives one largest entry. Entry by entry, write `np.maximum`.", changed

    count = min(len(_products(definition)), MOST_PRODUCTS)
    for how_many in (1, 2, 3):
        for chosen in combinations(range(count), how_many):
            changed = deepcopy(definition)
            products = _products(changed)
            for position in chosen:
                products[position].op = ast.MatMult()
            yield "`*` multiplies entry by entry. For a matrix product, write `@`.", changed


def _definition(function: Any) -> ast.FunctionDef | None:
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


def _is_inverse(node: ast.AST) -> bool:
    return isinstance(node, ast.Attribute) and node.attr == "inv"


def _is_max_of_two(node: ast.AST) -> bool:
    match node:
        case ast.Call(func=ast.Attribute(attr="max"), args=[_, _]):
            return True
    return False


def _fixed_limit(node: ast.AST) -> ast.Constant | None:
    match node:
        case ast.For(iter=ast.Call(func=ast.Name(id="range"), args=[ast.Constant() as limit])):
            return limit
    return None


def _products(definition: ast.FunctionDef) -> list[ast.BinOp]:
    """Return each `*` that does not have a plain number on one side."""
    found = []
    for node in ast.walk(definition):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
            sides = [getattr(side, "operand", side) for side in (node.left, node.right)]
            if not any(isinstance(side, ast.Constant) for side in sides):
                found.append(node)
    return found
