"""The switch between the routes, in Chromium, on a small book that has every kind of cut."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from mdslab.course.site import assemble

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def tagged(cell, tag):
    cell.metadata.tags = [tag]
    return cell


def exercise(number, route, name):
    prompt = f"### Exercise {number}: Count\n\n*Route: {route} · 2 min*\n\nHow many?"
    return [
        tagged(new_markdown_cell(prompt), "exercise"),
        tagged(new_code_cell("answer = ..."), "stub"),
        tagged(new_code_cell(f'check("{name}", answer)'), "check"),
        tagged(new_code_cell("# Solution\nanswer = 1"), "solution"),
    ]


CHECKS = """
from types import SimpleNamespace
from mdslab.workbook.judging.exercise import Exercise

class Test(Exercise):
    questions = [SimpleNamespace(number=k, answer=k * k, advice=f"Read part {k}.") for k in (2, 3)]

EXERCISES = {"few": Exercise(hint="One.", answer=1), "quiz": Test(hint="Try.", answer=[4, 9])}
"""
FIRST = """\
# 0. First

Press <!-- notebook -->Shift+Enter<!-- site: Check -->.

## Apples

*Route: short*

All eat apples<!-- from standard --> and quinces<!-- end -->.<!-- only short: That is all. -->
See [the pears](#Pears).

## Pears

*Route: standard*

A **pear** is sweet.

## Plums

*Route: complete*

A plum is no pear.
"""
RELEASED_LINE = "*Routes: 3 hours, 12 hours, everything · 5 min*"
CHAPTERS = {
    "00_first": [
        new_code_cell("from mdslab.workbook import check"),
        *exercise("0.1", "short", "quiz"),
        new_markdown_cell("## Figs\n\n*Route: standard*\n\nFigs are rare."),
        *exercise("0.2", "short", "few"),
        tagged(new_code_cell("print(1000 + 176)"), "from-complete"),
    ],
    "01_second": [
        new_markdown_cell("# 1. Second\n\nText.\n\n## Nuts\n\n*Route: standard*\n\nMany.")
    ],
    "02_third": [new_markdown_cell(f"# 2. Third\n\nText.\n\n## Oats\n\n{RELEASED_LINE}\n\nSome.")],
}
CHAPTERS["00_first"].insert(0, new_markdown_cell(FIRST + "\n## Dates\n\n*Route: short*\n\nTry."))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    notebooks, folder = tmp_path_factory.mktemp("notebooks"), tmp_path_factory.mktemp("site")
    (notebooks / "checks").mkdir()
    (notebooks / "checks/00_first.py").write_text(CHECKS)
    for name, cells in CHAPTERS.items():
        nbformat.write(new_notebook(cells=cells), notebooks / f"{name}.ipynb")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(assemble, "reference_pages", lambda: {"api": "# Reference"})
        assemble.build(folder, notebooks)
    return folder.as_uri()


@pytest.fixture
def page(browser):
    page, errors = browser.new_page(viewport={"width": 1400, "height": 800}), []
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.close()
    assert not errors


def shown(page, selector):
    texts = page.locator(selector).filter(visible=True).all_inner_texts()
    return [text.strip("#\n ") for text in texts]


@pytest.mark.parametrize(
    ("route", "sections", "sentence", "following"),
    [
        ("short", "Apples Dates", "All eat apples. That is all.", "2. Third"),
        ("3", "Apples Dates", "All eat apples. That is all.", "2. Third"),
        ("standard", "Apples Pears Dates Figs", "All eat apples and quinces. See", "1. Second"),
        ("complete", "Apples Pears Plums Dates Figs", "apples and quinces. See", "1. Second"),
    ],
)
def test_a_route_cuts_the_page_and_its_lists(site, page, route, sections, sentence, following):
    page.goto(f"{site}/00_first.html?route={route}")
    assert shown(page, "article h2") == shown(page, ".toc-entry > a") == sections.split()
    assert shown(page, "[rel=next]") == [following]
    assert ("1. Second" in shown(page, ".bd-sidenav a")) == (following == "1. Second")
    for media in ("screen", "print"):
        page.emulate_media(media=media)
        text = page.locator("article").inner_text()
        assert sentence in text and text.count("All eat") == 1 and "Exercise 0.2" in text
        assert ("1176" in text) == (route == "complete") and "Route" not in text
        assert "Press Check." in text and "Shift" not in text


def test_the_front_page_starts_the_short_course_and_the_choice_is_remembered(site, page):
    page.goto(f"{site}/index.html")
    page.locator(".buttons a").first.click()
    page.wait_for_url("**/00_first.html?route=short")
    page.goto(f"{site}/02_third.html")
    assert shown(page, ".route-switch [aria-current]") == ["Short"]
    assert shown(page, "[rel=prev]") == ["0. First"]
    page.locator(".route-switch").get_by_text("Standard").click()
    page.wait_for_url("**/02_third.html?route=standard")
    page.goto(f"{site}/00_first.html")
    assert "Pears" in shown(page, "article h2") and "Plums" not in shown(page, "article h2")


def test_a_link_shows_a_hidden_section_and_leaves_the_route_as_it_is(site, page):
    page.goto(f"{site}/00_first.html?route=short")
    page.get_by_role("link", name="the pears").click()
    expect(page.locator("#pears h2")).to_be_in_viewport()
    expect(page.locator(".route-note")).to_contain_text("not in the short course")
    assert "Plums" not in shown(page, ".toc-entry > a") and shown(page, "[rel=next]") == [
        "2. Third"
    ]
    page.goto(f"{site}/01_second.html")
    assert shown(page, "article h2") == ["Nuts"] and shown(page, "[rel=next]") == ["2. Third"]
    page.goto(f"{site}/00_first.html")
    assert "Pears" not in shown(page, "article h2")


@pytest.mark.parametrize(("query", "words"), [("pear", "is sweet"), ("quince", "and quinces")])
def test_the_first_hit_of_a_search_shows_its_words(site, page, query, words):
    page.goto(f"{site}/00_first.html?route=short")
    page.goto(f"{site}/search.html?q={query}")
    page.locator("#search-results li a").first.click()
    expect(page.locator("article p").filter(has_text=words, visible=True)).to_be_in_viewport()


def test_a_self_test_has_a_box_for_each_question_and_calls_no_answer_wrong(site, page):
    page.goto(f"{site}/00_first.html")
    for box, text in zip(page.locator("#exercise-0-1 form").all(), ["4", "5"], strict=True):
        box.locator("input").fill(text)
        box.locator("input").press("Enter")
    assert shown(page, "#exercise-0-1 output") == ["✓ Right.", "○ Read part 3."]
    assert "..." not in page.locator("#exercise-0-1").inner_text()


def test_an_answer_that_a_release_stored_loads_on_every_route(site, page):
    page.goto(f"{site}/index.html")
    page.evaluate("""localStorage["mdslab-answer:few"] = '{"text":"1","checked":true}'""")
    for route in ("short", "complete"):
        page.goto(f"{site}/00_first.html?route={route}")
        assert shown(page, "#exercise-0-2 output") == ["✓ Right."]


def test_on_a_phone_the_contents_close_at_a_tap(site, page):
    page.set_viewport_size({"width": 360, "height": 640})
    page.goto(f"{site}/00_first.html")
    page.locator(".secondary-toggle:visible").click()
    page.locator("dialog").get_by_role("link", name="Figs").click()
    expect(page.locator("dialog[open]")).to_have_count(0)
    expect(page.locator("#figs h2")).to_be_in_viewport()
