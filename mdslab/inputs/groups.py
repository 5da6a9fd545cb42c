"""The group of each object, for colouring a map or for comparing the groups."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from .arrays import Labels
from .errors import InputError, setting, spelled, warn
from .matching import matched

NO_GROUP = "(none)"
MOST_LISTED = 30  # columns that a message spells out


class Grouping(NamedTuple):
    """The name of each object's group, and the distinct names in the order of a legend."""

    of_objects: Labels
    names: Labels


def grouping(groups: Any, objects: Any, n: int, shown: Labels | None = None) -> Grouping:
    """Match `groups` to the n `objects`. Every kind of missing value makes the group `NO_GROUP`.

    >>> grouping([10, None, 2.0, float("nan")], None, 4)
    Grouping(of_objects=('10', '(none)', '2', '(none)'), names=('2', '10', '(none)'))
    """
    if hasattr(groups, "iloc") and groups.shape[1:] == (1,):
        groups = groups.iloc[:, 0]
    entries = matched(groups, objects, "groups", shown)
    if not isinstance(entries, Iterable):
        raise InputError(f"groups is {groups!r}. Give a list with the group of each object.")
    of_objects = tuple(map(_group_name, entries))
    if len(of_objects) != n:
        raise InputError(
            f"groups has {len(of_objects)} entries for {n} objects. Give one for each."
        )
    _warn_if_compared(of_objects, getattr(objects, "delta", objects))
    present = set(of_objects)
    categories = getattr(getattr(groups, "dtype", groups), "categories", None)
    order = _sorted(present) if categories is None else map(_group_name, categories)
    names = [name for name in order if name in present and name != NO_GROUP]
    if NO_GROUP in present:
        names.append(NO_GROUP)
    return Grouping(of_objects, tuple(names))


def is_missing(entry: Any) -> bool:
    """Tell whether an entry is None, empty, masked, or one of NumPy's and pandas' gaps."""
    if isinstance(entry, str):
        return not entry
    return str(entry) in ("None", "nan", "<NA>", "NaT", "--")


def _group_name(entry: Any) -> str:
    if is_missing(entry):
        return NO_GROUP
    if isinstance(entry, float) and entry.is_integer():  # one NaN makes all whole numbers floats
        return str(int(entry))
    return str(entry)


def _sorted(names: set[str]) -> list[str]:
    """Sort by value if all the names are numbers, so that 2 comes before 10."""
    by_text = sorted(names - {NO_GROUP})
    with suppress(ValueError):
        return sorted(by_text, key=float)
    return by_text


def _warn_if_compared(of_objects: Labels, delta: Any) -> None:
    """Groups that helped to make the distances will be apart, whatever the other columns say."""
    variables = getattr(delta, "_variables", ())
    for heading in variables:
        if tuple(map(_group_name, delta.traits.get(heading, ()))) != of_objects:
            continue
        others = [name for name in variables if name != heading]
        cure = "remove it from the table"
        if 0 < len(others) <= MOST_LISTED:
            in_command = f"name the others with {setting('columns', ','.join(others))}"
            cure = spelled(f"{cure}, or call read with columns={others}", in_command)
        warn(
            f"column {heading} gives the groups, but it is also compared as a variable, so it "
            f"pushes its own groups apart. To leave it out of the distances, {cure}."
        )
        return
