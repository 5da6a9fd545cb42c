"""Chapter 5: ten US cities, with springs between the near ones to cut or stiffen."""

import numpy as np

from mdslab import datasets, formulas, textbook
from mdslab.workbook.hands_on import HandsOn, stills

LONGEST_SPRING = 1400  # miles. The map is still rigid, and one cut makes a hinge of it.
WRONG_PAIR = ("Atlanta", "Chicago")
WRONG_MILES = 1187  # 600 too many
FULL_TINT = 600  # the error, in miles, at which a cell has its strongest colour


def cutting() -> HandsOn:
    """Chapter 5: cut or stiffen the springs between ten US cities, and pull.

    >>> cutting().name
    'cutting'
    """
    cities = datasets.us_cities()
    kept = cities.values <= LONGEST_SPRING
    x = textbook.smacof(cities.values, kept.astype(float), cities.traits["compass"])

    with stills.drawing(6, 5) as still:
        left, right = still.axes
        d = formulas.distances(x)
        shown = np.where(kept, cities.values, d)
        stills.spring_map(left, np.where(kept, cities.values, np.nan), x, cities.names)
        stills.atlas(right, shown, (d - cities.values) / FULL_TINT, cities.names, cut=~kept)

    return HandsOn(
        "cutting",
        "Cut the springs",
        "Ten cities joined by springs to cut, stiffen and pull, beside a table of the errors.",
        task="Cut Houston–Los Angeles, pull Seattle, and watch the two errors. Then reset, add the "
        "wrong entry for Atlanta–Chicago, and compare stiffening that spring with cutting it.",
        data={
            "names": cities.names,
            "delta": cities.values,
            "weights": kept.astype(int).tolist(),
            "x": x,
            "wrong": {
                "pair": [cities.names.index(name) for name in WRONG_PAIR],
                "miles": WRONG_MILES,
            },
            "fullTint": FULL_TINT,
        },
        still=still.png,
    )
