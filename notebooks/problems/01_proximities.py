"""Four ways to measure a dissimilarity, and a test of the triangle inequality."""

from itertools import combinations
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist, squareform

from mdslab.workbook.practice import Draws, Problem, Step, matrix, number, table, total, vector
from mdslab.workbook.practice.shared import pair_names, pairs, points_at_whole_distances, yes_or_no

TITLE = "Proximities"
SECTION = "01_proximities.ipynb#No-map-can-break-the-triangle-inequality"
SPECIES = "ABCDEFGH"


def draw(random: Draws) -> Problem:
    present = _presences(random)
    measured = points_at_whole_distances(random, 3, longest=17)
    measured = measured - measured.min(axis=0) + random.integers(2, 1, 6)
    measured[:, 0] += measured[:, 1].max()  # a pond is longer than it is wide
    delta = _dissimilarities(random, random.choice(["holds", "just holds", "fails", "fails"]))
    rows = [[f"pond {i + 1}", *present[i], *measured[i]] for i in range(3)]
    return Problem(
        question="Three ponds were searched for the species A to H. A 1 means that the species was "
        "found. The length and the width of each pond are in metres."
        + table(["", *SPECIES, "length", "width"], *rows)
        + "In (a) to (d), give three numbers, for the pairs (1, 2), (1, 3) and (2, 3).",
        given={"present": present, "measured": measured, "delta": delta},
        steps=[*_counting_steps(present), *_measuring_steps(measured), _triangle_step(delta)],
    )


def _presences(random: Draws) -> np.ndarray:
    """Every pair differs and shares a species, and some species is missing from both."""
    while True:
        present = np.reshape(random.integers(3 * len(SPECIES), 0, 1), (3, -1))
        if all(set(present[i] + present[j]) == {0, 1, 2} for i, j in pairs(3)):
            return present


def _counting_steps(present: np.ndarray) -> list[Step]:
    sums = np.array([present[i] + present[j] for i, j in pairs(3)])
    neither, one, both = ((sums == k).sum(axis=1) for k in range(3))
    matching, jaccard = one / len(SPECIES), one / (one + both)
    counts = zip(pair_names(3), both, one, neither, strict=True)
    fractions = ", ".join(f"{a}/({b} + {a})" for a, b in zip(one, both, strict=True))
    similarity = "Those are similarities. Count the species in which the two ponds differ."
    return [
        Step(
            name="matching",
            ask="Find the matching dissimilarities: the share of all 8 species that are found in "
            "just one of the two ponds.",
            marks=2,
            answer=matching,
            slips={
                similarity: 1 - matching,
                "Those are the counts. Divide them by the number of species.": one,
                "Divide by all 8 species, including those that neither pond has.": jaccard,
            },
            hint="Compare two rows, and count the species that have one 0 and one 1.",
            working="Count the species."
            + table(["pair", "in both", "in just one", "in neither"], *counts)
            + f"Divide “in just one” by 8: **({', '.join(f'{k}/8' for k in one)})**.",
        ),
        Step(
            name="jaccard",
            ask="Find the Jaccard dissimilarities: the same share, but only among the species that "
            "at least one of the two ponds has.",
            marks=2,
            answer=jaccard,
            slips={
                similarity: 1 - jaccard,
                "Leave out the species that neither pond has.": matching,
                "Divide by the species in at least one pond, and not by those in both.": one / both,
            },
            hint="Cross out the species that have a 0 in both rows, and count again.",
            working=f"Leave out “in neither”. That gives {fractions}, or **{vector(jaccard)}**.",
        ),
    ]


def _measuring_steps(measured: np.ndarray) -> list[Step]:
    signed = np.array([measured[i] - measured[j] for i, j in pairs(3)])
    gaps = np.abs(signed)
    cityblock, euclidean = gaps.sum(axis=1), pdist(measured).round()
    roots = ", ".join(f"√({total(gap**2)})" for gap in gaps)
    return [
        Step(
            name="cityblock",
            ask="From length and width, find the city-block distances: the sum of the two "
            "differences, without their signs.",
            marks=1,
            answer=cityblock,
            slips={
                "Those are the Euclidean distances. Here, nothing is squared.": euclidean,
                "Drop the sign of each difference before you add.": np.abs(signed.sum(axis=1)),
            },
            hint="Add the difference in length to the difference in width. Neither is negative.",
            working=f"The sums are {', '.join(map(total, gaps))}, or **{vector(cityblock)}**.",
        ),
        Step(
            name="euclidean",
            ask="From length and width, find the Euclidean distances.",
            marks=2,
            answer=euclidean,
            slips={
                "Those are the squared distances. Take their square roots.": euclidean**2,
                "Those are the city-block distances. Use Pythagoras.": cityblock,
            },
            hint="Square the two differences, add them, and take the square root.",
            working=f"By Pythagoras they are {roots}, or **{vector(euclidean)}**.",
        ),
    ]


def _triangles(delta: np.ndarray) -> list[tuple[Any, ...]]:
    """Return the name of each triangle, and its sides from the shortest to the longest."""
    return [
        (f"{i + 1}, {j + 1}, {k + 1}", *sorted([delta[i, j], delta[i, k], delta[j, k]]))
        for i, j, k in combinations(range(4), 3)
    ]


def _dissimilarities(random: Draws, case: str) -> np.ndarray:
    while True:
        delta = squareform(random.integers(6, 2, 9))
        least, second, *_ = sorted(a + b - c for _, a, b, c in _triangles(delta))
        found = {-1: "fails", 0: "just holds", 1: "holds"}[np.sign(least)]
        if found == case and second > 0:
            return delta


def _triangle_step(delta: np.ndarray) -> Step:
    triangles = _triangles(delta)
    name, a, b, c = min(triangles, key=lambda sides: sides[1] + sides[2] - sides[3])
    if c > a + b:
        reason = f"In the triangle {name}, the longest side is too long: {c} > {a} + {b}."
    else:
        tests = "; ".join(f"{number(c)} ≤ {a} + {b}" for _, a, b, c in triangles)
        reason = f"Test the longest side of each of the four triangles: {tests}."
    return yes_or_no(
        c <= a + b,
        reason + (" Equality is allowed." if c == a + b else ""),
        name="triangle",
        ask=f"Four other ponds have the dissimilarities {matrix(delta)}\nDo these obey the "
        "triangle inequality, δᵢⱼ ≤ δᵢₖ + δₖⱼ for all i, j and k?",
        marks=2,
        hint="Four objects make four triangles. In each, only the longest side can be too long.",
    )
