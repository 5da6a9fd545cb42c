"""Warnings about a fit that ran to its end, but should not be trusted."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..engine.problem import Problem
from ..inputs.arrays import Vector
from ..inputs.errors import warn
from .results import IterativeFit


def warn_about_fit(fit: IterativeFit, max_iter: int, ties: str) -> None:
    if (not fit.converged and fit.n_iter < max_iter) or _adrift(fit._problem):
        warn(
            "rounding outweighs some of the springs, so the map may be far from a minimum. "
            "Narrow the range of the weights, or scale each tightly held group alone."
        )
    elif not fit.converged:
        warn(f"stress was still falling after max_iter={max_iter} steps. Raise max_iter.")
    if fit.level == "ratio":
        return
    n, dim = fit.coords.shape
    all_tied = np.ptp(fit.delta.values[fit.weights > 0]) == 0
    if all_tied and fit.level == "ordinal" and ties == "primary" and n > dim + 1:
        warn("all pairs are tied, so any map fits perfectly. Use ties='secondary'.")
    if fit.normalized_stress <= 0.02**2 and (collapse := _collapse(fit)):
        warn(f"the map is degenerate: {collapse}")


def _adrift(problem: Problem) -> bool:
    """Say whether the rounding of a group's own forces can push it away from the others."""
    if not problem.v.stiff:
        return False
    noise = np.finfo(float).eps * problem.weighted_values.sum(axis=1, keepdims=True)
    return bool(np.ptp(problem.v.solve(noise)) > 0.01 * problem.values.max())


def _collapse(fit: IterativeFit) -> str:
    """Describe how the map has cheated, by making unequal pairs equal, if it has."""
    d, delta, n = fit.distances, fit._problem.values, len(fit.coords)
    merged = (d < 0.01 * np.sqrt(np.mean(d**2))) & (d < 0.1 * delta)
    clusters = connected_components(merged, directed=False)[0]
    if fit.level == "ordinal" and clusters <= n / 2:
        return (
            f"its {n} objects collapsed into {clusters} clusters, so the low stress means little. "
            "Use level='interval' or 'ratio', or scale each cluster alone."
        )
    pairs = np.triu(fit.weights > 0)
    alike = _share_alike(d[pairs])
    if pairs.sum() >= 15 and alike > max(0.5, (1 + _share_alike(delta[pairs])) / 2):
        return (
            f"{alike:.0%} of its fitted distances are all but equal, though the data are not, "
            "so the low stress means little. Use level='ratio'."
        )
    return ""


def _share_alike(values: Vector) -> float:
    """Return the share of the values that lie within 1% of their median."""
    return float(np.mean(np.abs(values - np.median(values)) <= 0.01 * np.median(values)))
