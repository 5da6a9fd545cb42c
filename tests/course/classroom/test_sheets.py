"""`mdslab sheet`: papers that differ, a key that fits them, and nothing given away or lost."""

import csv
import json
import re
from pathlib import Path

import pytest

from mdslab.cli import main
from mdslab.workbook import practice
from mdslab.workbook.practice import kinds

FILES = ["key.csv", "key.html", "sheets.html"]
OWN_KIND = """
from mdslab.workbook.practice import Problem, Step

TITLE = "Pairs"


def draw(random):
    n = random.integer(4, 400)
    step = Step(
        name="pairs", ask="Count the pairs.", marks=1, answer=n * (n - 1) // 2, hint="", working="…"
    )
    return Problem(question=f"There are {n} objects.", given={"n": n}, steps=[step])
"""


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def key(folder="out"):
    with open(Path(folder, "key.csv"), encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def written(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_the_key_passes_the_checks_of_the_problems_that_its_seeds_give():
    assert main(["sheet", "out", "--copies", "3"]) == 0
    rows = key()
    assert sorted(written("out")) == FILES
    assert list(rows[0]) == ["copy", "problem", "seed", "step", "answer"]
    assert {(row["copy"], row["problem"]) for row in rows} == {
        (copy, name) for copy in "123" for name in kinds.names()
    }
    for row in rows:
        answer = row["answer"] if row["answer"].isalpha() else json.loads(row["answer"])
        assert practice(row["problem"], seed=int(row["seed"])).check(**{row["step"]: answer}), row


def test_each_copy_differs_and_no_sheet_holds_a_seed_or_any_working():
    assert main(["sheet", "out", "--problems", "classical,pava", "--seed", "987654321"]) == 0
    sheets = Path("out/sheets.html").read_text("utf-8")
    copies = [re.sub(r"Copy \d+", "", copy) for copy in sheets.split("<article")[1:]]
    assert len({copy.partition("</article>")[0] for copy in copies}) == 30
    assert not [s for s in {"987654321", *(row["seed"] for row in key())} if s in sheets]
    assert not re.search(r"seed|pool them|Check:|<strong>|<script|https?:", sheets)
    assert "--seed 987654321" in Path("out/key.html").read_text("utf-8")


def test_a_seed_gives_the_same_sheets_and_no_seed_gives_new_ones():
    for folder, seed in {"a": ["--seed=5"], "b": ["--seed=5"], "c": [], "d": []}.items():
        assert main(["sheet", folder, "--problems=pava", "--copies=4", *seed]) == 0
    assert written("a") == written("b") and key("c") != key("d")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--problems=pavva", "Did you mean pava?"),
        ("--problems=,", "names no kind"),
        ("--copies=0", "at least 1"),
        ("--seed=-1", "at least 0"),
        ("--course=nowhere", "no folder"),
    ],
)
def test_a_refusal_writes_nothing(options, words, capsys):
    assert main(["sheet", "out", options]) == 2
    assert words in capsys.readouterr().err and not Path("out").exists()


def test_sheets_are_never_overwritten(capsys):
    assert main(["sheet", "out", "--problems=pava"]) == 0
    before = written("out")
    assert main(["sheet", "out"]) == 2
    assert "already has" in capsys.readouterr().err and written("out") == before


def test_a_course_can_add_a_kind():
    Path("mine/problems").mkdir(parents=True)
    Path("mine/problems/pairs.py").write_text(OWN_KIND, "utf-8")
    assert main(["sheet", "out", "--course=mine", "--problems=pairs,pava", "--copies=2"]) == 0
    assert [row["problem"] for row in key()][:2] == ["pairs", "pava"]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_each_problem_prints_on_one_page(browser, paper):
    assert main(["sheet", "out", "--copies=4", "--seed=1"]) == 0
    page = browser.new_page()
    page.goto(Path("out/sheets.html").resolve().as_uri())
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 4 * len(kinds.names())
    page.close()
