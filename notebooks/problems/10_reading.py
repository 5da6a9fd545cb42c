"""Which claims does a map support, together with its scree plot or its Shepard diagram?"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.spatial.distance import pdist, squareform

from mdslab.workbook.practice import Draws, Problem, number, total
from mdslab.workbook.practice.charts import Chart
from mdslab.workbook.practice.shared import pairs, squared_table, yes_or_no

TITLE = "Reading a result"
SECTION = "03_classical_mds.ipynb#How-many-dimensions-does-a-table-need?"
NAMES = "ABCDEF"
ASK = "Say whether each claim follows from the two pictures, and give a reason."

Figure = tuple[str, str]


class Claim(NamedTuple):
    text: str
    follows: bool
    reason: str


def draw(random: Draws) -> Problem:
    if random.choice([True, False]):
        case = random.choice(["flat", "deep", "not Euclidean"])
        x, values, delta = _classical_result(random, case)
        opening = "Classical MDS gave this map of six objects, and this scree plot."
        figure, claims = _scree_plot(values), _scree_claims(random, x, values, case)
        given = {"X": x, "delta": delta, "eigenvalues": values}
    else:
        case = random.choice(["straight", "curved", "too close", "too far"])
        x, delta, k = _ordinal_result(random, case)
        opening = (
            "Here is a map of six objects. In its Shepard diagram each dot is a pair, and the "
            f"staircase shows the disparities. The ring marks the pair {_pair(k)}."
        )
        figure, claims = _shepard_diagram(x, delta, k), _shepard_claims(random, x, k, case)
        given = {"X": x, "delta": squareform(delta)}
    claims = random.shuffled([*claims, _claim_about_axes(random, x)])
    hint = "Which picture could show this? A map alone says nothing of how well it fits."
    steps = [
        yes_or_no(follows, reason, name=f"claim{k}", ask=f"“{text}”", marks=2, hint=hint)
        for k, (text, follows, reason) in enumerate(claims, 1)
    ]
    return Problem(question=f"{opening} {ASK}", given=given, steps=steps, figures=[_map(x), figure])


def _pair(k: int) -> str:
    return " and ".join(NAMES[i] for i in pairs(6)[k])


def _is_legible(x: np.ndarray) -> bool:
    """No labels collide, and the eye can tell which pair is the closest."""
    d = np.sort(pdist(x))
    return bool(d[0] > 0.13 * d[-1] and d[1] > 1.3 * d[0])


def _claim_about_axes(random: Draws, x: np.ndarray) -> Claim:
    top = NAMES[x[:, 1].argmax()]
    unchanged = "Rotating or mirroring a map changes no distance"
    return random.choice(
        [
            Claim("The mirror image of the map fits just as well.", True, f"{unchanged}."),
            Claim("Turned by 45°, the map fits just as well.", True, f"{unchanged}."),
            Claim(f"A map with {top} at the bottom must fit worse.", False, f"{unchanged}."),
            Claim(
                f"{top} is at the top, so it is the largest of the objects.",
                False,
                f"{unchanged}, so “up” has no meaning of its own.",
            ),
        ]
    )


# A classical map and its scree plot


def _classical_result(random: Draws, case: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Choose eigenvalues with Σ|λ| = 100, and eigenvectors. Return X, the eigenvalues and δ."""
    rest = [0, 0, 0, 0]
    if case == "deep":
        rest = [random.integer(14, 22), random.integer(2, 7), 0, 0]
    elif case == "not Euclidean":
        rest = [random.integer(2, 8), 0, 0, -random.integer(4, 12)]
    left = 100 - sum(map(abs, rest))
    second = random.integer(24, left // 2 - 2)
    values = np.array([left - second, second, *rest])
    while True:
        u = [np.ones(6) / 6**0.5]
        for _ in range(4):  # Gram–Schmidt, whose signs do not depend on the machine as QR's do
            v = np.array(random.integers(6, -999, 999), float)
            v -= sum((v @ earlier) * earlier for earlier in u)
            u.append(v / np.linalg.norm(v))
        axes = np.transpose(u[1:])
        x = axes[:, :2] * values[:2] ** 0.5
        squared = squared_table(axes * values[[0, 1, 2, 3 if case == "deep" else 5]] @ axes.T)
        squared = squareform(squared, checks=False)
        misleads = case == "flat" or squared.argmin() != pdist(x).argmin()
        if squared.min() > 0 and misleads and _is_legible(x):
            return x, values, squareform(squared**0.5)


def _scree_claims(random: Draws, x: np.ndarray, values: np.ndarray, case: str) -> list[Claim]:
    kept, target = values[:2].sum(), random.choice([70, 80, 90])
    lost = "Only two eigenvalues differ from 0, so the map has every distance right."
    if case != "flat":
        lost = f"The map drops the eigenvalues {values[2]} and "
        lost += f"{number(values[3] or values[5])}, so its distances are not those of the table."
    negative = f"one is {number(values[5])}" if values[5] else "none is"
    closest = _pair(int(pdist(x).argmin()))
    least = [
        Claim(
            "No map in two dimensions has less strain.", True, "The Eckart–Young theorem says so."
        ),
        Claim(
            "No map in two dimensions has less stress.",
            case == "flat",
            lost if case == "flat" else "Classical MDS minimizes strain, and not stress.",
        ),
    ]
    return [
        Claim(
            f"The goodness of fit of the map is at least {target}%.",
            kept >= target,
            f"It is ({total(values[:2])})/({total(np.abs(values[values != 0]))}) = {kept}%.",
        ),
        Claim(
            "With enough dimensions, a map could have every distance right.",
            values[5] == 0,
            f"That is possible exactly when no eigenvalue is negative. Here {negative}.",
        ),
        Claim(
            f"{closest} have the smallest dissimilarity in the table.",
            case == "flat",
            f"They are the closest on the map. {lost}",
        ),
        random.choice(least),
    ]


def _scree_plot(values: np.ndarray) -> Figure:
    chart = Chart("number", (0.4, 6.6), "eigenvalue", (-20, 85))
    chart.ticks(range(1, 7), range(0, 81, 20))
    chart.line([(0.4, 0), (6.6, 0)], width=1)
    for k, value in enumerate(values, 1):
        chart.line([(k, 0), (k, value)], width=18)
        chart.label(k, max(value, 0), str(value))
    return f"A scree plot of the eigenvalues {', '.join(map(number, values))}.", chart.svg()


# A map and its Shepard diagram


def _ordinal_result(random: Draws, case: str) -> tuple[np.ndarray, np.ndarray, int]:
    """Make δ rise with the distances, except perhaps for one pair. Return X, δ and that pair."""
    while True:
        x = np.reshape(random.integers(12, 0, 80), (6, 2)) / 10
        d = pdist(x)
        if _is_legible(x) and 7 < d.max() < 9.5 and np.diff(np.sort(d)).min() > 0.02:
            break
    power = 1 if case == "straight" else random.choice([0.4, 2.5])
    delta = 9 * (d / d.max()) ** power
    order = d.argsort()
    if case == "too close":
        k = order[0]
        delta[k] = delta[order[-3:-1]].mean()
    elif case == "too far":
        k = order[-1]
        delta[k] = delta[order[1:3]].mean()
    else:
        k = random.choice([order[0], order[-1]])
    return x, delta, k


def _shepard_claims(random: Draws, x: np.ndarray, k: int, case: str) -> list[Claim]:
    in_order = case in ("straight", "curved")
    falls = "The dots rise from left to right, so each distance is its own disparity."
    place = "on" if in_order else {"too close": "far below", "too far": "far above"}[case]
    if not in_order:
        falls = f"The ringed dot is {place} the staircase, so that pair is out of order."
    extreme, side = ("smallest", "left") if k == pdist(x).argmin() else ("largest", "right")
    how, wanted = random.choice([("closer together", "too close"), ("further apart", "too far")])
    shape = "lie" if case == "straight" else "do not all lie"
    return [
        Claim(
            random.choice(
                ["The map keeps the order of all the dissimilarities.", "Non-metric Stress-1 is 0."]
            ),
            in_order,
            falls,
        ),
        Claim(
            f"{_pair(k)} have the {extreme} dissimilarity in the table.",
            in_order,
            f"Their dot is {'' if in_order else 'not '}the furthest to the {side}.",
        ),
        Claim(
            f"{_pair(k)} are {how} on the map than their disparity says they should be.",
            case == wanted,
            f"Their dot is {place} the staircase.",
        ),
        Claim(
            "A pair that is twice as far apart on the map has twice the dissimilarity.",
            case == "straight",
            f"The dots {shape} on a straight line through the origin.",
        ),
    ]


def _shepard_diagram(x: np.ndarray, delta: np.ndarray, k: int) -> Figure:
    d, order = pdist(x), delta.argsort()
    fitted = isotonic_regression(d[order]).x
    chart = Chart("dissimilarity δ", (0, 10), "distance d", (0, 10))
    chart.ticks(range(0, 11, 2), range(0, 11, 2))
    chart.line(list(zip(np.repeat(delta[order], 2)[1:], np.repeat(fitted, 2)[:-1], strict=True)))
    for pair in order:
        chart.dot(delta[pair], d[pair], ringed=pair == k)
    dots = ", ".join(f"({delta[pair]:.2f}, {d[pair]:.2f})" for pair in order)
    ring = f"({delta[k]:.2f}, {d[k]:.2f})"
    return f"A Shepard diagram. The dots (δ, d) are {dots}. The ring is at {ring}.", chart.svg()


def _map(x: np.ndarray) -> Figure:
    middle, reach = (x.max(axis=0) + x.min(axis=0)) / 2, 0.62 * np.ptp(x, axis=0).max()
    across, up = ((center - reach, center + reach) for center in middle)
    chart = Chart("axis 1", across, "axis 2", up)
    for name, point in zip(NAMES, x, strict=True):
        chart.dot(*point)
        chart.label(point[0], point[1], name)
    places = ", ".join(
        f"{name} at ({a:.1f}, {b:.1f})" for name, (a, b) in zip(NAMES, x, strict=True)
    )
    return f"A map with {places}.", chart.svg()
