"""Time `mdslab progress` on classes of growing size, each student with a whole lab."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from mdslab.course.editions.copies import write_handout

LAB = "5,6"


def seconds(folder: Path, rows: Path) -> float:
    command = [sys.executable, "-m", "mdslab", "progress", str(folder), "--csv", str(rows)]
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main(sizes: tuple[int, ...] = (2, 75, 150, 300, 600), repeats: int = 3) -> None:
    """Print a Markdown table of the best of `repeats` times of the whole command.

    The cost is linear if the last column, the time that each further student adds, is steady.
    """
    print(f"| students, chapters {LAB} | MB | time | for each student added |")
    print("| ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as name:
        handout, submitted, rows = (Path(name, part) for part in ("lab", "in", "rows.csv"))
        size = sum(path.stat().st_size for path in write_handout(handout, LAB)) / 1e6
        had, took = 0, 0.0
        for n in sizes:
            for k in range(had, n):
                shutil.copytree(handout, submitted / f"student {k}")
            best = min(seconds(submitted, rows) for _ in range(repeats))
            assert f"student {n - 1}," in rows.read_text("utf-8")
            each = f"{1000 * (best - took) / (n - had):.1f} ms" if had else ""
            print(f"| {n} | {n * size:.0f} | {best:.1f} s | {each} |")
            had, took = n, best


if __name__ == "__main__":
    main()
