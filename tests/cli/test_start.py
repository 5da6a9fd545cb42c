"""start.py with the real venv and pip, on a tiny project whose only index is a local folder."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]

PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """
import os, shutil, time, zipfile

def build_editable(folder, *_, **__):
    if os.path.exists("hang"):
        os.remove("hang")
        for _ in range(6000):
            if not os.path.exists("go"):
                time.sleep(0.1)
    path = shutil.copy("mdslab-1-py3-none-any.whl", folder)
    with zipfile.ZipFile(path, "a") as wheel:  # as hatchling does it
        wheel.writestr("_editable_impl_mdslab.pth", os.getcwd().encode())
    return os.path.basename(path)
"""
ECHO = "import json, sys, part\nprint(json.dumps([__spec__.name, part.VERSION, *sys.argv[1:]]))"


def write_wheel(folder, name, version, code, metadata=""):
    info = f"{name}-{version}.dist-info"
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        if code:
            wheel.writestr(f"{name}.py", code)
        header = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        wheel.writestr(f"{info}/METADATA", header + metadata)
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/RECORD", "")


@pytest.fixture(scope="module")
def empty_environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("empty") / ".venv"
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return folder


@pytest.fixture
def clone(bare_clone, empty_environment):
    """A clone that is spared the making of its environment, which is most of a start's time."""
    shutil.copytree(empty_environment, bare_clone / ".venv", symlinks=True)
    return bare_clone


