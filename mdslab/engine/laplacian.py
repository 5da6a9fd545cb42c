"""The matrix V of a set of weights: products with it, and solutions of VX = B."""

import numpy as np
from scipy.linalg.lapack import dpotrs

from ..inputs.arrays import Matrix


class Laplacian:
    """V, as UᵀU. It is `stiff` if some springs are so strong that sums with them lose the others.

    V is singular only because a map can shift. A spring from the heaviest object to the origin
    removes that freedom, and changes a solution by a shift alone. With no weights, V is nJ.
    """

    def __init__(self, weights: Matrix | None) -> None:
        self._weights, self.stiff = weights, False
        if weights is not None:
            self.degrees = weights.sum(axis=1)
            self._pinned, heaviest = int(self.degrees.argmax()), self.degrees.max()
            self.u = _cholesky(weights, heaviest * (np.arange(len(weights)) == self._pinned))
            self.stiff = not dpotrs(self.u, np.full(len(weights), heaviest))[0].max() < 1e8

    def times(self, x: Matrix) -> Matrix:
        if self._weights is None:
            return np.asarray(len(x) * x - np.ones(len(x)) @ x)
        return np.asarray(self.degrees[:, None] * x - self._weights @ x)

    def root_times(self, x: Matrix) -> Matrix:
        """Return RX, for a matrix R such that RᵀR is a multiple of V."""
        if self._weights is None:
            return np.asarray(x - x.mean(axis=0))
        return np.asarray(self.u @ (x - x[self._pinned]))

    def solve(self, b: Matrix) -> Matrix:
        """Return V⁺b, for a b whose columns sum to zero."""
        if self._weights is None:
            return b / len(b)
        x = dpotrs(self.u, b)[0]
        return np.ascontiguousarray(x - x.mean(axis=0))


def _cholesky(weights: Matrix, to_origin: Matrix) -> Matrix:
    """Remove each object and link its neighbours directly. Unlike LAPACK, this never subtracts."""
    u = np.column_stack([np.triu(weights), to_origin])
    for k in range(len(u)):
        if k % 64 == 0:  # one product brings the next rows up to date with all above them
            top, end = k, min(k + 64, len(u))
            u[k:end, k:] += np.triu(u[:k, k:end].T @ u[:k, k:])
        links = u[k, k + 1 :] + u[top:k, k] @ u[top:k, k + 1 :]
        u[k, k] = np.sqrt(links.sum())
        u[k, k + 1 :] = -links / u[k, k]
    return np.asfortranarray(u[:, :-1])
