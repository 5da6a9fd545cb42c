"""`compare_groups`, against R's vegan and against the analysis of variance."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist
from scipy.stats import f_oneway, levene

import mdslab
from mdslab import InputError, MDSWarning, datasets, from_table
from mdslab.diagnostics import compare_groups

REFERENCE = json.loads((Path(__file__).parents[1] / "reference.json").read_text())
FISH = np.delete(datasets.doubs_fish().values, 7, axis=0)
VOTING = datasets.voting()
CASES = {
    "voting_by_party": (VOTING, VOTING.traits["party"]),
    "doubs_by_third": (from_table(FISH, "bray"), np.delete(np.arange(30) // 10, 7)),
}


@pytest.mark.parametrize("name", CASES)
def test_vegan_agrees(name):
    result = compare_groups(*CASES[name], n_permutations=9999, bias_adjust=False)
    for field, wanted in REFERENCE["groups"][name].items():
        # Two estimates of p, from 9,999 permutations each, agree within four standard errors.
        within = 4 * np.sqrt(2 * wanted * (1 - wanted) / 9999) if "p_value" in field else 1e-8
        assert getattr(result, field) == pytest.approx(wanted, abs=within)


def test_vegan_agrees_on_the_hellinger_distance():
    delta, wanted = from_table(FISH, "hellinger"), REFERENCE["doubs_hellinger"]
    assert delta[0, 1] == pytest.approx(wanted["site_1_to_2"])
    assert delta.values.sum() / 2 == pytest.approx(wanted["sum_over_pairs"])


def test_on_one_variable_these_are_the_tests_of_fisher_and_levene():
    sizes = [40, 3, 4, 13]  # large and small groups are summed in different ways
    groups = np.repeat(range(4), sizes)
    x = np.random.default_rng(0).standard_normal(60) + groups
    parts = np.split(x, np.cumsum(sizes)[:-1])
    result = compare_groups(pdist(x[:, None]), groups, bias_adjust=False)
    assert result.f == pytest.approx(f_oneway(*parts).statistic)
    assert result.dispersion_f == pytest.approx(levene(*parts, center="mean").statistic)
    adjusted = [abs(part - part.mean()) * np.sqrt(len(part) / (len(part) - 1)) for part in parts]
    result = compare_groups(pdist(x[:, None]), groups)
    assert result.dispersion_f == pytest.approx(f_oneway(*adjusted).statistic)
    assert result.df == result.dispersion_df == (3, 56)
    assert "F(3, 56)" in repr(result) and "999 permutations" in repr(result)


def normal_columns(rng, n):
    return pdist(rng.standard_normal((n, 20)))


def random_counts(rng, n):
    return pdist(rng.poisson(3, (n, 20)), "braycurtis")


def rejections(source, sizes, tables, **options):
    rng, groups = np.random.default_rng(0), np.repeat(range(len(sizes)), sizes)
    results = [
        compare_groups(source(rng, len(groups)), groups, 99, seed, **options)
        for seed in range(tables)
    ]
    return np.mean([result.dispersion_p_value <= 0.05 for result in results])


@pytest.mark.slow
@pytest.mark.parametrize("source", [normal_columns, random_counts])
@pytest.mark.parametrize("sizes", [(5, 30), (3, 20), (1, 10, 10), (3, 3, 3, 3), (5,) * 8], ids=str)
def test_equal_dispersions_are_rejected_about_as_often_as_the_level_says(source, sizes):
    assert 0.02 <= rejections(source, sizes, 400) <= 0.09


def test_the_adjustment_ends_the_false_alarms_and_still_finds_a_difference():
    def first_five_wider(rng, n):
        return pdist(rng.standard_normal((n, 20)) * np.where(np.arange(n) < 5, 1.5, 1)[:, None])

    assert rejections(normal_columns, (3, 20), 100, bias_adjust=False) > 0.3
    assert rejections(normal_columns, (3, 20), 100) <= 0.1
    assert rejections(first_five_wider, (5, 30), 50) > 0.9


def test_a_group_too_small_for_a_dispersion_is_left_out_and_named():
    delta = from_table(np.random.default_rng(0).random((13, 3)))
    result = compare_groups(delta, "aaaaabbbbbccd")
    without = compare_groups(delta.subset(range(10)), "aaaaabbbbb")
    assert result.dispersion_f == pytest.approx(without.dispersion_f)
    assert (result.df, result.dispersion_df) == ((3, 9), (1, 8))
    assert "without c, d" in repr(result) and "nan" not in repr(result)
    assert "not tested" in repr(compare_groups(delta, "aaaaaaaaaaaab"))


@pytest.mark.parametrize("seed", range(4))
def test_too_few_objects_are_not_read_as_no_difference(seed):
    result = compare_groups(from_table([0, 1, 2, 1000, 1001, 1002]), "aaabbb", seed=seed)
    assert result.p_value >= 0.1
    assert "few objects, p cannot be below 0.1" in repr(result)
    assert "no evidence" not in repr(result)


def test_too_few_permutations_are_not_read_as_no_difference():
    assert "few permutations" in repr(compare_groups(*CASES["doubs_by_third"], 9))


def test_a_measurement_is_no_set_of_groups():
    delta = from_table(np.arange(20))
    with pytest.warns(MDSWarning, match="14 groups of 20 objects.*fit_covariates"):
        compare_groups(delta, 6 + np.arange(20) % 14 / 10)


def test_each_pair_is_the_test_of_its_own_objects():
    delta, thirds = CASES["doubs_by_third"]
    rows = compare_groups(delta, thirds).pairwise()
    assert [(row.first, row.second) for row in rows] == [("0", "1"), ("0", "2"), ("1", "2")]
    for row in rows:
        chosen = np.isin(thirds, [int(row.first), int(row.second)])
        alone = compare_groups(delta.subset(chosen), thirds[chosen])
        assert (row.f, row.r_squared, row.p_value) == (alone.f, alone.r_squared, alone.p_value)
    table = pd.DataFrame(rows).sort_values("p_value")
    assert [*table["holm_p_value"]] == [*(table["p_value"] * [3, 2, 1]).cummax()]
    assert len(repr(rows).splitlines()) == 4


def test_pairs_of_small_groups_say_that_they_cannot_be_told_apart():
    delta = from_table([0, 0, 0, 0, 0, 0, 50, 51, 52, 90, 99])
    rows = compare_groups(delta, "aaabbbcccde").pairwise()
    assert (rows[0].r_squared, rows[0].p_value) == (0, 1) and np.isnan(rows[-1].holm_p_value)
    assert "Holm's p cannot reach 0.05 for a – b" in repr(rows)


def test_p_tends_to_that_of_all_permutations_with_ties_counted():
    x = np.array([0.1, 0.2, 0.4, 0.3, 0.5, 0.6])
    gaps = [abs(x[[*part]].mean() - x.mean()) for part in combinations(range(6), 3)]
    exact = np.mean(np.array(gaps) >= gaps[0] - 1e-12)
    result = compare_groups(pdist(x[:, None]), "aaabbb", n_permutations=19_999)
    assert result.p_value == pytest.approx(exact, abs=0.012)


def test_the_summary_says_when_dispersion_casts_doubt():
    assert "in doubt" in repr(compare_groups(*CASES["voting_by_party"]))
    assert "in doubt" not in repr(compare_groups(*CASES["doubs_by_third"]))


def test_groups_are_matched_by_name_and_the_unit_does_not_matter():
    by_name = pd.Series(VOTING.traits["party"], VOTING.labels).iloc[::-1]
    tiny = mdslab.Dissimilarities(VOTING.values * 1e-9, VOTING.labels)
    first, second = compare_groups(tiny, by_name), compare_groups(*CASES["voting_by_party"])
    assert first.f == pytest.approx(second.f)
    assert (first.p_value, first.dispersion_p_value) == (second.p_value, second.dispersion_p_value)


def test_a_fit_stands_for_its_dissimilarities():
    of_fit = compare_groups(mdslab.classical(VOTING), VOTING.traits["party"])
    assert of_fit.f == compare_groups(*CASES["voting_by_party"]).f


def test_groups_without_spread_or_with_too_few_members():
    twins = compare_groups(pdist([[0], [0], [0], [1], [1], [1]]), "aaabbb")
    assert (twins.f, twins.dispersion_f, twins.dispersion_p_value) == (np.inf, 0, 1)
    pairs = compare_groups(pdist([[0], [1], [5], [9]]), "aabb")
    assert np.isnan(pairs.dispersion_p_value) and pairs.f == pytest.approx(42.25 / 4.25)


def test_groups_that_made_the_distances_are_no_finding():
    table = pd.DataFrame({"kind": [*"aabbab"], "x": [1, 5, 2, 6, 3, 4]})
    with pytest.warns(MDSWarning, match="kind.*also compared"):
        compare_groups(from_table(table, "gower"), table["kind"])


@pytest.mark.parametrize(
    ("delta", "groups", "message"),
    [
        ([1, 2, np.nan], "aab", "1–2 is missing"),
        ([1, 2, 3], "aaa", "one group"),
        ([1, 2, 3], "abc", "no two objects"),
        ([1, 2, 3], [*"aabb"], "4 entries for 3 objects"),
        (VOTING, "party", r"not its name: delta.traits\['party'\]"),
        (VOTING, "Party", "one of delta.traits: party"),
        ([1, 2, 3], ["a", None, "b"], "no group: 1"),
    ],
)
def test_a_refusal(delta, groups, message):
    with pytest.raises(InputError, match=message):
        compare_groups(delta, groups)
