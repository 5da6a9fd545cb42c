"""Warnings about a fit that ran to its end, but should not be trusted."""

import warnings

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..engine.problem import Problem
from ..inputs.arrays import Vector, strips
from ..inputs.errors import MDSWarning, listing, setting, spelled, warn
from .results import IterativeFit, problem_of

# docs/methods.md says how often these rules fire on sound data, and `python -m benchmarks alarms`
# measures it.
NEARLY_EQUAL = 0.08  # the standard deviation of δ, as a share of its mean
PAIRS_PER_COORDINATE = 1.75  # with fewer, pure noise often gets a stress that looks good
LOOKS_GOOD = 0.05  # Stress-1
EXACT = 1e-3  # Stress-1 at the ratio level
SPOT = 0.1  # the radius that holds all but the outliers, as a share of the map's radius
OUTLIER_SHARE = 0.1  # the most objects that count as "a few", though 3 always do
COLLAPSED_STRESS = 0.02  # Stress-1

_NEARLY_EQUAL = "the dissimilarities are nearly all equal"
_TOO_FEW = "there are too few objects"
_DEGENERATE = "the map is degenerate"


def warn_about_fit(
    fit: IterativeFit, max_iter: int, ties: str, is_constrained: bool = False
) -> None:
    """Warn if the descent did not finish, or if the map or its stress will mislead."""
    if (not fit.converged and fit.n_iter < max_iter) or _adrift(problem_of(fit)):
        warn(
            "the weights differ by so much that rounding error hides the smallest, so the map may "
            "be far from a minimum. Narrow the range of the weights, or scale each tightly held "
            "group alone."
        )
    elif not fit.converged:
        warn(f"stress was still falling after max_iter={max_iter} steps. Raise max_iter.")
    if fit.level == "ratio":
        message = "" if is_constrained else _nearly_equal(fit)
    elif is_constrained:  # the covariates decide the shape of the map, and leave few coordinates
        message = _all_tied(fit, ties) or _collapse(fit)
    else:
        message = _all_tied(fit, ties) or _outliers(fit) or _collapse(fit) or _too_few(fit)
    if message:
        warn(message)


def ignore_misleading_maps(degenerate_too: bool = True) -> None:
    """Silence these warnings for fits that no one sees. Call it within `catch_warnings`."""
    for start in (_NEARLY_EQUAL, _TOO_FEW):
        warnings.filterwarnings("ignore", start, MDSWarning)
    if degenerate_too:
        warnings.filterwarnings("ignore", _DEGENERATE, MDSWarning)


def _nearly_equal(fit: IterativeFit) -> str:
    """Equal distances need n − 1 dimensions. In fewer, stress spreads the points evenly."""
    n, dim = fit.coords.shape
    if n <= dim + 1:
        return ""
    variation = _variation(problem_of(fit))
    # Exactly equal values are a textbook example rather than data, and the summary names them.
    if not 1e-6 < variation < NEARLY_EQUAL or fit.stress1 < 1.5 * variation:
        return ""
    return (
        f"{_NEARLY_EQUAL}: their standard deviation is {variation:.1%} of their mean. The map "
        "will be an even ring or disc, whatever the data. To show the small differences, use "
        + spelled("mdslab.classical or mdslab.nonmetric.", "--method classical or nonmetric.")
    )


def _variation(problem: Problem) -> float:
    """Return the standard deviation of δ over its mean, among the pairs that have weight."""
    n = problem.n
    count = n * (n - 1) if problem.weights is None else np.count_nonzero(problem.weights)
    total = squares = 0.0
    for rows in strips(n, n):
        values = problem.values[rows]
        if problem.weights is not None:
            values = values[problem.weights[rows] > 0]
        total += values.sum()
        squares += np.vdot(values, values)
    return float(np.sqrt(max(count * squares / total**2 - 1, 0)))


def _all_tied(fit: IterativeFit, ties: str) -> str:
    n, dim = fit.coords.shape
    may_untie = fit.level == "ordinal" and ties == "primary" and n > dim + 1
    if may_untie and np.ptp(fit.delta.values[fit.weights > 0]) == 0:
        return "all pairs are tied, so any map fits perfectly. Use ties='secondary'."
    return ""


