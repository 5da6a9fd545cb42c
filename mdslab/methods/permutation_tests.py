"""The arithmetic of `compare_groups`: two analyses of variance, with p-values by permutation.

Each takes the squared dissimilarities, and `members`, which has the positions of each group.
"""

from collections import Counter
from collections.abc import Callable
from math import exp, lgamma
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..inputs.arrays import Matrix, Vector

Indices = NDArray[np.intp]

BATCH = 200  # permutations at a time: enough for quick matrix products, in little memory
# A permutation that only swaps equal values must count as a tie, whatever the rounding.
TIE_TOLERANCE = 1e-10
# For a group with more than this share of the objects, a matrix product beats picking its pairs.
LARGE_GROUP = 1 / 12
# Two objects are always equally far from their centroid, so a dispersion needs three to vary.
LEAST_FOR_DISPERSION = 3


class Anova(NamedTuple):
    """One test. `df` holds the degrees of freedom between the groups and within them."""

    r_squared: float
    p_value: float
    df: tuple[int, int]

    @property
    def f(self) -> float:
        """F rises with R², so either ranks the permutations in the same way."""
        if np.isnan(self.r_squared):
            return np.nan
        if self.r_squared >= 1 - 1e-14:
            return np.inf
        between, within = self.df
        return (self.r_squared / between) / ((1 - self.r_squared) / within)


NOT_TESTED = Anova(np.nan, np.nan, (0, 0))


def permanova(
    squares: Matrix, members: list[Indices], n_permutations: int, rng: np.random.Generator
) -> Anova:
    """Test the share of the sum of squares that lies between the groups."""
    n = len(squares)
    if n == len(members):
        return NOT_TESTED
    total = squares.sum() / (2 * n)
    if total == 0:
        return Anova(0.0, 1.0, _degrees_of_freedom(members))

    def share_between(orders: Indices) -> Vector:
        return np.asarray(1 - _within_groups(squares, members, orders) / total)

    r_squared = float(share_between(np.arange(n)[None])[0])
    p_value = _p_value(r_squared, share_between, n, n_permutations, rng)
    # Random orders can miss the true split by luck. Among all the splits, it always counts.
    p_value = max(p_value, smallest_p([len(group) for group in members]))
    return Anova(r_squared, p_value, _degrees_of_freedom(members))


def smallest_p(sizes: list[int]) -> float:
    """Return 1 over the number of ways to split the objects into groups of these sizes.

    >>> round(smallest_p([3, 3]), 3), round(smallest_p([3, 4]), 3)
    (0.1, 0.029)
    """
    # No split changes when objects swap within a group, or when groups of one size swap.
    swaps = [*sizes, *Counter(sizes).values()]
    log_splits = lgamma(sum(sizes) + 1) - sum(lgamma(count + 1) for count in swaps)
    return round(exp(-log_splits), 12)


def _within_groups(squares: Matrix, members: list[Indices], orders: Indices) -> Vector:
    """Add up each group's Σ δ² over its size, for each row of `orders`."""
    within = np.zeros(len(orders))
    for group in members:
        objects = orders[:, group]
        if len(group) > LARGE_GROUP * len(squares):
            belongs = np.zeros(orders.shape)
            np.put_along_axis(belongs, objects, 1, axis=1)
            both_ways = np.sum((belongs @ squares) * belongs, axis=1)
        else:
            both_ways = squares[objects[:, :, None], objects[:, None, :]].sum(axis=(1, 2))
        within += both_ways / (2 * len(group))
    return within


def distances_to_centroids(squares: Matrix, members: list[Indices], bias_adjust: bool) -> Vector:
    """The squared distances to a centroid are the diagonal of the group's double-centered δ².

    The centroid of m objects is nearer to them than the true center is. `bias_adjust` makes up for
    that by the factor √(m / (m − 1)), and gives NaN for a group of one.
    """
    distances = np.empty(len(squares))
    for group in members:
        own, m = squares[np.ix_(group, group)], len(group)
        distances[group] = np.sqrt(np.maximum(own.mean(axis=1) - own.mean() / 2, 0))
        if bias_adjust:
            distances[group] *= np.sqrt(m / (m - 1)) if m > 1 else np.nan
    return distances


