"""The two editions, and the rule that nobody's work is overwritten."""

import json
import re
import sys

import nbformat
import pytest

from mdslab import bundled
from mdslab.cli import main
from mdslab.course import chapters
from mdslab.course.editions import book, learner_notebooks
from mdslab.course.editions.copies import README, write_handout, write_self_study
from mdslab.course.editions.manifest import Manifest, digest

NAMES = [path.name for path in chapters.find()]
each_chapter = pytest.mark.parametrize("chapter", chapters.find(), ids=lambda path: path.stem)


def contents(folder):
    return {path.name: path.read_text(encoding="utf-8") for path in folder.glob("*.ipynb")}


def assert_same_but_ready_to_run(cells, originals):
    for cell, original in zip(cells, originals, strict=True):
        added = (
            learner_notebooks.IMPORT_CHECK,
            f"{learner_notebooks.REQUIRE_PACKAGE}\n",
            f"{learner_notebooks.RUN_THIS_FIRST}\n",
        )
        assert re.sub("|".join(map(re.escape, added)), "", cell.source) == original.source
        assert cell.metadata == original.metadata and not cell.get("execution_count")
        assert all("data-hands-on" in out.data["text/html"] for out in cell.get("outputs", ()))


def without_solutions(notebook):
    return [cell for cell in notebook.cells if not chapters.tagged(cell, "solution")]


@each_chapter
def test_self_study_has_each_solution_as_folded_text_and_looks_unrun(chapter):
    notebook = nbformat.reads(learner_notebooks.self_study(chapter).decode(), as_version=4)
    nbformat.validate(notebook)
    assert "jupytext" not in notebook.metadata
    source = book.notebook(chapter)
    assert_same_but_ready_to_run(without_solutions(notebook), without_solutions(source))
    folded = [cell for cell in notebook.cells if chapters.tagged(cell, "solution")]
    assert all(c.cell_type == "markdown" and c.source.startswith("<details>") for c in folded)
    text = "".join(cell.source for cell in folded)
    for cell in (cell for cell in source.cells if chapters.tagged(cell, "solution")):
        assert re.sub(r"\A# Solution.*\n|\s*check\(.*\Z", "", cell.source) in text


def test_the_first_cell_says_how_to_install_a_missing_package(monkeypatch):
    monkeypatch.setitem(sys.modules, "mdslab", None)
    for chapter in chapters.find("0,4"):
        cells = nbformat.reads(
            learner_notebooks.handout(chapter, NAMES).decode(), as_version=4
        ).cells
        with pytest.raises(ModuleNotFoundError, match="%pip install"):
            exec(next(cell.source for cell in cells if cell.cell_type == "code"), {})


@each_chapter
def test_the_handout_has_no_solution_and_keeps_its_folds(chapter, tmp_path):
    (path,) = write_handout(tmp_path, str(chapters.number(chapter)))
    assert {f.name for f in tmp_path.iterdir()} == {chapter.name, README, ".mdslab-handout.json"}
    source = book.notebook(chapter, beside=NAMES)
    notebook = nbformat.reads(learner_notebooks.handout(chapter, NAMES).decode(), as_version=4)
    nbformat.validate(notebook)
    assert "jupytext" not in notebook.metadata
    assert_same_but_ready_to_run(notebook.cells, without_solutions(source))
    solutions = [cell.source for cell in source.cells if chapters.tagged(cell, "solution")]
    assert bool(solutions) == (chapter.name not in (book.GLOSSARY, book.PRACTICE))
    text = path.read_text(encoding="utf-8")
    assert "# Solution" not in text and "✓ Right" not in text
    for cell in chapters.read(path).cells:
        assert not any(solution in cell.source for solution in solutions)
        hidden = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert hidden == chapters.tagged(cell, "folded")


def test_an_edited_readme_is_kept(write_chapter, tmp_path):
    write_chapter("00_a", "first")
    write_handout(tmp_path)
    readme = (tmp_path / README).read_text("ascii")
    assert "What to hand in" in readme and "Get it from your instructor" in readme
    (tmp_path / README).write_text("Due on Friday.")
    write_handout(tmp_path)
    assert (tmp_path / README).read_text() == "Due on Friday."


@pytest.mark.parametrize("numbers", ["3, 2", "2-3"])
def test_chapters_picks_one_lab(tmp_path, numbers):
    assert main(["handout", str(tmp_path), "--chapters", numbers]) == 0
    assert sorted(name[:2] for name in contents(tmp_path)) == ["02", "03"]


