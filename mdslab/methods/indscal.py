"""Individual differences scaling: one map for several judges, each of whom stretches its axes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist, squareform

from ..engine.problem import Problem, checked_problem
from ..engine.progress_bar import Progress
from ..engine.shortest_paths import filled_by_shortest_paths
from ..engine.starts import classical_start, given_start, random_start
from ..engine.three_way import ThreeWay, standardized
from ..engine.three_way_starts import searched, turned_to_the_judges
from ..inputs.arrays import Labels, Matrix, Vector
from ..inputs.dissimilarities import Dissimilarities
from ..inputs.errors import listing, require_memory, warn
from ..inputs.judges import Judges, checked_judges
from ..inputs.kinds import MatrixLike, Start
from .classical import warn_if_zero_columns
from .results import Map
from .shuffles import correlation
from .solve import Options

# Steps gain slowly near the end. This leaves Stress-1 within about 1e-7 of its limit.
TOLERANCE = 1e-11
# The n × n matrices that a fit holds for each judge at its peak, input included.
MATRICES_PER_JUDGE = 7
# Two axes have proportional saliences if the cosine between the two columns is this close to 1.
PROPORTIONAL = 1e-6
# A judge fits worse than the others if the Stress-1 exceeds their median by this much.
WORSE_BY = 0.1
# Such a judge is named in the summary at this many times that median, and in a warning if the
# values correlate this negatively with the distances of the common map.
FAR_WORSE_TIMES = 2
REVERSED = -0.3


@dataclass(frozen=True, eq=False, repr=False)
class IndscalFit(Map):
    """A common map, and each judge's saliences. Judge k's map is `coords * saliences[k]`.

    The axes are the model's own, widest first, and must not be turned.

    Attributes
    ----------
    judges : tuple of str, length m
        The keys of the dict of tables, or "0", "1", and so on.
    saliences : ndarray, shape (m, dim)
        How much each judge stretches each axis. A judge's map is in that judge's units. If all
        the tables have the same size, each column has a mean square of 1.
    judge_stress1 : ndarray, shape (m,)
        √(Σ (δ − d)² / Σ δ²) of each judge's own table and map.
    history : ndarray, shape (steps + 1,)
        The square of `stress1`, at the start and after each step of the last descent.
    converged : bool
        False if `max_iter` came first.

    Examples
    --------
    >>> fit = indscal({"Ada": [3, 4, 5], "Bo": [6, 4, 52**0.5]})
    >>> fit.judges, fit.saliences.shape, round(fit.stress1, 4)
    (('Ada', 'Bo'), (2, 2), 0.0)
    """

    judges: Labels
    saliences: Matrix
    history: Vector
    converged: bool
    _objects: Dissimilarities
    judge_stress1: Vector

    @property
    def labels(self) -> Labels:
        """The names of the objects, in the order of the rows of `coords`."""
        return self._objects.labels

    @property
    def stress1(self) -> float:
        """√(Σ (δ − d)² / Σ δ²) over all judges, once their tables are scaled to the same size."""
        return float(np.sqrt(self.history[-1]))

    def _summary(self) -> list[str]:
        state = "converged" if self.converged else "not converged"
        stresses = self.judge_stress1
        lines = [
            f"{self._heading('INDSCAL')}, from {len(self.judges):,} judges",
            f"Stress-1 {self.stress1:.4f}, {state}",
            f"Each judge's Stress-1 is from {stresses.min():.2f} to {stresses.max():.2f}, "
            f"with a median of {np.median(stresses):.2f}",
        ]
        if far_worse := _worse_judges(stresses, FAR_WORSE_TIMES):
            named = [f"{self.judges[k]} ({stresses[k]:.2f})" for k in far_worse]
            lines.append(f"Judges who fit far worse than the others: {listing(named, 5)}")
        unit_columns = self.saliences / np.linalg.norm(self.saliences, axis=0)
        for a, b in combinations(range(self.coords.shape[1]), 2):
            if unit_columns[:, a] @ unit_columns[:, b] > 1 - PROPORTIONAL:
                lines.append(
                    f"Axes {a + 1} and {b + 1} are not unique: "
                    "all judges stretch them in the same ratio"
                )
        return lines


def indscal(
    deltas: Iterable[MatrixLike] | Mapping[Any, MatrixLike],
    dim: int = 2,
    *,
    init: Start = "auto",
    n_starts: int = 1,
    seed: int = 0,
    tol: float | None = None,
    max_iter: int = 10_000,
) -> IndscalFit:
    """Return one map for several judges, and how much each judge stretches each of its axes.

    It minimizes the sum of the judges' stresses, at the ratio level. Each table is first scaled to
    the same mean square, so that no judge counts more for using larger numbers. A step costs n² for
    each judge, and with missing pairs also n³ for each axis. `textbook.indscal` is the algorithm.

    Parameters
    ----------
    deltas : list, dict or array_like, shape (m, n, n)
        A table for each of m ≥ 2 judges, in any form that `Dissimilarities` takes. Objects with
        names are matched by name. NaN is a missing pair, and has weight 0 for that judge.
    dim : int
        The number of dimensions of the map.
    init : {"auto", "classical", "random"} or array_like, shape (n, dim)
        The first common map. `"classical"` is that of the average table, turned to the axes on
        which the judges differ. `"auto"` goes on from there to search for a better minimum.
    n_starts : int
        Above 1, random starts are added, and the best run is returned.
    seed : int
        The seed of the random starts and of the search.
    tol : float, optional
        A run ends once a step lowers `stress1`² by no more than this. The default is 1e-11.
    max_iter : int
        The most steps in a run. Reaching it gives a warning.

    Returns
    -------
    IndscalFit
        With `coords` of shape (n, dim), `saliences` of shape (m, dim), and `judge_stress1`.
        Its summary names any judge who fits far worse than the others.

    References
    ----------
    Chapter 16 of the workbook.

    De Leeuw and Mair (2009), "Multidimensional scaling using majorization: SMACOF in R", *Journal
    of Statistical Software* 31(3).

    Examples
    --------
    >>> import mdslab
    >>> indscal(mdslab.datasets.kinship(), 3, init="classical")  # doctest: +ELLIPSIS
    INDSCAL of 15 objects in 3-D, from 85 judges
    Stress-1 0.3337, converged
    Each judge's Stress-1 is from 0.10 to 0.76, with a median of 0.24
    Judges who fit far worse than the others: s01 (0.76), s80 (0.72), ... and 4 more
    """
    options = Options(dim=dim, init=init, n_starts=n_starts, seed=seed, tol=tol, max_iter=max_iter)
    judges = checked_judges(deltas)
    n = len(judges.objects)
    require_memory(n, MATRICES_PER_JUDGE * len(judges.names))
    _warn_of_few_pairs(judges, dim)
    sizes = np.sqrt(np.nanmean(judges.values**2, axis=1))
    scaled = judges.values / sizes[:, None]
    average = _average(scaled, judges.objects.labels)
    objective = ThreeWay(scaled, n)
    common_size = np.sqrt(np.mean(sizes**2))
    tol = TOLERANCE if tol is None else tol
    rng = np.random.default_rng(seed)

    with Progress() as progress:
        if not isinstance(init, str):
            start = given_start(average, dim, init) / common_size
        elif init == "random":
            start = random_start(average, dim, rng)
        else:
            start = _classical_start(scaled, average, dim)
        model = objective.start_from(start)
        if isinstance(init, str) and init == "auto" and max_iter:
            model = searched(objective, model, rng, progress.report)
            progress.stage("refining")
        best = objective.descend(model, tol, max_iter, progress.report)
        for k in range(1, options.n_starts):
            progress.stage(f"start {k + 1} of {n_starts}")
            model = objective.start_from(random_start(average, dim, rng))
            run = objective.descend(model, tol, max_iter, progress.report)
            if run.stress < best.stress:
                best = run

    if max_iter and not best.converged:
        warn(f"stress was still falling after max_iter={max_iter} steps. Raise max_iter.")
    g, saliences = standardized(best.model)
    warn_if_zero_columns(g)
    fit = IndscalFit(
        g * common_size,
        judges.names,
        saliences * sizes[:, None] / common_size,
        np.array(best.history),
        best.converged,
        judges.objects,
        np.sqrt(objective.judge_stresses(best.model)),
    )
    if max_iter:
        _warn_of_reversed_scales(fit, judges)
    return fit


def _average(scaled: Matrix, labels: Labels) -> Problem:
    """Return each pair's root mean square over its judges. It fails if the gaps split the map."""
    counts = np.count_nonzero(~np.isnan(scaled), axis=0)
    mean_squares = np.nansum(scaled**2, axis=0) / np.where(counts > 0, counts, np.nan)
    return checked_problem(Dissimilarities(np.sqrt(mean_squares), labels))


