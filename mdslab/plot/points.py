"""The points of a map: their colours, the markers of their groups, and ellipses round those."""

from collections import Counter
from numbers import Real
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import is_color_like
from matplotlib.patches import Ellipse

from ..inputs.arrays import Matrix, unmasked
from ..inputs.errors import InputError, listing, warn
from ..inputs.groups import NO_GROUP, Grouping, is_missing
from .canvas import BLUE, GREY, MARKERS, PALETTE
from .fonts import drawable
from .legends import add_legend, capacity

LARGEST_POINT = 55  # its area, in square points
COVERAGE = 0.95
# In two dimensions, a normal distribution has the share 1 − exp(−r²/2) within r deviations.
ELLIPSE_RADIUS = float(np.sqrt(-2 * np.log(1 - COVERAGE)))
ELLIPSE_MEANING = f"Ellipses hold {COVERAGE:.0%} of a normal\ndistribution fitted to each group"


def draw_points(ax: Axes, points: Matrix, colors: Any) -> None:
    """Draw points in one colour, or by a colour or a number for each. Gaps are grey."""
    style = _style(len(points))
    if colors is None or np.isscalar(colors) or _is_one_color(colors, len(points)):
        if colors is not None and not is_color_like(colors):
            raise _not_a_color(colors)
        ax.scatter(*points.T, color=BLUE if colors is None else colors, **style)
        return
    entries = list(unmasked(colors))
    if len(entries) not in (1, len(points)):
        raise InputError(
            f"colors has {len(entries)} entries for {len(points)} objects. Give one for each."
        )
    if all(isinstance(entry, Real | np.bool_) or is_missing(entry) for entry in entries):
        values = [np.nan if is_missing(entry) else float(entry) for entry in entries]
        scale = plt.get_cmap().with_extremes(bad=GREY)
        style |= {"c": values, "cmap": scale, "plotnonfinite": True}
        ax.scatter(*points.T, **style)
        return
    entries = [GREY if is_missing(entry) else entry for entry in entries]
    for entry in entries:
        if not is_color_like(entry):
            raise _not_a_color(entry)
    ax.scatter(*points.T, color=entries, **style)


def _is_one_color(colors: Any, n: int) -> bool:
    """Tell red, green and blue from a number for each point, which has the right of way."""
    return not hasattr(colors, "iloc") and len(colors) != n and is_color_like(colors)


def _not_a_color(entry: Any) -> InputError:
    return InputError(
        f"colors holds {str(entry)!r}, which is neither a colour nor a number for each point. "
        "To give each category a colour of its own, pass a category for each point as groups=."
    )


def draw_groups(ax: Axes, points: Matrix, groups: Grouping, ellipses: bool) -> None:
    """Draw each group with its colour and marker. Those that the legend cannot hold are grey."""
    style = _style(len(points))
    group_of = np.array(groups.of_objects)
    printed = dict(zip(groups.names, drawable(groups.names), strict=True))
    room = min(capacity(ax, list(printed.values())), len(PALETTE) * len(MARKERS))
    named = list(groups.names)
    if len(named) > room:
        largest = dict(Counter(groups.of_objects).most_common(room - 1))
        named = [name for name in named if name in largest]
    marks, too_small = [], []
    for k, name in enumerate(named):
        color = GREY if name == NO_GROUP else PALETTE[k % len(PALETTE)]
        marker = MARKERS[(k + k // len(PALETTE)) % len(MARKERS)]
        members = points[group_of == name]
        marks.append(ax.scatter(*members.T, color=color, marker=marker, **style))
        if ellipses and name != NO_GROUP:
            if len(members) > 2:
                ax.add_patch(_ellipse(members, color))
            else:
                too_small.append(name)
    rest = ~np.isin(group_of, named)
    if rest.any():
        marks.append(ax.scatter(*points[rest].T, color=GREY, **style))
        named.append(f"{len(groups.names) - len(named)} others")
    if too_small:
        warn(f"an ellipse needs 3 points, so these groups have none: {listing(too_small)}.")
    entries = [printed.get(name, name) for name in named]
    add_legend(ax, marks, entries, ELLIPSE_MEANING if ellipses else "")
    legend: Any = ax.get_legend()
    for mark in legend.legend_handles:  # to be told apart, however small the points are
        mark.set_sizes([LARGEST_POINT])


def _ellipse(points: Matrix, color: str) -> Ellipse:
    variances, directions = np.linalg.eigh(np.cov(points.T))
    short, long = 2 * ELLIPSE_RADIUS * np.sqrt(np.maximum(variances, 0))
    angle = np.degrees(np.arctan2(directions[1, 1], directions[0, 1]))
    x, y = points.mean(axis=0)
    return Ellipse((x, y), long, short, angle=angle, ec=color, fc=(color, 0.08), lw=1.2)


def _style(n: int) -> dict[str, Any]:
    size = float(np.clip(4000 / n, 1, LARGEST_POINT))
    return {"s": size, "zorder": 3, "edgecolors": "white", "linewidths": 0.5 if n < 500 else 0}
