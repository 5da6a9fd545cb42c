"""Chapter 4: one free point among three fixed ones, over the contours of stress and of τ."""

import numpy as np

from mdslab.inputs.arrays import Matrix
from mdslab.workbook.hands_on import HandsOn, stills

NAMES = ["P", "A", "B", "C"]  # P is free
# The fixed points lie near a line, so P has a minimum on each side of it.
FIXED = np.array([[-3.0, 0], [3, 0], [0, 1]])
DELTA = np.array([5.0, 4, 2])  # from P to each fixed point
OPENING_POINT = np.array([-4.5, 2.5])
LEVELS = [0.5, 1.5, 3, 5, 8, 12, 18, 26, 36, 50, 70]


def contours() -> HandsOn:
    """Chapter 4: move one point of a small map over the contours of stress and of its majorizer.

    >>> contours().name
    'contours'
    """
    return HandsOn(
        "contours",
        "Stress and its majorizer, for one point",
        "A point to drag over the contours of stress, with a circular contour of its majorizer.",
        task="Press Step until P stops, and watch the red circle stay inside the thick blue "
        "contour. Then drag P far below the three fixed points and step again: does it come back?",
        data={
            "names": NAMES,
            "anchors": FIXED,
            "delta": DELTA,
            "y": OPENING_POINT,
            "levels": LEVELS,
        },
        still=_still(OPENING_POINT),
    )


def _stress(x: Matrix) -> Matrix:
    """Return the stress of P's three pairs, for each place of P along the last axis of `x`."""
    d = np.linalg.norm(x[..., None, :] - FIXED, axis=-1)
    stress: Matrix = np.sum((DELTA - d) ** 2, axis=-1)
    return stress


def _still(y: Matrix) -> bytes:
    arms = y - FIXED
    targets = FIXED + arms * (DELTA / np.linalg.norm(arms, axis=1))[:, None]
    lowest = targets.mean(axis=0)
    across, up = np.meshgrid(np.linspace(-7, 7, 140), np.linspace(-5.5, 5.5, 110))
    grid = np.stack([across, up], axis=-1)
    along = np.linspace(-0.5, 3, 100)
    line = y + along[:, None] * (lowest - y)

    def tau(x: Matrix) -> Matrix:
        total: Matrix = np.sum((x[..., None, :] - targets) ** 2, axis=(-1, -2))
        return total

    with stills.drawing(6, 5) as still:
        left, right = still.axes
        stills.as_map(left)
        left.contour(across, up, _stress(grid), LEVELS, colors=stills.BLUE, linewidths=0.5)
        left.contour(across, up, _stress(grid), [_stress(y)], colors=stills.BLUE, linewidths=3)
        left.contour(across, up, tau(grid), [_stress(y)], colors=stills.RED, linewidths=2.5)
        left.plot(*FIXED.T, "o", color=stills.INK, markersize=8)
        left.plot(*lowest, "o", color=stills.RED, markersize=8)
        stills.handles(left, [y])
        stills.labels(left, np.vstack([y, FIXED]), NAMES)

        stills.as_chart(right, "along the step: 0 is P, 1 is the next point", "σ (blue), τ (red)")
        right.plot(along, _stress(line), color=stills.BLUE, linewidth=3)
        right.plot(along, tau(line), color=stills.RED, linewidth=2.5)
        right.set_ylim(0, 1.5 * float(_stress(y)))
    return still.png
