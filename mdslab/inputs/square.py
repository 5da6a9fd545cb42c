"""A value for each pair, in any of its forms, as a square matrix whose names are matched."""

import re
from collections.abc import Iterable, Mapping
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import squareform

from .arrays import (
    Labels,
    Matrix,
    column_labels,
    matching_order,
    numbered,
    numbers,
    relabelled,
    respelled,
    row_labels,
)
from .errors import InputError, listing, require_memory, warn
from .totals import without_totals


def square_matrix(
    source: Any, what: str, labels: Iterable[object] | None = None, diagonal: float = 0
) -> tuple[Matrix, Labels, float]:
    """Return a square float copy, its labels, and the relative rounding its dtype allows.

    `diagonal` is what an object has with itself where the form of `source` leaves that out.
    """
    keys = list(source.keys()) if isinstance(source, Mapping) or _is_series(source) else []
    paired = bool(keys) and all(isinstance(key, tuple) and len(key) == 2 for key in keys)
    if not paired and any(isinstance(key, str | tuple) for key in keys):
        raise InputError(
            f"{what} has the key {keys[0]!r}, where a pair of names belongs. "
            "Key each value by a pair such as ('Paris', 'Rome'), or give a square DataFrame."
        )
    is_dict = paired and isinstance(source, Mapping)
    array = numbers(list(source.values()) if is_dict else source, what)
    if paired and array.ndim == 1:
        matrix, own = _from_pairs(keys, array, what, diagonal)
    elif array.ndim == 1:
        matrix, own = _from_vector(array, what, diagonal)
    else:
        matrix, own = _from_grid(array, row_labels(source), column_labels(source), what, diagonal)
    if len(own) < 2:
        raise InputError(f"{what} has fewer than 2 objects. Give at least one pair.")
    return matrix, relabelled(own, labels), rounding_of(array.dtype)


def rounding_of(dtype: np.dtype[Any]) -> float:
    """Return the relative error that arithmetic in a dtype can be expected to leave."""
    return float(np.finfo(dtype if dtype.kind == "f" else float).eps.item() ** 0.75)


def warn_of_position(row: str, column: str) -> None:
    warn(
        f"the row {row} and the column {column} were taken as one object, since they "
        "stand at the same place. Spell their names alike if that is right."
    )


def _is_series(source: Any) -> bool:
    return hasattr(source, "iloc") and source.ndim == 1


def _from_vector(vector: NDArray[Any], what: str, diagonal: float) -> tuple[Matrix, Labels]:
    n = (1 + isqrt(1 + 8 * vector.size)) // 2
    if vector.size != n * (n - 1) // 2:
        raise InputError(
            f"{what} is a vector of {vector.size} values, but n objects make n(n − 1)/2 pairs "
            f"({n * (n - 1) // 2} or {n * (n + 1) // 2}). Give every pair, with NaN if missing."
        )
    require_memory(n, matrices=2)
    matrix = squareform(vector.astype(float), checks=False)
    np.fill_diagonal(matrix, diagonal)
    return matrix, numbered(n)


def _from_pairs(
    keys: list[Any], values: NDArray[Any], what: str, diagonal: float
) -> tuple[Matrix, Labels]:
    """Objects come in the order of their first mention, and a pair that is left out is missing."""
    where: dict[str, int] = {}
    cells = [tuple(where.setdefault(str(name), len(where)) for name in key) for key in keys]
    last = {cell: k for k, cell in enumerate(cells)}
    for k, cell in enumerate(cells):
        if last[cell] != k and values[k] != values[last[cell]]:
            raise InputError(f"{what} has two values for {keys[k]}. Keep one, or take their mean.")
    require_memory(len(where), matrices=3)
    matrix = np.full((len(where), len(where)), np.nan)
    matrix[tuple(np.transpose(cells))] = values
    return _completed(matrix, diagonal), tuple(where)


def _completed(matrix: Matrix, diagonal: float) -> Matrix:
    np.fill_diagonal(matrix, np.where(np.isnan(matrix.diagonal()), diagonal, matrix.diagonal()))
    return np.where(np.isnan(matrix), matrix.T, matrix)


