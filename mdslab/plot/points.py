"""The points of a map: their colours, the markers of their groups, and ellipses round those."""

from collections import Counter
from collections.abc import Mapping
from numbers import Real
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize, is_color_like, to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patches import Ellipse

from ..inputs.arrays import Matrix, Vector, unmasked
from ..inputs.errors import InputError, listing, warn
from ..inputs.groups import NO_GROUP, Grouping, color_values, group_name, is_missing
from .canvas import BLUE, GREY, INK, MARKERS, PALETTE
from .fonts import drawable, font_families
from .legends import add_legend, capacity

LARGEST_POINT = 55  # its area, in square points
COVERAGE = 0.95
# In two dimensions, a normal distribution has the share 1 − exp(−r²/2) within r deviations.
ELLIPSE_RADIUS = float(np.sqrt(-2 * np.log(1 - COVERAGE)))
ELLIPSE_MEANING = f"Ellipses hold {COVERAGE:.0%} of a normal\ndistribution fitted to each group"
NO_VALUE = "no value"


def draw_points(ax: Axes, points: Matrix, colors: Any) -> None:
    """Draw points in one colour, or by a colour or a number for each. Gaps are grey."""
    style = _style(len(points)) | _paint(BLUE if colors is None else colors, len(points))
    ax.scatter(*points.T, **style)


def add_color_bar(ax: Axes, heading: str) -> None:
    """Explain the colours of the points that were drawn last, by their numbers."""
    dots: Any = ax.collections[-1]
    (heading,) = drawable([heading])
    bar = ax.figure.colorbar(dots, ax=ax)
    bar.set_label(heading, parse_math=False, family=font_families(heading))
    if np.ma.is_masked(dots.get_array()):
        add_legend(ax, [Line2D([], [], color=GREY, marker="o", ls="")], [NO_VALUE])


def _paint(colors: Any, n: int) -> dict[str, Any]:
    """Return the options of `scatter` that colour n points. "c" has an entry for each."""
    if np.isscalar(colors) or _is_one_color(colors, n):
        entries = [colors]
    else:
        entries = list(unmasked(colors))
        if len(entries) not in (1, n):
            raise InputError(
                f"colors has {len(entries)} entries for {n} objects. Give one for each."
            )
        values = _numbers(entries)
        if values is not None:
            return _scale(values)
    return {"c": np.broadcast_to(_rgba(entries), (n, 4))}


def _is_one_color(colors: Any, n: int) -> bool:
    """Tell red, green and blue from a number for each point, which has the right of way."""
    return not hasattr(colors, "iloc") and len(colors) != n and is_color_like(colors)


def _numbers(entries: list[Any]) -> Vector | None:
    """Numbers may come as text. But to matplotlib, "0" to "1" are shades of grey."""
    present = [entry for entry in entries if not is_missing(entry)]
    if all(isinstance(entry, Real | np.bool_) for entry in present):
        return np.array([np.nan if is_missing(entry) else float(entry) for entry in entries])
    return None if all(map(is_color_like, present)) else color_values(entries)


def _scale(values: Vector) -> dict[str, Any]:
    norm = Normalize()
    norm.autoscale(np.ma.masked_invalid(values))  # so that all groups share one scale
    cmap = plt.get_cmap().with_extremes(bad=GREY)
    return {"c": values, "cmap": cmap, "norm": norm, "plotnonfinite": True}


def _rgba(entries: list[Any]) -> Matrix:
    colors = [GREY if is_missing(entry) else entry for entry in entries]
    for color in colors:
        if not is_color_like(color):
            raise InputError(
                f"colors holds {str(color)!r}, which is neither a colour nor a number for each "
                "point. To give each category a colour of its own, pass a category for each point "
                "as groups=."
            )
    return to_rgba_array(colors)


