"""Chapter 0: start here."""

import numpy as np

from mdslab import classical, datasets, smacof
from mdslab.formulas import distances
from mdslab.inputs.arrays import Matrix
from mdslab.workbook import Exercise

_europe = datasets.european_cities()


def _tables_and_maps() -> list[tuple[Matrix, Matrix]]:
    rng = np.random.default_rng(0)
    triangle = np.array([[0.0, 3, 4], [3, 0, 5], [4, 5, 0]])
    trials = [(triangle, np.array([[0.0, 5, 3], [5, 0, 5], [3, 5, 0]])), (triangle, triangle)]
    for n in (4, 5, 7, 10, 16, 30):
        places = rng.uniform(0, 100, (n, 2))
        trials.append((distances(places), distances(places + rng.normal(0, 8, (n, 2)))))
    return trials


EXERCISES = {
    "along-a-road": Exercise(
        hint=("To get from A to C, you pass through B.", "Add the two distances."),
        answer=7,
        slips={
            "That is 4 − 3. It would be right if C lay on the same side of B as A does.": 1,
            "That would be right if the road made a right angle at B. Here it is straight.": 5,
            "That is 3 × 4. The two distances must be added.": 12,
        },
    ),
    "smudged-entry": Exercise(
        hint=(
            "Draw A and B. Where can C be? There are only two places, and likewise for D.",
            "C is as far from A as from B, so it lies straight above or below their midpoint.",
            "Pythagoras gives each one's distance from the midpoint: 13² − 12² and 15² − 12² "
            "are both squares. Put C and D on opposite sides.",
        ),
        answer=14,
        slips={
            "That needs C, A and D in a straight line. Are both then still right for B?": 28,
            "That is possible, with C and D on the same side of AB. It is the smaller value.": 4,
            "That is 15 − 13, which needs A, C and D in a straight line. Draw it with B.": 2,
            "That is how far D is from the line AB. C is not on that line.": 9,
        },
    ),
    "four-remarks": Exercise(
        hint=(
            "What can you do to a drawing without changing any distance in it?",
            "Try each remark on a copy that is shifted, rotated or reflected.",
        ),
        answer="c",
        slips={
            "A mirror image has the same distances, and there they run the other way round.": "a",
            "Rotate the map by 90°: no distance changes, but the two axes are swapped.": "b",
            "Shift the map until S is at (0, 0). No distance changes.": "d",
        },
    ),
    "error-by-city": Exercise(
        hint=(
            "Start with the matrix of all the errors. Should +5 and −5 cancel?",
            "A row holds n entries, but one of them compares the city with itself.",
            "Use np.abs and .sum(axis=1), and divide by the number of other cities.",
        ),
        trials=_tables_and_maps,
        answer=lambda table, d: np.abs(table - d).sum(axis=1) / (len(d) - 1),
        slips={
            "That counts the zero on the diagonal in the mean. A city has only n − 1 others.": (
                lambda table, d: np.abs(table - d).mean(axis=1)
            ),
            "That is the total for each city. Divide it by the number of other cities.": (
                lambda table, d: np.abs(table - d).sum(axis=1)
            ),
            "Errors of opposite sign have cancelled. Take their sizes first.": (
                lambda table, d: (table - d).sum(axis=1) / (len(d) - 1)
            ),
            "That is the root of the mean square. Here, average the sizes of the errors.": (
                lambda table, d: np.sqrt(((table - d) ** 2).sum(axis=1) / (len(d) - 1))
            ),
            "That is one number for the whole map. Give one for each city, with axis=1.": (
                lambda table, d: np.abs(table - d).mean()
            ),
        },
    ),
    "misprint": Exercise(
        hint=(
            "Map the table, and ask which island fits worst. The misprint is probably in its row.",
            "The pair with the largest error may be correct. To test an entry, copy the table, "
            "swap the digits in both of its cells, map it again, and look at the largest error.",
            "Try that on each of the six entries in row 6. For only one, every error falls to "
            "under 1 km.",
        ),
        answer=64,
        slips={
            "That is the misprinted entry. What should it read?": 46,
            "The pair with the largest error is worth testing. Swap its digits and map the table "
            "again: do the errors disappear?": 53,
        },
        advice="With the right entry corrected, every error on the map is under 1 km.",
    ),
    "count-pairs": Exercise(
        retired=True,
        hint="Each city has a distance to every other one. How often does that count each pair?",
        answer=45,
        slips={
            "That counts every cell, the zeros on the diagonal and both halves too.": 100,
            "That counts Denver–Miami and Miami–Denver as two distances.": 90,
            "That includes the diagonal, whose zeros say nothing.": 55,
        },
    ),
    "map-europe": Exercise(
        retired=True,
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
        retired=True,
        hint="Which statement is still true after the page is turned upside down?",
        answer="b",
        slips={
            "A mirror image fits equally well, and there brie is on the left.": "a",
            "The map can be turned at will, so the top is not special.": "c",
        },
    ),
}
