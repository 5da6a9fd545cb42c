"""A block of numbers as a square matrix: each value is placed, and triangles are completed."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...inputs.arrays import Labels
from ...inputs.errors import InputError, warn
from ..options import Options
from .block import COMPLETE, Block
from .by_name import matched_columns, placed_by_name, unmatched
from .by_position import placed_by_position

Array = NDArray[Any]


def block_as_matrix(
    block: Block, options: Options, before: str, after: str
) -> tuple[Array, Labels]:
    """Return the full matrix and its labels. A diagonal that the file leaves out is NaN.

    `before` and `after` are lone cells next to the block: the labels of a triangle's empty row.
    """
    matched = matched_columns(block)
    block = right_aligned(block, matched)
    if matched:
        labels, rows, columns = placed_by_name(block, matched)
    else:
        labels, rows, columns = placed_by_position(block, options, before, after)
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
        raise unmatched(block.rows or (), matched or ())
    _require_whole_rows(block, rows, columns, given if is_triangle else None)
    if (alone := ~(given.any(axis=0) | given.any(axis=1))).any():
        raise InputError(
            f"there are no values for {labels[alone.argmax()]}. {COMPLETE} "
            "If it is, remove that object."
        )
    return _mirrored(matrix, given, is_triangle, labels), labels


def _is_strict_triangle(matrix: Array) -> bool:
    filled = ~np.isnan(matrix)
    return not (np.tril(filled).any() and np.triu(filled).any())


def right_aligned(block: Block, matched: Labels | None) -> Block:
    """Push to the right an upper triangle that was typed without its blanks.

    >>> right_aligned(Block.from_csv(None, "0,3", "0"), None).values.tolist()
    [[0.0, 3.0], [nan, 0.0]]
    """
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
            raise block.misfit(i, size, size + int(np.flatnonzero(needed)[-1]) + 1)


def half_of_zeros(matrix: Array) -> str | None:
    """Some programs write a triangle with zeros in the other half. Say which half that is.

    >>> half_of_zeros(np.array([[0, 0, 0], [3, 0, 0], [4, 5, 0]]))
    'above'
    """
    for name, turned in (("above", matrix), ("below", matrix.T)):
        if len(matrix) <= 2 or turned[0, 1:].any():  # for speed: one row rules out most matrices
            continue
        if not np.triu(turned, 1).any() and np.tril(turned, -1).any():
            return name
    return None


def _mirrored(matrix: Array, given: Array, is_triangle: bool, labels: Labels) -> Array:
    """Fill each gap from the other half."""
    if not is_triangle and (half := half_of_zeros(matrix)):
        warn(f"every value {half} the diagonal is 0, so only the other half was used.")
        lower = matrix if half == "above" else matrix.T
        return np.asarray(np.tril(lower) + np.tril(lower, -1).T)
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
