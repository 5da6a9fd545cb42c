"""Bring the book in a folder up to date, running only the chapters that have changed."""

import json
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

from tqdm import tqdm

from ... import bundled
from ...workbook.judging.catalogue import all_exercises
from ...workbook.judging.exercise import Exercise
from .. import chapters
from ..editions import learner_notebooks
from ..editions.book import Book, stored
from ..editions.manifest import Manifest, digest
from .execute import Run
from .figures import figure_pages, gallery
from .front import front_page
from .lectures.deck import Deck, find_decks
from .lectures.pages import lecture_files, lecture_index
from .pages import Page, chapter_page
from .reference import reference_pages
from .route_pages import has_routes, routes_page, routes_script, with_navigation
from .sphinx_build import render

MOST_KERNELS = 4


def build(folder: Path, notebooks: Path | None = None) -> Path:
    """Write the book into `folder`, and return its front page.

    `notebooks` is a folder of the form of the workbook's own, to use in its place. The chapters
    run in it, so that they find its `checks/` and `files/`.
    """
    source = notebooks or bundled.folder("notebooks")
    book, decks, exercises = stored(notebooks), find_decks(source), all_exercises(notebooks)
    shared = _package_digest() + _digest_of(source.glob("files/**/*"))
    # What a chapter yields is kept under a name that changes with all that it depends on.
    paths = chapters.find(notebooks=notebooks)
    homes = {path: f"chapters/{path.stem}-{_key(path, shared)}" for path in paths}
    with Manifest(folder, "book") as manifest:
        manifest.require_free({"index.html": b""})  # refuse another's site before the long part
        stale = {path: home for path, home in homes.items() if not _is_whole(manifest, home)}
        _say(f"{len(stale)} of {len(homes)} chapters to run")
        _run_all(stale, manifest, notebooks, exercises)
        _say("Typesetting the pages")
        pages = {path: _stored_page(manifest, home) for path, home in homes.items()}
        files = figure_pages(list(pages.values())) | lecture_files(decks, pages, exercises)
        files |= render(_texts(pages, book, decks, source), source / "files")
        files["_static/chapters.js"] = routes_script(book)
        files |= {f"notebooks/{path.name}": learner_notebooks.self_study(path) for path in paths}
        manifest.write(files)
        current = tuple(f"{home}/" for home in homes.values())
        manifest.remove(n for n in manifest.files if n not in files and not n.startswith(current))
    return folder / "index.html"


def _texts(
    pages: Mapping[Path, Page], book: Book, decks: Sequence[Deck], source: Path
) -> dict[str, str]:
    """Return the Markdown of every page that Sphinx typesets, by name."""
    texts = {}
    for path, page in pages.items():
        lectures = [deck.name for deck in decks if chapters.number(path) in deck.chapters]
        texts[page.name] = with_navigation(page, book, lectures)
    guides = {"routes": routes_page(book)} if has_routes(book) else {}
    if decks:
        guides["lectures/index"] = lecture_index(decks, pages)
    guides["gallery"] = gallery(list(pages.values()))
    reference = reference_pages()
    parts = {
        title: [pages[path] for path in part] for title, part in chapters.parts(source).items()
    }
    front = front_page(parts, book, decks, list(guides), list(reference))
    return texts | guides | reference | {"index": front}


def _run_all(
    homes: Mapping[Path, str],
    manifest: Manifest,
    notebooks: Path | None,
    exercises: Mapping[str, Exercise],
) -> None:
    """Store each chapter as it ends, so that a failed build keeps what it has done."""
    runs = [Run(path, lambda: bar.update(), notebooks) for path in homes]
    cells = sum(map(len, runs))
    with (
        tqdm(total=cells, unit="cell", leave=False, disable=not sys.stderr.isatty()) as bar,
        ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS)) as pool,
    ):
        try:
            jobs = {pool.submit(run.execute): run.chapter for run in runs}
            for done, job in enumerate(as_completed(jobs), start=1):
                path = jobs[job]
                page, files = chapter_page(path, job.result(), homes[path], exercises)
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


def _key(chapter: Path, shared: str) -> str:
    cells = [(c.cell_type, c.source, c.metadata.get("tags")) for c in chapters.read(chapter).cells]
    # A chapter may ask an exercise that another chapter's file defines.
    checks = [_digest_of(chapter.parent.glob(f"{f}/**/*.py")) for f in ("checks", "problems")]
    return digest(json.dumps([shared, checks, cells]).encode())[:10]


def _package_digest() -> str:
    """Return a digest of our code, our data and the versions of the libraries that draw."""
    package = Path(bundled.__file__).parent
    notebooks = bundled.folder("notebooks")  # inside the package, once that is installed
    # The site's own scripts and styles are copied at every build, and are in no chapter's output.
    code = [
        *(path for path in package.rglob("*.py") if not path.is_relative_to(notebooks)),
        *package.glob("workbook/**/*.js"),
        *package.glob("workbook/**/*.css"),
    ]
    # One digest for each folder, since the folders sort differently in a checkout and installed.
    folders = [code, notebooks.glob("figures/**/*"), bundled.folder("data").glob("*.csv")]
    libraries = [version(name) for name in ("numpy", "scipy", "matplotlib", "pillow")]
    return " ".join([*map(_digest_of, folders), *libraries])


def _digest_of(paths: Iterable[Path]) -> str:
    files = [path for path in sorted(paths) if path.is_file() and path.suffix != ".pyc"]
    return digest(json.dumps([(path.name, digest(path.read_bytes())) for path in files]).encode())


def _say(message: str) -> None:
    tqdm.write(message, file=sys.stderr)
