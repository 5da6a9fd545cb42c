"""Fixtures that folders share: a browser, a lab, the book, small chapters and seeded problems."""

import os
import re
import shutil
import sqlite3
import subprocess
import time
import tracemalloc
from contextlib import closing, contextmanager
from pathlib import Path
from unittest.mock import patch

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from scipy.spatial.distance import pdist, squareform

from mdslab import bundled
from mdslab.cli import main
from mdslab.engine import search


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("there is no chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        # With no screen, Chromium would imitate a graphics card on the processor.
        plain = ["--disable-gpu", "--disable-software-rasterizer"]
        yield playwright.chromium.launch(executable_path=path, args=plain)


@pytest.fixture(scope="session")
def running_lab():
    """Gives a context that runs a `lab` command, with Jupyter's settings kept in `home`."""

    @contextmanager
    def run(command, home):
        places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
        environment = os.environ | {name: str(home / name) for name in places}
        log = home / "server.log"
        with log.open("wb") as stream:
            server = subprocess.Popen(
                [*command, "--no-browser", "--port", "0"],
                cwd=home,
                env=environment,
                stdout=stream,
                stderr=stream,
            )
        try:
            deadline = time.monotonic() + 180
            while not (found := re.search(rb"(http://127\.\S+token=\w+)\s", log.read_bytes())):
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.2)
            yield found[1].decode()
        finally:
            server.terminate()
            server.wait(60)

    return run


@pytest.fixture(scope="session")
def built_book(tmp_path_factory):
    """The whole book, built once for all of xdist's workers. Copy it before you change it."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared
    with closing(sqlite3.connect(shared / "book.lock", timeout=3600)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        if not (shared / "built book/index.html").exists():
            with _examining_frames(shared):
                assert main(["book", str(shared / "built book")]) == 0
    return shared / "built book"


@pytest.fixture(scope="session")
def frame_reports(built_book):
    """The folder with the faults that were found in each explorer's frames, by its name."""
    return built_book.with_name("frame reports")


def _examining_frames(shared):
    """Return a context in which each new kernel runs notebooks/frame_checks.py first."""
    startup, reports = shared / "ipython/profile_default/startup", shared / "frame reports"
    for folder in (startup, reports):
        folder.mkdir(parents=True, exist_ok=True)
    checks = Path(__file__).with_name("notebooks") / "frame_checks.py"
    line = f'__import__("runpy").run_path({str(checks)!r})["install"]({str(reports)!r})'
    (startup / "frame_checks.py").write_text(line, "utf-8")
    return patch.dict(os.environ, IPYTHONDIR=str(shared / "ipython"))


@pytest.fixture
def write_chapter(tmp_path, monkeypatch):
    """Puts an empty folder in place of the chapters, and gives a function that writes one there."""
    folders = {"notebooks": tmp_path / "sources", "data": bundled.folder("data")}
    folders["notebooks"].mkdir()
    monkeypatch.setattr(bundled, "folder", folders.__getitem__)

    def write(name, *sources):
        cells = [new_markdown_cell(f"# {name}\n\nA puzzle.")]
        cells += [
            new_code_cell(source) if isinstance(source, str) else source for source in sources
        ]
        for position, cell in enumerate(cells):
            cell.id = f"cell{position}"
        nbformat.write(new_notebook(cells=cells), folders["notebooks"] / f"{name}.ipynb")

    return write


@pytest.fixture
def random_problem():
    """Return a maker of seeded problems that mix every option: (delta, options, covariates)."""

    def make(seed, n=None):
        rng = np.random.default_rng(seed)
        n = n or int(rng.integers(8, 20))
        points = rng.standard_normal((n, 4)) * [2, 1.5, 1, 1]
        delta = pdist(points) * rng.lognormal(0, 0.1, n * (n - 1) // 2)
        if rng.random() < 0.5:
            delta = np.ceil(2 * delta)  # many ties
        if rng.random() < 0.4:
            delta[rng.random(len(delta)) < 0.12] = np.nan
        options = {
            "weights": squareform(rng.uniform(0.1, 3, len(delta))) if rng.random() < 0.5 else None,
            "level": str(rng.choice(["ratio", "interval", "ordinal"])),
            "ties": str(rng.choice(["primary", "secondary"])),
            "method": str(rng.choice(["fast", "guttman"])),
        }
        return squareform(delta), options, points[:, :3] + 0.5 * rng.standard_normal((n, 3))

    return make


@pytest.fixture
def short_search(monkeypatch):
    """Cut the default search to a few starts, for a test that does not ask how good it is."""
    budget = search._budget
    monkeypatch.setattr(search, "_budget", lambda *given: min(budget(*given), 500))


@pytest.fixture
def traced():
    """Call a function, and return its result and the most bytes that it held at once."""

    def call(function, *args, **options):
        tracemalloc.start()
        try:
            return function(*args, **options), tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    return call
