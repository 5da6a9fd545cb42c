"""Metrics for a table of numbers: their names, and what each one needs of the table."""

from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Matrix, Vector, never_varies
from .errors import InputError, listing, setting, spelled, warn
from .table import Table

# Other names: R's, and SciPy's short ones.
_ALIASES = {
    "braycurtis": ("bray", "bray-curtis"),
    "chebyshev": ("chebychev", "cheby", "cheb", "ch"),
    "cityblock": ("manhattan", "cblock", "cb", "c"),
    "correlation": ("co",),
    "cosine": ("cos",),
    "euclidean": ("euclid", "eu", "e"),
    "jaccard": ("jacc", "ja", "j"),
    "jensenshannon": ("js",),
    "mahalanobis": ("mahal", "mah"),
    "minkowski": ("mi", "m", "pnorm"),
    "seuclidean": ("se", "s"),
    "sqeuclidean": ("sqeuclid", "sqe"),
}
_FULL_NAMES = {alias: name for name, aliases in _ALIASES.items() for alias in aliases}

NEED_ALL_ROWS = ("seuclidean", "mahalanobis", "gower")
OF_AMOUNTS = ("braycurtis", "hellinger", "jensenshannon")
_OF_PRESENCE = (
    "dice",
    "jaccard",
    "kulczynski1",
    "rogerstanimoto",
    "russellrao",
    "sokalmichener",
    "sokalsneath",
    "yule",
)
_OF_SQUARES = ("euclidean", "sqeuclidean", "minkowski", "chebyshev")
_EUCLIDEAN_ONCE_TRANSFORMED = ("hellinger", "mahalanobis", "seuclidean")

# A column with this share of the distances decides the map alone. See docs/methods.md.
DOMINANT_SHARE = 0.95
FEWEST_ROWS_FOR_SHARES = 4  # among fewer rows, chance alone often gives one column that share
# A direction that is this much narrower than the widest is rounding error, even in float32.
NO_SPREAD = 1e-6
# Percentages that were rounded to whole numbers still add up to 100 within this part of it.
ROUNDED_SUM = 0.021


def metric_name(metric: Any) -> Any:
    """Return a metric's full name in lower case. A function is returned as it is."""
    if not isinstance(metric, str):
        return metric
    return _FULL_NAMES.get(metric.lower(), metric.lower())


def scipy_metric(metric: Any) -> Any:
    """Return the metric that `pdist` and `cdist` must apply to the values from `comparable`."""
    name = metric_name(metric)
    return "euclidean" if name in _EUCLIDEAN_ONCE_TRANSFORMED else name


def comparable(table: Table, metric: Any, standardize: bool = False) -> NDArray[Any]:
    """Return a table's values as `scipy_metric` needs them. Refuse what the metric cannot mean."""
    name = metric_name(metric)
    if name in OF_AMOUNTS or name in _OF_PRESENCE:
        return _amounts(table, name, standardize)
    values = _standardized(table) if standardize or name == "seuclidean" else table.values
    if name == "mahalanobis":
        return _whitened(table.values)
    if name == "cosine":
        _refuse_rows(table, ~values.any(axis=1), name, "a row that is all zero has no direction")
    if name == "correlation":
        _refuse_rows(table, never_varies(values.T), name, "a constant row has no correlation")
    return values


def _amounts(table: Table, name: str, standardize: bool) -> NDArray[Any]:
    need = f"metric {name!r} compares amounts, which are never negative"
    if standardize:
        option = spelled("standardize", "--standardize")
        raise InputError(f"{need}, but standardized values are. Leave {option} out.")
    refuse_cell(table, table.values < 0, f"The {need}. Correct the cell, or choose another metric.")
    if name in _OF_PRESENCE:
        return table.values > 0
    _refuse_rows(table, ~table.values.any(axis=1), name, "a row that is all zero holds nothing")
    if name == "hellinger":
        return np.asarray(
            np.sqrt(table.values / table.values.sum(axis=1, keepdims=True, dtype=float))
        )
    return table.values


