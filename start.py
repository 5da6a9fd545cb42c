"""Set the workbook up in .venv, the first time only, and run it.

python start.py            open the workbook in JupyterLab
python start.py 4          open chapter 4
python start.py test ...   run the everyday tests, or with --all every test; the rest goes to pytest
python start.py ARGS       run `mdslab ARGS`, such as `book site` or `fit my.csv`
"""

import sys

# Before the other imports, and with no newer syntax below, so that an old Python gets this far.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"The workbook needs Python 3.11 or newer, but this is {sys.version.split()[0]}.")

import hashlib
import os
import re
import shutil
import signal
import sqlite3
import subprocess
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
INSTALLED = VENV / "mdslab-installed"  # what was installed; written last
UNFINISHED = VENV / "mdslab-unfinished"  # there while files may be half written
LOG = VENV / "install.log"
LOCK = ROOT / ".venv.lock"
WORKBOOK = ROOT / "my-workbook"

# The cells of a notebook share a kernel, so loadscope keeps each file in one worker.
SIDE_BY_SIDE = "--numprocesses logical --maxprocesses 4 --dist loadscope --no-loadscope-reorder"

NO_NETWORK = re.compile(r"connection broken|Could not fetch URL|ConnectionError|timed out", re.I)
NO_WHEEL = re.compile(r"No matching distribution|ResolutionImpossible|a different Python")
UNPACKING = "Installing collected packages"
ROUTINE = re.compile(
    rf"\s*($|Collecting|Downloading|Using cached|Requirement already|Processing|{UNPACKING})"
)


class SetupError(Exception):
    """The message says what went wrong and what to do."""


def main(args: "list[str]") -> NoReturn:
    sys.stdout.reconfigure(errors="backslashreplace")  # a Windows code page lacks many letters
    testing = args[:1] == ["test"]
    try:
        set_up(testing)
    except (SetupError, OSError) as error:
        sys.exit(f"\nThe set-up failed: {error}\nThen run this command again.")
    except KeyboardInterrupt:
        print("\nThe set-up was interrupted. The next start will redo it.", file=sys.stderr)
        sys.exit(130)
    if testing:
        os.chdir(ROOT)
        if "no:xdist" not in " ".join(args):
            os.environ["PYTEST_ADDOPTS"] = f"{SIDE_BY_SIDE} {os.environ.get('PYTEST_ADDOPTS', '')}"
        hand_over(["-m", "pytest", *args[1:]])
    os.environ["MDSLAB_WORKBOOK"] = str(WORKBOOK)  # the same folder, wherever this is run from
    hand_over(["-P", "-m", "mdslab", *(args or ["lab"])])


def set_up(testing: bool) -> None:
    wanted = fingerprint()
    enough = [f"{wanted} test"] if testing else [wanted, f"{wanted} test"]
    mend_path_file()
    if installed() in enough:
        return
    with alone():
        if installed() in enough:
            return
        print("Installing the workbook into .venv. This takes a few minutes, once.", flush=True)
        if UNFINISHED.exists() or not succeeds("-m", "pip", "--version"):
            make_environment()
        install(".[test]" if testing else ".")
        mend_path_file()
        INSTALLED.write_text(enough[0])
        print("Installed.", flush=True)


def mend_path_file() -> None:
    """Make the editable install find this folder by a relative path, which is plain ASCII.

    The install writes the full path in UTF-8, and Python 3.11 reads it in the locale's code page.
    Under a folder such as José it would not find the package, or not start at all.
    """
    site_packages = "Lib/site-packages" if os.name == "nt" else "lib/*/site-packages"
    for path_file in VENV.glob(f"{site_packages}/*mdslab*.pth"):
        if not path_file.read_bytes().isascii():
            path_file.write_text(os.path.relpath(ROOT, path_file.parent), encoding="ascii")


def installed() -> str:
    sound = INSTALLED.exists() and not UNFINISHED.exists() and succeeds("-c", "")
    return INSTALLED.read_text(errors="replace") if sound else ""


