"""The tables of several judges, checked, and with their objects in one order."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.distance import squareform

from .arrays import Labels, Matrix, Positions, matching_order, numbered
from .dissimilarities import Dissimilarities, as_dissimilarities
from .errors import InputError

ONE_JUDGE = (
    "there is only a single judge, and individual differences need at least 2. "
    "Give a list or a dict with a table for each judge. For one table, use mdslab.smacof."
)


class Judges(NamedTuple):
    """`values` has a row for each judge, and a column for each pair in the order of `pdist`."""

    names: Labels
    values: Matrix
    objects: Dissimilarities  # the table whose order and names of the objects are used


def checked_judges(deltas: Any) -> Judges:
    """Check a list, a dict or a 3-D array of tables, and match their objects by name."""
    _require_several_tables(deltas)
    is_dict = isinstance(deltas, Mapping)
    sources = list(deltas.values() if isinstance(deltas, Mapping) else deltas)
    if len(sources) < 2:
        raise InputError(ONE_JUDGE if sources else "there are no judges. Give a table for each.")
    names = tuple(map(str, deltas)) if is_dict else numbered(len(sources))
    tables = [_table_of(name, source) for name, source in zip(names, sources, strict=True)]
    named = (table for table in tables if not isinstance(table.labels, Positions))
    objects = next(named, tables[0])
    first = names[tables.index(objects)]
    rows = []
    for name, table in zip(names, tables, strict=True):
        if len(table) != len(objects):
            raise InputError(
                f"the judges have different objects: judge {name} has {len(table)}, and judge "
                f"{first} has {len(objects)}. List every object, with NaN for the missing pairs."
            )
        order = matching_order(table.labels, objects.labels, f"judge {name}")
        rows.append(squareform(table.values[order][:, order], checks=False))
    return Judges(names, np.array(rows), objects)


def _require_several_tables(deltas: Any) -> None:
    if _is_long_frame(deltas):
        raise InputError(
            "this DataFrame seems to have a row for each judge and pair, and indscal needs a table "
            "for each judge. Split it, with the names of your own columns: "
            '{name: rows.set_index(["first", "second"])["value"] '
            'for name, rows in frame.groupby("judge")}'
        )
    if _names_files(deltas):
        raise InputError(
            "indscal takes tables, and not the names of files. Read a file for each judge: "
            "{path: mdslab.read(path) for path in paths}"
        )
    if _is_one_table(deltas):
        raise InputError(ONE_JUDGE)
    if not isinstance(deltas, Iterable):
        raise InputError(
            "deltas must be a list, a dict or a 3-D array, with a table for each judge."
        )


def _is_long_frame(deltas: Any) -> bool:
    """It has columns for the judge, the two objects and the value, and more rows than columns."""
    return (
        hasattr(deltas, "columns")
        and hasattr(deltas, "iloc")
        and 4 <= deltas.shape[1] < len(deltas)
    )


def _names_files(deltas: Any) -> bool:
    if isinstance(deltas, Mapping):
        deltas = list(deltas.values())
    entries = deltas if isinstance(deltas, list | tuple) else [deltas]
    return any(isinstance(entry, str | PathLike) for entry in entries)


def _table_of(name: str, source: Any) -> Dissimilarities:
    try:
        return as_dissimilarities(source)
    except InputError as error:
        raise InputError(f"judge {name}: {error}\nOr leave this judge out.") from None


def _is_one_table(deltas: Any) -> bool:
    """Recognize one table in any of its forms, whose rows could be mistaken for judges."""
    if isinstance(deltas, Dissimilarities) or hasattr(deltas, "iloc"):
        return True
    if isinstance(deltas, Mapping):
        return bool(deltas) and all(np.isscalar(value) for value in deltas.values())
    if not isinstance(deltas, list | tuple | np.ndarray) or not len(deltas):
        return False
    if np.isscalar(deltas[0]):
        return True
    rows_are_plain = all(isinstance(row, list | tuple | np.ndarray) for row in deltas)
    if not rows_are_plain or any(len(row) != len(deltas) for row in deltas):
        return False
    return all(np.isscalar(row[k]) and row[k] == 0 for k, row in enumerate(deltas))
