"""The largest eigenpairs of B = −½ J Δ² J by block Lanczos, with B never stored.

SciPy's Lanczos follows one vector at a time. That can miss the second copy of a repeated
eigenvalue, and takes a pass over the matrix for each vector; a block of them does neither.
Vectors are rows here.
"""

import numpy as np
from scipy.linalg import eig_banded

from ..inputs.arrays import Matrix, Vector
from .tiled import Tiled

SPARE_VECTORS = 6


def largest_eigenpairs(values: Matrix, count: int) -> tuple[Vector, Matrix] | None:
    """Return the `count` largest in the form of `eigh`, or None if a dense solver is cheaper."""
    n, width, unit = len(values), count + SPARE_VECTORS, 0.0
    rng, tiled = np.random.default_rng(0), Tiled(values, many=False)
    basis, projected = np.full((1, n), n**-0.5), np.zeros((1, 1))
    outside = rng.standard_normal((width, n))
    while len(basis) + width < n // 3:
        # Noise at the level of rounding supplies new directions where B has run out of them.
        noise = 1e-15 * np.abs(outside).max() * rng.standard_normal((width, n))
        block = _orthonormal(outside + noise, basis)
        image = tiled.times(lambda rows, delta, out: np.square(delta, out=out), block.T.copy()).T
        image = -0.5 * (image - image.mean(axis=1, keepdims=True))  # each centered row times B
        unit = unit or float(np.abs(image).max())  # B / unit is safe to square
        basis, image = np.vstack([basis, block]), image / unit
        projected = np.pad(projected, (0, width))  # only its lower triangle is filled
        projected[-width:] = image @ basis.T
        outside = image - projected[-width:] @ basis
        size = len(basis)  # B links each block only to its neighbours, so `projected` is banded
        band = [np.pad(projected.diagonal(-k), (0, k)) for k in range(min(2 * width, size))]
        ritz, mix = eig_banded(band, lower=True, select="i", select_range=(size - count, size - 1))
        # B maps every earlier block into the basis, so the whole residual is the last block's.
        if np.linalg.norm(mix[-width:].T @ outside) <= 1e-11 * np.abs(projected).max():
            return np.asarray(ritz * unit, dtype=float), basis.T @ mix
    return None


def _orthonormal(block: Matrix, basis: Matrix) -> Matrix:
    """Return orthonormal rows that span the part of `block` outside `basis`."""
    block = block / np.abs(block).max()
    while True:  # a round is exact only if its rows were nearly orthonormal already
        block = block - (block @ basis.T) @ basis
        squares, mix = np.linalg.eigh(block @ block.T)
        block = (mix / np.sqrt(np.maximum(squares, 1e-15 * squares[-1]))).T @ block
        if squares[0] > 0.5 and squares[-1] < 2:
            return np.asarray(block)
