"""Chapter 1: proximities."""

from typing import Any

import numpy as np
from scipy.spatial.distance import squareform

from mdslab import datasets
from mdslab.formulas import distances, double_center
from mdslab.inputs.arrays import Matrix
from mdslab.workbook import Exercise


def _counts() -> list[tuple[Matrix]]:
    rng = np.random.default_rng(1)
    tables = [np.array([[4.0, 1], [3, 16]]), datasets.occupational_status().values.copy()]
    tables += [rng.integers(1, 9, (n, n)) + np.diag(rng.uniform(9, 90, n)) for n in (3, 4, 6, 12)]
    return [(table,) for table in tables]


def _minus_log(counts: Matrix, sizes: Any) -> Matrix:
    similarity = counts / sizes
    return np.asarray(-np.log((similarity + similarity.T) / 2))


def _sizes(counts: Matrix) -> Matrix:
    return np.asarray(np.outer(counts.diagonal(), counts.diagonal()))


def _dissimilarities() -> list[tuple[Matrix]]:
    rng = np.random.default_rng(2)
    pairs: list[Any] = [[1, 5, 2], [3, 4, 5], [1, 9, 9, 1, 9, 1], [9, 1, 3, 1, 3, 2], [7]]
    pairs += [rng.uniform(1, 20, n * (n - 1) // 2) for n in (4, 5, 8, 13)]
    return [(squareform(np.array(values, float)),) for values in pairs]


def _one_stop(delta: Matrix) -> Matrix:
    return np.asarray((delta[:, None, :] + delta[None, :, :]).min(axis=2))


def _many_stops(delta: Matrix) -> Matrix:
    for _ in delta:
        delta = _one_stop(delta)
    return delta


def _last_shorter(delta: Matrix) -> Matrix:
    result = delta
    for k in range(len(delta)):
        by_way_of_k = delta[:, [k]] + delta[[k], :]
        result = np.where(by_way_of_k < delta, by_way_of_k, result)
    return result


def _must_stop(delta: Matrix) -> Matrix:
    barred = delta + np.diag(np.full(len(delta), np.inf))
    return np.asarray(np.where(np.eye(len(delta)), 0, _one_stop(barred)))


def _metric_without_a_map(answer: Any) -> str:
    pairs = np.asarray(answer, float)
    if pairs.shape != (6,) or not np.all(np.isfinite(pairs) & (pairs > 0)):
        return "Give a list of six positive numbers, for AB, AC, AD, BC, BD and CD."
    delta = squareform(pairs / pairs.max())
    gain = delta - _one_stop(delta)
    if gain.max() > 1e-9:
        i, j = divmod(int(gain.argmax()), 4)
        return f"That breaks the triangle inequality.\nA detour beats {'ABCD'[i]}{'ABCD'[j]}."
    if np.linalg.eigvalsh(double_center(delta))[0] > -1e-9:
        return "Four points with those distances exist, in three dimensions or fewer."
    return ""


def _milwaukee_is_nearest(answer: Any) -> str:
    factors = np.asarray(answer, float)
    if factors.shape != (7,) or not np.all(np.isfinite(factors) & (factors > 0)):
        return "Give seven positive numbers, one for each column."
    air = datasets.us_air_pollution()
    away = distances(air.values * factors / factors.max())[air.labels.index("Miami")]
    rivals = dict(zip(air.names, away, strict=True))
    del rivals["Miami"]
    milwaukee = rivals.pop("Milwaukee")
    nearer = sorted((city for city in rivals if rivals[city] <= milwaukee), key=rivals.__getitem__)
    if nearer:
        return (
            "In those units another city is nearer to Miami.\n"
            f"{nearer[0]} is the nearest, and Milwaukee comes in place {len(nearer) + 1}."
        )
    return ""


def _tables() -> list[tuple[Matrix]]:
    rng = np.random.default_rng(3)
    tables = [
        np.array([[0.0, 10], [1, 30], [2, 20]]),
        datasets.us_air_pollution().values[:9].copy(),
    ]
    shapes = [(2, 3), (4, 1), (5, 5), (20, 3)]
    tables += [rng.normal(5, 1, (n, k)) * rng.uniform(1, 50, k) for n, k in shapes]
    return [(table,) for table in tables]


EXERCISES = {
    "design-a-rule": Exercise(
        hint=(
            "Swapping i and j must not change the value, for any data. What does that say about "
            "the coefficients?",
            "Symmetry gives a = 1 and b = c. Now put j = i: all four similarities become the same "
            "number, and the result must be zero.",
        ),
        answer=167,
        slips={
            "That subtracts A-then-B twice, so B to A would come out differently.": 168,
            "That subtracts B-then-A twice, so B to A would come out differently.": 166,
            "That is half of it: the coefficient of the first term is 1.": 83.5,
            "That leaves out B-then-B, so B to A would come out differently.": 87.5,
            "That is symmetric, but is it zero from A to A?": 185,
            "That is 100 minus the mean similarity. From A to A it would give 8.": 95.5,
            "Right as a proportion. Give it in percentage points.": 1.67,
        },
    ),
    "most-skew": Exercise(
        hint=(
            "Look at one pair of cells, with the counts a and b. What do they add to each sum?",
            "They add (a − b)²/2 to the loss and a² + b² to the total. The diagonal loses nothing.",
            "Expand (a − b)². Since ab is never negative, the worst case is b = 0.",
        ),
        answer=0.5,
        slips={
            "To lose everything, S would have to be zero. Can it be, with no negative count?": 1,
            "A pair has two cells, and the skew part has an entry in both.": 0.25,
            "That is the ratio of the norms. The share is the ratio of their squares.": 0.5**0.5,
            "Right as a percentage. Give it as a number between 0 and 1.": 50,
        },
        tolerance=2e-3,
    ),
    "size-bug": Exercise(
        hint=(
            "Work out the counts [[4, 1], [3, 16]] on paper, and print each step of the function.",
            "Print the shape of own * own.T. What does .T do to an array with one axis?",
            "The divisor must be a matrix with own[i] * own[j] in cell (i, j): see np.outer.",
        ),
        trials=_counts,
        answer=lambda n: _minus_log(n, np.sqrt(_sizes(n))),
        faulty=lambda n: _minus_log(n, n.diagonal()),
        slips={
            "The divisor is now a matrix, but its square root has gone.": (
                lambda n: _minus_log(n, _sizes(n))
            ),
            "That divides each row by its own class alone. Both classes have a size.": (
                lambda n: _minus_log(n, n.diagonal()[:, None])
            ),
            "own @ own.T is one number, an inner product. Each cell needs its own divisor.": (
                lambda n: _minus_log(n, np.linalg.norm(n.diagonal()))
            ),
        },
        advice="Dividing before averaging the two halves is harmless, if the divisor is symmetric.",
    ),
    "one-stop": Exercise(
        hint=(
            "For one stop k, the trip from i to j costs delta[i, k] + delta[k, j]. Loops are fine.",
            "A stop at k = i is the direct trip, so that needs no case of its own.",
            "For all i and j at once, the trips by way of k are delta[:, [k]] + delta[[k], :]. "
            "Keep the least so far, with np.minimum, in a new array.",
        ),
        trials=_dissimilarities,
        answer=_one_stop,
        slips={
            "One possible cause: you keep the last shorter trip. Compare with the best so far.": (
                _last_shorter
            ),
            "Some of those trips stop twice. Do you overwrite entries that you read later?": (
                _many_stops
            ),
            "Those trips always stop somewhere. The direct one is allowed too.": _must_stop,
            "That is what the stop saves. Return the length of the trip.": (
                lambda delta: delta - _one_stop(delta)
            ),
        },
    ),
    "metric-without-a-map": Exercise(
        hint=(
            "A triangle whose points are on a line leaves no freedom. Where is C, if AC + CB = AB?",
            "Force both C and D to be the midpoint of AB. What must CD then be on any map?",
            "With AB = 2 and AC = BC = AD = BD = 1, find a CD that every triangle allows.",
        ),
        answer=[1, 1, 1, 2, 2, 2],
        accepts=_metric_without_a_map,
        slips={"Those fit no plane, but they are the edges of a tetrahedron.": [1] * 6},
    ),
    "mean-square": Exercise(
        hint=(
            "Take one variable, and center it, which changes no gap. Expand (tᵢ − tⱼ)².",
            "Add over all i and all j. The cross terms give the square of the column's sum, which "
            "is zero. How many of the n² pairs have i ≠ j?",
            "For one variable the sum is 2n Σtᵢ², and Σtᵢ² is n − 1 times the sample variance.",
        ),
        answer=14,
        slips={
            "That is the total variance. Both ends of a pair vary.": 7,
            "That is what one variable adds. There are seven.": 2,
            "That includes the zeros from each row to itself.": 14 * 40 / 41,
            "The sample variance divides by n − 1, and so does the count of pairs.": 14 * 41 / 40,
            "That is its root. The question is about the squares.": 14**0.5,
        },
        tolerance=2e-3,
    ),
    "choose-the-units": Exercise(
        hint=(
            "Work with the gaps from Miami in standard deviations. On which variables is Milwaukee "
            "close to it? A tiny factor almost removes the others.",
            "No single variable is enough. Use two or three of them, see which city beats "
            "Milwaukee, and add a little of a variable on which that city does badly.",
            "Or search: try many thousands of factors np.exp(2 * np.random.randn(7)) / "
            "T.std(axis=0), and keep the first that works.",
        ),
        answer=[1, 0.001, 0.001, 0.001, 0.001, 0.001, 1],
        accepts=_milwaukee_is_nearest,
        slips={"Those are the units of the table, in which New Orleans is nearest.": [1] * 7},
    ),
    "one-confusion": Exercise(
        retired=True,
        hint="Add the two entries on the diagonal, and subtract the two that are off it.",
        answer=120,
        slips={
            "That subtracts P-then-Q twice. Use each order once.": 110,
            "That subtracts Q-then-P twice. Use each order once.": 130,
            "That is 100 minus the mean similarity, which ignores the diagonal.": 75,
            "That is half of it: the rule adds and subtracts, without averaging.": 60,
            "Right as a proportion. Give it in percentage points.": 1.2,
        },
    ),
    "standardized-distances": Exercise(
        retired=True,
        hint="table.std(axis=0, ddof=1) has one value for each column. "
        "z[:, None] - z[None, :] holds the differences between all pairs of rows.",
        trials=_tables,
        answer=lambda t: distances(t / t.std(axis=0, ddof=1)),
        slips={
            "These are the raw distances. Divide the columns first.": distances,
            "NumPy's std divides by n. Pass ddof=1.": lambda t: distances(t / t.std(axis=0)),
            "These are squared distances. Take the root.": (
                lambda t: distances(t / t.std(axis=0, ddof=1)) ** 2
            ),
            "That is one standard deviation for the whole table. Pass axis=0.": (
                lambda t: distances(t / t.std(ddof=1))
            ),
            "That divides by the variance, not by the standard deviation.": (
                lambda t: distances(t / t.var(axis=0, ddof=1))
            ),
        },
    ),
    "change-of-unit": Exercise(
        retired=True,
        hint="Celsius is Fahrenheit shifted and divided by a constant. Follow each through a gap.",
        answer="c",
        slips={
            "A Celsius degree is larger, so the raw gaps in temperature shrink.": "a",
            "The standard deviation changes by the same factor as the gaps do.": "b",
        },
    ),
}
