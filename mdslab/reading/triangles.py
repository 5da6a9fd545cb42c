"""A block of numbers to a square matrix: matching names, and completing triangles."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..inputs.arrays import Labels, repeated, respelled
from ..inputs.dissimilarities import NEARLY_ZERO
from ..inputs.errors import InputError, listing, setting, warn
from ..inputs.square import warn_of_position
from .number_block import Block, counted
from .options import Options, either, table_hint

Array = NDArray[Any]
Placing = tuple[Labels, list[int], list[int]]  # the objects, and that of each row and column

_COMPLETE = "Check that the file is complete."


def square_matrix(block: Block, options: Options, before: str, after: str) -> tuple[Array, Labels]:
    """Return the full matrix and its labels. A diagonal that the file leaves out is NaN.

    `before` and `after` are lone cells next to the block: the labels of a triangle's empty row.
    """
    matched = _matched_columns(block)
    block = _right_aligned(block, matched)
    labels, rows, columns = (
        _by_name(block, matched) if matched else _by_position(block, options, before, after)
    )
    n = len(labels)
    matrix = block.values
    if not rows == columns == list(range(n)):
        matrix = np.full((n, n), np.nan, dtype=matrix.dtype)
        matrix[np.ix_(rows, columns)] = block.values
    given = ~np.isnan(matrix)
    np.fill_diagonal(given, False)
    is_triangle = not (given & given.T).any()
    # Only a triangle without its diagonal can spare a row or a column.
    if min(len(rows), len(columns)) < n and not _is_strict_triangle(matrix):
        raise _unmatched(block.rows or (), matched or ())
    _require_whole_rows(block, rows, columns, given if is_triangle else None)
    if (alone := ~(given.any(axis=0) | given.any(axis=1))).any():
        raise InputError(
            f"there are no values for {labels[alone.argmax()]}. {_COMPLETE} "
            "If it is, remove that object."
        )
    return _mirrored(matrix, given, is_triangle, labels), labels


def _is_strict_triangle(matrix: Array) -> bool:
    filled = ~np.isnan(matrix)
    return not (np.tril(filled).any() and np.triu(filled).any())


def _matched_columns(block: Block) -> Labels | None:
    """Return the column names as the rows spell them, or None if position must decide."""
    rows, columns = block.rows, block.columns
    if not rows or not columns or rows == columns:
        return rows and columns
    # A journal numbers the columns, and puts the same numbers before the names of the rows.
    numbering = {number[1]: name for name in rows if (number := re.match(r"(\d+)[.)]\s", name))}
    columns = respelled(tuple(numbering.get(name.strip("()."), name) for name in columns), rows)
    shared = set(rows) & set(columns)
    if not shared:
        return None
    odd = [(r, c) for r, c in zip(rows, columns, strict=False) if r != c]
    in_step = len(rows) == len(columns) and not any(shared.intersection(pair) for pair in odd)
    # Without its diagonal, a triangle rightly has one row and one column that do not match.
    if odd and in_step and np.count_nonzero(~np.isnan(block.values.diagonal())) != 1:
        warn_of_position(*odd[0])
        return rows
    return columns


def _right_aligned(block: Block, matched: Labels | None) -> Block:
    """Push to the right an upper triangle that was typed without its blanks."""
    rows, width = block.values.shape
    shrinks = rows > 1 and not block.starts.any() and (np.diff(block.stops) == -1).all()
    if not shrinks or block.stops[-1] > 1:
        return block
    if matched and block.rows:
        shared = set(matched) & set(block.rows)
        if [c for c in matched if c in shared] != [r for r in block.rows if r in shared]:
            return block  # the columns run backwards
    values = np.full_like(block.values, np.nan)
    for i, size in enumerate(block.stops):
        values[i, width - size :] = block.values[i, :size]
    full = np.full(rows, width)
    return replace(block, values=values, starts=width - block.stops, stops=full, lengths=full)


def _by_name(block: Block, columns: Labels) -> Placing:
    rows = block.rows or ()
    if rows == columns:
        return rows, list(range(len(rows))), list(range(len(rows)))
    if twice := repeated(rows) or repeated(columns):
        raise InputError(
            "rows and columns cannot be matched, because a label is used more than once: "
            f"{listing(twice)}. Give each object a name of its own."
        )
    known = set(rows)
    extra = tuple(name for name in columns if name not in known)
    lacking = known - set(columns)
    # A lone name from the middle of the header belongs to a row that was lost.
    lost_row = extra and not lacking and extra[0] not in (columns[0], columns[-1])
    if len(extra) > 1 or len(lacking) > 1 or lost_row:
        raise _unmatched(rows, columns)
    comes_first = extra == columns[:1] or rows[-1] in lacking
    labels = extra + rows if comes_first else rows + extra
    position = {name: i for i, name in enumerate(labels)}
    return labels, [position[name] for name in rows], [position[name] for name in columns]


def _unmatched(rows: Labels, columns: Labels) -> InputError:
    sides = (("row", columns, set(rows)), ("column", rows, set(columns)))
    faults = [
        f"no {side} for {listing(odd)}"
        for side, names, present in sides
        if (odd := [name for name in names if name not in present])
    ]
    return InputError(
        f"there is {' and '.join(faults) or 'a row too few'}. {_COMPLETE} "
        "Rows and columns must name the same objects."
    )


def _by_position(block: Block, options: Options, before: str, after: str) -> Placing:
    m, width = block.values.shape
    steps = np.arange(m)
    lower = bool((block.stops <= steps + 1).all())
    upper = not lower and bool(((block.starts >= steps) | (block.stops == 0)).all())
    names = block.rows or block.columns
    if block.rows == counted(m) and block.columns and not re.search(r"\d", block.columns[0]):
        names = block.columns  # R numbers the rows that have no names
    rows, columns = list(range(m)), list(range(width))
    if block.rows and width == m - 1 and 0 in (block.stops[0], block.stops[-1]):
        return block.rows, rows, [j + int(block.stops[0] > 0) for j in columns]
    if not block.rows and names and width == m + 1 and (lower or upper):
        return names, [i + lower for i in rows], columns
    if width != m:
        sizes = Counter(block.stops.tolist())
        usual, count = sizes.most_common(1)[0]
        if len(sizes) > 1 and (2 * count > m or block.stops[0] == 1):
            wanted = np.full(m, usual) if 2 * count > m else steps + 1
            if (block.stops != wanted).any():
                i = int((block.stops != wanted).argmax())
                raise _misfit(block, i, int(block.stops[i]), int(wanted[i]))
        corner = block.values[:width, :m]
        begins_as_matrix = len(corner) > 1 and np.array_equal(corner, corner.T, equal_nan=True)
        raise InputError(
            f"there are {m} rows and {width} columns of numbers, so this is not a square matrix "
            f"or a triangle. {_COMPLETE if begins_as_matrix or len(sizes) > 1 else table_hint()}"
        )
    if not (lower or upper) or _has_diagonal(block.values, options):
        return names or counted(m), rows, columns
    if names:
        missing = before if lower else after
        if not (block.rows and missing):
            raise InputError(
                f"a triangle of {m} rows with no diagonal has {m + 1} objects, but only {m} are "
                f"named. Add a row with the {'first' if lower else 'last'} object's label alone, "
                f"or give {setting('diagonal', True)} if the triangle includes its diagonal."
            )
        names = (missing, *names) if lower else (*names, missing)
    return names or counted(m + 1), [i + lower for i in rows], [j + upper for j in columns]


def _has_diagonal(triangle: Array, options: Options) -> bool:
    """Settle whether the long edge of a triangle is the matrix's diagonal."""
    if options.diagonal is not None:
        return options.diagonal
    edge = triangle.diagonal()
    largest = np.fmax(np.fmax.reduce(triangle, axis=0), np.fmax.reduce(triangle, axis=1))
    empty = ~(np.abs(edge) > NEARLY_ZERO * np.fmax.reduce(largest))
    if len(edge) == 1:
        raise InputError(f"there is only one number. {_COMPLETE}")
    peak = np.fmax.reduce(largest)
    is_ridge = bool((edge == peak).all())
    if empty.all() or (is_ridge and np.count_nonzero(triangle == peak) == len(edge)):
        return True
    if is_ridge and peak == 1 and options.kind == "similarity":
        return True
    # A diagonal with a slip in it, or one of similarities that vary, as in a confusion matrix.
    if is_ridge or (edge >= largest if options.kind == "similarity" else empty).mean() >= 0.5:
        raise InputError(
            f"the long edge of the triangle ({listing([f'{v:g}' for v in edge], 4)}) may or may "
            "not be the diagonal. "
            + either("diagonal", "it compares each object with itself", "it does not")
        )
    return False


