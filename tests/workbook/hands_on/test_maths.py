"""The figures' JavaScript against `mdslab.textbook` and `mdslab.formulas`, in Chromium."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import null_space

from mdslab import formulas, textbook
from mdslab.workbook.hands_on.figure import SOURCES, bundle

pytestmark = [pytest.mark.browser, pytest.mark.slow]

DESCEND = """(problem, start, step) => {
    for (let y = start; ; ) {
        const x = step(y);
        if (!problem.gained(y, x)) return x;
        y = x;
    }
}"""


@pytest.fixture(scope="module")
def js(browser):
    """Gives a function that evaluates an expression, with its keyword arguments as variables."""
    page = browser.new_page()
    modules = sorted((SOURCES / "maths").iterdir())
    page.add_script_tag(content=f"{bundle(*modules)}\nconst descend = {DESCEND};")

    def evaluate(expression, **values):
        given = json.dumps(values, default=lambda array: array.tolist())
        return page.evaluate(f"(({{{', '.join(values)}}}) => ({expression}))({given})")

    yield evaluate
    page.close()


@pytest.fixture(params=range(5))
def case(request):
    """δ with ties, unequal weights with gaps, and two centered maps."""
    rng = np.random.default_rng(request.param)
    n = 4 + 2 * request.param
    delta = np.ceil(3 * formulas.distances(rng.standard_normal((n, 3))))
    w = np.triu(rng.uniform(0.2, 3, (n, n)) * (rng.random((n, n)) > 0.2), 2) + np.eye(n, k=1)
    x, y = (points - points.mean(axis=0) for points in 4 * rng.standard_normal((2, n, 2)))
    return {"delta": delta, "w": w + w.T, "x": x, "y": y}


def test_stress_the_majorizer_and_the_guttman_transform(js, case):
    delta, w, x, y = case.values()
    y[1] = y[0] = (y[0] + y[1]) / 2  # a pair that coincides has no part in B
    problem = "new Problem(delta, w)"
    assert_allclose(js(f"{problem}.stress(x)", **case), formulas.stress(delta, w, x))
    assert_allclose(js(f"{problem}.majorizer(x, y)", **case), formulas.majorizer(delta, w, x, y))
    assert_allclose(js(f"{problem}.guttman(y)", **case), formulas.guttman_transform(delta, w, y))


def test_smacof_ends_where_the_textbook_does(js, case):
    delta, w, x, _ = case.values()
    end = js("(p => descend(p, x, y => p.guttman(y)))(new Problem(delta, w))", **case)
    assert_allclose(end, textbook.smacof(delta, w, x), atol=1e-4)


def test_constrained_smacof_ends_where_the_textbook_does(js, case):
    delta, w, x, z = case.values()
    run = """(p => {
        const project = (xBar) => product(y, p.coefficients(y, xBar));
        return descend(p, project(x), map => project(p.guttman(map)));
    })(new Problem(delta, w))"""
    assert_allclose(js(run, **case), textbook.constrained(delta, w, z, x), atol=1e-4)


def test_nonmetric_smacof_ends_where_the_textbook_does(js, case):
    delta, _, x, _ = case.values()
    run = "range(3000).reduce(y => nonmetricStep(delta, y), new Problem(delta).guttman(x))"
    expected = textbook.nonmetric(delta, np.ones_like(delta), x, tol=1e-16)
    assert_allclose(js(run, **case), expected, atol=1e-3)


def test_the_staircase_is_the_monotone_regression(js, case):
    delta, _, x, _ = case.values()
    pairs = np.triu_indices(len(x), 1)
    d = formulas.distances(x)[pairs]
    d = d[np.lexsort((d, delta[pairs]))]
    d_hat = textbook.pava(d, np.ones_like(d))
    fit = js("monotoneFit(delta, x)", **case)
    assert_allclose(fit["dHat"], d_hat)
    assert_allclose(fit["stress1"], np.linalg.norm(d - d_hat) / np.linalg.norm(d))


def test_procrustes_with_and_without_a_reflection(js, case):
    for x in (case["x"] + 5, case["x"] * [-1, 1]):
        moved = js("procrustes(x, y)(x)", x=x, y=case["y"] - 2)
        assert_allclose(moved, textbook.procrustes(x, case["y"] - 2))


def test_double_centering_and_the_least_strain(js, case):
    delta = case["delta"]
    b, x = formulas.double_center(delta), textbook.classical(delta, 1)
    spectrum = np.linalg.eigvalsh(b)[::-1]
    assert_allclose(js("doubleCenter(squares)", squares=delta**2), b, atol=1e-10)
    assert_allclose(js("eigenvalues(b)", b=b), spectrum, atol=1e-9)
    assert_allclose(js("strain(b, x)", b=b, x=x), np.sum(spectrum[1:] ** 2))


def test_the_certificate_holds_in_full_dimension_and_not_for_any_map(js, case):
    delta, _, x, _ = case.values()
    ones, largest = np.ones_like(delta), "new Problem(delta).largestEigenvalue(x)"
    expected = np.linalg.eigvalsh(formulas.b_matrix(delta, ones, x))[-1] / len(x)
    assert_allclose(js(largest, delta=delta, x=x), expected)
    assert_allclose(js(largest, delta=delta, x=textbook.full_dimensional(delta, ones)), 1, 1e-4)


def test_a_pulled_step_is_the_best_that_leaves_the_hand_and_the_others_centroid(js, case):
    delta, w, _, y = case.values()
    x = np.array(js("pulled(new Problem(delta, w), y, 2)", **case))
    fixed = np.array([np.eye(len(y))[2], np.ones(len(y))])
    assert_allclose(fixed @ x, fixed @ y, atol=1e-10)
    slope = formulas.v_matrix(w) @ x - formulas.b_matrix(delta, w, y) @ y
    assert_allclose(null_space(fixed).T @ slope, 0, atol=1e-9)


def test_each_piece_of_a_broken_map_takes_its_own_step_and_stays_in_place(js, case):
    delta, w, _, y = case.values()
    w[:2, 2:] = w[2:, :2] = 0
    assert js("new Problem(delta, w).piece", **case) == [0, 0] + [2] * (len(y) - 2)
    x = np.array(js("new Problem(delta, w).guttman(y)", **case))
    for piece in (slice(2), slice(2, None)):
        step = formulas.guttman_transform(delta[piece, piece], w[piece, piece], y[piece])
        assert_allclose(x[piece], step + y[piece].mean(axis=0))
