"""The fast path and the library's steps, held to the plain formulas."""

import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import lsq_linear
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab import formulas
from mdslab.engine import lanczos, loop, progress_bar
from mdslab.engine.objective import PairObjective
from mdslab.engine.problem import checked_problem
from mdslab.engine.shortest_paths import filled_by_shortest_paths
from mdslab.engine.tile_objective import TileObjective


@pytest.mark.parametrize("objective", [TileObjective, PairObjective])
@pytest.mark.parametrize(("seed", "n"), [(0, 300), (1, 300), (2, 300), (3, 300), (4, 950)])
def test_stress_and_product(objective, seed, n, random_problem):
    delta, options, x = random_problem(seed, n)
    x[7] = x[8]
    x -= x.mean(axis=0)
    problem = checked_problem(delta, options["weights"])
    w = np.ones_like(delta) if problem.weights is None else problem.weights
    point = objective(problem).at(x)
    assert_allclose(point.stress, formulas.stress(problem.values, w, x), rtol=1e-10)
    assert_allclose(2 * point.gradient, formulas.stress_gradient(problem.values, w, x), atol=1e-6)
    assert_allclose(point.guttman, formulas.guttman_transform(problem.values, w, x), atol=1e-8)


@pytest.mark.parametrize("seed", range(12))
def test_guttman_takes_the_textbook_step_and_aims_first_at_delta(seed, random_problem):
    delta, options, z = random_problem(seed)
    fit = mdslab.smacof(delta, init=z[:, :2], keep_path=True, **options | {"method": "guttman"})
    steps = 3 if options["level"] == "ratio" else 1
    for before, after in zip(fit.path[:steps], fit.path[1:], strict=False):
        expected = formulas.guttman_transform(np.nan_to_num(delta), fit.weights, before)
        assert_allclose(after, expected, atol=1e-10)


@pytest.mark.parametrize(("level", "ties"), [("ordinal", "secondary"), ("interval", "primary")])
def test_disparities_are_the_weighted_projection(level, ties):
    rng = np.random.default_rng(0)
    x, w = rng.random((9, 2)), rng.uniform(0.1, 2, 36)
    delta = np.ceil(5 * np.sqrt(pdist(x)) + rng.random(36))
    steps = delta[:, None] >= np.unique(delta)
    rays = steps if level == "ordinal" else np.column_stack([np.ones(36), delta - delta.min()])
    best = (
        rays @ lsq_linear(np.sqrt(w)[:, None] * rays, np.sqrt(w) * pdist(x), (0, np.inf), "bvls").x
    )
    fit = mdslab.smacof(delta, weights=w, level=level, ties=ties, init=x, max_iter=0)
    assert_allclose(squareform(fit.disparities), best * np.sqrt(w @ delta**2 / (w @ best**2)))


def circle(n):
    angle = np.linspace(0, 2 * np.pi, n, endpoint=False)
    return np.column_stack([np.cos(angle), np.sin(angle), 0.3 * np.cos(3 * angle)])


@pytest.mark.parametrize(
    "delta",
    [
        pdist(circle(600)),  # a repeated eigenvalue
        pdist(np.indices((8, 8, 8)).reshape(3, -1).T, "cityblock"),  # three times repeated
        pdist(np.random.default_rng(0).random((600, 30))) * 1e80,
        pdist(np.random.default_rng(0).random((600, 4))) ** 6,  # large negative eigenvalues
    ],
)
def test_lanczos_agrees_with_the_dense_solver(delta):
    delta = squareform(delta)
    assert lanczos.largest_eigenpairs(delta, 3) is not None
    values, vectors = np.linalg.eigh(formulas.double_center(delta / delta.max()))
    x = mdslab.classical(delta, 3).coords / delta.max()
    assert_allclose(x @ x.T, (vectors[:, -3:] * values[-3:]) @ vectors[:, -3:].T, atol=1e-9)


def hub(n):
    """Huge values everywhere but in the first row."""
    delta = formulas.distances(np.random.default_rng(0).random((n, 5))) * 1e110
    delta[0] = delta[:, 0] = 0
    return delta


@pytest.mark.parametrize("count", [1, 5])
@pytest.mark.parametrize(
    "delta",
    [
        1 - np.eye(700),  # every vector is an eigenvector
        formulas.distances(np.eye(12)[np.arange(700) % 12]),  # more copies than a block holds
        formulas.distances(np.eye(700)[:, -1:]),  # all but one coincide
        formulas.distances(np.random.default_rng(0).random((700, 9))),  # runs out within a block
        formulas.distances(np.random.default_rng(0).random((700, 20)) * 0.1 ** np.arange(20)),
        formulas.distances(np.random.default_rng(0).random((700, 4))) ** 9,
        hub(700),
    ],
)
def test_lanczos_on_awkward_spectra(delta, count):
    b = formulas.double_center(delta / delta.max())
    exact = np.linalg.eigvalsh(b)
    values, vectors = lanczos.largest_eigenpairs(delta, count)
    values, slack = values / delta.max() ** 2, 1e-10 * np.abs(exact).max()
    assert_allclose(values, exact[-count:], rtol=0, atol=slack)
    assert_allclose(b @ vectors, vectors * values, rtol=0, atol=slack)
    assert_allclose(vectors.T @ vectors, np.eye(count), atol=1e-12)


