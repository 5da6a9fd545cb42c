"""The pieces that several of the workbook's own kinds use. Seeds depend on what they draw."""

from functools import cache
from itertools import combinations, product
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import pdist

from ...inputs.arrays import Matrix
from .draws import Draws
from .problem import Step
from .writing import index, matrix, number, table, total, vector

Whole = NDArray[np.int64]


def pairs(n: int) -> list[tuple[int, int]]:
    return list(combinations(range(n), 2))


def pair_names(n: int) -> list[str]:
    """Return "1, 2", "1, 3" and so on."""
    return [f"{i + 1}, {j + 1}" for i, j in pairs(n)]


def products(left: Any, right: Any) -> str:
    """Write an inner product term by term.

    >>> products([1, -2], [3, 4])
    '1×3 + (−2)×4'
    """
    terms = zip(left, right, strict=True)
    return " + ".join(f"{number(a, bracket=True)}×{number(b, bracket=True)}" for a, b in terms)


def squares(values: Any) -> str:
    """Write a sum of squares.

    >>> squares([3, -4])
    '3² + (−4)²'
    """
    return " + ".join(f"{number(value, bracket=True)}²" for value in values)


def squared_table(gram: Whole) -> Whole:
    """Return the squared distances that belong to a matrix of inner products."""
    lengths = gram.diagonal()
    return np.asarray(lengths[:, None] + lengths - 2 * gram)


@cache
def _whole_moves(longest: int) -> list[tuple[int, int]]:
    reach = range(-longest, longest + 1)
    lengths = {length**2 for length in range(1, longest + 1)}
    return [(a, b) for a, b in product(reach, reach) if a * a + b * b in lengths]


def points_at_whole_distances(random: Draws, n: int, longest: int) -> Whole:
    """Draw n points in the plane, not on one line, whose distances are whole numbers."""
    moves = _whole_moves(longest)
    allowed = set(moves)
    while True:
        points, places = [(0, 0)], moves
        while places and len(points) < n:
            x, y = random.choice(places)
            points.append((x, y))
            places = [(a, b) for a, b in places if (a - x, b - y) in allowed]
        if len(points) == n and any(a * y != b * x for a, b in points):
            return np.asarray(points - np.min(points, axis=0) + random.integers(2, -2, 1))


def distances_step(points: Whole, symbol: str) -> Step:
    """Ask for the distances of a map, whose points are called `symbol`."""
    n, d = len(points), pdist(points).round()
    gaps = [points[i] - points[j] for i, j in pairs(n)]
    order = ", ".join(f"({name})" for name in pair_names(n))
    rows = [
        [name, vector(gap), f"√({total(gap**2)}) = {number(length)}"]
        for name, gap, length in zip(pair_names(n), gaps, d, strict=True)
    ]
    return Step(
        name="distances",
        ask=f"Find the distances on the map, for the pairs {order}.",
        marks=3,
        answer=d,
        slips={
            "Those are the squared distances. Take their square roots.": d**2,
            "Those are city-block distances. Square the differences, add, and take the root.": (
                np.abs(gaps).sum(axis=1)
            ),
        },
        hint=(
            "Subtract one row from the other.",
            "Square the two differences, add, take the root.",
        ),
        working="Subtract the rows, and take the length of each difference."
        + table(["pair", f"{symbol}ᵢ − {symbol}ⱼ", "dᵢⱼ"], *rows)
        + f"The distances are **{vector(d)}**.",
    )


def b_step(squared: Whole, *, ask: str, marks: int, before: str = "", **more: Any) -> Step:
    """Ask for B = −½ JΔ⁽²⁾J. `before` is the start of the working."""
    n, means, grand = len(squared), squared.mean(axis=1), squared.mean()
    b = _centered(squared)
    lines = [
        f"b{index(i, j)} = −½ ({total([squared[i, j], -means[i], -means[j], grand])}) = "
        + number(b[i, j])
        for i in range(n)
        for j in range(i, n)
    ]
    return Step(
        name="B",
        ask=ask,
        marks=marks,
        answer=b,
        slips={
            "The factor −½ is missing.": -2 * b,
            "Every sign is reversed. The factor is −½, and not ½.": -b,
            "Every entry is twice too large. The factor is −½, and not −1.": 2 * b,
            "The grand mean is missing. Add it back before you multiply by −½.": b + grand / 2,
            "The grand mean must be added, and not subtracted.": b + grand,
            "The table is squared already. Do not square it again.": _centered(squared**2),
            "Double-center the squares themselves, and not their roots.": _centered(squared**0.5),
            "Only the columns are centered. Center the rows too.": -(squared - means) / 2,
            "Only the rows are centered. Center the columns too.": -(squared - means).T / 2,
        },
        hint=(
            "Each row of B must add up to 0. Does each of yours?",
            "Take the entry, subtract the means of its row and its column, add the grand mean, "
            "and multiply by −½.",
        ),
        working="\n".join(
            [
                f"{before}Each entry is −½ (entry − row mean − column mean + grand mean).",
                *lines,
                f"B is symmetric, so **B = {matrix(b)}**",
                f"Check: each row adds up to 0, as in {total(b[0])} = 0.",
            ]
        ),
        **more,
    )


def _centered(entries: Any) -> Matrix:
    means = entries.mean(axis=1)
    return np.asarray(-(entries - means[:, None] - means + entries.mean()) / 2)


def yes_or_no(is_so: bool, reason: str, **fields: Any) -> Step:
    """Return a step whose answer is yes or no. The reason is the reply to the wrong word."""
    right, wrong = ("yes", "no") if is_so else ("no", "yes")
    working = f"**{right.title()}.** {reason}"
    return Step(answer=right, slips={reason: wrong}, working=working, **fields)


def euclidean_step(eigenvalues: Whole, **more: Any) -> Step:
    """Ask whether a table is Euclidean. The eigenvalues are in descending order."""
    found = "none is" if eigenvalues[-1] >= 0 else f"one is {number(eigenvalues[-1])}"
    return yes_or_no(
        eigenvalues[-1] >= 0,
        f"A table is Euclidean exactly when no eigenvalue of B is negative. Here {found}.",
        name="euclidean",
        ask="Is the table Euclidean?",
        marks=1,
        hint="Look at the signs of the eigenvalues.",
        **more,
    )
