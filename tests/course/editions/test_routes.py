"""Every time, every list of the routes and every last line of links is up to date."""

from copy import deepcopy

import pytest

from mdslab.course import chapters
from tools import derived
from tools.chapters import GLOSSARY, NOTEBOOKS

each_chapter = pytest.mark.parametrize(
    "path", [path for path in NOTEBOOKS if chapters.number(path) != GLOSSARY], ids=lambda p: p.stem
)


@each_chapter
def test_what_a_chapter_says_of_its_time_and_of_the_routes_is_current(path):
    cells = chapters.read(path).cells
    rewritten = deepcopy(cells)
    derived.rewrite(rewritten, path.name)
    assert rewritten == cells, f"run: python -m tools.redraw {chapters.number(path)}"


@pytest.mark.parametrize(("name", "folder"), derived.DOCS.items())
def test_so_is_what_the_docs_say(name, folder):
    text = (derived.FOLDER.parent / name).read_text("utf-8")
    assert derived.TABLE.search(text)
    assert derived.with_tables(text, folder) == text, "run: python -m tools.derived"
