"""Building and rebuilding the book, on small chapters written here."""

import json
import shutil
from hashlib import sha256

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from mdslab import bundled
from mdslab.cli import main
from mdslab.course.site import assemble

pytestmark = pytest.mark.slow

EXPLORER = """
from mdslab.workbook import Slider, explorer

@explorer("A line.", panels=1, k=Slider("slope", [1, 2, {last}]))
def line(view, k):
    view.axes[0].plot([0, 1 / k])

line
"""


@pytest.fixture(autouse=True)
def short_reference(monkeypatch):
    """The reference is most of a small book. test_book_in_browser.py has the real one."""
    monkeypatch.setattr(assemble, "reference_pages", lambda: {"api": "# Reference"})


def build(folder, capsys):
    return main(["book", str(folder)]), capsys.readouterr().err


def test_a_rebuild_runs_only_what_changed_and_touches_only_its_own_files(
    write_chapter, tmp_path, capsys, monkeypatch
):
    site, diary = tmp_path / "site", tmp_path / "diary"
    data = shutil.copytree(bundled.folder("data"), tmp_path / "data")
    monkeypatch.setattr(bundled, "folder", {"data": data, "notebooks": tmp_path / "sources"}.get)

    def write(name, *sources):
        write_chapter(
            name, f"_ = open({str(diary)!r}, 'a', buffering=1).write('{name}\\n')", *sources
        )

    def executed():
        diary.write_text("")
        assert build(site, capsys)[0] == 0
        return sorted(diary.read_text().split())

    write("00_a", "print(6 * 7)")
    write("01_b", EXPLORER.format(last=3))
    assert executed() == ["00_a", "01_b"]
    frames = sorted(site.glob("chapters/01_b*/*.webp"))
    assert len({frame.read_bytes() for frame in frames}) == 3

    write("00_a", "print(6 * 8)")
    assert executed() == ["00_a"]
    assert ">48<" in (site / "00_a.html").read_text(encoding="utf-8")
    assert len(list(site.glob("chapters/00_a*"))) == 1

    frames[0].unlink()
    assert executed() == ["01_b"] and frames[0].exists()

    theirs = [site / "CNAME", frames[0].with_name("notes.txt"), site / "01_b.html"]
    for path in theirs:
        path.write_text("mine")
    code, message = build(site, capsys)
    assert code == 2 and "01_b.html" in message

    (tmp_path / "sources/01_b.ipynb").unlink()
    (data / "new.csv").write_text("a change to the package")
    assert executed() == ["00_a"]
    assert all(path.read_text() == "mine" for path in theirs) and not frames[0].exists()


def test_another_site_is_refused_before_any_work(write_chapter, tmp_path, capsys):
    write_chapter("00_a", "1 / 0")
    (tmp_path / "index.html").write_text("mine")
    code, message = build(tmp_path, capsys)
    assert code == 2 and "index.html" in message
    assert (tmp_path / "index.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("1 / 0", "ZeroDivisionError"),
        (EXPLORER.format(last=0), "in explorer line, at slope: 0"),
        ("import os; os._exit(1)", "The kernel died"),
        ("import matplotlib.pyplot as plt; plt.plot([1]);", "no alt text"),
    ],
    ids=["cell", "frame", "kernel", "alt"],
)
def test_a_failure_names_the_chapter_and_cell(write_chapter, tmp_path, capsys, source, reason):
    write_chapter("00_a", "x = 1", source)
    code, message = build(tmp_path / "site", capsys)
    assert code == 1 and "00_a.ipynb, cell 3" in message and reason in message
    assert not (tmp_path / "site/index.html").exists()


def test_live_only_cells_and_the_paths_in_warnings_stay_out(write_chapter, tmp_path, capsys):
    live = new_code_cell("upload_button()", metadata={"tags": ["live-only"]})
    write_chapter("00_a", live, "import mdslab; fit = mdslab.classical([[0, 1], [1, 0]])")
    assert build(tmp_path / "site", capsys)[0] == 0
    page = (tmp_path / "site/00_a.html").read_text(encoding="utf-8")
    assert "upload_button" not in page and '"result">MDSWarning: ' in page


