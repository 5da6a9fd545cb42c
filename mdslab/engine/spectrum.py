"""Eigenvalues of the Gram matrix B = −½ J Δ² J: all of them, or just the largest, quickly."""

import numpy as np

from ..inputs.arrays import Matrix, Vector
from .axes import padded, signs
from .lanczos import largest_eigenpairs

# Up to this n, finding all the eigenvalues takes only milliseconds.
DENSE_UP_TO = 300
# An eigenvalue below this fraction of the largest is rounding error.
NEGLIGIBLE = 1e-12


def gram(delta: Matrix) -> Matrix:
    """Return B by subtracting means, which costs n² where the products with J cost n³."""
    b = np.square(delta)
    b -= b.mean(axis=0)
    b -= b.mean(axis=1, keepdims=True)
    b *= -0.5
    return b


def all_eigenvalues(delta: Matrix) -> Vector:
    """Return the n eigenvalues of B in descending order."""
    ascending = np.linalg.eigvalsh(gram(delta))
    return np.asarray(ascending[::-1], dtype=float)


def is_euclidean(eigenvalues: Vector) -> bool:
    """Say whether none of B's descending eigenvalues is negative beyond rounding."""
    return bool(eigenvalues[-1] >= -NEGLIGIBLE * eigenvalues[0])


def principal_coordinates(delta: Matrix, dim: int) -> Matrix:
    """Return U√Λ for the `dim` largest eigenvalues; those not positive give zero columns."""
    eigenpairs = None
    if len(delta) > DENSE_UP_TO:
        eigenpairs = largest_eigenpairs(delta, dim)
    if eigenpairs is None:
        eigenpairs = np.linalg.eigh(gram(delta))
    eigenvalues, vectors = eigenpairs
    eigenvalues = eigenvalues[::-1][:dim]  # both solvers sort upwards
    vectors = vectors[:, ::-1][:, :dim]
    positive = eigenvalues > NEGLIGIBLE * eigenvalues[0]
    x = vectors[:, positive] * np.sqrt(eigenvalues[positive])
    x -= x.mean(axis=0)
    return padded(x * signs(x), dim)
