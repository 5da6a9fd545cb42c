"""The input of every method: a symmetric, hollow, non-negative matrix with labels."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .arrays import (
    Labels,
    Matrix,
    Positions,
    Vector,
    picked,
    position,
    read_only,
    relabelled,
    row_labels,
    tiles,
)
from .choosing import chosen_positions
from .display import html_table, row_names
from .errors import InputError
from .kinds import MatrixLike
from .square import square_matrix

if TYPE_CHECKING:
    import pandas as pd

# What single precision leaves of a zero, relative to the largest value, even once saved as text.
NEARLY_ZERO = 2e-6


class Correction(NamedTuple):
    """A fault at (i, j) that passed as rounding, since some value is `least_scale` or more."""

    i: int
    j: int
    least_scale: float
    fault: str


class Variable(NamedTuple):
    """A column of a table that was compared, and its share of the distances where units matter."""

    heading: str
    cells: Vector | Labels
    share: float | None = None


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Dissimilarities:
    """A checked, read-only n × n matrix of dissimilarities, with the names of its objects.

    Parameters
    ----------
    values : array_like, shape (n, n) or (n(n − 1)/2,)
        A square array or nested list, a condensed vector in `pdist` order, a DataFrame, or a
        Series or dict keyed by pairs of names. Whatever has names is matched by name. NaN is a
        missing pair, and zero is data.
    labels : iterable of str, length n, optional
        The keys of the objects. By default they are those that `values` has, or "0", "1", ….
    unit : str, optional
        The unit of the values, for the axes of plots.
    names : iterable of str, length n, optional
        What figures and tables show in place of the labels.

    Attributes
    ----------
    values : ndarray, shape (n, n)
        Symmetric and not negative, with a diagonal of zeros.
    traits : dict
        Facts about each object by which a map can be coloured, such as a table's text columns.

    References
    ----------
    Chapter 1 of the workbook.

    Examples
    --------
    >>> delta = Dissimilarities([3, 4, 5], labels="ABC")
    >>> delta["B", "C"], np.asarray(delta).shape
    (5.0, (3, 3))
    """

    values: Matrix
    labels: Labels
    unit: str
    names: Labels
    traits: Mapping[str, Any]
    # For the package's own warnings: what was taken as rounding, and what was compared.
    corrections: tuple[Correction, ...]
    variables: tuple[Variable, ...] = ()

    def __init__(
        self,
        values: MatrixLike,
        labels: Iterable[object] | None = None,
        *,
        unit: str = "",
        names: Iterable[object] | None = None,
    ) -> None:
        matrix, keys, rounding = square_matrix(values, "the matrix", labels)
        corrections = _require_dissimilarities(matrix, keys, rounding)
        if names is None and keys == row_labels(values):
            names = row_names(values)
        given = values if isinstance(values, Dissimilarities) else None
        vars(self).update(
            values=read_only(matrix),
            labels=keys,
            names=relabelled(keys, names),
            unit=unit or (given.unit if given else ""),
            traits=given.traits if given else {},
            corrections=given.corrections if given else corrections,
        )

    def subset(self, names: Iterable[object]) -> Self:
        """Return some of the objects, in the order given, with their names and traits.

        The dissimilarities stay as they are. They are not computed again from a table, whose
        ranges or standard deviations would be different for these rows alone.

        Parameters
        ----------
        names : iterable
            Labels, proper names or positions. Or a True or False for each object.

        Examples
        --------
        >>> part = Dissimilarities([3, 4, 5], labels="ABC").subset(["C", "A"])
        >>> part.labels, part["A", "C"]
        (('C', 'A'), 4.0)
        """
        kept = chosen_positions(names, self)
        values = self.values[np.ix_(kept, kept)]
        if not (values > 0).any():
            raise InputError(
                "every dissimilarity among these objects is zero or missing. Choose more objects."
            )
        moved = {old: new for new, old in enumerate(kept)}
        part = copy(self)  # keeps the unit, and the credit of a data set
        vars(part).update(
            values=read_only(values),
            labels=picked(self.labels, kept),
            names=picked(self.names, kept),
            traits={heading: picked(trait, kept) for heading, trait in self.traits.items()},
            variables=tuple(Variable(v.heading, picked(v.cells, kept)) for v in self.variables),
            corrections=tuple(
                fix._replace(i=moved[fix.i], j=moved[fix.j])
                for fix in self.corrections
                if fix.i in moved and fix.j in moved
            ),
        )
        return part

    def to_frame(self) -> pd.DataFrame:
        """Return a copy as a pandas DataFrame, with the labels on both sides.

        >>> float(Dissimilarities([3, 4, 5], labels="ABC").to_frame().loc["B", "C"])
        5.0
        """
        import pandas as pd

        index = None if isinstance(self.labels, Positions) else list(self.labels)
        return pd.DataFrame(self.values, index, index, copy=True)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __len__(self) -> int:
        return len(self.labels)

    def __getitem__(self, pair: tuple[str | int, str | int]) -> float:
        first, second = (position(self.labels, key, self.names) for key in pair)
        return float(self.values[first, second])

    def __repr__(self) -> str:
        missing = np.count_nonzero(np.isnan(self.values)) // 2
        return (
            f"Dissimilarities of {len(self)} objects"
            + (f", in {self.unit}" if self.unit else "")
            + (f"; missing pairs: {missing}" if missing else "")
        )

    def _repr_html_(self) -> str:
        return html_table(self.values, self.names, self.names, repr(self))


def as_dissimilarities(source: Any) -> Dissimilarities:
    return source if isinstance(source, Dissimilarities) else Dissimilarities(source)


def with_traits(
    delta: Dissimilarities,
    traits: Mapping[str, Labels],
    variables: Iterable[Variable] = (),
) -> Dissimilarities:
    """Attach what is known of their table to dissimilarities that have just been made."""
    vars(delta).update(traits=dict(traits), variables=tuple(variables))
    return delta


def pair_name(labels: Labels, flat_index: int | np.intp) -> str:
    i, j = divmod(int(flat_index), len(labels))
    return f"{labels[i]}–{labels[j]}"


def symmetrize_rounding(
    matrix: Matrix,
    labels: Labels,
    slack: float,
    what: str,
    cure: str = "average the two halves with (D + D.T) / 2",
) -> tuple[float, int, int]:
    """Average away, in place, differences of at most `slack`. Refuse any that are larger.

    Returns the largest difference, with its row and column.
    """
    worst, i, j = 0.0, 0, 0
    for rows, columns in tiles(len(matrix)):
        upper, lower = matrix[rows, columns], matrix[columns, rows].T
        if np.array_equal(upper, lower):
            continue
        gap = np.nan_to_num(np.abs(upper - lower))
        gap[np.isnan(upper) != np.isnan(lower)] = np.inf
        if gap.max() <= slack:
            upper[:] = lower[:] = (upper + lower) / 2
        if gap.max() > worst:
            row, column = divmod(int(gap.argmax()), gap.shape[1])
            worst, i, j = gap.max(), rows.start + row, columns.start + column
    if worst > slack:
        if worst == np.inf:
            cure = "fill each half from the other with np.fmax(D, D.T)"
        elif is_one_triangle(matrix):
            cure = "mirror the one filled triangle with D + D.T"
        raise InputError(
            f"{what} is not symmetric: {labels[i]}→{labels[j]} is {matrix[i, j]:.12g} but "
            f"{labels[j]}→{labels[i]} is {matrix[j, i]:.12g}.\nCorrect the entry, or {cure}."
        )
    return worst, i, j


def is_one_triangle(matrix: Matrix) -> bool:
    """Say whether just one side of the diagonal is all zero."""
    return bool(np.triu(matrix, 1).any() != np.tril(matrix, -1).any())


def require_distance_like(
    matrix: Matrix, labels: Labels, slack: float, convert: str, if_table: str = ""
) -> None:
    """Refuse a diagonal or a negative value beyond rounding.

    The advice on similarities, `convert`, and `if_table` are given only where the numbers suit it.
    """
    low, high = np.fmin.reduce(matrix, axis=None), np.fmax.reduce(matrix, axis=None)
    slack = max(slack, NEARLY_ZERO * high)
    diagonal = matrix.diagonal()
    if (wrong := ~(np.abs(diagonal) <= slack)).any():
        i = int(wrong.argmax())
        cure = "An object does not differ from itself: set the diagonal to 0."
        if np.mean(diagonal >= np.fmax.reduce(matrix, axis=1)) > 0.5:
            cure = f"It holds the largest entries, so these look like similarities: {convert}."
        elif if_table and np.mean(np.abs(matrix - matrix.T) > 0.1 * np.abs(matrix)) > 0.25:
            cure = f"Nor is the matrix symmetric. {if_table}"
        raise InputError(
            f"the diagonal is not zero: {labels[i]}–{labels[i]} is {diagonal[i]:g}.\n{cure}"
        )
    if low < -slack:
        cure = "Correct it, or write NaN if it marks a missing pair."
        if -1 < low < -0.1 and high <= 1:
            cure += f" If these are correlations, {convert}."
        elif -low < high / 2 and low % 1:
            cure = "Small negative estimates can be set to 0. Write NaN for a missing pair."
        raise InputError(
            f"{pair_name(labels, np.nanargmin(matrix))} is negative ({low:g}), which no distance "
            f"can be. {cure}"
        )


def _require_dissimilarities(
    matrix: Matrix, labels: Labels, rounding: float
) -> tuple[Correction, ...]:
    """Refuse a matrix that holds no dissimilarities. Correct its rounding errors, in place."""
    low, high = np.fmin.reduce(matrix, axis=None), np.fmax.reduce(matrix, axis=None)
    if np.isinf(low) or np.isinf(high):
        raise InputError(
            f"{pair_name(labels, np.isinf(matrix).argmax())} is infinite. "
            "Give a finite value, or NaN if the pair is missing."
        )
    slack = rounding * max(high, -low)
    rule = ', rule="max-s"' if high > 1 + NEARLY_ZERO else ""
    convert = f"convert them with mdslab.from_similarities(s{rule})"
    if_table = "If its rows are objects and its columns variables, use mdslab.from_table."
    require_distance_like(matrix, labels, slack, convert, if_table)
    if not high > 0:
        raise InputError(
            "every dissimilarity is zero or missing, so there is nothing to map. "
            "Check that the right table was loaded."
        )
    if not 1e-120 < high < 1e120:
        raise InputError(f"the largest value is {high:g}, too extreme to square. Change the unit.")
    corrections = []
    zero_within = max(rounding, NEARLY_ZERO)
    if matrix.diagonal().any():
        i = int(np.abs(matrix.diagonal()).argmax())
        fault = f"is {matrix[i, i]:g}, though the diagonal must be zero"
        corrections.append(Correction(i, i, abs(matrix[i, i]) / zero_within, fault))
        np.fill_diagonal(matrix, 0)
    if low < 0 and np.nanmin(matrix) < 0:
        i, j = divmod(int(np.nanargmin(matrix)), len(matrix))
        fault = f"is negative ({matrix[i, j]:g}), which no distance can be"
        corrections.append(Correction(i, j, -matrix[i, j] / zero_within, fault))
        np.maximum(matrix, 0, out=matrix)
    gap, i, j = symmetrize_rounding(matrix, labels, slack, "the matrix")
    if gap:
        fault = f"is not symmetric: its two directions differ by {gap:g}"
        corrections.append(Correction(i, j, gap / rounding, fault))
    return tuple(corrections)
