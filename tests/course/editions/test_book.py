"""Each route's edition reads as a whole, and links only to what is there.

tests/notebooks/test_chapters_run.py runs the editions.
"""

import json
import posixpath
import re
from functools import cache
from itertools import pairwise
from urllib.parse import unquote

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from mdslab.cli import main
from mdslab.course import chapters
from mdslab.course.editions import book, cutting, routes
from mdslab.course.editions.copies import write_handout
from mdslab.course.editions.routes import COMPLETE, ROUTES

EDITIONS = [(route, path) for route in ROUTES for path in book.chapters_on(route)]
TARGET = re.compile(r"\]\((?!https?:|attachment:)((?:[^()\s]|\([^()\s]*\))+)\)")
ABOUT_ROUTES = re.compile(
    r".{0,30}(?:\*Routes?:|\b(?:longer|longest|shorter|\d+-hour) routes?\b).{0,30}", re.IGNORECASE
)


def each(editions):
    ids = [f"{route}-{path.stem}" for route, path in editions]
    return pytest.mark.parametrize(("route", "path"), editions, ids=ids)


def prose(cells):
    return "\n\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")


@cache
def learners_folder():
    return {
        book.folder_of(route) + path.name: prose(book.stored().edition(path.name, route))
        for route, path in EDITIONS
    }


def dead_links(name, folder):
    for target in TARGET.findall(folder[name]):
        file, _, anchor = unquote(target).partition("#")
        other = posixpath.normpath(posixpath.join(posixpath.dirname(name), file)) if file else name
        headings = re.findall(r"^#+ (.+)", folder.get(other, ""), re.M)
        if not headings or (anchor and anchor not in [h.replace(" ", "-") for h in headings]):
            yield target


@each(EDITIONS)
def test_an_edition_has_no_dead_link_and_no_sign_of_the_cutting(route, path):
    name = book.folder_of(route) + path.name
    assert list(dead_links(name, learners_folder())) == []
    text = learners_folder()[name]
    assert cutting.MARKER.findall(text) + ABOUT_ROUTES.findall(text) == []


@each([edition for edition in EDITIONS if edition[0] != COMPLETE])
def test_an_edition_names_no_exercise_that_its_route_lacks(route, path):
    steps = [step for own in book.stored().steps.values() for step in own if step.exercise]
    lacking = {
        s.heading.split(" (")[0].lower() for s in steps if not routes.includes(route, s.route)
    }
    text = "\n".join(cell.source for cell in book.stored().edition(path.name, route))
    unlinked = re.sub(r"\[[^][]*\]\(\.\./\S+\)", "", text)  # such a link opens the complete chapter
    assert set(re.findall(r"(?:exercise|task) \d+\.\d+", unlinked.lower())) & lacking == set()


@pytest.mark.parametrize(
    ("route", "numbers"), [("short", None), ("short", "4"), ("standard", "2,3,13,14")]
)
def test_a_handout_links_to_what_it_has_and_to_nothing_else(tmp_path, route, numbers):
    written = write_handout(tmp_path, numbers, route=route)
    folder = {path.name: prose(json.loads(path.read_bytes())["cells"]) for path in written}
    assert [dead for name in folder for dead in dead_links(name, folder)] == []
    order = [name for name in folder if name != book.GLOSSARY]
    assert order == sorted(order)
    for name, following in pairwise(order):
        assert folder[name].endswith(f"({following}) →")


@pytest.mark.parametrize(
    ("lines", "word"),
    [
        (("Route: short", "Route: standard", "Route: complete"), "short"),
        (("Routes: 3 hours, 12 hours, everything · 5 min", "Routes: 12 hours, everything · 5 min",
          "Route: everything (challenge) · 5 min"), "3"),
    ],
)  # fmt: skip
def test_route_lines_and_names_of_any_release_cut_a_handout(write_chapter, tmp_path, lines, word):
    cells = []
    for k, line in enumerate(lines):
        cells += [new_markdown_cell(f"## Part {k}\n\n*{line}*\n\nText."), new_code_cell(f"x = {k}")]
    write_chapter("00_a", *cells)
    for parts, route in enumerate((word, "12", "everything"), start=1):
        assert main(["handout", str(tmp_path / route), "--route", route]) == 0
        text = (tmp_path / route / "00_a.ipynb").read_text("utf-8")
        assert text.count("## Part") == text.count("x = ") == parts and "Route" not in text


def test_a_chapter_off_the_route_is_refused(tmp_path, capsys):
    assert main(["handout", str(tmp_path / "out"), "--route", "short", "--chapters", "4,9"]) == 2
    assert "short course has no chapter 9" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_the_reading_order_is_that_of_the_numbers():
    assert chapters.find() == sorted(chapters.find())
