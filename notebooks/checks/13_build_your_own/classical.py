"""Stages 1 and 2: double centering, classical MDS, PCA and Procrustes."""

import numpy as np
from scipy.spatial.distance import cdist

from mdslab.formulas import centering_matrix
from mdslab.inputs.arrays import Matrix
from mdslab.workbook.task import Task

from . import ours
from .inputs import CORNER, SHAPES, TRIANGLE, dissimilarities, points, real_table


def _centered(x: Matrix) -> Matrix:
    return np.asarray(x - x.mean(axis=0))


def _axes(delta: Matrix, dim: int, order: int = -1, power: float = 0.5) -> Matrix:
    values, u = np.linalg.eigh(ours.double_center(delta))
    return np.asarray((u * np.maximum(values, 0) ** power)[:, ::order][:, :dim])


def _rows_reversed(delta: Matrix, dim: int) -> Matrix:
    values, u = np.linalg.eigh(ours.double_center(delta))
    return np.asarray(u[::-1, :dim] * np.sqrt(np.maximum(values[::-1][:dim], 0)))


def _with_absolute_values(delta: Matrix, dim: int) -> Matrix:
    values, u = np.linalg.eigh(ours.double_center(delta))
    return np.asarray((u * np.sqrt(np.abs(values)))[:, ::-1][:, :dim])


def _turned_back(x: Matrix, target: Matrix) -> Matrix:
    u, _, v_transposed = np.linalg.svd(_centered(x).T @ _centered(target))
    return np.asarray(_centered(x) @ (u @ v_transposed).T + target.mean(axis=0))


_NO_TRIANGLE = np.array([[0.0, 1, 5, 2], [1, 0, 1, 7], [5, 1, 0, 1], [2, 7, 1, 0]])

TASKS = {
    "own-distances": Task(
        number="1.1",
        hint=(
            "Two loops over the rows will do. Get that right first, and then try without them.",
            "`X[:, None]` has the shape (n, 1, p). What do you get when you subtract X from it?",
            "That difference holds xᵢ − xⱼ at [i, j]. Square, sum over axis 2, take the root.",
        ),
        trials=lambda: [
            (CORNER,),
            (CORNER[[0, 1, 2, 1]] / 7,),
            (real_table(),),
            *((points(n, dim),) for n, dim in (*SHAPES, (3, 5))),
            # Real maps have no round coordinates, so ‖x‖² + ‖x‖² − 2xᵀx can be just below 0.
            *((np.random.default_rng(n).standard_normal((n, 3)),) for n in (4, 10, 40)),
        ],
        answer=ours.distances,
        slips={
            "Those are the squared distances. Take the root.": lambda x: ours.distances(x) ** 2,
            "Those are city-block distances. Square the differences before you add them.": (
                lambda x: cdist(x, x, "cityblock")
            ),
            "Those are the distances between columns. The points are the rows.": (
                lambda x: ours.distances(x.T)
            ),
            "A map may have any number of columns, not only two.": (
                lambda x: ours.distances(x[:, :2])
            ),
        },
    ),
    "own-double-center": Task(
        number="1.2",
        hint=(
            "J times a matrix subtracts each column's mean. What does J on the right do?",
            "Square each entry, with `delta**2`. The products with J are matrix products.",
            "Build J from `np.eye(n)` and `1 / n`, with n taken from delta, and multiply with `@`.",
        ),
        trials=lambda: [(TRIANGLE,), *((dissimilarities(n),) for n in (4, 5, 8, 13))],
        answer=ours.double_center,
        slips={
            "The factor −½ is missing.": lambda d: -2 * ours.double_center(d),
            "The sign is wrong: the factor is −½.": lambda d: -ours.double_center(d),
            "Square the dissimilarities first.": lambda d: ours.double_center(np.sqrt(d)),
            "Only the columns are centered. J stands on both sides.": (
                lambda d: -0.5 * _centered(d**2)
            ),
            "`*` multiplies entry by entry. The products with J need `@`.": (
                lambda d: -0.5 * centering_matrix(len(d)) ** 2 * d**2
            ),
        },
    ),
    "own-classical": Task(
        number="2.1",
        hint=(
            "`np.linalg.eigh` gives eigenvalues, and eigenvectors as columns. In which order?",
            "Reverse both, with `[::-1]` and `[:, ::-1]`, and keep the first dim of each.",
            "Multiply the kept columns by `np.sqrt(np.maximum(values, 0))`.",
        ),
        trials=lambda: [
            (TRIANGLE, 2),
            (_NO_TRIANGLE, 4),
            (ours.distances(real_table()), 2),
            (ours.distances(points(16, 2)), 2),  # its B has the eigenvalue 0 many times
            *((dissimilarities(n), dim) for n, dim in SHAPES),
        ],
        answer=ours.classical,
        any_signs=True,
        slips={
            "`U[::-1]` reverses the rows. Reverse the columns, with `U[:, ::-1]`.": _rows_reversed,
            "Those are the smallest eigenvalues: eigh puts the smallest first.": (
                lambda d, dim: _axes(d, dim, order=1)
            ),
            "Scale each eigenvector by the root of its eigenvalue, not by the eigenvalue.": (
                lambda d, dim: _axes(d, dim, power=1)
            ),
            "Those are the eigenvectors, of length 1. Scale each by the root of its eigenvalue.": (
                lambda d, dim: _axes(d, dim, power=0)
            ),
            "A negative eigenvalue gives no axis. Replace it by 0, not by its absolute value.": (
                _with_absolute_values
            ),
            "The axes are right, but the one with the largest eigenvalue must come first.": (
                lambda d, dim: _axes(d, dim)[:, ::-1]
            ),
        },
    ),
    "own-pca": Task(
        number="2.2",
        hint=(
            "Center each column first. TᵀT has a row and a column for each variable.",
            "Its eigenvectors are directions. As in `classical`, you want those that come last.",
            "The scores are `T @ Q[:, ::-1][:, :dim]`. They need no scaling by eigenvalues.",
        ),
        trials=lambda: [
            (CORNER, 1),
            *((points(n, dim + 2), dim) for n, dim in SHAPES),
            (points(4, 7), 3),
            (real_table(), 2),
        ],
        answer=ours.pca,
        any_signs=True,
        slips={
            "Center the columns, but do not standardize them.": (
                lambda table, dim: ours.pca(table / table.std(axis=0), dim)
            ),
            "Those are the directions of least variance: eigh puts the smallest first.": (
                lambda table, dim: ours.pca(table, table.shape[1])[:, ::-1][:, :dim]
            ),
            "The table is not centered, so the first direction points at its mean.": (
                lambda table, dim: table @ np.linalg.svd(table)[2][:dim].T
            ),
        },
    ),
    "own-procrustes": Task(
        number="2.3",
        hint=(
            "There are three moves: to the origin, around it, and out to the target's center.",
            "`np.linalg.svd` returns L, the singular values, and Kᵀ, which is transposed already.",
            "With both centered and `L, _, Kt = np.linalg.svd(X.T @ G)`, the rotation is `L @ Kt`.",
        ),
        trials=lambda: [
            (CORNER, CORNER @ [[0, 1], [-1, 0]] + 1),
            (CORNER, CORNER * [-2, 2]),
            *((points(n, dim), points(n, dim, seed=2)) for n, dim in SHAPES),
        ],
        answer=ours.procrustes,
        slips={
            "The rotation is right. Now move the map to the target's center.": (
                lambda x, target: _centered(ours.procrustes(x, target))
            ),
            "That rotates the opposite way. R is LKᵀ for XᵀG, not for GᵀX.": _turned_back,
        },
    ),
}
