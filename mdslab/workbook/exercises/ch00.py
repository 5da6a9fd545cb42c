"""Chapter 0: start here."""

from ... import classical, datasets, smacof
from ..exercise import Exercise

_europe = datasets.european_cities()

EXERCISES = {
    "count-pairs": Exercise(
        hint="Each city has a distance to every other one. How often does that count each pair?",
        answer=45,
        slips={
            "That counts every cell, the zeros on the diagonal and both halves too.": 100,
            "That counts Denver–Miami and Miami–Denver as two distances.": 90,
            "That includes the diagonal, whose zeros say nothing.": 55,
        },
    ),
    "map-europe": Exercise(
        hint="Copy the line that made `fit` at the top of this chapter. A fit has .coords.",
        answer=classical(_europe).coords,
        is_map=True,
        slips={
            "That is the table itself. Scale it first.": _europe.values,
            "Those are the US cities. Pass `europe`.": classical(datasets.us_cities()).coords,
            "A good map, but by smacof. Use classical.": smacof(_europe, init="classical").coords,
        },
        tolerance=1e-3,
    ),
    "read-a-map": Exercise(
        hint="Which statement is still true after the page is turned upside down?",
        answer="b",
        slips={
            "A mirror image fits equally well, and there brie is on the left.": "a",
            "The map can be turned at will, so the top is not special.": "c",
        },
    ),
}
