"""The lectures in Chromium, from a file: address, with every request outside the site refused."""

import re

import pytest
from playwright.sync_api import expect

from mdslab import bundled
from mdslab.course.site.lectures.deck import find_decks

from ...workbook.hands_on.driver import Driver
from .slides import each_slide, faults_of_slide, open_deck

pytestmark = [pytest.mark.browser, pytest.mark.slow]

DECKS = {deck.name: deck for deck in find_decks(bundled.folder("notebooks"))}
PROJECTORS = [{"width": 1366, "height": 768}, {"width": 1024, "height": 768}]
IS_CLIPPED = "copy => getComputedStyle(copy).clip === 'rect(1px, 1px, 1px, 1px)'"
PLACE = "[Reveal.getIndices().h, Reveal.getIndices().f ?? -1]"


@pytest.fixture(scope="module")
def tab(browser):
    page = browser.new_page(viewport=PROJECTORS[0])
    yield page
    page.close()


@pytest.fixture
def project(tab, built_book):
    """Gives a function that opens a deck, perhaps at the slide that has a given block."""
    problems = []

    def note_request(request):
        if not request.url.startswith((built_book.as_uri(), "data:")):
            problems.append(f"outside request: {request.url}")

    def note_failure(request):
        if request.failure != "net::ERR_ABORTED":  # leaving a page ends what it was still loading
            problems.append(f"{request.failure}: {request.url}")

    listeners = {
        "request": note_request,
        "requestfailed": note_failure,
        "pageerror": lambda error: problems.append(str(error)),
    }
    tab.context.set_offline(True)
    for event, listener in listeners.items():
        tab.on(event, listener)

    def open_at(name, block=None, query=""):
        slides = DECKS[name].slides
        at = [k for k, slide in enumerate(slides) if block in (b.text for b in slide.blocks)]
        tab.goto("about:blank")
        open_deck(tab, f"{built_book.as_uri()}/lectures/{name}.html{query}#/{at[0] if at else 0}")
        return tab

    yield open_at
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert not problems


@pytest.mark.parametrize("name", DECKS)
def test_page_down_reaches_the_end_and_every_slide_fits_both_projectors(project, name):
    page = project(name)
    places = [page.evaluate(PLACE)]
    while places[-2:] != [places[-1]] * 2:
        page.keyboard.press("PageDown")
        places.append(page.evaluate(PLACE))
    assert {slide for slide, _ in places} == set(range(len(DECKS[name].slides)))
    expect(page.locator(".fragment:not(.visible)")).to_have_count(0)
    for size in PROJECTORS:
        page.set_viewport_size(size)
        page.evaluate("Reveal.layout()")
        faults = {number: faults_of_slide(page) for number in each_slide(page)}
        assert not {number: found for number, found in faults.items() if found}, size


@pytest.mark.parametrize("key", ["PageDown", "ArrowRight"])
def test_a_clicker_turns_the_slide_after_a_drag(project, key):
    page = project("04_smacof", "contours")
    figure = Driver(page.locator(".present .hands-on"))
    slide, numbers, to = page.evaluate(PLACE)[0], figure.numbers(), figure.spot() + 40
    figure.drag("P", to)
    assert figure.numbers() != numbers and figure.spot() == pytest.approx(to, abs=2)
    page.wait_for_function("document.activeElement === document.body")
    page.keyboard.press(key)
    assert page.evaluate(PLACE)[0] == slide + 1


@pytest.mark.parametrize("key", ["PageDown", "ArrowRight"])
def test_a_clicker_turns_the_slide_after_a_slider_has_moved(project, key):
    page = project("04_smacof", "descending")
    slider, picture = page.locator(".present input"), page.locator(".present img.for-screen")
    slide, before = page.evaluate(PLACE)[0], picture.get_attribute("src")
    slider.click()
    expect(picture).not_to_have_attribute("src", before)
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    page.wait_for_function("document.activeElement === document.body")
    page.keyboard.press(key)
    assert page.evaluate(PLACE)[0] == slide + 1


def test_a_question_waits_for_the_vote_and_then_gives_each_reason(project):
    page = project("04_smacof", "what-a-step-guarantees")
    question = page.locator('.present [data-exercise="what-a-step-guarantees"]')
    expect(question.locator(".choice:visible")).to_have_count(4)
    looks = "items => new Set(items.map(item => getComputedStyle(item).backgroundColor)).size"
    assert question.locator("li").evaluate_all(looks) == 1
    for shown in range(4):
        expect(question.locator(".reason:visible")).to_have_count(shown)
        page.keyboard.press("PageDown")
        expect(question.locator(".right .reason")).to_be_visible()
    expect(question.locator(".reason:visible")).to_have_count(4)


def test_the_speakers_window_shows_the_notes_with_each_formula_once(project):
    page = project("04_smacof", "bottom-of-the-bowl")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    notes = opened.value.locator(".speaker-controls-notes")
    expect(notes).to_contain_text("Give them two minutes", timeout=30_000)
    formulas = notes.locator("mjx-container").all()
    assert len(formulas) > 2
    for formula in formulas:
        drawn = formula.locator("> svg").bounding_box()["width"]
        assert 0 < drawn == pytest.approx(formula.bounding_box()["width"], abs=2)
        assert formula.locator("mjx-assistive-mml").evaluate(IS_CLIPPED)
    opened.value.close()


@pytest.mark.parametrize(("query", "pages_a_slide"), [("", 1), ("&showNotes=separate-page", 2)])
def test_a_deck_prints_to_a_pdf_with_stills_and_every_answer(project, query, pages_a_slide):
    page, count = project("04_smacof", query=f"?print-pdf{query}"), len(DECKS["04_smacof"].slides)
    expect(page.locator(".pdf-page")).to_have_count(count)
    pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == pages_a_slide * count
    page.emulate_media(media="print")
    expect(page.locator(".sheet :is(button, input, select):visible")).to_have_count(0)
    expect(page.locator(".sheet .hands-on button:visible")).to_have_count(0)
    expect(page.locator(".stage img:visible")).to_have_count(page.locator(".stage").count())
    expect(page.locator(".reason:visible")).to_have_count(page.locator(".reason").count())
    page.emulate_media(media="null")


def test_each_chapter_and_the_index_link_to_the_lecture(built_book):
    index = (built_book / "lectures/index.html").read_text(encoding="utf-8")
    for name, deck in DECKS.items():
        assert f'href="{name}.html"' in index
        for number in deck.chapters:
            (chapter,) = built_book.glob(f"{number:02}_*.html")
            assert f'href="lectures/{name}.html"' in chapter.read_text(encoding="utf-8")
