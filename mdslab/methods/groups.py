"""Do groups of objects differ? PERMANOVA, with the test of equal dispersions beside it."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ..inputs.arrays import Labels, Vector, read_only
from ..inputs.dissimilarities import Dissimilarities, as_dissimilarities, pair_name
from ..inputs.errors import InputError, listing, require_count, require_memory, warn
from ..inputs.groups import NO_GROUP, Grouping, grouping, is_measurement
from ..inputs.kinds import MatrixLike
from .permutation_tests import (
    LEAST_FOR_DISPERSION,
    Anova,
    Indices,
    distances_to_centroids,
    equal_dispersions,
    holm,
    permanova,
    smallest_p,
)
from .results import Fit

SIGNIFICANT = 0.05  # the usual level, used only for the words of the summary

FOR_A_MEASUREMENT = (
    "If these are measurements, cut them into a few classes, or use diagnostics.fit_covariates."
)


@dataclass(frozen=True)
class Design:
    """What `compare_groups` was asked, so that it can be asked again of two groups at a time."""

    delta: Dissimilarities
    members: list[Indices]
    n_permutations: int
    seed: int
    bias_adjust: bool

    def run(self, groups: tuple[int, ...]) -> tuple[Anova, Anova, Vector]:
        """Return both tests of these groups alone, and each group's dispersion."""
        objects = np.sort(np.concatenate([self.members[k] for k in groups]))
        members = [np.searchsorted(objects, self.members[k]) for k in groups]
        squares = self.delta.values[np.ix_(objects, objects)]
        squares **= 2
        rng = np.random.default_rng(self.seed)
        centroids = permanova(squares, members, self.n_permutations, rng)
        distances = distances_to_centroids(squares, members, self.bias_adjust)
        spreads = equal_dispersions(distances, members, self.bias_adjust, self.n_permutations, rng)
        return centroids, spreads, np.array([distances[group].mean() for group in members])


class Pair(NamedTuple):
    """Two groups, compared without the others. Only `holm_p_value` allows for the other pairs."""

    first: str
    second: str
    f: float
    r_squared: float
    p_value: float
    holm_p_value: float
    dispersion_p_value: float


class Pairs(list[Pair]):
    """A row for each pair of groups. It prints as a table, and `pandas.DataFrame` takes it."""

    note = ""

    def __repr__(self) -> str:
        names = [f"{row.first} – {row.second}" for row in self]
        width = max(map(len, ["groups", *names]))
        lines = [f"{'groups':{width}}        F     R²       p  Holm's p  p of dispersions"]
        for name, row in zip(names, self, strict=True):
            lines.append(
                f"{name:{width}} {row.f:8.2f} {row.r_squared:6.3f} {row.p_value:7.3g} "
                f"{row.holm_p_value:9.3g} {row.dispersion_p_value:17.3g}"
            )
        return "\n".join([*lines, self.note]).rstrip()


