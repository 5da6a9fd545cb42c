"""The workbook's speed. `python -m benchmarks.workbook PART…` runs some of the four parts.

`drag` counts the pictures a second that Chromium shows while a slider is dragged in JupyterLab.
`figures` times a hands-on figure's work from a move of the pointer to a finished layout.
`kernel` times Run All, and the kernel's work from a control's move to a finished picture.
`site` times `mdslab book`.
"""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from time import perf_counter, sleep

import matplotlib.pyplot as plt
import nbformat
from IPython.core.pylabtools import print_figure
from nbclient import NotebookClient
from playwright.sync_api import Page, expect, sync_playwright

from mdslab.course import chapters
from mdslab.workbook import hands_on
from mdslab.workbook.explorers.definition import Explorer
from tools.chapters import CHAPTERS, explorers

MDSLAB = [sys.executable, "-m", "mdslab"]
DRAGGED = "2,3,4,5"  # the chapters whose explorers draw and compute the most
SECONDS = 3
READING = 10  # seconds between the end of Run All, or a drag, and the next drag


@contextmanager
def lab(home: Path) -> Iterator[tuple[str, str]]:
    """Run `mdslab lab` with no settings of the user's. Give its address and its token."""
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(home / name) for name in places}
    command, log = [*MDSLAB, "lab", "--no-browser", "--port", "0"], home / "log"
    with log.open("wb") as stream:
        server = subprocess.Popen(command, cwd=home, env=environment, stdout=stream, stderr=stream)
    try:
        while not (found := re.search(r"(http://127\.[\d.:]+)/\S*token=(\w+)\s", log.read_text())):
            if server.poll() is not None:
                sys.exit(log.read_text())
            sleep(0.2)
        yield found[1], found[2]
    finally:
        server.terminate()
        server.wait(60)


def drag_in_chapter(page: Page, path: Path) -> Iterator[tuple[str, float, float]]:
    """Run an open chapter, and yield each explorer's name, rate and lag on its first slider."""
    expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle", timeout=120_000)
    page.locator(".lm-MenuBar-item", has_text="Run").click()
    page.locator('.lm-Menu-item[data-command="runmenu:run-all"]').click()
    page.locator(".jp-OutputArea-output", has_text="The end").wait_for(timeout=600_000)
    page.add_script_tag(path=Path(__file__).with_name("drag.js"))
    for index, cell in enumerate(chapters.read(path).cells):
        if found := re.search(r"@explorer.*?Slider\(.*?def (\w+)\(view", cell.source, re.DOTALL):
            shown = page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]')
            shown.evaluate("cell => cell.scrollIntoView()")
            page.wait_for_timeout(1000 * READING)
            handle = shown.locator(".noUi-handle").first
            result = handle.evaluate("(handle, seconds) => window.drag(handle, seconds)", SECONDS)
            yield found[1], result["rate"], result["lag"]


def drag(numbers: str = DRAGGED) -> None:
    print("| chapter | explorer | pictures a second | from release to the last picture (ms) |")
    print("| --- " * 4 + "|")
    with (
        TemporaryDirectory() as home,
        lab(Path(home)) as (address, token),
        sync_playwright() as playwright,
    ):
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=chromium)
        for path in chapters.find(numbers):
            copy = Path(home, "my-workbook", path.name)
            notebook = chapters.read(copy)
            notebook.cells.append(nbformat.v4.new_code_cell('print("The", "end")'))
            nbformat.write(notebook, copy)
            page = browser.new_page(viewport={"width": 1400, "height": 1000})
            page.goto(f"{address}/lab/workspaces/{path.stem}/tree/{path.name}?token={token}")
            for name, rate, lag in drag_in_chapter(page, copy):
                cells = (chapters.number(path), name, f"{rate:.1f}", f"{1000 * lag:.0f}")
                print("| {} | {} | {} | {} |".format(*cells), flush=True)
            page.close()


def figures() -> None:
    print("| hands-on figure | median move (ms) | 95th percentile (ms) | frames a second |")
    print("| --- " * 4 + "|")
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        for name in hands_on.catalogue.names():
            page = browser.new_page(viewport={"width": 1000, "height": 700})
            page.set_content(f"<!doctype html>{getattr(hands_on, name)().html()}")
            page.add_script_tag(path=Path(__file__).with_name("drag.js"))
            if name == "springs":  # SMACOF then runs during the drag
                page.get_by_role("button", name="Play").click()
            handle = page.locator("[data-handle]").first
            handle.hover()
            page.mouse.down()
            result = handle.evaluate("(handle, seconds) => window.circle(handle, seconds)", SECONDS)
            times = result["times"]
            cells = (name, median(times), quantiles(times, n=20)[-1], result["rate"])
            print("| {} | {:.1f} | {:.1f} | {:.0f} |".format(*cells), flush=True)
            page.close()


def moves(explorer: Explorer) -> list[tuple[int, int]]:
    """Return (control, position) for a sweep of each control that ends on its default."""
    return [
        (k, (control.start + step + 1) % len(control.values))
        for k, control in enumerate(explorer.controls.values())
        for step in range(len(control.values))
    ]


def ours(explorer: Explorer) -> float:
    live, times = explorer.live(), []
    for k, position in moves(explorer):
        widget = live.inputs[k]
        widget.value = type(widget.value)(position)
        began = perf_counter()
        live.frames.draw(live.state)  # afresh, and not from the store
        times.append(perf_counter() - began)
    return median(times)


def as_interact(explorer: Explorer) -> float:
    """Under `interact`, each move makes a new figure and the inline backend saves it."""
    state, times = list(explorer.default), []
    for k, position in moves(explorer):
        state[k] = position
        began = perf_counter()
        view = explorer.new_view()
        explorer.draw(view, state)
        print_figure(view.figure, "png")
        times.append(perf_counter() - began)
    return median(times)


def kernel() -> None:
    plt.switch_backend("agg")
    print("| chapter | Run All (s) | explorer | ours (ms) | as `interact` (ms) | ratio |")
    print("| --- " * 6 + "|")
    for path in CHAPTERS:
        began = perf_counter()
        NotebookClient(chapters.read(path)).execute()
        lead = f"{chapters.number(path)} | {perf_counter() - began:.1f}"
        for explorer in explorers(path):
            fast, slow = 1000 * ours(explorer), 1000 * as_interact(explorer)
            print(
                f"| {lead} | {explorer.name} | {fast:.0f} | {slow:.0f} | {slow / fast:.1f} |",
                flush=True,
            )
            lead = " | "
        if lead != " | ":
            print(f"| {lead} | | | | |", flush=True)


def site() -> None:
    with TemporaryDirectory() as folder:
        print("| `mdslab book` | |\n| --- | --- |")
        for case in ("into an empty folder", "again, with nothing changed"):
            began = perf_counter()
            subprocess.run([*MDSLAB, "book", folder], check=True, capture_output=True)
            print(f"| {case} | {perf_counter() - began:.0f} s |", flush=True)
        files = [path for path in Path(folder).rglob("*") if path.is_file()]
        megabytes = sum(path.stat().st_size for path in files) / 1e6
        print(f"| size | {megabytes:.0f} MB in {len(files)} files |")


PARTS = {"drag": drag, "figures": figures, "kernel": kernel, "site": site}


def main(*parts: str) -> None:
    for part in parts or PARTS:
        PARTS[part]()
        print()


if __name__ == "__main__":
    main(*sys.argv[1:])