def _misfit(block: Block, i: int, size: int, wanted: int) -> InputError:
    return InputError(
        f"{block.row_name(i)} has {size} values where {wanted} belong. {_COMPLETE} "
        "Write NA for a missing value, and put quotes around a label with spaces."
    )


def _require_whole_rows(
    block: Block, rows: list[int], columns: list[int], triangle: Array | None
) -> None:
    """Refuse a row that breaks off, since nothing shows which of its values was lost."""
    objects = np.array(columns)
    is_lower = triangle is not None and np.tril(triangle).sum() >= np.triu(triangle).sum()
    for i in np.flatnonzero(block.lengths < len(columns)).tolist():
        lost = objects[block.lengths[i] :]
        if triangle is None:
            needed = lost != rows[i]
        else:
            needed = (lost < rows[i] if is_lower else lost > rows[i]) & ~triangle[lost, rows[i]]
        if needed.any():
            size = int(block.lengths[i] - block.starts[i])
            raise _misfit(block, i, size, size + int(np.flatnonzero(needed)[-1]) + 1)


def _mirrored(matrix: Array, given: Array, is_triangle: bool, labels: Labels) -> Array:
    """Fill each gap from the other half."""
    for name, near in (("above", matrix[0, 1:]), ("below", matrix[1:, 0])):
        if len(matrix) > 2 and not is_triangle and not near.any():
            half = matrix if name == "above" else matrix.T
            if not np.triu(half, 1).any() and np.tril(half, -1).any():
                warn(f"every value {name} the diagonal is 0, so only the other half was used.")
                return np.asarray(np.tril(half) + np.tril(half, -1).T)
    one_sided = given.T & ~given
    if not one_sided.any():
        return matrix
    if not is_triangle:
        i, j = divmod(int(one_sided.argmax()), len(matrix))
        warn(
            f"{labels[i]}→{labels[j]} is missing, so {labels[j]}→{labels[i]} stands for both "
            f"(pairs given on one side only: {one_sided.sum()}). Fill in or empty both cells."
        )
    return np.where(one_sided, matrix.T, matrix)
