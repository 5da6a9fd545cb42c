"""Whatever has names is matched by name, or refused."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import mdslab
from mdslab import Dissimilarities, InputError, MDSWarning, datasets, descent, diagnostics

EUROPE = datasets.european_cities()
FRAME = EUROPE.to_frame()
NAMES = list(EUROPE.labels)
ORDER = np.random.default_rng(0).permutation(12)
ONE_WAY = FRAME.where(np.tri(12, k=-1, dtype=bool)).stack().dropna().sample(frac=1, random_state=0)
SORTED = FRAME.sort_index().sort_index(axis=1)
UPPER = SORTED.where(~np.tri(12, dtype=bool)).stack().dropna()
FORMS = {
    "a Series of pairs": ONE_WAY,
    "both ways": FRAME.stack().sample(frac=1, random_state=0),
    "a dict of pairs": ONE_WAY.to_dict(),
    "unstacked": ONE_WAY.unstack(),
    "unstacked from above": UPPER.unstack(),
    "unstacked from below": UPPER.unstack(0),
    "names on the columns": FRAME.reset_index(drop=True),
    "names on the rows": pd.DataFrame(EUROPE.values, NAMES),
    "numbered columns": FRAME.set_axis([f"V{k + 1}" for k in range(12)], axis=1),
    "two orders": FRAME.iloc[ORDER, ::-1],
    "two spellings": FRAME.iloc[:, ORDER].rename(columns=str.upper),
}


def in_order(delta):
    return delta.to_frame().loc[NAMES, NAMES]


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_each_form_as_dissimilarities_similarities_and_weights(form):
    assert_array_equal(in_order(Dissimilarities(form)), EUROPE)
    s = 1 - (pd.Series(form) if isinstance(form, dict) else form) / 5000
    assert_allclose(5000 * in_order(mdslab.from_similarities(s)), EUROPE)
    fits = [mdslab.smacof(EUROPE, weights=w, init="classical") for w in (form, EUROPE.values)]
    assert_allclose(fits[0].coords, fits[1].coords)


def test_numbers_can_be_the_names_of_pairs():
    pairs = pd.Series({(0, 1): 3.0, (1, 2): 5, (0, 2): 4})
    for form in (pairs, pairs.unstack()):
        assert_array_equal(Dissimilarities(form), Dissimilarities([3, 4, 5]))
    assert np.isnan(Dissimilarities(pairs[:2])["0", "2"])
    assert Dissimilarities(pd.Series([3, 4, 5], [7, 8, 11]))[1, 2] == 5


def test_new_labels_are_looked_up():
    capitals = {name: name.upper() for name in reversed(NAMES)}
    for labels in (capitals, pd.Series(capitals)):
        wanted = tuple(map(str.upper, NAMES))
        assert Dissimilarities(FRAME, labels).labels == wanted
        assert Dissimilarities(FRAME, names=labels).names == wanted
        assert mdslab.from_table(FRAME.iloc[:, :5], labels=labels).labels == wanted
        assert mdslab.from_similarities(1 - FRAME / 5000, labels=labels).labels == wanted


def test_the_margins_of_a_cross_table_are_no_object():
    counts = pd.crosstab(np.array([*"aaabbb"]), np.array([*"aababb"]), margins=True)
    with pytest.warns(MDSWarning, match="the row All and the column All"):
        assert_array_equal(mdslab.from_similarities(counts, "max-s"), [[0, 1], [1, 0]])


def test_position_decides_only_with_a_word():
    with pytest.warns(MDSWarning, match="row Rome and the column Roma"):
        assert_array_equal(Dissimilarities(FRAME.rename(columns={"Rome": "Roma"})), EUROPE)
    heard = pd.DataFrame([[9, 1], [3, 8]], ["said a", "said b"], ["heard a", "heard b"])
    with pytest.warns(MDSWarning, match="row said a and the column heard a"):
        assert mdslab.from_similarities(heard, "max-s")[0, 1] == 7


@pytest.mark.parametrize(
    ("form", "labels", "message"),
    [
        (FRAME.iloc[1:, :-1], None, "same objects: Athens, Lisbon"),
        (FRAME.iloc[1:], None, "same objects: Lisbon"),
        (FRAME.iloc[:, ORDER].rename(columns={"Rome": "Oslo"}), None, "same objects: Oslo, Rome"),
        (pd.Series([3, 4, 5], ["B-C", "A-B", "A-C"]), None, "key 'B-C'"),
        (FRAME.to_dict(), None, "key 'Lisbon'"),
        (pd.concat([ONE_WAY, ONE_WAY[:1] + 1]), None, "two values"),
        (FRAME, NAMES[::-1], "own names in another order"),
        (FRAME, dict.fromkeys([*NAMES[1:], "Oslo"], "x"), "Lisbon, Oslo"),
    ],
)
def test_what_cannot_be_matched_is_refused(form, labels, message):
    for convert in (Dissimilarities, mdslab.from_similarities):
        with pytest.raises(InputError, match=message):
            convert(form, labels=labels)


Z = pd.DataFrame(EUROPE.traits["compass"], NAMES)
FIT = mdslab.classical(EUROPE)
TAKE_ROWS = {
    "covariates": lambda z: mdslab.constrained(EUROPE, z, init="classical").coords,
    "init": lambda z: mdslab.smacof(EUROPE, init=z).coords,
    "ordinal init": lambda z: mdslab.nonmetric(EUROPE, init=z).coords,
    "target": lambda z: mdslab.procrustes(FIT, z),
    "place": lambda z: mdslab.place(FIT, z.abs().T),
    "place one": lambda z: mdslab.place(FIT, z[0].abs()),
    "fit_covariates": lambda z: diagnostics.fit_covariates(FIT, z, 0).directions,
    "gradient_descent": lambda z: descent.gradient_descent(EUROPE, z, step_size=0.01, n_steps=2)[0],
    "kruskal": lambda z: descent.kruskal(EUROPE, z, n_steps=2)[0],
}


@pytest.mark.parametrize("call", TAKE_ROWS.values(), ids=TAKE_ROWS)
def test_rows_of_any_argument(call):
    assert_allclose(call(Z.iloc[ORDER].rename(str.upper)), call(Z))
    with pytest.raises(InputError, match="Rome"):
        call(Z.rename({"Rome": "Oslo"}))


def test_a_frame_is_a_copy_that_reads_back():
    frame = EUROPE.to_frame()
    assert Dissimilarities(frame).labels == EUROPE.labels
    frame.iloc[0, 1] = 1
    assert EUROPE[0, 1] != 1
    assert Dissimilarities([3, 4, 5]).to_frame().loc[1, 2] == 5
