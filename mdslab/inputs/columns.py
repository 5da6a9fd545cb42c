"""The roles of a table's columns. Files and DataFrames are held to these same rules."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from .arrays import Labels
from .errors import listing, setting, warn
from .table import Table
from .totals import without_totals

# Id, sample_id, SampleID, SAMPLEID and id_sample, but not acid or LIPID. Also pandas' heading for
# the row numbers that it once saved.
_IDENTIFIER = re.compile(
    r"(?i:(.*[\W_]|sample|subject|patient|case|site|user|item|object|row)?id([\W_].*)?)"
    r"|.*[a-z]I[Dd]|Unnamed: 0(\.\d+)?"
)
_NAME = re.compile(r"(.*[ _.])?(label|name|subject)", re.IGNORECASE)
# These can head a variable too: NO is also a gas. So they do not count above measurements.
_ROW_NUMBER = re.compile(r"index|#|no\.?|nr\.?", re.IGNORECASE)
# These often head a variable, so they count only above whole numbers that all differ.
_SERIAL_NUMBER = re.compile(
    r".*(index|code|key|[\W_]n[or]\.?)|row|"
    r"(sample|specimen|patient|participant|respondent|accession|station).?(n[or]|number)?",
    re.IGNORECASE,
)
# A number that no one would use as a name: negative, a percentage, or with a fraction.
_MEASUREMENT = re.compile(r"[-−]\d+|[-+−]?[\d,.' ]*([.,]\d+|\d%)([eE][-+]?\d+)?")

# How many of its cells must differ, for a column to name the rows. The first is the usual place.
DISTINCT_IF_FIRST = 0.5
DISTINCT_ELSEWHERE = 0.8


def names_rows(heading: str) -> bool:
    """Tell whether a heading is like `name`, `Id` or `No.`."""
    return any(pattern.fullmatch(heading) for pattern in (_IDENTIFIER, _NAME, _ROW_NUMBER))


def may_identify(heading: str, is_first: bool) -> bool:
    """Tell whether a column of numbers could hold identifiers, judging by its heading alone."""
    if is_first:
        return names_rows(heading) or bool(_SERIAL_NUMBER.fullmatch(heading))
    return bool(_IDENTIFIER.fullmatch(heading))


def holds_identifiers(heading: str, cells: Sequence[str], is_first: bool) -> bool:
    """Tell whether a column holds identifiers, which are no amounts even if they are numbers."""
    if not may_identify(heading, is_first):
        return False
    if is_first and (_IDENTIFIER.fullmatch(heading) or _NAME.fullmatch(heading)):
        return True
    if names_rows(heading):
        return are_codes(cells)
    return all(map(str.isdecimal, cells)) and all_differ(cells)


def are_codes(cells: Iterable[str]) -> bool:
    """Tell whether every cell could be a name: it is text or a whole number."""
    return not any(_MEASUREMENT.fullmatch(cell.removesuffix(".0")) for cell in cells)


def all_differ(cells: Sequence[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def find_label_column(
    cells: Mapping[int, Labels], headings: Sequence[str], texts: Collection[int], gower: bool
) -> int | None:
    """Choose, among columns of text or identifiers, the one that names the rows.

    A first column of text is preferred, then one headed like a name, then any other text.
    """
    suitable = []
    for k, column in cells.items():
        is_named = names_rows(headings[k])
        # Gower's coefficient compares text, unless its place or its heading shows it to be names.
        comes_first = k == 0 or (k == 1 and not headings[0])
        if gower and not (comes_first or is_named):
            continue
        least = DISTINCT_IF_FIRST if k == 0 and (is_named or not gower) else DISTINCT_ELSEWHERE
        if len(set(column)) > least * len(column) and (k == 0 or all(column)):
            suitable.append(k)
    if 0 in suitable and 0 in texts:
        return 0
    named = [k for k in suitable if names_rows(headings[k])] or suitable
    return next((k for k in named if k in texts), next(iter(named), None))


def compared_as_categories(texts: Iterable[int], headings: Sequence[str]) -> set[int]:
    """Return the columns of text that Gower's coefficient may compare: all but identifiers."""
    return {k for k in texts if not _IDENTIFIER.fullmatch(headings[k])}


@dataclass(frozen=True)
class MixedTable:
    """A table whose columns have their roles. Text has a cell for each row, "" where missing."""

    numbers: Table
    traits: Mapping[str, Labels] = field(default_factory=dict)
    categories: Sequence[tuple[str, Labels]] = ()  # the traits that are compared, with headings


def trimmed(table: MixedTable, keep_total_columns: bool = False) -> MixedTable:
    """Leave out the rows and columns that are empty, or that only sum up the others."""
    numbers = table.numbers
    if not numbers.columns:
        return table
    is_filled = ~np.isnan(numbers.values)
    rows = np.asarray(is_filled.any(axis=1))
    columns = np.asarray(is_filled.any(axis=0))
    for _, cells in table.categories:
        rows |= np.array(cells) != ""
    if not rows.any():
        return table
    if not rows.all():
        empty = [f"row {name}" for name in compress(numbers.labels, ~rows)]
        empty_columns = [f"column {name}" for name in compress(numbers.columns, ~columns)]
        both = filter(None, [listing(empty), listing(empty_columns)])
        warn(f"left out, since they hold no values: {'; '.join(both)}.")
    table = _part(table, rows, columns)
    numbers = table.numbers
    headings = None if keep_total_columns else numbers.columns
    down, across = without_totals(numbers.values, numbers.labels, headings)
    return _part(table, _mask(down, len(numbers)), _mask(across, len(numbers.columns)))


def _mask(kept: slice, size: int) -> NDArray[np.bool_]:
    mask = np.zeros(size, dtype=bool)
    mask[kept] = True
    return mask


def _part(table: MixedTable, rows: NDArray[np.bool_], columns: NDArray[np.bool_]) -> MixedTable:
    if rows.all() and columns.all():
        return table

    def in_rows(cells: Labels) -> Labels:
        return cells if rows.all() else tuple(compress(cells, rows))

    numbers = replace(
        table.numbers,
        values=table.numbers.values[np.ix_(rows, columns)],
        labels=in_rows(table.numbers.labels),
        names=in_rows(table.numbers.names),
        columns=tuple(compress(table.numbers.columns, columns)),
        column_names=tuple(compress(table.numbers.column_names, columns)),
    )
    traits = {heading: in_rows(cells) for heading, cells in table.traits.items()}
    categories = [(heading, in_rows(cells)) for heading, cells in table.categories]
    return MixedTable(numbers, traits, categories)


def report_traits(headings: Sequence[str], advice: str = "") -> None:
    """Say which columns take no part in the distances."""
    if headings:
        warn(
            f"set aside as traits, since they hold text or identifiers: "
            f"{listing(headings).removesuffix('.')}. They can colour the map, but take no part in "
            f"the distances. {advice}".strip()
        )


def label_column_advice(labels: Labels, traits: Mapping[str, Labels]) -> str:
    """Where the objects of a file are labelled by numbers, offer a trait that holds names."""
    if all(map(str.isdecimal, labels)):
        for heading, cells in traits.items():
            if all_differ(cells) and not all(map(str.isdecimal, cells)):
                return f"To label the points by {heading}, give {setting('label_column', heading)}."
    return ""
