"""`Dissimilarities.subset`: all that the objects carry follows them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import mdslab
from mdslab import Dissimilarities, InputError, datasets

CITIES = datasets.us_cities()


@pytest.mark.parametrize(
    "chosen",
    [
        ["Seattle", "LosAngeles", "Atlanta"],
        ("Seattle", "Los Angeles", "Atlanta"),
        np.array([8, 4, 0]),
        pd.Series(["Seattle", "LosAngeles", "Atlanta"]),
        iter([-2, 4, "Atlanta"]),
    ],
)
def test_names_traits_unit_and_credit_follow(chosen):
    part = CITIES.subset(chosen)
    assert part.labels == ("Seattle", "LosAngeles", "Atlanta")
    assert part.names == ("Seattle", "Los Angeles", "Atlanta")
    assert (part.unit, part.credit) == ("miles", CITIES.credit)
    assert_array_equal(part.values, CITIES.values[[8, 4, 0]][:, [8, 4, 0]])
    assert_array_equal(part.traits["compass"], CITIES.traits["compass"][[8, 4, 0]])
    assert not part.values.flags.writeable and len(CITIES) == 10


def test_true_and_false_choose_and_are_matched_by_name():
    west = CITIES.traits["compass"][:, 0] < -1000
    expected = ("LosAngeles", "SanFrancisco", "Seattle")
    assert CITIES.subset(west).labels == CITIES.subset(set(expected)).labels == expected
    assert CITIES.subset(pd.Series(west, CITIES.labels)[::-1]).labels == expected


def test_the_order_of_categories_and_the_compared_columns_follow():
    size = pd.Categorical(["small", "large", "small", "large"], ["small", "large"])
    delta = mdslab.from_table(pd.DataFrame({"x": [1, 2, 4, 8], "size": size}), "gower")
    part = delta.subset([3, 0])
    assert part.traits["size"] == ("large", "small")
    assert part.traits["size"].categories == ("small", "large")
    assert [list(variable.cells) for variable in part.variables] == [[8, 1], ["large", "small"]]


def test_a_fault_that_passed_as_rounding_is_still_found_by_the_weights():
    values = np.array([[0, 1e9, 1e9, 1e9], [1e9, 0, 3, 4], [1e9, 3, 0, -5], [1e9, 4, -5, 0]])
    part = Dissimilarities(values, "ABCD").subset(["D", "B", "C"])
    with pytest.raises(InputError, match="C–D is negative"):
        mdslab.smacof(part, weights=np.ones((3, 3)))


@pytest.mark.parametrize(
    ("labels", "chosen", "message"),
    [
        (["Oslo", "Rome", "Bern"], ["Oslo", "Roma"], "no object 'Roma'. Did you mean 'Rome'"),
        ("ABC", ["A", "Z"], "The objects are A, B, C"),
        ("ABC", "AB", "needs a list"),
        ("ABC", ["A"], "at least 2"),
        ("ABC", ["A", "B", 0], "A is chosen more than once"),
        ("ABC", [0, 3], "no position 3"),
        ("ABC", [True, True], "2 values of True or False for 3"),
        ("ABC", ["A", "B"], "zero or missing"),
        ("ACC", ["A", "C"], "several objects have the label C"),
        ("123", [1, 2], "a position or the label '1'"),
    ],
)
def test_a_refusal(labels, chosen, message):
    with pytest.raises(InputError, match=message):
        Dissimilarities([np.nan, 4, 5], labels).subset(chosen)
