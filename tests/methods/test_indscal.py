"""INDSCAL against R, against the textbook, and against planted axes."""

import json
import tracemalloc
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab import InputError, MDSWarning, datasets, plot, textbook

REFERENCE = json.loads((Path(__file__).parents[1] / "reference.json").read_text())["kinship"]
KINSHIP = datasets.kinship()


def planted(seed, dim=2, n=12, m=6, noise=0.0, saliences=None):
    rng = np.random.default_rng(seed)
    g = rng.normal(size=(n, dim)) @ rng.normal(size=(dim, dim)) + rng.normal(size=(n, dim))
    s = rng.uniform(0.2, 2, (m, dim)) if saliences is None else np.array(saliences)
    deltas = np.array([pdist(g * row) for row in s])
    return g, list(deltas * np.exp(noise * rng.normal(size=deltas.shape)))


def stress1_of(deltas, coords, saliences):
    """The definition, written apart from the package."""
    errors = []
    for delta, row in zip(deltas, saliences, strict=True):
        errors.append((delta - pdist(coords * row)) / np.sqrt(np.nanmean(delta**2)))
    return np.sqrt(np.nanmean(np.square(errors)))


def assert_same_axes(coords, g):
    dim = g.shape[1]
    correlations = np.abs(np.corrcoef(coords.T, g.T)[:dim, dim:])
    assert_allclose(correlations.max(axis=0), 1, atol=1e-5)


BEST_KNOWN = {"2": 0.39331, "3": 0.32535, "4": 0.26423}  # over many seeds and kinds of search


@pytest.mark.slow
@pytest.mark.parametrize(("dim", "in_r"), REFERENCE["indscal_stress1"].items())
def test_kinship_reaches_its_best_minimum_and_beats_r(dim, in_r):
    fit = mdslab.indscal(KINSHIP, int(dim))
    deltas = [squareform(table.values) for table in KINSHIP.values()]
    assert fit.converged and fit.stress1 <= in_r
    assert fit.stress1 < BEST_KNOWN[dim] + 1e-5
    assert fit.stress1 == pytest.approx(stress1_of(deltas, fit.coords, fit.saliences))
    assert np.all(np.diff(fit.history) <= 0) and fit.saliences.min() >= 0
    assert fit.judges == tuple(KINSHIP) and fit.labels == KINSHIP["s01"].labels


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_default_is_as_good_as_many_random_starts(seed):
    rng = np.random.default_rng(seed)
    g = rng.normal(size=(16, 4))
    deltas = [pdist(g @ rng.normal(size=(4, 2))) for _ in range(10)]
    many = mdslab.indscal(deltas, init="random", n_starts=30, tol=1e-8)
    assert mdslab.indscal(deltas).stress1 < many.stress1 + 1e-4


def test_each_judge_has_a_stress_and_a_poor_one_is_named():
    _, deltas = planted(1, noise=0.05)
    deltas[0][:5] = np.nan
    assert "far worse" not in repr(mdslab.indscal(deltas, init="classical"))
    deltas[2] = np.random.default_rng(0).permutation(deltas[2])
    fit = mdslab.indscal(deltas, init="classical")
    own = [stress1_of([d], fit.coords, [s]) for d, s in zip(deltas, fit.saliences, strict=True)]
    assert_allclose(fit.judge_stress1, own)
    assert repr(fit).endswith(f"far worse than the others: 2 ({own[2]:.2f})")


@pytest.mark.parametrize("noise", [0.05, 0.3])
@pytest.mark.parametrize("seed", range(3))
def test_a_judge_who_reversed_the_scale_gets_a_warning(seed, noise):
    _, deltas = planted(seed, noise=noise)
    ratings = [np.ceil(9 * np.minimum(d / np.quantile(d, 0.9), 1)) for d in deltas]
    mdslab.indscal(ratings, init="classical")
    ratings[4] = 10 - ratings[4]
    with pytest.warns(MDSWarning, match="alike: 4. Did they reverse the scale"):
        mdslab.indscal(ratings, init="classical")


