"""Tables and names that once gave a wrong map without a word."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

import mdslab
from mdslab import InputError, MDSWarning, datasets, from_table
from mdslab.diagnostics import fit_covariates

XY = np.array([[0.0, 1], [3, 5], [4, 1], [1, 7], [6, 4]])
FRAME = pd.DataFrame(XY, columns=["x", "y"])


def test_mahalanobis_leaves_out_a_direction_that_never_varies():
    sums = [[7, 8, 15], [1, 8, 9], [5, 5, 10], [6, 3, 9], [9, 1, 10]]
    assert_allclose(
        from_table(sums, "mahalanobis").values[0], [0, 2.68, 1.99, 2.47, 2.52], atol=0.005
    )
    shares = 100 * np.random.default_rng(0).dirichlet([3, 3, 3], 20)
    assert_allclose(from_table(shares, "mahalanobis"), from_table(shares[:, :2], "mahalanobis"))
    with pytest.warns(MDSWarning, match="about 100"):
        rounded = from_table(shares.round(1), "mahalanobis")
    assert_allclose(rounded, from_table(shares, "mahalanobis"), atol=0.02)


@pytest.mark.parametrize(
    "times",
    [
        pd.to_datetime(["2020-01-01", "2020-01-02", "2024-01-01"]),
        pd.to_timedelta([0, 1, 1461], unit="D"),
        ["2020-01-01", "2020-01-02", "2024-01-01"],
    ],
)
def test_gower_measures_time(times):
    assert_allclose(from_table(pd.DataFrame({"t": times}), "gower").values[0], [0, 1 / 1461, 1])


@pytest.mark.parametrize("codes", [pd.Categorical([101, 205, 990]), ["10115", "20095", "99084"]])
def test_codes_are_categories(codes):
    frame = pd.DataFrame({"x": [1, 2, 3], "k": codes})
    with pytest.warns(MDSWarning, match="traits.*: k"):
        assert_allclose(from_table(frame).values[0], [0, 1, 2])
    assert_allclose(from_table(frame, "gower").values[0], [0, 0.75, 1])
    with pytest.warns(MDSWarning, match="k holds categories"):
        names = fit_covariates(XY[:3], frame).names
    assert names == ("x", *(f"k={code}" for code in codes))


def test_a_bare_categorical_is_no_amount():
    assert from_table(pd.Categorical([1, 5, 9]), "gower").values[0].tolist() == [0, 1, 1]
    with pytest.warns(MDSWarning, match="holds categories"):
        assert len(fit_covariates(XY, pd.Categorical([1, 5, 9, 9, 1])).names) == 3


def test_a_category_can_constrain_a_map():
    with pytest.warns(MDSWarning, match="kind holds categories"):
        fit = mdslab.constrained(pdist(XY), pd.DataFrame({"kind": [*"aabbc"]}), init="classical")
    assert fit.distances[0, 1] < 1e-9 < fit.distances[0, 2]


@pytest.mark.parametrize(
    "text",
    [
        FRAME.to_csv(),
        FRAME.assign(Id=[7, 3, 9, 4, 8])[["Id", "x", "y"]].to_csv(index=False),
        FRAME.assign(town=[*"ABCDE"])[["town", "x", "y"]].to_csv(index=False),
        FRAME.assign(All=XY.sum(axis=1)).to_csv(index=False),
    ],
)
def test_a_frame_is_treated_as_its_file_is(text, tmp_path):
    (tmp_path / "t.csv").write_text(text)
    frame = pd.read_csv(io.StringIO(text))
    with warnings.catch_warnings(action="ignore", category=MDSWarning):
        assert_allclose(mdslab.read(tmp_path / "t.csv", "table"), from_table(XY))
        assert_allclose(from_table(frame), from_table(XY))
        assert_allclose(pdist(mdslab.landmark(frame).coords), pdist(XY))


def test_a_list_of_masked_rows_has_gaps():
    masked = np.ma.masked_equal([[0, 3, 99], [3, 0, 5], [99, 5, 0]], 99)
    assert np.isnan(mdslab.Dissimilarities(list(masked))[0, 2])


def test_other_names_of_metrics():
    assert_allclose(from_table(XY, "manhattan"), from_table(XY, "cityblock"))
    assert_allclose(from_table(XY, "bray"), from_table(XY, "braycurtis"))
    for metric in ("Manhattan", "HELLINGER"):
        whole = mdslab.classical(from_table(XY, metric))
        assert_allclose(mdslab.landmark(XY, metric=metric).coords, whole.coords, atol=1e-9)


def test_a_single_covariate_has_a_name():
    assert fit_covariates(XY, XY[:, 0]).names == ("covariate",)
    assert fit_covariates(XY, FRAME["y"]).names == ("y",)


NAMED = FRAME.set_axis([*"ABCDE"])
WARNINGS = {
    "dissimilarities already": lambda: from_table(datasets.us_cities()),
    "diagonal of the similarities": lambda: mdslab.from_similarities(datasets.ekman()),
    "covariates has names": lambda: fit_covariates(XY, NAMED),
    "target has names": lambda: mdslab.procrustes(XY, NAMED),
    "covariates has names and": lambda: mdslab.constrained(pdist(XY), NAMED, init="classical"),
}
REFUSALS = {
    "never varies": lambda: from_table([[1, 0.3], [2, 0.1 + 0.2], [3, 0.3]], standardize=True),
    "never varies.*: 1": lambda: from_table([[1, 3], [2, 3], [4, 3]], "seuclidean"),
    "-1 in row 0.*never negative": lambda: from_table([[-1, 2], [1, 2]], "jensenshannon"),
    "2–3 is negative": lambda: mdslab.smacof([999999, 3, 4, 4, 3, -1], weights=[0, 1, 1, 1, 1, 1]),
    "all rows at once": lambda: mdslab.landmark(XY, metric="Mahalanobis"),
}


@pytest.mark.parametrize("message", WARNINGS)
def test_a_warning(message):
    with pytest.warns(MDSWarning, match=message):
        WARNINGS[message]()


@pytest.mark.parametrize("message", REFUSALS)
def test_a_refusal(message):
    with pytest.raises(InputError, match=message):
        REFUSALS[message]()
