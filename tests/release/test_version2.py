"""What release 602f19f stored, in format version 2, is still read whole. It wrote the fixtures."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from mdslab.cli import main
from mdslab.course import chapters, site
from mdslab.course.editions.manifest import Manifest
from mdslab.course.site.answers import answer_box
from mdslab.workbook import check
from mdslab.workbook.judging.catalogue import find
from tools.chapters import execute

STORED = Path(__file__).with_name("stored") / "version2"
NAME = "00_start_here.ipynb"


def test_stored_verdicts_give_the_same_csv(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in/ada").mkdir(parents=True)
    shutil.copy(STORED / "submitted.ipynb", Path("in/ada", NAME))
    assert main(["progress", "in", "--csv", "rows.csv"]) == 0
    rows = Path("rows.csv").read_text("utf-8").replace("\\", "/")
    assert rows == (STORED / "progress.csv").read_text("utf-8")


def test_an_assignment_is_collected_and_its_hidden_tests_give_the_same_marks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for place, file in {"release/lab": "release.ipynb", "in/ada": "submitted.ipynb"}.items():
        Path(place).mkdir(parents=True)
        shutil.copy(STORED / file, Path(place, NAME))
    assert main(["collect", "in", "lab"]) == 0
    cells = chapters.read(Path("submitted/ada/lab", NAME)).cells
    answers = [cell.source for cell in cells if chapters.tagged(cell, "stub")]
    tests = [c.source for c in chapters.read(STORED / "source.ipynb").cells if "HIDDEN" in c.source]
    marks = []
    names = {"__name__": "__main__", "np": np, "check": check, "display": marks.append}
    for answer, test in zip(answers, tests, strict=True):
        execute(answer.replace("raise NotImplementedError()", ""), names)
        execute(test.partition("\nassert _verdict")[0], names)
    assert [mark.outcome for mark in marks] == ["right", "wrong", "right", "untried"]
    assert NAME in Manifest(STORED, "nbgrader").files


@pytest.mark.slow
@pytest.mark.browser
def test_a_readers_stored_answer_comes_back(browser, tmp_path):
    static = Path(site.__file__).with_name("static")
    scripts = (static / f"{name}.js" for name in ("expression", "verdict", "answers"))
    html = f"<meta charset=utf-8><div>{answer_box('smudged-entry', find('smudged-entry'))}</div>"
    html += "".join(f'<script src="{path.as_uri()}"></script>' for path in scripts)
    (tmp_path / "page.html").write_text(html, "utf-8")
    page = browser.new_page()
    stored = json.dumps({"text": "5 + 9", "checked": True})
    page.add_init_script(f"localStorage.setItem('mdslab-answer:smudged-entry', '{stored}')")
    page.goto((tmp_path / "page.html").as_uri())
    assert page.locator("input").input_value() == "5 + 9"
    assert page.locator("output").text_content() == "✓ Right."
    page.close()
