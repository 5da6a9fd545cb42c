"""Do groups of objects differ? PERMANOVA, with the test of equal dispersions beside it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..inputs.arrays import Labels, Matrix, Vector, read_only
from ..inputs.dissimilarities import Dissimilarities, as_dissimilarities, pair_name
from ..inputs.errors import InputError, listing, require_count, require_memory
from ..inputs.groups import NO_GROUP, grouping
from ..inputs.kinds import MatrixLike
from .results import Fit

Indices = NDArray[np.intp]

SIGNIFICANT = 0.05  # the usual level, used only for the words of the summary
BATCH = 200  # permutations at a time: enough for quick matrix products, in little memory
# A permutation that only swaps equal values must count as a tie, whatever the rounding.
TIE_TOLERANCE = 1e-10
# For a group with more than this share of the objects, a matrix product beats picking its pairs.
LARGE_GROUP = 1 / 12


@dataclass(frozen=True, eq=False, repr=False)
class GroupComparison:
    """What `compare_groups` found. Printing it says how to read the two tests together.

    Attributes
    ----------
    f, r_squared, p_value : float
        PERMANOVA: the pseudo-F, the share of the sum of squares that lies between the groups,
        and the p-value.
    dispersion_f, dispersion_p_value : float
        The test of equal dispersions.
    groups : tuple of str, length k
        The names of the groups.
    sizes, dispersions : ndarray, shape (k,)
        Each group's number of objects, and their mean distance to its centroid.

    Examples
    --------
    >>> import mdslab
    >>> delta = mdslab.from_table([0, 2, 4, 10, 14, 18])
    >>> compare_groups(delta, "aaabbb").dispersions.round(2).tolist()
    [1.33, 2.67]
    """

    f: float
    r_squared: float
    p_value: float
    dispersion_f: float
    dispersion_p_value: float
    groups: Labels
    sizes: Vector
    dispersions: Vector

    def __repr__(self) -> str:
        each = zip(self.groups, self.dispersions, self.sizes, strict=True)
        spreads = [f"{name} {spread:.3g} (n = {size:.0f})" for name, spread, size in each]
        lines = [
            f"PERMANOVA:         F = {self.f:.2f}, p = {self.p_value:.3g}, "
            f"R² = {self.r_squared:.3f}",
            f"Equal dispersions: F = {self.dispersion_f:.2f}, p = {self.dispersion_p_value:.3g}",
            f"Mean distance to the centroid: {listing(spreads)}",
            self._reading(),
        ]
        return "\n".join(lines)

    def _reading(self) -> str:
        groups_differ = self.p_value <= SIGNIFICANT
        spreads_differ = self.dispersion_p_value <= SIGNIFICANT
        if groups_differ and spreads_differ:
            return (
                "The groups differ, but so do their dispersions, and that alone can give a small\n"
                "p. So it is in doubt whether their centroids differ. Look at the map."
            )
        if groups_differ and np.isnan(self.dispersion_p_value):
            return "The groups differ. They are too small to tell whether their dispersions do."
        if groups_differ:
            return "The groups differ, and there is no evidence that their dispersions do."
        if spreads_differ:
            return (
                "The dispersions differ. There is no evidence that the centroids do, though\n"
                "unequal dispersions can hide that."
            )
        return "There is no evidence that the groups differ."


def compare_groups(
    delta: MatrixLike | Fit, groups: Any, n_permutations: int = 999, seed: int = 0
) -> GroupComparison:
    """Test whether groups of objects differ, and whether their dispersions do.

    PERMANOVA splits the sum of squared dissimilarities into a part within the groups and a part
    between them. Its p-value can be small because the centroids differ, or because one group is
    more spread out. So the distances from the objects to their centroids are compared as well.
    Both tests use all of δ, and no map. Both take the objects to be exchangeable, which
    neighbours in space or time are not.

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities, with no pair missing. They need not be Euclidean: where that makes a
        squared distance to a centroid negative, it counts as zero. Of a fit, its `delta` is used.
    groups : sequence, Series or dict, length n
        The group of each object. A Series or a dict is matched by name.
    n_permutations : int
        How many random orders the true one is ranked among. The smallest possible p-value is
        1 / (n_permutations + 1).
    seed : int
        The seed of the permutations.

    Returns
    -------
    GroupComparison
        With `f`, `r_squared`, `p_value`, `dispersion_f` and `dispersion_p_value`. The last two
        are NaN if no group has three objects.

    References
    ----------
    The results are those of `adonis2`, and of `betadisper(type = "centroid")` with `permutest`,
    in R's package vegan. Chapter 12 of the workbook derives them.

    Examples
    --------
    >>> import mdslab
    >>> result = compare_groups(mdslab.from_table([0, 2, 4, 10, 12, 14]), "aaabbb")
    >>> round(result.f, 1), round(result.r_squared, 3)
    (37.5, 0.904)
    """
    require_count("n_permutations", n_permutations, least=0)
    require_count("seed", seed, least=0)
    data = as_dissimilarities(delta.delta if isinstance(delta, Fit) else delta)
    names, members = _members(data, groups)
    require_memory(len(data), matrices=3)
    n, k = len(data), len(names)
    squares = data.values**2
    total = squares.sum() / (2 * n)
    rng = np.random.default_rng(seed)

    def share_between(orders: Indices) -> Vector:
        return np.asarray(1 - _within_groups(squares, members, orders) / total)

    r_squared = share_between(np.arange(n)[None])[0]
    p_value = _p_value(r_squared, share_between, n, n_permutations, rng)

    to_centroid = _distances_to_centroids(squares, members)
    dispersion_share, dispersion_p = _test_dispersions(to_centroid, members, n_permutations, rng)
    return GroupComparison(
        f=_f_ratio(r_squared, n, k),
        r_squared=float(r_squared),
        p_value=p_value,
        dispersion_f=_f_ratio(dispersion_share, n, k),
        dispersion_p_value=dispersion_p,
        groups=names,
        sizes=read_only(np.array([len(group) for group in members])),
        dispersions=read_only(np.array([to_centroid[group].mean() for group in members])),
    )


def _members(data: Dissimilarities, groups: Any) -> tuple[Labels, list[Indices]]:
    """Return the names of the groups and the positions of their objects, or refuse the input."""
    if np.isnan(data.values.max()):
        raise InputError(
            f"{pair_name(data.labels, np.isnan(data.values).argmax())} is missing, and comparing "
            "groups needs every pair. Fill it in, or leave out one of its objects."
        )
    of_objects, names = grouping(groups, data, len(data))
    group_of = np.array(of_objects)
    if NO_GROUP in names:
        without = [data.labels[i] for i in np.flatnonzero(group_of == NO_GROUP)]
        raise InputError(
            f"these objects have no group: {listing(without)}. Give each one, or leave them out."
        )
    if not 1 < len(names) < len(data):
        found = (
            "all objects are in one group" if len(names) == 1 else "no two objects share a group"
        )
        raise InputError(f"{found}. Give at least two groups, one of them with several objects.")
    return names, [np.flatnonzero(group_of == name) for name in names]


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


def _distances_to_centroids(squares: Matrix, members: list[Indices]) -> Vector:
    """The squared distances to a centroid are the diagonal of the group's double-centered δ²."""
    distances = np.empty(len(squares))
    for group in members:
        own = squares[np.ix_(group, group)]
        distances[group] = np.sqrt(np.maximum(own.mean(axis=1) - own.mean() / 2, 0))
    return distances


