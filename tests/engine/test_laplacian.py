"""V's factor, against the dense formulas and against exact arithmetic."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab import formulas
from mdslab.engine.laplacian import TILES_FROM, Laplacian


@pytest.mark.parametrize("n", [2, 63, 64, 65, 128, 150, TILES_FROM])  # the edges of its panels
def test_products_and_solutions(n):
    rng = np.random.default_rng(n)
    w, x = squareform(rng.lognormal(size=n * (n - 1) // 2)), rng.standard_normal((n, 3))
    x -= x.mean(axis=0)
    v, dense = Laplacian(w), formulas.v_matrix(w)
    assert not v.stiff and np.array_equal(v.u, np.triu(v.u))
    assert_allclose(v.times(x), dense @ x, atol=1e-10)
    assert_allclose(v.solve(dense @ x), x, atol=1e-10)
    assert_allclose(v.root_times(x).T @ v.root_times(x), x.T @ dense @ x, atol=1e-8)


@pytest.mark.parametrize("tiles_from", [TILES_FROM, 0])
def test_a_chain_of_springs_keeps_every_digit_over_forty_orders_of_magnitude(
    tiles_from, monkeypatch
):
    """Pulled at its ends, each spring of a chain stretches by 1/w, so those add up."""
    monkeypatch.setattr("mdslab.engine.laplacian.TILES_FROM", tiles_from)
    rng = np.random.default_rng(0)
    springs, order = 10.0 ** rng.uniform(-20, 20, 99), rng.permutation(100)
    w = np.zeros((100, 100))
    w[order[:-1], order[1:]] = w[order[1:], order[:-1]] = springs
    pull = np.zeros((100, 1))
    pull[order[[0, -1]], 0] = -1, 1
    v = Laplacian(w)
    assert v.stiff
    assert np.ptp(v.solve(pull)) == pytest.approx(sum(1 / Fraction(s) for s in springs), rel=1e-12)


@pytest.mark.parametrize("heavy", [1, 1e6])  # the second is just short of stiff
def test_the_inverse_gives_the_map_that_substitution_gives(heavy, monkeypatch):
    delta = pdist(np.random.default_rng(0).normal(size=(70, 4)))
    weights = np.where(delta == delta.min(), heavy, 1) / delta
    assert not Laplacian(squareform(weights)).stiff
    substituted = mdslab.smacof(delta, weights=weights, init="classical")
    monkeypatch.setattr("mdslab.engine.laplacian.TILES_FROM", 0)
    inverted = mdslab.smacof(delta, weights=weights, init="classical")
    assert inverted.converged
    assert_allclose(inverted.coords, substituted.coords, atol=1e-4)
    assert pickle.loads(pickle.dumps(inverted)).stress == inverted.stress
