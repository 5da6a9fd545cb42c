"""Chapter 1: proximities."""

from ... import datasets
from ...formulas import distances
from ..exercise import Exercise

EXERCISES = {
    "one-confusion": Exercise(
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
        hint="table.std(axis=0, ddof=1) has one value for each column. "
        "z[:, None] - z[None, :] holds the differences between all pairs of rows.",
        trials=[(datasets.us_air_pollution().values[:9].copy(),)],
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
        hint="Celsius is Fahrenheit shifted and divided by a constant. Follow each through a gap.",
        answer="c",
        slips={
            "A Celsius degree is larger, so the raw gaps in temperature shrink.": "a",
            "The standard deviation changes by the same factor as the gaps do.": "b",
        },
    ),
}