def _outliers(fit: IterativeFit) -> str:
    """An order says that an outlier is furthest but not how far, so stress sends it far away."""
    n = len(fit.coords)
    most = min(max(3, int(OUTLIER_SHARE * n)), n // 4)
    radii = np.linalg.norm(fit.coords - np.median(fit.coords, axis=0), axis=1)
    furthest_first = np.argsort(-radii, kind="stable")
    radii = radii[furthest_first]
    counts = [k for k in range(1, most + 1) if radii[k] < SPOT * radii[0]]
    if fit.level != "ordinal" or not counts:
        return ""
    # The outliers end at the widest gap. Below a thousandth of the map, no gap can be seen.
    count = max(counts, key=lambda k: radii[k - 1] / (radii[k] + 1e-3 * radii[0]))
    names = listing([fit.delta.names[i] for i in sorted(furthest_first[:count])])
    return (
        f"{_DEGENERATE}: outliers ({names}) have squeezed the other {n - count} objects into one "
        f"spot, so the low stress means little. Leave the outliers out, or use {_metric_level()}, "
        "which keeps them only as far away as the data says."
    )


def _too_few(fit: IterativeFit) -> str:
    """An order constrains a map only if the pairs far outnumber the coordinates."""
    n, dim = fit.coords.shape
    pairs = n * (n - 1) // 2
    free_coordinates = n * dim - dim * (dim + 1) // 2  # less shifts and rotations
    is_few = n <= dim + 1 or pairs < PAIRS_PER_COORDINATE * free_coordinates
    if fit.level != "ordinal" or not is_few or fit.stress1 >= LOOKS_GOOD:
        return ""
    if _fits_the_values(fit):
        return ""
    return (
        f"{_TOO_FEW} for an ordinal map in {dim}-D: with {n}, even random numbers often "
        "get a stress near 0, and very different maps fit equally well. "
        f"Use {_metric_level()}, or add objects."
    )


def _fits_the_values(fit: IterativeFit) -> bool:
    """Say whether the distances are proportional to δ itself, which makes the map a true one."""
    pairs = fit.weights > 0
    d, delta = fit.distances[pairs], fit.delta.values[pairs]
    scaled = delta * (d @ delta) / (delta @ delta)
    return bool(np.linalg.norm(d - scaled) <= EXACT * np.linalg.norm(d))


def _metric_level() -> str:
    return spelled('mdslab.smacof with level="ratio"', setting("method", "smacof"))


def _adrift(problem: Problem) -> bool:
    """Say whether the rounding of a group's own forces can push it away from the others."""
    if not problem.v.stiff:
        return False
    noise = np.finfo(float).eps * problem.weighted_values.sum(axis=1, keepdims=True)
    return bool(np.ptp(problem.v.solve(noise)) > 0.01 * problem.values.max())


def _collapse(fit: IterativeFit) -> str:
    """Describe how the map has lowered its stress by making unequal pairs equal, if it has."""
    if fit.normalized_stress > COLLAPSED_STRESS**2:
        return ""
    d, delta, n = fit.distances, problem_of(fit).values, len(fit.coords)
    merged = (d < 0.01 * np.sqrt(np.mean(d**2))) & (d < 0.1 * delta)
    clusters = connected_components(merged, directed=False)[0]
    if fit.level == "ordinal" and clusters <= n / 2:
        return (
            f"{_DEGENERATE}: its {n} objects collapsed into {clusters} clusters, so the low stress "
            f"means little. Use {_metric_level()}, or scale each cluster alone."
        )
    pairs = np.triu(fit.weights > 0)
    alike = _share_alike(d[pairs])
    if pairs.sum() >= 15 and alike > max(0.5, (1 + _share_alike(delta[pairs])) / 2):
        return (
            f"{_DEGENERATE}: {alike:.0%} of its fitted distances are nearly equal, though the data "
            f"are not, so the low stress means little. Use {_metric_level()}."
        )
    return ""


def _share_alike(values: Vector) -> float:
    """Return the share of the values that lie within 1% of their median."""
    return float(np.mean(np.abs(values - np.median(values)) <= 0.01 * np.median(values)))