def _test_dispersions(
    distances: Vector, members: list[Indices], n_permutations: int, rng: np.random.Generator
) -> tuple[float, float]:
    """Return R² and p of an analysis of variance, which permutes the residuals."""
    if max(map(len, members)) < 3:  # two objects are always equally far from their centroid
        return np.nan, np.nan
    residuals = distances.copy()
    for group in members:
        residuals[group] -= distances[group].mean()
    rounding = TIE_TOLERANCE * distances.max()
    if np.ptp(distances) <= rounding:
        return 0.0, 1.0
    if np.ptp(residuals) <= rounding:  # nothing is left to permute but the distances themselves
        residuals = distances

    def share_between(values: Matrix) -> Vector:
        centered = values - values.mean(axis=1, keepdims=True)
        between = sum(centered[:, group].sum(axis=1) ** 2 / len(group) for group in members)
        return np.asarray(between / np.sum(centered**2, axis=1))

    def permuted(orders: Indices) -> Vector:
        return share_between(residuals[orders])

    observed = float(share_between(distances[None])[0])
    return observed, _p_value(observed, permuted, len(distances), n_permutations, rng)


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


def _f_ratio(r_squared: float, n: int, k: int) -> float:
    """F rises with R², so either ranks the permutations in the same way."""
    if r_squared >= 1 - 1e-14:
        return np.inf
    return float((r_squared / (k - 1)) / ((1 - r_squared) / (n - k)))
