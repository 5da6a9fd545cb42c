"""Three plain descent methods, for comparing with SMACOF. To fit data, use `mdslab.smacof`."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.spatial.distance import squareform

from . import formulas
from .engine.disparities import refit_for
from .engine.problem import checked_problem
from .engine.starts import given_start
from .inputs.arrays import Matrix, Vector
from .inputs.errors import InputError, warn
from .inputs.kinds import MapLike, MatrixLike

__all__ = ["gradient_descent", "kruskal", "majorize"]

# A rise of f by more than this fraction is not rounding error.
ROUNDING = 1e-12
# Kruskal's step, as a fraction of the map's size: the first, and the one too short to matter.
FIRST_STEP = 0.2
LEAST_STEP = 1e-10
# A step that gains grows by less than one that fails shrinks, so that most steps gain.
STEP_GROWTH = 1.3


def majorize(
    f: Callable[[float], float],
    update: Callable[[float], float],
    start: float,
    *,
    tol: float = 1e-12,
    max_iter: int = 1000,
) -> Vector:
    """Minimize a function of one variable by majorization, and return all the iterates.

    Parameters
    ----------
    f : callable
        The function to minimize.
    update : callable
        `update(y)` gives the minimizer of a function that lies above `f` and touches it at y.
    start : float
        The first point.
    tol : float
        The run ends when `f` falls by no more than `tol` times its whole fall so far.
    max_iter : int
        The most steps. Reaching it gives a warning.

    Returns
    -------
    ndarray, shape (steps + 1,)
        The start, and the point after each step.

    References
    ----------
    Chapter 4 of the workbook.

    Groenen and van de Velden (2016), "Multidimensional scaling by majorization: a review", *Journal
    of Statistical Software* 73(8).

    Examples
    --------
    >>> path = majorize(lambda x: (x - 2) ** 2, lambda y: y - (y - 2) / 2, start=0)
    >>> path[:4].tolist()
    [0.0, 1.0, 1.5, 1.75]
    """
    path = [float(start)]
    values = [f(start)]
    for _ in range(max_iter):
        path.append(update(path[-1]))
        values.append(f(path[-1]))
        fall = values[-2] - values[-1]
        if not fall >= -ROUNDING * abs(values[-2]):
            raise InputError(
                f"f rose from {values[-2]:g} to {values[-1]:g} in the step from {path[-2]:g}, so "
                "update does not minimize a majorizer. Check that it lies above f everywhere."
            )
        if fall <= tol * (values[0] - values[-1]):
            break
    else:
        warn(f"f was still falling after max_iter={max_iter} steps. Raise max_iter.")
    return np.array(path)


def gradient_descent(
    delta: MatrixLike,
    start: MapLike,
    *,
    step_size: float,
    n_steps: int = 100,
    weights: MatrixLike | None = None,
) -> tuple[Matrix, Vector]:
    """Take `n_steps` steps X ← X − step_size · ∇σ(X).

    Nothing guards against too long a step, so stress can rise.

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities, in any form that `Dissimilarities` takes. NaN is a missing pair.
    start : Fit or array_like, shape (n, dim)
        The first map.
    step_size : float
        The multiple of the gradient that a step subtracts.
    n_steps : int
        The number of steps.
    weights : array_like, shape (n, n) or (n(n − 1)/2,), optional
        As in `mdslab.smacof`.

    Returns
    -------
    x : ndarray, shape (n, dim)
        The last map.
    history : ndarray, shape (n_steps + 1,)
        The stress at the start and after each step.

    References
    ----------
    Chapter 4 of the workbook.

    Examples
    --------
    >>> x, history = gradient_descent([4], [[0], [1]], step_size=1 / 4, n_steps=1)
    >>> history.tolist()
    [9.0, 0.0]
    """
    problem = checked_problem(delta, weights)
    w = problem.weight_matrix
    x = given_start(problem, None, start)
    history = [formulas.stress(problem.values, w, x)]
    for _ in range(n_steps):
        x = x - step_size * formulas.stress_gradient(problem.values, w, x)
        history.append(formulas.stress(problem.values, w, x))
    return x, np.array(history)


def kruskal(
    delta: MatrixLike, start: MapLike, *, p: float = 2, n_steps: int = 500
) -> tuple[Matrix, Vector]:
    """Lower ordinal Stress-1 by steepest descent, as Kruskal did, with Minkowski distances.

    Ties are primary. A step that gains is lengthened, and one that does not is halved and tried
    again.

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities, in any form that `Dissimilarities` takes. NaN is a missing pair.
    start : Fit or array_like, shape (n, dim)
        The first map.
    p : float
        The exponent of the distance (Σ |xᵢₛ − xⱼₛ|ᵖ)^(1/p). It is at least 1.
    n_steps : int
        The most steps.

    Returns
    -------
    x : ndarray, shape (n, dim)
        The last map.
    history : ndarray, shape (steps + 1,)
        Stress-1 at the start and after each step.

    References
    ----------
    Chapter 7 of the workbook.

    Kruskal (1964), "Nonmetric multidimensional scaling: a numerical method", *Psychometrika* 29,
    115–129.

    Examples
    --------
    >>> import mdslab
    >>> colours = mdslab.datasets.ekman()
    >>> x, history = kruskal(colours, mdslab.classical(colours))
    >>> round(float(history[-1]), 4)
    0.0231
    """
    if not 1 <= p < np.inf:
        raise InputError(f"p={p!r} gives no distance. Choose a finite exponent of at least 1.")
    problem = checked_problem(delta)
    values = squareform(problem.delta.values, checks=False)
    known = np.count_nonzero(~np.isnan(values))
    order = np.argsort(values)[:known]  # NaN is sorted last
    i, j = np.triu_indices(problem.n, 1)
    i, j = i[order], j[order]
    refit = refit_for("ordinal", "primary", values[order], None)

    def evaluate(x: Matrix) -> tuple[float, Matrix]:
        """Return S = Stress-1, and a positive multiple of its gradient."""
        gaps = x[i] - x[j]
        d = np.linalg.norm(gaps, ord=p, axis=1)
        residual = d - refit(d)
        s_squared = residual @ residual / (d @ d)
        slopes = np.sign(gaps) * (np.abs(gaps) / np.where(d > 0, d, 1)[:, None]) ** (p - 1)
        pulls = (residual - s_squared * d)[:, None] * slopes
        gradient = np.zeros_like(x)
        np.add.at(gradient, i, pulls)
        np.add.at(gradient, j, -pulls)
        return float(np.sqrt(s_squared)), gradient

    length = FIRST_STEP
    x = given_start(problem, None, start)
    x = x - x.mean(axis=0)
    s, gradient = evaluate(x)
    history = [s]
    while len(history) <= n_steps and length > LEAST_STEP and gradient.any():
        trial = x - length * gradient * (np.linalg.norm(x) / np.linalg.norm(gradient))
        s, trial_gradient = evaluate(trial)
        if s < history[-1]:
            x = trial
            gradient = trial_gradient
            length *= STEP_GROWTH
            history.append(s)
        else:
            length /= 2
    return x, np.array(history)