def _from_grid(
    array: NDArray[Any], rows: Labels | None, columns: Labels | None, what: str, diagonal: float
) -> tuple[Matrix, Labels]:
    if rows and columns:
        array, rows, columns = _without_margins(array, rows, columns)
        if rows != columns:
            columns = respelled(columns, rows)
            if triangle := _unstacked(array, rows, columns):
                return _completed(triangle[0], diagonal), triangle[1]
    n = _side(array, rows, columns, what)
    require_memory(n, matrices=2)
    rows, columns = rows or numbered(n), columns or numbered(n)
    if sorted(rows) == sorted(columns):
        array = array[:, matching_order(columns, rows, "the columns")]
    elif rows == numbered(n):
        rows = columns
    elif not is_serial(columns):
        _require_the_same_order(array, rows, columns, what)
    return np.array(array, dtype=float, order="C"), rows


def _without_margins(
    array: NDArray[Any], rows: Labels, columns: Labels
) -> tuple[NDArray[Any], Labels, Labels]:
    down, across = without_totals(array, rows, columns)
    if (len(rows[down]), len(columns[across])) == array.shape:
        return array, rows, columns
    return array[down, across], rows[down], columns[across]


def _side(array: NDArray[Any], rows: Labels | None, columns: Labels | None, what: str) -> int:
    """Return the side of a square array, and refuse any other."""
    n = len(np.atleast_1d(array))
    if array.shape == (n, n):
        return n
    if rows and columns and columns != numbered(len(columns)) and set(rows) & set(columns):
        raise _unmatched(rows, columns, what)
    raise InputError(
        f"{what} is not square: its shape is {array.shape}. "
        "If its rows are objects and its columns variables, use mdslab.from_table."
    )


def _require_the_same_order(array: NDArray[Any], rows: Labels, columns: Labels, what: str) -> None:
    """Where the two sides have other names, the columns are taken by position if that is safe."""
    shared = set(rows) & set(columns)
    odd = [pair for pair in zip(rows, columns, strict=True) if pair[0] != pair[1]]
    is_symmetric = np.allclose(array, array.T, equal_nan=True)
    if shared and not (is_symmetric and shared.isdisjoint(np.ravel(odd))):
        raise _unmatched(rows, columns, what)
    # Only the same order on both sides makes a matrix symmetric, so that is proof enough.
    if shared or not is_symmetric:
        warn_of_position(*odd[0])


def is_serial(names: Labels) -> bool:
    """Tell whether headings only count the columns, as 0, 1, … and V1, V2, … do."""
    digits = tuple(re.sub(r"^\D*", "", name) for name in names)
    return digits in (numbered(len(names)), numbered(len(names) + 1)[1:])


def _unstacked(array: NDArray[Any], rows: Labels, columns: Labels) -> tuple[Matrix, Labels] | None:
    """Spread a grid that gives each pair one way only, so that its two sides differ in names."""
    both = (*columns, *rows) if rows[0] in columns else (*rows, *columns)
    where = {name: k for k, name in enumerate(dict.fromkeys(both))}
    if set(rows) == set(columns) or len(where) == len(both):
        return None
    if len(set(rows)) + len(set(columns)) < len(both):
        return None
    if numbered(len(rows)) in (rows, columns) and len(set(array.diagonal())) == 1:
        return None  # a triangle with its diagonal, and with pandas' own numbers on one side
    require_memory(len(where), matrices=3)
    matrix = np.full((len(where), len(where)), np.nan)
    matrix[np.ix_([where[name] for name in rows], [where[name] for name in columns])] = array
    return (matrix, tuple(where)) if np.isnan(matrix + matrix.T).all() else None


def _unmatched(rows: Labels, columns: Labels, what: str) -> InputError:
    odd = sorted(set(rows) ^ set(columns)) or ["a name is repeated"]
    return InputError(
        f"the rows and columns of {what} do not name the same objects: {listing(odd)}. "
        "Correct the names, or leave out the rows and columns that have no partner."
    )
