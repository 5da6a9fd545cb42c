"""`mdslab collect`, and `progress` on the same download. test_marking.py goes on to the marks."""

import csv
import errno
import json
import shutil
import unicodedata
import zipfile
from contextlib import suppress
from itertools import count
from pathlib import Path
from unittest.mock import patch

import nbformat
import pytest
from nbgrader.nbgraderformat import MetadataValidator

from mdslab.cli import main
from mdslab.course import chapters
from mdslab.course.classroom import collecting, download, marking
from mdslab.course.classroom.assignment import released_notebooks
from mdslab.course.classroom.repairing import repair
from mdslab.course.classroom.submissions import students_in
from mdslab.course.editions import book
from mdslab.course.saved import parse
from mdslab.export import write_whole
from tools import scripted_class as scripted
from tools.chapters import execute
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


def outcomes(student):
    """Run the student's cells as marking does, and return the outcome of each marked check."""
    notebook = chapters.read(Path("submitted", student, "lab", NAME))
    nbformat.validate(notebook)
    MetadataValidator().validate_nb(notebook)
    names, found = {"__name__": "__main__", "check": scripted.check}, {}
    for cell in notebook.cells:
        role = cell.metadata.get("nbgrader", {})
        if cell.cell_type == "code" and not chapters.tagged(cell, "skip-execution", "folded"):
            with suppress(Exception):
                value = execute(cell.source.removeprefix("%%time"), names)
                if role.get("grade"):
                    found[role["grade_id"]] = value.outcome
    return list(found.values())


FOUR_RIGHT = ["right"] * 4 + ["wrong"]


def test_every_habit_gives_one_student_with_the_same_marks(collect, capsys):
    said = collect(scripted.download(Path("release/lab", NAME), len(HABITS)))
    assert len(submitted()) == len(HABITS)
    for student in submitted():
        assert sources(student, "written")[-1] == scripted.PROSE
        assert outcomes(student) == FOUR_RIGHT, student
    repairs, looks = said.split("Look at these yourself:")
    for words in ("several answers", "metadata", "added a check", "leave out the line", "latest"):
        assert words in repairs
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
    assert "ada: 0.3: has several answers" in looks and "ben: 0.1: was tried, but no cell" in looks
    assert "cem: cannot tell which copy is the latest. Took cem/a.ipynb" in looks
    assert "eve: 0.3: gets 0, since no cell there sets `c_to_d`" in looks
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
    assert outcomes("ada") == FOUR_RIGHT


@pytest.mark.parametrize("seed", range(30))
def test_every_cell_picture_and_file_of_a_student_is_kept_in_its_order(collect, seed):
    notebook, files = scripted.untidy(BLANK, seed)
    platform = scripted.PLATFORMS[seed % 4]
    files[NAME] = json.dumps(notebook).encode()
    collect({platform.format(user=7, attempt=1, file=name): data for name, data in files.items()})
    (folder,) = Path("submitted").glob("*/lab")
    kept = iter(json.loads((folder / NAME).read_bytes())["cells"])
    for cell in notebook["cells"]:
        own = "".join(cell["source"]), cell.get("attachments")
        assert any(own == ("".join(one["source"]), one.get("attachments")) for one in kept)
    for name in files.keys() - {NAME}:
        assert (folder / name).read_bytes() == files[name]


@pytest.mark.parametrize("chapter", chapters.find("0-13,15,16"), ids=lambda path: path.stem)
def test_tidy_work_is_left_as_it_is(chapter, tmp_path):
    blank = marking.released(book.notebook(chapter), chapter, [chapter.name])
    write_whole(tmp_path / "release/lab" / chapter.name, blank)
    (released,) = released_notebooks(tmp_path, "lab")
    solved = marking.source(book.notebook(chapter), chapter, [chapter.name])
    done = json.loads(blank)
    for cell, ours in zip(
        with_tag(done, "stub"), with_tag(json.loads(solved), "stub"), strict=True
    ):
        cell["source"] = ours["source"]
    for content in (blank, json.dumps(done).encode()):
        repaired, notes = repair(parse(content), content, released)
        roles = [(cell.source, cell.grade_id) for cell in parse(repaired).cells]
        expected = [
            (c.source, c.grade_id * ("text-" not in c.grade_id)) for c in parse(content).cells
        ]
        assert roles == expected and not notes


