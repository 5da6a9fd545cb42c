"""Two more libraries, one as a beginner would write it and one on SciPy, and many bugs."""

import inspect
from itertools import combinations, product

import numpy as np
from scipy import linalg, optimize
from scipy.sparse.csgraph import laplacian
from scipy.spatial.distance import cdist, pdist, squareform

from mdslab.workbook.project.library import library_tasks

ours = inspect.getmodule(library_tasks()["distances"].answer)


def pairs(a):
    return combinations(range(len(a)), 2)


def centered(a):
    return a - a.mean(axis=0)


def total(delta, w):
    return np.sum(np.triu(w * delta**2))


def looped_distances(x):
    return np.array([[np.linalg.norm(a - b) for b in x] for a in x])


def by_eig(delta, dim):
    values, u = np.linalg.eig(-centered(centered(delta**2).T) / 2)
    order = np.argsort(-values.real)[:dim]
    return -u[:, order].real @ np.diag(np.sqrt(values.real[order].clip(0)))


def by_eigh(delta, dim, clip=lambda values: values.clip(0)):
    values, u = linalg.eigh(centered(centered(delta**2).T) / 2)
    return u[:, :dim] * np.sqrt(clip(-values[:dim]))


def by_svd(table, dim):
    u, s, _ = np.linalg.svd(centered(table), full_matrices=False)
    return (u * s)[:, :dim]


def turned(x, y, turn):
    return centered(x) @ turn(centered(x).T @ centered(y)) + y.mean(axis=0)


def never_reflecting(m):
    u, _, vt = np.linalg.svd(m)
    u[:, -1] *= np.linalg.det(u @ vt)
    return u @ vt


def looped_stress(delta, w, x):
    d = looped_distances(x)
    return sum(w[i, j] * (delta[i, j] - d[i, j]) ** 2 for i, j in pairs(x))


def quick_stress(delta, w, x):
    return squareform(w) @ (squareform(delta, checks=False) - pdist(x)) ** 2


def looped_v(w):
    e = np.eye(len(w))
    return sum(w[i, j] * np.outer(e[i] - e[j], e[i] - e[j]) for i, j in pairs(w))


def looped_b(delta, w, x):
    d, ratios = looped_distances(x), np.zeros_like(w)
    for i, j in pairs(x):
        ratios[i, j] = w[i, j] * delta[i, j] / d[i, j] if d[i, j] else 0
    return looped_v(ratios)


def quick_b(delta, w, x):
    d = cdist(x, x)
    return laplacian(np.divide(w * delta, d, out=np.zeros_like(d), where=d > 0))


def looped_step(delta, w, x):
    return np.linalg.pinv(looped_v(w), rtol=1e-12) @ looped_b(delta, w, x) @ x


def quick_step(delta, w, x):
    return np.linalg.solve(laplacian(w) + 1, quick_b(delta, w, x) @ x)


def looped_smacof(delta, w, x, tol, then=lambda x: x, most=10**6):
    for _ in range(most):
        x, before = then(looped_step(delta, w, x)), x
        if looped_stress(delta, w, before) - looped_stress(delta, w, x) < tol * total(delta, w):
            break
    return x


def quick_smacof(delta, w, x, tol, then=lambda x: x):
    history = [np.inf, quick_stress(delta, w, x)]
    while (history[-2] - history[-1]) / total(delta, w) > tol:
        x = then(quick_step(delta, w, x))
        history.append(quick_stress(delta, w, x))
    return x


def looped_fill(delta, order=lambda k, i, j: (k, i, j)):
    p = np.nan_to_num(delta, nan=np.inf)
    for three in product(range(len(p)), repeat=3):
        k, i, j = order(*three)
        p[i, j] = min(p[i, j], p[i, k] + p[k, j])
    return np.where(np.isnan(delta), p, delta)


def quick_fill(delta):
    p = np.nan_to_num(delta, nan=np.inf)
    for _ in delta:
        p = (p[:, :, None] + p).min(axis=1)
    return np.where(np.isnan(delta), p, delta)


