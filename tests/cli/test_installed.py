"""As others install it: a wheel made from the sdist, or a git URL, outside the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest

import mdslab
from mdslab.cli import COMMANDS
from mdslab.course import chapters
from mdslab.course.classroom import marking
from mdslab.course.editions import book
from mdslab.export import write_whole

pytestmark = [pytest.mark.slow, pytest.mark.install]

ROOT = Path(__file__).resolve().parents[2]
NAMES = sorted(path.name for path in chapters.find())


def run(*command, cwd):
    result = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)  # sdist, then wheel
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def command(wheel, tmp_path_factory):
    """The `mdslab` script of a new environment, in a folder with a space and an accent."""
    folder = tmp_path_factory.mktemp("user") / "mön cours"
    folder.mkdir()
    run(sys.executable, "-m", "venv", "env", cwd=folder)
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    pip = [scripts / "python", "-m", "pip", "install", "--no-compile"]
    run(*pip, "--constraint", ROOT / "pins.txt", wheel, cwd=folder)
    yield scripts / "mdslab"
    shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "mes données").mkdir()
    return tmp_path / "mes données"


def test_a_git_url_installs_the_very_files_that_are_tried_below(wheel, tmp_path):
    def contents(path):
        with zipfile.ZipFile(path) as archive:
            return {name: archive.read(name) for name in archive.namelist()}

    run("git", "init", "--bare", "repo.git", cwd=tmp_path)
    git = ["git", f"--git-dir={tmp_path / 'repo.git'}", f"--work-tree={ROOT}"]
    run(*git, "add", "--all", cwd=ROOT)  # the files as they are now, committed or not
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    run(*git, *author, "commit", "--no-gpg-sign", "--message=Snapshot", cwd=ROOT)
    url = f"git+{(tmp_path / 'repo.git').as_uri()}"
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", url, cwd=tmp_path)
    ours, theirs = contents(wheel), contents(tmp_path / wheel.name)
    assert [name for name in ours | theirs if ours.get(name) != theirs.get(name)] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_is_tried_here(name):
    assert f"test_{name}" in globals()


def test_version(command, folder):
    assert run(command, "--version", cwd=folder) == f"mdslab {mdslab.__version__}\n"


def test_fit(command, folder):
    shutil.copy(ROOT / "data/us_cities.csv", folder)
    table = run(command, "fit", "us_cities.csv", "--plot", "map.png", cwd=folder)
    assert table.startswith("label,dim1,dim2\nAtlanta,")
    assert (folder / "map.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("options", [[], ["--nbgrader"]])  # nbgrader is not installed here
def test_handout(command, folder, options):
    run(command, "handout", "lab 1", *options, cwd=folder)
    assert sorted(path.name for path in folder.glob("lab 1/*.ipynb")) == NAMES


def test_adapt(command, folder):
    run(command, "adapt", "mon cours", "--chapters", "0,13", cwd=folder)
    with (folder / "mon cours/text/00_start_here.md").open("a", encoding="utf-8") as text:
        text.write("\n\nBonne chance.")
    run(command, "handout", "lab", "--chapters", "0", "--course", "mon cours", cwd=folder)
    assert "Bonne chance." in (folder / "lab" / NAMES[0]).read_text("utf-8")


def test_fresh(command, folder):
    run(command, "handout", "lab", "--chapters", "0", cwd=folder)
    (folder / "lab" / NAMES[0]).write_text("ruined")
    assert "00_start_here.old.ipynb" in run(command, "fresh", "0", "lab", cwd=folder)


def collected(command, folder):
    chapter = chapters.one("0")
    blank = marking.released(book.notebook(chapter), chapter, [])
    for place in ("release/lab", "in/ada"):
        write_whole(folder / place / NAMES[0], blank)
    return run(command, "collect", "in", "lab", cwd=folder)


def test_collect(command, folder):
    assert "ada: collected" in collected(command, folder)


def test_review(command, folder):
    collected(command, folder)
    assert "ada: 00_start_here.ipynb has no marks" in run(command, "review", "lab", cwd=folder)


def test_sheet(command, folder):
    run(command, "sheet", "exam", "--copies", "2", cwd=folder)
    assert "Copy 2, problem 10 of 10" in (folder / "exam/sheets.html").read_text("utf-8")


def test_plain_jupyter_has_the_save_hook(command, folder):
    listing = [command.with_name("jupyter"), "server", "extension", "list"]
    said = subprocess.run(listing, cwd=folder, capture_output=True, encoding="utf-8")
    assert re.search(r"mdslab.save_hook \S*enabled", said.stdout + said.stderr)


def test_progress(command, folder):
    saved = ROOT / "tests/release/stored/00_start_here.ipynb"
    assert "Next: mend" in run(command, "progress", saved, "--csv", "rows.csv", cwd=folder)
    assert ",count-pairs,right," in (folder / "rows.csv").read_text("utf-8")


def test_lab(command, folder, running_lab):
    with running_lab([command, "lab"], folder) as url:
        parts, fetch = urlsplit(url), build_opener(ProxyHandler({})).open

        def api(path):
            return json.load(fetch(f"http://{parts.netloc}/api/{path}?{parts.query}"))

        assert parts.path.endswith(f"short/{NAMES[0]}")
        listed = sorted(item["name"] for item in api("contents")["content"])
        assert listed == [*NAMES, "short", "standard"]
        python = api("kernelspecs")["kernelspecs"]["python3"]["spec"]["argv"][0]
        assert Path(python).parent == command.parent
        again = folder / "again"
        environment = os.environ | {"JUPYTER_RUNTIME_DIR": str(folder / "JUPYTER_RUNTIME_DIR")}
        environment["JUPYTER_DATA_DIR"] = str(again)
        second = [command, "4", "--no-browser"]
        said = subprocess.check_output(second, cwd=folder, env=environment, text=True, timeout=120)
        assert f"{parts.netloc}/lab/tree/short/04_smacof.ipynb?{parts.query}" in said


def test_book(command, folder, built_book):
    # The installed code and data are the checkout's, so its runs of the other chapters are reused.
    shutil.copytree(built_book / "chapters", folder / "le site/chapters")
    shutil.copy(built_book / ".mdslab-book.json", folder / "le site")
    shutil.rmtree(next(folder.glob("le site/chapters/00_*")))
    run(command, "book", "le site", cwd=folder)
    for name in ["index.html", "_static/book.css", *(n.replace(".ipynb", ".html") for n in NAMES)]:
        assert (folder / "le site" / name).is_file()
    assert list(folder.glob("le site/chapters/00_*/*.webp"))
    assert set(os.listdir(folder / "le site/chapters")) == set(os.listdir(built_book / "chapters"))
