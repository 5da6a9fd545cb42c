"""INDSCAL: the kinship fit, and how time and memory grow with the number of judges."""

import json
import tracemalloc
import warnings
from functools import partial
from pathlib import Path
from statistics import median
from timeit import repeat

import numpy as np
from scipy.spatial.distance import pdist

import mdslab

REFERENCE = Path(__file__).parents[1] / "tests" / "reference.json"
OBJECTS = 30
STEPS = 100


def planted(judges: int) -> list[np.ndarray]:
    rng = np.random.default_rng(0)
    g = rng.standard_normal((OBJECTS, 3))
    tables = np.array([pdist(g * rng.uniform(0.2, 2, 3)) for _ in range(judges)])
    return list(tables * np.exp(0.2 * rng.standard_normal(tables.shape)))


def seconds(call: partial) -> float:
    return median(repeat(call, number=1, repeat=3))


def main() -> None:
    in_r = json.loads(REFERENCE.read_text())["kinship"]["indscal_stress1"]
    students = mdslab.datasets.kinship()
    print("| kinship, dim | seconds | Stress-1 | R's smacof |\n" + "| --- " * 4 + "|")
    for dim in (2, 3, 4):
        fit = partial(mdslab.indscal, students, dim)
        print(
            f"| {dim} | {seconds(fit):.2f} | {fit().stress1:.5f} | {in_r[str(dim)]:.5f} |",
            flush=True,
        )

    print(f"\n| judges | default call (s) | {STEPS} steps (s) | peak MB |\n" + "| --- " * 4 + "|")
    for judges in (250, 500, 1000, 2000):
        fit = partial(mdslab.indscal, planted(judges), 3)
        steps = partial(fit, init="random", tol=0, max_iter=STEPS)
        with warnings.catch_warnings(action="ignore", category=mdslab.MDSWarning):
            times = f"{seconds(fit):.2f} | {seconds(steps):.2f}"
            tracemalloc.start()
            steps()
            peak = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
        print(f"| {judges:,} | {times} | {peak:.1f} |", flush=True)
