"""The workbook's look: colours, sizes and empty panels."""

from collections.abc import Collection
from typing import Any
from weakref import WeakKeyDictionary

import matplotlib.figure
import matplotlib.pyplot as plt
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from scipy.spatial.distance import squareform

from ..engine.axes import padded
from ..inputs.arrays import Matrix
from ..inputs.errors import InputError

# Colours that differ in lightness as well as hue, so that they survive colour blindness.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = "#0072B2 #CC3311 #009E73 #E69F00 #CC79A7 #56B4E9".split()  # noqa: SIM905
GREY = "#8c8c8c"
INK = "#333333"
PALETTE = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY)
MARKERS = "os^DvP"
# TrueType fonts in a PDF or a PostScript file. Many journals refuse matplotlib's default, Type 3.
TRUE_TYPE: dict[Any, Any] = {"pdf.fonttype": 42, "ps.fonttype": 42}

# For each map of chosen axes, their columns, so that what is drawn over it uses the same ones.
DRAWN_COLUMNS: WeakKeyDictionary[Axes, list[int]] = WeakKeyDictionary()


class Figure(matplotlib.figure.Figure):
    """A figure that is saved with TrueType fonts, even if `use_style` was not called."""

    def savefig(self, fname: Any, **options: Any) -> None:
        # PdfPages writes its fonts later, when it is closed, and they must match its text.
        is_one_page_of_many = hasattr(fname, "get_pagecount")
        with plt.rc_context({} if is_one_page_of_many else TRUE_TYPE):
            super().savefig(fname, **options)


def use_style() -> None:
    """Set matplotlib's defaults to large text, light frames and colour-blind-safe colours.

    Examples
    --------
    >>> with plt.rc_context():
    ...     use_style()
    ...     plt.rcParams["font.size"]
    12.0
    """
    style: dict[Any, Any] = {
        "font.size": 12,
        "axes.titlesize": 13,
        "axes.prop_cycle": cycler(color=PALETTE),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.edgecolor": "#555555",
        "xtick.labelsize": 11,
        "ytick.labelsize": 11,
        "legend.frameon": False,
        "legend.fontsize": 11,
        "lines.linewidth": 2,
        "figure.dpi": 110,
    }
    plt.rcParams.update(style | TRUE_TYPE)


def panels(
    columns: int = 1, rows: int = 1, *, height: float = 4.4, solid: Collection[int] = ()
) -> Any:
    """Make a new figure with a grid of empty panels.

    Parameters
    ----------
    columns, rows : int
        The size of the grid.
    height : float
        The height of a row, in inches.
    solid : collection of int
        The positions, counted from 0, of the panels that are 3-D.

    Returns
    -------
    Axes, or list of Axes
        One panel, or all of them row by row.

    Examples
    --------
    >>> left, right = panels(2)
    >>> left.figure is right.figure
    True
    """
    size = figure_size(columns, rows, height)
    figure = plt.figure(figsize=size, layout="constrained", FigureClass=Figure)
    axes = [
        figure.add_subplot(rows, columns, k + 1, projection="3d" if k in solid else None)
        for k in range(rows * columns)
    ]
    return axes[0] if len(axes) == 1 else axes


def figure_size(columns: int, rows: int, height: float) -> tuple[float, float]:
    return 7.5 if columns == 1 else 10.0, rows * height


def prepared(ax: Axes | None, title: str, height: float = 4.4) -> Axes:
    chosen: Axes = panels(height=height) if ax is None else ax
    if title:
        chosen.set_title(title)
    return chosen


def flat(ax: Axes) -> Axes:
    if ax.name == "3d":
        raise InputError("this is drawn on flat axes only. Give the map ax=plot.panels().")
    return ax


def drawn_axes(ax: Axes, x: Any) -> Matrix:
    """Return the two columns of `x` that the map on `ax` shows: by default, the first two."""
    columns = DRAWN_COLUMNS.get(ax, [0, 1])
    x = np.asarray(x, dtype=float)
    return padded(x, max(x.shape[1], max(columns) + 1))[:, columns]


def square(matrix: Any) -> Matrix:
    values = np.asarray(matrix, dtype=float)
    return squareform(values) if values.ndim == 1 else values


def require_field(result: object, field: str, source: str) -> None:
    if not hasattr(result, field):
        cure = "Pass its .landmark_fit." if hasattr(result, "landmark_fit") else f"Pass {source}."
        raise InputError(f"a {type(result).__name__} has no {field} to draw. {cure}")


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})".replace("$", r"\$") if unit else name
