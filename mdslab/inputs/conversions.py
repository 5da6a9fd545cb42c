"""Dissimilarities from similarities, and from a table of variables."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import repeat, starmap
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist

from .arrays import Matrix
from .columns import MixedTable
from .counts import warn_of_other_columns, warn_of_unequal_totals
from .dissimilarities import (
    NEARLY_ZERO,
    Dissimilarities,
    Variable,
    is_one_triangle,
    pair_name,
    with_traits,
)
from .errors import InputError, listing, require_choice, require_memory, setting, spelled, warn
from .frames import split_table
from .gower import gower_coefficient
from .kinds import MatrixLike, TableLike
from .metrics import (
    OF_AMOUNTS,
    column_shares,
    comparable,
    metric_name,
    refuse_cell,
    scipy_metric,
    warn_if_one_column_dominates,
)
from .square import square_matrix
from .table import Table


def _confusion(s: Matrix) -> Matrix:
    return np.asarray(s.diagonal()[:, None] + s.diagonal() - 2 * s)


# Each rule, before any square root is taken, and what it asks of the similarities.
RULES: dict[str, tuple[Callable[[Matrix], Matrix], str]] = {
    "1-s": (lambda s: 1 - s, "similarities of at most 1"),
    "max-s": (lambda s: np.nanmax(s) - s, "finite similarities"),
    "-log": (lambda s: -np.log(s), "similarities above 0 and at most 1"),
    "confusion": (_confusion, "a diagonal with sii + sjj ≥ 2 sij"),
    "gram": (_confusion, "a diagonal with sii + sjj ≥ 2 sij"),
}


def from_similarities(
    s: MatrixLike, rule: str = "1-s", *, labels: Iterable[object] | None = None
) -> Dissimilarities:
    """Turn similarities (large means alike) into dissimilarities.

    The two halves of `s` are averaged first. Where one is NaN, the other stands alone.

    Parameters
    ----------
    s : array_like, shape (n, n) or (n(n − 1)/2,)
        The similarities, in any form that `Dissimilarities` takes. A diagonal of zeros gets a
        warning, since it is the mark of dissimilarities. Write NaN there if it was not measured.
    rule : {"1-s", "max-s", "-log", "confusion", "gram"}
        How a similarity becomes a dissimilarity:

        - `"1-s"`, for proportions and correlations;
        - `"max-s"`, for ratings and counts: the largest entry, diagonal included, minus s;
        - `"-log"`, for probabilities that fall exponentially with distance;
        - `"confusion"`: sᵢᵢ + sⱼⱼ − 2sᵢⱼ;
        - `"gram"`: √(sᵢᵢ + sⱼⱼ − 2sᵢⱼ), which is exact for inner products and covariances.
    labels : iterable of str, length n, optional
        The names of the objects. By default they are those that `s` has.

    Returns
    -------
    Dissimilarities
        An n × n matrix with a diagonal of zeros.

    References
    ----------
    Chapter 1 of the workbook compares the rules.

    Examples
    --------
    >>> from_similarities([[92, 4], [5, 84]], rule="confusion", labels="AB")["A", "B"]
    167.0
    """
    require_choice("rule", rule, RULES)
    given, names, rounding = square_matrix(s, "the matrix of similarities", labels, np.nan)
    if np.isinf(given).any() or np.isnan(given).all():
        where = pair_name(names, np.isinf(given).argmax())
        raise InputError(f"the similarity {where} is not finite. Give a number, or NaN if missing.")
    if len(given) > 2 and is_one_triangle(given):
        raise InputError(
            "one half of the similarities is all zero, and averaging would halve the other. "
            "Mirror the filled half, or write NaN in the empty one."
        )
    mean = np.fmin(given, given.T) / 2 + np.fmax(given, given.T) / 2
    convert, need = RULES[rule]
    with np.errstate(divide="ignore", invalid="ignore"):
        values = convert(mean)
    np.fill_diagonal(values, 0)
    slack = max(rounding, NEARLY_ZERO) * np.nanmax(np.abs(mean))
    wrong = ~np.isnan(mean) & ~(np.isfinite(values) & (values >= -slack))
    if wrong.any():
        are_confusions = len(set(mean.diagonal()[~np.isnan(mean.diagonal())])) > 1
        other = "confusion" if are_confusions and rule in ("1-s", "-log") else "max-s"
        raise InputError(
            f"rule {rule!r} needs {need}, but {pair_name(names, wrong.argmax())} is "
            f"{mean.flat[wrong.argmax()]:g}. Rescale the similarities, or use "
            f"{setting('rule', other)}."
        )
    if not mean.diagonal().any() and np.nanmax(mean) > 0:
        instead = spelled("pass them to mdslab.Dissimilarities", "give --kind dissimilarity")
        warn(
            "the diagonal of the similarities is all zero, though an object is most like itself. "
            f"If these are dissimilarities, the map will put the least alike closest: {instead} "
            f"instead. If they are similarities, write {spelled('NaN', 'NA')} on the diagonal."
        )
    values = np.maximum(values, 0)
    return Dissimilarities(np.sqrt(values) if rule == "gram" else values, names)


def from_table(
    x: TableLike,
    metric: str = "euclidean",
    standardize: bool = False,
    *,
    labels: Iterable[object] | None = None,
) -> Dissimilarities:
    """Return the distances between the rows of a table of variables.

    Parameters
    ----------
    x : array_like or DataFrame, shape (n, p)
        A row for each object and a column for each variable. A DataFrame is treated as `read`
        treats a file. Columns of text, categories or identifiers become `traits` and are not
        variables. A column of names replaces pandas' own row numbers. Totals, and empty rows
        and columns, are left out.
    metric : str
        One of these, or any other name that `scipy.spatial.distance.pdist` knows:

        - `"euclidean"` or `"cityblock"` (also `"manhattan"`), for measurements;
        - `"braycurtis"` (also `"bray"`), for counts;
        - `"hellinger"`, for counts: the Euclidean distance between the square roots of the
          rows' proportions, from 0 to √2;
        - `"jaccard"` or `"dice"`, for presence. A value above zero is present;
        - `"gower"`, for mixed columns and missing values. It is the mean, over the variables
          that both objects have, of |xᵢ − xⱼ| / range for numbers, dates and ordered categories,
          and of 0 (same) or 1 (different) for text and other categories. It has nothing to do
          with the Gower rank.
    standardize : bool
        Center each column and divide it by its sample standard deviation, so that units do not
        decide which variable counts. Without it, there is a warning if one column makes up 95%
        of the distances.
    labels : iterable of str, length n, optional
        The names of the objects. By default they are those that `x` has.

    Returns
    -------
    Dissimilarities
        The n × n distances, with the columns that were set aside as `traits`.

    References
    ----------
    Gower (1971), Biometrics 27, 857–871, for mixed tables.
    Chapters 1, 10 and 12 of the workbook.

    Examples
    --------
    >>> from_table([[0, 0], [3, 4]])[0, 1]
    5.0
    >>> from_table([[10, "red"], [15, "blue"], [30, None]], "gower").values[0].tolist()
    [0.0, 0.625, 1.0]
    """
    return row_distances(
        split_table(x, metric_name(metric) == "gower", labels), metric, standardize
    )


def row_distances(mixed: MixedTable, metric: Any, standardize: bool) -> Dissimilarities:
    """Compare the rows of a table whose columns have their roles."""
    table = mixed.numbers
    if len(table) < 2:
        raise InputError("the table has fewer than 2 objects. Give a row for each object.")
    if not table.columns and not mixed.categories:
        raise InputError(
            "the table has no column of numbers. To compare text or categories, give "
            f"{setting('metric', 'gower')}."
        )
    require_memory(len(table), matrices=2)
    refuse_cell(table, np.isinf(table.values), "Give a finite value.")
    shares = None
    if metric_name(metric) == "gower":
        distances = gower_coefficient(table.values, [cells for _, cells in mixed.categories])
    else:
        _refuse_gaps(table, metric)
        distances = pair_distances(table, metric, standardize)
        if metric_name(metric) in OF_AMOUNTS:
            warn_of_other_columns(table)
            warn_of_unequal_totals(table, metric, distances)
        shares = None if standardize else column_shares(table.values, metric)
    delta = Dissimilarities(distances, table.labels, names=table.names)
    if _is_distance_matrix(table.values):
        instead = spelled("Pass it straight to a method such as smacof", "Leave out --kind table")
        warn(
            "the table is symmetric with a diagonal of zeros, so it seems to hold dissimilarities "
            f"already, and these are distances between rows of distances. {instead}."
        )
    elif shares is not None:
        cure = f"If the columns have different units, give {setting('standardize', True)}."
        warn_if_one_column_dominates(table, metric, cure)
    parts = repeat(None) if shares is None else shares.tolist()
    numbers = map(Variable, table.columns, table.values.T, parts)
    return with_traits(delta, mixed.traits, [*numbers, *starmap(Variable, mixed.categories)])


def pair_distances(table: Table, metric: Any, standardize: bool = False) -> Matrix:
    """Return the distances between the rows of a table with no gaps, in `pdist` order."""
    values = comparable(table, metric, standardize)
    try:
        distances: Matrix = pdist(values, scipy_metric(metric))
    except (ValueError, TypeError) as error:
        raise InputError(
            f"metric {metric!r} cannot be used here ({error}). Choose 'euclidean' or 'cityblock' "
            "for measurements, 'braycurtis' or 'hellinger' for counts, or 'gower' for mixed "
            "columns."
        ) from None
    if not np.isfinite(distances).all():
        i, j = (side[np.isfinite(distances).argmin()] for side in np.triu_indices(len(table), 1))
        is_empty = not (values[i].any() and values[j].any())
        cause = "a row is all zero" if is_empty else "its formula divides by zero or overflows"
        raise InputError(
            f"the {metric} distance {table.labels[i]}–{table.labels[j]} is undefined, since "
            f"{cause}. Leave out one of these rows, or choose another metric."
        )
    return distances


def _refuse_gaps(table: Table, metric: Any) -> None:
    """Count all the missing values in one message, and give the ways to go on."""
    gaps = np.isnan(table.values)
    if not gaps.any():
        return
    i, j = np.argwhere(gaps)[0]
    per_column = gaps.sum(axis=0)
    worst = np.argsort(-per_column, kind="stable")[: np.count_nonzero(per_column)]
    counts = listing([f"{table.columns[k]} ({per_column[k]:,})" for k in worst])
    leave_out = spelled("those rows or columns", "those rows, or those columns with --exclude")
    zeros = ""
    if metric_name(metric) in OF_AMOUNTS:
        how = spelled("fill the gaps with 0, as read does with fill=0", "give --fill 0")
        zeros = f"If a blank means that none were counted, {how}.\n"
    raise InputError(
        f"the table has missing values: {gaps.sum():,} in all, in {gaps.any(axis=1).sum():,} of "
        f"its {len(table):,} rows. The first is in row {table.labels[i]}, column "
        f"{table.columns[j]}. By column: {counts}.\n{zeros}"
        f"{'Otherwise give' if zeros else 'Give'} {setting('metric', 'gower')}, which "
        f"compares two rows on the values that both have. Or fill the gaps, or remove {leave_out}."
    )


def _is_distance_matrix(values: Matrix) -> bool:
    n, p = values.shape
    if not n == p > 2 or values.diagonal().any() or (values < 0).any():
        return False
    # A network's table of links has this form too, and comparing its rows is a sound analysis.
    is_links = np.isin(values, (0, 1)).all()
    return bool(np.allclose(values, values.T, atol=0, equal_nan=True) and not is_links)
