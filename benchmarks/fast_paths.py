"""What each fast path of the engine gains: a job on the digits, with that path turned off."""

from statistics import median
from time import perf_counter, process_time
from unittest.mock import patch

import numpy as np
from scipy.spatial.distance import pdist, squareform

import mdslab

REPEATS = 3
# What is turned off, in which job, and the name in `mdslab.engine` to replace, with its new value.
SWITCHES = [
    ("Block Lanczos (a dense solver instead)", "classical", "spectrum.DENSE_UP_TO", np.inf),
    ("Tiles (the list of pairs instead)", "metric", "tile_objective.TILES_FROM", np.inf),
    ("Threads", "metric", "tiled._has_several_cores", lambda: False),
    ("The copy of the tiles", "metric", "tiled.COPY_UP_TO", 0),
    ("Holding the disparities for a series of steps", "ordinal", "loop.HOLD_FROM", np.inf),
    ("The inverse of V, in tiles", "w = 1/δ²", "laplacian.TILES_FROM", np.inf),
    ("Paths of two links", "1% missing", "shortest_paths._paths_of_two_links", lambda _: None),
]


def timed(job) -> tuple[float, float]:
    began, processor_began = perf_counter(), process_time()
    job()
    return perf_counter() - began, process_time() - processor_began


def main() -> None:
    from sklearn.datasets import load_digits

    delta = pdist(load_digits().data)
    matrix, weights = squareform(delta), squareform(delta**-2)
    missing = np.random.default_rng(0).random(len(delta)) < 0.01
    with_gaps = squareform(np.where(missing, np.nan, delta))
    jobs = {
        "classical": lambda: mdslab.classical(matrix),
        "metric": lambda: mdslab.smacof(matrix, init="classical"),
        "ordinal": lambda: mdslab.nonmetric(matrix[:600, :600], init="classical"),
        "w = 1/δ²": lambda: mdslab.smacof(matrix, weights=weights, init="classical"),
        "1% missing": lambda: mdslab.smacof(with_gaps, init="classical"),
    }
    print("| without | job | time | processor time |\n" + "| --- " * 4 + "|")
    for title, job, name, value in SWITCHES:
        ratios = []
        for _ in range(REPEATS):
            whole = timed(jobs[job])
            with patch(f"mdslab.engine.{name}", value):
                ratios.append(np.divide(timed(jobs[job]), whole))
        wall, processor = map(median, zip(*ratios, strict=True))
        print(f"| {title} | {job} | {wall:.1f}× | {processor:.1f}× |", flush=True)
