"""The whole HTML companion in Chromium, with every request outside its folder refused."""

import re
import shutil
import sys
import tempfile
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit
from urllib.request import url2pathname

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import mdslab
from mdslab.course import chapters
from mdslab.course.editions import learner_notebooks
from mdslab.course.site import reference
from mdslab.course.site.answers import has_box
from mdslab.workbook import hands_on
from mdslab.workbook.judging.catalogue import all_exercises

pytestmark = [pytest.mark.browser, pytest.mark.slow]

CHAPTERS = [path.stem for path in chapters.find()]
PAGES = [
    "index",
    "search",
    "gallery",
    "routes",
    "lectures/index",
    *CHAPTERS,
    *reference.reference_pages(),
]
FRAME = ".picture img.for-screen"


@pytest.fixture(scope="module")
def site(built_book, tmp_path_factory):
    """The book, moved after it was built, as onto a USB stick."""
    return shutil.copytree(built_book, tmp_path_factory.mktemp("book") / "the bóok")


@pytest.fixture(scope="module")
def kept():
    """Holds the one plain tab. A new tab would have to compile MathJax and axe again."""
    return SimpleNamespace(tab=None, problems=[])


@pytest.fixture
def visit(browser, site, kept):
    """Gives a function that opens a page. The test fails if the browser met any problem."""
    problems, own = kept.problems, []
    problems.clear()

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def new_tab(base, **options):
        page = browser.new_page(**options)
        page.context.route(lambda url: not url.startswith(base), refuse)
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        return page

    def visit(name, base=None, query="", **options):
        if base or options:
            own.append(page := new_tab(base or site.as_uri(), **options))
        else:
            page = kept.tab = kept.tab or new_tab(site.as_uri())
            page.set_viewport_size({"width": 1280, "height": 720})
            page.emulate_media(media="screen")
        page.goto(f"{base or site.as_uri()}/{name}.html{query}")
        if options.get("java_script_enabled", True):
            page.evaluate("window.MathJax?.startup?.promise")
        return page

    yield visit
    for page in own:
        page.close()
    assert not problems


def shown(explorer):
    """Return the file of the frame on show, once the browser has decoded it."""
    return local(explorer.locator(FRAME).evaluate("i => i.decode().then(() => i.currentSrc)"))


def local(url):
    return Path(url2pathname(urlsplit(url).path))


def test_the_site_is_small_and_tells_nothing_of_this_machine(site):
    assert sorted(path.stem for path in site.glob("*.html")) == sorted(
        set(PAGES) - {"lectures/index"}
    )
    files = [path for path in site.rglob("*") if path.is_file()]
    assert sum(path.stat().st_size for path in files) <= 60e6
    places = [site.parent, Path(mdslab.__file__).parent, sys.prefix, tempfile.gettempdir() + "/"]
    for path in files:
        content = path.read_bytes()
        assert not [place for place in places if str(place).encode() in content], path


@pytest.mark.parametrize("name", PAGES)
def test_a_page(visit, site, name):
    """One visit serves all the checks, since typesetting the formulas is what takes the time."""
    page = visit(name)
    assert_whole(page, site)
    if name in CHAPTERS:
        assert_like_its_notebook(page, chapters.find(name[:2])[0])
    assert_every_control_works_by_keyboard(page)
    assert_fits_a_phone(page)
    # Contrast takes seconds on a long page, and all chapters have the same colours.
    assert_accessible(page, contrast=name not in CHAPTERS[1:])


def assert_whole(page, site):
    assert page.evaluate(
        """async () => {
            const images = [...document.images];
            await Promise.all(images.map(image => image.decode()));
            return images.every(image => image.naturalWidth > 0 && image.alt);
        }"""
    )
    for figure in page.locator(".hands-on").all():
        expect(figure.locator("[data-handle]").first).to_be_attached()
    for url in set(page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)")):
        if url.startswith("file:"):
            assert local(url).is_relative_to(site) and local(url).is_file(), url
            if fragment := urlsplit(url).fragment:
                assert f'id="{fragment}"' in local(url).read_text(encoding="utf-8"), url

    expect(page.locator(".math:not(:has(mjx-container svg)), [data-mjx-error]")).to_have_count(0)
    expect(page.locator('mjx-container [fill="red"]')).to_have_count(0)  # an unknown command
    prose = page.locator("main").evaluate(
        """main => {
            const copy = main.cloneNode(true);
            copy.querySelectorAll("pre, code, script").forEach(code => code.remove());
            return copy.textContent;
        }"""
    )
    assert not re.findall(r"\$|\\[a-zA-Z(\[]|```|\*\*\w+\*\*|>>>", prose)


