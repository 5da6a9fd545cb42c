"""Imports point one way."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path
from pkgutil import resolve_name as resolve_item

import pytest

import mdslab

PACKAGE = Path(__file__).parents[1] / "mdslab"
# Each part may import from the rows above its own.
LAYERS = [
    {"formulas", "bundled", "inputs", "save_hook"},
    {"textbook", "engine", "reading", "datasets", "export"},
    {"methods"},
    {"descent", "diagnostics"},
    {"plot"},
    {"workbook"},
    {"course"},
    {"cli"},
    {"__main__"},
]
RANK = {part: rank for rank, parts in enumerate(LAYERS) for part in parts}
ONLY = {"textbook": {"formulas"}, "reading": {"inputs"}}
FILES = [path for path in sorted(PACKAGE.rglob("*.py")) if path != PACKAGE / "__init__.py"]


def imported(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ([*module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("part", sorted(RANK))
def test_imports_point_one_way(part):
    files = [p for p in FILES if p.relative_to(PACKAGE).parts[0].removesuffix(".py") == part]
    assert files
    for path in files:
        for top, *rest in imported(path):
            if top != "mdslab":
                plain = {"numpy", "scipy", "typing"}
                assert part not in ("textbook", "formulas") or top in plain, (path, top)
                continue
            used = rest[0] if rest and rest[0] in RANK else "diagnostics"  # all of `mdslab`
            assert used == part or RANK[used] < RANK[part], (path, used)
            assert used == part or used in ONLY.get(part, RANK), (path, used)


def test_every_part_has_a_layer():
    assert {p.relative_to(PACKAGE).parts[0].removesuffix(".py") for p in FILES} == set(RANK)


@pytest.mark.parametrize(
    ("code", "spared"),
    [
        ("import mdslab.course.site.frames", ["sphinx", "nbformat"]),  # each kernel of a build
        ("from mdslab.cli import main; main(['progress', '.'])", ["lark"]),
    ],
)
def test_a_start_leaves_out_slow_imports(code, spared, tmp_path):
    code += "; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).split()
    assert "mdslab.course" in loaded and not set(spared) & set(loaded)


def test_the_parts_load_on_first_use_and_the_save_hook_needs_none():
    code = """
import sys, mdslab, mdslab.save_hook
assert not {"numpy", "scipy", "matplotlib", "IPython"} & set(sys.modules)
assert {"smacof", "plot", "workbook"} <= set(dir(mdslab))
assert not hasattr(mdslab, "smacoff")
mdslab.smacof
assert "matplotlib" not in sys.modules
print(mdslab.workbook.check.__name__, mdslab.plot.map.__name__)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "check map\n"


@pytest.mark.parametrize("name", mdslab.__all__)
def test_a_public_name_is_what_type_checkers_are_told(name):
    homes = {parts[-1]: parts[:-1] for parts in imported(PACKAGE / "__init__.py")}
    assert getattr(mdslab, name) is resolve_item(f"{'.'.join(homes[name])}:{name}")
