"""INDSCAL: the kinship fit, how often the best minimum is found, and how its cost grows."""

import json
import tracemalloc
import warnings
from collections.abc import Iterator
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
STARTS = 50


def planted(judges: int) -> list[np.ndarray]:
    rng = np.random.default_rng(0)
    g = rng.standard_normal((OBJECTS, 3))
    tables = np.array([pdist(g * rng.uniform(0.2, 2, 3)) for _ in range(judges)])
    return list(tables * np.exp(0.2 * rng.standard_normal(tables.shape)))


def hard_problems() -> Iterator[list[np.ndarray]]:
    """Yield tables that no map fits well. The search was not tuned on any of them."""
    rng = np.random.default_rng(2026)
    students = [table.values for table in mdslab.datasets.kinship().values()]
    fish = mdslab.datasets.doubs_fish().values
    air = mdslab.datasets.us_air_pollution().values
    ranks = mdslab.datasets.fruit_rankings().values
    for _ in range(2):
        yield [students[k] for k in rng.choice(len(students), 12, replace=False)]
        for table in (fish, air, ranks):  # each column is a judge of 16 of the rows
            columns = rng.permutation(table)[:16].T
            yield [pdist(column[:, None]) for column in columns if np.ptp(column)][:10]
        g = rng.standard_normal((16, 4))
        yield [pdist(g * rng.uniform(0.1, 2, 4) + rng.normal(0, 0.5, g.shape)) for _ in range(10)]
        yield [pdist(g @ rng.standard_normal((4, 2))) for _ in range(10)]


def print_hits() -> None:
    gaps = []
    with warnings.catch_warnings(action="ignore", category=mdslab.MDSWarning):
        for tables in hard_problems():
            for dim in (2, 3):
                best = mdslab.indscal(tables, dim, init="random", n_starts=STARTS, tol=1e-8)
                gaps.append(mdslab.indscal(tables, dim).stress1 - best.stress1)
    print(
        f"\nWithin 1e-4 of the best of {STARTS} random starts, or lower: "
        f"{np.sum(np.array(gaps) < 1e-4)} of {len(gaps)}. "
        f"Gaps from {min(gaps):.5f} to {max(gaps):.5f}."
    )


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

    print_hits()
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
