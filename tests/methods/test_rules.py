"""The numerical rules of docs/methods.md, on seeded random problems."""

import dataclasses
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab import datasets, formulas
from mdslab.engine.loop import Loop
from mdslab.engine.search import ENOUGH_RETURNS

pytestmark = pytest.mark.filterwarnings("ignore:the map is degenerate")
SEEDS = range(24)


def fit_any(seed, delta, z, **options):
    """Take turns at the free, the linear and the diagonal problem."""
    if seed % 3 == 0:
        return mdslab.smacof(delta, **options)
    if seed % 3 == 1:
        return mdslab.constrained(delta, z, **options)
    return mdslab.constrained(delta, z[:, :2], kind="diagonal", **options)


@pytest.mark.parametrize("seed", range(90))
def test_history_never_rises_and_the_fields_agree(seed, random_problem):
    delta, options, z = random_problem(seed, n=70 if seed % 10 == 0 else None)
    init = "random" if seed % 2 else "classical"
    fit = fit_any(seed, delta, z, init=init, keep_path=True, **options)
    assert np.all(np.diff(fit.history) <= 0)
    assert len(fit.history) == len(fit.path) == fit.n_iter + 1
    assert_allclose(fit.path[-1], fit.coords, atol=1e-12)
    assert_allclose(fit.coords.mean(axis=0), 0, atol=1e-10)
    w, dhat = fit.weights, np.nan_to_num(fit.disparities)
    assert dhat.min() >= 0
    assert not w[np.isnan(delta)].any()
    assert_allclose(np.sum(w * dhat**2), np.nansum(w * delta**2))
    stress = formulas.stress(dhat, w, fit.coords)
    assert_allclose([fit.stress, fit.history[-1], fit.stress_per_point.sum()], stress, atol=1e-9)
    assert_allclose(fit.normalized_stress, 2 * stress / np.sum(w * dhat**2), atol=1e-12)
    assert_allclose(fit.stress1**2, fit.normalized_stress, atol=1e-7)
    if seed % 3 == 0:  # the loop must have stopped at a fixed point, not just refused to move
        assert_allclose(formulas.guttman_transform(dhat, w, fit.coords), fit.coords, atol=2e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_the_objects_does_not_matter(seed, random_problem):
    delta, options, z = random_problem(seed)
    fit = fit_any(seed, delta, z, init="classical", **options)
    order = np.random.default_rng(seed).permutation(len(delta))
    if options["weights"] is not None:
        options["weights"] = options["weights"][np.ix_(order, order)]
    other = fit_any(seed, delta[np.ix_(order, order)], z[order], init="classical", **options)
    assert_allclose(other.coords, fit.coords[order], atol=1e-5)


@pytest.mark.parametrize("level", ["ratio", "ordinal"])
@pytest.mark.slow
def test_the_search_is_repeatable_and_ignores_order_and_units(level):
    delta, order = datasets.voting().values, np.random.default_rng(0).permutation(15)
    fit = mdslab.smacof(delta, level=level)
    assert_array_equal(fit.coords, mdslab.smacof(delta, level=level).coords)
    other = mdslab.smacof(1e-7 * delta[np.ix_(order, order)], level=level)
    assert_allclose(1e7 * other.coords, fit.coords[order], atol=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("unit", [3e-60, 7e55])
def test_units_do_not_matter(seed, unit, random_problem):
    delta, options, z = random_problem(seed)
    fit = fit_any(seed, delta, z, init="classical", **options)
    if options["weights"] is not None:
        options["weights"] = options["weights"] * 1e-9
    other = fit_any(seed, delta * unit, z * [1e-8, 1, 1e8], init="classical", **options)
    assert_allclose(other.coords / unit, fit.coords, atol=1e-5)


@pytest.mark.parametrize("dtype", [np.uint8, np.int64, np.float16, np.float32, object])
def test_dtype_does_not_matter(dtype):
    delta = datasets.morse().values
    for method in (mdslab.classical, lambda d: mdslab.nonmetric(d, init="classical")):
        assert_array_equal(method(delta.astype(dtype)).coords, method(delta).coords)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_pair_with_weight_zero_affects_nothing(seed, random_problem, short_search):
    delta, options, z = random_problem(seed)
    weights = np.ones_like(delta) if options["weights"] is None else options["weights"]
    weights[0, 1] = weights[1, 0] = 0
    options |= {"weights": weights, "init": "auto" if seed < 2 else "classical"}
    maps = []
    for value in (0, 1e9, np.nan):
        delta[0, 1] = delta[1, 0] = value
        if np.isnan(value):
            weights[0, 1] = weights[1, 0] = 5  # NaN overrules its weight
        maps.append(fit_any(seed, delta, z, **options).coords)
    assert_array_equal(maps[0], maps[1])
    assert_array_equal(maps[0], maps[2])


@pytest.mark.parametrize("seed", SEEDS)
def test_tolerances(seed, random_problem):
    delta, options, z = random_problem(seed, n=130 if seed < 3 else None)
    default, loose, exact = (
        fit_any(seed, delta, z, init="classical", tol=tol, **options) for tol in (None, 1e-5, 0)
    )
    assert default.stress1 - exact.stress1 < 1e-4
    if seed % 3:  # even a run to the last digit stays inside its constraint
        used = (z - z.mean(axis=0))[:, : len(exact.covariates)]
        assert_allclose(used @ exact.coefficients, exact.coords, atol=1e-10)
    falls = -np.diff(loose.history) / (np.nansum(loose.weights * delta**2) / 2)
    assert falls[-1] <= 1e-5 < falls[:-1].min(initial=1)


@pytest.mark.parametrize("seed", SEEDS)
def test_ordinal_stress_ignores_monotone_changes(seed, random_problem):
    delta, options, z = random_problem(seed)
    options |= {"level": "ordinal", "init": z[:, :2], "max_iter": 0}
    scores = [mdslab.smacof(d, **options).stress1 for d in (delta, delta**5, np.log1p(delta))]
    assert_allclose(scores, scores[0], rtol=1e-10)
    assert scores[0] > 0.05


@pytest.mark.parametrize("seed", SEEDS)
def test_no_fit_falls_below_the_bound(seed, random_problem):
    delta, options, _ = random_problem(seed)
    weights, delta = options["weights"], delta**2
    full = mdslab.full_dimensional(delta, weights=weights)
    fits = [mdslab.smacof(delta, dim, weights=weights, init="random") for dim in (1, 2, 3, 5)]
    certificates = [mdslab.certify(fit) for fit in [full, *fits]]
    assert certificates[0].is_global
    assert certificates[0].lower_bound == pytest.approx(full.stress, rel=1e-2)
    for fit, certificate in zip([full, *fits], certificates, strict=True):
        assert certificate.lower_bound <= full.stress * (1 + 1e-9)
        assert not certificate.is_global or fit.stress <= full.stress * 1.001


def test_coincident_points_give_no_certificate():
    fit = mdslab.smacof(np.ones(6), init=[[0, 0], [0, 0], [1, 0], [0, 1]], max_iter=0)
    assert (mdslab.certify(fit).is_global, mdslab.certify(fit).lower_bound) == (False, 0)


@pytest.mark.parametrize(("seed", "n"), [(0, 12), (1, 25), (2, 40), (3, 500)])
def test_the_search_is_never_worse_than_the_classical_start(seed, n, random_problem, short_search):
    delta, options, _ = random_problem(seed, n)
    options["method"] = "fast"
    classical = mdslab.smacof(delta, init="classical", **options)
    assert mdslab.smacof(delta, **options).stress <= classical.stress * (1 + 1e-12)


@pytest.mark.slow
def test_the_search_ends_early_only_where_it_keeps_coming_back(monkeypatch):
    descents, descend = [], Loop.descend
    monkeypatch.setattr(Loop, "descend", lambda *a, **k: descents.append(1) or descend(*a, **k))

    def search(delta, lead):
        descents.clear()
        monkeypatch.setattr("mdslab.engine.search.ENOUGH_RETURNS", lead)
        return mdslab.smacof(delta).stress, len(descents)

    easy = datasets.european_cities()
    (stress, count), (least, most) = search(easy, ENOUGH_RETURNS), search(easy, np.inf)
    assert stress == pytest.approx(least) and ENOUGH_RETURNS < count < most / 2
    hard = pdist(np.random.default_rng(11).standard_normal((40, 15)))
    assert search(hard, ENOUGH_RETURNS) == search(hard, np.inf)


@pytest.mark.slow
def test_the_search_beats_many_random_starts_on_hard_data():
    delta = pdist(np.random.default_rng(11).standard_normal((40, 15)))
    many = mdslab.smacof(delta, init="random", n_starts=60)
    assert len(many.start_stresses) == 60
    assert many.stress == pytest.approx(many.start_stresses.min())
    assert mdslab.smacof(delta).stress1 <= many.stress1 + 1e-4


def test_axes_are_principal_and_point_along_the_long_tail():
    delta = datasets.morse()
    for fit in (mdslab.classical(delta, 3), mdslab.smacof(delta, 3, init="random")):
        scatter = fit.coords.T @ fit.coords
        assert_allclose(scatter, np.diag(np.sort(scatter.diagonal())[::-1]), atol=1e-6)
        assert np.all(np.sum(fit.coords**3, axis=0) > 0)


def test_inputs_are_not_changed_or_aliased_and_results_are_frozen(random_problem):
    delta, _, z = random_problem(1)
    given = [delta, np.ones_like(delta), z, z[:, :2].copy()]
    before = [array.copy() for array in given]
    fit = mdslab.constrained(given[0], given[2], weights=given[1], init=given[3])
    twin = pickle.loads(pickle.dumps(fit))
    for array, copy in zip(given, before, strict=True):
        assert_array_equal(array, copy)
        array *= 3
    assert fit.stress == twin.stress
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.coords = None
    for name in ("coords", "history", "distances", "disparities", "weights", "coefficients"):
        assert not getattr(fit, name).flags.writeable


@pytest.mark.parametrize("n", [9, 80])
@pytest.mark.parametrize("level", ["ratio", "interval", "ordinal"])
def test_twins_and_coincident_starts_work(n, level):
    rng = np.random.default_rng(n)
    points = rng.random((n, 3))
    points[1] = points[0]
    start = points[:, :2].copy()
    start[2] = start[3]
    for init in ("classical", start):
        fit = mdslab.smacof(pdist(points), level=level, init=init)
        assert fit.distances[0, 1] < 1e-6
        assert fit.distances[2, 3] > 0.01


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("level", ["ratio", "interval", "ordinal"])
def test_tiny_problems_keep_their_shape(n, level):
    fit = mdslab.smacof(squareform(1 - np.eye(n)), dim=4, level=level)
    assert fit.coords.shape == (n, 4)
    assert fit.stress1 < 1e-7


@pytest.mark.parametrize("n", [10, 400])
def test_objects_that_only_differ_from_each_other_are_parted(n):
    points = np.random.default_rng(0).standard_normal((n, 2))
    points[1] = points[0]
    delta = pdist(points)
    delta[0] = 0.5
    assert mdslab.smacof(delta, init="classical").distances[0, 1] > 0.5 / n


@pytest.mark.parametrize("method", ["fast", "guttman"])
@pytest.mark.slow
def test_flat_data_has_a_low_gower_rank(method):
    assert mdslab.full_dimensional([1, 2, 1], method=method, tol=1e-12).gower_rank == 1
    delta = pdist(np.random.default_rng(0).standard_normal((10, 2)))
    delta[0] = np.nan
    fit = mdslab.full_dimensional(delta, method=method, tol=1e-12)
    assert (fit.gower_rank, fit.torgerson_rank) == (2, None)


def test_one_huge_weight_does_not_buy_a_certificate():
    w = np.ones((12, 12))
    w[0, 1] = w[1, 0] = 1e12
    fit = mdslab.smacof(datasets.european_cities(), weights=w, init="classical")
    assert not mdslab.certify(fit).is_global
