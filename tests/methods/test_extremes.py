"""No result may be wrong in silence, however wide the range of scales and weights."""

import warnings
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.spatial.distance import cdist, pdist, squareform

import mdslab
from mdslab import MDSWarning, diagnostics


def test_near_twins_under_inverse_square_weights():
    x = np.random.default_rng(1).normal(size=(64, 4))
    x[1] = x[0] + 1e-9
    fit = mdslab.smacof(pdist(x), weights=pdist(x) ** -2)
    assert fit.converged and fit.stress1 < 0.2505
    assert fit.history[-1] == pytest.approx(fit.stress)


@pytest.mark.filterwarnings("ignore:the map is degenerate")  # such weights invite that
@pytest.mark.parametrize("seed", range(24))
def test_stiff_springs_end_at_a_minimum_with_a_true_history(seed):
    """Twins move as one. So a fit must be as good with them 1e-13 apart as at 1e-3."""
    rng = np.random.default_rng(seed)
    n, twins = int(rng.choice([12, 70])), int(rng.integers(1, 5))
    x, apart = rng.normal(size=(n, 3)) * [3, 2, 1], rng.normal(size=(twins, 3))
    unit, heft, stresses = *10.0 ** rng.integers(-30, 30, 2), []
    options = {"level": ["ratio", "interval", "ordinal"][seed % 3], "init": x[:, :2] * unit}
    for gap in (1e-3, 10.0 ** -rng.integers(5, 14)):
        x[:twins] = x[-twins:] + gap * apart
        d = pdist(x) * unit
        options |= {"weights": heft * d**-2, "init": x[:, :2] * unit}
        constrained = seed % 4 == 3
        fit = mdslab.constrained(d, x, **options) if constrained else mdslab.smacof(d, **options)
        assert fit.converged
        # A distance of 1e-13 has three digits, so the final turn of the map can move its term.
        assert fit.history[-1] == pytest.approx(fit.stress, abs=1e-6 * heft * len(d))
        stresses.append(fit.stress1)
    assert stresses[1] == pytest.approx(stresses[0], abs=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_the_history_is_true_at_any_range_of_scales(seed):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(70, 2 + seed % 2)) * 10.0 ** rng.uniform(0, seed // 2 * 1.5, (70, 1))
    d = pdist(x)
    fit = mdslab.smacof(d, weights=d ** -(seed % 3), init="classical", max_iter=10**5, tol=1e-9)
    assert fit.history[-1] == pytest.approx(fit.stress, rel=1e-4, abs=1e-22 * fit.history[0])


@pytest.mark.parametrize("power", [10, 12, 16, 19, 25, 31, 60])
def test_groups_that_weak_springs_join_are_placed_rightly_or_with_a_warning(power):
    delta = pdist(np.random.default_rng(0).normal(size=(12, 4)))
    within = np.arange(12)[:, None] // 6 == np.arange(12) // 6
    with warnings.catch_warnings(record=True, action="always") as caught:
        fit = mdslab.smacof(delta, weights=np.where(within, 1, 10.0**-power), init="classical")
    assert ["rounding error hides" in str(w.message) for w in caught] == [True] * (power > 13)
    assert caught or fit.distances.max() < 1.2 * delta.max()
    assert power < 60 or not fit.converged


@pytest.mark.parametrize("seed", range(40))
def test_no_certificate_is_false_where_an_exact_map_exists(seed):
    rng = np.random.default_rng(seed)
    x = rng.random((10, 2))
    x[0] = (1e7, 0) if seed == 8 else x[1] + 10.0 ** rng.integers(-9, 10) * rng.normal(size=2)
    d = pdist(x)
    w = [d**-2, d**-1, np.ones(45), 10 ** rng.uniform(-9, 9, 45)][seed % 4]
    with warnings.catch_warnings(action="ignore", category=MDSWarning):
        fits = [mdslab.smacof(d, weights=w, init=i, seed=seed, max_iter=300) for i in ("random", x)]
    for fit in fits:
        certificate = mdslab.certify(fit)
        assert certificate.lower_bound <= 1e-20 * (w @ d**2)
        assert not certificate.is_global or np.allclose(pdist(fit.coords), d, rtol=1e-4, atol=0)
    assert mdslab.certify(mdslab.smacof(d, weights=w, init=x, max_iter=0)).is_global


@pytest.mark.parametrize("dim", [1, 2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_new_objects_are_placed_at_their_least_stress(seed, dim):
    rng = np.random.default_rng(seed)
    unit = 10.0 ** rng.integers(-30, 30)
    x, others = rng.normal(size=(20, 5)), rng.normal(size=(40 if dim == 1 else 8, 5))
    fit, new = mdslab.smacof(unit * pdist(x), dim, init="classical"), cdist(others, x)
    new[0, :5] = np.nan
    cloud, coords = rng.uniform(-6, 6, (20_000, dim)), fit.coords / unit
    for row, place in zip(new, mdslab.place(fit, unit * new) / unit, strict=True):

        def stress(points, row=row):
            return np.nansum((cdist(np.atleast_2d(points), coords) - row) ** 2, axis=1)

        best = minimize(lambda p: stress(p)[0], cloud[stress(cloud).argmin()]).fun
        assert stress(place)[0] <= best + 1e-9


@pytest.mark.parametrize("level", ["ordinal", "interval"])
@pytest.mark.parametrize("unit", [1, 1e-40, 1e40])
def test_a_collapsed_unfolding_is_called_degenerate(level, unit):
    path = Path(__file__).parents[2] / "data" / "fruit_rankings.csv"
    delta = np.full((44, 44), np.nan)
    delta[:28, 28:] = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(1, 17))
    delta = unit * np.fmin(delta, delta.T)
    np.fill_diagonal(delta, 0)
    with pytest.warns(MDSWarning, match="the map is degenerate"):
        mdslab.nonmetric(delta, level=level, init="auto" if unit == 1 else "classical")


def test_data_that_is_nearly_equal_itself_is_not_called_degenerate():
    delta = 1 + 1e-3 * np.random.default_rng(0).random(28)
    assert mdslab.nonmetric(delta, 7, init="classical").stress1 < 1e-6


@pytest.mark.parametrize(
    "seed", [1, *(pytest.param(k, marks=pytest.mark.slow) for k in range(2, 6))]
)
@pytest.mark.filterwarnings("ignore:the data fits no better")
def test_the_search_gives_one_map_in_any_units_and_order(seed):
    rng = np.random.default_rng(seed)
    delta, order = squareform(rng.random(780)), rng.permutation(40)
    w = squareform(rng.lognormal(0, 1, 780)) if seed > 3 else np.ones((40, 40))
    level, cells = "ordinal" if seed % 2 else "ratio", np.ix_(order, order)
    unit = 1.609344 if seed == 1 else 10 ** rng.uniform(-40, 40)
    fit = mdslab.smacof(delta, weights=w if seed > 3 else None, level=level)
    other = mdslab.smacof(
        unit * delta[cells], weights=w[cells] / 7 if seed > 3 else None, level=level
    )
    assert_allclose(other.coords / unit, fit.coords[order], atol=1e-4)


def hinged(kind):
    points = np.random.default_rng(0).normal(size=(10, 2))
    delta = squareform(pdist(points))
    if kind == "point":  # the last is tied to two others
        delta[9, 2:9] = delta[2:9, 9] = np.nan
    elif kind == "flap":  # the last three are tied to each other and to two of the rest
        delta[7:, 2:7] = delta[2:7, 7:] = np.nan
    else:
        delta[9, 3:9] = delta[3:9, 9] = np.nan
    return delta, points


@pytest.mark.parametrize(("kind", "names"), [("point", "9"), ("flap", "7, 8, 9")])
@pytest.mark.parametrize("unit", [1, 1e-30])
def test_stability_names_the_points_that_can_swing(kind, names, unit):
    delta, points = hinged(kind)
    with pytest.warns(MDSWarning, match=f"in place: {names}\\. They"):
        diagnostics.stability(unit * delta, init=unit * points)


def test_springs_of_next_to_no_weight_do_not_hold_a_point():
    delta, points = hinged("point")
    with pytest.warns(MDSWarning, match="in place: 9"):
        diagnostics.stability(pdist(points), weights=1e-12 + ~np.isnan(delta), init=points)


def test_a_new_object_that_could_be_mirrored_gets_a_warning():
    fit = mdslab.smacof(pdist([[0, 0], [1, 0], [3, 0], [0, 2], [2, 3]]))
    with pytest.warns(MDSWarning, match="mirror image"):
        mdslab.place(fit, [5**0.5, 2, 8**0.5, np.nan, np.nan])


def test_stability_is_silent_where_three_ties_hold_a_point():
    delta, points = hinged("held")
    assert diagnostics.stability(delta, init=points).spread.max() < 1e-6


def test_a_result_becomes_a_frame():
    fit = mdslab.classical(mdslab.datasets.us_cities())
    frame = fit.to_frame()
    assert (tuple(frame.index), list(frame.columns)) == (fit.labels, ["dim1", "dim2"])
    assert_allclose(mdslab.procrustes(fit, frame[::-1]), fit.coords)
