"""The matrix that a list of pairs fills."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from ...inputs.arrays import Labels, Matrix
from ...inputs.errors import InputError, require_memory, warn
from ..kind.pairs import PairList, names_in
from ..number_formats import bad_cells, decimal_mark, number
from ..text import require_cells

Ratings = dict[tuple[int, int], list[float]]


def pair_matrix(listed: PairList, decimal: str | None, separator: str) -> tuple[Matrix, Labels]:
    """Return the matrix that the pairs fill, with objects in the order of their first mention."""
    decimal = decimal or decimal_mark([pair.value for pair in listed.pairs], separator)
    labels = tuple(dict.fromkeys(names_in(listed.pairs)))
    n, position = len(labels), {name: i for i, name in enumerate(labels)}
    require_cells(n, n)
    require_memory(n, matrices=4)
    matrix = np.full((n, n), np.nan)
    lines = np.zeros((n, n), dtype=np.int32)  # where each pair stands in the file, or 0
    ratings: Ratings = defaultdict(list)
    for row, a, b, cell in listed.pairs:
        value, at = number(cell, decimal), (position[a], position[b])
        if value is None:
            column = listed.margin + row.cells().index(cell) + 1
            raise bad_cells([cell], f"row {row.line} ({a}–{b}), column {column}", decimal)
        if listed.rater:
            ratings[min(at), max(at)] += [] if np.isnan(value) else [value]
        elif lines[at] and not np.array_equal(value, matrix[at], equal_nan=True):
            raise InputError(
                f"the pair {a}–{b} is {matrix[at]:g} in row {lines[at]} but {value:g} in row "
                f"{row.line}. Keep one row for each pair, with the mean of its values. If the "
                "values come from several raters, add a column headed rater."
            )
        matrix[at], lines[at] = value, row.line
    _average_raters(matrix, ratings, listed.rater)
    _warn_of_absent_pairs(lines > 0, labels)
    return np.where(np.isnan(matrix), matrix.T, matrix), labels


def _average_raters(matrix: Matrix, ratings: Ratings, heading: str) -> None:
    if any(len(values) > 1 for values in ratings.values()):
        warn(
            f"pairs are listed once for each {heading}, so each pair's values were averaged. "
            "To keep the raters apart, see mdslab.indscal (chapter 16)."
        )
        for (i, j), values in ratings.items():
            matrix[i, j] = matrix[j, i] = np.mean(values or np.nan)


def _warn_of_absent_pairs(is_listed: NDArray[np.bool_], labels: Labels) -> None:
    n = len(labels)
    absent = np.triu(~is_listed & ~is_listed.T, 1)
    if absent.any():
        i, j = divmod(int(absent.argmax()), n)
        warn(
            f"{absent.sum():,} of the {n * (n - 1) // 2:,} pairs, such as {labels[i]}–{labels[j]}, "
            "are not listed and count as missing. If that is not meant, check the spelling of the "
            "names and that the file is complete."
        )