def test_the_advice_for_a_long_frame_works():
    rows = [
        (name, a, b, KINSHIP[name][a, b])
        for name in ("s20", "s37", "s80")
        for a, b in combinations(ONE.labels, 2)
    ]
    frame = pd.DataFrame(rows, columns=["judge", "first", "second", "value"])
    with pytest.raises(InputError, match="a row for each judge and pair") as refusal:
        mdslab.indscal(frame)
    tables = eval(str(refusal.value).partition("columns: ")[2], {"frame": frame})
    fit = mdslab.indscal(tables, init="classical")
    wanted = mdslab.indscal([KINSHIP[name] for name in fit.judges], init="classical")
    assert fit.stress1 == pytest.approx(wanted.stress1)


def test_the_advice_for_a_shepard_diagram_works():
    _, deltas = planted(0, noise=0.1)
    fit = mdslab.indscal(deltas, init="classical")
    with pytest.raises(InputError, match="diagram for each judge") as refusal:
        plot.shepard(fit)
    advice = str(refusal.value).partition("pass ")[2].rstrip(".")
    scored = eval(advice, {"mdslab": mdslab, "fit": fit, "k": 1, "table": deltas[1]})
    dots = plot.shepard(scored).collections[0].get_offsets()
    assert_allclose(dots, np.column_stack([deltas[1], pdist(fit.coords * fit.saliences[1])]))


