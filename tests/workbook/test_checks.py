import numpy as np
import pytest

import mdslab
from mdslab.workbook import check
from mdslab.workbook.checking import all_exercises

EXERCISES = all_exercises()


@pytest.mark.parametrize("name", EXERCISES)
def test_each_slip_gets_its_own_advice(name):
    exercise = EXERCISES[name]
    assert check(name, exercise.answer)
    assert exercise.slips
    for advice, slip in exercise.slips.items():
        reply = check(name, slip)
        assert (reply.outcome, reply.message) == ("wrong", advice)
        assert exercise.hint in repr(reply)


@pytest.mark.parametrize("name", EXERCISES)
def test_nonsense_is_wrong_and_never_raises(name):
    for answer in ("?", {}, [], [[1], [2, 3]], np.nan, object(), np.ones((2, 3, 4)), lambda: 1 / 0):
        assert check(name, answer).outcome == "wrong"
    assert check(name, ...).outcome == "untried"


def test_right_answers_of_another_form():
    fit = mdslab.classical(mdslab.datasets.european_cities())
    for answer in (fit, fit.coords[:, ::-1] + 100, (-fit.coords).tolist()):
        assert check("map-europe", answer)
    assert not check("map-europe", 1.01 * fit.coords)
    assert check("read-a-map", " B. ")
    assert check("median-step", 2.571)
    assert check("count-pairs", np.array([45.0]))


def test_a_function_that_spoils_its_input_spoils_no_later_check():
    def in_place(table):
        table /= table.std(axis=0, ddof=1)
        return mdslab.formulas.distances(table)

    assert check("standardized-distances", in_place)
    assert not check("standardized-distances", mdslab.formulas.distances)