@pytest.mark.parametrize("seed", range(8))
def test_holding_the_disparities_keeps_the_numerical_rules(seed, random_problem, monkeypatch):
    delta, options, z = random_problem(seed, loop.HOLD_FROM)
    options |= {"level": ["ordinal", "interval"][seed % 4 == 3], "method": "fast"}
    options |= {"init": "classical", "keep_path": True}
    monkeypatch.setattr(loop, "HOLD_AFTER", 1)

    def scale(order):
        weights, cells = options["weights"], np.ix_(order, order)
        given = options | {"weights": None if weights is None else weights[cells]}
        if seed % 3 == 2:
            return mdslab.constrained(delta[cells], z[order], **given)
        return mdslab.smacof(delta[cells], **given)

    same, shuffled = np.arange(len(delta)), np.random.default_rng(0).permutation(len(delta))
    fit = scale(same)
    assert fit.converged and np.all(np.diff(fit.history) <= 0)
    assert_allclose(scale(shuffled).coords, fit.coords[shuffled], atol=1e-6)
    for x, stress in zip(fit.path[1:], fit.history[1:], strict=True):
        scored = mdslab.smacof(delta, **options | {"init": x, "max_iter": 0})
        assert_allclose(stress, scored.stress, rtol=1e-9)
    monkeypatch.setattr(loop, "HOLD_FROM", np.inf)
    refitting = scale(same)
    assert fit.n_iter < refitting.n_iter
    assert fit.stress1 < refitting.stress1 + 1e-4


@pytest.mark.filterwarnings("ignore:the data fits no better")
def test_large_problems_of_low_rank_or_pure_noise():
    with pytest.warns(mdslab.MDSWarning, match="only 1 of 2"):
        fit = mdslab.classical(pdist(np.arange(400.0)[:, None]))
    assert fit.stress1 < 1e-12
    noise = mdslab.classical(np.random.default_rng(0).random(400 * 399 // 2))
    assert_allclose(np.sum(noise.coords**2, axis=0), noise.eigenvalues[:2])


def test_gaps_between_far_clusters_are_bridged_in_a_large_start():
    line = np.concatenate([np.arange(200.0), 1e4 + np.arange(200.0)])
    line[1] = line[0]  # a link of length zero is still a link
    truth = formulas.distances(line[:, None])
    delta = truth.copy()
    delta[0, 399] = delta[399, 0] = np.nan
    assert_allclose(filled_by_shortest_paths(checked_problem(delta)), truth)


@pytest.mark.parametrize("gaps", ["scattered", "all long pairs"])
def test_gaps_of_a_large_problem_are_filled_nearly_as_the_plane_would(gaps):
    rng = np.random.default_rng(0)
    truth = pdist(rng.random((320, 2)))
    missing = rng.random(len(truth)) < 0.05 if gaps == "scattered" else truth > 0.2
    filled = filled_by_shortest_paths(checked_problem(np.where(missing, np.nan, truth)))
    ratios = squareform(filled) / truth  # which also checks the symmetry and the diagonal
    assert np.all(ratios[~missing] == 1)
    assert ratios.min() > 1 - 1e-12
    assert ratios[missing].mean() < 1.05


def test_one_object_with_tiny_weights_is_still_placed():
    points = np.random.default_rng(0).random((10, 2))
    w = np.ones((10, 10))
    w[0] = w[:, 0] = 1e-14
    assert mdslab.smacof(pdist(points), weights=w, init="classical").stress1 < 1e-7


def test_progress_shows_on_a_terminal_only_after_a_while(monkeypatch, capsys):
    import tqdm

    real = tqdm.tqdm
    monkeypatch.setattr(tqdm, "tqdm", lambda **given: real(**given, disable=False, mininterval=0))
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    for quiet, terminal, shown in [(1e9, True, False), (0, False, False), (0, True, True)]:
        monkeypatch.setattr(progress_bar, "QUIET_SECONDS", quiet)
        monkeypatch.setattr("sys.stderr.isatty", lambda terminal=terminal: terminal)
        mdslab.smacof(mdslab.datasets.morse(), init="classical")
        assert ("fitting step" in capsys.readouterr().err) == shown


def test_the_number_of_cores_does_not_change_a_bit(monkeypatch):
    delta, maps = pdist(np.random.default_rng(0).random((950, 4))), []
    for cores in (1, 2):
        monkeypatch.setattr("os.cpu_count", lambda cores=cores: cores)
        maps.append(mdslab.smacof(delta, init="classical", tol=1e-5).coords)
    assert np.array_equal(*maps)


def test_tiles_give_the_same_map_whether_copied_or_not(monkeypatch):
    delta = pdist(np.random.default_rng(0).random((600, 4)))
    copied = mdslab.smacof(delta, init="classical", tol=1e-5).coords
    monkeypatch.setattr("mdslab.engine.tiled.COPY_UP_TO", 0)
    assert_allclose(mdslab.smacof(delta, init="classical", tol=1e-5).coords, copied, atol=1e-10)
