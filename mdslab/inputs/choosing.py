"""Some of the objects, chosen by name, by position, or by a True or False for each."""

from collections.abc import Iterable, Mapping, Set
from difflib import get_close_matches
from numbers import Integral
from typing import Any

import numpy as np

from .arrays import Labels, repeated
from .errors import InputError, listing
from .matching import matched


def chosen_positions(chosen: Any, objects: Any) -> list[int]:
    """Return where the `chosen` stand among `objects`, which have `labels` and `names`."""
    if isinstance(chosen, str) or not isinstance(chosen, Iterable):
        raise InputError(f"subset needs a list of at least 2 objects, not {chosen!r}.")
    keys = list(chosen.values() if isinstance(chosen, Mapping) else chosen)
    if keys and all(isinstance(key, bool | np.bool_) for key in keys):
        has_names = hasattr(chosen, "keys")  # a Series or a dict
        positions = _where_true(chosen if has_names else keys, objects)
    else:
        positions = _positions(keys, objects.labels, objects.names)
    if len(positions) < 2:
        raise InputError(f"a subset needs at least 2 objects, and this one has {len(positions)}.")
    return sorted(positions) if isinstance(chosen, Set) else positions


def _where_true(mask: Any, objects: Any) -> list[int]:
    mask = matched(mask, objects, "the list of True and False")
    if len(mask) != len(objects):
        raise InputError(
            f"there are {len(mask)} values of True or False for {len(objects)} objects. "
            "Give one for each, or list the names to keep."
        )
    return [i for i, keep in enumerate(mask) if keep]


def _positions(keys: list[Any], labels: Labels, names: Labels) -> list[int]:
    where = {name: i for i, name in enumerate(names)} | {name: i for i, name in enumerate(labels)}
    texts = [str(key) for key in keys if not isinstance(key, Integral)]
    if unknown := [text for text in texts if text not in where]:
        near = get_close_matches(unknown[0], where, n=1)
        advice = f"Did you mean {near[0]!r}?" if near else f"The objects are {listing(labels)}."
        raise InputError(f"there is no object {listing(list(map(repr, unknown)))}. {advice}")
    if shared := sorted(set(texts).intersection(repeated(labels))):
        raise InputError(
            f"several objects have the label {listing(shared)}. Choose them by position instead."
        )
    positions = [
        _checked_position(int(key), where, len(labels))
        if isinstance(key, Integral)
        else where[str(key)]
        for key in keys
    ]
    if len(set(positions)) < len(positions):
        twice = next(i for i in positions if positions.count(i) > 1)
        raise InputError(f"{labels[twice]} is chosen more than once. Name each object once.")
    return positions


def _checked_position(key: int, where: Mapping[str, int], n: int) -> int:
    if where.get(str(key), key) != key:
        raise InputError(
            f"{key} could be a position or the label '{key}', which stands at position "
            f"{where[str(key)]}. Give labels as text, or a True or False for each object."
        )
    if not -n <= key < n:
        raise InputError(f"there is no position {key} among {n} objects. They count from 0.")
    return key % n
