"""INDSCAL: one common map G, whose axes each judge stretches. Chapter 16 derives it.

Judge k's map is Xₖ = G Sₖ, with that judge's saliences on the diagonal of Sₖ. Stress is the sum of
the judges' stresses. A step is a Guttman transform for each judge, and then a least-squares fit of
the model to the results. That fit treats each axis alone, with g its column of G:

1. X̄ₖ = B(Xₖ) Xₖ / n
2. sₖ ← gᵀx̄ₖ / gᵀg             the best saliences for this g
3. g ← Σ sₖ x̄ₖ / Σ sₖ²         the best g for those saliences
"""

import numpy as np

from ..formulas import Matrix, b_matrix, stress


def indscal(deltas: Matrix, start: Matrix, tol: float = 1e-12) -> tuple[Matrix, Matrix]:
    """Descend from the common map `start` until σ / Σ δ² falls by no more than `tol`.

    The tables are first scaled to one size, so that all judges count alike.

    Parameters
    ----------
    deltas : ndarray, shape (m, n, n)
        The dissimilarities of each of m judges.
    start : ndarray, shape (n, p)
        The first common map. All saliences begin as 1.
    tol : float
        The fall of σ / Σ δ² at which to stop.

    Returns
    -------
    coords : ndarray, shape (n, p)
        The common map G.
    saliences : ndarray, shape (m, p)
        `coords * saliences[k]` is judge k's map, in the units of that judge's table.

    References
    ----------
    Chapter 16 of the workbook.

    De Leeuw and Mair (2009), "Multidimensional scaling using majorization: SMACOF in R", *Journal
    of Statistical Software* 31(3).

    Examples
    --------
    >>> from mdslab.formulas import distances
    >>> square = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])
    >>> deltas = np.array([distances(square * [2, 1]), distances(square * [1, 3])])
    >>> coords, saliences = indscal(deltas, square)
    >>> np.ptp(coords * saliences[1], axis=0).round(3).tolist()
    [1.0, 3.0]
    """
    sizes = np.linalg.norm(deltas, axis=(1, 2))
    scaled = deltas / sizes[:, None, None]
    m, n, _ = scaled.shape
    total = np.sum(scaled**2) / 2
    w = np.ones((n, n))
    g = start - start.mean(axis=0)
    s = np.ones((m, g.shape[1]))
    old = np.inf
    while True:
        x_bars = [b_matrix(scaled[k], w, g * s[k]) @ (g * s[k]) / n for k in range(m)]
        s = np.array([np.sum(g * x_bar, axis=0) / np.sum(g**2, axis=0) for x_bar in x_bars])
        g = sum(x_bars[k] * s[k] for k in range(m)) / np.sum(s**2, axis=0)
        new = sum(stress(scaled[k], w, g * s[k]) for k in range(m))
        if not old - new > tol * total:
            return g, s * sizes[:, None]
        old = new
