"""Each figure's task, done with the mouse, ends as its chapter says."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.optimize import minimize

import mdslab
from mdslab import datasets, formulas
from mdslab.workbook import hands_on

from .driver import middle

pytestmark = [pytest.mark.browser, pytest.mark.slow]

LENGTHS = "lines => lines.map(line => line.getTotalLength())"


def test_mileage_ends_in_the_us_only_from_a_good_start(opened, made):
    figure = opened("mileage")
    land, cities = figure.host.locator(".land path"), made("mileage").data
    center = middle(figure.host.locator(".map"))
    mirrored = {
        name: center - 0.1 * at for name, at in zip(cities["names"], cities["places"], strict=True)
    }
    for name, spot in mirrored.items():
        figure.drag(name, spot)
    expect(land).to_have_attribute("d", "")
    figure.press("Let it finish")
    figure.rest()
    assert figure.number("typical error") == 3
    assert figure.spot("Seattle")[0] > figure.spot("Miami")[0]

    numbers = figure.numbers()
    figure.press("Turn north up")
    figure.rest()
    assert figure.numbers() == numbers and all(figure.spot("Seattle") < figure.spot("Miami"))
    coast = land.bounding_box()
    assert 0 < figure.spot("San Francisco")[0] - coast["x"] < 15

    for name in ["Miami", "New York", "Washington DC"]:  # the east coast, upside down
        x, y = figure.spot(name)
        figure.drag(name, (x, 2 * center[1] - y))
    figure.press("Let it finish")
    figure.rest()
    assert "Stuck" in figure.comment() and figure.number("typical error") > 50
    expect(land).to_have_attribute("d", "")


def test_mileage_writes_a_held_springs_length_beside_its_target(opened, made):
    figure, cities = opened("mileage"), made("mileage").data
    figure.hold("Seattle", figure.spot("Seattle"))
    seattle = cities["names"].index("Seattle")
    d = np.linalg.norm(cities["x"] - cities["x"][seattle], axis=1)
    targets = cities["delta"][seattle]
    worst = np.argmax(np.abs(d - targets))
    expected = f"{d[worst]:,.0f}, should be {targets[worst]:,.0f}"
    expect(figure.host.locator(".lengths text").first).to_have_text(expected)


def test_centering_shows_what_each_drag_changes(opened):
    figure = opened("centering")
    centroid = middle(figure.host.locator(".centroid path"))
    assert np.allclose(centroid, np.mean([figure.spot(name) for name in "PQRST"], axis=0), atol=1)
    figure.drag("origin", centroid + 4)
    assert figure.numbers() == ["0.0", "0 of 25", "25 of 25", "0 of 25"]
    assert "centroid" in figure.comment()
    figure.drag("Q", figure.spot("Q") + np.array([23, -31]))
    assert figure.numbers()[1:] == ["8 of 25", "9 of 25", "25 of 25"]

    figure.host.get_by_label("D², P and T: 37.0").hover()
    line = figure.host.locator(".pair line").last
    assert np.allclose(middle(line), (figure.spot("P") + figure.spot("T")) / 2, atol=1)


def test_projection_touches_the_bound_and_never_beats_it(opened):
    figure = opened("projection")
    expect(figure.host.get_by_text("Eckart–Young bound 400")).to_be_visible()
    figure.press("Show the best line")
    figure.rest()
    assert figure.numbers() == ["400", "80.0%", "80 and 20", "30°"]
    assert "drops 20, so the strain is 20²" in figure.comment()
    figure.handle().focus()
    for _ in range(18):
        figure.page.keyboard.press("Shift+ArrowRight")
        assert figure.number("strain") > 400
    assert figure.numbers() == ["6,400", "20.0%", "80 and 20", "120°"]
    assert "drops 80, so the strain is 80²" in figure.comment()


def test_springs_give_way_and_every_step_is_a_sandwich(opened):
    figure = opened("springs")
    best = round(mdslab.smacof(datasets.european_cities()).stress1, 3)
    assert figure.number("Stress-1") > 5 * best
    figure.press("Play")
    figure.rest()
    assert figure.number("Stress-1") == best
    assert all(figure.spot("Dublin") < figure.spot("Athens"))  # north is up
    madrid = figure.spot("Madrid")
    figure.hold("Lisbon", figure.spot("Lisbon") + np.array([-60, 70]))
    figure.rest()
    assert figure.number("Stress-1") > 2 * best
    assert np.linalg.norm(figure.spot("Madrid") - madrid) > 15
    figure.page.mouse.up()
    figure.rest()
    assert figure.number("Stress-1") == best == 0.057

    figure.press("Scramble")
    for _ in range(3):
        old = figure.number("Stress-1")
        figure.press("Step")
        assert figure.number("σ(Y)") > figure.number("τ(X, Y)") > figure.number("σ(X)")
        assert figure.number("Stress-1") <= old
        before, tau, after = map(figure.number, ["σ(Y)", "τ(X, Y)", "σ(X)"])
        red, blue = figure.host.locator(".fall line").evaluate_all(LENGTHS)
        assert red / (red + blue) == pytest.approx((before - tau) / (before - after), abs=0.01)


def test_a_long_pull_keeps_every_city_in_the_panel(opened):
    figure = opened("springs")
    figure.press("Play")
    figure.rest()
    near_moscow = figure.spot("Moscow") + np.array([-15, 25])
    figure.hold("Lisbon", near_moscow)
    figure.rest()
    box = figure.host.locator(".map").bounding_box()
    spots = np.array([middle(handle) for handle in figure.handles.all()]) - [box["x"], box["y"]]
    assert np.all(spots > 0) and np.all(spots < [box["width"], box["height"]])
    assert np.allclose(figure.spot("Lisbon"), near_moscow, atol=1)


def test_majorization_descends_to_a_near_valley_until_the_parabola_is_too_flat(opened):
    figure = opened("majorization")

    def descend():
        for _ in range(12):
            assert figure.number("f(y)") >= figure.number("g(x⁺") >= figure.number("f(x⁺)")
            figure.press("Step")
        return figure.number("f(y)")

    x = np.linspace(-4.5, 4.5, 9001)
    f = x**2 / 10 + np.sin(2 * x)
    assert descend() == round(f[x > 1].min(), 3)
    expect(figure.host.locator(".faded path")).to_have_count(12)
    figure.drag(None, figure.spot() - np.array([200, 0]))
    assert descend() == round(f.min(), 3)

    figure.press("Reset")
    for button in ["Flatter"] * 3 + ["Step"] * 2:
        figure.press(button)
    assert "went uphill" in figure.comment()


def test_contours_shows_a_sandwich_and_two_minima(opened, made):
    figure, data = opened("contours"), made("contours").data
    d = np.linalg.norm(data["y"] - data["anchors"], axis=1)
    assert figure.number("σ, before") == round(np.sum((data["delta"] - d) ** 2), 3)

    def descend():
        for _ in range(20):
            before, tau, after = map(float, figure.numbers())
            figure.press("Step")
            assert before >= tau >= after == figure.number("σ, before")
        return after

    best = descend()
    figure.drag("P", middle(figure.host.locator(".map")) + np.array([0, 140]))
    assert best < 0.1 and descend() > 2


@pytest.mark.parametrize(("n", "unit"), [(2, 1), (3, 1e-9), (60, 1e9)])
def test_springs_takes_a_learners_data_with_gaps(opened, n, unit, short_search):
    rng = np.random.default_rng(n)
    delta = unit * mdslab.from_table(rng.standard_normal((n, 3)) * [3, 2, 1]).values
    gaps = np.triu(rng.random((n, n)) < 0.2, 3)
    delta[gaps | gaps.T] = np.nan
    figure = opened(hands_on.springs(delta))
    best = round(mdslab.smacof(delta, dim=min(2, n - 1)).stress1, 3)
    assert figure.handles.count() == n and figure.number("Stress-1") == best
    figure.hold(None, middle(figure.host.locator(".map")) + 40)
    assert figure.number("Stress-1") > best
    figure.page.mouse.up()
    figure.rest()
    assert figure.number("Stress-1") == best


def test_cutting_makes_a_hinge_and_then_two_pieces(opened):
    figure = opened("cutting")
    assert figure.number("error on the cut pairs") < 20
    figure.page.mouse.click(*(figure.spot("Houston") + figure.spot("Los Angeles")) / 2)
    assert figure.numbers()[2:] == ["23", "1"]
    figure.hold("Seattle", figure.spot("Seattle") + np.array([60, -50]))
    figure.rest()
    figure.page.mouse.up()
    figure.rest()
    assert figure.number("error on the springs") < 3
    assert figure.number("error on the cut pairs") > 100

    for name in ["Seattle", "San Francisco", "Los Angeles"]:
        figure.host.get_by_label(f"{name} to Denver").click()
    figure.rest()
    assert figure.numbers()[2:] == ["20", "2"]
    expect(figure.host.locator(".pair line")).to_have_class("cut")
    denver, angeles = figure.spot("Denver"), figure.spot("Los Angeles")
    figure.hold("Seattle", figure.spot("Seattle") + np.array([0, 90]))
    figure.rest()
    assert np.allclose(figure.spot("Denver"), denver, atol=1)
    assert np.linalg.norm(figure.spot("Los Angeles") - angeles) > 30


def test_a_stiff_spring_yields_less_and_the_keys_work_the_table(opened):
    figure = opened("cutting")

    def stretch():
        figure.hold("San Francisco", home - np.array([0, 60]))
        figure.rest()
        length = np.linalg.norm(figure.spot("San Francisco") - figure.spot("Los Angeles"))
        figure.page.mouse.up()
        figure.press("Reset")
        return length

    home = figure.spot("San Francisco")
    ordinary = stretch()
    figure.press("Stiffen")
    figure.host.locator('[data-cell][tabindex="0"]').focus()
    figure.page.keyboard.press("ArrowDown")
    figure.page.keyboard.press("Enter")
    expect(figure.host.get_by_label("San Francisco to Los Angeles, stiff")).to_be_focused()
    assert stretch() < ordinary - 3


def test_a_wrong_entry_does_most_harm_when_stiff_and_none_when_cut(opened):
    figure = opened("cutting")
    errors = []
    for button in ["Add a wrong entry", "Stiffen", "Cut"]:
        figure.press(button)
        if errors:
            figure.host.get_by_label("Atlanta to Chicago").click()
        figure.rest()
        errors.append(figure.number("error on the springs"))
    ordinary, stiff, cut = errors
    assert stiff > ordinary > 50 and cut < 3
    assert re.search(r"weight 0: 1,187 miles in the table, 5[89]\d on the map", figure.comment())


def test_the_step_leaves_the_lattice_and_the_projection_returns_to_it(opened):
    figure = opened("arrows")
    before = figure.number("Stress-1")
    figure.press("Step")
    free = float(re.search(r"Stress-1 (0\.\d+)", figure.comment())[1])
    expect(figure.host.locator(".rings circle")).to_have_count(36)
    assert figure.number("Stress-1") == before
    figure.press("Project")
    assert free < figure.number("Stress-1") < before
    figure.page.mouse.move(*figure.spot("one more dash"))
    expect(figure.host.get_by_text(re.compile(r"D .* R .* U "))).to_be_visible()


def test_the_projection_finds_the_arrows_of_the_constrained_fit(opened):
    figure = opened("arrows")
    figure.drag("one more dash", figure.spot("one more dash") - np.array([30, 0]))
    figure.press("Let it finish")
    figure.rest()
    fit = mdslab.constrained(datasets.morse(), datasets.morse_covariates())
    assert figure.number("your best") > figure.number("Stress-1") == round(fit.stress1, 3)
    assert figure.numbers()[2:] == ["67, 58", "111°"]


def test_the_staircase_heeds_only_the_order(opened):
    figure = opened("staircase")
    numbers, dot = figure.numbers(), "Houston–San Francisco"
    figure.hold(dot, figure.spot(dot) + np.array([12, 25]))  # a hand does not move level
    assert figure.numbers() == numbers
    figure.page.mouse.move(*figure.spot(dot) + np.array([40, 0]))
    assert figure.number("Stress-1") > float(numbers[0])
    figure.page.mouse.up()
    figure.press("Reset")
    figure.press("Let it finish")
    figure.rest()
    assert figure.number("Stress-1") == 0 and "rise with δ" in figure.comment()
    expect(figure.host.locator(".pooled rect")).to_have_count(0)
    figure.press("Show the true map")
    assert max(figure.host.locator(".offsets line").evaluate_all(LENGTHS)) > 20


def test_a_nudge_rolls_back_and_a_long_carry_is_certified(opened):
    figure = opened("basins")
    minima = figure.host.locator(".minima button")
    figure.drag("Helsinki", figure.spot("Helsinki") - 20)
    figure.rest()
    expect(minima).to_have_text(["0.06381λ = 1.316"])
    figure.drag("Helsinki", (figure.spot("Berlin")[0], figure.spot("Moscow")[1]))
    figure.rest()
    expect(minima.first).to_have_text("0.01836✓ certified")
    expect(minima.first.locator("circle")).to_have_count(12)
    minima.last.click()
    assert figure.numbers() == ["0.06381", "1.316", "2"]


def test_judges_both_fit_only_on_the_true_axes(opened, made):
    figure = opened("judges")
    ada, bo = figure.spot("Ada"), figure.spot("Bo")
    assert figure.number("of Ada") > 0.3 and figure.number("of Bo") == 0
    figure.drag("Ada", 2 * ada - bo)  # from (1, 1) to (1.6, 0.4)
    assert figure.number("of Ada") < 0.01 and "fits both" in figure.comment()

    center = middle(figure.host.locator(".map"))
    figure.drag("The end of axis 1", center + 120 * np.array([np.sqrt(3) / 2, -1 / 2]))
    assert figure.number("turned by") == 30 and "no saliences" in figure.comment()
    g, delta = (np.asarray(made("judges").data[key]) for key in ("g", "deltas"))
    turned = g @ np.array([[np.sqrt(3), -1], [1, np.sqrt(3)]]) / 2
    best = minimize(lambda s: np.sum((formulas.distances(turned * s) - delta[0]) ** 2), [1, 1])
    least = np.sqrt(best.fun / np.sum(delta[0] ** 2))
    assert figure.number("of Ada") == pytest.approx(least, abs=1e-3)

    figure.drag("The end of axis 1", center - np.array([0, 120]))
    assert figure.numbers() == ["0.000", "0.000", "90°"]