@dataclass(frozen=True, eq=False, repr=False)
class GroupComparison:
    """What `compare_groups` found. Printing it says how to read the two tests together.

    Attributes
    ----------
    f, r_squared, p_value : float
        PERMANOVA: the pseudo-F, the share of the sum of squares that lies between the groups,
        and the p-value.
    dispersion_f, dispersion_p_value : float
        The test of equal dispersions. They are NaN if the groups are too small for it.
    groups : tuple of str, length k
        The names of the groups.
    sizes, dispersions : ndarray, shape (k,)
        Each group's number of objects, and their mean distance to its centroid, as it was tested.
    df, dispersion_df : tuple of two int
        The degrees of freedom of each F: between the groups, and within them.
    n_permutations : int
        How many random orders each p-value rests on.

    Examples
    --------
    >>> import mdslab
    >>> delta = mdslab.from_table([0, 2, 4, 10, 14, 18])
    >>> result = mdslab.diagnostics.compare_groups(delta, "aaabbb")
    >>> result.df, result.dispersions.round(2).tolist()
    ((1, 4), [1.63, 3.27])
    """

    f: float
    r_squared: float
    p_value: float
    dispersion_f: float
    dispersion_p_value: float
    groups: Labels
    sizes: Vector
    dispersions: Vector
    df: tuple[int, int] = (0, 0)
    dispersion_df: tuple[int, int] = (0, 0)
    n_permutations: int = 999
    _design: Design | None = None

    @property
    def _is_adjusted(self) -> bool:
        return self._design is not None and self._design.bias_adjust

    def pairwise(self) -> Pairs:
        """Compare the groups two at a time, and adjust the p-values by Holm's method.

        Returns
        -------
        list of named tuples
            A row for each pair, with `first`, `second`, `f`, `r_squared`, `p_value`,
            `holm_p_value` and `dispersion_p_value`. Two groups of one object each get NaN.

        Examples
        --------
        >>> import mdslab
        >>> delta = mdslab.from_table([*range(6), *range(1, 7), *range(20, 26)])
        >>> rows = mdslab.diagnostics.compare_groups(delta, "aaaaaabbbbbbcccccc").pairwise()
        >>> [(row.first, row.second) for row in rows if row.holm_p_value < 0.05]
        [('a', 'c'), ('b', 'c')]
        """
        if self._design is None:
            raise InputError("pairwise() needs the data, so call it on a result of compare_groups.")
        pairs = list(combinations(range(len(self.groups)), 2))
        results = [self._design.run(pair) for pair in pairs]
        adjusted = holm(np.array([centroids.p_value for centroids, _, _ in results])).tolist()
        rows = Pairs()
        for (a, b), (test, spreads, _), holm_p in zip(pairs, results, adjusted, strict=True):
            numbers = test.f, test.r_squared, test.p_value, holm_p, spreads.p_value
            rows.append(Pair(self.groups[a], self.groups[b], *numbers))
        # The lowest p that each pair could reach, as Holm's method would adjust it.
        lowest = holm(np.array([self._lowest_p(self.sizes[[*pair]]) for pair in pairs]))
        hopeless = [
            f"{rows[k].first} – {rows[k].second}" for k in np.flatnonzero(lowest > SIGNIFICANT)
        ]
        if hopeless:
            rows.note = (
                f"With so few objects or permutations, Holm's p cannot reach {SIGNIFICANT} for "
                f"{listing(hopeless, 3)}."
            )
        return rows

    def _lowest_p(self, sizes: Vector) -> float:
        return max(smallest_p(sizes.tolist()), 1 / (self.n_permutations + 1))

    def __repr__(self) -> str:
        each = zip(self.groups, self.dispersions, self.sizes, strict=True)
        spreads = [f"{name} {spread:.3g} (n = {size})" for name, spread, size in each if size > 1]
        adjusted = ", adjusted for size" if self._is_adjusted else ""
        lines = [
            f"PERMANOVA:         F{self.df} = {self.f:.2f}, p = {self.p_value:.3g}, "
            f"R² = {self.r_squared:.3f}, {self.n_permutations:,} permutations",
            f"Equal dispersions: {self._dispersion_line()}",
            f"Mean distance to the centroid{adjusted}: {listing(spreads)}",
            self._reading(),
        ]
        return "\n".join(lines)

    def _dispersion_line(self) -> str:
        too_small = f"with fewer than {LEAST_FOR_DISPERSION} objects, a group is too small"
        if np.isnan(self.dispersion_p_value):
            return f"not tested ({too_small})"
        line = f"F{self.dispersion_df} = {self.dispersion_f:.2f}, p = {self.dispersion_p_value:.3g}"
        left_out = [self.groups[k] for k in np.flatnonzero(self.sizes < LEAST_FOR_DISPERSION)]
        if left_out and self._is_adjusted:
            return f"{line}, without {listing(left_out)} ({too_small})"
        return line

    def _reading(self) -> str:
        lowest = self._lowest_p(self.sizes)
        if lowest > SIGNIFICANT:
            few = "objects" if lowest == smallest_p(self.sizes.tolist()) else "permutations"
            return (
                f"With so few {few}, p cannot be below {lowest:.2g}, however far apart the groups\n"
                "are. So this test cannot tell whether they differ."
            )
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
    delta: MatrixLike | Fit,
    groups: Any,
    n_permutations: int = 999,
    seed: int = 0,
    *,
    bias_adjust: bool = True,
) -> GroupComparison:
    """Test whether groups of objects differ, and whether their dispersions do.

    PERMANOVA splits the sum of squared dissimilarities into a part within the groups and a part
    between them. Its p-value can be small because the centroids differ, or because one group is
    more spread out. So the distances from the objects to their centroids are compared as well.
    Both tests use all of δ, and no map. Both take the objects to be exchangeable, which
    neighbours in space or time are not. To test a part of the table, pass `delta.subset(names)`.

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities, with no pair missing. They need not be Euclidean: where that makes a
        squared distance to a centroid negative, it counts as zero. Of a fit, its `delta` is used.
    groups : sequence, Series or dict, length n
        The group of each object. A Series or a dict is matched by name.
    n_permutations : int
        How many random orders the true one is ranked among. No p-value can be below
        1 / (n_permutations + 1).
    seed : int
        The seed of the permutations.
    bias_adjust : bool
        A small group lies close to its own centroid, and so looks less spread out than it is. If
        True, the distances in a group of m are multiplied by √(m / (m − 1)), their p-value allows
        for their shared centroid, and groups of under 3 are left out of that test. False gives
        vegan's default figures, which raise many false alarms if the sizes differ.

    Returns
    -------
    GroupComparison
        With `f`, `df`, `r_squared`, `p_value`, `dispersion_f`, `dispersion_p_value`, and
        `pairwise()` for which groups differ.

    References
    ----------
    The statistics are those of `adonis2`, and of `betadisper(type = "centroid")`, in R's package
    vegan. Chapter 12 of the workbook derives them.

    Examples
    --------
    >>> import mdslab
    >>> delta = mdslab.from_table([0, 2, 4, 10, 12, 14])
    >>> result = mdslab.diagnostics.compare_groups(delta, "aaabbb")
    >>> round(result.f, 1), round(result.r_squared, 3)
    (37.5, 0.904)
    """
    require_count("n_permutations", n_permutations, least=0)
    require_count("seed", seed, least=0)
    data = as_dissimilarities(delta.delta if isinstance(delta, Fit) else delta)
    names, members = _members(data, groups)
    require_memory(len(data), matrices=3)
    design = Design(data, members, n_permutations, seed, bias_adjust)
    centroids, spreads, dispersions = design.run(tuple(range(len(names))))
    return GroupComparison(
        f=centroids.f,
        r_squared=centroids.r_squared,
        p_value=centroids.p_value,
        dispersion_f=spreads.f,
        dispersion_p_value=spreads.p_value,
        groups=names,
        sizes=read_only(np.array([len(group) for group in members])),
        dispersions=read_only(dispersions),
        df=centroids.df,
        dispersion_df=spreads.df,
        n_permutations=n_permutations,
        _design=design,
    )


