"""Count how often each warning of a misleading map is given, on sound data and on faulty data.

Nothing here is timed. docs/methods.md has the results.
"""

import warnings
from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np
from scipy.spatial.distance import pdist, squareform
from sklearn.datasets import load_digits, load_iris, load_wine

import mdslab
from mdslab import Dissimilarities, datasets, from_table

RULES = {
    "one column": "alone makes up",
    "nearly equal": "nearly all equal",
    "outliers": "have squeezed",
    "too few": "too few objects",
}
TRIALS = 100

rng = np.random.default_rng(0)
IRIS, WINE, DIGITS = (load().data for load in (load_iris, load_wine, load_digits))
FISH = datasets.doubs_fish().values
FISH = FISH[FISH.any(axis=1)]


def size() -> int:
    return int(rng.integers(10, 61))


def some_rows(table: np.ndarray) -> np.ndarray:
    return rng.permutation(table)[: size()]


def blurred(n: int) -> Dissimilarities:
    d = pdist(rng.random((n, 2)))
    return Dissimilarities(d * rng.lognormal(0, 0.15, len(d)))


def community() -> np.ndarray:
    """Counts of 40 species, each with its best place on two gradients and its own abundance."""
    sites, best = rng.random((size(), 1, 2)), rng.random((40, 2))
    suitability = np.exp(-np.sum((sites - best) ** 2, axis=2) / (2 * rng.uniform(0.15, 0.4) ** 2))
    counts = rng.poisson(rng.lognormal(1.5, 1, 40) * suitability)
    return counts[counts.any(axis=1)]


def with_strangers() -> np.ndarray:
    """A community, and two sites whose species live nowhere else."""
    counts = np.pad(rng.poisson(20, (size(), 10)), (0, 2))
    counts[-2:, -2:] = [[30, 0], [0, 30]]
    return counts


def confusions() -> Dissimilarities:
    """A classifier that is right 90 to 98 times in 100."""
    n = int(rng.integers(6, 21))
    errors = squareform(rng.dirichlet(np.full(n * (n - 1) // 2, 0.5))) * n / 2
    return mdslab.from_similarities(errors * rng.uniform(2, 10) + 94 * np.eye(n), "max-s")


def one_large_unit() -> np.ndarray:
    return rng.standard_normal((size(), 5)) * [30, 1, 1, 1, 1]


Source = Callable[[], Dissimilarities]
SOUND: dict[str, Source] = {
    "iris, raw": lambda: from_table(some_rows(IRIS)),
    "wine, standardized": lambda: from_table(some_rows(WINE), standardize=True),
    "digits, raw": lambda: from_table(some_rows(DIGITS)),
    "Doubs fish, Bray–Curtis": lambda: from_table(some_rows(FISH), "braycurtis"),
    "simulated communities, Bray–Curtis": lambda: from_table(community(), "braycurtis"),
    "the same, Hellinger": lambda: from_table(community(), "hellinger"),
    "the same, Jaccard": lambda: from_table(community(), "jaccard"),
    "the same, Euclidean": lambda: from_table(community()),
    "a true map with 15% error": lambda: blurred(size()),
    "normal cloud, 2 to 20 columns": lambda: from_table(
        rng.standard_normal((size(), rng.integers(2, 21)))
    ),
}
FAULTY: dict[str, Source] = {
    "one column in a unit 30 times smaller": lambda: from_table(one_large_unit()),
    "confusions of a good classifier": confusions,
    "normal cloud, 500 columns": lambda: from_table(rng.standard_normal((size(), 500))),
    "two sites that share no species": lambda: from_table(with_strangers(), "braycurtis"),
    **{
        f"random numbers, {n} objects": lambda n=n: Dissimilarities(rng.random(n * (n - 1) // 2))
        for n in (5, 6)
    },
}


def bundled() -> Iterator[Source]:
    yield from (datasets.us_cities, datasets.european_cities, datasets.ekman)
    yield from (datasets.morse, datasets.voting)
    yield lambda: from_table(datasets.us_air_pollution())
    yield lambda: from_table(datasets.us_air_pollution(), standardize=True)
    yield lambda: from_table(FISH, "braycurtis")
    yield lambda: from_table(IRIS)


def rules_that_fire(source: Source) -> set[str]:
    """Make the data, and fit it in 2-D at the ratio and the ordinal level."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        delta = source()
        mdslab.smacof(delta, init="classical")
        mdslab.nonmetric(delta, init="classical")
    said = " ".join(str(warning.message) for warning in caught)
    return {rule for rule, words in RULES.items() if words in said}


def print_row(name: str, sources: list[Source]) -> None:
    counts = Counter(rule for source in sources for rule in rules_that_fire(source))
    print(f"| {name} | {len(sources)} |", *(f"{counts[rule]} |" for rule in RULES), flush=True)


def print_noise_that_looks_good() -> None:
    """The ground for the rule on too few objects."""
    print(
        "\n| objects | random numbers with an ordinal Stress-1 below 0.05 in 2-D |\n| --- | --- |"
    )
    with warnings.catch_warnings(action="ignore"):
        for n in range(4, 10):
            fits = [mdslab.nonmetric(rng.random(n * (n - 1) // 2)) for _ in range(TRIALS)]
            print(f"| {n} | {np.mean([fit.stress1 < 0.05 for fit in fits]):.0%} |", flush=True)


def main() -> None:
    print("| data | tables |", *(f"{rule} |" for rule in RULES))
    print("| --- " * (2 + len(RULES)) + "|")
    print_row("bundled data, and iris", list(bundled()))
    for name, source in SOUND.items():
        print_row(name, [source] * TRIALS)
    for name, source in FAULTY.items():
        print_row(f"*faulty:* {name}", [source] * TRIALS)
    print_noise_that_looks_good()