def assert_fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_function("document.documentElement.scrollWidth <= innerWidth")
    # Text is 12 points at 110 dots an inch, so at half size it is 9 pixels high.
    scales = "all => all.map(svg => svg.clientWidth / svg.viewBox.baseVal.width)"
    assert min(page.locator(".plate .panels svg").evaluate_all(scales), default=1) > 0.5
    expect(page.locator(".picture:has(.panels) > img:visible")).to_have_count(0)


def assert_accessible(page, contrast=True):
    # The strokes of a formula are most of a page's elements, and are hidden from screen readers.
    page.locator("mjx-container > svg").evaluate_all("all => all.forEach(s => s.replaceChildren())")
    # To preload the style sheets axe would fetch them, which file:// forbids.
    options = {"resultTypes": ["violations"], "preload": False}
    options["rules"] = {"color-contrast": {"enabled": contrast}}
    found = Axe().run(page, {"exclude": [["mjx-container svg"]]}, options).response["violations"]
    serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    assert not [(fault["id"], node["html"][:150]) for fault in serious for node in fault["nodes"]]


def assert_like_its_notebook(page, chapter):
    cells = chapters.read(chapter).cells
    texts = [o.get("data", {}).get("text/plain", "") for c in cells for o in c.get("outputs", [])]
    leads = {
        ".explorer": "Explorer (",
        ".plate:not(.explorer)": ("Figure: ", "Folded figure: "),
        ".hands-on": "Hands-on",
    }
    for selector, lead in leads.items():
        assert page.locator(selector).count() == sum(text.startswith(lead) for text in texts)
    tags = {".solution-fold": "exercise", ".code-fold": "folded", "textarea": "written"}
    for selector, tag in tags.items():
        kept = [cell for cell in cells if not chapters.tagged(cell, "live-only")]
        assert page.locator(selector).count() == sum(chapters.tagged(cell, tag) for cell in kept)
    names = re.findall(r'^check\("([^"]+)"', "\n".join(c.source for c in cells), re.MULTILINE)
    boxes = page.locator("[data-exercise]").evaluate_all("all => all.map(b => b.dataset.exercise)")
    wanted = []
    for name in dict.fromkeys(names):
        exercise = all_exercises()[name]
        wanted += [f"{name}-{one.number}" for one in getattr(exercise, "questions", ())]
        wanted += [name] if has_box(exercise) else []
    assert boxes == wanted
    assert page.locator(".practice-title").count() == sum(
        chapters.tagged(c, "practice") for c in cells
    )
    expect(page.locator("article details[open], .fold pre:visible")).to_have_count(0)
    for solution in page.locator(".exercise .solution-fold").all():
        expect(solution.locator("pre").first).to_be_hidden()
        solution.locator("summary").first.press("Enter")
        expect(solution.locator("pre").first).to_be_visible()
    text = page.locator("article").text_content()
    assert not re.findall(r'Not tried yet|check\("[\w-]+", solution', text)
    download = page.locator("a[download]").evaluate("link => link.href")
    assert local(download).read_bytes() == learner_notebooks.self_study(chapter)


def assert_every_control_works_by_keyboard(page):
    for explorer in page.locator(".explorer").all():
        controls = explorer.locator("input, select").all()
        assert controls
        for control in controls:
            is_switch = control.get_attribute("type") == "checkbox"
            ends = []
            for key in ("Space", "Space") if is_switch else ("End", "Home"):
                control.press(key)
                value = control.locator("xpath=following-sibling::b").all_inner_texts()
                ends.append((shown(explorer).read_bytes(), value))
            assert ends[0][0] != ends[1][0]
            if control.get_attribute("type") == "range":
                assert ends[0][1] != ends[1][1] == [control.get_attribute("aria-valuetext")]
            explorer.locator("input, select").evaluate_all(
                """all => all.forEach(c => {
                    if (c.options) c.value = c.querySelector("[selected]").value;
                    else [c.value, c.checked] = [c.defaultValue, c.defaultChecked];
                })"""
            )


