"""Array types, and the one place where a user's object becomes numbers and labels."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, listing

Matrix: TypeAlias = NDArray[np.float64]
Vector: TypeAlias = NDArray[np.float64]
Labels: TypeAlias = tuple[str, ...]

# About fifty rounding errors: 0.1 + 0.2 and 0.3 are the same value.
CONSTANT_WITHIN = 1e-14


class Positions(tuple[str, ...]):
    """The labels of objects that were given none. They look like an index, but match nothing."""


class CategoryTrait(tuple[str, ...]):
    """A trait that remembers the order of its categories, for a legend."""

    categories: Labels


def picked(entries: Any, positions: Sequence[int]) -> Any:
    """Return some objects' entries of a trait, as an array if it is one, and else as a tuple."""
    if isinstance(entries, np.ndarray):
        return entries[list(positions)]
    part = tuple(entries[i] for i in positions)
    if isinstance(entries, CategoryTrait):
        part = CategoryTrait(part)
        part.categories = entries.categories
    return part


def numbers(source: Any, what: str) -> NDArray[Any]:
    """Return `source` as a real array in its own dtype, without a copy where none is needed."""
    if isinstance(source, str | bytes) or hasattr(source, "__fspath__"):
        raise InputError(f"{what} must hold numbers. To load a file, call mdslab.read(path).")
    if hasattr(source, "toarray"):
        raise InputError(
            f"{what} is sparse, so its absent cells could be zero or missing. "
            "Call .toarray(), and put NaN where a value is missing."
        )
    if isinstance(source, Mapping):
        raise InputError(
            f"{what} is a dict, whose keys could name objects or variables. "
            "Make it a pandas Series or DataFrame whose index names the objects."
        )
    if len({tuple(row.index) for row in _series_in(source)}) > 1:
        raise InputError(
            f"the Series in {what} differ in their indexes. Join them with pandas.DataFrame, "
            "which matches them by name."
        )
    try:
        array = np.asarray(unmasked(source))
    except ValueError:
        raise InputError(f"the rows of {what} differ in length. Fill gaps with NaN.") from None
    if array.dtype.kind in "biuf":
        return array
    if array.dtype.kind not in "OUS":
        raise InputError(f"{what} must hold real numbers, not {array.dtype}.")
    converted = np.empty(array.shape)
    for cell, value in np.ndenumerate(array.astype(object)):
        try:
            converted[cell] = np.nan if str(value) in ("None", "<NA>") else float(value)
        except (TypeError, ValueError):
            raise InputError(
                f"{what} holds {value!r} at position {cell}, which is not a number. "
                "Keep labels out of the cells, and write NaN for a missing value."
            ) from None
    return converted


def unmasked(source: Any) -> Any:
    """Put NaN for masked values: in a masked array, or in a list of masked rows or cells."""
    if np.ma.isMaskedArray(source):
        return np.ma.filled(source.astype(float), np.nan)
    if isinstance(source, list | tuple) and not set(map(type, source)) <= {int, float, str}:
        return [unmasked(part) for part in source]
    return source


def never_varies(values: NDArray[Any]) -> NDArray[np.bool_]:
    """Tell, for each column, whether its values differ by no more than rounding. NaN is skipped."""
    low = np.fmin.reduce(values).astype(float)
    high = np.fmax.reduce(values).astype(float)
    return np.asarray(~(high - low > CONSTANT_WITHIN * np.maximum(high, -low)))


def row_labels(source: Any) -> Labels | None:
    """Return the names that a labelled object or a DataFrame gives its rows."""
    if rows := _series_in(source):
        return _as_labels(r.name for r in rows) if all(type(r.name) is str for r in rows) else None
    names = source.index if hasattr(source, "iloc") else getattr(source, "labels", None)
    return _as_labels(names)


def column_labels(source: Any) -> Labels | None:
    rows = _series_in(source)
    return _as_labels(rows[0].index if rows else getattr(source, "columns", None))


def _series_in(source: Any) -> list[Any]:
    """Return the rows of a list of pandas Series, and nothing for any other object."""
    listed = isinstance(source, list | tuple) and all(hasattr(row, "iloc") for row in source)
    return list(source) if listed else []


