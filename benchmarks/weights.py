"""What weights and missing pairs cost, on the distances between scikit-learn's digits."""

from importlib.util import find_spec
from time import perf_counter, process_time
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.distance import pdist, squareform

from .measure import isolated, peak_megabytes

REPEATS = 5
PLAIN, WEIGHTED, PEER, GAPS = "no weights", "w = 1/δ²", "w = 1/δ², s_gd2", "1% of the pairs missing"


class Result(NamedTuple):
    seconds: float
    processor_seconds: float
    peak: float
    coords: Any


def run(job: str, delta: Any, w: Any) -> Result:
    import mdslab

    if job == PEER:
        from s_gd2 import mds_direct

    matrix = squareform(np.where(w > 0, delta, np.nan))
    weights = squareform(w) if job == WEIGHTED else None
    began, processor_began = perf_counter(), process_time()
    if job == PEER:
        coords = mds_direct(len(matrix), delta, w=w, random_seed=0)
    else:
        coords = mdslab.smacof(matrix, weights=weights, init="classical").coords
    seconds, processor_seconds = perf_counter() - began, process_time() - processor_began
    return Result(seconds, processor_seconds, peak_megabytes(), coords)


def stress1(delta: Any, w: Any, coords: Any) -> float:
    """One formula for everyone, written without mdslab."""
    d = pdist(coords)
    fitted = delta * np.sum(w * d * delta) / np.sum(w * delta**2)
    return float(np.sqrt(np.sum(w * (d - fitted) ** 2) / np.sum(w * d**2)))


def main() -> None:
    from sklearn.datasets import load_digits

    delta = pdist(load_digits().data)
    weights = {
        PLAIN: np.ones_like(delta),
        WEIGHTED: delta**-2,
        PEER: delta**-2,
        GAPS: 1.0 * (np.random.default_rng(0).random(len(delta)) >= 0.01),
    }
    if find_spec("s_gd2") is None:
        print("s_gd2 is not installed")
        del weights[PEER]
    runs = {job: [] for job in weights}
    for _ in range(REPEATS):  # in turn, so that a slow spell of the machine hits everyone
        for job, w in weights.items():
            runs[job].append(isolated(run, job, delta, w))
    medians = {job: sorted(runs[job], key=lambda r: r.seconds)[REPEATS // 2] for job in runs}
    print("| fit | seconds | times the plain fit | processor seconds | peak MB | Stress-1 |")
    print("| --- " * 6 + "|")
    for job, result in medians.items():
        ratio = result.seconds / medians[PLAIN].seconds
        score = stress1(delta, weights[job], result.coords)
        print(
            f"| {job} | {result.seconds:.2f} | {ratio:.1f} | {result.processor_seconds:.2f} "
            f"| {result.peak:.0f} | {score:.5f} |"
        )
