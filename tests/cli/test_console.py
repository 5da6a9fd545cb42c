"""No command fails on a console whose code page lacks a letter, as a redirected one on Windows."""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from mdslab.cli import COMMANDS, main
from mdslab.course.lab import server

SAVED = Path(__file__).parents[1] / "release" / "stored" / "00_start_here.ipynb"


@pytest.fixture
def on_console(tmp_path, monkeypatch):
    """Gives a function that runs a command, and returns its exit code and all that it wrote."""
    monkeypatch.chdir(tmp_path)

    def run(*argv):
        stream = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", stream)
            patch.setattr(sys, "stderr", stream)
            try:
                code = main(argv)
            except SystemExit as end:
                code = end.code
        return code, stream.buffer.getvalue().decode("cp1252")

    return run


def test_paths_are_escaped_and_the_work_is_done(on_console, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setenv("JUPYTER_DATA_DIR", "jupyter")
    monkeypatch.setattr(server, "server_arguments", interrupt)
    for argv, expected in [
        (["handout", "Győr", "--chapters", "0"], 0),
        (["progress", "Győr"], 0),
        (["lab", "Győr"], 130),
        (["fit", "Győr/none.csv"], 2),
        (["book", "Győr/README.txt"], 2),
    ]:
        code, text = on_console(*argv)
        assert code == expected and "Gy\\u0151r" in text, argv


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_name_that_is_not_unicode_is_escaped_too(on_console):
    shutil.copy(SAVED, os.fsdecode(b"Jos\xe9.ipynb"))
    assert on_console("progress", ".", "--csv", "rows.csv")[0] == 0
    assert "Jos\\udce9" in Path("rows.csv").read_text("utf-8")


@pytest.mark.parametrize("command", COMMANDS)
def test_help(on_console, command):
    code, text = on_console(command, "--help")
    assert code == 0 and COMMANDS[command][1] in text


def test_version(on_console):
    code, text = on_console("--version")
    assert code == 0 and text.startswith("mdslab 0.")


@pytest.mark.slow
def test_a_real_redirected_console_that_nobody_reads(tmp_path):
    command = [sys.executable, "-m", "mdslab", "handout", tmp_path / "Győr", "--chapters", "0"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env=environment, **pipes) as process:
        process.stdout.close()
        assert process.stderr.read() == b"" and process.wait() == 0
