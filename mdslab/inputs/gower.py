"""Gower's coefficient, for tables that mix numbers, dates and categories."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

import numpy as np

from .arrays import Labels, Matrix, Vector, never_varies, strips

# As ISO 8601 writes a month, a day or a moment, and as pandas and Python write a duration.
_DATE = re.compile(r"\d{4}-\d\d(-\d\d([T ]\d\d.*)?)?")
_DURATION = re.compile(r"(?:(-?\d+) days?,? ?)?(?:\+?(\d+):(\d\d):(\d\d(?:\.\d+)?))?")
_SECONDS = {"day": 86400, "hour": 3600, "minute": 60, "second": 1}


def gower_coefficient(values: Matrix, categories: Sequence[Labels]) -> Matrix:
    """Return, for each pair, the mean difference over the variables that both objects have.

    Numbers, dates and durations differ by |xᵢ − xⱼ| / range, and categories by 0 or 1.
    """
    columns = [_from_zero_to_one(column) for column in values.T]
    for cells in categories:
        days = in_days(cells)
        columns.append(_codes(cells) if days is None else _from_zero_to_one(days))
    n = len(values)
    result = np.empty((n, n))
    for rows in strips(n, n):
        total, count = np.zeros((2, rows.stop - rows.start, n))
        for column in columns:
            # Different categories have codes at least 1 apart, so a cap at 1 serves both sorts.
            difference = np.minimum(np.abs(column[rows, None] - column), 1)
            known = ~np.isnan(difference)
            np.add(total, difference, out=total, where=known)
            count += known
        result[rows] = total / np.where(count > 0, count, np.nan)
    np.fill_diagonal(result, 0)
    return result


def in_days(cells: Labels) -> Vector | None:
    """Return a column of dates or durations in days, or None if it holds anything else."""
    try:
        seconds = [_in_seconds(cell) if cell else np.nan for cell in cells]
    except (ValueError, OverflowError):
        return None
    return np.array(seconds) / _SECONDS["day"] if any(cells) else None


def _in_seconds(cell: str) -> float:
    if duration := _DURATION.fullmatch(cell):
        parts = zip(duration.groups("0"), _SECONDS.values(), strict=True)
        return sum(float(count) * seconds for count, seconds in parts)
    if not (date := _DATE.fullmatch(cell)):
        raise ValueError(f"{cell!r} is no date")
    moment = datetime.fromisoformat(cell if date[1] else f"{cell}-01")
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def _from_zero_to_one(column: Vector) -> Vector:
    low, high = np.fmin.reduce(column), np.fmax.reduce(column)
    return 0 * column if never_varies(column) else (column - low) / (high - low)


def _codes(texts: Labels) -> Vector:
    return np.where(np.array(texts) == "", np.nan, np.unique(texts, return_inverse=True)[1])
