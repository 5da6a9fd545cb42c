"""Chapter 7: five cities, badly placed, beside the Shepard diagram of their ten pairs."""

import numpy as np

from mdslab import datasets, formulas, textbook
from mdslab.inputs.arrays import Matrix
from mdslab.workbook.hands_on import HandsOn, stills

CHOSEN = [0, 3, 4, 7, 9]  # the five US cities whose ten distances lie furthest from any tie


def staircase() -> HandsOn:
    """Chapter 7: drag five cities or their dots in a Shepard diagram, and see the pooling.

    >>> staircase().name
    'staircase'
    """
    cities = datasets.us_cities()
    delta = cities.values[np.ix_(CHOSEN, CHOSEN)]
    names = [cities.names[k] for k in CHOSEN]
    x = np.array([[300.0, -600], [-100, 500], [-1000, -500], [-700, 300], [1000, 200]])
    truth = textbook.procrustes(textbook.classical(delta, 2), cities.traits["compass"][CHOSEN])
    return HandsOn(
        "staircase",
        "Only the order counts",
        "Five cities to drag, beside a Shepard diagram whose staircase follows them.",
        task="Drag a dot sideways, and see when Stress-1 changes. Then reset, move the cities "
        "until Stress-1 is 0, and press Show the true map.",
        data={"names": names, "delta": delta, "x": x, "truth": truth},
        still=_still(delta, x, names),
    )


def _still(delta: Matrix, x: Matrix, names: list[str]) -> bytes:
    i, j = np.triu_indices(len(x), 1)
    order = np.argsort(delta[i, j])
    data = delta[i, j][order]
    d = formulas.distances(x)[i, j][order]
    d_hat = textbook.pava(d, np.ones_like(d))
    with stills.drawing(1, 1) as still:
        left, right = still.axes
        stills.as_map(left)
        left.plot(x[[i, j], 0], x[[i, j], 1], color=stills.LINE, linewidth=0.8)
        stills.handles(left, x)
        stills.labels(left, x, names)

        stills.as_chart(right, "dissimilarity δ", "distance d")
        right.vlines(data, d, d_hat, color=stills.FAINT, linewidth=1)
        right.step(data, d_hat, where="mid", color=stills.GREEN, linewidth=3)
        stills.handles(right, np.column_stack([data, d]))
        right.set(xlim=(0, 1.1 * data.max()), ylim=(0, 1.1 * data.max()))
    return still.png
