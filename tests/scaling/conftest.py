import tracemalloc

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform


@pytest.fixture
def random_problem():
    """Return a maker of seeded problems that mix every option: (delta, options, covariates)."""

    def make(seed, n=None):
        rng = np.random.default_rng(seed)
        n = n or int(rng.integers(8, 20))
        points = rng.standard_normal((n, 4)) * [2, 1.5, 1, 1]
        delta = pdist(points) * rng.lognormal(0, 0.1, n * (n - 1) // 2)
        if rng.random() < 0.5:
            delta = np.ceil(2 * delta)  # many ties
        if rng.random() < 0.4:
            delta[rng.random(len(delta)) < 0.12] = np.nan
        options = {
            "weights": squareform(rng.uniform(0.1, 3, len(delta))) if rng.random() < 0.5 else None,
            "level": str(rng.choice(["ratio", "interval", "ordinal"])),
            "ties": str(rng.choice(["primary", "secondary"])),
            "method": str(rng.choice(["fast", "guttman"])),
        }
        return squareform(delta), options, points[:, :3] + 0.5 * rng.standard_normal((n, 3))

    return make


@pytest.fixture
def traced():
    """Call a function, and return its result and the most bytes that it held at once."""

    def call(function, *args, **options):
        tracemalloc.start()
        try:
            return function(*args, **options), tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    return call
