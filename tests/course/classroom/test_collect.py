"""`mdslab collect`, and `progress` on the same download. test_marking.py goes on to the marks."""

import csv
import json
import zipfile
from pathlib import Path

import nbformat
import pytest

from mdslab.cli import main
from mdslab.course import chapters
from mdslab.course.classroom import download, marking
from mdslab.course.classroom.submissions import students_in
from mdslab.course.editions import book
from tools import scripted_class as scripted
from tools.scripted_class import CHAPTER, HABITS, with_tag, zipped

NAME = CHAPTER.name
BLANK = marking.released(book.notebook(CHAPTER, beside=[NAME]), CHAPTER, [NAME])


def work(change=lambda notebook: None):
    notebook = scripted.worked(BLANK)
    change(notebook)
    return json.dumps(notebook).encode()


DONE = work()


@pytest.fixture
def collect(tmp_path, monkeypatch, capsys):
    """In a course folder, gives a function that collects a zip file and returns what it said."""
    (tmp_path / "course/release/lab").mkdir(parents=True)
    (tmp_path / "course/source").mkdir()
    monkeypatch.chdir(tmp_path / "course")
    Path("release/lab", NAME).write_bytes(BLANK)

    def run(files, code=0):
        content = files if isinstance(files, bytes) else zipped(files)
        Path("../in.zip").write_bytes(content)
        assert main(["collect", "../in.zip", "lab"]) == code
        assert Path("../in.zip").read_bytes() == content
        printed = capsys.readouterr()
        return printed.out + printed.err

    return run


def submitted():
    return sorted(path.name for path in Path("submitted").iterdir())


def sources(student, tag):
    notebook = chapters.read(Path("submitted", student, "lab", NAME))
    nbformat.validate(notebook)
    return [cell.source for cell in with_tag(notebook, tag)]


def test_every_habit_gives_one_student_with_the_same_answers(collect, capsys):
    said = collect(scripted.download(Path("release/lab", NAME), len(HABITS)))
    assert len(submitted()) == len(HABITS)
    for student in submitted():
        assert sources(student, "written") == [scripted.PROSE]
        code = sources(student, "stub")
        assert "while" not in str(code) and "raise" not in str(code)
        names = {"np": scripted.np}
        exec("\n".join(code), names)
        found = [names[name] for name in ("a_to_c", "choice", "c_to_d", "should_read")]
        assert found == [7, "c", 14, 46], student
        assert scripted.check("error-by-city", names["error_by_city"])
    repairs, looks = said.split("Look at these yourself:")
    for words in ("copy of the answer cell", "metadata", "was deleted", "new cell", "latest"):
        assert words in repairs
    assert "kept the student's text" not in repairs  # no edition's own prose is taken for theirs
    assert looks.count("\n  ") == 1 and "self-study" in looks

    for place in ("../in.zip", "."):
        assert main(["progress", place, "--csv", "../rows.csv"]) == 0
        with open("../rows.csv", encoding="utf-8") as file:
            assert sorted({row["student"] for row in csv.DictReader(file)}) == submitted()
        assert "5 answered, not run" in capsys.readouterr().out


def test_a_guess_that_may_cost_a_mark_is_shown(collect):
    def two_answers(notebook):
        scripted.duplicates_an_answer(notebook)
        scripted.clears_the_outputs(notebook)

    def only_prose(notebook):
        stub = with_tag(notebook, "stub")[0]
        stub["source"] = "a_to_c = ..."
        scripted.insert_after(notebook, stub, scripted.new_cell("It is seven.", "markdown"))

    def wrong_name(notebook):
        with_tag(notebook, "stub")[2]["source"] = "distance = 14"

    def other_answer(notebook):
        with_tag(notebook, "stub")[0]["source"] = "a_to_c = 8"

    files = {"ada/a.ipynb": work(two_answers), "ben/a.ipynb": work(only_prose)}
    files |= {"cem/a.ipynb": DONE, "cem/a (1).ipynb": work(other_answer), "dov/a.pdf": b"%PDF-1"}
    files["eve/a.ipynb"] = work(wrong_name)
    looks = collect(files).split("Look at these yourself:")[1]
    assert "ada: 0.3: has several answers" in looks and "ben: 0.1: has text but no code" in looks
    assert "cem: cannot tell which copy is the latest. Took cem/a (1).ipynb" in looks
    assert "eve: 0.3: gets no mark, since no cell there sets `c_to_d`" in looks
    assert "dov: no usable notebook: a.pdf (it is a PDF)" in looks
    assert main(["progress", "../in.zip", "--csv", "rows.csv"]) == 0
    assert ",dov,0,no usable notebook" in Path("rows.csv").read_text("utf-8")
    assert "It is seven." in Path("submitted/ben/lab", NAME).read_text("utf-8")


