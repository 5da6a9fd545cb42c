"""The warnings of a map that will mislead: given where they are true, and nowhere else."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import mdslab
from mdslab import MDSWarning, datasets, diagnostics, from_table

pytestmark = pytest.mark.usefixtures("short_search")

FISH = np.delete(datasets.doubs_fish().values, 7, axis=0)
SOUND = {
    **{name: getattr(datasets, name) for name in ("us_cities", "ekman", "morse", "voting")},
    "air": lambda: from_table(datasets.us_air_pollution()),
    **{
        f"fish, {metric}": lambda metric=metric: from_table(FISH, metric)
        for metric in ("euclidean", "bray", "hellinger", "jaccard")
    },
}


def cloud(n, columns):
    return np.random.default_rng(0).standard_normal((n, columns))


@pytest.mark.parametrize("name", SOUND)
@pytest.mark.parametrize("level", ["ratio", "ordinal"])
def test_sound_data_is_quiet(name, level, recwarn):
    mdslab.smacof(SOUND[name](), level=level, init="classical")
    assert not recwarn


@pytest.mark.parametrize("metric", ["euclidean", "cityblock"])
def test_a_column_in_a_small_unit(metric):
    table = cloud(20, 3) * [1, 1000, 1]
    with pytest.warns(MDSWarning, match="column 1 alone makes up.*standardize=True"):
        from_table(table, metric)
    with pytest.warns(MDSWarning, match="column 1 alone makes up.*standard deviation"):
        mdslab.landmark(table, metric=metric)
    assert np.allclose(from_table(table, metric, True), from_table(cloud(20, 3), metric, True))


def test_nearly_equal_values_matter_only_where_they_make_a_ring():
    delta = pdist(cloud(12, 500))
    with pytest.warns(MDSWarning, match=f"nearly all equal.* {delta.std() / delta.mean():.1%} "):
        mdslab.smacof(delta)
    for quiet in (mdslab.classical, mdslab.nonmetric, mdslab.full_dimensional):
        assert quiet(delta).stress1 >= 0


def test_a_pair_without_weight_does_not_hide_nearly_equal_values():
    delta = pdist(cloud(12, 500))
    delta[0] = 1e4
    with pytest.warns(MDSWarning, match="nearly all equal"):
        mdslab.smacof(delta, weights=delta < 1e4)


def test_outliers_are_named_before_the_rest_is_quite_one_point():
    table = np.vstack([cloud(30, 4), [[90, 0, 0, 0], [0, 0, 0, 70]]])
    with pytest.warns(MDSWarning, match=r"outliers \(30, 31\).*other 30"):
        fit = mdslab.nonmetric(pdist(table), init="classical", tol=1e-4)
    assert pdist(fit.coords[:30]).max() > 0.01 * fit.distances.max()


@pytest.mark.parametrize(("dim", "enough"), [(2, 7), (3, 10)])
def test_too_few_objects_for_the_dimension(dim, enough):
    assert mdslab.nonmetric(pdist(cloud(enough, dim)) ** 2, dim).stress1 < 0.01
    assert mdslab.nonmetric(pdist(cloud(enough - 1, dim)), dim).stress1 < 1e-4  # a true map
    with pytest.warns(MDSWarning, match=f"too few objects.*{dim}-D: with {enough - 1},"):
        mdslab.nonmetric(pdist(cloud(enough - 1, dim)) ** 2, dim)


def test_the_diagnostics_do_not_repeat_a_warning_for_each_of_their_fits():
    delta = pdist(cloud(8, 500))
    diagnostics.stress_by_dimension(delta, n_shuffles=1)
    diagnostics.stress_by_dimension(datasets.voting(), [5], n_shuffles=1, level="ordinal")
    with pytest.warns(MDSWarning) as caught:
        diagnostics.stability(delta)
    assert len(caught) == 1
