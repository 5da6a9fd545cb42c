"""Pictures of a grid of numbers: a matrix, or stress over a plane of configurations."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm

from .. import formulas
from ..engine.problem import checked_problem
from ..inputs.arrays import Matrix, checked_labels, numbered
from ..inputs.display import column_names, row_names
from ..inputs.dissimilarities import Dissimilarities
from ..inputs.matching import keys_of, matched
from .canvas import prepared, square
from .fonts import drawable, font_families
from .labels import CellNumber, ShrinkTickLabels

MOST_NAMES = 45  # more would be too small to read


def heatmap(
    matrix: Any,
    labels: Sequence[str] | Mapping[Any, str] | None = None,
    *,
    limit: float | None = None,
    numbers: bool = False,
    key: bool = True,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw a matrix with positive cells blue, negative ones red, zeros white and gaps grey.

    Parameters
    ----------
    matrix : array_like, shape (n, p) or (n(n − 1)/2,)
        Any matrix. A vector in `pdist` order is made square.
    labels : sequence of str, length n, optional
        The names of the rows, and of the columns if they have none. By default, the matrix's own.
    limit : float, optional
        The size that gets the darkest colour. Give several panels the same one to compare them.
    numbers : bool
        Write the values in the cells, in place of the colour bar.
    key : bool
        Add a colour bar.
    title : str
        The title of the panel.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapters 1 and 2 of the workbook.

    Examples
    --------
    >>> len(heatmap([[0, 1], [-1, 0]], "AB", numbers=True).texts)
    4
    """
    ax = prepared(ax, title)
    if np.ndim(matrix) == 1 and keys_of(matrix) not in (None, numbered(len(matrix))):
        matrix = Dissimilarities(matrix)  # named pairs, which need not be in pdist's order
    values = square(matrix)
    limit = limit or float(np.nanmax(np.abs(values))) or 1.0
    ax.set_facecolor("#bbbbbb")
    image = ax.imshow(values, cmap="RdBu", vmin=-limit, vmax=limit, interpolation="nearest")
    rows = row_names(matrix) or ()
    if labels is not None:
        rows = checked_labels(matched(labels, matrix, "labels"), len(values))
    _name_the_cells(ax, rows, column_names(matrix) or rows)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    if numbers:
        _write_numbers(ax, values, limit)
    elif key:
        bar = ax.figure.colorbar(image, ax=ax, shrink=0.8)
        if np.nanmin(values) >= 0:
            bar.ax.set_ylim(0, limit)
    return ax


def _name_the_cells(ax: Axes, rows: Sequence[str], columns: Sequence[str]) -> None:
    rows, columns = (names if len(names) <= MOST_NAMES else () for names in (rows, columns))
    both = drawable([*rows, *columns])
    for axis, names in ((ax.yaxis, both[: len(rows)]), (ax.xaxis, both[len(rows) :])):
        upright = axis is ax.xaxis and any(len(name) > 2 for name in names)
        size = min(11, 280 / (len(names) + 1))
        style: dict[str, Any] = {"rotation": 90 if upright else 0, "size": size}
        style["family"] = font_families("".join(names))
        axis.set_ticks(range(len(names)), list(names), parse_math=False, **style)
        ax.add_artist(ShrinkTickLabels(axis, size))


def _write_numbers(ax: Axes, values: Matrix, limit: float) -> None:
    size = min(12, 90 / len(values))
    ax.set_aspect("equal" if len(values) <= 8 else "auto")  # wide cells hold more digits
    style: dict[str, Any] = {"ha": "center", "va": "center", "size": size, "clip_on": False}
    for (i, j), value in np.ndenumerate(values):
        ink = "white" if abs(value) > 0.6 * limit else "black"
        ax.add_artist(CellNumber(j, i, _short(value, limit), color=ink, **style))


def _short(value: float, limit: float) -> str:
    decimals = max(0, 2 - int(np.floor(np.log10(limit))))
    return "" if np.isnan(value) else f"{round(value, decimals) + 0:g}".replace("-", "−")


def contours(
    delta: Any,
    x: Any,
    y: Any,
    *,
    alpha: tuple[float, float] = (-1.5, 1.5),
    beta: tuple[float, float] = (-1.5, 1.5),
    weights: Any = None,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw the normalized stress of αX + βY over ranges of α and β. Dark is low.

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities.
    x, y : array_like, shape (n, dim)
        Two configurations, which span the plane that is drawn.
    alpha, beta : (float, float)
        The ranges of α and β.
    weights : array_like, shape (n, n) or (n(n − 1)/2,), optional
        As in `smacof`.
    title : str
        The title of the panel.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapter 8 of the workbook.

    Examples
    --------
    >>> contours([1, 1, 1], np.eye(3)[:, :2], np.eye(3)[:, 1:]).get_xlabel()
    'α'
    """
    ax, problem = prepared(ax, title), checked_problem(delta, weights)
    w = problem.weight_matrix
    x = np.asarray(matched(x, problem.delta, "x"), float)
    y = np.asarray(matched(y, problem.delta, "y"), float)
    a, b = np.linspace(*alpha, 161), np.linspace(*beta, 161)
    rows = [formulas.stress_on_plane(problem.values, w, x, y, a, value) for value in b]
    stress = np.array(rows) / problem.total
    # Most contours go to the lowest ground, where the minima are.
    levels = np.unique(np.quantile(stress, np.linspace(0, 1, 21) ** 2))
    filled = ax.contourf(a, b, stress, levels, cmap="cividis", norm=BoundaryNorm(levels, 256))
    ax.contour(a, b, stress, levels, colors="white", linewidths=0.3, alpha=0.6)
    bar = ax.figure.colorbar(filled, ax=ax, ticks=levels[::4], format="%.2g", shrink=0.85)
    bar.set_label("normalized stress")
    bar.minorticks_off()
    ax.set(xlabel="α", ylabel="β")
    return ax