def test_an_answer_in_several_cells_is_kept_whole_and_in_order(collect):
    def in_steps(notebook):
        stub = with_tag(notebook, "stub")[2]
        stub["source"] = "%%time\nc_to_d = [0, 9]"
        steps = ["import math", "c_to_d[0] = math.sqrt(25)", "c_to_d = sum(c_to_d)"]
        scripted.insert_after(notebook, stub, *map(scripted.new_cell, steps))
        scripted.clears_the_outputs(notebook)

    assert "Look at" not in collect({"ada/a.ipynb": work(in_steps)})
    names = {}
    exec(sources("ada", "stub")[2], names)
    assert names["c_to_d"] == 14


def test_a_second_collect_takes_in_late_work_and_loses_nothing(collect):
    first = {f"ada_1_10_{NAME}": BLANK, f"ben_2_11_{NAME}": DONE, f"cem_3_12_{NAME}": DONE}
    collect(first)
    edited = Path("submitted/ben_2/lab", NAME)
    edited.write_bytes(edited.read_bytes() + b" ")
    before = edited.read_bytes()
    later = {"ada_LATE_1_20_x-1.ipynb": DONE, f"ben_2_11_{NAME}": DONE, "dov_4_21_x.ipynb": DONE}
    said = collect(later)
    assert submitted() == ["ada_1", "ben_2", "cem_3", "dov_4"] and edited.read_bytes() == before
    assert "--force" in said and "marks it as late" in said
    assert len(list(Path("submitted/ada_1/lab/.earlier").iterdir())) == 1
    assert "kept the later attempt" in collect(first)
    assert sources("ada_1", "stub")[0] == "a_to_c = 7"


def test_nothing_is_written_outside_submitted_and_no_check_of_a_students(collect, tmp_path):
    names = ["../../a/x.ipynb", "/b/x.ipynb", "C:\\c\\..\\x.ipynb", "*[d]\x1b/x.ipynb"]
    names += [f"{'e' * 300}/x.ipynb", "Fay/x.ipynb", "fay/x.ipynb"]
    said = collect(dict.fromkeys(names, DONE) | {"fay/checks/00_start_here.py": b"1 / 0"})
    assert len({name.casefold() for name in submitted()}) == len(names) and "\x1b" not in said
    made = {path.relative_to(tmp_path).parts[:2] for path in tmp_path.rglob("*") if path.is_file()}
    assert made == {("in.zip",), ("course", "release"), ("course", "submitted")}
    assert not list(tmp_path.rglob("*.py"))


def test_limits_refuse_the_download_or_skip_one_student(collect, monkeypatch):
    nested = DONE
    for _ in range(download.DEEPEST):
        nested = zipped({"in.zip" if nested is not DONE else NAME: nested})
    monkeypatch.setattr(download, "MOST_BYTES_IN_ONE", 10**6)
    large = zipped({NAME: DONE, "zeros": bytes(2 * 10**6)})
    said = collect({"ada/a.zip": nested, "ben/a.zip": large, "cem/a.ipynb": DONE})
    assert submitted() == ["cem"] and "inside 3 others" in said and "more than 1 MB" in said
    monkeypatch.setattr(download, "MOST_FILES", 2)
    assert "more than 2 files" in collect({f"{k}/a.ipynb": DONE for k in "abc"}, code=2)


def test_refusals_say_what_to_do(collect, capsys):
    assert "found no notebook" in collect({"a.pdf": b"%PDF"}, code=2)
    refused = {
        ("../in.zip", "lab9"): "are: lab",
        (".", "lab"): "its own",
        ("no", "lab"): "is no no",
    }
    for arguments, words in refused.items():
        assert main(["collect", *arguments]) == 2 and words in capsys.readouterr().err
    assert not Path("submitted").exists()


@pytest.mark.parametrize(
    ("names", "students"),
    [
        (["a_1_10_x.ipynb", "a_1_11_x-1.ipynb", "b_LATE_2_12_x (2).ipynb"], ["a_1", "b_2"]),
        ([f"A B_{k}_assignsubmission_file_x.ipynb" for k in (1, 2)], ["A_B_1", "A_B_2"]),
        ([f"{k}-9 - A B - Dec 5, 2024 1149 AM/x.ipynb" for k in (1, 2)], ["A_B_1", "A_B_2"]),
        (["g/ada.ipynb", "g/ben.ipynb", "g/cem.ipynb", "dov.ipynb"], ["ada", "ben", "cem", "dov"]),
        ([f"ada_{NAME}", "ada_00_start_here (2).ipynb", f"ben_{NAME}"], ["ada", "ben"]),
    ],
)
def test_a_folder_and_its_zip_have_the_same_students(tmp_path, names, students):
    (tmp_path / "in.zip").write_bytes(zipped(dict.fromkeys(names, DONE)))
    with zipfile.ZipFile(tmp_path / "in.zip") as archive:
        archive.extractall(tmp_path / "in")
    for path in (tmp_path / "in", tmp_path / "in.zip"):
        assert [student.name for student in students_in([path])] == students
