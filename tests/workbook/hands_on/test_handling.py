"""What every figure owes its user, whatever it is about."""

from itertools import combinations

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import mdslab
from mdslab.workbook import hands_on

from .driver import NAMES, Driver

pytestmark = [pytest.mark.browser, pytest.mark.slow]

DARK = "background: #111; color: #eee"
BOXES = "elements => elements.map(element => element.getBoundingClientRect().toJSON())"
COUNT_FRAMES = """() => {
    const request = requestAnimationFrame;
    window.frameCount = 0;
    window.requestAnimationFrame = (action) => (frameCount++, request(action));
}"""


def overlap(a, b):
    across = min(a["right"], b["right"]) - max(a["left"], b["left"])
    down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
    return across > 0 and down > 2  # a text's box is a little taller than its letters


def serious_faults(page):
    found = Axe().run(page).response["violations"]
    return [fault["id"] for fault in found if fault["impact"] in ("serious", "critical")]


@pytest.mark.parametrize("name", NAMES)
def test_mouse_and_keys_move_a_figure_and_reset_restores_it(opened, name):
    figure = opened(name)
    numbers, start = figure.numbers(), figure.spot()
    expect(figure.host.locator("img")).to_be_hidden()
    expect(figure.host.get_by_text("drag me")).to_be_visible()
    top = figure.host.locator(".panels").bounding_box()["y"]

    figure.hold(None, start + np.array([40, 30]))
    assert figure.numbers() != numbers
    if name not in ("projection", "majorization"):  # whose handles run on a curve
        assert np.allclose(figure.spot() - start, [40, 30], atol=3)
    assert figure.host.locator(".panels").bounding_box()["y"] == top
    figure.page.mouse.up()
    figure.press("Reset")
    assert figure.numbers() == numbers and np.allclose(figure.spot(), start)

    figure.handle().focus()
    figure.page.keyboard.press("Shift+ArrowRight")
    assert figure.numbers() != numbers and not np.allclose(figure.spot(), start, atol=5)
    expect(figure.host.get_by_text("Enter lets go")).to_be_visible()
    assert not serious_faults(figure.page)


