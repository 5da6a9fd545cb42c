"""The primer's own promises: sections that stand alone, and a self-test that points to them."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pytest

from mdslab.course import chapters
from mdslab.course.editions import book
from mdslab.workbook import check
from tests.notebooks.answers.ch15 import SECOND_PART, SELF_TEST
from tools.chapters import PRIMER, execute

(PATH,) = chapters.find(str(PRIMER))


def split_at_headings(cells):
    sections, heading = {"": []}, ""
    for cell in cells:
        if cell.cell_type == "markdown" and cell.source.startswith("## "):
            heading = cell.source.splitlines()[0].removeprefix("## ")
        sections.setdefault(heading, []).append(cell)
    return sections


SECTIONS = split_at_headings(chapters.read(PATH).cells)
OPENING, TEST, *LESSONS = list(SECTIONS)[:11]


def code_of(heading):
    return [cell.source for cell in SECTIONS[heading] if cell.cell_type == "code"]


@pytest.mark.parametrize("heading", LESSONS)
def test_a_section_runs_after_only_the_first_cell_and_has_its_parts(heading):
    (first,) = code_of(OPENING)
    names = {"__name__": "__main__"}
    with plt.rc_context():
        execute(first, names)
        names["show"] = lambda alt: plt.close()
        for source in code_of(heading):
            execute(source, names)
    cells = SECTIONS[heading]
    assert any("image/png" in out.get("data", {}) for c in cells for out in c.get("outputs", ()))
    assert any("**Worked example.**" in cell.source for cell in cells)
    assert any(chapters.tagged(cell, "check") for cell in cells)


def sections_advised(reply):
    return [anchor.replace("-", " ") for anchor in re.findall(r"\(#(.+?)\)", reply.detail)]


@pytest.mark.parametrize("missed", ["?", ..., -1])
@pytest.mark.parametrize("question", range(5))
def test_a_gap_is_no_failure_and_links_to_its_section_alone(question, missed):
    answers = list(SELF_TEST)
    answers[question] = missed
    reply = check("self-test", answers)
    assert reply.outcome == "right"
    assert sections_advised(reply) == [LESSONS[question]]


def test_the_nine_questions_of_a_saved_notebook_are_still_judged():
    assert sections_advised(check("self-test", [*SELF_TEST, 21, 5, 6, 2])) == []
    assert sections_advised(check("self-test", [*SELF_TEST, 21, 5, "?", 2])) == ["Gradients"]
    assert check("self-test", [...] * 9).outcome == "untried"


@pytest.mark.parametrize("route", ["short", "standard"])
def test_a_route_asks_about_the_sections_that_its_chapters_link_to_and_has_them(route):
    whole = book.stored()

    def text(name):
        return "\n".join(cell.source for cell in whole.timed(name, route))

    others = "\n".join(text(name) for name in whole.on(route) if name != PATH.name)
    needed = set(re.findall(r"15_primer.ipynb#([\w-]+)\)", others)) - {"Selecting-entries"}
    asked = set(re.findall(r"^\d\. .*\(#([\w-]+)\)\)$", text(PATH.name), re.M))
    shown = {title.replace(" ", "-") for title in LESSONS if f"## {title}" in text(PATH.name)}
    assert needed == asked == shown


def test_the_answers_of_the_self_test_are_true():
    a, v, m = np.array([[1, 2], [3, 4]]), np.array([1, 2]), np.array([[1, 0], [2, 4]])
    computed = [
        (a * a).sum(axis=0)[0],
        (v[:, None] * v).sum(),
        np.linalg.norm([3, 4]) * 3,
        np.linalg.eigvalsh([[3, 1], [1, 3]]).max(),
        np.linalg.lstsq([[1], [1]], [1, 5])[0][0],
        np.trace(m.T @ m),
        np.linalg.svd([[2, 0], [0, -5]]).S.max(),
        np.linalg.pinv([[0.5, 0], [0, 0]]).sum(),
    ]
    assert np.allclose(computed, [*SELF_TEST, *SECOND_PART])
    assert not check("self-test", computed[:5]).detail
    assert not check("self-test-second-part", computed[5:]).detail
