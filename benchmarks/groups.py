"""Time `compare_groups`: 999 permutations of 500 objects, in groups of several sizes."""

import timeit
from functools import partial

import numpy as np

import mdslab


def main(n: int = 500, repeats: int = 5) -> None:
    rng = np.random.default_rng(0)
    delta = mdslab.from_table(rng.poisson(2, (n, 40)), "braycurtis")
    designs = {f"{k} equal groups": np.arange(n) % k for k in (2, 5, 11, 13, 50, 250)}
    designs["one of 400, and 50 of 2"] = np.maximum(np.arange(n) // 2, 199)
    print(f"| {n} objects, 999 permutations | seconds |\n| --- | --- |")
    for name, groups in designs.items():
        job = partial(mdslab.diagnostics.compare_groups, delta, groups)
        print(f"| {name} | {min(timeit.repeat(job, number=1, repeat=repeats)):.2f} |")
