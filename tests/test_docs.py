"""The README's example runs, the docs' links and names exist, and public names have examples."""

import inspect
import math
import re
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
from myst_parser.mdit_to_docutils.base import default_slugify

import mdslab
from mdslab.course.site.reference import MODULES

ROOT = Path(__file__).parents[1]
PUBLIC = [mdslab, *(import_module(f"mdslab.{name}") for name in MODULES)]


def anchors(page):
    """The addresses that a git host gives to a page's headings."""
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.M)
    return [default_slugify(heading) for heading in headings]


def test_the_readme_example(tmp_path, monkeypatch, capsys):
    code = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)[1]
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert f"# {float(capsys.readouterr().out):.4f}" in code
    assert (tmp_path / "votes.png").stat().st_size


def test_the_kind_of_problem_in_the_docs_works(tmp_path, monkeypatch):
    use, kind = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/practice.md").read_text("utf-8"), re.S
    )
    monkeypatch.chdir(tmp_path)
    Path("problems").mkdir()
    Path("problems/pairs.py").write_text(kind, "utf-8")
    names = {}
    exec(use, names)
    problem = names["practice"]("pairs", seed=1)
    assert problem.check(pairs=math.comb(int(problem.given["n"]), 2))


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links(page):
    text = re.sub(r"`[^`\n]*`", "", page.read_text("utf-8"))  # a link in code is only an example
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor and target.suffix == ".md":
            assert anchor in anchors(target), f"{name}#{anchor}"


def test_the_architecture_names_real_files():
    text = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    cells = re.findall(r"^\| \d \|([^|]+)", text, re.M)  # the files of each numbered step
    names = re.findall(r"`([\w/]+)`", " ".join(cells)) + re.findall(r"`([\w/]+)\.py`", text)
    assert len(names) > 30
    for name in names:
        assert any((ROOT / "mdslab").rglob(f"{name}.py")), name


def test_the_syllabus_names_real_functions():
    rows = (ROOT / "docs" / "syllabus.md").read_text("utf-8").split("## ")[0].splitlines()
    names = [
        name
        for row in rows
        if row.startswith("|")
        for name in re.findall(r"`([\w.]+)", row.split("|")[3])
    ]
    assert len(names) > 40
    for name in names:
        assert any(
            reduce(lambda at, part: getattr(at, part, None), name.split("."), module)
            for module in PUBLIC
        ), name


@pytest.mark.parametrize("module", PUBLIC, ids=lambda module: module.__name__)
def test_every_public_function_and_class_has_an_example(module):
    for item in (getattr(module, name) for name in module.__all__):
        if inspect.isfunction(item) or inspect.isclass(item):
            assert ">>> " in item.__doc__, item