def _as_labels(names: Iterable[object] | None) -> Labels | None:
    return names if names is None or isinstance(names, Positions) else tuple(map(str, names))


def numbered(n: int) -> Labels:
    """Return the labels of objects that have none: their positions."""
    return Positions(map(str, range(n)))


def checked_labels(labels: Iterable[object] | None, n: int) -> Labels:
    names = _as_labels(labels)
    names = numbered(n) if names is None else names
    if len(names) != n:
        raise InputError(f"there are {len(names)} labels for {n} objects. Give one for each.")
    return names


def relabelled(own: Labels, labels: Any) -> Labels:
    """Return new labels for objects that may have their `own`. A Series or a dict is looked up."""
    if labels is None:
        return own
    keyed = isinstance(labels, Mapping) or hasattr(labels, "iloc")
    keys = tuple(map(str, labels.keys())) if keyed else None
    if isinstance(labels, Mapping) and (own != numbered(len(own)) or set(own) == set(keys or ())):
        labels = labels.values()
    new = checked_labels(labels, len(own))
    if keys:
        return tuple(new[k] for k in np.arange(len(own))[matching_order(keys, own, "labels")])
    if new != own != numbered(len(own)) and sorted(new) == sorted(own):
        raise InputError(
            "labels has the objects' own names in another order, so each object would get "
            "another's name. Leave labels out, and to reorder a DataFrame use .loc."
        )
    return new


def position(labels: Labels, key: str | int, names: Labels = ()) -> int:
    """Return where an object stands, given its label, its proper name or its position."""
    if not isinstance(key, str):
        return key
    if key not in labels and key in names:
        return names.index(key)
    if key not in labels:
        raise KeyError(f"{key!r} is not among {listing(labels)}")
    return labels.index(key)


def loose(name: str) -> str:
    """Reduce a name to what survives R's make.names, which turns 1 a into X1.a."""
    return re.sub(r"^x(?=\d)|[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def respelled(columns: Labels, rows: Labels) -> Labels:
    """Spell the columns as the rows do, where only case and punctuation differ."""
    known, spelling = set(rows), {loose(name): name for name in rows}
    if len(spelling) < len(known):
        return columns
    return tuple(name if name in known else spelling.get(loose(name), name) for name in columns)


def matching_order(given: Labels | None, wanted: Labels, what: str) -> list[int] | slice:
    """Return the index that puts `given` in the order of `wanted`; unnamed rows stay put."""
    unnamed = numbered(len(wanted))
    if given is None or given == wanted or Positions in (type(given), type(wanted)):
        return slice(None)
    given = respelled(given, wanted)
    if len(set(given)) == len(given) and Counter(given) == Counter(wanted):
        where = {name: i for i, name in enumerate(given)}
        return [where[name] for name in wanted]
    if unnamed in (given, wanted):
        return slice(None)
    odd = sorted(set(given) ^ set(wanted)) or repeated(given)
    raise InputError(
        f"the labels of {what} do not match the objects one to one: {listing(odd)}. "
        "Correct them. Or, if the order is surely the same, pass a plain array."
    )


def repeated(labels: Labels) -> list[str]:
    """Return the labels that are used more than once."""
    return [name for name, count in Counter(labels).items() if count > 1]


def read_only(array: Matrix) -> Matrix:
    array.flags.writeable = False
    return array


def strips(rows: int, width: int, cells: int = 2**17) -> Iterator[slice]:
    """Cut rows into strips small enough that a temporary copy of one costs nothing."""
    height = max(1, cells // max(width, 1))
    return (slice(top, min(top + height, rows)) for top in range(0, rows, height))


def tiles(n: int, side: int = 256) -> Iterator[tuple[slice, slice]]:
    """Cover the upper triangle with squares that fit the processor's cache."""
    cuts = [slice(top, min(top + side, n)) for top in range(0, n, side)]
    return ((rows, columns) for k, rows in enumerate(cuts) for columns in cuts[k:])
