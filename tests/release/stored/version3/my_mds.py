"""Multidimensional scaling, from NumPy up."""

from mdslab.workbook.project import borrow
import numpy as np

distances = borrow("distances")


def double_center(delta):
    J = np.eye(len(delta)) - 1 / len(delta)
    return -0.5 * J @ delta**2 @ J


def classical(delta, dim):
    values, U = np.linalg.eigh(double_center(delta))
    values, U = values[::-1], U[:, ::-1]
    return U[:, :dim] * np.sqrt(np.maximum(values[:dim], 0))


def pca(table, dim):
    T = table - table.mean(axis=0)
    _, Q = np.linalg.eigh(T.T @ T)
    return T @ Q[:, ::-1][:, :dim]


def procrustes(X, target):
    center = target.mean(axis=0)
    X, G = X - X.mean(axis=0), target - center
    L, _, Kt = np.linalg.svd(X.T @ G)
    return X @ L @ Kt + center


def stress(delta, W, X):
    return np.sum(W * (delta - distances(X)) ** 2) / 2


def v_matrix(W):
    return np.diag(W.sum(axis=1)) - W


def b_matrix(delta, W, X):
    D = distances(X)
    return v_matrix(W * delta / np.where(D > 0, D, np.inf))


def guttman(delta, W, X):
    V_plus = np.linalg.pinv(v_matrix(W), rtol=1e-12)
    return V_plus @ b_matrix(delta, W, X) @ X


def smacof(delta, W, X, tol=1e-10):
    least_fall = tol * np.sum(W * delta**2) / 2
    old = stress(delta, W, X)
    while True:
        X = guttman(delta, W, X)
        new = stress(delta, W, X)
        if old - new <= least_fall:
            return X
        old = new


def fill_gaps(delta):
    gaps = np.isnan(delta)
    P = np.where(gaps, np.inf, delta)
    for k in range(len(P)):
        P = np.minimum(P, P[:, [k]] + P[[k], :])
    return np.where(gaps, P, delta)


def metric_mds(delta, W, dim, tol=1e-10):
    filled = fill_gaps(delta)
    W = np.where(np.isnan(delta), 0, W)
    return smacof(filled, W, classical(filled, dim), tol)


def project(X_bar, Z, V):
    C = np.linalg.solve(Z.T @ V @ Z, Z.T @ V @ X_bar)
    return Z @ C


def constrained(delta, W, Z, X, tol=1e-10):
    Z, V = Z - Z.mean(axis=0), v_matrix(W)
    least_fall = tol * np.sum(W * delta**2) / 2
    X = project(X, Z, V)
    old = stress(delta, W, X)
    while True:
        X = project(guttman(delta, W, X), Z, V)
        new = stress(delta, W, X)
        if old - new <= least_fall:
            return X
        old = new


def pool(values, weights):
    blocks = []
    for mean, weight in zip(values, weights, strict=True):
        length = 1
        while blocks and blocks[-1][0] > mean:
            left_mean, left_weight, left_length = blocks.pop()
            mean = (left_weight * left_mean + weight * mean) / (left_weight + weight)
            weight, length = left_weight + weight, left_length + length
        blocks.append((mean, weight, length))
    return np.array([mean for mean, _, length in blocks for _ in range(length)])


def disparities(delta, W, D):
    i, j = np.nonzero(np.triu(W))
    order = np.lexsort((D[i, j], delta[i, j]))
    i, j = i[order], j[order]
    d_hat = np.zeros_like(D)
    d_hat[i, j] = d_hat[j, i] = pool(D[i, j], W[i, j])
    return d_hat


def nonmetric(delta, W, X, tol=1e-10):
    total = np.sum(W * delta**2) / 2
    d_hat, old = delta, stress(delta, W, X)
    while True:
        X = guttman(d_hat, W, X)
        d_hat = disparities(delta, W, distances(X))
        d_hat = d_hat * np.sqrt(total / (np.sum(W * d_hat**2) / 2))
        new = stress(d_hat, W, X)
        if old - new <= tol * total:
            return X
        old = new


def stress1(d_hat, W, X):
    D = distances(X)
    b = np.sum(W * d_hat * D) / np.sum(W * d_hat**2)
    return np.sqrt(np.sum(W * (b * d_hat - D) ** 2) / np.sum(W * D**2))


def best_of(delta, W, starts, tol=1e-10):
    ends = [smacof(delta, W, X, tol) for X in starts]
    return min(ends, key=lambda X: stress(delta, W, X))


def lower_bound(delta, W, X):
    V_plus = np.linalg.pinv(v_matrix(W), rtol=1e-12)
    largest = np.linalg.eigvals(V_plus @ b_matrix(delta, W, X)).real.max()
    rho = np.sum(W * delta * distances(X)) / 2
    return max(np.sum(W * delta**2) / 2 - largest * rho, 0)
