"""An instructor's course, made by the recipe that `mdslab adapt` leaves in it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from mdslab.cli import main
from mdslab.course import chapters
from mdslab.course.classroom.stored_verdicts import attempts_in
from mdslab.course.editions import book, texts, validation
from mdslab.course.editions.routes import ROUTES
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


def no_run(monkeypatch):
    """Leave out the kernel. The chapters' own tests run their code."""
    monkeypatch.setattr(texts, "run", lambda notebook, folder: None)


@pytest.mark.slow
@pytest.mark.parametrize("route", ROUTES)
def test_a_changed_copy_of_every_chapter_is_accepted(route, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    no_run(monkeypatch)
    assert main(["adapt", "course"]) == 0
    for text in Path("course/text").iterdir():
        changed = re.sub(
            r"(?m)^# .*", r"\g<0>\n\nA line of ours.", text.read_text("utf-8"), count=1
        )
        text.write_text(changed, "utf-8")
    for out, options in {"plain": [], "marked": ["--nbgrader"]}.items():
        assert main(["handout", out, "--course", "course", "--route", route, *options]) == 0
        written = [path.read_text("utf-8") for path in Path(out).glob("*.ipynb")]
        assert len(written) == len(book.chapters_on(route)) and not Path(out, "checks").exists()
        assert all("A line of ours." in text for text in written)


def new_chapter(stem, body):
    """Write a chapter that ends with the recipe's exercise, asked under the name `count-pairs`."""
    recipe = re.search(r"(?s)<!-- #region.*```\n", Path("course/README.txt").read_text("utf-8"))[0]
    exercise = recipe.replace("pairs-of-six", "count-pairs").replace("6 * 5", "10 * 9")
    path = Path(f"course/text/{stem}.md")
    path.write_text(f"# {stem[:2]}. Ours\n\n{body}\n\n{exercise}", "utf-8")
    return path


def hand_out(options):
    return main(["handout", "out", "--course", "course", *options.split()])


def test_a_new_chapter_may_ask_an_exercise_of_the_workbook(course, monkeypatch, capsys):
    no_run(monkeypatch)
    path = new_chapter("20_ours", "Text.")
    assert hand_out("--chapters 20") == 0 and not Path("out/checks").exists()
    edit(path, '"count-pairs", pairs', '"pairs-of-six", pairs')
    edit(path, '"count-pairs", solution', '"pairs-of-six", solution')
    assert hand_out("--chapters 20") == 2 and "Give it a new name" in capsys.readouterr().err


def test_a_courses_own_chapter_17_from_an_earlier_release_still_goes_out(course, monkeypatch):
    no_run(monkeypatch)
    new_chapter("17_my_topic", "Text.")
    assert hand_out("--chapters 17") == 0
    assert [path.name for path in Path("out").glob("*.ipynb")] == ["17_my_topic.ipynb"]


@pytest.mark.parametrize("language", ["bash", "sh", "R", "javascript", "html", ""])
def test_only_python_blocks_are_code(tmp_path, language):
    example = f"Type:\n\n```{language}\nls\n\n\nls\n```\n\nor\n\n```{language}\npwd\n```"
    (tmp_path / "text.md").write_text(f"{example}\n\n```python\nx = 1\n```\n")
    cells = texts.read(tmp_path / "text.md").cells
    assert [(c.cell_type, c.source) for c in cells] == [("markdown", example), ("code", "x = 1")]


def test_a_cell_that_needs_one_off_the_route_is_named(course, monkeypatch, capsys):
    no_run(monkeypatch)
    body = '```python tags=["from-standard"]\nn = 3\n```\n\n```python\nprint(n)\n```'
    path = new_chapter("20_ours", body)
    assert hand_out("--chapters 20 --route standard") == 0
    assert hand_out("--chapters 20 --route short") == 2 and "uses `n`" in capsys.readouterr().err
    edit(path, "Ours\n", "Ours\n\nA<!-- from standard --> B\n")
    assert hand_out("--chapters 20") == 2 and "is incomplete" in capsys.readouterr().err


def test_problems_go_with_practice_and_old_checks_are_taken_back(course, monkeypatch):
    no_run(monkeypatch)
    Path("course/problems").mkdir()
    Path("course/problems/ours.py").write_text("# a kind")
    assert hand_out("--exercises pairs-of-six") == 0 and Path("out/checks", CHECKS.name).exists()
    assert hand_out("--exercises 0.1") == 0
    assert not Path("out/checks").exists() and not Path("out/problems").exists()
    new_chapter("20_ours", '```python\npractice("ours")\n```')
    assert hand_out("--chapters 20") == 0 and Path("out/problems/ours.py").read_text() == "# a kind"


@pytest.mark.slow
def test_marked_homework_goes_through_nbgrader_with_one_check(course, monkeypatch):
    # nbgrader calls `alembic` by name, so the environment must be active.
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for path in (TEXT, CHECKS):
        path.write_text(path.read_text("utf-8").replace("pairs-of-six", "größe"), "utf-8")
    options = "--course course --nbgrader --exercises größe,4.2"
    assert main(["handout", "source/hw", *options.split()]) == 0
    for step in ("generate_assignment hw", f"validate source/hw/{TEXT.stem}.ipynb"):
        command = [sys.executable, "-m", "nbgrader", *step.split()]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "passes all the tests" in done.stdout
    (shipped,) = Path("release/hw/checks").glob("*.py")
    assert shipped.read_text("utf-8").count("Exercise(") == 1
    released = [path.read_text("utf-8") for path in Path("release/hw").glob("*.ipynb")]
    assert len(released) == 2 and not re.search("# Solution|shows the answer", str(released))