def _classical_start(scaled: Matrix, average: Problem, dim: int) -> Matrix:
    filling = squareform(filled_by_shortest_paths(average), checks=False)
    tables = (squareform(np.where(np.isnan(row), filling, row)) for row in scaled)
    return turned_to_the_judges(classical_start(average, dim), tables)


def _warn_of_few_pairs(judges: Judges, dim: int) -> None:
    counts = np.count_nonzero(~np.isnan(judges.values), axis=1)
    few = [name for name, count in zip(judges.names, counts, strict=True) if count < dim]
    if few:
        warn(
            f"{dim} saliences need at least {dim} pairs, and these judges have fewer: "
            f"{listing(few)}. Their saliences mean nothing, so leave them out."
        )


def _worse_judges(stresses: Vector, times: float = 1) -> list[int]:
    """Return the positions of those who fit clearly worse than most, the worst first."""
    usual = np.median(np.sort(stresses)[:-1])  # without the worst, who may be one of only two
    limit = max(usual + WORSE_BY, times * usual)
    return [k for k in np.argsort(-stresses, kind="stable").tolist() if stresses[k] > limit]


def _warn_of_reversed_scales(fit: IndscalFit, judges: Judges) -> None:
    common = pdist(fit.coords)
    names = [
        judges.names[k]
        for k in _worse_judges(fit.judge_stress1)
        if correlation(judges.values[k], common) < REVERSED
    ]
    if names:
        warn(
            "these judges fit worse than the others, and give large values to pairs that the "
            f"others find alike: {listing(names)}. Did they reverse the scale? If so, convert "
            "their tables with mdslab.from_similarities. If not, leave them out."
        )