def refuse_cell(table: Table, wrong: NDArray[np.bool_], cure: str) -> None:
    if wrong.any():
        i, j = np.argwhere(wrong)[0]
        raise InputError(
            f"the table holds {table.values[i, j]:g} in row {table.labels[i]}, "
            f"column {table.columns[j]}. {cure}"
        )


def _refuse_rows(table: Table, wrong: Any, name: str, cause: str) -> None:
    if wrong.any():
        rows = listing(list(compress(table.labels, wrong)))
        raise InputError(
            f"the {name} distance is undefined, since {cause}: {rows}. Leave out each such row."
        )


def _standardized(table: Table) -> Matrix:
    if (constant := never_varies(table.values)).any():
        names = listing(list(compress(table.columns, constant)))
        cure = spelled("Leave it out.", "Leave it out with --exclude.")
        raise InputError(f"a column that never varies cannot be standardized: {names}. {cure}")
    centered = table.values - table.values.mean(axis=0)
    return np.asarray(centered / centered.std(axis=0, ddof=1))


def _whitened(values: Matrix) -> Matrix:
    """Return points whose Euclidean distances are the rows' Mahalanobis distances.

    A direction in which the rows do not vary, as where they all add up to 100, is left out.
    That is the same as using the pseudo-inverse of the covariance matrix.
    """
    n, p = values.shape
    values = _with_exact_sums(values)
    values = values[:, ~never_varies(values)]
    centered = values - values.mean(axis=0)
    u, spreads, _ = np.linalg.svd(centered / centered.std(axis=0), full_matrices=False)
    varying = spreads > NO_SPREAD * spreads.max(initial=0)
    if n <= p and varying.sum() == n - 1:
        raise InputError(
            f"with {n} rows and {p} columns, all Mahalanobis distances are equal. It needs many "
            f"more rows than columns. Use the default metric, with {setting('standardize', True)}."
        )
    return np.asarray(u * varying * np.sqrt(n - 1))


def _with_exact_sums(values: Matrix) -> Matrix:
    """Make rounded percentages add up exactly, or their rounding would count as a variable."""
    sums = values.sum(axis=1, keepdims=True)
    if values.shape[1] < 2 or values.min() < 0 or never_varies(sums)[0]:
        return values
    for whole in (1, 100):
        is_near = np.abs(sums - whole).max() <= ROUNDED_SUM * whole
        if is_near and sums.std() < values.std(axis=0).max() / 3:
            if np.ptp(sums) > NO_SPREAD * whole:
                warn(f"each row adds up to about {whole}, so it was scaled to exactly {whole}.")
            return np.asarray(values * whole / sums)
    return values


def column_shares(values: Matrix, metric: Any) -> Vector | None:
    """Return each column's share of the distances, or None if the metric ignores units.

    For Euclidean distance and its relatives that is the share of Σ d², and for city-block of Σ d.
    """
    name, n = metric_name(metric), len(values)
    if name not in (*_OF_SQUARES, "cityblock") or never_varies(values).all():
        return None
    centered = values - values.mean(axis=0)
    centered /= np.abs(centered).max()
    if name == "cityblock":
        # In a sorted column, value i is the larger one in i pairs, and the smaller in n − 1 − i.
        parts = (2 * np.arange(n) - (n - 1)) @ np.sort(centered, axis=0)
    else:
        parts = np.sum(centered**2, axis=0)
    return np.asarray(parts / parts.sum())


def warn_if_one_column_dominates(table: Table, metric: Any, cure: str) -> None:
    """Warn where one column's units are so large that the other columns have no say."""
    shares = column_shares(table.values, metric)
    varying = np.count_nonzero(~never_varies(table.values))
    if shares is None or varying < 2 or len(table) < FEWEST_ROWS_FOR_SHARES:
        return
    if shares.max() >= DOMINANT_SHARE:
        of_what = "distances" if metric_name(metric) == "cityblock" else "squared distances"
        share = "over 99.9%" if shares.max() > 0.999 else f"{shares.max():.1%}"
        warn(
            f"column {table.columns[shares.argmax()]} alone makes up {share} of the {of_what}, "
            f"since its values vary far more than the others. The map will show little else. {cure}"
        )