def test_every_figure_has_a_page_that_fills_the_window_and_a_card_in_the_gallery(visit, site):
    text = "".join((site / f"{name}.html").read_text(encoding="utf-8") for name in CHAPTERS)
    names = set(re.findall(r'data-hands-on="(\w+)"|data-frames="[^"]*/(\w+)-"', text))
    names = {"".join(name) for name in names}
    assert {"choosing", *hands_on.__all__} - {"HandsOn"} <= names
    assert {path.stem for path in site.glob("figures/*")} == names
    page = visit("gallery", viewport={"width": 1280, "height": 720})
    links = page.locator(".chapter h3 a").evaluate_all("all => all.map(link => link.href)")
    assert sorted(local(link).stem for link in links) == sorted(names)
    for link in links:
        page.set_viewport_size({"width": 1280, "height": 720})
        page.goto(link)
        box = page.locator(".explorer, .hands-on").bounding_box()
        assert box["width"] > 1200 and 580 < box["height"] <= 720, link
        assert page.locator("h1").inner_text() and len(page.locator("header p").inner_text()) > 40
        assert page.evaluate("document.documentElement.scrollHeight") <= 720, link
        assert page.locator("[data-handle], .live .control").count(), link
        assert_whole(page, site)
        assert_accessible(page)
        assert_fits_a_phone(page)


def test_a_hands_on_figure_can_be_dragged_in_a_chapter_and_in_a_frame(visit, site):
    page = visit(CHAPTERS[0])
    page.evaluate(
        """() => document.querySelector("article").prepend(Object.assign(
            document.createElement("iframe"), {src: "figures/mileage.html", width: 800, height: 500}
        ))"""
    )
    for place in (page.frame_locator("iframe"), page):
        figure = place.locator(".hands-on")
        figure.locator("[data-handle]").first.hover()
        before = figure.locator("output").all_text_contents()
        box = figure.locator("[data-handle]").first.bounding_box()
        page.mouse.down()
        page.mouse.move(box["x"] - 40, box["y"] + 60, steps=3)
        expect(figure.locator("output")).not_to_have_text(before)
        page.mouse.up()


def test_on_a_phone_each_panel_follows_the_controls(visit):
    explorer = visit("figures/choosing", viewport={"width": 375, "height": 700}).locator(
        ".explorer"
    )
    panels = explorer.locator(".panels svg").all()
    first, second = (panel.bounding_box() for panel in panels)
    assert second["y"] >= first["y"] + first["height"] and first["width"] > 330
    before = [panel.screenshot() for panel in panels]
    explorer.locator("input").first.press("Space")
    shown(explorer)
    assert all(panel.screenshot() != old for panel, old in zip(panels, before, strict=True))


def test_answers_survive_a_reload_and_the_dark_theme_is_accessible(visit):
    page = visit(CHAPTERS[2], color_scheme="dark")
    first, second = page.locator("[data-exercise]").all()[:2]
    answer = all_exercises()[first.get_attribute("data-exercise")].answer
    first.locator("input").fill(str(np.asarray(answer).tolist()))
    first.get_by_role("button", name="Check").click()
    second.locator("input").fill("half typed")
    page.locator("textarea").fill("Because <b> is text.")
    page.reload()
    expect(first.locator("output")).to_have_text("✓ Right.")
    expect(second.locator("input")).to_have_value("half typed")
    expect(second.locator("output")).to_be_empty()
    expect(page.locator("textarea")).to_have_value("Because <b> is text.")
    hints = page.locator(".exercise").first.locator(".hint-fold > summary")
    expect(hints.nth(1)).to_be_hidden()
    hints.first.click()
    expect(hints.nth(1)).to_be_visible()
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    assert_accessible(page)


def test_the_first_screen_of_a_laptop_has_the_whole_figure_and_cards_end_their_sentences(visit):
    page = visit("index", viewport={"width": 1366, "height": 650})  # 768, less the browser's bars
    box = page.locator(".showpiece .hands-on").bounding_box()
    assert box["height"] > 380 and box["y"] + box["height"] <= 650
    expect(page.locator(".showpiece").get_by_text("Let it finish")).to_be_in_viewport(ratio=1)
    texts = page.locator(".chapter:has(h4) > p:not(.time)").all_inner_texts()
    assert len(texts) == len(CHAPTERS) and all(re.search(r"[.?!][”)]?$", text) for text in texts)


