"""Which notebook `lab` opens, and which `fresh` renews."""

import os
import shutil
from itertools import count
from pathlib import Path

import pytest
from nbformat.v4 import new_markdown_cell

from mdslab.cli import main
from mdslab.course.editions.copies import write_self_study
from mdslab.course.editions.manifest import Manifest
from mdslab.course.lab import running, server

HOME = Path("my-workbook")
LATER = count(2_000_000_000)


@pytest.fixture(autouse=True)
def _a_small_workbook(write_chapter, tmp_path, monkeypatch):
    for name, route in {"00_a": "short", "04_b": "short", "10_c": "complete"}.items():
        write_chapter(name, new_markdown_cell(f"## First\n\n*Route: {route}*"), "x = ...")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MDSLAB_WORKBOOK", raising=False)
    for name in ("JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    write_self_study(HOME)


@pytest.fixture
def opens(monkeypatch, capsys):
    """Run `lab` as far as its choice of a page."""
    monkeypatch.setattr(running, "address", lambda folder, page: f"at {page}")

    def run(line=""):
        assert main([*(line or "lab").split(), "--no-browser"]) == 0
        return capsys.readouterr().out.split("at lab/tree/")[1].strip()

    return run


def work_on(name):
    path, now = HOME / name, next(LATER)
    path.write_text(path.read_text().replace("x = ...", "x = 7"))
    os.utime(path, (now, now))


@pytest.mark.parametrize(
    ("line", "page"),
    [
        ("", "short/00_a.ipynb"),
        ("4", "short/04_b.ipynb"),
        ("10", "10_c.ipynb"),
        ("--route 12", "standard/00_a.ipynb"),
        ("4 --route everything", "04_b.ipynb"),
        ("10 --route short", "10_c.ipynb"),
        ("lab my-workbook/standard 4", "standard/04_b.ipynb"),
        ("lab my-workbook/short/04_b.ipynb", "short/04_b.ipynb"),
    ],
)
def test_a_new_learner(opens, line, page):
    assert opens(line) == page


def test_a_returning_learner_goes_on_where_they_were(opens):
    work_on("short/00_a.ipynb")
    work_on("standard/04_b.ipynb")
    assert opens() == "standard/04_b.ipynb" and opens("0") == "short/00_a.ipynb"
    assert opens("--route 3") == "short/00_a.ipynb"
    work_on("10_c.ipynb")
    assert opens() == "10_c.ipynb" and opens("4") == "standard/04_b.ipynb"


def test_a_folder_from_before_the_editions_gains_them_and_opens_its_work(opens):
    with Manifest(HOME, "lab") as record:
        record.remove(name for name in record.files if "/" in name)
    work_on("04_b.ipynb")
    assert opens() == "04_b.ipynb" and opens("0") == "00_a.ipynb"
    assert "x = 7" in (HOME / "04_b.ipynb").read_text() and (HOME / "short/04_b.ipynb").exists()
    assert not list(HOME.rglob("*.new*"))


def test_a_handout_opens_only_on_its_own_route(opens, capsys):
    assert main(["handout", "lab", "--route", "short"]) == 0
    assert opens("lab lab 4 --route short") == "04_b.ipynb"
    assert main(["lab", "lab", "--route", "standard"]) == 2
    assert "Leave out --route" in capsys.readouterr().err
    assert main(["fresh", "10", "lab"]) == 2 and not Path("lab/10_c.ipynb").exists()
    assert server.page_of(Path("lab")).endswith("00_a.ipynb")


def test_fresh_renews_the_copy_that_was_saved_last(opens, capsys):
    work_on("04_b.ipynb")
    work_on("short/04_b.ipynb")
    assert main(["fresh", "4"]) == 0 and "04_b.old.ipynb" in capsys.readouterr().out
    with_work = {path.as_posix() for path in HOME.rglob("*.ipynb") if "x = 7" in path.read_text()}
    assert with_work == {"my-workbook/04_b.ipynb", "my-workbook/short/04_b.old.ipynb"}
    assert opens() == "short/04_b.ipynb"
    assert main(["fresh", "4", "--route", "complete"]) == 0 and (HOME / "04_b.old.ipynb").exists()


def test_fresh_does_not_say_that_work_was_kept_if_none_was_saved(capsys):
    assert main(["fresh", "4"]) == 0
    assert ".old" not in capsys.readouterr().out and not list(HOME.rglob("*.old*"))


@pytest.mark.parametrize("word", ["99", "0,4", "0-4", "smacof"])
@pytest.mark.parametrize("in_handout", [False, True])
def test_fresh_asks_for_one_chapter(word, in_handout, capsys):
    if in_handout:
        shutil.rmtree(HOME)
        assert main(["handout", str(HOME)]) == 0
    assert main(["fresh", word]) == 2
    said = capsys.readouterr().err
    assert "Name one chapter" in said and "range" not in said
