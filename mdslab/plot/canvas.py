"""The workbook's look: colours, sizes and empty panels."""

from typing import Any

import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.axes import Axes

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = "#0072B2 #D55E00 #009E73 #E69F00 #CC79A7 #56B4E9".split()  # noqa: SIM905
GREY = "#8c8c8c"
PALETTE = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY)
MARKERS = "os^DvP"


def use_style() -> None:
    """Set matplotlib's defaults to large text, light frames and colour-blind-safe colours.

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
    plt.rcParams.update(style)


def panels(columns: int = 1, rows: int = 1, *, height: float = 4.4) -> Any:
    """Return one Axes, or a flat array of them, on a new figure. `height` is a row's, in inches.

    >>> left, right = panels(2)
    >>> left.figure is right.figure
    True
    """
    size = figure_size(columns, rows, height)
    axes = plt.subplots(rows, columns, figsize=size, layout="constrained", squeeze=False)[1]
    return axes.item() if axes.size == 1 else axes.ravel()


def figure_size(columns: int, rows: int, height: float) -> tuple[float, float]:
    return 7.5 if columns == 1 else 10.0, rows * height


def prepared(ax: Axes | None, title: str, height: float = 4.4) -> Axes:
    chosen: Axes = panels(height=height) if ax is None else ax
    if title:
        chosen.set_title(title)
    return chosen


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})".replace("$", r"\$") if unit else name
