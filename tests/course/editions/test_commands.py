"""Commands do what was meant, and nobody gets the solutions by accident."""

import shutil
from pathlib import Path

import pytest

from mdslab.cli import main
from mdslab.course import chapters
from mdslab.course.classroom import marking
from mdslab.course.editions import book, learner_notebooks
from mdslab.course.editions.copies import README, write_handout, write_self_study
from mdslab.course.lab import server

(SMACOF,) = chapters.find("4")


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / ".jupyter"))


@pytest.fixture
def launched(monkeypatch):
    calls = []
    monkeypatch.setattr(server, "launch", lambda *given: calls.append(given) or 0)

    def run(line):
        assert main(line.split()) == 0
        folder, options, notebook, _ = calls.pop()
        return str(folder), " ".join(options), notebook.lstrip("0")

    return run


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("4", ("my-workbook", "", "4")),
        ("lab 4", ("my-workbook", "", "4")),
        ("lab 04_smacof.ipynb", ("my-workbook", "", "4")),
        ("--port 9000", ("my-workbook", "--port 9000", "")),
        ("lab --port 9000 here", ("here", "--port 9000", "")),
        ("lab --no-browser here --port=9000 4", ("here", "--no-browser --port=9000", "4")),
    ],
)
def test_lab_reads_a_folder_a_chapter_and_options_in_any_order(launched, line, meant):
    assert launched(line) == meant


def test_a_folder_or_a_file_of_that_name_wins(launched, monkeypatch):
    Path("4").mkdir()
    assert launched("lab 4") == ("4", "", "")
    write_handout(Path("in"), "3,4")
    assert launched(f"lab in/{SMACOF.name}") == ("in", "", SMACOF.name.lstrip("0"))
    assert f"tree/{SMACOF.name}" in server.page_of(Path("in"), "4")
    monkeypatch.setenv("MDSLAB_WORKBOOK", "clone")
    assert launched("lab --port 9000") == ("clone", "--port 9000", "")


def test_help_and_a_misspelt_command(capsys):
    with pytest.raises(SystemExit) as end:
        main(["help"])
    assert end.value.code == 0 and "start.py test" in capsys.readouterr().out
    assert main(["progres"]) == 2
    said = capsys.readouterr().err
    assert "Did you mean progress?" in said and "test" in said


@pytest.mark.parametrize("name", ["lab2.zip", "lab2 (1).zip", "lab2/notebooks.zip"])
def test_a_handout_that_was_not_unpacked_is_not_replaced_by_the_solutions(name, capsys):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(b"PK")
    assert main(["lab", "lab2"]) == 2 and "Unpack it" in capsys.readouterr().err
    assert not list(Path().rglob("*.ipynb"))


def released(folder):
    """Stand in for `nbgrader generate_assignment`, and lose the hidden files on the way."""
    write_handout(Path("source"), "4", nbgrader=True)
    folder.mkdir()
    shutil.copy(Path("source", README), folder)
    (folder / SMACOF.name).write_bytes(
        marking.released(book.notebook(SMACOF, beside=[SMACOF.name]), SMACOF, [SMACOF.name])
    )


@pytest.mark.parametrize("is_deleted", [False, True])
@pytest.mark.parametrize("write", [write_self_study, lambda f: write_handout(f, "4"), released])
def test_a_fresh_copy_is_of_the_same_edition_and_keeps_the_old_one(write, is_deleted):
    path = Path("mine", SMACOF.name)
    write(path.parent)
    original = path.read_bytes()
    assert (original == learner_notebooks.self_study(SMACOF)) == (b"Solution" in original)
    path.unlink() if is_deleted else path.write_text("ruined")
    if write is not write_self_study:
        server.prepare(path.parent)
        assert len(list(path.parent.glob("*.ipynb"))) == (not is_deleted)
    assert main(["fresh", "4", "mine"]) == 0 and path.read_bytes() == original
    old = [file.read_text() for file in path.parent.glob("*.old*")]
    assert old == ([] if is_deleted else ["ruined"])


def test_fresh_refuses_a_folder_that_is_not_a_copy(capsys):
    assert main(["fresh", "4", "."]) == 2 and "holds no copy" in capsys.readouterr().err
    assert not list(Path().glob("*.ipynb"))
