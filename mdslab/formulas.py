"""The formulas of the workbook, one function each: dense, unchecked and plain.

`delta` and `weights` are symmetric n × n arrays without NaN, and `x` and `y` are n × p
configurations. Sums run over the pairs i < j. The fitting functions are tested against these.

>>> delta = np.array([[0.0, 3, 4], [3, 0, 5], [4, 5, 0]])
>>> w, x = np.ones((3, 3)), np.array([[0.0, 0], [1, 0], [0, 1]])
>>> stress(delta, w, guttman_transform(delta, w, x)) < stress(delta, w, x)
True
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Matrix: TypeAlias = NDArray[np.float64]

__all__ = [
    "a_matrix",
    "b_cross_product",
    "b_matrix",
    "centering_matrix",
    "distances",
    "double_center",
    "eta_squared",
    "guttman_transform",
    "majorizer",
    "plane_matrices",
    "rho",
    "strain",
    "stress",
    "stress_cross_product",
    "stress_gradient",
    "stress_on_plane",
    "v_inverse",
    "v_matrix",
]


def distances(x: Matrix) -> Matrix:
    """Return D(X), the Euclidean distances between the rows of X.

    Parameters
    ----------
    x : ndarray, shape (n, p)
        The map X.

    Returns
    -------
    ndarray, shape (n, n)
        The distances d.

    References
    ----------
    Chapter 2 of the workbook.

    Examples
    --------
    >>> distances(np.array([[0.0, 0], [3, 4]])).tolist()
    [[0.0, 5.0], [5.0, 0.0]]
    """
    return np.asarray(np.linalg.norm(x[:, None] - x[None, :], axis=2))


def centering_matrix(n: int) -> Matrix:
    """Return J = I − 11ᵀ/n.

    Parameters
    ----------
    n : int
        The number of objects.

    Returns
    -------
    ndarray, shape (n, n)
        J, which subtracts the mean from a vector.

    References
    ----------
    Chapter 2 of the workbook.

    Examples
    --------
    >>> (centering_matrix(2) @ [1, 5]).tolist()
    [-2.0, 2.0]
    """
    return np.eye(n) - np.ones((n, n)) / n


def double_center(delta: Matrix) -> Matrix:
    """Return B = −½ J Δ² J. This function squares the entries of `delta`.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.

    Returns
    -------
    ndarray, shape (n, n)
        B. It is a Gram matrix only if δ is Euclidean.

    References
    ----------
    Chapter 2 of the workbook.

    Borg and Groenen (2005), *Modern Multidimensional Scaling*.

    Examples
    --------
    >>> double_center(np.array([[0.0, 4], [4, 0]])).tolist()
    [[4.0, -4.0], [-4.0, 4.0]]
    """
    j = centering_matrix(len(delta))
    return -0.5 * j @ np.square(delta) @ j


def strain(delta: Matrix, x: Matrix) -> float:
    """Return ‖B − XXᵀ‖², the loss of classical MDS, summed over all n² entries.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    x : ndarray, shape (n, p)
        The map X.

    Returns
    -------
    float
        The strain.

    References
    ----------
    Chapter 3 of the workbook.

    Borg and Groenen (2005), *Modern Multidimensional Scaling*.

    Examples
    --------
    >>> strain(np.array([[0.0, 4], [4, 0]]), np.array([[-1.0], [1]]))
    36.0
    """
    return float(np.sum((double_center(delta) - x @ x.T) ** 2))


def a_matrix(n: int, i: int, j: int) -> Matrix:
    """Return Aᵢⱼ = (eᵢ − eⱼ)(eᵢ − eⱼ)ᵀ, so that d²ᵢⱼ(X) = tr XᵀAᵢⱼX.

    Parameters
    ----------
    n : int
        The number of objects.
    i, j : int
        The two objects, counted from 0.

    Returns
    -------
    ndarray, shape (n, n)
        Aᵢⱼ.

    References
    ----------
    Chapter 4 of the workbook.

    Groenen and van de Velden (2016), "Multidimensional scaling by majorization: a review", *Journal
    of Statistical Software* 73(8).

    Examples
    --------
    >>> a_matrix(2, 0, 1).tolist()
    [[1.0, -1.0], [-1.0, 1.0]]
    """
    e = np.eye(n)
    return np.outer(e[i] - e[j], e[i] - e[j])


def v_matrix(weights: Matrix) -> Matrix:
    """Return V = Σ wᵢⱼ Aᵢⱼ: minus the weights, with a diagonal that makes rows sum to zero.

    Parameters
    ----------
    weights : ndarray, shape (n, n)
        The weights w.

    Returns
    -------
    ndarray, shape (n, n)
        V.

    References
    ----------
    Chapter 4 of the workbook.

    Groenen and van de Velden (2016), "Multidimensional scaling by majorization: a review", *Journal
    of Statistical Software* 73(8).

    Examples
    --------
    >>> v_matrix(np.ones((3, 3)))[0].tolist()
    [2.0, -1.0, -1.0]
    """
    between = np.triu(weights, 1) + np.tril(weights, -1)
    return np.asarray(np.diag(between.sum(axis=1)) - between, dtype=float)


def v_inverse(weights: Matrix) -> Matrix:
    """Return V⁺, the Moore–Penrose inverse, which undoes V on centered configurations.

    Parameters
    ----------
    weights : ndarray, shape (n, n)
        The weights w, and not the matrix V.

    Returns
    -------
    ndarray, shape (n, n)
        V⁺.

    Raises
    ------
    ValueError
        If it is given V, for which the formula would return −V⁺.

    References
    ----------
    Chapters 4 and 5 of the workbook.

    Groenen and van de Velden (2016), "Multidimensional scaling by majorization: a review", *Journal
    of Statistical Software* 73(8).

    Examples
    --------
    >>> v_inverse(np.ones((2, 2))).round(6).tolist()
    [[0.25, -0.25], [-0.25, 0.25]]
    """
    if np.min(weights) < 0 and np.allclose(np.sum(weights, axis=1) / np.min(weights), 0):
        raise ValueError("v_inverse takes the weights, and this is V. Write v_inverse(W).")
    # The default cutoff can mistake V's zero eigenvalue, after rounding, for a small one.
    return np.asarray(np.linalg.pinv(v_matrix(weights), rtol=1e-12, hermitian=True), dtype=float)


def b_matrix(delta: Matrix, weights: Matrix, x: Matrix) -> Matrix:
    """Return B(X) = Σ wᵢⱼ (δᵢⱼ / dᵢⱼ) Aᵢⱼ, leaving out the pairs with dᵢⱼ = 0.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    x : ndarray, shape (n, p)
        The map X.

    Returns
    -------
    ndarray, shape (n, n)
        B(X), which is not the B of double centering.

    References
    ----------
    Chapter 4 of the workbook.

    Groenen and van de Velden (2016), "Multidimensional scaling by majorization: a review", *Journal
    of Statistical Software* 73(8).

    Examples
    --------
    >>> b_matrix(np.array([[0.0, 4], [4, 0]]), np.ones((2, 2)), np.array([[-1.0], [1]])).tolist()
    [[2.0, -2.0], [-2.0, 2.0]]
    """
    return _b(delta, weights, distances(x))


def stress(delta: Matrix, weights: Matrix, x: Matrix) -> float:
    """Return σ(X) = Σ wᵢⱼ (δᵢⱼ − dᵢⱼ(X))².

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    x : ndarray, shape (n, p)
        The map X.

    Returns
    -------
    float
        The raw stress.

    References
    ----------
    Chapter 4 of the workbook.

    Groenen and van de Velden (2016), "Multidimensional scaling by majorization: a review", *Journal
    of Statistical Software* 73(8).

    Examples
    --------
    >>> stress(np.array([[0.0, 5], [5, 0]]), np.ones((2, 2)), np.array([[-1.0], [1]]))
    9.0
    """
    return _over_pairs(weights * (delta - distances(x)) ** 2)


def eta_squared(weights: Matrix, x: Matrix) -> float:
    """Return η²(X) = tr XᵀVX = Σ wᵢⱼ d²ᵢⱼ(X).

    Parameters
    ----------
    weights : ndarray, shape (n, n)
        The weights w.
    x : ndarray, shape (n, p)
        The map X.

    Returns
    -------
    float
        η²(X).

    References
    ----------
    Chapter 4 of the workbook.

    Groenen and van de Velden (2016), "Multidimensional scaling by majorization: a review", *Journal
    of Statistical Software* 73(8).

    Examples
    --------
    >>> eta_squared(np.ones((2, 2)), np.array([[-1.0], [1]]))
    4.0
    """
    return float(np.trace(x.T @ v_matrix(weights) @ x))


def rho(delta: Matrix, weights: Matrix, x: Matrix) -> float:
    """Return ρ(X) = tr XᵀB(X)X = Σ wᵢⱼ δᵢⱼ dᵢⱼ(X).

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    x : ndarray, shape (n, p)
        The map X.

    Returns
    -------
    float
        ρ(X).

    References
    ----------
    Chapter 4 of the workbook.

    Groenen and van de Velden (2016), "Multidimensional scaling by majorization: a review", *Journal
    of Statistical Software* 73(8).

    Examples
    --------
    >>> rho(np.array([[0.0, 5], [5, 0]]), np.ones((2, 2)), np.array([[-1.0], [1]]))
    10.0
    """
    return float(np.trace(x.T @ b_matrix(delta, weights, x) @ x))


def stress_gradient(delta: Matrix, weights: Matrix, x: Matrix) -> Matrix:
    """Return ∇σ(X) = 2VX − 2B(X)X.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    x : ndarray, shape (n, p)
        The map X.

    Returns
    -------
    ndarray, shape (n, p)
        The derivative of stress by each coordinate.

    References
    ----------
    Chapter 4 of the workbook.

    Groenen and van de Velden (2016), "Multidimensional scaling by majorization: a review", *Journal
    of Statistical Software* 73(8).

    Examples
    --------
    >>> stress_gradient(np.array([[0.0, 5], [5, 0]]), np.ones((2, 2)), np.array([[-1.0], [1]]))
    array([[ 6.],
           [-6.]])
    """
    return 2 * (v_matrix(weights) - b_matrix(delta, weights, x)) @ x


def majorizer(delta: Matrix, weights: Matrix, x: Matrix, y: Matrix) -> float:
    """Return τ(X, Y) = Σ wδ² + tr XᵀVX − 2 tr XᵀB(Y)Y, which is ≥ σ(X) and equal at X = Y.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    x : ndarray, shape (n, p)
        The map X.
    y : ndarray, shape (n, p)
        The supporting point Y.

    Returns
    -------
    float
        τ(X, Y).

    References
    ----------
    Chapter 4 of the workbook.

    De Leeuw (1977), "Applications of convex analysis to multidimensional scaling", in *Recent
    Developments in Statistics*, 133–145.

    Examples
    --------
    >>> x = np.array([[-1.0], [1]])
    >>> majorizer(np.array([[0.0, 5], [5, 0]]), np.ones((2, 2)), x, -x)
    49.0
    """
    linear = float(np.trace(x.T @ b_matrix(delta, weights, y) @ y))
    return _over_pairs(weights * np.square(delta)) + eta_squared(weights, x) - 2 * linear


def guttman_transform(delta: Matrix, weights: Matrix, y: Matrix) -> Matrix:
    """Return V⁺ B(Y) Y, the minimizer of the majorizer τ(·, Y).

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    y : ndarray, shape (n, p)
        The supporting point Y.

    Returns
    -------
    ndarray, shape (n, p)
        The next map of SMACOF.

    References
    ----------
    Chapter 4 of the workbook.

    De Leeuw (1977), "Applications of convex analysis to multidimensional scaling", in *Recent
    Developments in Statistics*, 133–145.

    Examples
    --------
    >>> guttman_transform(np.array([[0.0, 5], [5, 0]]), np.ones((2, 2)), np.array([[0.0], [1]]))
    array([[-2.5],
           [ 2.5]])
    """
    return np.asarray(v_inverse(weights) @ b_matrix(delta, weights, y) @ y)


def stress_cross_product(delta: Matrix, weights: Matrix, c: Matrix) -> float:
    """Return σ(C) for a positive semi-definite C = XXᵀ, where d²ᵢⱼ(C) = tr AᵢⱼC.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    c : ndarray, shape (n, n)
        The inner products C = XXᵀ.

    Returns
    -------
    float
        The raw stress.

    References
    ----------
    Chapter 8 of the workbook.

    De Leeuw and Groenen (1997), "Inverse multidimensional scaling", *Journal of Classification* 14,
    3–21.

    Examples
    --------
    >>> stress_cross_product(np.array([[0.0, 5], [5, 0]]), np.ones((2, 2)), 2 * np.eye(2))
    9.0
    """
    return _over_pairs(weights * (delta - _distances_of(c)) ** 2)


def b_cross_product(delta: Matrix, weights: Matrix, c: Matrix) -> Matrix:
    """Return B(C) = Σ wᵢⱼ (δᵢⱼ / dᵢⱼ(C)) Aᵢⱼ. The gradient of σ(C) is V − B(C).

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    c : ndarray, shape (n, n)
        The inner products C = XXᵀ.

    Returns
    -------
    ndarray, shape (n, n)
        B(C).

    References
    ----------
    Chapter 8 of the workbook.

    De Leeuw and Groenen (1997), "Inverse multidimensional scaling", *Journal of Classification* 14,
    3–21.

    Examples
    --------
    >>> b_cross_product(np.array([[0.0, 5], [5, 0]]), np.ones((2, 2)), 2 * np.eye(2)).tolist()
    [[2.5, -2.5], [-2.5, 2.5]]
    """
    return _b(delta, weights, _distances_of(c))


def stress_on_plane(
    delta: Matrix, weights: Matrix, x: Matrix, y: Matrix, alpha: Matrix, beta: Matrix
) -> Matrix:
    """Return σ(αX + βY) for arrays `alpha` and `beta` that broadcast against each other.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    x : ndarray, shape (n, p)
        The map X.
    y : ndarray, shape (n, p)
        A second map Y.
    alpha, beta : ndarray
        The coefficients of X and of Y.

    Returns
    -------
    ndarray
        The stress, in the shape to which `alpha` and `beta` broadcast.

    References
    ----------
    Chapter 8 of the workbook.

    Examples
    --------
    >>> x, delta = np.array([[-1.0], [1]]), np.array([[0.0, 4], [4, 0]])
    >>> stress_on_plane(delta, np.ones((2, 2)), x, x, np.array([0.0, 1]), np.array(1.0)).tolist()
    [4.0, 0.0]
    """
    i, j = np.triu_indices(len(x), 1)
    gaps = np.multiply.outer(alpha, x[i] - x[j]) + np.multiply.outer(beta, y[i] - y[j])
    residuals = np.asarray(delta)[i, j] - np.linalg.norm(gaps, axis=-1)
    return np.asarray(residuals**2 @ weights[i, j])


def plane_matrices(
    delta: Matrix, weights: Matrix, x: Matrix, y: Matrix, alpha: float, beta: float
) -> tuple[Matrix, Matrix]:
    """Return the 2 × 2 matrices V₂ and B₂ of the plane αX + βY, where γ = (α, β).

    On the plane σ(γ) = Σ wδ² − 2γᵀB₂γ + γᵀV₂γ, which is stationary where B₂γ = V₂γ.

    Parameters
    ----------
    delta : ndarray, shape (n, n)
        The dissimilarities δ.
    weights : ndarray, shape (n, n)
        The weights w.
    x : ndarray, shape (n, p)
        The map X.
    y : ndarray, shape (n, p)
        A second map Y.
    alpha, beta : float
        The coefficients of X and of Y.

    Returns
    -------
    v2, b2 : ndarray, shape (2, 2)
        V and B(αX + βY), restricted to the plane.

    References
    ----------
    Chapter 8 of the workbook.

    Examples
    --------
    >>> x, delta = np.array([[-1.0], [1]]), np.array([[0.0, 4], [4, 0]])
    >>> u, b = plane_matrices(delta, np.ones((2, 2)), x, x, 1, 1)
    >>> np.allclose(b @ [1, 1], u @ [1, 1])
    True
    """

    def restricted(m: Matrix) -> Matrix:
        return np.array([[np.trace(p.T @ m @ q) for q in (x, y)] for p in (x, y)])

    return restricted(v_matrix(weights)), restricted(b_matrix(delta, weights, alpha * x + beta * y))


def _b(delta: Matrix, weights: Matrix, d: Matrix) -> Matrix:
    return v_matrix(weights * np.divide(delta, d, out=np.zeros_like(d), where=d > 0))


def _distances_of(c: Matrix) -> Matrix:
    return np.sqrt(np.maximum(c.diagonal()[:, None] + c.diagonal() - 2 * c, 0))


def _over_pairs(terms: Matrix) -> float:
    return float(np.triu(terms, 1).sum())
