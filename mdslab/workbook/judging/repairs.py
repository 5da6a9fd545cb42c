"""Small changes to a wrong function. If one makes it right, the mistake has been found.

Each repair changes a definition in place, and says whether it found anything to change.
"""

import ast
from collections.abc import Callable, Iterator
from copy import deepcopy
from itertools import combinations
from typing import Any

from .mistakes import definition_of

MOST_PRODUCTS = 6  # `*` signs that are tried as `@`, up to three at a time: 41 attempts
MANY_PASSES = 10**6


def use_pinv(definition: ast.FunctionDef) -> bool:
    """`np.linalg.inv(V)` becomes `np.linalg.pinv(V)`."""
    found = False
    for node in ast.walk(definition):
        if isinstance(node, ast.Attribute) and node.attr == "inv":
            node.attr = "pinv"
            found = True
    return found


def allow_more_passes(definition: ast.FunctionDef) -> bool:
    """`for _ in range(100)` gets a far higher limit, if the loop has another way to end."""
    found = False
    for node in ast.walk(definition):
        match node:
            case ast.For(iter=ast.Call(func=ast.Name(id="range"), args=[ast.Constant() as limit])):
                if any(isinstance(inner, ast.Break | ast.Return) for inner in ast.walk(node)):
                    limit.value = MANY_PASSES
                    found = True
    return found


def use_maximum(definition: ast.FunctionDef) -> bool:
    """`np.max(a, 0)` becomes `np.maximum(a, 0)`."""
    found = False
    for node in ast.walk(definition):
        match node:
            case ast.Call(func=ast.Attribute(attr="max") as function, args=[_, _]):
                function.attr = "maximum"
                found = True
    return found


def clip_under_root(definition: ast.FunctionDef) -> bool:
    """`np.sqrt(a)` becomes `np.sqrt(np.maximum(a, 0))`."""
    found = False
    for node in ast.walk(definition):
        match node:
            case ast.Call(func=ast.Attribute(value=module, attr="sqrt"), args=[radicand]):
                maximum = ast.Attribute(module, "maximum", ast.Load())
                node.args = [ast.Call(maximum, [radicand, ast.Constant(0)], [])]
                found = True
    return found


def drop_division_by_n(definition: ast.FunctionDef) -> bool:
    """`a / n` and `a / len(X)` become `a / 1`."""
    found = False
    for node in ast.walk(definition):
        match node:
            case ast.BinOp(op=ast.Div(), right=ast.Name(id="n") | ast.Call(func=ast.Name("len"))):
                node.right = ast.Constant(1)
                found = True
    return found


# Each repair, with what to say if it makes the function right.
REPAIRS = {
    use_pinv: "That matrix has no inverse. Write `np.linalg.pinv` for `np.linalg.inv`.",
    allow_more_passes: (
        "The loop has a fixed number of passes, and some inputs need more. Write `while True:`, "
        "and leave the loop when stress stops falling."
    ),
    use_maximum: "`np.max` gives one largest entry. Entry by entry, write `np.maximum`.",
    clip_under_root: (
        "The root of a negative number is NaN, and rounding error can turn even a 0 into a "
        "negative number. Write `np.sqrt(np.maximum(a, 0))` for `np.sqrt(a)`."
    ),
    drop_division_by_n: "Do not divide by the number of objects here. All else is right.",
}
MATRIX_PRODUCT = "`*` multiplies entry by entry. For a matrix product, write `@`."


def of(function: Any) -> Iterator[tuple[str, Callable[..., Any]]]:
    """Yield repaired copies of a function, each with what to say if that copy is right."""
    definition = definition_of(function)
    if definition is None or function.__closure__:
        return
    for message, changed in _changed_definitions(definition):
        variables = dict(function.__globals__)
        module = ast.fix_missing_locations(ast.Module([changed], []))
        exec(compile(module, "<repair>", "exec"), variables)
        yield message, variables[changed.name]


def _changed_definitions(definition: ast.FunctionDef) -> Iterator[tuple[str, ast.FunctionDef]]:
    for repair, message in REPAIRS.items():
        changed = deepcopy(definition)
        if repair(changed):
            yield message, changed
    count = min(len(_products(definition)), MOST_PRODUCTS)
    for how_many in (1, 2, 3):
        for chosen in combinations(range(count), how_many):
            changed = deepcopy(definition)
            products = _products(changed)
            for position in chosen:
                products[position].op = ast.MatMult()
            yield MATRIX_PRODUCT, changed


def _products(definition: ast.FunctionDef) -> list[ast.BinOp]:
    """Return each `*` that does not have a plain number on one side."""
    found = []
    for node in ast.walk(definition):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
            sides = [getattr(side, "operand", side) for side in (node.left, node.right)]
            if not any(isinstance(side, ast.Constant) for side in sides):
                found.append(node)
    return found
