"""A chapter's figure in the JupyterLab that `mdslab lab` starts, with no cell run."""

import sys
from urllib.parse import urlsplit

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect

from .driver import PATIENCE, Driver

pytestmark = [pytest.mark.browser, pytest.mark.slow]

CHAPTER = "00_start_here.ipynb"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("learner")


@pytest.fixture(scope="module")
def visit(browser, running_lab, home):
    """Gives a function that opens a notebook, and returns the page."""
    with running_lab([sys.executable, "-m", "mdslab", "lab"], home) as url:
        page, parts = browser.new_page(), urlsplit(url)
        page.set_default_timeout(PATIENCE)

        def open_notebook(name, width=1300, height=1000):
            page.set_viewport_size({"width": width, "height": height})
            page.goto(f"http://{parts.netloc}/lab/tree/{name}?{parts.query}&reset")
            expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle", timeout=PATIENCE)
            return page

        yield open_notebook
        page.close()


def scroll_to(page, element):
    """Scroll as a reader would. JupyterLab leaves cells that are far off out of the page."""
    page.mouse.move(800, 500)
    for _ in range(100):
        if not element.is_visible():
            page.mouse.wheel(0, 300)
            page.wait_for_timeout(200)
            continue
        element.evaluate("element => element.scrollIntoView({block: 'center'})")
        box = element.bounding_box()
        page.wait_for_timeout(700)
        if element.bounding_box() == box:  # the cells above it have come to their heights
            return element
    pytest.fail("the figure never came into view")


def dragged(page):
    figure = Driver(scroll_to(page, page.locator(".hands-on")))
    numbers, to = figure.numbers(), figure.spot("Denver") - np.array([90, 20])
    figure.drag("Denver", to)
    assert figure.numbers() != numbers and np.allclose(figure.spot("Denver"), to, atol=1)
    return figure


def test_the_first_screen_of_a_laptop_has_the_whole_figure_and_its_task(visit):
    page = visit(CHAPTER, width=1366, height=680)
    figure = Driver(page.locator(".hands-on"))
    for part in (".invitation", ".panels", ".buttons"):
        expect(figure.host.locator(part)).to_be_in_viewport(ratio=0.999)


def test_it_takes_mouse_keys_and_theme_at_once_and_is_alive_after_saving(visit):
    page = visit(CHAPTER)
    figure = dragged(page)
    spot = figure.spot("Denver")
    for key in ["ArrowDown", "ArrowDown", "Enter"]:
        page.keyboard.press(key)
    assert np.allclose(figure.spot("Denver") - spot, [0, 12], atol=1)
    expect(figure.handle("Denver")).to_be_focused()
    figure.host.get_by_role("button", name="Reset").press("Enter")
    assert figure.number("typical error") == 900

    page.locator(".lm-MenuBar-item", has_text="Settings").click()
    page.locator(".lm-Menu-item", has_text="Theme").first.click()
    page.get_by_text("JupyterLab Dark", exact=True).click()
    frame = figure.host.locator(".frame")
    expect(frame).to_have_css("background-color", "rgb(23, 25, 29)", timeout=PATIENCE)

    with page.expect_response(lambda reply: reply.request.method == "PUT" and CHAPTER in reply.url):
        page.keyboard.press("Control+s")
    dragged(visit(CHAPTER))


def test_an_untrusted_copy_shows_the_still(visit, home, made):
    notebook = nbformat.read(home / "my-workbook" / CHAPTER, 4)
    notebook.cells[0].source += "\n\nFrom a stranger."
    nbformat.write(notebook, home / "my-workbook/stranger.ipynb")
    page = visit("stranger.ipynb")
    still = scroll_to(page, page.get_by_alt_text(made("mileage").alt))
    assert still.evaluate("image => image.naturalWidth") > 500
    assert page.locator("[data-handle]").count() == 0
    assert "use strict" not in page.locator(".jp-OutputArea-output", has=still).inner_text()