@pytest.mark.parametrize("numbers", ["99", "two", "", "2,,3", "-1", "3-2"])
def test_an_unknown_chapter_is_refused(tmp_path, capsys, numbers):
    assert main(["handout", str(tmp_path / "out"), f"--chapters={numbers}"]) == 2
    assert "there is no chapter" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_handout_replaces_only_what_is_untouched(write_chapter, tmp_path, capsys):
    out = tmp_path / "out"
    for source in ("first", "second"):
        write_chapter("00_a", source)
        write_chapter("01_b", source)
        write_handout(out)
    assert all("second" in text for text in contents(out).values())
    (out / "01_b.ipynb").write_text("mine")
    before = contents(out)
    write_chapter("00_a", "third")
    assert main(["handout", str(out)]) == 2
    assert "01_b.ipynb" in capsys.readouterr().err
    assert contents(out) == before


def test_an_upgrade_replaces_an_untouched_chapter(write_chapter, tmp_path, capsys):
    for source in ("first", "second"):
        write_chapter("00_a", source)
        write_self_study(tmp_path / "out")
    (text,) = contents(tmp_path / "out").values()
    assert "second" in text and not capsys.readouterr().out


def test_a_changed_chapter_is_kept_and_each_new_version_goes_beside_it(
    write_chapter, tmp_path, capsys
):
    def messages():
        write_self_study(out)
        return capsys.readouterr().out.splitlines()

    out = tmp_path / "out"
    write_chapter("00_a", "first")
    write_self_study(out)
    (out / "00_a.ipynb").write_text("mine")
    assert messages() == [] and contents(out) == {"00_a.ipynb": "mine"}

    write_chapter("00_a", "second")
    (message,) = messages()
    assert "00_a.new.ipynb" in message and "second" in contents(out)["00_a.new.ipynb"]
    (out / "00_a.new.ipynb").write_text("mine too")
    assert messages() == []

    write_chapter("00_a", "third")
    write_self_study(out)
    found = contents(out)
    assert "third" in found.pop("00_a.new2.ipynb")
    assert found == {"00_a.ipynb": "mine", "00_a.new.ipynb": "mine too"}


def test_a_deleted_chapter_comes_back(write_chapter, tmp_path):
    write_chapter("00_a", "first")
    write_self_study(tmp_path / "out")
    (tmp_path / "out/00_a.ipynb").unlink()
    write_self_study(tmp_path / "out")
    assert list(contents(tmp_path / "out")) == ["00_a.ipynb"]


LATER = json.dumps({"version": 2, "files": {"00_a.ipynb": digest(b"mine")}}).encode()
DAMAGED = [b"", b"{", b"\xff\xfe\xff", b"[]", b'{"version": "1"}', b'{"version": 1, "files": [1]}']


@pytest.mark.parametrize("record", [None, LATER, *DAMAGED])
def test_without_a_usable_record_nothing_is_overwritten(write_chapter, tmp_path, record):
    write_chapter("00_a", "first")
    (tmp_path / "00_a.ipynb").write_text("mine")
    if record is not None:
        for kind in ("lab", "handout"):
            (tmp_path / f".mdslab-{kind}.json").write_bytes(record)
    write_self_study(tmp_path)
    write_self_study(tmp_path)
    assert main(["handout", str(tmp_path)]) == 2
    assert contents(tmp_path).keys() == {"00_a.ipynb", "00_a.new.ipynb"}
    assert contents(tmp_path)["00_a.ipynb"] == "mine"
    assert ((tmp_path / ".mdslab-lab.json").read_bytes() == LATER) == (record == LATER)


def test_a_record_of_version_1_is_read_and_cannot_reach_outside_its_folder(tmp_path):
    (tmp_path / "out").mkdir()
    names = ["inside", "../outside", str(tmp_path / "outside")]
    for name in names:
        (tmp_path / "out" / name).write_text("x")
    record = {"version": 1, "files": dict.fromkeys(names, digest(b"x"))}
    (tmp_path / "out/.mdslab-book.json").write_text(json.dumps(record))
    with Manifest(tmp_path / "out", "book") as manifest:
        manifest.remove(manifest.files)
    assert (tmp_path / "outside").exists() and not (tmp_path / "out/inside").exists()


def test_a_file_or_the_sources_cannot_be_the_folder(write_chapter, tmp_path, capsys):
    write_chapter("00_a", "first")
    (tmp_path / "file").touch()
    for folder in (tmp_path / "file", tmp_path / "file/below", bundled.folder("notebooks")):
        for command in ("lab", "handout"):
            assert main([command, str(folder)]) == 2
            assert str(folder) in capsys.readouterr().err
