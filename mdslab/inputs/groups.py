"""The group of each object, for colouring a map or for comparing the groups."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from .arrays import Labels, Vector
from .errors import InputError, listing, setting, spelled, warn
from .matching import matched
from .measurements import as_measurement

NO_GROUP = "(none)"


class Grouping(NamedTuple):
    """The name of each object's group, and the distinct names in the order of a legend."""

    of_objects: Labels
    names: Labels


def grouping(groups: Any, objects: Any, n: int, shown: Labels | None = None) -> Grouping:
    """Match `groups` to the n `objects`. Every kind of missing value makes the group `NO_GROUP`.

    >>> grouping([10, None, 2.0, float("nan")], None, 4)
    Grouping(of_objects=('10', '(none)', '2', '(none)'), names=('2', '10', '(none)'))
    """
    if isinstance(groups, str):
        _refuse_a_heading(groups, getattr(objects, "delta", objects), n)
    if hasattr(groups, "iloc") and groups.shape[1:] == (1,):
        groups = groups.iloc[:, 0]
    entries = matched(groups, objects, "groups", shown)
    if not isinstance(entries, Iterable):
        raise InputError(f"groups is {groups!r}. Give a list with the group of each object.")
    of_objects = tuple(map(group_name, entries))
    if len(of_objects) != n:
        raise InputError(
            f"groups has {len(of_objects)} entries for {n} objects. Give one for each."
        )
    _warn_if_compared(of_objects, getattr(objects, "delta", objects))
    present = set(of_objects)
    categories = getattr(getattr(groups, "dtype", groups), "categories", None)
    order = _sorted(present) if categories is None else map(group_name, categories)
    names = [name for name in order if name in present and name != NO_GROUP]
    if NO_GROUP in present:
        names.append(NO_GROUP)
    return Grouping(of_objects, tuple(names))


def color_values(trait: Sequence[Any]) -> Vector | None:
    """Return a measurement's numbers for a scale of colours, and warn of any text among them."""
    cells = ["" if group_name(entry) == NO_GROUP else str(entry) for entry in trait]
    values = as_measurement(cells)
    if values is None:
        return None
    remarks = {
        repr(cell) for cell, value in zip(cells, values, strict=True) if cell and np.isnan(value)
    }
    if remarks:
        warn(
            f"the colours show numbers, so the objects with {listing(sorted(remarks))} in place of "
            "a number are grey."
        )
    return values


def is_measurement(groups: Grouping) -> bool:
    """Tell whether what was given as groups is amounts. Whole numbers that recur are codes.

    >>> [is_measurement(grouping(x, None, 36)) for x in ([*range(36)], [*range(12)] * 3)]
    [True, False]
    """
    values = as_measurement([name for name in groups.of_objects if name != NO_GROUP])
    if values is None:
        return False
    return bool(np.any(values % 1 > 0)) or len(groups.names) > len(groups.of_objects) / 2


def is_missing(entry: Any) -> bool:
    """Tell whether an entry is None, empty, masked, or one of NumPy's and pandas' gaps."""
    if isinstance(entry, str):
        return not entry
    return str(entry) in ("None", "nan", "<NA>", "NaT", "--")


def group_name(entry: Any) -> str:
    """Return an entry as the text that a legend shows."""
    if is_missing(entry):
        return NO_GROUP
    if isinstance(entry, float) and entry.is_integer():  # one NaN makes all whole numbers floats
        return str(int(entry))
    return str(entry)


def _refuse_a_heading(text: str, delta: Any, n: int) -> None:
    """A text such as "aabb" has a letter for each object. Any other is the name of a column."""
    traits = list(getattr(delta, "traits", ()))
    if text in traits:
        cure = f"delta.traits[{text!r}]"
    elif len(text) != n:
        cure = f"table[{text!r}]"
        if traits:
            cure += f", or one of delta.traits: {listing(traits)}"
    else:
        return
    raise InputError(
        f"groups is the text {text!r}, but it needs the group of each of the {n} objects. "
        f"Pass the column itself, and not its name: {cure}."
    )


def _sorted(names: set[str]) -> list[str]:
    """Sort by value if all the names are numbers, so that 2 comes before 10."""
    by_text = sorted(names - {NO_GROUP})
    with suppress(ValueError):
        return sorted(by_text, key=float)
    return by_text


def _warn_if_compared(of_objects: Labels, delta: Any) -> None:
    """Groups that helped to make the distances will be apart, whatever the other columns say."""
    for heading, cells, _ in getattr(delta, "variables", ()):
        if all(group_name(cell) == group for cell, group in zip(cells, of_objects, strict=True)):
            exclude = setting("exclude", heading)
            cure = spelled(
                f"remove it from the table, or call read with {exclude}", f"give {exclude}"
            )
            warn(
                f"column {heading} gives the groups, but it is also compared as a variable, so it "
                f"pushes its own groups apart. To leave it out of the distances, {cure}."
            )
            return