def _members(data: Dissimilarities, groups: Any) -> tuple[Labels, list[Indices]]:
    """Return the names of the groups and the positions of their objects, or refuse the input."""
    if np.isnan(data.values.max()):
        raise InputError(
            f"{pair_name(data.labels, np.isnan(data.values).argmax())} is missing, and comparing "
            "groups needs every pair. Fill it in, or leave out one of its objects."
        )
    found = grouping(groups, data, len(data))
    group_of = np.array(found.of_objects)
    if NO_GROUP in found.names:
        without = [data.labels[i] for i in np.flatnonzero(group_of == NO_GROUP)]
        raise InputError(
            f"these objects have no group: {listing(without)}. Give each one, or leave them out "
            "with delta.subset."
        )
    _check_number_of_groups(found)
    return found.names, [np.flatnonzero(group_of == name) for name in found.names]


def _check_number_of_groups(found: Grouping) -> None:
    n, k = len(found.of_objects), len(found.names)
    if k == 1:
        raise InputError("all objects are in one group. Give at least two groups.")
    if k == n:
        raise InputError(
            f"no two objects share a group, so nothing can be tested. {FOR_A_MEASUREMENT}"
        )
    if k > n / 2 or is_measurement(found):
        warn(
            f"each different value is a group, which makes {k} groups of {n} objects: "
            f"{listing(found.names, 3)}. {FOR_A_MEASUREMENT}"
        )
