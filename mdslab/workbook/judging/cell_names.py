"""Which of a notebook's names a cell reads, and which it defines."""

import ast
from symtable import symtable
from typing import NamedTuple


class Names(NamedTuple):
    """`reads` leaves out a name that the code has itself defined by then."""

    reads: set[str]
    binds: set[str]


def names_in(source: str) -> Names:
    r"""Return the global names of a cell. One that is not plain Python has none.

    >>> names_in("b = a + 1\nb += 1")
    Names(reads={'a'}, binds={'b'})
    """
    names = Names(set(), set())
    try:
        tables = [symtable(ast.unparse(line), "cell", "exec") for line in ast.parse(source).body]
    except (SyntaxError, ValueError):
        return names
    for table in tables:
        for symbol in table.get_symbols():
            if symbol.is_assigned() or symbol.is_imported():
                names.binds.add(symbol.get_name())
        scopes = [table]
        while scopes:
            scope = scopes.pop()
            scopes += scope.get_children()
            for symbol in scope.get_symbols():
                is_read = symbol.is_referenced() and symbol.is_global()
                if is_read and symbol.get_name() not in names.binds:
                    names.reads.add(symbol.get_name())
    return names
