"""Eigenvalues of the Gram matrix B = −½ J Δ² J: all of them, or just the largest, quickly."""

import numpy as np

from .arrays import Matrix, Vector
from .axes import padded, signs
from .tiled import Tiled

DENSE_UP_TO = 300
# An eigenvalue below this share of the largest is rounding error.
NEGLIGIBLE = 1e-12


def gram(values: Matrix) -> Matrix:
    """Return B by subtracting means, which costs n² where the products with J cost n³."""
    b = np.square(values)
    b -= b.mean(axis=0)
    b -= b.mean(axis=1, keepdims=True)
    b *= -0.5
    return b


def all_eigenvalues(values: Matrix) -> Vector:
    return np.asarray(np.linalg.eigvalsh(gram(values))[::-1], dtype=float)


def is_euclidean(eigenvalues: Vector) -> bool:
    """Say whether none of B's descending eigenvalues is negative beyond rounding."""
    return bool(eigenvalues[-1] >= -NEGLIGIBLE * eigenvalues[0])


def principal_coordinates(values: Matrix, dim: int) -> Matrix:
    """Return U√Λ for the `dim` largest eigenvalues; those not positive give zero columns."""
    found = _block_lanczos(values, dim) if len(values) > DENSE_UP_TO else None
    eigenvalues, vectors = found or np.linalg.eigh(gram(values))
    eigenvalues, vectors = eigenvalues[::-1][:dim], vectors[:, ::-1][:, :dim]
    positive = eigenvalues > NEGLIGIBLE * eigenvalues[0]
    x = vectors[:, positive] * np.sqrt(eigenvalues[positive])
    x -= x.mean(axis=0)
    return padded(x * signs(x), dim)


def _block_lanczos(values: Matrix, count: int) -> tuple[Vector, Matrix] | None:
    """Return eigenpairs that include the `count` largest, or None if a dense solver is cheaper.

    SciPy's Lanczos follows one vector at a time. That can miss the second copy of a repeated
    eigenvalue, and takes a pass over the matrix for each vector; a block of them does neither.
    """
    n, unit = len(values), float(values[0].max()) ** 2 or 1.0
    rng, data = np.random.default_rng(0), Tiled(values, many=False)
    basis, images, projected = np.full((n, 1), n**-0.5), np.zeros((n, 1)), np.zeros((1, 1))
    block = rng.standard_normal((n, count + 6))
    while basis.shape[1] + block.shape[1] < n // 3:
        for _ in range(3):  # repeated, since a block may lie almost wholly inside the basis
            block = np.linalg.qr(block - basis @ (basis.T @ block)).Q
        image = _gram_times(data, block) / unit
        basis, images = np.hstack([basis, block]), np.hstack([images, image])
        border = basis.T @ image
        projected = np.block([[projected, border[: len(projected)]], [border.T]])
        ritz, mix = np.linalg.eigh(projected)
        ritz, mix, size = ritz[-count:], mix[:, -count:], np.abs(ritz).max()
        vectors = basis @ mix
        if np.linalg.norm(images @ mix - vectors * ritz) <= 1e-11 * size:
            return ritz * unit, vectors
        block = image
    return None


def _gram_times(data: Tiled, x: Matrix) -> Matrix:
    """Return BX for a centered X, squaring one tile at a time so that B is never stored."""
    product = data.times(lambda rows, columns, delta, out: np.square(delta, out=out), x)
    return np.asarray(-0.5 * (product - product.mean(axis=0)))
