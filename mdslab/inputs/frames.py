"""A DataFrame, or a list that mixes numbers with text, sorted into numbers, traits and labels."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .arrays import (
    CategoryTrait,
    Labels,
    Vector,
    column_labels,
    numbered,
    numbers,
    relabelled,
    row_labels,
    unmasked,
)
from .columns import (
    MixedTable,
    all_differ,
    compared_as_categories,
    find_label_column,
    holds_identifiers,
    may_identify,
    report_traits,
    trimmed,
)
from .display import row_names
from .errors import InputError, listing, warn
from .gower import in_days
from .table import Table, as_table


class Column(NamedTuple):
    """What a column holds: `amounts` if it is a variable, and `texts` if it is a trait.

    A column of ordered categories has both. `sort` is one of "number", "identifier", "text",
    "digits" (whole numbers held as text, such as postcodes), "time" and "category".
    """

    heading: str
    sort: str
    amounts: Vector | None = None
    texts: Labels = ()


def split_table(source: Any, gower: bool = False, labels: Any = None) -> MixedTable:
    """Give each column of a table its role, and its rows new `labels` if there are any."""
    source = _as_series(source)
    if not (gower or _is_pandas(source)):
        table = as_table(source, "the table", allow_gaps=True)
        return MixedTable(_relabelled(table, labels))
    columns = _columns(source, gower)
    key = _label_column(columns, gower) if _is_pandas(source) else None
    texts = [k for k, c in enumerate(columns) if c.amounts is None and c.sort != "identifier"]
    headings = [column.heading for column in columns]
    compared = compared_as_categories(texts, headings) - {key} if gower else set()
    variables = [column for column in columns if column.amounts is not None]
    names = columns[key] if key is not None and labels is None else None
    mixed = MixedTable(
        _relabelled(_table(source, variables, names), labels),
        traits={column.heading: column.texts for column in columns if column.texts},
        categories=[(headings[k], columns[k].texts) for k in sorted(compared)],
    )
    # A column of names needs no word: it shows on the map.
    _report_roles(columns, compared, quiet={key} & set(texts))
    return trimmed(mixed) if _is_pandas(source) else mixed


def _report_roles(columns: list[Column], compared: set[int], quiet: set[int | None]) -> None:
    """Say which columns take no part in the distances, and if no column is taken as amounts."""
    has_amounts = any(column.amounts is not None for column in columns)
    unused = [c for k, c in enumerate(columns) if c.amounts is None and k not in compared | quiet]
    if has_amounts or compared:
        report_traits([column.heading for column in unused], _digits_advice(unused))
    digits = [columns[k] for k in sorted(compared) if columns[k].sort == "digits"]
    if digits and not has_amounts:
        advice = _digits_advice(digits)
        warn(f"every column is text, so digits too are only the same or different. {advice}")


def _relabelled(table: Table, labels: Any) -> Table:
    if labels is None:
        return table
    return replace(table, labels=relabelled(table.labels, labels), names=())


def table_of_numbers(source: Any) -> Any:
    """Return the variables of a DataFrame as a `Table`. Anything else comes back uncopied."""
    return split_table(source).numbers if _is_pandas(source) else source


def covariate_table(source: Any) -> Table:
    """Return covariates as numbers: dates in days, and a column of 0 and 1 for each category."""
    what = "the table of covariates"
    source = _as_series(source)
    if not (_is_pandas(source) or _holds_text(source)):
        table = as_table(source, what)
        if len(table.columns) == 1 and not column_labels(source):
            return replace(table, columns=("covariate",), column_names=("covariate",))
        return table
    columns = _columns(source, gower=False)
    if len(columns) == 1 and columns[0].heading == "0":
        columns = [columns[0]._replace(heading="covariate")]
    key = _label_column(columns, gower=True)
    names = columns[key] if key is not None and columns[key].sort == "text" else None
    columns = [column for column in columns if column is not names]
    if identifiers := [column.heading for column in columns if column.sort == "identifier"]:
        warn(f"left out of the covariates, since they hold identifiers: {listing(identifiers)}.")
    variables = [part for c in columns if c.sort != "identifier" for part in _as_numbers(c)]
    return as_table(_table(source, variables, names), what)


def _as_numbers(column: Column) -> list[Column]:
    if column.amounts is not None:
        return [column]
    if column.sort == "time":
        return [column._replace(amounts=in_days(column.texts))]
    texts = np.array(column.texts)
    categories = sorted(set(column.texts) - {""})
    headings = [f"{column.heading}={category}" for category in categories]
    warn(
        f"column {column.heading} holds categories, so each of them became a covariate "
        f"that is 1 for its members and 0 for the rest: {listing(headings)}. "
        f"{_digits_advice([column])}".strip()
    )
    return [
        Column(heading, "number", np.where(texts == "", np.nan, texts == category))
        for heading, category in zip(headings, categories, strict=True)
    ]


def _digits_advice(columns: list[Column]) -> str:
    for column in columns:
        if column.sort != "identifier" and "".join(column.texts).isdecimal():
            return f"If {column.heading} holds amounts, convert it with .astype(float)."
    return ""


def _as_series(source: Any) -> Any:
    """A bare pandas Categorical would pass for the numbers that name its categories."""
    if not hasattr(source, "categories"):
        return source
    import pandas as pd

    return pd.Series(source)


def _is_pandas(source: Any) -> bool:
    return hasattr(source, "iloc")


def _holds_text(source: Any) -> bool:
    if type(source) not in (list, tuple, np.ndarray):
        return False
    if isinstance(source, np.ndarray) and source.dtype.kind not in "OUS":
        return False
    return any(isinstance(cell, str) for cell in np.array(source, dtype=object).flat)


def _table(source: Any, variables: list[Column], names: Column | None) -> Table:
    """Put variables side by side. A column of `names` replaces pandas' own row numbers."""
    labels = row_labels(source) or numbered(len(source))
    shown = row_names(source) or ()
    if names is not None and all(map(str.isdecimal, labels)):
        shown = names.texts
        labels = shown if labels == numbered(len(labels)) else labels
    values = np.empty((len(labels), len(variables)))
    for k, column in enumerate(variables):
        values[:, k] = column.amounts
    return Table(values, labels, tuple(column.heading for column in variables), names=shown)


