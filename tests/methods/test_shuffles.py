"""The warning for a fit that is no better than that of the same values shuffled."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab import MDSWarning, datasets, from_table
from mdslab.inputs.errors import advising_flags
from mdslab.methods import shuffles

FISH = np.delete(datasets.doubs_fish().values, 7, axis=0)
SHIPPED = {
    "us": datasets.us_cities(),
    "europe": datasets.european_cities(),
    "ekman": datasets.ekman(),
    "morse": datasets.morse(),
    "voting": datasets.voting(),
    "air": from_table(datasets.us_air_pollution(), standardize=True),
    "fish": from_table(FISH, "bray"),
    "fruit": from_table(datasets.fruit_rankings()),
    "roll": from_table(datasets.swiss_roll(100)),
}
ASKS = "no better in 2-D than the same values shuffled.*Are these similarities"


def as_similarities(delta):
    values = squareform(delta.values)
    return 1.05 * values.max() - values


def fits(delta, dim=2):
    yield lambda: mdslab.classical(delta, dim)
    yield lambda: mdslab.smacof(delta, dim, init="classical", tol=1e-5)
    yield lambda: mdslab.nonmetric(delta, dim, init="classical", tol=1e-5)


@pytest.mark.parametrize("name", SHIPPED)
def test_similarities_with_a_zero_diagonal_are_questioned(name):
    for fit in fits(as_similarities(SHIPPED[name])):
        with pytest.warns(MDSWarning, match=ASKS + ".*from_similarities"):
            fit()


def test_the_command_is_told_of_its_own_option():
    with advising_flags(), pytest.warns(MDSWarning, match="--kind similarity"):
        mdslab.classical(as_similarities(SHIPPED["ekman"]))


def test_noise_with_gaps_and_weights_is_questioned_too():
    rng = np.random.default_rng(0)
    noise = np.where(rng.random(435) < 0.1, np.nan, rng.random(435))
    with pytest.warns(MDSWarning, match=ASKS):
        mdslab.smacof(noise, weights=rng.uniform(1, 2, 435), init="classical", tol=1e-5)


@pytest.mark.parametrize("dim", [1, 2, 3])
def test_no_shipped_table_is_questioned(dim, recwarn):
    for delta in SHIPPED.values():
        for fit in fits(delta, dim):
            fit()
    for student in datasets.kinship().values():
        mdslab.smacof(student, dim, init="classical", tol=1e-3)
    assert not [warning for warning in recwarn if "shuffled" in str(warning.message)]


def test_sound_data_pays_for_no_shuffles(monkeypatch):
    shuffled = []
    monkeypatch.setattr(shuffles, "shuffled", lambda *given: shuffled.append(given))
    cloud = pdist(np.random.default_rng(0).standard_normal((30, 30)))
    for delta in [*SHIPPED.values(), cloud]:
        for fit in fits(delta):
            fit()
    assert not shuffled
