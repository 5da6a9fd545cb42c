"""Chapter 2: five points and an origin, beside the matrices D², XXᵀ and B."""

import numpy as np
from matplotlib.axes import Axes

from mdslab import formulas
from mdslab.inputs.arrays import Matrix
from mdslab.workbook.hands_on import HandsOn, stills

NAMES = ["P", "Q", "R", "S", "T"]
FULL_TINT = 35  # the entry at which a cell has its strongest colour


def centering() -> HandsOn:
    """Chapter 2: drag five points or the origin, and see which of D², XXᵀ and B change.

    >>> centering().name
    'centering'
    """
    x = np.array([[-3.0, -1], [-1, 2], [0, -2], [1, 1], [3, 0]])
    origin = np.array([-2.0, -3])
    return HandsOn(
        "centering",
        "What the origin changes",
        "Five points and an origin to drag, beside the matrices D², XXᵀ and B.",
        task="Drag the origin until XXᵀ equals B. Then move one point, and see which entries of "
        "each matrix change.",
        data={"names": NAMES, "x": x, "origin": origin, "fullTint": FULL_TINT},
        still=_still(x - origin),
    )


def _still(x: Matrix) -> bytes:
    d = formulas.distances(x)
    matrices = {"D²": d**2, "XXᵀ": x @ x.T, "B": formulas.double_center(d)}
    centroid = x.mean(axis=0)
    with stills.drawing(5, 3, 3, 3) as still:
        left, *others = still.axes
        stills.as_map(left)
        left.axhline(0, color=stills.FAINT, linewidth=1)
        left.axvline(0, color=stills.FAINT, linewidth=1)
        left.plot(0, 0, "s", color=stills.GOLD, markersize=12, markeredgecolor=stills.INK)
        left.plot(*centroid, "x", color=stills.GREEN, markersize=10, markeredgewidth=2.5)
        stills.handles(left, x)
        stills.labels(left, np.vstack([x, [0, 0], centroid]), [*NAMES, "origin", "centroid"])
        for ax, (title, matrix) in zip(others, matrices.items(), strict=True):
            _draw_matrix(ax, title, matrix)
    return still.png


def _draw_matrix(ax: Axes, title: str, matrix: Matrix) -> None:
    for (row, column), value in np.ndenumerate(matrix):
        text = str(round(value)).replace("-", "−")
        stills.cell(ax, row, column, text, -value / FULL_TINT)
    ax.set(xlim=(-0.05, len(matrix)), ylim=(len(matrix), -0.05), aspect="equal", title=title)
    ax.set_axis_off()
