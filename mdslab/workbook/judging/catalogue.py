"""Find and load the files that define exercises: `checks/NN_name.py`, one for each chapter.

The workbook's own are in `notebooks/checks/`. A course's are in a folder `checks` beside the
notebook, and come first. Such a file may import helpers from a folder that has its name.
"""

import os
import sys
from collections.abc import Iterator
from hashlib import sha256
from importlib.util import module_from_spec, spec_from_file_location
from itertools import chain
from pathlib import Path
from types import ModuleType

from ... import bundled
from .exercise import Exercise


def is_marking() -> bool:
    """Say whether nbgrader is marking. The folder may then hold files that a student handed in."""
    return os.environ.get("NBGRADER_EXECUTION") == "autograde"


def check_files(notebooks: Path | None = None) -> list[Path]:
    """Return the files of checks in a folder of notebooks, by default the workbook's."""
    folder = (notebooks or bundled.folder("notebooks")) / "checks"
    return sorted(folder.glob("[0-9][0-9]_*.py"))


def find(name: str, defined_in: Path | None = None) -> Exercise | None:
    """Return the exercise of this name, loading only the chapter that has it.

    The file `defined_in`, if one is given, comes before all others.
    """
    first = [load(defined_in)] if defined_in else []
    for module in chain(first, modules_that_mention(str(name))):
        if name in module.EXERCISES:
            found: Exercise = module.EXERCISES[name]
            return found
    return None


def modules_that_mention(word: str) -> Iterator[ModuleType]:
    """Load, one at a time, each file of checks whose text has `word` as a whole string."""
    beside_notebook = [] if is_marking() else check_files(Path.cwd())
    quoted = (f'"{word}"'.encode(), f"'{word}'".encode())
    for path in [*beside_notebook, *check_files()]:
        text = _whole_text(path)
        if any(form in text for form in quoted):
            yield load(path)


def all_exercises(notebooks: Path | None = None) -> dict[str, Exercise]:
    """Return the workbook's exercises by name, with those of the folder `notebooks` over them."""
    exercises: dict[str, Exercise] = {}
    for path in [*check_files(), *(check_files(notebooks) if notebooks else [])]:
        exercises |= load(path).EXERCISES
    return exercises


def load(path: Path) -> ModuleType:
    """Run a file of checks. A file with the same text as an earlier one is not run again."""
    version = sha256(_whole_text(path)).hexdigest()[:12]
    name = f"mdslab.checks_{version}"  # within mdslab, so that its functions count as ours
    if name not in sys.modules:
        _run(path, name)
    return sys.modules[name]


def _run(path: Path, name: str) -> None:
    helpers = [str(path.with_suffix(""))]
    spec = spec_from_file_location(name, path, submodule_search_locations=helpers)
    assert spec is not None
    module = module_from_spec(spec)
    sys.modules[name] = module
    try:
        # From the source and never from __pycache__, which a student could hand in.
        exec(compile(path.read_bytes(), path, "exec"), vars(module))
    except BaseException:
        del sys.modules[name]
        raise


def _whole_text(path: Path) -> bytes:
    """Return the text of a file of checks, followed by that of its helpers."""
    helpers = sorted(path.with_suffix("").glob("*.py"))
    return b"\n".join(file.read_bytes() for file in [path, *helpers])
