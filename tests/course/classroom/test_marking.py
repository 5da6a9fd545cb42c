"""`mdslab handout --nbgrader`, through the real nbgrader."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbgrader.api import Gradebook
from nbgrader.nbgraderformat import MetadataValidator

from mdslab.cli import main
from mdslab.course import chapters
from mdslab.course.classroom import marking
from mdslab.course.classroom.stored_verdicts import attempts_in
from mdslab.course.editions import book, folders, learner_notebooks
from mdslab.course.editions.copies import write_handout
from tools import scripted_class

TEACHING = (Path(__file__).parents[3] / "docs" / "teaching.md").read_text("utf-8")
CHOSEN = "5,13,14"  # every kind of exercise, the project and the glossary
NAMES = [path.name for path in chapters.find(CHOSEN)]


def nbgrader(course, *arguments, may_fail=False):
    command = [sys.executable, "-m", "nbgrader", *arguments]
    # It calls `alembic` by name, so the environment must be active.
    active = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    # This spares each of its processes the slow import that `mdslab.cli.main` leaves out too.
    (course / "rfc3987_syntax.py").write_text("raise ImportError")
    active["PYTHONPATH"] = str(course)
    result = subprocess.run(command, cwd=course, env=active, capture_output=True, encoding="utf-8")
    assert may_fail or result.returncode == 0, result.stderr
    return result.stdout


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if chapters.tagged(cell, tag)]


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """A course with the settings that the docs give, and an assignment."""
    course = tmp_path_factory.mktemp("course")
    settings = re.search(r"```python\n(\s*c\.ClearSolutions.*?)```", TEACHING, re.S)[1]
    (course / "nbgrader_config.py").write_text(re.sub(r"(?m)^ +", "", settings))
    assert main(["handout", str(course / "source/lab"), "--chapters", CHOSEN, "--nbgrader"]) == 0
    nbgrader(course, "generate_assignment", "lab")
    return course


@pytest.mark.slow
@pytest.mark.parametrize("chapter", chapters.find(CHOSEN), ids=lambda path: path.stem)
def test_the_released_copy_is_the_handout_with_its_text_locked(course, chapter):
    released = chapters.read(course / "release/lab" / chapter.name)
    handout = nbformat.reads(learner_notebooks.handout(chapter, NAMES).decode(), as_version=4)
    assert folders.is_handout(course / "release/lab")
    for cell, plain in zip(released.cells, handout.cells, strict=True):
        if "shows the answer" in plain.source:
            assert "shows the answer" not in cell.source
        else:
            assert cell.source.strip() == plain.source.strip()
        assert not cell.get("outputs")
        assert cell.metadata.get("jupyter") == plain.metadata.get("jupyter")
        role = cell.metadata.get("nbgrader", {})
        is_text = cell.cell_type == "markdown" and not chapters.tagged(cell, "written")
        locked = is_text or chapters.tagged(cell, "check")
        assert cell.metadata.get("editable", True) != locked
        assert role.get("solution", False) == chapters.tagged(cell, "stub", "written")
        assert (role.get("points", 0) > 0) == chapters.tagged(cell, "check", "written")


@pytest.mark.slow
def test_blank_partly_right_and_solved_submissions_with_nbgraders_own_settings(tmp_path):
    (path,) = write_handout(tmp_path / "source/lab", "0", nbgrader=True)
    nbgrader(tmp_path, "generate_assignment", "lab")
    released, source = tmp_path / "release/lab" / path.name, chapters.read(path)
    solved = [cell.source for cell in tagged(source, "stub")]
    assert "solution" not in str([cell.source for cell in tagged(chapters.read(released), "stub")])

    work = {name: chapters.read(released) for name in ("blank", "partly", "solved")}
    for cell, answer in zip(tagged(work["solved"], "stub"), solved, strict=True):
        cell.source = answer
    tagged(work["solved"], "written")[0].source = "Because."
    first, second, *_ = tagged(work["partly"], "stub")
    wrong = chapters.check_call(tagged(source, "check")[1].source).answer
    first.source, second.source = solved[0], f"{wrong} = -123"
    tagged(work["partly"], "check")[1].source = "print('✓ Right.')"
    # A right answer keeps its point even if it warns.
    position = next(k for k, answer in enumerate(solved) if "def solution(" in answer)
    name = chapters.check_call(tagged(source, "check")[position].source).answer
    tagged(work["solved"], "stub")[
        position
    ].source += f"\nimport sys\n{name} = lambda *a, f={name}: print('oh', file=sys.stderr) or f(*a)"
    for student, notebook in work.items():
        (tmp_path / "submitted" / student / "lab").mkdir(parents=True)
        nbformat.write(notebook, tmp_path / "submitted" / student / "lab" / path.name)

    nbgrader(tmp_path, "autograde", "lab")
    nbgrader(tmp_path, "export")
    with (tmp_path / "grades.csv").open() as file:
        rows = {row["student_id"]: row for row in csv.DictReader(file)}
    automatic = len(solved) * marking.CHECK_POINTS
    scores = {student: float(row["score"]) for student, row in rows.items()}
    assert scores == {"blank": 0, "partly": marking.CHECK_POINTS, "solved": automatic}
    assert float(rows["solved"]["max_score"]) == automatic + marking.WRITTEN_POINTS
    outcomes = [a.outcome for a in attempts_in(tmp_path / "autograded/partly/lab" / path.name)]
    assert outcomes == ["right", "wrong", *["untried"] * (len(solved) - 2)]


@pytest.mark.slow
def test_an_untidy_class_with_a_course_of_its_own_gets_equal_marks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["adapt", "mine", "--chapters", "0"]) == 0
    checks = Path("mine/checks/00_start_here.py")
    lenient = checks.read_text("utf-8").replace("answer=64,", "answer=64, tolerance=0.5,")
    checks.write_text(lenient, "utf-8")
    handout = ["handout", "source/lab", "--chapters", "0", "--nbgrader", "--course", "mine"]
    assert main(handout) == 0
    nbgrader(tmp_path, "generate_assignment", "lab")
    (released,) = Path("release/lab").glob("*.ipynb")
    assert "NotImplementedError" in released.read_text("utf-8")
    said = nbgrader(tmp_path, "validate", released)
    assert "Success" not in said and "Not tried yet" in said

    Path("in.zip").write_bytes(scripted_class.download(released, 3))
    assert main(["collect", "in.zip", "lab"]) == 0
    own_checks = next(Path("submitted").iterdir()) / "lab/checks"
    own_checks.mkdir()
    for name in ("00_start_here.py", "00_a.py"):
        (own_checks / name).write_text('raise SystemExit("along-a-road", "misprint")')
    nbgrader(tmp_path, "autograde", "lab")
    nbgrader(tmp_path, "export")
    with open("grades.csv", encoding="utf-8") as file:
        scores = [float(row["score"]) for row in csv.DictReader(file)]
    assert scores == [scripted_class.MARK + 1] * 3  # this course lets the last answer pass too


@pytest.mark.slow
def test_a_class_with_harmless_habits_gets_its_marks_and_review_lists_the_rest(
    course, monkeypatch, capsys
):
    def hand_in(**students):
        files = {f"{who}/{name}": data for who in students for name, data in students[who].items()}
        Path("in.zip").write_bytes(scripted_class.zipped(files))
        assert main(["collect", "in.zip", "zero"]) == 0

    def with_answer(code, prose=scripted_class.PROSE):
        notebook = scripted_class.worked(blank)
        scripted_class.with_tag(notebook, "stub")[2]["source"] = code
        scripted_class.with_tag(notebook, "written")[0]["source"] = prose
        return {"x.ipynb": json.dumps(notebook).encode()}

    def reviewed():
        capsys.readouterr()
        assert main(["review", "zero"]) == 0
        return capsys.readouterr().out.splitlines()

    monkeypatch.chdir(course)
    assert main(["handout", "source/zero", "--chapters", "0", "--nbgrader"]) == 0
    nbgrader(course, "generate_assignment", "zero")
    blank = Path("release/zero/00_start_here.ipynb").read_bytes()
    students = {}
    for seed in range(len(scripted_class.HARMLESS)):
        notebook, files = scripted_class.untidy(blank, seed)
        students[f"s{seed}"] = files | {"x.ipynb": json.dumps(notebook).encode()}
    hand_in(
        **students,
        crash=with_answer("import ctypes\nc_to_d = 14\nctypes.string_at(0)"),
        forgot=with_answer("from not_handed_in import c_to_d"),
        tidy=with_answer("c_to_d = 14"),
    )
    nbgrader(course, "autograde", "zero", may_fail=True)
    with Gradebook("sqlite:///gradebook.db") as marks:
        scores = {one.student.id: one.score for one in marks.assignment_submissions("zero")}
        marks.find_grade("misprint-written", "00_start_here", "zero", "tidy").manual_score = 2
        marks.db.commit()
    full = scripted_class.MARK
    assert scores == dict.fromkeys([*students, "tidy"], full) | {"crash": 0, "forgot": full - 1}
    died, failed = reviewed()
    assert died.startswith("crash: ") and "died" in died
    assert failed.startswith("forgot: 0.3: the saved check passed") and "not_handed_in" in failed

    hand_in(tidy=with_answer("c_to_d = 14", "A better reason."), s0=students["s0"])
    assert "tidy: 00_start_here.ipynb changed after it was marked" in reviewed()[-1]
    nbgrader(course, "autograde", "zero", "--force", "--student", "tidy")
    assert reviewed()[2:] == ["tidy: 0.5: the mark 2 was given by hand, to an earlier answer."]
    nbgrader(course, "generate_feedback", "zero", "--student", "s6")
    assert "base64,BBBB" in Path("feedback/s6/zero/00_start_here.html").read_text("utf-8")


def test_the_source_never_replaces_a_plain_handout(tmp_path, capsys):
    (path,) = write_handout(tmp_path, "0")
    assert main(["handout", str(tmp_path), "--chapters", "0", "--nbgrader"]) == 2
    assert "# Solution" not in path.read_text("utf-8")


@pytest.mark.parametrize("chapter", chapters.find(), ids=lambda path: path.stem)
def test_nbgrader_accepts_every_chapter(chapter):
    source = marking.source(book.notebook(chapter, beside=NAMES), chapter, NAMES)
    notebook = nbformat.reads(source.decode(), as_version=4)
    nbformat.validate(notebook)
    MetadataValidator().validate_nb(notebook)
