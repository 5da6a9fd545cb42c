"""V's factor, against the dense formulas and against exact arithmetic."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import squareform

from mdslab import formulas
from mdslab.engine.laplacian import Laplacian


@pytest.mark.parametrize("n", [2, 63, 64, 65, 128, 150])  # around the edges of its panels
def test_products_and_solutions(n):
    rng = np.random.default_rng(n)
    w, x = squareform(rng.lognormal(size=n * (n - 1) // 2)), rng.standard_normal((n, 3))
    x -= x.mean(axis=0)
    v, dense = Laplacian(w), formulas.v_matrix(w)
    assert not v.stiff and np.array_equal(v.u, np.triu(v.u))
    assert_allclose(v.times(x), dense @ x, atol=1e-10)
    assert_allclose(v.solve(dense @ x), x, atol=1e-10)
    assert_allclose(v.root_times(x).T @ v.root_times(x), x.T @ dense @ x, atol=1e-8)


def test_a_chain_of_springs_keeps_every_digit_over_forty_orders_of_magnitude():
    """Pulled at its ends, each spring of a chain stretches by 1/w, so those add up."""
    rng = np.random.default_rng(0)
    springs, order = 10.0 ** rng.uniform(-20, 20, 99), rng.permutation(100)
    w = np.zeros((100, 100))
    w[order[:-1], order[1:]] = w[order[1:], order[:-1]] = springs
    pull = np.zeros((100, 1))
    pull[order[[0, -1]], 0] = -1, 1
    v = Laplacian(w)
    assert v.stiff
    assert np.ptp(v.solve(pull)) == pytest.approx(sum(1 / Fraction(s) for s in springs), rel=1e-12)
