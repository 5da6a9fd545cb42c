"""The largest eigenpairs of B = −½ J Δ² J by the block Lanczos method, with B never stored.

Multiply a block of random vectors by B again and again. The results span a space that soon holds
the leading eigenvectors, and within that space the eigenproblem is small.

SciPy's Lanczos follows one vector at a time. That can miss the second copy of a repeated
eigenvalue, and takes a pass over the matrix for each vector; a block of them does neither.
Vectors are rows here.
"""

import numpy as np
from scipy.linalg import eig_banded

from ..inputs.arrays import Matrix, Vector
from .tiled import Tiled

# Vectors in a block beyond those asked for. They cost little, and save passes over the matrix.
SPARE_VECTORS = 6
# Once the basis has a vector for every 3 objects, a dense solver is cheaper.
OBJECTS_PER_VECTOR = 3
# The residual at which to stop, relative to B. The rounding of a product is not far below it.
RESIDUAL_TOLERANCE = 1e-11
# A few times the machine's precision.
ROUNDING = 1e-15


def largest_eigenpairs(delta: Matrix, count: int) -> tuple[Vector, Matrix] | None:
    """Return the `count` largest in the form of `eigh`, or None if a dense solver is cheaper."""
    n = len(delta)
    width = count + SPARE_VECTORS
    rng = np.random.default_rng(0)
    tiled = Tiled(delta, copy=False)
    basis = np.full((1, n), n**-0.5)  # all later vectors are orthogonal to this, so centered
    projected = np.zeros((1, 1))  # B in that basis; only its lower triangle is filled
    outside = rng.standard_normal((width, n))
    scale = 0.0
    while len(basis) + width < n // OBJECTS_PER_VECTOR:
        # Noise at the level of rounding supplies new directions where B has run out of them.
        noise = ROUNDING * np.abs(outside).max() * rng.standard_normal((width, n))
        block = _orthonormal(outside + noise, basis)
        basis = np.vstack([basis, block])

        image = _times_b(block, tiled)
        if scale == 0:
            scale = float(np.abs(image).max())  # B / scale can be squared without overflow
        image = image / scale
        projected = np.pad(projected, (0, width))
        projected[-width:] = image @ basis.T
        outside = image - projected[-width:] @ basis

        eigenvalues, coefficients = _largest_of_banded(projected, 2 * width, count)
        # B maps every earlier block into the basis, so the whole residual is the last block's.
        residual = np.linalg.norm(coefficients[-width:].T @ outside)
        if residual <= RESIDUAL_TOLERANCE * np.abs(projected).max():
            return eigenvalues * scale, basis.T @ coefficients
    return None


def _times_b(block: Matrix, delta: Tiled) -> Matrix:
    """Return each row of `block` times B. The rows are centered, so one J does nothing."""
    product = delta.times(block.T.copy(), _square).T
    return np.asarray(-0.5 * (product - product.mean(axis=1, keepdims=True)))


def _square(rows: slice, delta: Matrix, out: Matrix) -> None:
    np.square(delta, out=out)


def _largest_of_banded(lower: Matrix, bands: int, count: int) -> tuple[Vector, Matrix]:
    """Solve the small eigenproblem. B links each block only to its neighbours, so it is banded."""
    size = len(lower)
    diagonals = [np.pad(lower.diagonal(-k), (0, k)) for k in range(min(bands, size))]
    wanted = (size - count, size - 1)
    eigenvalues, vectors = eig_banded(diagonals, lower=True, select="i", select_range=wanted)
    return np.asarray(eigenvalues, dtype=float), np.asarray(vectors, dtype=float)


def _orthonormal(block: Matrix, basis: Matrix) -> Matrix:
    """Return orthonormal rows that span the part of `block` outside `basis`."""
    block = block / np.abs(block).max()
    while True:
        block = block - (block @ basis.T) @ basis
        squares, rotation = np.linalg.eigh(block @ block.T)
        lengths = np.sqrt(np.maximum(squares, ROUNDING * squares[-1]))
        block = (rotation / lengths).T @ block
        # A round is exact only if its rows were nearly orthonormal already.
        if squares[0] > 1 / 2 and squares[-1] < 2:
            return np.asarray(block)
