"""Legends under the axes, where they can hide no point, and small enough to leave the map room."""

from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties

from .fonts import drawable, font_families
from .labels import text_width

SHARE_OF_HEIGHT = 0.2
SMALLEST_TEXT = 8.0  # points
LONGEST_NAME = 28


def add_legend(ax: Axes, marks: Sequence[Any], names: Sequence[str], title: str = "") -> None:
    names = drawable(names)
    size = usual = FontProperties(size=plt.rcParams["legend.fontsize"]).get_size_in_points()
    while size > SMALLEST_TEXT and len(names) > capacity(ax, names, size):
        size -= 0.5
    ax.legend(
        marks,
        [_clipped(name).replace("$", r"\$") for name in names],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=min(len(names), _columns(ax, names, size)),
        prop={"size": size, "family": font_families("".join(names))},
        title=title or None,
        title_fontsize=size - 1,
        handlelength=2 if size == usual else 1,
        handletextpad=0.3,
        columnspacing=1.0,
        labelspacing=0.25,
        borderaxespad=3.4 * usual / size,
    )


def capacity(ax: Axes, names: Sequence[str], size: float = SMALLEST_TEXT) -> int:
    """Return how many entries like `names` fit under the axes."""
    rows = SHARE_OF_HEIGHT * _points(ax)[1] / (1.3 * size)
    return max(int(rows), 3) * _columns(ax, names, size)


def _columns(ax: Axes, names: Sequence[str], size: float) -> int:
    widest = max(text_width(_clipped(name)) for name in names)
    return max(1, int(_points(ax)[0] / (size * (widest + 2.5))))


def _points(ax: Any) -> tuple[float, float]:
    """Return about the width and the height that the axes will have."""
    width, height = 72 * ax.figure.bbox.size / ax.figure.dpi
    cell = ax.get_subplotspec()
    rows, columns = cell.get_geometry()[:2] if cell else (1, 1)
    return width / columns - 70, height / rows


def _clipped(name: str) -> str:
    """Shorten a name in the middle, since names that are alike tend to differ at the end."""
    half = LONGEST_NAME // 2
    return name if len(name) <= LONGEST_NAME else f"{name[: half - 1]}…{name[-half:]}"
