"""An instructor's course, made by the recipe that `mdslab adapt` leaves in it."""

import re
import shutil
from pathlib import Path

import pytest

from mdslab.cli import main
from mdslab.course import chapters
from mdslab.course.classroom.stored_verdicts import attempts_in
from mdslab.course.editions import validation
from mdslab.course.site import assemble
from mdslab.workbook import check

TEXT, CHECKS = Path("course/text/00_start_here.md"), Path("course/checks/00_start_here.py")


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def make_course():
    """Reword a section, drop an exercise, and add one with its own check and data file."""
    assert main(["adapt", "course", "--chapters", "0"]) == 0
    recipe = Path("course/README.txt").read_text("utf-8")
    cells = re.search(r"(?s)<!-- #region.*```\n", recipe)[0]
    cells = cells.replace("6 * 5 / 2", 'int(open("files/towns.txt").read()) * 5 / 2')
    Path("course/files/towns.txt").write_text("6")
    text = TEXT.read_text("utf-8")
    start = text.index('<!-- #region tags=["exercise"] -->\n### Exercise 0.2')
    TEXT.write_text(text[:start] + cells + text[text.index("\nAbove, ") :], "utf-8")
    edit(TEXT, "Nobody needs MDS", "Our class does not need MDS")
    with CHECKS.open("a", encoding="utf-8") as file:
        file.write("\n" + re.search(r"(?s)EXERCISES\[.*\n\)\n", recipe)[0])


@pytest.fixture
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    make_course()


def test_adapt_overwrites_nothing(course, capsys):
    before = TEXT.read_bytes()
    assert main(["adapt", "course", "--chapters", "0,4"]) == 0
    assert TEXT.read_bytes() == before and f"Kept your {TEXT}" in capsys.readouterr().out
    assert Path("course/slides/04_smacof.md").exists()


@pytest.mark.slow
def test_students_do_it_with_the_stock_package(course, monkeypatch, capsys):
    assert main(["handout", "lab", "--chapters", "0", "--course", "course"]) == 0
    shutil.rmtree("course")
    monkeypatch.chdir("lab")
    path = Path("00_start_here.ipynb")
    assert "Our class does not" in str(chapters.read(path).cells)
    assert Path("files/towns.txt").exists() and "Solution" not in path.read_text("utf-8")
    assert check("pairs-of-six", 15) and "twice" in check("pairs-of-six", 30).message

    Path("checks/00_start_here.py").write_text("open('ran', 'w')")
    names = [attempt.exercise for attempt in attempts_in(path)]
    assert "pairs-of-six" in names and "four-remarks" not in names
    assert main(["progress", "."]) == 0 and not Path("ran").exists()
    assert main(["fresh", "0", "."]) == 2 and "your instructor" in capsys.readouterr().err


@pytest.mark.slow
def test_the_site_has_the_courses_exercise_and_deck(course, monkeypatch):
    """The other chapters and decks are left out, to keep the build short."""
    parts, find_decks = chapters.parts, assemble.find_decks

    def first_chapter_only(folder=None):
        return {"Ours": next(iter(parts(folder).values()))[:1]}

    monkeypatch.setattr(chapters, "parts", first_chapter_only)
    monkeypatch.setattr(assemble, "find_decks", lambda folder: find_decks(folder)[:1])
    monkeypatch.setattr(assemble, "reference_pages", lambda: {"api": "# Reference"})
    monkeypatch.setattr(validation, "check_file_names", lambda notebooks: None)
    TEXT.write_text(re.sub(r"\]\(\d\d_[^)]+\)", "]", TEXT.read_text("utf-8")), "utf-8")
    deck = "# Ours\n\n## Vote\n\n{question} pairs-of-six"
    Path("course/slides/00_start_here.md").write_text(deck)
    assert main(["book", "site", "--course", "course"]) == 0
    for page in ("00_start_here.html", "lectures/00_start_here.html"):
        assert 'data-exercise="pairs-of-six"' in Path("site", page).read_text("utf-8")


@pytest.mark.parametrize(
    ("path", "old", "new", "named", "reason"),
    [
        (CHECKS, '["pairs-of-six"]', '["other"]', TEXT, '"pairs-of-six" has no definition'),
        (CHECKS, '["pairs-of-six"]', '["misprint"]', CHECKS, '"misprint" is used twice'),
        (CHECKS, '["pairs-of-six"]', '["gram-bug"]', CHECKS, '"gram-bug" is used twice'),
        (CHECKS, "answer=15,", "answer=15", CHECKS, "is not valid Python"),
        (TEXT, "files/towns.txt", "files/cities.txt", TEXT, "no such file"),
        pytest.param(
            CHECKS, "answer=15", "answer=16", TEXT, "fails its check", marks=pytest.mark.slow
        ),
    ],
)
def test_a_mistake_is_named_with_its_file(course, capsys, path, old, new, named, reason):
    edit(path, old, new)
    assert main(["handout", "out", "--course", "course"]) == 2
    said = capsys.readouterr().err
    assert f"{named}: " in said and reason in said and not Path("out").exists()
