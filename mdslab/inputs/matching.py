"""What has names is matched to the objects by name, never by position."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from .arrays import Labels, Positions, numbered, row_labels
from .display import row_names
from .errors import InputError, listing, warn


def keys_of(values: Any) -> Labels | None:
    """Return the keys of a dict, or the labels of the rows of a Series, a table or a fit."""
    keys = tuple(map(str, values)) if isinstance(values, Mapping) else row_labels(values)
    return None if isinstance(keys, Positions) else keys


def matched(values: Any, objects: Any, what: str, shown: Labels | None = None) -> Any:
    """Return `values` in the order of `objects`. Entries for other objects are left out.

    The keys may be the objects' labels, their proper names, or the names `shown` beside them.

    >>> import mdslab
    >>> matched({"C": 3, "A": 1, "B": 2}, mdslab.Dissimilarities([3, 4, 5], "ABC"), "colors")
    [1, 2, 3]
    """
    keys, is_dict = keys_of(values), isinstance(values, Mapping)
    values = getattr(values, "coords", values) if not hasattr(values, "iloc") else values
    if keys is None:
        return values
    entries = list(values.values()) if is_dict else np.asarray(values).tolist()
    known = _namings(objects, shown, is_dict)
    if keys in known:
        return entries
    is_pandas_index = keys == numbered(len(keys)) and not is_dict  # which names nothing
    if is_pandas_index and _count_from_one(keys_of(objects)):
        return _by_position(entries, objects, what)
    if order := _order_by_name(keys, known):
        return [entries[k] for k in order]
    if is_pandas_index:
        return entries
    if not is_dict and not keys_of(objects) and set(keys).isdisjoint(shown or ()):
        _warn_of_order(what)
        return entries
    raise _mismatch(keys, known, what)


def _namings(objects: Any, shown: Labels | None, is_dict: bool) -> list[Labels]:
    """Return each list of names by which the objects may be called."""
    if keys_of(objects):
        namings = [keys_of(objects), row_names(objects), shown]
    elif is_dict:
        namings = [shown, numbered(len(getattr(objects, "coords", objects)))]
    else:
        namings = [shown]
    return [naming for naming in namings if naming]


def _order_by_name(keys: Labels, namings: list[Labels]) -> list[int] | None:
    """Return where each object is among the keys, by the first naming that finds each once."""
    where, counts = {key: k for k, key in enumerate(keys)}, Counter(keys)
    for naming in namings:
        if all(counts[name] == 1 for name in naming):
            return [where[name] for name in naming]
    return None


def _mismatch(keys: Labels, namings: list[Labels], what: str) -> InputError:
    counts = Counter(keys)
    odd = min(([name for name in naming if counts[name] != 1] for naming in namings), key=len)
    return InputError(
        f"{what} must have one entry for each object, and has none or several for {listing(odd)}. "
        "Correct its names, or pass a plain list in the order of the objects."
    )


def _count_from_one(labels: Labels | None) -> bool:
    return labels is not None and "1" in labels and "0" not in labels


def _by_position(entries: list[Any], objects: Any, what: str) -> list[Any]:
    """pandas' own index counts from 0, so matching it to such labels would shift every entry."""
    n = len(keys_of(objects) or ())
    if len(entries) != n:
        raise InputError(
            f"{what} has {len(entries)} entries for {n} objects, and its index counts from 0 while "
            "their labels count from 1. Give it an entry for each object, or their labels as index."
        )
    return entries


def warn_if_only_rows_are_named(rows: Labels | None, objects: Labels | None, what: str) -> None:
    """Say so where named `rows` can be matched to `objects` by nothing but their position."""
    # Whole numbers are what is left of pandas' own index after a filter, and name nothing.
    has_names = rows is not None and not all(map(str.isdecimal, rows))
    if has_names and (objects is None or isinstance(objects, Positions)):
        _warn_of_order(what)


def _warn_of_order(what: str) -> None:
    warn(
        f"{what} has names and the points have none, so its order was kept. Give the data names "
        f"to match by name, or pass a plain array as {what} to say that the order is right."
    )
