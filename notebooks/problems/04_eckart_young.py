"""From eigenvalues to the least strain, the share that is kept, and the dimension."""

from itertools import pairwise

import numpy as np

from mdslab.workbook.practice import Draws, Problem, Step, number, table, total
from mdslab.workbook.practice.shared import euclidean_step, squares

TITLE = "Eckart–Young"
SECTION = "03_classical_mds.ipynb#The-largest-eigenvalues-give-the-least-strain"


def draw(random: Draws) -> Problem:
    case = random.choice(["Euclidean", "Euclidean", "one negative", "one large negative"])
    p = random.choice([1, 2, 2, 3])
    values, percent = _eigenvalues_and_target(random, case, p)
    listed = random.shuffled(values)
    return Problem(
        question=f"For a table of {len(values)} objects, B has these eigenvalues, in no special "
        f"order: {', '.join(map(number, listed))}.\n\nThe strain of a map X is ‖B − XXᵀ‖². For any "
        "table, no map in p dimensions has less strain than the classical map.",
        given={"eigenvalues": listed, "p": p, "target": percent / 100},
        steps=[
            _strain_step(values, p),
            _share_step(values, p),
            _dimension_step(values, percent),
            _limit_step(values),
            euclidean_step(values),
        ],
    )


def _eigenvalues_and_target(random: Draws, case: str, p: int) -> tuple[np.ndarray, int]:
    """Cut a round total into pieces. A large negative is larger in size than one that is kept."""
    while True:
        size = random.choice([50, 50, 100])
        cuts = sorted(random.integers(random.integer(4, 5), 1, size - 1))
        values = sorted((b - a for a, b in pairwise([0, *cuts, size])), reverse=True)
        if case != "Euclidean":
            k = random.integer(1, 2) if case == "one large negative" else random.integer(3, 4)
            values[k] *= -1
        percent = random.choice([60, 70, 75, 80, 85, 90, 95])
        is_reached = 100 * values[0] < percent * size <= 100 * sum(v for v in values if v > 0)
        is_distinct = len({0, *map(abs, values)}) == len(values) + 1
        if is_reached and is_distinct and values[1 if p == 1 else 2] <= 25:
            return np.array(sorted([*values, 0], reverse=True)), percent


def _strain_step(values: np.ndarray, p: int) -> Step:
    dropped = values[p:]
    strain = (dropped**2).sum()
    by_size = np.sort(np.abs(values))[::-1]
    return Step(
        name="strain",
        ask=f"Find the least strain of a map with p = {p}.",
        marks=2,
        answer=strain,
        slips={
            "Square each dropped eigenvalue before you add.": np.abs(dropped).sum(),
            "Square each of the dropped eigenvalues, and then add.": dropped.sum() ** 2,
            "Those are the kept eigenvalues. Use the dropped ones.": (values[:p] ** 2).sum(),
            "The negative eigenvalue is dropped too, so its square counts.": (
                dropped.clip(0) ** 2
            ).sum(),
            "A map cannot keep a negative eigenvalue, however large.": (by_size[p:] ** 2).sum(),
            "Strain is the sum of squares itself. Take no root.": strain**0.5,
        },
        hint=("Put the eigenvalues in order first.", "Add the squares of those that are dropped."),
        working=f"In order, they are {', '.join(map(number, values))}. The map keeps "
        f"{', '.join(map(number, values[:p]))}, and drops the rest.\n"
        f"Strain = {squares(dropped)} = {total(dropped**2)} = **{strain}**.",
    )


def _share_step(values: np.ndarray, p: int) -> Step:
    kept, size = values[:p].sum(), np.abs(values).sum()
    return Step(
        name="share",
        ask="Find that map's goodness of fit: the kept eigenvalues as a share of Σ|λ|.",
        marks=2,
        answer=kept / size,
        slips={
            "The total counts a negative eigenvalue by its size, |λ|.": kept / values.sum(),
            "The total includes the size of the negative eigenvalue.": kept / values.clip(0).sum(),
            "That is the share that is lost.": 1 - kept / size,
            "Nothing is squared here.": (values[:p] ** 2).sum() / (values**2).sum(),
            "That is the percentage. Give it as a share, between 0 and 1.": 100 * kept / size,
        },
        hint="Add the kept eigenvalues. Divide by the sum of all of them, without their signs.",
        working=f"Σ|λ| = {total(np.abs(values))} = {size}. The map keeps {kept} of that, so the "
        f"goodness of fit is {kept}/{size} = **{kept / size:g}**.",
    )


def _dimension_step(values: np.ndarray, percent: int) -> Step:
    size, kept = np.abs(values).sum(), values.clip(0).cumsum()
    needed = int((100 * kept < percent * size).sum()) + 1
    slips = {}
    if 100 * kept[needed - 1] == percent * size:
        slips[f"Exactly {percent}% is enough."] = needed + 1
    return Step(
        name="dimension",
        ask=f"Find the smallest p whose goodness of fit is at least {percent}%.",
        marks=2,
        answer=needed,
        slips=slips,
        hint="Add the eigenvalues one at a time, from the largest, until you have enough.",
        working=f"The map must keep {percent}% of {size}, which is {number(percent * size / 100)}."
        + table(["p", *range(1, needed + 1)], ["kept", *kept[:needed]])
        + f"That is first reached at **p = {needed}**.",
    )


def _limit_step(values: np.ndarray) -> Step:
    lowest = values[-1]
    if lowest < 0:
        slips = {"No map can keep a negative eigenvalue, since it has no square root.": 0}
        working = "A negative eigenvalue has no square root, so every map drops it. The strain is "
        working += f"at least {squares([lowest])} = **{lowest**2}**."
    else:
        slips = {}
        working = f"A map with p = {len(values) - 1} drops only 0, so its strain is **0**."
    return Step(
        name="limit",
        ask="Find the least strain if the map may have any number of dimensions.",
        marks=1,
        answer=lowest**2,
        slips=slips,
        hint="Which eigenvalues can become axes?",
        working=working,
    )
