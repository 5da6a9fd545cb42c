"""A trait that holds measurements as text, and so needs a scale of colours and not a legend."""

from collections.abc import Sequence

import numpy as np

from .arrays import Vector

MOST_GROUPS = 10  # a trait with more different numbers is a measurement
LEAST_NUMBERS = 0.8  # of its filled cells. The others are remarks such as "not collected"


def as_measurement(trait: Sequence[object]) -> Vector | None:
    """Return a trait as numbers, with NaN for its other cells, or None if it names groups.

    >>> as_measurement([*(f"{ph},5" for ph in range(11)), "not collected"])[-2:].tolist()
    [10.5, nan]
    >>> as_measurement(["1", "2", "3"] * 5) is None
    True
    """
    cells = [str(cell) for cell in trait]
    values = np.array([_number(cell) for cell in cells])
    numbers = values[~np.isnan(values)]
    filled = [
        cell for cell in cells if cell.lower() not in ("", "-", "?", "na", "n/a", "nan", "none")
    ]
    is_measured = len(set(numbers)) > MOST_GROUPS and len(numbers) >= LEAST_NUMBERS * len(filled)
    return values if is_measured else None


def _number(cell: str) -> float:
    try:
        value = float(cell.removesuffix("%").replace(",", ".").replace("−", "-"))
    except ValueError:
        return np.nan
    return value if np.isfinite(value) and "_" not in cell else np.nan
