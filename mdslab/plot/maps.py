"""Maps: the points of a fit on equal axis scales, and what can be drawn over them."""

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from scipy.spatial.distance import cdist

from ..diagnostics import Stability, fit_covariates
from ..engine.axes import padded
from ..inputs.arrays import Labels, Matrix, checked_labels, never_varies
from ..inputs.display import row_names
from ..inputs.dissimilarities import as_dissimilarities
from ..inputs.errors import InputError
from ..inputs.frames import covariate_table
from ..inputs.groups import color_values, grouping, is_measurement
from ..inputs.matching import keys_of, matched
from ..inputs.table import finite_rows
from ..methods.results import Fit
from .axis_titles import axis_titles
from .canvas import (
    BLUE,
    DRAWN_COLUMNS,
    GREY,
    INK,
    RED,
    drawn_axes,
    flat,
    panels,
    prepared,
    require_field,
    square,
)
from .labels import PointLabels
from .legends import add_legend
from .points import add_color_bar, colors_by_group, draw_groups, draw_points

MOST_LABELS = 60


def map(
    fit: Any,
    labels: Sequence[str] | Mapping[Any, str] | bool | None = True,
    *,
    colors: Any = None,
    groups: Any = None,
    ellipses: bool = False,
    dims: Sequence[int] | None = None,
    unit: str | None = None,
    room: Any = None,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw a map as labelled points on equal axis scales, in 1-D, 2-D or 3-D.

    On a classical map each axis shows its eigenvalue's share of the variance. With negative
    eigenvalues that is a share of Σ|λ|. Above 300 objects it is a share of Σλ, which is the
    variance if δ is Euclidean, and is found without computing all the eigenvalues.

    Parameters
    ----------
    fit : result of a method, or array_like of shape (n, dim)
        The points.
    labels : bool, or sequence of str, length n
        True for the fit's own names (if there are at most 60), False for none, or the names.
    colors : colour, or sequence of length n, optional
        One colour, or a colour or a number for each point. A missing value is drawn grey. With
        `groups`, it may also be a colour for each group: a dict, or a list in the legend's order.
    groups : sequence, length n, optional
        Each point's group, which sets its colour and marker. If the legend cannot hold them all,
        the smallest are grey. Like `labels` and `colors`, a dict or a Series is matched by name.
        A measurement, such as a pH, gets a scale of colours in place of the legend.
    ellipses : bool
        Draw round each group the ellipse that holds 95% of a normal distribution with the
        group's mean and covariance. It shows spread, and is no confidence region for the mean.
    dims : sequence of two or three int, optional
        The axes to draw, counted from 1. By default they are all three of a 3-D map on a new
        figure, and otherwise the first two. What is drawn over the map later uses the same ones.
    unit : str, optional
        The unit of the axes. By default it is that of the data.
    room : array_like, shape (m, dim), optional
        Further points that the axes must cover.
    title : str
        The title of the panel.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapter 9 of the workbook says how to read a map, and chapter 12 how to compare groups.

    Examples
    --------
    >>> import mdslab
    >>> fit = mdslab.classical(mdslab.datasets.us_cities(), dim=3)
    >>> map(fit, dims=(1, 3)).get_xlabel()
    'axis 1 (miles), 84.6% of Σ|λ|'
    """
    x = finite_rows(getattr(fit, "coords", fit), "the map").astype(float)
    n, dim = x.shape
    columns = _columns(dims, dim)
    if ellipses and groups is None:
        raise InputError("ellipses are drawn round groups. Give each point's group as groups=.")
    ax = prepared(ax or _new_panel(len(columns), ellipses), title)
    shown = 3 if ax.name == "3d" else 2
    columns = columns[:shown]
    points = padded(x[:, columns], shown)
    DRAWN_COLUMNS[ax] = columns if len(columns) == 2 else [0, 1]
    names = _names(fit, labels, n)
    if groups is None:
        draw_points(ax, points, matched(colors, fit, "colors", names))
    else:
        found = grouping(groups, fit, n, names)
        if is_measurement(found) and colors is None and not ellipses:
            draw_points(ax, points, color_values(found.of_objects))
            add_color_bar(ax, str(getattr(groups, "name", None) or ""))
        else:
            colors = matched(colors_by_group(colors, found), fit, "colors", names)
            draw_groups(flat(ax) if ellipses else ax, points, found, colors, ellipses)
    if names:
        ax.add_artist(PointLabels(points, names, _label_size(names)))
    for axis, text in zip("xyz", axis_titles(fit, columns, unit), strict=False):
        getattr(ax, f"set_{axis}label")(text.replace("$", r"\$"))
    if shown == 3:
        _frame_in_space(ax, points)
    else:
        _frame_in_plane(ax, points, room, is_line=len(columns) == 1)
    return ax


def _columns(dims: Any, dim: int) -> list[int]:
    """Return the columns to draw, counted from 0."""
    if dims is None:
        return list(range(dim if dim <= 3 else 2))
    chosen = np.atleast_1d(dims).tolist()
    are_axes = all(type(k) is int and 1 <= k <= dim for k in chosen)
    if not (are_axes and len(chosen) == len(set(chosen)) in (2, 3)):
        raise InputError(
            f"dims must name two or three different axes, counted from 1, and not {dims!r}. "
            f"This map has {dim}. For more, fit it with a larger dim."
        )
    return [k - 1 for k in chosen]


def _new_panel(dim: int, ellipses: bool) -> Any:
    if dim == 3 and not ellipses:
        return panels(height=6.5, solid=[0])
    return panels(height=2.2 if dim == 1 else 5.2)


def _label_size(names: Labels) -> float:
    return float(plt.rcParams["font.size"] * (0.92 if np.count_nonzero(names) <= 20 else 0.8))


def _names(fit: Any, labels: Any, n: int) -> Labels | None:
    if labels is True or labels is None:
        labels = (row_names(fit) or ()) if n <= MOST_LABELS else ()
    if labels is False or not len(labels):
        return None
    return checked_labels(matched(labels, fit, "labels"), n)


def _frame_in_space(ax: Any, points: Matrix) -> None:
    spans = np.maximum(np.ptp(points, axis=0), 0.3 * np.ptp(points))
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    limits = np.column_stack([middle - 0.55 * spans, middle + 0.55 * spans])
    ax.set(xlim=limits[0], ylim=limits[1], zlim=limits[2])
    ax.set_box_aspect(spans, zoom=0.85)
    ax.locator_params(nbins=4)


def _frame_in_plane(ax: Axes, points: Matrix, room: Any, is_line: bool) -> None:
    covered = points if room is None else np.vstack([points, drawn_axes(ax, room)])
    # Equal scales are reached by trimming the margins, so the space for labels counts as data.
    space_for_labels = 0.05 * np.ptp(covered, axis=0).max()
    ax.update_datalim(np.vstack([covered - space_for_labels, covered + space_for_labels]))
    ax.set_aspect("equal", adjustable="datalim")
    ax.locator_params(nbins=5)
    if is_line:
        ax.set_yticks([])
        ax.spines["left"].set_visible(False)


def trails(configurations: Any, *, color: str = GREY, ax: Axes | None = None) -> Axes:
    """Draw a line for each point, through its places in a sequence of configurations.

    Parameters
    ----------
    configurations : array_like, shape (steps, n, dim)
        The configurations in their order, such as a fit's `path`.
    color : colour
        The colour of the lines.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapter 4 of the workbook.

    Examples
    --------
    >>> len(trails([np.zeros((3, 2)), np.ones((3, 2))]).collections[0].get_segments())
    3
    """
    ax = flat(prepared(ax, ""))
    steps = list(configurations)
    steps = [matched(x, steps[0], "configurations") for x in steps]
    by_point = np.stack([drawn_axes(ax, x) for x in steps], axis=1)
    ax.add_collection(LineCollection(list(by_point), colors=color, lw=1))
    ax.autoscale_view()
    return ax


def springs(delta: Any, coords: Any, *, key: bool = True, ax: Axes | None = None) -> Axes:
    """Join each pair by a line whose width is its error: red if too long, dashed blue if too short.

    Parameters
    ----------
    delta : array_like, shape (n, n) or (n(n − 1)/2,)
        The dissimilarities. A missing pair gets no line.
    coords : result of a method, or array_like of shape (n, dim)
        The points. Draw them with `map`.
    key : bool
        Add a legend.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapter 4 of the workbook.

    Examples
    --------
    >>> len(springs([[0, 2], [2, 0]], [[0, 0], [1, 0]]).collections[0].get_segments())
    1
    """
    if keys_of(delta):
        delta = as_dissimilarities(delta)
        coords = matched(coords, delta, "coords")
    values, x = square(delta), np.asarray(getattr(coords, "coords", coords), float)
    i, j = np.nonzero(np.triu(~np.isnan(values), 1))
    error = cdist(x, x)[i, j] - values[i, j]
    widths = np.minimum(12 * np.abs(error) / values[i, j].mean(), 5)
    return _links(flat(prepared(ax, "")), x, i, j, error, widths, key)


def worst_pairs(fit: Fit, count: int = 5, *, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw the map, and join the `count` pairs that add most to stress, the worst most thickly.

    Parameters
    ----------
    fit : result of a method
        Any fit, of n objects.
    count : int
        How many pairs to join.
    title : str
        The title of the panel.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapter 5 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> fit = mdslab.smacof(mdslab.datasets.european_cities())
    >>> len(worst_pairs(fit, 3).collections[-1].get_segments())
    3
    """
    require_field(fit, "disparities", "a fit")
    ax = map(fit, colors=INK, title=title, ax=prepared(ax, "", height=5.2))
    i, j = np.nonzero(np.triu(fit.weights))
    error = (fit.distances - fit.disparities)[i, j]
    size = np.abs(error) * np.sqrt(fit.weights[i, j])
    worst = np.argsort(-size)[:count]
    widths = 4 * size[worst] / (size.max() or 1)
    return _links(ax, fit.coords, i[worst], j[worst], error[worst], widths, key=True)


def _links(ax: Axes, x: Matrix, i: Any, j: Any, error: Matrix, widths: Matrix, key: bool) -> Axes:
    points = drawn_axes(ax, x)
    lines = LineCollection(
        list(np.stack([points[i], points[j]], axis=1)),
        colors=[RED if e > 0 else BLUE for e in error],
        linestyles=["-" if e > 0 else (0, (3, 1.5)) for e in error],
        linewidths=np.maximum(widths, 0.15).tolist(),
        alpha=0.55,
    )
    ax.add_collection(lines)
    if key:
        marks = [Line2D([], [], color=RED), Line2D([], [], color=BLUE, ls="--")]
        add_legend(ax, marks, ["too far apart", "too close"])
    return ax


def arrows(fit: Any, covariates: Any, *, ax: Axes | None = None) -> Axes:
    """Draw, for each covariate, the direction in which it grows on the two axes that a map shows.

    The directions are those of `diagnostics.fit_covariates`. An arrow's length is the multiple
    correlation √R², so a covariate that the map explains wholly has the longest possible arrow.

    Parameters
    ----------
    fit : result of a method, or array_like of shape (n, dim)
        The points.
    covariates : array_like or DataFrame, shape (n, q)
        A column for each covariate. Named rows are matched by name.
    ax : Axes, optional
        A map of `fit`. By default a new one is drawn.

    Returns
    -------
    Axes

    References
    ----------
    Chapters 6 and 12 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> fit = mdslab.classical(mdslab.datasets.morse())
    >>> len(arrows(fit, mdslab.datasets.morse_covariates(), ax=map(fit)).patches)
    2
    """
    ax = map(fit, ax=prepared(None, "", height=5.2)) if ax is None else flat(ax)
    x = drawn_axes(ax, getattr(fit, "coords", fit))
    table = covariate_table(covariates)
    z = np.asarray(matched(table, fit, "covariates")) if keys_of(fit) else table.values
    tips, varies = np.zeros((z.shape[1], 2)), ~never_varies(z)
    if varies.any():
        found = fit_covariates(x, z[:, varies], n_permutations=0)
        tips[varies] = found.directions * np.sqrt(found.r_squared)[:, None]
    center = x.mean(axis=0)
    reach = 0.9 * np.linalg.norm(x - center, axis=1).max()
    tips *= reach
    for tip in tips:  # in a colour that no group has
        ax.arrow(*center, *tip, color=INK, width=reach / 120, head_width=reach / 18, zorder=4,
                 length_includes_head=True)  # fmt: skip
    # Unnamed points along the shafts keep all labels off the arrows.
    along = center + np.linspace(tips, 0, 20).reshape(-1, 2)
    names = [*table.column_names, *[""] * (len(along) - len(tips))]
    ax.add_artist(PointLabels(along, names, plt.rcParams["font.size"], weight="bold"))
    return ax


def stability(result: Stability, *, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw the map, with a line from each point to its place in every leave-one-out map.

    Parameters
    ----------
    result : Stability
        What `diagnostics.stability` returned.
    title : str
        The title of the panel.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapter 9 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> result = mdslab.diagnostics.stability(mdslab.datasets.us_cities())
    >>> len(stability(result).collections[-1].get_segments())
    90
    """
    ax = map(result.fit, colors=INK, title=title, ax=prepared(ax, "", height=5.2))
    left_out, point = np.nonzero(~np.isnan(result.maps[:, :, 0]))
    ends = [result.fit.coords[point], result.maps[left_out, point]]
    return trails(ends, color=RED, ax=ax)