@pytest.fixture
def bare_clone(tmp_path, monkeypatch):
    clone, index = tmp_path / "José Győr", tmp_path / "index"
    clone.mkdir()
    index.mkdir()
    shutil.copy(ROOT / "start.py", clone)
    for name, text in {"pyproject.toml": PYPROJECT, "backend.py": BACKEND}.items():
        (clone / name).write_text(text)
    (clone / "pins.txt").write_text("part==1\n")
    needs = 'Requires-Dist: part\nProvides-Extra: test\nRequires-Dist: pytest; extra == "test"\n'
    write_wheel(clone, "mdslab", 1, "", needs)
    (clone / "mdslab.py").write_text(ECHO)
    write_wheel(index, "pytest", 1, f"{ECHO}\nsys.exit(5)")
    for version in (1, 2):
        write_wheel(index, "part", version, f"VERSION = {version}")
    for name in [name for name in os.environ if name.startswith(("PIP_", "PYTHONPATH"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", index.as_uri())
    return clone


def start(clone, *args, **environment):
    command = [sys.executable, clone / "start.py", *args]
    return subprocess.run(
        command, cwd=clone.parent, env=os.environ | environment, capture_output=True, text=True
    )


def wait_until_the_build_hangs(clone, process):
    while (clone / "hang").exists():
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.1)


def ran(result):
    assert not result.stderr.count("Traceback"), result.stderr
    return json.loads(result.stdout.splitlines()[-1])


@pytest.mark.slow
@pytest.mark.install
def test_it_installs_once_and_again_only_when_something_changed(bare_clone):
    clone, first = bare_clone, start(bare_clone)
    assert ran(first) == ["mdslab", 1, "lab"]
    assert len(first.stdout.splitlines()) <= 5 and "Fetching the packages ." in first.stdout
    assert "Successfully installed" in (clone / ".venv/install.log").read_text("utf-8")
    (clone / "mdslab.py").write_text("import os; print(ascii(os.environ['MDSLAB_WORKBOOK']))")
    assert start(clone, "--port", "9000").stdout.strip() == ascii(str(clone / "my-workbook"))
    (clone / "mdslab.py").write_text(ECHO)
    again = start(clone, "fit", "a b.csv", PIP_FIND_LINKS="")
    assert ran(again) == ["mdslab", 1, "fit", "a b.csv"] and "Installing" not in again.stdout

    tests = start(clone, "test", "-x")
    assert ran(tests) == ["pytest", 1, "-x"] and tests.returncode == 5
    assert "Installing" not in start(clone).stdout

    (clone / "pins.txt").write_text("part==2\n")
    assert ran(start(clone))[1] == 2

    moved = start(clone.rename(clone.with_name("moved")))
    assert "Installing" in moved.stdout and ran(moved)[0] == "mdslab"


@pytest.mark.slow
@pytest.mark.install
def test_it_starts_where_the_locale_cannot_spell_its_folder(clone):
    # As on Windows, file names are Unicode while .pth files and the console are not.
    windows = {"LC_ALL": "C", "PYTHONUTF8": "1", "PYTHONIOENCODING": "cp1252"}
    assert ran(start(clone, **windows))[0] == "mdslab"
    (path_file,) = clone.glob(".venv/**/*mdslab.pth")
    path_file.write_bytes(str(clone).encode())  # as the release, or pip by itself, leaves it
    again = start(clone, **windows)
    assert ran(again)[0] == "mdslab" and "Installing" not in again.stdout


@pytest.mark.slow
@pytest.mark.install
def test_pins_without_wheels_give_way_to_unpinned_versions(clone):
    (clone / "pins.txt").write_text("part==3\n")
    result = start(clone)
    assert "no wheels for Python" in result.stdout and ran(result)[1] == 2


@pytest.mark.slow
@pytest.mark.install
def test_a_lost_connection_is_named_and_the_next_start_recovers(clone):
    with socket.socket() as deaf:  # ours, and not listening, so every connection is refused
        deaf.bind(("127.0.0.1", 0))
        result = start(
            clone,
            PIP_NO_INDEX="0",
            PIP_FIND_LINKS="",
            PIP_RETRIES="1",
            PIP_INDEX_URL=f"http://127.0.0.1:{deaf.getsockname()[1]}/",
            no_proxy="127.0.0.1",
        )
    assert result.returncode == 1 and "Check your connection" in result.stderr
    assert "unpinned" not in result.stdout
    assert ran(start(clone))[1] == 1


@pytest.mark.slow
@pytest.mark.install
def test_another_failure_is_shown_and_the_next_start_recovers(clone):
    (clone / "backend.py").write_text(BACKEND + "raise OSError('No space left on device')")
    result = start(clone, PYTHONIOENCODING="ascii")
    assert result.returncode == 1 and "could not install" in result.stderr
    assert "install.log" in result.stdout and len(result.stdout.splitlines()) < 22
    assert "No space left" in result.stdout and "unpinned" not in result.stdout
    (clone / "backend.py").write_text(BACKEND)
    assert ran(start(clone))[1] == 1


@pytest.mark.slow
@pytest.mark.install
@pytest.mark.skipif(os.name == "nt", reason="signals a POSIX process group")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_after_an_interruption_the_environment_is_made_anew(clone, how):
    (clone / "hang").touch()
    with subprocess.Popen(
        [sys.executable, clone / "start.py"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        wait_until_the_build_hangs(clone, process)
        os.killpg(process.pid, getattr(signal, how))
        output = process.communicate()[0].decode()
    if how == "SIGINT":
        assert process.returncode == 130 and "interrupted" in output
    (clone / ".venv/half-written").touch()
    assert ran(start(clone))[1] == 1 and not (clone / ".venv/half-written").exists()


@pytest.mark.slow
@pytest.mark.install
def test_a_second_start_waits_for_the_first_and_uses_its_install(clone):
    (clone / "hang").touch()
    command = [sys.executable, clone / "start.py"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as first:
        wait_until_the_build_hangs(clone, first)
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as second:
            said = second.stdout.readline()
            (clone / "go").touch()
            outputs = [process.stdout.read() for process in (first, second)]
    assert "Waiting" in said and "Installing" not in outputs[1]
    assert [json.loads(output.splitlines()[-1])[:2] for output in outputs] == [["mdslab", 1]] * 2


def test_a_folder_that_is_no_environment_is_left_alone(bare_clone):
    clone = bare_clone
    (clone / ".venv").mkdir()
    (clone / ".venv/notes").touch()
    assert "not a Python environment" in start(clone).stderr
    assert (clone / ".venv/notes").exists()


def test_an_old_python_is_told_so():
    code = "import runpy, sys; sys.version_info = (3, 10); runpy.run_path('start.py')"
    result = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 1 and "needs Python 3.11" in result.stderr


def test_the_pins_are_exact_and_satisfy_pyproject():
    lines = (ROOT / "pins.txt").read_text().splitlines()
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/@]+)?", line) for line in lines)
    pins = list(map(Requirement, lines))
    extras = [line for group in PROJECT["optional-dependencies"].values() for line in group]
    for need in map(Requirement, PROJECT["dependencies"] + extras):
        found = [pin for pin in pins if pin.name == canonicalize_name(need.name)]
        assert found, need
        assert all(str(pin.specifier)[2:] in need.specifier for pin in found), need


def test_the_conda_environment_agrees_with_pyproject():
    *conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    python = f"python{PROJECT['requires-python']}"
    expected = [*PROJECT["dependencies"], python, "pip", "--editable ."]
    assert sorted(conda + from_pip["pip"]) == sorted(expected)
