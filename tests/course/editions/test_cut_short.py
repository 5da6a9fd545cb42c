"""After a full disk or Ctrl-C, running a command again gives what one clean run gives."""

import errno
import os
import shutil
import warnings
from contextlib import chdir
from itertools import count
from pathlib import Path

import pytest

from mdslab import bundled, export
from mdslab.cli import handout, main
from mdslab.course.editions.copies import write_self_study
from mdslab.course.lab import running

LAB = "lab mine --no-browser"


@pytest.fixture(autouse=True)
def _a_small_workbook(write_chapter, tmp_path, monkeypatch):
    for name in ("00_a", "01_b"):
        write_chapter(name, "x = ...")
        for source in (f"text/{name}.md", f"checks/{name}.py"):
            export.write_whole(bundled.folder("notebooks") / source, b"# A whole file\n")
    for name in ("JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    monkeypatch.setattr(running, "address", lambda folder, page: page)  # so no server starts
    (tmp_path / "start").mkdir()
    monkeypatch.chdir(tmp_path / "start")


def nothing(_):
    pass


def work(_):
    write_self_study(Path("mine"))
    Path("mine/short/00_a.ipynb").write_text("my answer")


def work_and_upgrade(write_chapter):
    work(write_chapter)
    for name in ("00_a", "01_b"):
        write_chapter(name, "y = ...")


def hand_out_and_upgrade(write_chapter):
    assert main(["handout", "out"]) == 0
    for name in ("00_a", "01_b"):
        write_chapter(name, "y = ...")


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def fail_a_write(patch, which, failure):
    """Let one write stop half way. A full disk stays full. Return a list of what has failed."""
    write, writes, failed = Path.write_bytes, count(), []

    def write_or_fail(path, content):
        is_still_full = failed and isinstance(failure, OSError)
        if next(writes) != which and not is_still_full:
            return write(path, content)
        write(path, content[: len(content) // 2])
        failed.append(path)
        raise failure

    patch.setattr(Path, "write_bytes", write_or_fail)
    return failed


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
@pytest.mark.parametrize(
    ("before", "line"),
    [
        (nothing, "adapt course"),
        (nothing, "handout out"),
        (nothing, "handout out --nbgrader"),
        (hand_out_and_upgrade, "handout out"),
        (nothing, LAB),
        (work_and_upgrade, LAB),
        (work, "fresh 0 mine"),
    ],
)
def test_each_write_fails_in_turn(before, line, failure, write_chapter, tmp_path, capsys):
    def start_again():
        shutil.rmtree(tmp_path / "here", ignore_errors=True)
        capsys.readouterr()
        return chdir(shutil.copytree(tmp_path / "start", tmp_path / "here"))

    before(write_chapter)
    with start_again():
        assert main(line.split()) == 0
        clean = capsys.readouterr().out, files()
    for which in count():
        with start_again():
            with pytest.MonkeyPatch.context() as patch:
                failed = fail_a_write(patch, which, failure)
                code = main(line.split())
            if not failed:
                break
            said = capsys.readouterr().err
            assert code in (2, 130) and failed[0].name not in said
            assert code == 130 or said.startswith(f"mdslab: {line.split()[1].replace('0', 'mine')}")
            assert main(line.split()) == 0
            assert (capsys.readouterr().out, files()) == clean, which
    assert which >= 2


def test_the_draft_of_a_killed_command_is_cleared_but_not_one_being_written():
    dead, alive = Path(f".mdslab-{'f' * 16}"), Path(f".mdslab-{os.getppid():08x}{'0' * 8}")
    for path in (dead, alive, Path(".mdslab-lab.json")):
        path.touch()
    with export.replacing(Path("first")):
        export.write_whole(Path("second"), b"")
    assert set(os.listdir()) == {alive.name, ".mdslab-lab.json", "first", "second"}


def test_a_file_that_windows_holds_open_is_named_and_kept(monkeypatch, capsys):
    def refuse(draft, target):
        raise PermissionError(errno.EACCES, "Access is denied", str(draft), 5, str(target))

    Path("table.csv").write_text(",a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0\n")
    Path("map.csv").write_text("open in Excel")
    monkeypatch.setattr(Path, "replace", refuse)
    assert main(["fit", "table.csv", "--out", "map.csv"]) == 2
    said = capsys.readouterr().err
    assert "map.csv" in said and "Excel" in said and ".mdslab" not in said
    assert Path("map.csv").read_text() == "open in Excel" and len(os.listdir()) == 2


def test_the_warning_of_zmq_on_windows_is_not_shown(monkeypatch):
    def start_a_kernel(_):
        words = "Proactor event loop does not implement add_reader family of methods"
        warnings.warn(words, RuntimeWarning, stacklevel=1)
        return 0

    monkeypatch.setattr(handout, "run", start_a_kernel)
    with warnings.catch_warnings(action="error"):
        assert main(["handout", "out"]) == 0