def _label_column(columns: list[Column], gower: bool) -> int | None:
    """Return the column that names the rows. Categories and codes are never taken for names."""
    sorts = ("text", "identifier") if gower else ("text", "identifier", "time")
    cells = {k: c.texts for k, c in enumerate(columns) if c.sort in sorts and all_differ(c.texts)}
    texts = {k for k in cells if columns[k].sort != "identifier"}
    headings = ["" if c.heading == "Unnamed: 0" else c.heading for c in columns]
    return find_label_column(cells, headings, texts, gower) if len(columns) > 1 else None


def _columns(source: Any, gower: bool) -> list[Column]:
    """Sort the columns of a table by what they hold."""
    if _is_pandas(source):
        source = source.to_frame() if source.ndim == 1 else source
        shape = source.shape
        parts = [source.iloc[:, k] for k in range(shape[1])]
    else:
        cells = unmasked(source)
        if type(cells) in (list, tuple):
            cells = np.array(cells, dtype=object)
        elif type(cells) is not np.ndarray:
            cells = numbers(cells, "the table")
        shape = cells.shape
        parts = list(np.atleast_2d(cells.T))
    if len(shape) not in (1, 2) or 0 in shape:
        raise InputError(f"the table must have a row for each object, not the shape {shape}.")
    headings = column_labels(source) or numbered(len(parts))
    rows = row_labels(source) or numbered(shape[0])
    columns = [
        _column(part, headings[k], rows, is_first=k == 0, gower=gower)
        for k, part in enumerate(parts)
    ]
    # In a table that was loaded as text throughout, digits in quotes are no sign of a code.
    is_all_text = not any(part.dtype.kind in "biuf" for part in parts) and all(
        isinstance(cell, str) for part in parts for cell in list(part)[:1]
    )
    if is_all_text and not (gower and _is_pandas(source)):
        return [_digits_as_amounts(c) if c.sort == "digits" else c for c in columns]
    return columns


def _digits_as_amounts(column: Column) -> Column:
    if any(text.startswith("0") and text != "0" for text in column.texts):
        return column
    return Column(column.heading, "number", np.array([float(t or "nan") for t in column.texts]))


def _column(cells: Any, heading: str, rows: Labels, is_first: bool, gower: bool) -> Column:
    if cells.dtype.name == "category":
        return _categories(cells, heading, gower)
    is_numeric = cells.dtype.kind in "biuf"
    texts = _texts(cells) if not is_numeric or may_identify(heading, is_first) else ()
    given = [cell for cell, text in zip(cells, texts, strict=True) if text] if texts else []
    if given and not is_numeric and in_days(texts) is not None:
        return Column(heading, "time", texts=texts)
    if not is_numeric and 2 * sum(map(_is_text, given)) > len(given):
        return Column(heading, "text", texts=texts)
    if given and holds_identifiers(heading, texts, is_first):
        return Column(heading, "identifier", texts=texts)
    if is_numeric:
        amounts = cells.to_numpy(float, na_value=np.nan) if _is_pandas(cells) else cells
        return Column(heading, "number", amounts)
    if given and all(isinstance(cell, str) and cell.strip().isdecimal() for cell in given):
        return Column(heading, "digits", texts=texts)
    return Column(heading, "number", _amounts(cells, texts, heading, rows))


def _categories(cells: Any, heading: str, gower: bool) -> Column:
    """Ordered categories are amounts: their ranks for Gower, or else their values, if numbers."""
    amounts = None
    if cells.cat.ordered and gower:
        amounts = np.where(cells.cat.codes < 0, np.nan, cells.cat.codes)
    elif cells.cat.ordered and cells.cat.categories.dtype.kind in "biuf":
        amounts = cells.astype(float).to_numpy()
    texts = CategoryTrait(_texts(cells))
    texts.categories = _texts(cells.cat.categories)
    return Column(heading, "category", amounts, texts)


def _amounts(cells: Any, texts: Labels, heading: str, rows: Labels) -> Vector:
    amounts = np.full(len(rows), np.nan)
    for i, cell in enumerate(cells):
        if not texts[i]:
            continue
        if _is_text(cell):
            raise InputError(
                f"the table holds {cell!r} in row {rows[i]}, column {heading}, where the other "
                "cells are numbers. Correct it, or write NaN for a missing value."
            )
        amounts[i] = float(cell)
    return amounts


def _texts(cells: Any) -> Labels:
    return tuple(map(_text, cells))


def _text(cell: Any) -> str:
    """Return a cell as text, or "" if it is missing."""
    if isinstance(cell, str):
        return "" if cell in ("", "?") else cell
    if isinstance(cell, np.timedelta64):
        cell = cell.astype("timedelta64[us]").item()
    if isinstance(cell, float) and cell.is_integer():  # one NaN makes all whole numbers floats
        cell = int(cell)
    return "" if cell is None or str(cell) in ("nan", "<NA>", "NaT") else str(cell)


def _is_text(cell: Any) -> bool:
    try:
        float(cell)
    except (TypeError, ValueError):
        return True
    return False
