"""The matrix V of a set of weights: products with it, and solutions of VX = B.

V is the Laplacian of the graph whose edges are the weighted pairs. `formulas.v_matrix` and
`formulas.v_inverse` are the plain versions.
"""

from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dpotri, dpotrs

from ..inputs.arrays import Matrix, Vector
from .tiled import Tiled

# Past this condition number a sum with the heavy weights keeps under 8 digits of the light ones.
STIFF_FROM = 1e8
# From this n on V outgrows the cache, and tiles of V and of its inverse are quicker.
TILES_FROM = 900
# Rows that the factorization updates with one matrix product.
PANEL_ROWS = 64


class Laplacian:
    """V, with its Cholesky factor `u`. With no weights V is nJ, and nothing is stored.

    V is singular only because a map can shift. A spring from the heaviest object to the origin
    removes that freedom, and changes a solution by a shift alone. UᵀU is V with that spring.

    V is `stiff` if its weights differ so much that rounding error can hide the smallest.
    """

    def __init__(self, weights: Matrix | None) -> None:
        self._weights = weights
        self.stiff = False
        if weights is None:
            return
        n = len(weights)
        self.degrees = weights.sum(axis=1)  # the diagonal of V
        self._pinned = int(self.degrees.argmax())
        heaviest = self.degrees[self._pinned]
        to_origin = np.zeros(n)
        to_origin[self._pinned] = heaviest
        self.u = _cholesky(weights, to_origin)
        # The inverse has no negative entry, so its norm is its largest row sum.
        condition = self._substitute(np.full(n, heaviest)).max()
        self.stiff = not condition < STIFF_FROM  # written so that NaN counts as stiff
        # Only substitution keeps the light springs of a stiff V.
        self._use_tiles = n >= TILES_FROM and not self.stiff

    def times(self, x: Matrix) -> Matrix:
        """Return VX."""
        if self._weights is None:
            column_sums = np.ones(len(x)) @ x
            return np.asarray(len(x) * x - column_sums)
        wx = self._tiled_weights.times(x) if self._use_tiles else self._weights @ x
        return np.asarray(self.degrees[:, None] * x - wx)

    def root_times(self, x: Matrix) -> Matrix:
        """Return RX, for a matrix R such that RᵀR is a multiple of V."""
        if self._weights is None:
            return np.asarray(x - x.mean(axis=0))
        return np.asarray(self.u @ (x - x[self._pinned]))

    def solve(self, b: Matrix) -> Matrix:
        """Return V⁺b, for a b whose columns sum to zero."""
        if self._weights is None:
            return b / len(b)
        x = self._tiled_inverse.times(b) if self._use_tiles else self._substitute(b)
        return np.ascontiguousarray(x - x.mean(axis=0))

    def _substitute(self, b: Matrix) -> Matrix:
        """Solve UᵀUx = b by forward and back substitution."""
        x, _ = dpotrs(self.u, b)
        return np.asarray(x)

    @cached_property
    def _tiled_weights(self) -> Tiled:
        assert self._weights is not None
        return Tiled(self._weights, copy=False)  # a copy would raise the peak of memory

    @cached_property
    def _tiled_inverse(self) -> Tiled:
        upper, _ = dpotri(self.u)  # LAPACK fills one triangle of (UᵀU)⁻¹
        inverse = upper.T
        for k in range(len(inverse)):  # in place, which saves a matrix
            inverse[k, k + 1 :] = inverse[k + 1 :, k]
        return Tiled(inverse, copy=True)


def _cholesky(weights: Matrix, to_origin: Vector) -> Matrix:
    """Return U, by removing one object after another and linking its neighbours directly.

    LAPACK finds a diagonal entry by subtraction, which loses light springs beside heavy ones.
    Here it is the sum of the object's remaining links, so nothing is ever subtracted.
    """
    n = len(weights)
    # Row k begins as the links of object k to later objects and the origin, and ends as U's row.
    u = np.column_stack([np.triu(weights), to_origin])
    for top in range(0, n, PANEL_ROWS):
        bottom = min(top + PANEL_ROWS, n)
        from_earlier_panels = u[:top, top:bottom].T @ u[:top, top:]
        u[top:bottom, top:] += np.triu(from_earlier_panels)
        for k in range(top, bottom):
            from_this_panel = u[top:k, k] @ u[top:k, k + 1 :]
            links = u[k, k + 1 :] + from_this_panel
            u[k, k] = np.sqrt(links.sum())
            u[k, k + 1 :] = -links / u[k, k]
    return np.asfortranarray(u[:, :n])
