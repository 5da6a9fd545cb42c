"""Chapter 3: a line to turn through a cloud whose B has the eigenvalues 80 and 20."""

import numpy as np

from mdslab import formulas
from mdslab.inputs.arrays import Matrix
from mdslab.workbook.hands_on import HandsOn, stills

EIGENVALUES = (80, 20)
LONG_AXIS = 30  # in degrees, as is the next
OPENING_LINE = 100


def projection() -> HandsOn:
    """Chapter 3: turn a line through a cloud, and try to beat the Eckart–Young bound.

    >>> projection().name
    'projection'
    """
    noise = np.random.default_rng(3).uniform(-1, 1, (20, 2))
    u, _, v_transposed = np.linalg.svd(noise - noise.mean(axis=0), full_matrices=False)
    round_cloud = u @ v_transposed  # its columns are centered and orthonormal
    axes = np.array([_direction(LONG_AXIS), _direction(LONG_AXIS + 90)])
    x = (round_cloud * np.sqrt(EIGENVALUES)) @ axes
    return HandsOn(
        "projection",
        "The best line through a cloud",
        "A line to turn through a cloud of points, with the strain of their shadows on it.",
        task="Turn the line until the strain is least, and then until it is greatest. How do those "
        "two strains come from the eigenvalues 80 and 20?",
        data={"x": x, "degrees": OPENING_LINE},
        still=_still(x),
    )


def _direction(degrees: float) -> Matrix:
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def _still(x: Matrix) -> bytes:
    direction = _direction(OPENING_LINE)
    feet = np.outer(x @ direction, direction)
    tip = 1.12 * np.linalg.norm(x, axis=1).max() * direction
    strain = formulas.strain(formulas.distances(x), (x @ direction)[:, None])
    greatest, least = np.square(EIGENVALUES)
    with stills.drawing(6, 5) as still:
        left, right = still.axes
        stills.as_map(left)
        left.plot([x[:, 0], feet[:, 0]], [x[:, 1], feet[:, 1]], color=stills.FAINT, linewidth=1)
        left.plot(*np.transpose([tip, -tip]), color=stills.GREEN, linewidth=3)
        left.plot(*x.T, "o", color=stills.INK)
        left.plot(*feet.T, "o", color=stills.GREEN, markerfacecolor="white")
        stills.handles(left, [tip, -tip])

        stills.as_chart(right, "angle of the line (degrees)", "strain")
        left.set_title("B has the eigenvalues {} and {}".format(*EIGENVALUES), fontsize=stills.TEXT)
        right.axhspan(0, least, color=stills.RED, alpha=0.25)
        right.text(178, 1.3 * least, f"Eckart–Young bound {least}", color=stills.RED, ha="right")
        right.set(xlim=(0, 180), xticks=range(0, 181, 45), ylim=(0, 1.08 * greatest))
        stills.handles(right, [[OPENING_LINE, strain]])
    return still.png
