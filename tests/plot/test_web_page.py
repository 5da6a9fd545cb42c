"""The page of `mdslab fit --plot map.html`, in a browser with no network."""

import csv

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import mdslab
from mdslab.cli import main
from mdslab.plot.web_page import web_page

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


@pytest.fixture(scope="module")
def crowded(browser, tmp_path_factory):
    names = ["Łódź", "Tromsø", "Côte d’Ivoire", "Gießen", "Baden-Baden"]
    names += [f"a long name {k}" for k in range(45)]
    delta = mdslab.Dissimilarities(pdist(np.random.default_rng(0).random((50, 2))), names)
    path = tmp_path_factory.mktemp("page") / "map.html"
    path.write_text(web_page(mdslab.classical(delta), "towns", []), "utf-8")
    page = browser.new_page(offline=True)
    page.goto(path.as_uri())
    return page


def test_no_name_hides_a_point(crowded):
    boxes = "elements => elements.map((element) => element.getBoundingClientRect().toJSON())"
    names = crowded.eval_on_selector_all("#names text", boxes)
    assert len(names) > 35
    for point in crowded.eval_on_selector_all("#points path", boxes):
        x, y = point["x"] + point["width"] / 2, point["y"] + point["height"] / 2
        assert not any(b["left"] < x < b["right"] and b["top"] < y < b["bottom"] for b in names)


@pytest.mark.parametrize("typed", ["lodz", "tromso", "cote d'ivoire", "giessen", "baden baden"])
def test_a_name_is_found_from_an_english_keyboard(crowded, typed):
    crowded.fill("#search", typed)
    assert crowded.locator("#points .found").count() == 1
