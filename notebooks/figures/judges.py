"""Chapter 16: six relatives, and two invented judges who stretch the same two axes."""

import numpy as np

from mdslab import formulas
from mdslab.inputs.arrays import Matrix
from mdslab.workbook.hands_on import HandsOn, stills

NAMES = ("grandfather", "grandmother", "father", "mother", "son", "daughter")
COMMON_MAP = np.array([[-1.0, 1], [1, 1], [-1, 0], [1, 0], [-1, -1], [1, -1]])
JUDGES = ("Ada", "Bo")
TRUE_SALIENCES = np.array([[1.6, 0.4], [0.4, 1.6]])
OPENING_SALIENCES = np.array([[1, 1], TRUE_SALIENCES[1]])  # Ada's are left for the learner to find
MOST_SALIENCE = 2
AXIS_LENGTH = 2.2  # from the center to the handle, which is beyond every stretched point


def judges() -> HandsOn:
    """Chapter 16: stretch a common map into a judge's own, and then try to turn its axes.

    >>> judges().name
    'judges'
    """
    deltas = np.array([formulas.distances(COMMON_MAP * row) for row in TRUE_SALIENCES])
    return HandsOn(
        "judges",
        "One map, stretched by each judge",
        "Two judges' saliences to drag, and the common map that they stretch, with axes to turn.",
        task="Drag Ada's saliences until her map fits her table. Then turn the axes: at which "
        "angles can both judges be fitted exactly?",
        data={
            "names": NAMES,
            "judges": JUDGES,
            "g": COMMON_MAP,
            "deltas": deltas,
            "saliences": OPENING_SALIENCES,
            "most": MOST_SALIENCE,
            "radius": AXIS_LENGTH,
        },
        still=_still(deltas[0]),
    )


def _still(delta: Matrix) -> bytes:
    with stills.drawing(2, 3) as still:
        left, right = still.axes
        stills.as_chart(left, "salience of axis 1", "salience of axis 2")
        left.set(xlim=(0, MOST_SALIENCE), ylim=(0, MOST_SALIENCE))
        stills.handles(left, OPENING_SALIENCES)
        stills.labels(left, OPENING_SALIENCES, JUDGES)
        right.plot([-AXIS_LENGTH, AXIS_LENGTH], [0, 0], color=stills.GREEN)
        right.plot([0, 0], [-AXIS_LENGTH, AXIS_LENGTH], color=stills.GREEN)
        stills.spring_map(right, delta, COMMON_MAP, NAMES)
        right.set_title("Ada's map", loc="left", fontsize=stills.TEXT, fontweight="normal")
    return still.png
