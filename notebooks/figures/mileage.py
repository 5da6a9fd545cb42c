"""Chapter 0: ten US cities on a ring, to drag until they fit their table."""

import csv

import numpy as np

from mdslab import datasets, formulas
from mdslab.bundled import folder
from mdslab.inputs.arrays import Matrix
from mdslab.workbook.hands_on import HandsOn, stills

MIDDLE_LONGITUDE = -97
MIDDLE_LATITUDE = 38
EARTH_RADIUS = 3959  # miles
FULL_TINT = 900  # the error, in miles, at which a cell has its strongest colour


def mileage() -> HandsOn:
    """Chapter 0: drag ten US cities until they fit their table, or let SMACOF finish.

    >>> mileage().name
    'mileage'
    """
    cities = datasets.us_cities()
    turns = 2 * np.pi * np.arange(10) / 10
    x = np.column_stack([1200 * np.sin(turns), 850 * np.cos(turns)])

    with stills.drawing(6, 5) as still:
        left, right = still.axes
        errors = formulas.distances(x) - cities.values
        stills.spring_map(left, cities.values, x, cities.names)
        stills.atlas(right, cities.values, errors / FULL_TINT, cities.names, cut=False)

    return HandsOn(
        "mileage",
        "Make the map yourself",
        "Ten cities to drag until their distances match the mileage table.",
        task="Drag the cities until the typical error is under 150 miles, and then let the "
        "computer finish. Is north at the top, and could the table have told you?",
        data={
            "names": cities.names,
            "delta": cities.values,
            "x": x,
            "places": _miles("us_city_places"),
            "outline": _miles("us_outline").round(),
            "fullTint": FULL_TINT,
        },
        still=still.png,
    )


def _miles(name: str) -> Matrix:
    """Read a file of places in the US, and flatten them to miles east and north of its middle.

    The projection keeps the distance and the bearing from the middle (azimuthal equidistant).
    """
    with open(folder("data") / f"{name}.csv", encoding="utf-8", newline="") as file:
        places = [(row["longitude"], row["latitude"]) for row in csv.DictReader(file)]
    longitude, latitude = np.array(places, float).T
    east = np.radians(longitude - MIDDLE_LONGITUDE)
    north = np.radians(latitude)
    middle = np.radians(MIDDLE_LATITUDE)
    x = np.cos(north) * np.sin(east)
    y = np.cos(middle) * np.sin(north) - np.sin(middle) * np.cos(north) * np.cos(east)
    sine = np.hypot(x, y)  # of the angle between the place and the middle
    stretch = EARTH_RADIUS * np.arcsin(sine) / sine
    return np.column_stack([stretch * x, stretch * y])
