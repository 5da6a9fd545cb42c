"""What `mdslab lab` does to a folder, what it signs, and how it sets the server up."""

import json
import os
import shutil
from pathlib import Path

import nbformat
import pytest
from nbformat.sign import NotebookNotary

from mdslab.cli import main
from mdslab.course import chapters
from mdslab.course.editions.copies import write_handout
from mdslab.course.editions.manifest import digest
from mdslab.course.lab import server

STORED = Path(__file__).parents[2] / "release" / "stored"


@pytest.fixture(autouse=True)
def _own_signatures(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path_factory.mktemp("jupyter")))


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def opens(folder):
    return server.page_of(folder).removeprefix("lab/tree/")


def is_signed(path):
    notary = NotebookNotary()
    try:
        return notary.check_signature(chapters.read(path))
    finally:
        notary.store.close()


@pytest.mark.parametrize("numbers", ["4", "3,5,13", "14"])
@pytest.mark.parametrize("journey", ["none", "zip", "zip with a folder"])
def test_a_handout_is_served_as_it_is_and_signed(tmp_path, numbers, journey, capsys):
    below = "lab 4/" if journey == "zip with a folder" else ""
    written = write_handout(tmp_path / below, numbers)
    if journey != "none":
        (tmp_path / below / ".mdslab-handout.json").unlink()
    before = files(tmp_path)
    server.prepare(tmp_path)
    assert "The handout is in" in capsys.readouterr().out
    assert files(tmp_path) == before and all(map(is_signed, written))
    assert opens(tmp_path) == below.replace(" ", "%20") + written[0].name


@pytest.mark.parametrize("hidden", [True, False])
def test_so_is_one_from_the_release_but_it_is_not_signed(tmp_path, hidden):
    notebook = chapters.read(STORED / "00_start_here.ipynb")
    notebook.cells = [cell for cell in notebook.cells if not chapters.tagged(cell, "solution")]
    nbformat.write(notebook, tmp_path / "04_smacof.ipynb")
    nbformat.write(nbformat.v4.new_notebook(), tmp_path / "0 notes.ipynb")
    (tmp_path / "00_damaged.ipynb").write_text("{")
    if hidden:
        shutil.copy(STORED / ".mdslab-handout.json", tmp_path)
    before = files(tmp_path)
    server.prepare(tmp_path)
    assert files(tmp_path) == before and opens(tmp_path) == "04_smacof.ipynb"
    assert not is_signed(tmp_path / "04_smacof.ipynb")


def test_a_changed_notebook_is_not_signed_even_if_the_record_vouches_for_it(tmp_path):
    changed, same = write_handout(tmp_path, "3,4")
    changed.write_bytes(changed.read_bytes().replace(b"<script>", b"<script>;"))
    record = {"version": 1, "files": {changed.name: digest(changed.read_bytes())}}
    (tmp_path / ".mdslab-handout.json").write_text(json.dumps(record))
    renamed = same.rename(tmp_path / "renamed.ipynb")
    server.prepare(tmp_path)
    assert is_signed(renamed) and not is_signed(changed)


def test_a_learners_copy_is_signed_and_stays_whole_with_a_handout_in_it(tmp_path):
    own, names = tmp_path / "own", [chapter.name for chapter in chapters.find()]
    server.prepare(own)
    assert all(is_signed(own / name) for name in names) and opens(own) == f"short/{names[0]}"
    assert all(map(is_signed, own.glob("*/*.ipynb")))
    shutil.copy(*write_handout(tmp_path / "lab4", "4"), own / "lab4.ipynb")
    (own / names[1]).unlink()
    server.prepare(own)
    assert (own / names[1]).exists()


def test_a_learners_copy_from_the_release_is_brought_up_to_date_without_its_record(tmp_path):
    saved = Path(shutil.copy(STORED / "00_start_here.ipynb", tmp_path))
    server.prepare(tmp_path)
    assert saved.read_bytes() == (STORED / saved.name).read_bytes()
    assert len(list(tmp_path.glob("*.ipynb"))) == len(chapters.find()) + 1


@pytest.mark.parametrize("option", ["--debug", "--log-level=INFO"])
def test_the_server_is_quiet_unless_asked(tmp_path, option):
    assert "--ServerApp.log_level=WARN" in server.server_arguments(tmp_path, [])
    assert "WARN" not in str(server.server_arguments(tmp_path, [option]))


@pytest.mark.parametrize("user", [0, 1000])
def test_the_server_is_on_loopback_and_allows_root_only_for_root(tmp_path, monkeypatch, user):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    arguments = server.server_arguments(tmp_path, [])
    assert "--ServerApp.ip=127.0.0.1" in arguments
    assert ("--ServerApp.allow_root=True" in arguments) == (user == 0)
    assert "127.0.0.1" not in str(server.server_arguments(tmp_path, ["--ip", "localhost"]))


def test_lab_passes_options_on_and_ends_quietly_on_ctrl_c(monkeypatch, capsys):
    calls = []

    def launch(folder, options, notebook, route):
        calls.append((str(folder), options))
        raise KeyboardInterrupt

    monkeypatch.setattr(server, "launch", launch)
    assert main(["lab", "--port", "9000"]) == main(["lab", "here", "--no-browser"]) == 130
    assert calls == [("my-workbook", ["--port", "9000"]), ("here", ["--no-browser"])]
    assert capsys.readouterr().err == "mdslab: interrupted\n" * 2
