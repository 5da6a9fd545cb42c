"""The algorithms as written: short, self-contained, and in agreement with R."""

import ast
import inspect
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import orthogonal_procrustes
from scipy.optimize import isotonic_regression

import mdslab
from mdslab import formulas, textbook

from ..methods.test_reference import REFERENCE, cases, load


@pytest.mark.parametrize("name", textbook.__all__)
def test_each_is_one_short_file_that_names_its_chapter(name):
    path = Path(inspect.getfile(getattr(textbook, name)))
    source = path.read_text("utf-8")
    docstring = getattr(textbook, name).__doc__
    assert path.stem == name and len(source.splitlines()) - len(docstring.splitlines()) <= 50
    assert "chapter" in ast.get_docstring(ast.parse(source)).lower()


@pytest.mark.parametrize("name", REFERENCE)
def test_classical_matches_r(name):
    x = textbook.classical(load(name).values, 2)
    assert_allclose(np.sum(x**2, axis=0), REFERENCE[name]["eigenvalues"][:2], rtol=1e-8)


@pytest.mark.parametrize(
    ("name", "kind", "expected"),
    [case for case in cases("stress1") if case[1].startswith(("ratio", "ordinal_primary"))],
)
def test_stress_from_the_classical_start_matches_r(name, kind, expected):
    delta, level = load(name).values, kind.partition("_")[0]
    w = 1 / (delta + np.eye(len(delta))) if "weights" in kind else np.ones_like(delta)
    method = textbook.smacof if level == "ratio" else textbook.nonmetric
    x = method(delta, w, textbook.classical(delta, 2))
    scored = mdslab.smacof(delta, weights=w, level=level, init=x, max_iter=0)
    assert scored.stress1 == pytest.approx(expected, abs=1e-6)


def test_full_dimensional_matches_the_table_of_the_notes():
    delta = mdslab.datasets.ekman().values ** 3
    delta, w = delta / np.sqrt(np.sum(delta**2) / 2), np.ones_like(delta)
    x = textbook.full_dimensional(delta, w, tol=1e-15)
    assert formulas.stress(delta, w, x) == pytest.approx(0.0110248119, abs=1e-10)
    assert np.linalg.norm(x[:, 2:]) < 1e-6


@pytest.mark.parametrize("seed", range(10))
def test_pava_procrustes_and_pca_match_scipy_and_classical_mds(seed):
    rng = np.random.default_rng(seed)
    values, w = rng.integers(0, 9, 4 * seed + 1).astype(float), rng.lognormal(0, 3, 4 * seed + 1)
    assert_allclose(textbook.pava(values, w), isotonic_regression(values, weights=w).x)
    x, y = (points - points.mean(axis=0) for points in rng.normal(size=(2, 9, 4)))
    assert_allclose(textbook.procrustes(x + 5, y - 3), x @ orthogonal_procrustes(x, y)[0] - 3)
    by_mds = textbook.classical(formulas.distances(x), 2)
    assert_allclose(np.abs(textbook.pca(x + 5, 2)), np.abs(by_mds), atol=1e-10)


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_v_inverse_refuses_v_in_place_of_the_weights(unit):
    weights = unit * np.array([[0, 0.1, 0.2], [0.1, 0, 0], [0.2, 0, 0]])
    v = formulas.v_matrix(weights)
    assert_allclose(formulas.v_inverse(weights) @ v, formulas.centering_matrix(3), atol=1e-12)
    with pytest.raises(ValueError, match="takes the weights"):
        formulas.v_inverse(v)