def test_a_site_of_the_first_release_is_rebuilt_in_place(write_chapter, tmp_path, capsys):
    site, home = tmp_path / "site", "chapters/00_start_here-6225ec16b9"
    page = {"name": "00_start_here", "text": "# 0. Start here", "stills": [], "explorers": []}
    pages = ["index.html", "00_start_here.html", "_static/book.css"]
    files = dict.fromkeys([*pages, f"{home}/explorer1-0.webp"], b"as released")
    files |= {f"{home}/page.json": json.dumps(page).encode(), ".nojekyll": b""}
    record = {"files": {k: sha256(v).hexdigest() for k, v in files.items()}, "version": 1}
    files |= {".mdslab-book.json": json.dumps(record, indent=1).encode(), "CNAME": b"mine"}
    for name, content in files.items():
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_bytes(content)
    write_chapter("00_start_here", "x = 1")
    assert build(site, capsys)[0] == 0
    assert all((site / name).read_bytes() != b"as released" for name in pages)
    assert not (site / home).exists() and (site / "CNAME").read_bytes() == b"mine"


@pytest.mark.parametrize("place", ["workbook/hands_on/js/drawing", "notebooks/figures"])
def test_a_change_to_a_figures_script_makes_the_chapters_stale(place, tmp_path, monkeypatch):
    sources = tmp_path / place
    sources.mkdir(parents=True)
    folders = {"data": bundled.folder("data"), "notebooks": tmp_path / "notebooks"}
    monkeypatch.setattr(bundled, "folder", folders.get)
    monkeypatch.setattr(bundled, "__file__", str(tmp_path / "bundled.py"))
    digests = set()
    for name, text in [("a.js", "one"), ("a.js", "two"), ("a.css", "one"), ("a.css", "two")]:
        (sources / name).write_text(text)
        digests.add(assemble._package_digest())
    assert len(digests) == 4


def test_a_courses_deck_replaces_ours_and_a_change_to_it_runs_no_chapter(
    write_chapter, tmp_path, capsys
):
    write_chapter("00_a", EXPLORER.format(last=3))
    course, site = tmp_path / "course", tmp_path / "site"
    for folder, title in [(tmp_path / "sources", "Ours"), (course, "Mine")]:
        (folder / "slides").mkdir(parents=True)
        (folder / "slides/00_a.md").write_text(f"# {title}\n\n## A line\n\n{{figure}} line\n")
    arguments = ["book", str(site), "--course", str(course)]
    assert main(arguments) == 0
    deck = (site / "lectures/00_a.html").read_text(encoding="utf-8")
    assert "<h1>Mine</h1>" in deck and 'data-frames="../chapters/00_a' in deck

    (course / "slides/00_a.md").write_text("# Mine\n\n{figure} curve\n")
    capsys.readouterr()
    assert main(arguments) == 1
    message = capsys.readouterr().err
    assert "0 of 1 chapters to run" in message and "slides/00_a.md, line 3" in message


def test_two_explorers_of_one_name_fail_the_build(write_chapter, tmp_path, capsys):
    write_chapter("00_a", EXPLORER.format(last=3), EXPLORER.format(last=4))
    code, message = build(tmp_path / "site", capsys)
    assert code == 1 and "a figure named line" in message


def test_a_broken_link_fails_the_build(write_chapter, tmp_path, capsys):
    links = "[next](01_missing.ipynb), [here](00_a.ipynb#Step-1:-Go), [gone](00_a.ipynb#No-such)"
    write_chapter("00_a", new_markdown_cell(f"## Step 1: Go\n\n{links}"))
    code, message = build(tmp_path / "site", capsys)
    assert code == 1 and "01_missing" in message and "no-such" in message
    assert "step-1" not in message


def test_swapping_two_data_files_of_one_name_counts_as_a_change(tmp_path):
    paths = [tmp_path / "before" / "towns.txt", tmp_path / "after" / "towns.txt"]
    digests = set()
    for contents in (["6", "10"], ["10", "6"]):
        for path, content in zip(paths, contents, strict=True):
            path.parent.mkdir(exist_ok=True)
            path.write_text(content)
        digests.add(assemble._digest_of(paths))
    assert len(digests) == 2
