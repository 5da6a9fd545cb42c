"""The library that the learner writes, under the notebook's names. A learner may borrow these."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from mdslab import formulas, textbook
from mdslab.inputs.arrays import Matrix
from mdslab.textbook.nonmetric import disparities as _disparities


def distances(X: Matrix) -> Matrix:
    return formulas.distances(X)


def double_center(delta: Matrix) -> Matrix:
    return formulas.double_center(delta)


def classical(delta: Matrix, dim: int) -> Matrix:
    return textbook.classical(delta, dim)


def pca(table: Matrix, dim: int) -> Matrix:
    return textbook.pca(table, dim)


def procrustes(X: Matrix, target: Matrix) -> Matrix:
    return textbook.procrustes(X, target)


def stress(delta: Matrix, W: Matrix, X: Matrix) -> float:
    return formulas.stress(delta, W, X)


def v_matrix(W: Matrix) -> Matrix:
    return formulas.v_matrix(W)


def b_matrix(delta: Matrix, W: Matrix, X: Matrix) -> Matrix:
    return formulas.b_matrix(delta, W, X)


def guttman(delta: Matrix, W: Matrix, X: Matrix) -> Matrix:
    return formulas.guttman_transform(delta, W, X)


def smacof(delta: Matrix, W: Matrix, X: Matrix, tol: float = 1e-10) -> Matrix:
    return textbook.smacof(delta, W, X, tol)


def fill_gaps(delta: Matrix) -> Matrix:
    gaps = np.isnan(delta)
    roads = csgraph_from_dense(np.where(gaps, np.inf, delta), null_value=np.inf)
    return np.where(gaps, shortest_path(roads), delta)


def metric_mds(delta: Matrix, W: Matrix, dim: int, tol: float = 1e-10) -> Matrix:
    filled = fill_gaps(delta)
    return smacof(filled, W * ~np.isnan(delta), classical(filled, dim), tol)


def project(X_bar: Matrix, Z: Matrix, V: Matrix) -> Matrix:
    return np.asarray(Z @ np.linalg.solve(Z.T @ V @ Z, Z.T @ V @ X_bar))


def constrained(delta: Matrix, W: Matrix, Z: Matrix, X: Matrix, tol: float = 1e-10) -> Matrix:
    return textbook.constrained(delta, W, Z, X, tol)


def pool(values: Matrix, weights: Matrix) -> Matrix:
    return textbook.pava(values, weights)


def disparities(delta: Matrix, W: Matrix, D: Matrix) -> Matrix:
    return _disparities(delta, W, D)


def nonmetric(delta: Matrix, W: Matrix, X: Matrix, tol: float = 1e-10) -> Matrix:
    return textbook.nonmetric(delta, W, X, tol)


def stress1(d_hat: Matrix, W: Matrix, X: Matrix) -> float:
    d = distances(X)
    b = np.sum(W * d_hat * d) / np.sum(W * d_hat**2)
    return float(np.sqrt(np.sum(W * (b * d_hat - d) ** 2) / np.sum(W * d**2)))


def best_of(delta: Matrix, W: Matrix, starts: Sequence[Matrix], tol: float = 1e-10) -> Matrix:
    return min((smacof(delta, W, X, tol) for X in starts), key=lambda X: stress(delta, W, X))


def lower_bound(delta: Matrix, W: Matrix, X: Matrix) -> float:
    largest = np.linalg.eigvals(formulas.v_inverse(W) @ b_matrix(delta, W, X)).real.max()
    return float(max(np.sum(W * delta**2) / 2 - largest * formulas.rho(delta, W, X), 0))
