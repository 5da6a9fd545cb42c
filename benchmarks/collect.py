"""Time `mdslab collect` on untidy classes of growing size."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from mdslab.course.classroom import marking
from mdslab.course.editions import book
from tools.scripted_class import CHAPTER, download


def seconds(size: int) -> tuple[float, float]:
    """Return the time of the whole command, and the zip file's size in MB."""
    with tempfile.TemporaryDirectory() as name:
        course = Path(name)
        released = course / "release/lab" / CHAPTER.name
        released.parent.mkdir(parents=True)
        released.write_bytes(marking.released(book.notebook(CHAPTER), CHAPTER, [CHAPTER.name]))
        written = (course / "in.zip").write_bytes(download(released, size))
        command = [sys.executable, "-m", "mdslab", "collect", "in.zip", "lab"]
        start = time.perf_counter()
        subprocess.run(command, cwd=course, check=True, stdout=subprocess.DEVNULL)
        took = time.perf_counter() - start
        assert len(list(course.glob("submitted/*/lab/*.ipynb"))) == size
        return took, written / 1e6


def main(sizes: tuple[int, ...] = (30, 150, 300, 600, 1200)) -> None:
    """Print a Markdown table. The cost is linear if the last column is steady."""
    print("| students, chapter 0 | zip, MB | time | for each student added |")
    print("| ---: | ---: | ---: | ---: |")
    had, before = 0, 0.0
    for size in sizes:
        took, megabytes = seconds(size)
        each = f"{1000 * (took - before) / (size - had):.0f} ms" if had else ""
        print(f"| {size} | {megabytes:.0f} | {took:.1f} s | {each} |")
        had, before = size, took


if __name__ == "__main__":
    main()
