"""The parts of a still: the picture that stands in for a figure where scripts may not run.

They draw with matplotlib what `js/drawing/` draws in the browser, in the same colours.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike
from PIL import Image

from ... import formulas, plot
from ...inputs.arrays import Matrix
from ...plot.labels import PointLabels

# The light theme of js/drawing/frame.css.
PANEL = "#f6f7f9"
INK = "#1c1f24"
FAINT = "#555c66"
LINE = "#cfd4db"
RED = "#cc3311"
BLUE = "#0072b2"
GREEN = "#007a5a"
GOLD = "#f5b324"

SIZE = (11, 4.4)  # in inches: at DPI, about the size of a figure's panels in a notebook
DPI = 80
TEXT = 12  # in points: at DPI, about the size of a figure's text
COLOURS = 256  # a palette makes the PNG much smaller, and every notebook stores it
MOST_NAMES = 25  # more names than this are set in smaller type


@dataclass
class Still:
    """The `axes` to draw on and, once the drawing has ended, the picture as a `png`."""

    axes: list[Axes]
    png: bytes = b""


@contextmanager
def drawing(*widths: float) -> Iterator[Still]:
    """Yield a Still with a row of panels, whose widths are in the given proportions.

    Neither the notebook's own style nor its open figures have a part in it.
    """
    with matplotlib.style.context("default"):
        plot.use_style()
        figure = Figure(SIZE, dpi=DPI, layout="constrained")
        panels = figure.subplots(1, len(widths), squeeze=False, width_ratios=widths)
        still = Still(list(panels[0]))
        yield still
        full = BytesIO()
        figure.savefig(full, format="png", dpi=DPI)
    small = BytesIO()
    picture = Image.open(full).convert("RGB").quantize(COLOURS, Image.Quantize.MEDIANCUT)
    picture.save(small, "png", optimize=True)
    still.png = small.getvalue()


def as_map(ax: Axes) -> None:
    """Give a panel equal scales, a grey ground and no axes."""
    ax.set(facecolor=PANEL, xticks=[], yticks=[])
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.14)
    ax.spines[:].set_visible(False)


def as_chart(ax: Axes, across: str, up: str) -> None:
    """Give a panel a grid, and names for its axes."""
    ax.grid(color=LINE, linewidth=0.7)
    ax.set_axisbelow(True)
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0, labelcolor=FAINT, labelsize=TEXT - 1)
    ax.set_xlabel(across, fontsize=TEXT)
    ax.set_title(up, loc="left", fontsize=TEXT, fontweight="normal", parse_math=False)


def handles(ax: Axes, points: ArrayLike) -> None:
    """Draw the gold points that could be dragged."""
    across, up = np.transpose(points)
    ax.plot(across, up, "o", color=GOLD, markeredgecolor=INK, markersize=11, zorder=4)


def labels(ax: Axes, points: ArrayLike, names: Sequence[str]) -> None:
    """Write a name beside each point."""
    size = TEXT if len(names) <= MOST_NAMES else TEXT - 2
    ax.add_artist(PointLabels(np.asarray(points, float), names, size, INK))


def spring_map(ax: Axes, delta: Matrix, x: Matrix, names: Sequence[str]) -> None:
    """Draw named points, and for each pair that is not NaN a spring as wide as its error."""
    i, j = np.nonzero(np.triu(~np.isnan(delta), 1))
    ends = list(np.stack([x[i], x[j]], axis=1))
    errors = formulas.distances(x)[i, j] - delta[i, j]
    widths = np.minimum(8 * np.abs(errors) / delta[i, j].mean(), 4)
    widths *= min(15 / len(x), 1)  # the springs of a crowded map are thinner
    colours = [RED if error > 0 else BLUE for error in errors]
    dashes = ["-" if error > 0 else "--" for error in errors]
    as_map(ax)
    ax.add_collection(LineCollection(ends, colors=LINE, linewidths=0.8))
    springs = LineCollection(ends, colors=colours, linestyles=dashes, alpha=0.5)
    springs.set_linewidth(np.maximum(widths, 0.01))  # dashes need a width above 0
    ax.add_collection(springs)
    handles(ax, x)
    labels(ax, x, names)


def cell(ax: Axes, row: int, column: int, text: str, tint: float, *, dotted: bool = False) -> None:
    """Draw a cell of a table. Its `tint` runs from −1, blue, to 1, red."""
    colour = to_rgba(RED if tint > 0 else BLUE, 0.6 * min(abs(tint), 1))
    box = Rectangle((column, row), 0.94, 0.94, facecolor=colour, edgecolor=LINE)
    if dotted:
        box.set(linestyle=":", edgecolor=FAINT)
    ax.add_patch(box)
    ax.text(column + 0.47, row + 0.5, text, ha="center", va="center", fontsize=TEXT - 2)


def atlas(ax: Axes, values: Matrix, tints: Matrix, names: Sequence[str], cut: ArrayLike) -> None:
    """Draw a table as a road atlas does: a triangle, with each name at the end of its row."""
    n = len(names)
    is_cut = np.broadcast_to(cut, (n, n))
    # The lowest rows leave the least room for a name, so the shortest names go there.
    order = sorted(range(n), key=lambda k: -len(names[k]))
    for row, i in enumerate(order):
        ax.text(row + 0.05, row + 0.5, names[i], va="center", fontsize=TEXT)
        for column, j in enumerate(order[:row]):
            cell(ax, row, column, f"{values[i, j]:.0f}", tints[i, j], dotted=bool(is_cut[i, j]))
    for row, (meaning, tint) in enumerate({"too far apart": 0.8, "too close": -0.8}.items()):
        cell(ax, row, n - 3, "", tint)
        ax.text(n - 1.95, row + 0.5, meaning, va="center", fontsize=TEXT - 2, color=FAINT)
    ax.set(xlim=(-0.05, n + 0.3), ylim=(n, 0))
    ax.set_axis_off()