def fills_in_place(delta):
    delta[:] = quick_fill(delta)
    return delta


def metric(delta, w, dim, tol, descend):
    return descend(np.nan_to_num(delta), w * (delta == delta), by_eig(quick_fill(delta), dim), tol)


def zeroes_the_weights(delta, w, dim, tol):
    w[np.isnan(delta)] = 0
    return ours.metric_mds(delta, w, dim, tol)


def by_inverse(x, z, v):
    return z @ np.linalg.inv(z.T @ v @ z) @ z.T @ v @ x


def by_least_squares(x, z, v):
    root = linalg.cholesky(v + 1)
    return z @ linalg.lstsq(root @ z, root @ centered(x))[0]


def within(delta, w, z, x, tol, descend=quick_smacof, first=True):
    def then(x):
        return by_inverse(x, centered(z), laplacian(w))

    return descend(delta, w, then(x) if first else x, tol, then)


def by_minimax(y, w):
    def mean(a, b):
        return np.average(y[a : b + 1], weights=w[a : b + 1])

    means = {(a, b): mean(a, b) for a in range(len(y)) for b in range(a, len(y))}
    places = range(len(y))
    return np.array(
        [max(min(means[a, b] for b in places[k:]) for a in places[: k + 1]) for k in places]
    )


def by_scipy(y, w):
    return optimize.isotonic_regression(y, weights=w).x


def by_sorting(delta, w, d, within_tie=1):
    known = [pair for pair in pairs(d) if w[pair]]
    known.sort(key=lambda pair: (delta[pair], within_tie * d[pair]))
    d_hat, where = np.zeros_like(d), tuple(np.transpose(known))
    d_hat[where] = by_scipy(d[where], w[where])
    return d_hat + d_hat.T


def by_vectors(delta, w, d):
    delta, w, d = (squareform(a, checks=False) for a in (delta, w, d))
    order = np.argsort(d)
    order = order[np.argsort(delta[order], kind="stable")]
    order, d_hat = order[w[order] > 0], np.zeros_like(d)
    d_hat[order] = by_scipy(d[order], w[order])
    return squareform(d_hat)


def ordinal(delta, w, x, tol, step=quick_step, fit=by_vectors, size=total, reorder=False):
    d_hat, history = delta, [np.inf, quick_stress(delta, w, x)]
    while history[-2] - history[-1] > tol * total(delta, w):
        x = step(d_hat, w, x)
        d_hat = fit(d_hat if reorder else delta, w, cdist(x, x))
        d_hat *= np.sqrt(size(delta, w) / size(d_hat, w))
        history.append(quick_stress(d_hat, w, x))
    return x


def by_angle(d_hat, w, x):
    a, b = (np.sqrt(w) * d / np.sqrt(np.sum(w * d**2)) for d in (d_hat, cdist(x, x)))
    return np.linalg.norm(b - np.vdot(a, b) * a)


def by_regression(d_hat, w, x):
    root = np.sqrt(squareform(w))
    d, target = root * pdist(x), root * squareform(d_hat)
    return np.sqrt(np.linalg.lstsq(target[:, None], d)[1][0] / (d @ d))


def by_record(delta, w, starts, tol):
    least = np.inf
    for start in starts:
        x = looped_smacof(delta, w, start, tol)
        if looped_stress(delta, w, x) < least:
            best, least = x, looped_stress(delta, w, x)
    return best


def by_position(delta, w, starts, tol, pick=np.argmin):
    ends = [quick_smacof(delta, w, x, tol) for x in starts]
    return ends[pick([quick_stress(delta, w, x) for x in ends])]


def bound(delta, w, x, eigenvalues, matrix=quick_b):
    values = eigenvalues(quick_b(delta, w, x), laplacian(w))
    return max(0, total(delta, w) - values.real.max() * np.trace(x.T @ matrix(delta, w, x) @ x))


def generalized(b, v):
    return linalg.eigvalsh(b, v + 1)


