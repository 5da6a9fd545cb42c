"""Bring the book in a folder up to date, running only the chapters that have changed."""

import json
import os
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

from tqdm import tqdm

from ... import bundled
from .. import chapters, editions
from ..manifest import Manifest, digest
from .execute import Run
from .figures import figure_pages, gallery
from .front import front_page
from .pages import Page, chapter_page
from .reference import reference_pages
from .site import render

MOST_KERNELS = 4


def build(folder: Path) -> Path:
    """Write the book into `folder`, and return its front page."""
    package = _package_digest()
    # What a chapter yields is kept under a name that changes with all that it depends on.
    homes = {path: f"chapters/{path.stem}-{_key(path, package)}" for path in chapters.find()}
    with Manifest(folder, "book") as manifest:
        manifest.require_free({"index.html": b""})  # refuse another's site before the long part
        stale = [path for path, home in homes.items() if not _is_whole(manifest, home)]
        _say(f"{len(stale)} of {len(homes)} chapters to run")
        _run_all(stale, homes, manifest)
        _say("Typesetting the pages")
        pages = [_stored_page(manifest, home) for home in homes.values()]
        reference = reference_pages()
        texts = {page.name: page.text for page in pages} | reference
        texts |= {"index": front_page(pages, list(reference)), "gallery": gallery(pages)}
        files = render(texts) | figure_pages(pages)
        files |= {f"notebooks/{path.name}": editions.self_study(path) for path in homes}
        manifest.write(files)
        current = tuple(f"{home}/" for home in homes.values())
        manifest.remove(n for n in manifest.files if n not in files and not n.startswith(current))
    return folder / "index.html"


def _run_all(stale: Sequence[Path], homes: dict[Path, str], manifest: Manifest) -> None:
    """Store each chapter as it ends, so that a failed build keeps what it has done."""
    runs = [Run(path, lambda: bar.update()) for path in stale]
    cells = sum(map(len, runs))
    with (
        tqdm(total=cells, unit="cell", leave=False, disable=not sys.stderr.isatty()) as bar,
        ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS)) as pool,
    ):
        try:
            jobs = {pool.submit(run.execute): run.chapter for run in runs}
            for done, job in enumerate(as_completed(jobs), start=1):
                path = jobs[job]
                page, files = chapter_page(path, job.result(), homes[path])
                files[f"{homes[path]}/page.json"] = json.dumps(asdict(page)).encode()
                manifest.write(files)
                manifest.save()
                _say(f"[{done}/{len(runs)}] {path.stem}")
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            for run in runs:
                run.stop()
            raise


def _is_whole(manifest: Manifest, home: str) -> bool:
    names = [name for name in manifest.files if name.startswith(f"{home}/")]
    return f"{home}/page.json" in names and all(map(manifest.is_ours, names))


def _stored_page(manifest: Manifest, home: str) -> Page:
    return Page(**json.loads((manifest.folder / home / "page.json").read_bytes()))


def _key(chapter: Path, package: str) -> str:
    cells = [(c.cell_type, c.source, c.metadata.get("tags")) for c in chapters.read(chapter).cells]
    return digest(json.dumps([package, cells]).encode())[:10]


def _package_digest() -> str:
    """Return a digest of our code, our data and the versions of the libraries that draw."""
    package = Path(bundled.__file__).parent
    # The site's own scripts and styles are copied at every build, and are in no chapter's output.
    code = [
        *package.rglob("*.py"),
        *package.glob("workbook/**/*.js"),
        *package.glob("workbook/**/*.css"),
        *bundled.folder("notebooks").glob("figures/*.*"),
    ]
    paths = [*sorted(code), *sorted(bundled.folder("data").glob("*.csv"))]
    libraries = [version(name) for name in ("numpy", "scipy", "matplotlib", "pillow")]
    return digest(" ".join([*(digest(path.read_bytes()) for path in paths), *libraries]).encode())


def _say(message: str) -> None:
    tqdm.write(message, file=sys.stderr)
