"""Disparities by pooling adjacent violators, and Stress-1."""

from itertools import accumulate
from math import gcd, isqrt

import numpy as np

from mdslab.workbook.practice import Draws, Problem, Step, number, total, vector

TITLE = "Monotone regression"
SECTION = "07_nonmetric_mds.ipynb#Monotone-regression-finds-the-nearest-sequence-that-never-falls"

# What the distances of one block are above and below their mean
Blocks = list[tuple[int, ...]]
SINGLE: Blocks = [(0,)]
PAIRS: Blocks = [(1, -1), (2, -2), (3, -3)]
LOOKING_BACK: Blocks = [(1, 2, -3), (1, 3, -4), (2, 3, -5), (1, 1, -2), (2, 2, -4), (1, 2, 3, -6)]
GOING_ON: Blocks = [(3, -1, -2), (3, -2, -1), (4, -1, -3), (4, -3, -1), (2, -1, -1), (1, 3, -2, -2)]
TIE: Blocks = [(0, 0)]
CASES = [
    [LOOKING_BACK, SINGLE, SINGLE, SINGLE],
    [LOOKING_BACK, PAIRS, SINGLE],
    [GOING_ON, PAIRS, SINGLE],
    [PAIRS, PAIRS, SINGLE, SINGLE],
    [LOOKING_BACK, TIE, PAIRS],
]


def draw(random: Draws) -> Problem:
    d, fitted = _distances_and_disparities(random)
    error, size = ((d - fitted) ** 2).sum(), (d**2).sum()
    stress1 = isqrt(error * size) / size
    return Problem(
        question=f"From a map, {len(d)} pairs are listed in order of increasing dissimilarity δ. "
        f"Their distances d are {', '.join(map(number, d))}.",
        given={"distances": d},
        steps=[
            _disparities_step(d, fitted),
            Step(
                name="error",
                ask="Find the sum of the squared differences between distances and disparities.",
                marks=1,
                answer=error,
                slips={"Square each difference.": np.abs(d - fitted).sum()},
                hint="A distance that was not pooled adds 0.",
                working=f"The differences are {vector(d - fitted)}. Their squares add up to "
                f"**{error}**.",
                uses=("disparities",),
                follows=lambda fitted: ((d - fitted) ** 2).sum(),
            ),
            Step(
                name="stress1",
                ask="Find Stress-1.",
                marks=2,
                answer=stress1,
                slips={
                    "Take the square root.": error / size,
                    "Divide by the squared distances, and not the squared disparities.": (
                        error / (size - error)
                    )
                    ** 0.5,
                    "Divide by the sum of the squared distances.": (error / d.sum()) ** 0.5,
                    "Divide by the sum of the squared distances before the root.": error**0.5,
                },
                hint="Divide your sum by Σd², and take the square root.",
                working=f"Σd² = {total(d**2)} = {size}.\nStress-1 = √({error}/{size}) = "
                f"√({number(error / size)}) = **{number(stress1)}**.",
                uses=("error",),
                follows=lambda error: (error / size) ** 0.5,
            ),
        ],
    )


def _distances_and_disparities(random: Draws) -> tuple[np.ndarray, np.ndarray]:
    """Put blocks at rising levels, until Stress-1 is a fraction with a small denominator."""
    case = random.choice(CASES)
    while True:
        blocks = [random.choice(options) for options in random.shuffled(case)]
        errors = [error for block in blocks for error in block]
        error = sum(e * e for e in errors)
        for _ in range(10):
            levels = accumulate(random.integers(len(blocks), 1, 6))
            fitted = [level for level, block in zip(levels, blocks, strict=True) for _ in block]
            d = [level + e for level, e in zip(fitted, errors, strict=True)]
            size = sum(length * length for length in d)
            root = isqrt(error * size)
            if root**2 == error * size and min(d) > 0 and size // gcd(root, size) <= 20:
                return np.array(d), np.array(fitted)


def _mean(block: list[int]) -> float:
    return sum(block) / len(block)


def _pooling(d: np.ndarray) -> list[str]:
    """Pool from left to right, and return a line for each thing that is done."""
    blocks, lines = [], []
    for value in d:
        blocks.append([value])
        lead = ""
        while len(blocks) > 1 and _mean(blocks[-2]) > _mean(blocks[-1]):
            before, after = blocks[-2:]
            blocks[-2:] = [before + after]
            lines.append(
                f"{lead}{number(_mean(before))} > {number(_mean(after))}, so pool them: "
                f"({total(blocks[-1])})/{len(blocks[-1])} = {number(_mean(blocks[-1]))}."
            )
            lead = "Look back: "
        if len(blocks) > 1 and lead:
            lines[-1] += f" {lead}{number(_mean(blocks[-2]))} ≤ {number(_mean(blocks[-1]))}."
        elif len(blocks) > 1 and _mean(blocks[-2]) == value:
            lines.append(f"From {value} to {value} the list does not fall.")
    return lines


def _pooled_wrongly(d: np.ndarray, *, looks_back: bool) -> list[float]:
    """Either never look back, or give two blocks the mean of their two values."""
    means, sizes = [], []
    for value in d:
        means.append(value)
        sizes.append(1)
        while len(means) > 1 and means[-2] > means[-1]:
            a, b = (1, 1) if looks_back else sizes[-2:]
            means[-2:] = [(a * means[-2] + b * means[-1]) / (a + b)]
            sizes[-2:] = [sum(sizes[-2:])]
            if not looks_back:
                break
    return list(np.repeat(means, sizes))


def _disparities_step(d: np.ndarray, fitted: np.ndarray) -> Step:
    return Step(
        name="disparities",
        ask="Find the disparities, before any rescaling.",
        marks=4,
        answer=fitted,
        slips={
            "Your list still falls. After you pool, look back at the value before the block.": (
                _pooled_wrongly(d, looks_back=False)
            ),
            "A block's value is the mean of all its original distances, and not of two means.": (
                _pooled_wrongly(d, looks_back=True)
            ),
            "Do not sort. Each pair keeps its place, and neighbours are pooled.": np.sort(d),
            "Give a block its mean, and not its largest value.": np.maximum.accumulate(d),
        },
        hint=(
            "The disparities never fall, and they have the same sum as the distances. Do yours?",
            "Where the list falls, replace both values by their mean. Then look back.",
        ),
        working="\n".join(_pooling(d)) + f"\nThe disparities are **{vector(fitted)}**.\n"
        f"Check: both lists add up to {d.sum()}.",
    )
