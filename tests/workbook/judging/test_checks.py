"""Every exercise's check, against right, wrong, idle and senseless answers."""

from importlib import import_module

import numpy as np
import pytest

import mdslab
from mdslab.workbook import check
from mdslab.workbook.judging import catalogue
from mdslab.workbook.judging.catalogue import all_exercises

EXERCISES = all_exercises()
HOMES = [
    (f"ch{path.name[:2]}", name)
    for path in catalogue.check_files()
    for name in catalogue.load(path).EXERCISES
]


def each(wanted=lambda exercise: True):
    cases = [pytest.param(n, id=f"{home}-{n}") for home, n in HOMES if wanted(EXERCISES[n])]
    return pytest.mark.parametrize("name", cases)


def trials(exercise):
    return exercise.trials() if callable(exercise.trials) else exercise.trials


def test_no_name_is_used_twice():
    assert len(HOMES) == len(EXERCISES)


@each()
def test_each_slip_gets_its_own_advice(name):
    exercise = EXERCISES[name]
    assert check(name, exercise.answer)
    assert exercise.slips or exercise.accepts or exercise.faulty
    for advice, slip in exercise.slips.items():
        reply = check(name, slip)
        assert (reply.outcome, reply.message) == ("wrong", advice)
        assert repr(reply).splitlines()[0] == f"✗ Not yet. {advice}"
        assert exercise.hints[0] in repr(reply)
    if exercise.faulty:
        assert check(name, exercise.faulty).outcome == "untried"


@each(lambda exercise: not exercise.retired)
def test_hints_come_in_steps_and_trials_in_several_sizes(name):
    exercise = EXERCISES[name]
    assert 2 <= len(exercise.hints) <= 3
    if exercise.trials:
        shapes = [[getattr(a, "shape", None) or repr(a) for a in t] for t in trials(exercise)]
        assert len(shapes) >= 4 and len(set(map(str, shapes))) >= 2


@each(lambda exercise: not exercise.is_plain)
def test_other_right_answers_pass_and_plausible_wrong_ones_fail(name):
    home = next(home for home, known in HOMES if known == name)
    answers = import_module(f"tests.notebooks.answers.{home}")
    right, wrong = answers.RIGHT.get(name, []), answers.WRONG.get(name, [])
    assert EXERCISES[name].retired or (len(right) >= 2 and len(wrong) >= 3)
    for k, answer in enumerate(right):
        assert (reply := check(name, answer)), (k, reply)
    for k, answer in enumerate(wrong):
        reply = check(name, answer)
        assert reply.outcome == "wrong", k
        assert "Not yet" in reply._repr_html_()


@each(lambda exercise: not exercise.is_plain)
def test_no_idle_answer_passes(name):
    exercise = EXERCISES[name]
    if exercise.trials:
        first = trials(exercise)[0]
        idle = [lambda *_, c=c: c for c in (0, 1, exercise.answer(*first))]
        idle += [lambda *arguments, k=k: arguments[k] for k in range(len(first))]
        idle += [lambda *arguments: np.zeros_like(exercise.answer(*arguments))]
    elif callable(exercise.answer):
        idle = [lambda *_: 0, lambda *_: 1, lambda *arguments: arguments[0]]
    else:
        whole = isinstance(exercise.answer, tuple)
        parts = exercise.answer if whole else [exercise.answer]
        filled = [tuple(np.full(np.shape(p), c) for p in parts) for c in (0, np.nan, np.inf)]
        idle = [answer if whole else answer[0] for answer in filled]
    assert [k for k, answer in enumerate(idle) if check(name, answer)] == []


@each()
def test_nonsense_is_wrong_and_never_raises(name):
    for answer in ("?", {}, [], [[1], [2, 3]], np.nan, object(), np.ones((2, 3, 4)), lambda: 1 / 0):
        assert check(name, answer).outcome == "wrong", answer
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

    assert "changes an argument" in check("standardized-distances", in_place).message
    assert check("standardized-distances", lambda table: in_place(table.astype(float)))
    assert not check("standardized-distances", mdslab.formulas.distances)