def colors_by_group(colors: Any, groups: Grouping) -> Any:
    """Where `colors` has a colour for each group, repeat it for the group's points."""
    names = [name for name in groups.names if name != NO_GROUP]
    if isinstance(colors, Mapping):
        palette = {group_name(key): color for key, color in colors.items()}
        is_for_each_object = len(palette) >= len(groups.of_objects) > len(names)
        if is_for_each_object or palette.keys().isdisjoint(names):
            return colors
    elif isinstance(colors, list | tuple) and len(names) <= len(colors) < len(groups.of_objects):
        if is_color_like(colors):
            return colors
        palette = dict(zip(names, colors, strict=False))
    else:
        return colors
    return [palette.get(name, GREY) for name in groups.of_objects]


def draw_groups(ax: Axes, points: Matrix, groups: Grouping, colors: Any, ellipses: bool) -> None:
    """Draw each group with its marker, and with its own colour unless `colors` says otherwise."""
    group_of = np.array(groups.of_objects)
    printed = dict(zip(groups.names, drawable(groups.names), strict=True))
    room = min(capacity(ax, list(printed.values())), len(PALETTE) * len(MARKERS))
    named = _largest(groups, room)
    if colors is None:
        palette = {name: PALETTE[k % len(PALETTE)] for k, name in enumerate(named)}
        palette[NO_GROUP] = GREY
        colors = [palette.get(name, GREY) for name in groups.of_objects]
    style = _style(len(points)) | _paint(colors, len(points))
    layers = [(printed[name], group_of == name) for name in named]
    if len(named) < len(groups.names):
        layers.append((f"{len(groups.names) - len(named)} others", ~np.isin(group_of, named)))

    marks, inks = [], []
    for k, (_, members) in enumerate(layers):
        marker = MARKERS[(k + k // len(PALETTE)) % len(MARKERS)] if k < len(named) else "o"
        own: dict[str, Any] = style | {"c": style["c"][members], "marker": marker}
        marks.append(ax.scatter(*points[members].T, **own))
        inks.append(_common_color(own["c"]))
    if ellipses:
        _draw_ellipses(ax, points, group_of, dict(zip(named, inks, strict=False)))
    add_legend(ax, marks, [entry for entry, _ in layers], ELLIPSE_MEANING if ellipses else "")
    legend: Any = ax.get_legend()
    for mark, ink in zip(legend.legend_handles, inks, strict=True):
        mark.set(array=None, facecolor=ink, sizes=[LARGEST_POINT])  # however small the points are


def _largest(groups: Grouping, room: int) -> list[str]:
    """Return the groups that a legend with `room` entries can name, beside one for the rest."""
    if len(groups.names) <= room:
        return list(groups.names)
    largest = dict(Counter(groups.of_objects).most_common(room - 1))
    return [name for name in groups.names if name in largest]


def _common_color(c: Matrix) -> Any:
    """Return the colour that stands for a group: that of its points, if they all have the same."""
    return tuple(c[0]) if c.ndim == 2 and np.all(c == c[0]) else INK


def _draw_ellipses(ax: Axes, points: Matrix, group_of: Any, inks: dict[str, Any]) -> None:
    too_small = []
    for name, ink in inks.items():
        members = points[group_of == name]
        if name == NO_GROUP:
            continue
        if len(members) > 2:
            ax.add_patch(_ellipse(members, ink))
        else:
            too_small.append(name)
    if too_small:
        warn(f"an ellipse needs 3 points, so these groups have none: {listing(too_small)}.")


def _ellipse(points: Matrix, color: Any) -> Ellipse:
    variances, directions = np.linalg.eigh(np.cov(points.T))
    short, long = 2 * ELLIPSE_RADIUS * np.sqrt(np.maximum(variances, 0))
    angle = np.degrees(np.arctan2(directions[1, 1], directions[0, 1]))
    x, y = points.mean(axis=0)
    return Ellipse((x, y), long, short, angle=angle, ec=color, fc=(color, 0.08), lw=1.2)


def _style(n: int) -> dict[str, Any]:
    size = float(np.clip(4000 / n, 1, LARGEST_POINT))
    return {"s": size, "zorder": 3, "edgecolors": "white", "linewidths": 0.5 if n < 500 else 0}