def test_the_classical_start_reaches_the_minimum_of_r_in_three_dimensions():
    fit = mdslab.indscal(KINSHIP, 3, init="classical")
    assert fit.stress1 == pytest.approx(REFERENCE["indscal_stress1"]["3"], abs=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_planted_axes_come_back_without_turning(seed):
    g, deltas = planted(seed, dim=2 + seed % 3, m=2 + seed % 5)
    fit = mdslab.indscal(deltas, g.shape[1])
    assert_same_axes(fit.coords, g)
    assert_allclose(pdist(fit.coords * fit.saliences[1]), deltas[1], rtol=1e-3)
    assert "not unique" not in repr(fit)


def test_judges_who_each_ignore_an_axis():
    g, deltas = planted(0, dim=3, saliences=1 - np.eye(3))
    assert_same_axes(mdslab.indscal(deltas, 3).coords, g)


@pytest.mark.parametrize("seed", range(3))
def test_the_textbook_ends_in_the_same_maps(seed):
    g, deltas = planted(seed, noise=0.1, n=8, m=3)
    start = g + 0.3 * np.random.default_rng(seed).normal(size=g.shape)
    coords, saliences = textbook.indscal(np.array([squareform(d) for d in deltas]), start)
    fit = mdslab.indscal(deltas, init=start, tol=1e-12)
    for theirs, ours in zip(saliences, fit.saliences, strict=True):
        assert_allclose(pdist(fit.coords * ours), pdist(coords * theirs), rtol=1e-3)


@pytest.mark.slow
def test_neither_order_nor_units_matter():
    rng = np.random.default_rng(0)
    students = dict(list(KINSHIP.items())[:20])
    shuffled = {}
    for name in reversed(students):
        order = rng.permutation(15)
        shuffled[name] = students[name].to_frame().iloc[order, order] * 10.0 ** rng.integers(-9, 9)
    fit, other = mdslab.indscal(students), mdslab.indscal(shuffled)
    rows = [other.labels.index(label) for label in fit.labels]
    assert other.stress1 == pytest.approx(fit.stress1)
    assert_allclose(
        other.coords[rows] / other.coords.std(), fit.coords / fit.coords.std(), atol=1e-3
    )


def test_missing_pairs_are_left_out_and_then_predicted():
    g, whole = planted(3)
    rng = np.random.default_rng(3)
    deltas = [np.where(rng.random(len(d)) < 0.3, np.nan, d) for d in whole]
    deltas[0][:11] = np.nan  # this judge does not know the first object at all
    fit = mdslab.indscal(deltas)
    assert_same_axes(fit.coords, g)
    assert_allclose(pdist(fit.coords * fit.saliences[0]), whole[0], rtol=1e-3)


@pytest.mark.parametrize("gaps", [0, 0.4])
def test_a_random_start_descends_to_a_stationary_point(gaps):
    _, deltas = planted(5, noise=0.3)
    rng = np.random.default_rng(5)
    deltas = [np.where(rng.random(len(d)) < gaps, np.nan, d) for d in deltas]
    fit = mdslab.indscal(deltas, init="random", n_starts=2)
    assert fit.stress1 == pytest.approx(stress1_of(deltas, fit.coords, fit.saliences))
    for _ in range(20):
        coords = fit.coords + 1e-3 * rng.normal(size=fit.coords.shape)
        saliences = fit.saliences + 1e-3 * rng.normal(size=fit.saliences.shape)
        assert stress1_of(deltas, coords, saliences) > fit.stress1


def test_judges_who_agree_give_the_plain_map_and_say_that_it_can_turn():
    cities = datasets.european_cities()
    fit = mdslab.indscal(np.array([cities.values, cities.values]))
    assert_allclose(fit.saliences, 1)
    assert fit.stress1 == pytest.approx(mdslab.smacof(cities).stress1, abs=1e-3)
    assert "Axes 1 and 2 are not unique" in repr(fit)


@pytest.mark.parametrize("seed", range(6))
def test_judges_who_differ_only_by_noise_converge(seed):
    _, deltas = planted(seed, n=6, noise=0.01, saliences=np.ones((2, 2)))
    fit = mdslab.indscal(deltas, init="classical")
    assert fit.converged and len(fit.history) < 2000 and np.all(np.diff(fit.history) <= 0)


ONE = KINSHIP["s01"]
RENAMED = ONE.to_frame().rename(index={"aunt": "tante"}, columns={"aunt": "tante"})


@pytest.mark.parametrize(
    ("deltas", "message"),
    [
        ([ONE], "single judge"),
        (ONE, "single judge"),
        (ONE.values, "single judge"),
        (ONE.values.tolist(), "single judge"),
        (ONE.to_frame(), "single judge"),
        ([3, 4, 5], "single judge"),
        ({("A", "B"): 1, ("A", "C"): 2}, "single judge"),
        ([], "no judges"),
        ("sorts.csv", "mdslab.read"),
        (["ada.csv", "bo.csv"], "not the names of files.*mdslab.read"),
        ({"Ada": Path("ada.csv"), "Bo": Path("bo.csv")}, "not the names of files"),
        ({"Ada": ONE, "Bo": RENAMED}, "judge Bo do not match .*aunt, tante"),
        ({"Ada": ONE, "Bo": [3, 4, 5]}, "different objects: judge Bo has 3, and judge Ada has 15"),
        ({"Ada": ONE, "Bo": np.zeros((15, 15))}, "judge Bo: every dissimilarity is zero"),
        ([[3, 4, 5], [3, -4, 5]], "judge 1: 0–2 is negative"),
        ([[1, *[np.nan] * 4, 1]] * 2, "2 groups"),
    ],
)
def test_a_refusal_names_its_cause(deltas, message):
    with pytest.raises(InputError, match=message):
        mdslab.indscal(deltas)


def test_warnings():
    with pytest.warns(MDSWarning, match="max_iter=2"):
        assert not mdslab.indscal(KINSHIP, init="classical", max_iter=2).converged
    with pytest.warns(MDSWarning, match="these judges have fewer: 2"):
        mdslab.indscal([[3, 4, 5], [6, 4, 7], [1, np.nan, np.nan]], init="classical")


def test_memory_is_as_stated():
    _, deltas = planted(0, n=60, m=100, noise=0.1)
    deltas[0][0] = np.nan
    tables = np.array([squareform(d, checks=False) for d in deltas])
    tracemalloc.start()
    mdslab.indscal(tables, init="classical", tol=1e-3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 1 + peak / tables.nbytes < mdslab.methods.indscal.MATRICES_PER_JUDGE