RIGHT = {
    "own-distances": [looped_distances, lambda x: cdist(x, x)],
    "own-double-center": [
        lambda d: -centered(centered(d**2).T) / 2,
        lambda d: ((s := d * d).mean(0) + s.mean(1)[:, None] - s - s.mean()) / 2,
    ],
    "own-classical": [by_eig, by_eigh],
    "own-pca": [by_svd, lambda t, dim: centered(t) @ linalg.eigh(-np.cov(t.T))[1][:, :dim]],
    "own-procrustes": [
        lambda x, y: turned(x, y, lambda m: linalg.polar(m)[0]),
        lambda x, y: centered(x) @ linalg.orthogonal_procrustes(x, centered(y))[0] + y.mean(0),
    ],
    "own-stress": [looped_stress, quick_stress],
    "own-v-matrix": [looped_v, laplacian],
    "own-b-matrix": [looped_b, quick_b],
    "own-guttman": [looped_step, quick_step],
    "own-smacof": [looped_smacof, quick_smacof],
    "own-fill-gaps": [looped_fill, quick_fill],
    "own-metric-mds": [lambda *a: metric(*a, looped_smacof), lambda *a: metric(*a, quick_smacof)],
    "own-project": [by_inverse, by_least_squares],
    "own-constrained": [within, lambda *a: within(*a, looped_smacof)],
    "own-pool": [by_minimax, by_scipy],
    "own-disparities": [by_sorting, by_vectors],
    "own-nonmetric": [ordinal, lambda *a: ordinal(*a, looped_step, by_sorting)],
    "own-stress1": [by_angle, by_regression],
    "own-best-of": [by_record, by_position],
    "own-lower-bound": [
        lambda *a: bound(*a, generalized),
        lambda *a: bound(*a, lambda b, v: np.linalg.eigvals(np.linalg.solve(v + 1, b))),
    ],
}

