"""Chapter 4: a wavy function, and the parabola that majorizes it at a supporting point."""

import numpy as np

from mdslab.workbook.hands_on import HandsOn, stills

SAFE_CURVATURE = 4.2  # the greatest second derivative of f(x) = x²/10 + sin 2x
CURVATURES = [1.2, 1.8, 2.8, SAFE_CURVATURE, 7, 12]
OPENING_POINT = 1.25


def majorization() -> HandsOn:
    """Chapter 4: drag the supporting point, take steps, and flatten the parabola until one fails.

    >>> majorization().name
    'majorization'
    """
    return HandsOn(
        "majorization",
        "Step to the lowest point of the parabola",
        "A wavy function, and a parabola that touches it at a supporting point that you can drag.",
        task="Drag the supporting point and press Step a few times: does it always end in the "
        "lowest valley? Then press Flatter until the parabola cuts the curve, and find a step "
        "that goes uphill.",
        data={"y": OPENING_POINT, "curvatures": CURVATURES, "safe": SAFE_CURVATURE},
        still=_still(OPENING_POINT),
    )


def _still(y: float) -> bytes:
    x = np.linspace(-4.5, 4.5, 300)
    f = x**2 / 10 + np.sin(2 * x)
    height = y**2 / 10 + np.sin(2 * y)
    slope = y / 5 + 2 * np.cos(2 * y)
    g = height + slope * (x - y) + SAFE_CURVATURE / 2 * (x - y) ** 2
    lowest = np.argmin(g)
    with stills.drawing(1) as still:
        (ax,) = still.axes
        stills.as_chart(ax, "x", "the function f (blue) and the parabola g (red)")
        ax.plot(x, f, color=stills.BLUE, linewidth=3)
        ax.plot(x, g, color=stills.RED, linewidth=2.5)
        ax.plot(x[lowest], g[lowest], "o", color=stills.RED, markersize=8)
        ax.plot(x[lowest], f[lowest], "o", color=stills.BLUE, markersize=8)
        ax.set(xlim=(-4.5, 4.5), ylim=(-1.6, 3.2))
        stills.handles(ax, [[y, height]])
    return still.png