@pytest.mark.parametrize("name", NAMES)
def test_on_a_dark_phone_all_is_legible_and_a_finger_drags(opened, made, name):
    figure = opened(name, size=(375, 600), style=DARK, has_touch=True)
    page, numbers = figure.page, figure.numbers()
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    assert set(made(name).data.get("names", ())) - {""} <= set(
        figure.host.locator(".labels text").all_text_contents()
    )
    texts = figure.host.locator("svg text:not(:empty)").evaluate_all(BOXES)
    assert all(box["height"] >= 11 and 0 <= box["left"] < box["right"] <= 375 for box in texts)
    assert not any(overlap(a, b) for a, b in combinations(texts, 2))
    assert not serious_faults(page)

    touch, (x, y) = page.context.new_cdp_session(page), figure.spot()
    for kind, share in [("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)]:
        finger = {"x": x + 40 * share, "y": y - 30 * share}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
    expect(figure.host.locator("output")).not_to_have_text(numbers)
    assert page.evaluate("scrollY") == 0


def test_a_figure_follows_a_change_of_theme(opened):
    figure = opened("mileage")
    frame = figure.host.locator(".frame")
    expect(frame).to_have_css("background-color", "rgb(255, 255, 255)")
    figure.page.evaluate("style => document.body.style = style", DARK)
    expect(frame).to_have_css("background-color", "rgb(23, 25, 29)")


def test_a_figure_that_slept_through_a_change_of_theme_follows_when_it_returns(opened):
    figure = opened("mileage")
    page, main = figure.page, figure.page.locator("main")
    main.evaluate("main => main.style = 'content-visibility: auto; margin-top: 5000px'")
    page.wait_for_timeout(300)
    page.evaluate("style => document.body.style = style", DARK)
    page.wait_for_timeout(300)
    main.evaluate("main => main.scrollIntoView()")
    expect(figure.host.locator(".frame")).to_have_css("background-color", "rgb(23, 25, 29)")


def test_a_point_that_has_left_the_view_takes_its_label_along(opened):
    figure = opened("arrows")
    figure.hold("one more dash", figure.spot("one more dash") - np.array([0, 70]))
    labels = figure.host.locator(".labels text").all_text_contents()
    assert {label[0] for label in labels} & {"D", "0"} == {"D"}


def test_on_its_own_page_a_figure_fills_the_window_and_still_follows_the_pointer(opened):
    figure = opened("mileage", size=(1920, 1080), style="margin: 0; --hands-on-page: 1")
    assert figure.host.bounding_box() == {"x": 0, "y": 0, "width": 1920, "height": 1080}
    assert figure.host.locator(".labels text").first.bounding_box()["height"] > 26
    figure.hold("Denver", (300, 500))
    assert np.allclose(figure.spot("Denver"), (300, 500), atol=1)


@pytest.mark.parametrize("name", NAMES)
def test_a_figure_fits_its_place_on_a_scaled_slide_and_follows_the_pointer(opened, name):
    place = "--hands-on-page: 1; --hands-on-height: 560px; --hands-on-font-size: 20px"
    slide = "margin: 0; width: 1192px; transform: scale(0.75); transform-origin: 0 0"
    figure = opened(name, style=f"{place}; --hands-on-title: none; {slide}")
    assert figure.host.bounding_box()["height"] == 0.75 * 560
    expect(figure.host.locator(".title")).to_be_hidden()
    parts = figure.host.locator("button, .panel, .comment").evaluate_all(BOXES)
    assert max(part["bottom"] for part in parts) <= 0.75 * 560
    start = figure.spot()
    figure.hold(None, start + np.array([30, 0]))
    assert figure.spot()[0] - start[0] == pytest.approx(30, abs=3)


def test_the_opening_figure_is_low_enough_for_the_first_screen_of_a_laptop(opened):
    assert opened("mileage").host.bounding_box()["height"] < 420


def test_a_point_cannot_be_lost_over_the_edge(opened):
    figure = opened("mileage")
    figure.drag("Denver", (899, 799))
    box, (x, y) = figure.host.locator(".map").bounding_box(), figure.spot("Denver")
    assert 0 < x - box["x"] < box["width"] and 0 < y - box["y"] < box["height"]


def test_two_on_a_page_do_not_disturb_each_other(opened):
    first = opened("springs", "springs", size=(900, 1300))
    second = Driver(first.page.locator("[data-hands-on]").last)
    numbers = first.numbers()
    second.hold("Paris", second.spot("Athens"))
    assert first.numbers() == numbers != second.numbers()


def test_no_frame_is_asked_for_out_of_sight_or_at_rest(opened):
    figure = opened("springs", style="padding-bottom: 3000px")
    page = figure.page
    page.evaluate(COUNT_FRAMES)

    def is_idle():
        page.wait_for_timeout(300)
        count = page.evaluate("frameCount")
        page.wait_for_timeout(300)
        return page.evaluate("frameCount") == count

    figure.press("Scramble")
    figure.host.get_by_role("button", name="Play").evaluate("b => (b.click(), scrollTo(0, 2000))")
    assert is_idle()
    expect(figure.host.locator(".readouts")).to_have_attribute("aria-busy", "true")
    page.evaluate("scrollTo(0, 0)")
    figure.rest()
    assert page.evaluate("frameCount") > 5 and is_idle()


def test_labels_and_units_stay_text(opened):
    names = ["</script><b>", "<!--<script>", "$x^$ \\oops", "`${1}` \"é' &lt;", "a" * 200]
    delta = mdslab.Dissimilarities(np.arange(10, 20), names, unit="<i>$")
    figure = opened(hands_on.springs(delta))
    assert figure.handles.evaluate_all("all => all.map(handle => handle.ariaLabel)") == names
    shown = figure.host.locator("svg text").all_text_contents()
    assert {*names[:4], "a" * 23 + "…", "stress (<i>$²)"} <= set(shown)
    assert figure.page.locator("b, i").count() == 0


def test_paper_shows_the_still_and_no_control(opened, made):
    figure = opened("mileage", color_scheme="light")
    figure.page.emulate_media(media="print")
    expect(figure.page.get_by_alt_text(made("mileage").alt)).to_be_visible()
    expect(figure.host.locator("button:visible, p:visible")).to_have_count(0)


def test_without_scripts_the_still_shows(browser, made):
    page = browser.new_page(java_script_enabled=False)
    page.set_content(made("arrows").html())
    assert page.get_by_alt_text(made("arrows").alt).bounding_box()["height"] > 200
    page.close()
