"""Chapter 8: twelve European cities, at rest in a local minimum that is not the best."""

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree

from mdslab import datasets, formulas, textbook
from mdslab.inputs.arrays import Matrix
from mdslab.workbook.hands_on import HandsOn, stills

POWER = 1.5  # with this power the Gower rank is 2, so the best flat map has a certificate
IN_AFRICA = (300, -1300)  # where Helsinki starts, in miles east and north


def basins() -> HandsOn:
    """Chapter 8: drag a city from one basin into another, and collect the local minima.

    >>> basins().name
    'basins'
    """
    europe = datasets.european_cities()
    delta = europe.values**POWER
    delta /= np.sqrt(np.sum(delta**2) / 2)
    compass = europe.traits["compass"]
    start = compass.copy()
    start[europe.labels.index("Helsinki")] = IN_AFRICA
    x = textbook.procrustes(textbook.smacof(delta, np.ones_like(delta), start), compass)
    # The small maps join near cities, so that a city on the wrong side shows as a long line.
    tree = np.transpose(minimum_spanning_tree(delta).nonzero()).tolist()
    return HandsOn(
        "basins",
        "Hunt for the best minimum",
        "Twelve cities at rest in a local minimum, to drag into other ones.",
        task="Move Helsinki a little and let go, and then carry it across the map. Collect four "
        "minima: how do you know when to stop looking for a better one?",
        data={"names": europe.names, "delta": delta, "x": x, "tree": tree},
        still=_still(delta, x, list(europe.names), tree),
    )


def _still(delta: Matrix, x: Matrix, names: list[str], tree: list[list[int]]) -> bytes:
    stress = formulas.stress(delta, np.ones_like(delta), x)
    with stills.drawing(3, 1) as still:
        left, right = still.axes
        stills.spring_map(left, delta, x, names)
        stills.as_map(right)
        for pair in tree:
            right.plot(*x[pair].T, "o-", color=stills.FAINT, linewidth=1, markersize=4)
        right.set_box_aspect(0.8)
        right.set_title("Minima found so far", fontsize=stills.TEXT)
        right.set_xlabel(f"stress {stress:.5f}", fontsize=stills.TEXT)
    return still.png
