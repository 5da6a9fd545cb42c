"""How time and memory grow: metric MDS up to 10,000 objects, landmarks up to a million."""

import warnings
from functools import partial
from statistics import median
from time import perf_counter
from timeit import repeat

import numpy as np
from scipy.spatial.distance import cdist

import mdslab

from .measure import isolated, peak_megabytes


def table(n: int) -> np.ndarray:
    x = np.random.default_rng(0).standard_normal((n, 50))
    x *= 0.8 ** np.arange(50)
    return x


def metric(n: int) -> str:
    matrix = cdist(table(n), table(n))
    began = perf_counter()
    fit = mdslab.smacof(matrix)
    seconds, score = perf_counter() - began, fit.stress1
    times = []
    for steps in (0, 10):
        run = partial(mdslab.smacof, fit.delta, init=fit.coords[::-1], max_iter=steps)
        with warnings.catch_warnings(action="ignore", category=mdslab.MDSWarning):
            times.append(median(repeat(run, number=1, repeat=7)))
    peak = peak_megabytes()
    return (
        f"smacof, n = {n:,}: {seconds:.1f} s to Stress-1 {score:.4f}, "
        f"{100 * (times[1] - times[0]):.0f} ms a step, peak {peak:.0f} MB = "
        f"{peak * 1e6 / matrix.nbytes:.2f} × the matrix"
    )


def landmarks(n: int) -> str:
    x = table(n)
    began = perf_counter()
    result = mdslab.landmark(x)
    seconds, beyond = (
        perf_counter() - began,
        peak_megabytes() - (x.nbytes + result.coords.nbytes) / 1e6,
    )
    return f"landmark, {n:,} × 50: {seconds:.1f} s, peak {beyond:.0f} MB beyond input and output"


def main() -> None:
    for n in (2500, 5000, 10_000):
        print(isolated(metric, n), flush=True)
    for n in (250_000, 500_000, 1_000_000):
        print(isolated(landmarks, n), flush=True)
