"""Each route is as long as its name says, and every list of the routes is up to date.

test_chapters_run.py runs each route with its other cells left out.
"""

import re
from copy import deepcopy

import pytest

from mdslab.course import chapters
from mdslab.course.editions import routes
from tools import derived
from tools.chapters import GLOSSARY, NOTEBOOKS, PROJECT

LAB = 90  # minutes
each_chapter = pytest.mark.parametrize(
    "path", [path for path in NOTEBOOKS if chapters.number(path) != GLOSSARY], ids=lambda p: p.stem
)


@pytest.mark.parametrize(("route", "hours"), [(routes.SHORTEST, 3), (routes.MIDDLE, 12)])
def test_a_route_is_about_as_long_as_its_name(route, hours):
    minutes = sum(map(routes.minutes, routes.itinerary(route).values()))
    assert minutes == pytest.approx(60 * hours, rel=0.1)


def test_the_12_hour_route_ends_with_the_learners_own_library():
    steps = [step for found in routes.itinerary(routes.MIDDLE).values() for step in found]
    names = [step.exercise for step in steps if step.exercise]
    assert "own-classical" in names and names[-1] == "own-smacof"


@each_chapter
def test_every_section_and_exercise_shows_its_route_and_the_core_fits_a_lab(path):
    cells = chapters.read(path).cells
    text = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    headings = re.findall(r"^(?:## (?!Recap|Further)|### (?:Exercise|Task)).*\n*(.*)", text, re.M)
    assert headings and all(map(routes.LINE.fullmatch, headings))
    assert not any("\n## " in cell.source for cell in cells), "a section must begin its cell"
    steps = routes.steps(path)
    core = routes.minutes(step for step in steps if step.is_core)
    assert core and (core <= LAB or chapters.number(path) == PROJECT)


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