@contextmanager
def alone() -> "Iterator[None]":
    """Wait for any other install, which would otherwise look like an interrupted one.

    SQLite's lock works on every system, and ends with its process even if that is killed.
    """
    LOCK.touch()
    with closing(sqlite3.connect(LOCK, timeout=0.5)) as lock:
        if is_busy(lock):
            print("Another start is installing the workbook. Waiting for it.", flush=True)
            while is_busy(lock):
                pass
        yield


def is_busy(lock: sqlite3.Connection) -> bool:
    """Try to take the lock. Where a network drive has no locks, go on without one."""
    try:
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False


def fingerprint() -> str:
    """Return a digest of what an install depends on, the place of this folder included."""
    files = [(ROOT / name).read_bytes() for name in ("pyproject.toml", "pins.txt")]
    return hashlib.sha256(b"\0".join([os.fsencode(ROOT), *files])).hexdigest()


def succeeds(*args: str) -> bool:
    try:
        return subprocess.run([str(PYTHON), *args], capture_output=True).returncode == 0
    except OSError:
        return False


def make_environment() -> None:
    if VENV.exists():
        if any(VENV.iterdir()) and not (UNFINISHED.exists() or (VENV / "pyvenv.cfg").exists()):
            raise SetupError(f"{VENV} is not a Python environment. Move it away.")
        shutil.rmtree(VENV)
    VENV.mkdir()
    UNFINISHED.touch()
    # If this script was started by the Python in .venv, that one has just been removed.
    python = getattr(sys, "_base_executable", sys.executable)
    if subprocess.run([python, "-m", "venv", str(VENV)]).returncode:
        raise SetupError(
            "Python could not make an environment; its reason is above.\n"
            "On Debian and Ubuntu, install the package python3-venv."
        )


def install(target: str) -> None:
    LOG.write_bytes(b"")
    code, log = pip("--only-binary=:all:", "--constraint=pins.txt", "--editable", target)
    if code and NO_WHEEL.search(log) and not NO_NETWORK.search(log):
        print(
            "The pinned versions have no wheels for Python {}.{} on this system. "
            "Installing unpinned versions instead.".format(*sys.version_info),
            flush=True,
        )
        code, log = pip("--prefer-binary", "--editable", target)
    if code:
        unusual = [line for line in log.splitlines() if not ROUTINE.match(line)]
        print("\npip ended with:", *unusual[-15:], f"All of its output is in {LOG}", sep="\n")
        sys.stdout.flush()
        if NO_NETWORK.search(log):
            raise SetupError("pip could not download the packages. Check your connection or proxy.")
        raise SetupError("pip could not install the packages. Mend what it reports above.")


def pip(*args: str) -> "tuple[int, str]":
    """Run `pip install` into the log. Return its exit code and what it wrote there."""
    UNFINISHED.touch()
    command = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", *args]
    environment = {**os.environ, "PYTHONIOENCODING": "utf-8", "PIP_PROGRESS_BAR": "off"}
    earlier = LOG.stat().st_size

    def written() -> str:
        return LOG.read_bytes()[earlier:].decode(errors="replace")

    with LOG.open("ab") as log:
        process = subprocess.Popen(command, cwd=ROOT, env=environment, stdout=log, stderr=log)
    with process:
        show_dots("Fetching the packages", process, until=lambda: UNPACKING in written())
        if UNPACKING in written():
            show_dots("Unpacking them", process, until=lambda: False)
    # A pip that failed before it began to write has left the environment sound.
    if process.returncode == 0 or UNPACKING not in written():
        UNFINISHED.unlink()
    return process.returncode, written()


def show_dots(stage: str, process: "subprocess.Popen[bytes]", until: "Callable[[], bool]") -> None:
    print(f"  {stage} ", end="")
    while process.poll() is None and not until():
        print(".", end="", flush=True)
        with suppress(subprocess.TimeoutExpired):
            process.wait(2)
    print(flush=True)


def hand_over(args: "list[str]") -> NoReturn:
    command = [str(PYTHON), *args]
    sys.stdout.flush()
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows has no true exec. Ctrl+C reaches both processes, and is the child's to handle.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main(sys.argv[1:])