@pytest.mark.parametrize("name", ["02_double_centering", "04_smacof"])
def test_a_printed_chapter_has_whole_figures_no_controls_and_its_answers_at_the_end(visit, name):
    page = visit(name, viewport={"width": 672, "height": 986})  # A4, less its margins
    article, folds = page.locator("article"), ".answer-fold, .hint-fold, .solution-fold"
    on_screen, count = article.text_content(), page.locator(folds).count()
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(article.locator("button:visible, input:visible, select:visible")).to_have_count(0)
    expect(article.locator("textarea:visible, details:not([open]):visible")).to_have_count(0)
    assert page.locator(".answers-on-paper").locator(folds).count() == count > 10
    for figure in page.locator(".plate, .hands-on").all():
        expect(figure).to_have_css("break-inside", "avoid")
        box = figure.locator("img:visible").bounding_box()
        assert box["width"] <= 672 and 50 < box["height"] <= 986
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert article.text_content() == on_screen
    expect(article.locator("details[open]")).to_have_count(0)


def test_search_finds_each_term_of_the_glossary(visit):
    text = "\n".join(cell.source for cell in chapters.read(chapters.find("14")[0]).cells)
    terms = re.findall(r"^### (.+)", text, re.MULTILINE)
    assert len(terms) > 20
    page = visit("search", query="?q=classical+MDS")
    first = page.locator("#search-results li a").first
    expect(first).to_have_attribute("href", "14_glossary.html#classical-mds")

    def found(query):  # a page for each query would take a minute
        return page.evaluate(
            "q => Search._performSearch(...Search._parseQuery(q)).reverse()", query
        )

    for term in terms:
        for query in (term, term.lower().replace("–", "-")):
            name, title, anchor, *_ = found(query)[0]
            assert name == "14_glossary" and anchor, query
            assert title.replace("’", "'").endswith(term), query


def test_play_runs_to_the_end_and_print_shows_the_default(visit):
    page = visit("index")
    explorer = page.locator(".explorer")
    default, button = shown(explorer), explorer.locator(".play")
    slider = explorer.locator(".control:has(.play) input")
    last = slider.get_attribute("max")
    slider.fill(str(int(last) - 2))
    button.press("Enter")
    expect(slider).to_have_value(last)
    expect(button).to_have_text("Play")
    assert shown(explorer) != default
    page.emulate_media(media="print")
    assert local(explorer.locator("img:visible").evaluate("image => image.src")) == default
    expect(slider).to_be_hidden()
    expect(explorer.locator("figcaption")).to_be_visible()


def test_without_javascript_the_default_frame_shows(visit, site):
    default = shown(visit("index").locator(".explorer"))
    explorer = visit("index", java_script_enabled=False).locator(".explorer")
    assert site / explorer.locator("img:visible").get_attribute("src") == default
    expect(explorer.locator(".control-bar")).to_be_hidden()
    expect(explorer.locator("figcaption")).to_be_visible()


def test_search_finds_and_quotes_from_a_file(visit):
    results = visit("search", query="?q=sandwich").locator("#search-results li")
    result = results.filter(has_text="SMACOF").first
    expect(result.locator(".context")).to_contain_text("sandwich")


def test_a_phone_can_open_the_navigation(visit):
    page = visit("index", viewport={"width": 360, "height": 700})
    page.locator(".primary-toggle:visible").click()
    page.locator('nav a[href="01_proximities.html"]:visible').click()
    expect(page.locator("article h1")).to_contain_text("1.")


def test_it_works_under_a_sub_path(visit, site):
    handler = partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        base = f"http://127.0.0.1:{server.server_port}/{site.as_uri().rpartition('/')[2]}"
        page = visit(CHAPTERS[0], base)
        expect(page.locator("mjx-container").first).to_be_attached()
        page.wait_for_load_state("networkidle")
        page.locator(".own-page a").last.click()
        explorer = page.locator(".live")
        expect(explorer).to_be_visible()
        before = shown(explorer)
        explorer.locator("input").first.press("End")
        assert shown(explorer) != before
        page.wait_for_load_state("networkidle")
        server.shutdown()
