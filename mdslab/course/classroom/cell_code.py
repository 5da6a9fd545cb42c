"""Questions about a learner's code that can be answered without running it.

A cell may hold IPython's magics or a syntax error, so no question here raises.
"""

import ast
import re
from contextlib import suppress
from functools import lru_cache
from symtable import SymbolTable, symtable
from warnings import catch_warnings

from ...workbook.judging.cell_names import names_in

_NOT_PYTHON = (SyntaxError, ValueError, RecursionError, MemoryError)
_TIMED = re.compile(r"^([ \t]*)%time +", re.M)
_MAGIC = re.compile(r"^([ \t]*)(%[%a-z]|![^=]).*", re.M)
_BINDING = re.compile(r"^(?:def +(\w+)|(\w+) *=(?!=))", re.M)
_LEFT_BY_NBGRADER = "raise NotImplementedError()"
_REMEMBERED = 4096  # cells; a class repeats the same few hundred


@lru_cache(_REMEMBERED)
def names_set(code: str) -> frozenset[str]:
    """Return the variables and functions that a cell sets for other cells.

    >>> sorted(names_set("%time a, b = 1, 2\\ndef f(x):\\n    y = x"))
    ['a', 'b', 'f']
    """
    table = _symbols(code)
    if table is None:
        return frozenset(function or variable for function, variable in _BINDING.findall(code))
    symbols = table.get_symbols()
    bound = {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}
    return frozenset(bound | _entries_set(code))


@lru_cache(_REMEMBERED)
def names_used(code: str) -> frozenset[str]:
    """Return the names whose values a cell takes from other cells.

    >>> sorted(names_used("a = b\\nc = a + c"))
    ['b', 'c']
    """
    tree = _tree(code)
    used: set[str] = set()
    bound: set[str] = set()
    for statement in tree.body if tree else ():
        names = names_in(ast.unparse(statement))
        changed = [node.target for node in ast.walk(statement) if isinstance(node, ast.AugAssign)]
        is_plain = isinstance(statement, ast.Assign | ast.AugAssign)
        read = [node for node in ast.walk(statement) if isinstance(node, ast.Name) and is_plain]
        own = {n.id for n in read if isinstance(n.ctx, ast.Load) or n in changed} & names.binds
        used |= (names.reads | own) - bound
        bound |= names.binds
    return frozenset(used)


@lru_cache(_REMEMBERED)
def has_blank(code: str) -> bool:
    """Tell whether a `...` still stands where an answer should.

    >>> has_blank("x = [1, ...]"), has_blank("x = y[..., 0]  # not ...")
    (True, False)
    """
    tree = _tree(code)
    if tree is None:
        return "..." in code
    nodes = list(ast.walk(tree))
    slices = [node.slice for node in nodes if isinstance(node, ast.Subscript)]
    indices = {part for index in slices for part in ast.walk(index)}
    blanks = (node for node in nodes if isinstance(node, ast.Constant) and node.value is ...)
    return any(node not in indices for node in blanks)


@lru_cache(_REMEMBERED)
def essence(code: str) -> str:
    """Return code without its comments and layout, so that two cells can be compared.

    >>> essence("x=( 1 )  # one")
    'x = 1'
    """
    tree = _tree(code)
    try:
        text = code if tree is None else ast.unparse(tree)
    except _NOT_PYTHON:
        text = code
    return text.replace(_LEFT_BY_NBGRADER, "").strip()


def literal(code: str, name: str) -> object:
    """Return the value that a cell's last line gives to a name, if it is written out. Else None.

    >>> literal("x = [1, -2]", "x"), literal("x = y + 1", "x")
    ([1, -2], None)
    """
    tree = _tree(code)
    match tree.body[-1:] if tree else []:
        case [ast.Assign(targets=[ast.Name(id=target)], value=value)] if target == name:
            with suppress(*_NOT_PYTHON, TypeError):
                return ast.literal_eval(value)
    return None


def is_prose(code: str) -> bool:
    """Tell whether a code cell holds only comments, or words that are not Python."""
    tree = _tree(code)
    if tree is None:
        return not names_set(code)
    return not tree.body and code.lstrip().startswith("#")


def takes_the_solution(code: str) -> bool:
    """Tell whether code reads the `solution` that a solution cell left, with none of its own."""
    table = _symbols(code) if "solution" in code else None
    scopes = [table] if table else []
    for scope in scopes:
        scopes += scope.get_children()
    uses = [s.lookup("solution") for s in scopes if "solution" in s.get_identifiers()]
    return bool(uses) and not any(use.is_assigned() or use.is_parameter() for use in uses)


def _entries_set(code: str) -> set[str]:
    """Return each `A` of an `A[i] = …` outside a function."""
    tree = _tree(code)
    found = set()
    for statement in tree.body if tree else ():
        for node in () if isinstance(statement, ast.FunctionDef) else ast.walk(statement):
            match node:
                case ast.Subscript(value=ast.Name(id=name), ctx=ast.Store()):
                    found.add(name)
    return found


def _tree(code: str) -> ast.Module | None:
    try:
        with catch_warnings(action="ignore"):
            return ast.parse(_without_magics(code))
    except _NOT_PYTHON:
        return None


def _symbols(code: str) -> SymbolTable | None:
    try:
        with catch_warnings(action="ignore"):
            return symtable(_without_magics(code), "answer", "exec")
    except _NOT_PYTHON:
        return None


def _without_magics(code: str) -> str:
    return _MAGIC.sub(r"\1pass", _TIMED.sub(r"\1", code))
