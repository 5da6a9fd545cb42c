"""What is written along each axis of a map: its number, its unit, and its share."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..engine.spectrum import DENSE_UP_TO, is_euclidean
from ..methods.classical import ClassicalFit, corrected


def axis_titles(fit: Any, columns: Sequence[int], unit: str | None = None) -> list[str]:
    """Return a title for each of a map's `columns`, which count from 0.

    >>> import mdslab
    >>> axis_titles(mdslab.classical(mdslab.from_table([[0, 0], [3, 0], [0, 1], [3, 1]])), [0, 1])
    ['axis 1, 90.0% of variance', 'axis 2, 10.0% of variance']
    """
    unit = getattr(getattr(fit, "delta", None), "unit", "") if unit is None else unit
    titles = [f"axis {k + 1} ({unit})" if unit else f"axis {k + 1}" for k in columns]
    if not isinstance(fit, ClassicalFit):
        return titles
    total, of_what = _whole(fit)
    shares = np.sum(fit.coords[:, list(columns)] ** 2, axis=0) / total
    return [
        f"{title}, {share:.1%} of {of_what}" for title, share in zip(titles, shares, strict=True)
    ]


def _whole(fit: ClassicalFit) -> tuple[float, str]:
    """Return the sum that an axis's eigenvalue is a share of, and its name."""
    n = len(fit.coords)
    if n > DENSE_UP_TO:
        # All the eigenvalues would cost n³. Their sum is the trace of B, which costs n².
        values = corrected(fit.delta.values, fit.correction, fit.constant)
        return float(np.vdot(values, values)) / (2 * n), "Σλ"
    name = "variance" if is_euclidean(fit.eigenvalues) else "Σ|λ|"
    return float(np.abs(fit.eigenvalues).sum()), name
