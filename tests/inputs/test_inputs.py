"""The forms that input may take, and each refusal and warning."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab import Dissimilarities, InputError, MDSWarning, datasets

EUROPE = datasets.european_cities()
FRAME = pd.DataFrame(EUROPE.values, EUROPE.labels, EUROPE.labels)
Z = EUROPE.traits["compass"]


def edited(value, mirror=True, cell=("Paris", "Rome")):
    frame = FRAME.copy()
    frame.loc[cell] = value
    if mirror:
        frame.loc[cell[::-1]] = value
    return frame


def test_every_form_gives_the_same_matrix():
    values = EUROPE.values
    forms = [values, values.tolist(), squareform(values), FRAME, FRAME.iloc[:, ::-1]]
    for form in [*forms, FRAME.astype("Float64"), np.asfortranarray(values), EUROPE]:
        assert_array_equal(Dissimilarities(form), values)
    assert mdslab.classical(FRAME).labels == EUROPE.labels
    assert np.isnan(Dissimilarities(np.ma.masked_equal(values, 886.1))[4, 6])
    assert np.isnan(Dissimilarities(edited(np.nan).astype("Float64"))["Paris", "Rome"])


def test_labelled_weights_covariates_and_starts_are_matched_by_name():
    z = pd.DataFrame(Z, EUROPE.labels)
    plain = mdslab.constrained(EUROPE, Z, weights=EUROPE.values, init=Z)
    named = mdslab.constrained(EUROPE, z[::-1], weights=FRAME.iloc[::-1, ::-1], init=z[::-1])
    assert_allclose(named.coords, plain.coords)


def test_rounding_is_no_asymmetry():
    single = EUROPE.values.astype(np.float32)
    single[0, 1] = np.nextafter(single[0, 1], np.float32(1e9))
    assert Dissimilarities(single)[0, 1] == Dissimilarities(single)[1, 0]
    with pytest.raises(InputError, match="not symmetric"):
        Dissimilarities(single.astype(float))
    assert len(Dissimilarities(1 - np.corrcoef(np.random.default_rng(0).random((30, 5))))) == 30


def test_rounding_on_the_diagonal_is_accepted_and_more_is_not():
    values = EUROPE.values + 1e-6 * EUROPE.values.max() * np.diag([1, -1] * 6)
    assert_array_equal(Dissimilarities(values), EUROPE)
    with pytest.raises(InputError, match=r"set the diagonal to 0.$"):
        Dissimilarities(EUROPE.values + 0.1 * np.eye(12))


split = np.kron(np.eye(2), np.ones((6, 6)))
huge = np.broadcast_to(1.0, (10**6, 10**6))
REFUSALS = {
    "Paris→Rome is 868.1 but Rome→Paris is 886.1": lambda: mdslab.smacof(edited(868.1, False)),
    "Paris→Rome is nan.*\n.*fmax": lambda: mdslab.smacof(edited(np.nan, False)),
    "mirror the one filled triangle": lambda: mdslab.smacof(np.tril(EUROPE.values)),
    "look like similarities": lambda: mdslab.smacof(datasets.ekman_similarities()),
    "Rome–Rome is 3.\n.*to 0": lambda: mdslab.smacof(edited(3, cell=("Rome", "Rome"))),
    "Paris–Rome is negative": lambda: mdslab.smacof(edited(-1)),
    "Paris–Rome is infinite": lambda: mdslab.smacof(edited(np.inf)),
    "not square.*from_table": lambda: mdslab.smacof(Z),
    "vector of 4 values": lambda: mdslab.smacof([1, 2, 3, 4]),
    "fewer than 2": lambda: mdslab.smacof([[0]]),
    "zero or missing": lambda: mdslab.smacof(np.zeros((3, 3))),
    "differ in length": lambda: mdslab.smacof([[0, 1], [1]]),
    r"'x' at position \(0, 1\)": lambda: mdslab.smacof([[0, "x"], [1, 0]]),
    "mdslab.read": lambda: mdslab.smacof("data.csv"),
    "2 labels for 3": lambda: Dissimilarities([1, 1, 1], "AB"),
    "Paris–Rome is missing.*smacof": lambda: mdslab.classical(edited(np.nan)),
    "2 groups.*Lisbon, Madrid.*Rome, Berlin": lambda: mdslab.smacof(EUROPE, weights=split),
    "weight of Paris–Rome is -1": lambda: mdslab.smacof(EUROPE, weights=edited(-1)),
    "weights is not symmetric": lambda: mdslab.smacof(EUROPE, weights=edited(1, False)),
    "weights for 3 objects": lambda: mdslab.smacof(EUROPE, weights=[1, 1, 1]),
    "labels of the weights.*Oslo": lambda: mdslab.smacof(
        EUROPE, weights=FRAME.rename(index={"Rome": "Oslo"}, columns={"Rome": "Oslo"})
    ),
    "dim must be": lambda: mdslab.classical(EUROPE, 0),
    "level='rank'": lambda: mdslab.smacof(EUROPE, level="rank"),
    "tol must be": lambda: mdslab.smacof(EUROPE, tol=np.nan),
    "init has the shape": lambda: mdslab.smacof(EUROPE, 3, init=Z),
    "all objects at one point": lambda: mdslab.smacof(EUROPE, init=np.ones((12, 2))),
    "only 1 independent": lambda: mdslab.constrained(EUROPE, Z[:, [0, 0]] * [1, 2] + 5),
    "there are 3.*dim=2": lambda: mdslab.constrained(EUROPE, FRAME.iloc[:, :3], kind="diagonal"),
    "11 rows for 12": lambda: mdslab.constrained(EUROPE, Z[1:]),
    "ratio level only": lambda: mdslab.certify(mdslab.nonmetric(EUROPE, init="classical")),
    "16,000.0 GB.*\n.*landmark": lambda: mdslab.smacof(huge),
    "1,000,000 objects need": lambda: mdslab.from_table(huge[:, :2]),
    "missing values.*row Paris, column Rome": lambda: mdslab.from_table(edited(np.nan)),
    "never varies.*1": lambda: mdslab.from_table([[1, 5], [2, 5]], standardize=True),
    "cosine distance is undefined.*all zero.*: 0": lambda: mdslab.from_table(
        [[0, 0], [1, 2]], "cosine"
    ),
    "metric 'miles'": lambda: mdslab.from_table(Z, "miles"),
    "too extreme": lambda: mdslab.smacof(EUROPE.values * 1e160),
    "one half.*all zero": lambda: mdslab.from_similarities(np.tril(datasets.ekman_similarities())),
    "at most 1.*max-s": lambda: mdslab.from_similarities([[9, 4], [4, 9]]),
    "above 0": lambda: mdslab.from_similarities(datasets.ekman_similarities(), "-log"),
    "needs a diagonal": lambda: mdslab.from_similarities([0.5, 0.2, 0.1], "gram"),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusal(message):
    with pytest.raises(InputError, match=message):
        REFUSALS[message]()


def test_warnings_point_at_the_caller():
    with pytest.warns(MDSWarning, match="max_iter=2") as caught:
        fit = mdslab.smacof(EUROPE, max_iter=2)
    assert (fit.n_iter, fit.converged, caught[0].filename) == (2, False, __file__)
    with pytest.warns(MDSWarning, match="only 6 of 14"):
        coords = mdslab.classical(EUROPE, 14).coords
    assert coords.shape == (12, 14)
    assert not coords[:, 6:].any()


@pytest.mark.parametrize("options", [{}, {"init": "classical", "method": "guttman"}])
def test_a_collapse_is_reported(options):
    table = np.random.default_rng(0).standard_normal((18, 6)) + 6 * np.repeat(np.eye(3, 6), 6, 0)
    with pytest.warns(MDSWarning, match="collapsed into 3 clusters"):
        mdslab.nonmetric(pdist(table), **options)


def test_collinear_and_constant_covariates_change_nothing():
    more = np.column_stack([Z, Z @ [1, 2], np.full(12, 0.1)])
    fit = mdslab.constrained(EUROPE, more, init="classical")
    assert_allclose(fit.coords, mdslab.constrained(EUROPE, Z, init="classical").coords, atol=1e-4)
    assert_allclose((more - more.mean(axis=0)) @ fit.coefficients, fit.coords, atol=1e-8)


def test_a_diagonal_fit_recovers_covariates_given_in_either_order():
    design = np.indices((3, 4)).reshape(2, -1).T
    fit = mdslab.constrained(pdist(design * [1, 5]), design, kind="diagonal", init="classical")
    assert_allclose(fit.coefficients, np.diag([1, 5]), atol=1e-6)


def test_rules_for_similarities():
    s = [[0.9, 0.2], [0.4, 0.7]]
    expected = {"1-s": 0.7, "max-s": 0.6, "-log": -np.log(0.3), "confusion": 1, "gram": 1}
    for rule, value in expected.items():
        assert_allclose(mdslab.from_similarities(s, rule), [[0, value], [value, 0]])
    assert_allclose(mdslab.from_similarities(Z @ Z.T, "gram"), squareform(pdist(Z)))
    assert mdslab.from_similarities([[1, np.nan], [0.25, 1]])[0, 1] == 0.75


@pytest.mark.parametrize("correction", ["lingoes", "cailliez"])
def test_a_correction_just_makes_the_data_euclidean(correction):
    eigenvalues = mdslab.classical(EUROPE, correction=correction).eigenvalues
    assert_allclose(eigenvalues[-2:] / eigenvalues[0], 0, atol=1e-9)


def test_labels_stay_text_in_html():
    delta = Dissimilarities([3, 4, 5], ["<b>", "$x$", "&"])
    for html in (delta._repr_html_(), mdslab.classical(delta)._repr_html_()):
        assert "&lt;b&gt;" in html
        assert "$x$" not in html


def test_importing_loads_neither_matplotlib_nor_jupyter():
    code = "import sys, mdslab; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert not loaded & {"matplotlib", "IPython", "ipywidgets", "pandas", "sklearn", "tqdm"}


def test_an_integer_index_is_not_matched_against_objects_without_names():
    shuffled = np.random.default_rng(0).permutation(12)
    z, values = pd.DataFrame(Z, shuffled), EUROPE.values
    plain = mdslab.constrained(values, Z, weights=values, init=Z)
    assert_allclose(mdslab.constrained(values, z, weights=values, init=z).coords, plain.coords)
    named = pd.DataFrame(values, shuffled, shuffled)
    assert_allclose(mdslab.constrained(named, Z, weights=values, init=Z).coords, plain.coords)
    assert_allclose(mdslab.procrustes(Z, z), Z)


def test_starts_and_data_that_decide_nothing_are_reported():
    with pytest.warns(MDSWarning, match="spans only 1 of 2"):
        mdslab.smacof(EUROPE, init=Z[:, [0, 0]])
    with pytest.warns(MDSWarning, match="all pairs are tied"):
        mdslab.nonmetric(1 - np.eye(8))
    table = np.random.default_rng(0).standard_normal((20_000, 3)) * [1, 1, 0]
    table[:5, 2] = 300
    table[:5, :2] = 0
    with pytest.warns(MDSWarning, match="may miss a leading axis"):
        mdslab.landmark(table, n_landmarks=20)
