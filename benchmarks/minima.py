"""How close the default search comes to the best of many random starts, on data of many kinds."""

import warnings
from collections.abc import Iterator
from time import perf_counter
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import pdist

import mdslab
from mdslab.engine import search

N_STARTS = 300


def data_sets(seed: int) -> Iterator[tuple[str, NDArray[np.float64]]]:
    rng = np.random.default_rng(seed)
    for n in (15, 30, 60, 100):
        centers = 2 * rng.standard_normal((5, 6))
        clusters = centers[rng.integers(5, size=n)] + rng.standard_normal((n, 6))
        noisy = pdist(rng.random((n, 3))) * rng.lognormal(0, 0.2, n * (n - 1) // 2)
        yield f"normal, n = {n}", pdist(rng.standard_normal((n, 7)) * np.linspace(1, 0.4, 7))
        yield f"clusters, n = {n}", pdist(clusters)
        yield (
            f"votes, n = {n}",
            pdist(
                rng.random((n, 4)) @ rng.normal(size=(4, 20)) > rng.normal(0, 0.5, (n, 20)),
                "hamming",
            ),
        )
        yield f"gaps, n = {n}", np.where(rng.random(len(noisy)) < 0.2, np.nan, noisy)


def main(seed: int = 2026) -> None:
    warnings.simplefilter("ignore", mdslab.MDSWarning)
    hits, count = {"default": 0, "whole budget": 0, "classical": 0}, 0
    seconds: dict[str, list[float]] = {"default": [], "whole budget": []}
    for name, delta in data_sets(seed):
        for level in ("ratio", "ordinal"):
            fits = {}
            for key, lead in {"default": search.ENOUGH_RETURNS, "whole budget": np.inf}.items():
                began = perf_counter()
                with patch.object(search, "ENOUGH_RETURNS", lead):
                    fits[key] = mdslab.smacof(delta, level=level)
                seconds[key].append(perf_counter() - began)
            fits["classical"] = mdslab.smacof(delta, level=level, init="classical")
            best = mdslab.smacof(delta, level=level, init="random", n_starts=N_STARTS, tol=1e-8)
            gaps = {key: fit.stress1 - best.stress1 for key, fit in fits.items()}
            print(f"{name:18} {level:8}", *(f"{key} {gap:+.5f}" for key, gap in gaps.items()))
            hits, count = {key: hits[key] + (gaps[key] <= 1e-4) for key in hits}, count + 1
    for key, number in hits.items():
        print(f"{key}: within 1e-4 of the best of {N_STARTS} starts in {number} of {count} cases")
    for key, times in seconds.items():
        print(f"{key}: {np.mean(times):.2f} s a call on average, {max(times):.2f} s at most")
