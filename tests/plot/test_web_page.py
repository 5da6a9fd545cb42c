"""The page of `mdslab fit --plot map.html`, in a browser with no network."""

import csv

import numpy as np
import pytest

from mdslab.cli import main

pytestmark = [pytest.mark.browser, pytest.mark.slow]

MARKUP = "</script><img src=x><b>$title & co"
N = 5000


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    table = np.random.default_rng(0).standard_normal((N, 2))
    table[:2] = [[9, 0], [0, 7]]
    names = [MARKUP, "Győr", *(f"site {k}" for k in range(2, N))]
    with open(folder / "sites.csv", "w", encoding="utf-8", newline="") as file:
        rows = ([names[k], *table[k], ["<i>wet", "dry"][k % 2]] for k in range(N))
        csv.writer(file).writerows([["name", "x", "y", "soil"], *rows])
    flags = ["--kind", "table", "--method", "classical", "--color", "soil"]
    files = ["--plot", str(folder / "map.html"), "--out", str(folder / "map.csv")]
    assert main(["fit", str(folder / "sites.csv"), *flags, *files]) == 0
    page, problems = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda request: request.url.endswith("map.html") or problems.append(request))
    page.goto((folder / "map.html").as_uri())
    yield page
    assert not problems


def place_of(page, name):
    page.fill("#search", name)
    box = page.locator("#points .found").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_pointing_names_a_point_and_a_label_stays_text(page):
    page.mouse.move(*place_of(page, "</script>"))
    assert page.inner_text("#tip") == f"{MARKUP} (soil: <i>wet)"
    assert page.locator("#points path").count() == N
    assert page.locator("img, b, i").count() == 0


def test_the_search_ignores_case_and_accents_and_puts_a_whole_name_first(page):
    page.fill("#search", "GYOR")
    assert page.locator("#names text").all_text_contents() == ["Győr"]
    page.fill("#search", "site 12")
    assert page.inner_text("#found").startswith("Found site 12 (")
    assert page.locator("#points .found").count() == 111
    page.fill("#search", "nowhere")
    assert "No name" in page.inner_text("#found")


def test_zooming_keeps_the_point_under_the_pointer(page):
    other, place = place_of(page, "Győr"), place_of(page, "site 4321")
    page.mouse.dblclick(*place)
    assert place_of(page, "site 4321") == pytest.approx(place, abs=2)
    assert place_of(page, "Győr") != pytest.approx(other, abs=2)
    page.click("#reset")
    assert place_of(page, "Győr") == pytest.approx(other, abs=0.1)