def equal_dispersions(
    distances: Vector,
    members: list[Indices],
    bias_adjust: bool,
    n_permutations: int,
    rng: np.random.Generator,
) -> Anova:
    """Test whether the mean distances to the centroids differ, by permuting the residuals."""
    large = [group for group in members if len(group) >= LEAST_FOR_DISPERSION]
    if bias_adjust:
        members = large
    if not large or len(members) < 2:
        return NOT_TESTED
    tested = np.sort(np.concatenate(members))
    distances = distances[tested]
    members = [np.searchsorted(tested, group) for group in members]
    rounding = TIE_TOLERANCE * distances.max()
    if np.ptp(distances) <= rounding:
        return Anova(0.0, 1.0, _degrees_of_freedom(members))

    ranked = _decorrelated(distances, members) if bias_adjust else distances
    residuals = ranked - _group_means(ranked, members)
    if np.ptp(residuals) <= rounding:  # nothing is left to permute but the distances themselves
        residuals = ranked

    def permuted(orders: Indices) -> Vector:
        return _share_between(residuals[orders], members)

    observed = float(_share_between(ranked, members))
    p_value = _p_value(observed, permuted, len(ranked), n_permutations, rng)
    return Anova(float(_share_between(distances, members)), p_value, _degrees_of_freedom(members))


def _decorrelated(distances: Vector, members: list[Indices]) -> Vector:
    """Give the distances the spread that independent values would have, as permuting assumes.

    Those of one group share a centroid. In a normal group of m, their squares have the correlation
    ρ = 1 / (m − 1)². That multiplies the variance of the group's mean by 1 + (m − 1)ρ, and that of
    its residuals by 1 − ρ. Both make F too large, so both are undone.
    """
    result = np.empty_like(distances)
    for group in members:
        m, mean = len(group), distances[group].mean()
        rho = 1 / (m - 1) ** 2
        between = (mean - distances.mean()) / np.sqrt(1 + (m - 1) * rho)
        within = (distances[group] - mean) / np.sqrt(1 - rho)
        result[group] = between + within
    return result


def _group_means(values: Vector, members: list[Indices]) -> Vector:
    means = np.empty_like(values)
    for group in members:
        means[group] = values[group].mean()
    return means


def _share_between(values: Matrix, members: list[Indices]) -> Vector:
    """Return R² of the ordinary analysis of variance, along the last axis of `values`."""
    centered = values - values.mean(axis=-1, keepdims=True)
    between = sum(centered[..., group].sum(axis=-1) ** 2 / len(group) for group in members)
    return np.asarray(between / np.sum(centered**2, axis=-1))


def _degrees_of_freedom(members: list[Indices]) -> tuple[int, int]:
    return len(members) - 1, sum(map(len, members)) - len(members)


def _p_value(
    observed: float,
    statistic: Callable[[Indices], Vector],
    n: int,
    n_permutations: int,
    rng: np.random.Generator,
) -> float:
    """Return the share of the orders, the true one included, whose statistic is as high."""
    as_high = 1
    for done in range(0, n_permutations, BATCH):
        in_order = np.tile(np.arange(n), (min(BATCH, n_permutations - done), 1))
        orders = rng.permuted(in_order, axis=1)
        as_high += int(np.sum(statistic(orders) >= observed - TIE_TOLERANCE))
    return as_high / (n_permutations + 1)


def holm(p_values: Vector) -> Vector:
    """Adjust for several tests: the smallest of m is multiplied by m, the next by m − 1, and so on.

    >>> holm(np.array([0.04, 0.01, np.nan, 0.03])).round(2).tolist()
    [0.06, 0.03, nan, 0.06]
    """
    m = np.count_nonzero(~np.isnan(p_values))
    rising = np.argsort(p_values)[:m]  # NaN sorts last
    adjusted = np.full(len(p_values), np.nan)
    adjusted[rising] = np.maximum.accumulate(p_values[rising] * np.arange(m, 0, -1))
    return np.asarray(np.minimum(adjusted, 1))
