"""mdslab and its peers, in turn, on the same distances between scikit-learn's digits."""

import shutil
import subprocess
import warnings
from collections.abc import Callable
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.spatial.distance import pdist, squareform

from .measure import isolated, peak_megabytes

REPEATS = 9
LOOSE = "mdslab, tol=1e-6"  # our default converges further than the peers do
JOBS = {
    "classical": (1797, ["mdslab", "scikit-learn", "scikit-bio"]),
    "metric, classical start": (1797, ["mdslab", "scikit-learn", LOOSE]),
    "metric, default call": (1797, ["mdslab", "s_gd2"]),
    "ordinal, classical start": (600, ["mdslab", "scikit-learn", "vegan", LOOSE]),
}
MODULES = {"mdslab": "mdslab", "scikit-learn": "sklearn", "scikit-bio": "skbio", "s_gd2": "s_gd2"}
VEGAN = """
suppressMessages(library(vegan)); files <- commandArgs(TRUE); d <- as.dist(read.table(files[1]))
seconds <- system.time(fit <- monoMDS(d, y = cmdscale(d, 2), k = 2))[["elapsed"]]
write.table(fit$points, files[2], row.names = FALSE, col.names = FALSE)
cat(seconds, if (file.exists("/proc/self/status")) readLines("/proc/self/status"))
"""


def contestant(job: str, name: str) -> Callable[[Any], Any]:
    """Import a program, outside the timing, and return its call from a matrix to coordinates."""
    if name in ("mdslab", LOOSE):
        import mdslab

        options = {"level": "ordinal" if "ordinal" in job else "ratio"}
        options |= {"init": "classical"} if "start" in job else {}
        options |= {"tol": 1e-6} if name == LOOSE else {}
        if job == "classical":
            return lambda d: mdslab.classical(d).coords
        return lambda d: mdslab.smacof(d, **options).coords
    if name == "scikit-bio":
        from skbio import DistanceMatrix
        from skbio.stats.ordination import pcoa

        return lambda d: pcoa(DistanceMatrix(d), method="eigh", dimensions=2).samples.to_numpy()
    if name == "s_gd2":
        from s_gd2 import mds_direct

        return lambda d: mds_direct(len(d), squareform(d), random_seed=0)
    from sklearn.manifold import MDS, ClassicalMDS

    if job == "classical":
        return ClassicalMDS(metric="precomputed").fit_transform
    metric = "metric" in job
    return MDS(
        metric="precomputed", metric_mds=metric, init="classical_mds", n_init=1
    ).fit_transform


def run_python(job: str, name: str, matrix: Any) -> tuple[float, float, Any]:
    warnings.simplefilter("ignore")
    call = contestant(job, name)
    began = perf_counter()
    coords = call(matrix)
    return perf_counter() - began, peak_megabytes(), coords


def run_vegan(matrix: Any) -> tuple[float, float, Any]:
    with TemporaryDirectory() as folder:
        given, result = Path(folder, "given"), Path(folder, "result")
        np.savetxt(given, matrix)
        printed = subprocess.check_output(["Rscript", "-e", VEGAN, given, result], text=True)
        return float(printed.split()[0]), peak_megabytes(printed), np.loadtxt(result)


def installed(name: str) -> bool:
    if name != "vegan":
        return name == LOOSE or find_spec(MODULES[name]) is not None
    probe = ["Rscript", "-e", "library(vegan)"]
    return (
        bool(shutil.which("Rscript")) and not subprocess.run(probe, capture_output=True).returncode
    )


def stress1(delta: Any, coords: Any, ordinal: bool) -> float:
    """One formula for everyone, written without mdslab. Ties are primary."""
    d = pdist(coords)
    fitted = delta * (d @ delta) / (delta @ delta)
    if ordinal:
        d = d[np.lexsort([d, delta])]
        fitted = isotonic_regression(d).x
    return float(np.linalg.norm(d - fitted) / np.linalg.norm(d))


def main() -> None:
    from sklearn.datasets import load_digits

    print(
        ", ".join(
            f"{name} {version(name)}" for name in ["numpy", "scipy", *filter(installed, MODULES)]
        )
    )
    print("| job | program | seconds | times ours | peak MB | Stress-1 |\n" + "| --- " * 6 + "|")
    for job, (n, names) in JOBS.items():
        delta, first = pdist(load_digits().data[:n]), None
        matrix, runs = squareform(delta), {name: [] for name in filter(installed, names)}
        for _ in range(REPEATS):  # in turn, so that a slow spell of the machine hits everyone
            for name, results in runs.items():
                vegan = name == "vegan"
                results.append(
                    run_vegan(matrix) if vegan else isolated(run_python, job, name, matrix)
                )
        for name in names:
            if name not in runs:
                print(f"| {job} | {name} | not installed | | | |")
                continue
            seconds, peak, coords = sorted(runs[name], key=lambda run: run[0])[REPEATS // 2]
            first = first or (seconds, coords)
            score = f"{stress1(delta, coords, 'ordinal' in job):.5f}"
            if job == "classical" and name != "mdslab":
                score += f", coordinates within {np.abs(abs(coords) - abs(first[1])).max():.0e}"
            cells = [f"{job}, n = {n}", name, f"{seconds:.3g}", f"{seconds / first[0]:.1f}"]
            print("|", " | ".join([*cells, f"{peak:.0f}", score]), "|", flush=True)
