"""Time `mdslab.read` against `numpy.loadtxt` on a 2,000 × 2,000 CSV."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from scipy.spatial.distance import pdist, squareform

from mdslab.reading import read

# The format of a number, and of a label if there is one.
STYLES = {
    "whole numbers": ("%d", ""),
    "2 decimals": ("%.2f", ""),
    "2 decimals, quoted labels": ("%.2f", '"site {}"'),
    "17 digits": ("%.17g", ""),
}


def write(path: Path, matrix: np.ndarray, number: str, label: str) -> None:
    row_format = ",".join([number] * len(matrix))
    lines = [row_format % tuple(row) for row in matrix.tolist()]
    if label:
        names = [label.format(k) for k in range(len(matrix))]
        lines = [",".join(['""', *names]), *map(",".join, zip(names, lines, strict=True))]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def seconds(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def main(n: int = 2000, repeats: int = 5) -> None:
    """Print a Markdown table of the best of `repeats` times, taken in turns."""
    matrix = squareform(pdist(np.random.default_rng(0).uniform(0, 500, (n, 5))))
    print(f"| {n:,} × {n:,} CSV | MB | `numpy.loadtxt` | `mdslab.read` | ratio |")
    print("| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "matrix.csv")
        for style, (number, label) in STYLES.items():
            write(path, matrix, number, label)
            skip = int(bool(label))
            columns = range(1, n + 1) if label else None
            loadtxt = partial(np.loadtxt, path, delimiter=",", skiprows=skip, usecols=columns)
            np.testing.assert_array_equal(read(path).values, loadtxt())
            times = [(seconds(loadtxt), seconds(partial(read, path))) for _ in range(repeats)]
            theirs, ours = np.min(times, axis=0)
            size, ratio = path.stat().st_size / 1e6, ours / theirs
            print(f"| {style} | {size:.0f} | {theirs:.2f} s | {ours:.2f} s | {ratio:.1f} |")


if __name__ == "__main__":
    main()