def test_on_canvas_the_fuller_of_two_files_counts_whatever_their_ids(collect):
    def fewer(notebook):
        with_tag(notebook, "stub")[0]["source"] = "a_to_c = ..."
        with_tag(notebook, "check")[0]["outputs"] = []

    said = collect({f"ada_1_10_{NAME}": DONE, "ada_1_11_00_start_here.old.ipynb": work(fewer)})
    assert outcomes("ada_1") == FOUR_RIGHT and f"Took ada_1_10_{NAME}, and not" in said


def moodle(**numbers):
    return {f"{n[:-1]}_{k}_assignsubmission_file/x.ipynb": DONE for n, k in numbers.items()}


def test_on_moodle_one_person_stays_one_over_two_labs_and_namesakes_stay_two(collect, capsys):
    collect(moodle(Ada1=1, Li1=2, Li2=3))
    shutil.copy("../in.zip", "../first.zip")
    shutil.copytree("release/lab", "release/two")
    Path("../second.zip").write_bytes(zipped(moodle(Ada1=11, Li1=12, Li2=13, Ben1=14)))
    for _ in range(2):
        assert main(["collect", "../second.zip", "two"]) == 0
        assert submitted() == ["Ada_1", "Ben_14", "Li_12", "Li_13", "Li_2", "Li_3"]
    assert Path("submitted/Ada_1/two", NAME).exists()
    assert "Li_12: is new in the gradebook, but may be Li_2 or Li_3" in capsys.readouterr().out
    collect(moodle(Ada2=4))  # a namesake who hands in late
    assert "Ada_4" in submitted() and not Path("submitted/Ada_1/lab/.earlier").exists()
    both = students_in([Path("../first.zip"), Path("../second.zip")])
    assert [one.name for one in both if "Li" not in one.name] == ["Ada_1", "Ben_14"]
    assert len(both) == 6


@pytest.mark.parametrize(
    ("name", "code_page"),
    [("Søren", "cp850"), ("Иван", "cp866"), ("山田", "cp932"), ("José", "utf-8")],
)
def test_a_name_in_a_zip_file_without_its_code_page_is_read(collect, name, code_page):
    raw = unicodedata.normalize("NFD" if code_page == "utf-8" else "NFC", name).encode(code_page)
    content = zipped({f"{'Q' * len(raw)}/x.ipynb": DONE, "Aux/x.ipynb": DONE})
    collect(content.replace(b"Q" * len(raw) + b"/x", raw + b"/x"))
    assert name in submitted() and "Aux" not in submitted()


def test_a_decomposed_accent_in_a_folder_is_the_same_student(tmp_path):
    for student in (unicodedata.normalize("NFD", "José"), "Ben"):
        write_whole(tmp_path / student / NAME, DONE)
    assert [student.name for student in students_in([tmp_path])] == ["Ben", "José"]


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space")])
def test_a_collect_that_is_cut_short_ends_as_a_clean_one_when_it_is_run_again(collect, failure):
    def state():
        return {path: path.read_bytes() for path in Path("submitted").rglob("*") if path.is_file()}

    collect({f"ada_1_10_{NAME}": BLANK, f"ben_2_11_{NAME}": DONE})
    shutil.copytree("submitted", "../start")
    late = {f"ada_LATE_1_20_{NAME}": work(scripted.deletes_a_check), "ada_LATE_1_21_a.py": b"1"}
    late |= {f"ben_2_11_{NAME}": DONE, f"cem_3_22_{NAME}": work(scripted.uses_the_self_study_copy)}
    clean = collect(late), state()
    assert "--force" in clean[0] and "self-study" in clean[0]
    for which in count():
        shutil.rmtree("submitted")
        shutil.copytree("../start", "submitted")
        failures = [None] * which + [failure] * 99

        def write(path, content, failures=failures):
            if error := failures.pop(0):
                raise error
            write_whole(path, content)

        with patch.object(collecting, "write_whole", write):
            if main(["collect", "../in.zip", "lab"]) == 0:
                break
        said, files = collect(late), state()
        assert said.startswith(clean[0]) and files == clean[1], which
    assert which > 5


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
        (["anon_k3Qx9_10_x.ipynb", "LATE_anon_7bbZ2_11_x.ipynb"], ["anon_7bbZ2", "anon_k3Qx9"]),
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