WRONG = {
    "own-distances": [pdist, lambda x: np.triu(cdist(x, x)), lambda x: cdist(x, x).astype(int)],
    "own-double-center": [
        lambda d: -centered(centered(d @ d).T) / 2,
        lambda d: -(d**2 - (d**2).mean()) / 2,
        lambda d: -(d**2 - 2 * (d**2).mean(axis=0) + (d**2).mean()) / 2,
    ],
    "own-classical": [
        lambda d, dim: by_eigh(d, dim, np.abs),
        lambda d, dim: by_eigh(d, dim, lambda values: values),
        lambda d, dim: ours.classical(d, 2),
        lambda d, dim: ours.classical(d, dim).squeeze(),
    ],
    "own-pca": [
        lambda t, dim: centered(t)[:, :dim],
        lambda t, dim: np.linalg.svd(centered(t))[0][:, :dim],
        lambda t, dim: t @ np.linalg.svd(centered(t))[2][:dim].T,
    ],
    "own-procrustes": [
        lambda x, y: turned(x, y, never_reflecting),
        lambda x, y: turned(x, y, lambda m: linalg.svd(m)[0] @ linalg.svd(m)[2].T),
        lambda x, y: x @ linalg.orthogonal_procrustes(x, y)[0],
        lambda x, y: centered(x) @ np.linalg.lstsq(centered(x), y)[0] + y.mean(axis=0),
    ],
    "own-stress": [
        lambda d, w, x: np.sqrt(ours.stress(d, w, x)),
        lambda d, w, x: np.sum(w * abs(d - cdist(x, x))) / 2,
        lambda d, w, x: np.sum(w @ (d - cdist(x, x)) ** 2) / 2,
    ],
    "own-v-matrix": [
        lambda w: np.diag((w > 0).sum(axis=1)) - w,
        lambda w: w.sum(axis=1) - w,
        lambda w: np.diag(w.sum(axis=1)) + w,
    ],
    "own-b-matrix": [
        lambda d, w, x: laplacian(w * d / (cdist(x, x) + 1e-12)),
        lambda d, w, x: ours.v_matrix(np.nan_to_num(w * d / cdist(x, x))),
        lambda d, w, x: ours.v_matrix(np.nan_to_num(w * cdist(x, x) / d)),
    ],
    "own-guttman": [
        lambda d, w, x: np.linalg.pinv(laplacian(w)) @ quick_b(d, w, x),
        lambda d, w, x: quick_b(d, w, x) @ x / w.sum(axis=1)[:, None],
        lambda d, w, x: np.linalg.solve(laplacian(w) + np.eye(len(w)), quick_b(d, w, x) @ x),
    ],
    "own-smacof": [
        lambda *a: looped_smacof(*a, most=30),
        lambda d, w, x, tol: ours.smacof(d, w, x, 1e-6),
        lambda d, w, x, tol: ours.smacof(d, w, ours.classical(d, x.shape[1]), tol),
    ],
    "own-fill-gaps": [
        lambda d: np.nan_to_num(d, nan=np.nanmean(d)),
        lambda d: looped_fill(d, lambda i, j, k: (k, i, j)),
        lambda d: quick_fill(np.where(d + np.eye(len(d)) == 0, np.nan, d)),
        fills_in_place,
    ],
    "own-metric-mds": [
        lambda d, w, dim, tol: ours.classical(ours.fill_gaps(d), dim),
        lambda d, w, dim, tol: ours.metric_mds(d, w, 2, tol),
        lambda d, w, dim, tol: ours.smacof(d, w * (d == d), by_eig(quick_fill(d), dim), tol),
        zeroes_the_weights,
    ],
    "own-project": [
        lambda x, z, v: z @ z.T @ v @ x,
        lambda x, z, v: by_inverse(x, z, v @ v),
        lambda x, z, v: z @ (z.T @ v @ x / np.diag(z.T @ v @ z)[:, None]),
    ],
    "own-constrained": [
        lambda *a: within(*a, first=False),
        lambda d, w, z, x, tol: ours.project(x, centered(z), laplacian(w)),
        lambda d, w, z, x, tol: ours.constrained(d, np.sign(w), z, x, tol),
    ],
    "own-pool": [
        lambda y, w: np.maximum.accumulate(y),
        lambda y, w: by_scipy(y, w**2),
        lambda y, w: np.unique(by_scipy(y, w)),
        lambda y, w: by_scipy(y, w).clip(0),
    ],
    "own-disparities": [
        lambda *a: by_sorting(*a, within_tie=0),
        lambda *a: by_sorting(*a, within_tie=-1),
        lambda delta, w, d: by_sorting(delta, w + 1e-12, d),
    ],
    "own-nonmetric": [
        lambda *a: ordinal(*a, reorder=True),
        lambda *a: ordinal(*a, size=lambda d, w: np.sum(d**2)),
        lambda *a: ordinal(*a, fit=lambda *b: by_sorting(*b, within_tie=0)),
    ],
    "own-stress1": [
        lambda d, w, x: np.sqrt(ours.stress(d, w, x) / total(d, w)),
        lambda d, w, x: 100 * by_angle(d, w, x),
        lambda d, w, x: by_angle(d, w, x) / np.sqrt(2),
    ],
    "own-best-of": [
        lambda *a: by_position(*a, pick=np.argmax),
        lambda d, w, starts, tol: ours.smacof(d, w, starts[0], tol),
        lambda d, w, starts, tol: ours.best_of(d, w, starts[1:], tol),
        lambda d, w, starts, tol: ours.best_of(d, w, starts[:-1], tol),
    ],
    "own-lower-bound": [
        lambda *a: bound(*a, lambda b, v: np.linalg.eigvalsh(np.linalg.pinv(v, rtol=1e-12) @ b)),
        lambda *a: bound(*a, lambda b, v: np.linalg.eigvalsh(b) / len(b)),
        lambda *a: bound(*a, generalized, lambda d, w, x: laplacian(w)),
        ours.stress,
    ],
}
