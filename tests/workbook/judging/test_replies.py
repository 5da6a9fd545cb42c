"""What a check says to a wrong answer, and how it survives one that never ends."""

import threading
import time

import numpy as np
import pytest

from mdslab.workbook import check
from mdslab.workbook.judging import catalogue, watchdog
from mdslab.workbook.judging.exercise import Exercise
from mdslab.workbook.judging.feedback import Feedback
from tools.chapters import execute

LONG, SHORT, NEGATIVE = np.arange(30.0), np.array([1.0, 2]), np.array([3.0, -4, 5])
EXERCISES = {
    "double": Exercise(
        hint=("A nudge.", "Use `2 *`.", "Nearly <all>."),
        trials=[(LONG,), (NEGATIVE,), (SHORT,)],
        answer=lambda v: 2 * v,
        slips={"That squares.": np.square},
    ),
    "debug": Exercise(hint="", trials=[(SHORT,), (LONG,)], answer=np.max, faulty=np.min),
    "both": Exercise(hint="", trials=[(SHORT,)], answer=lambda v: (1e9 * v, v.sum())),
    "map": Exercise(hint="", trials=[(np.eye(3),)], answer=np.copy, is_map=True),
    "plain": Exercise(hint="", answer=[[17, 29], [31, 43]]),
    "root": Exercise(hint="", answer=2, accepts=lambda x: "" if x * x == 4 else f"No.\nIt is {x}."),
    "odd": Exercise(hint="", answer=np.sin, accepts=lambda f: "" if f(-1) == -f(1) else "Not odd."),
}


@pytest.fixture(autouse=True)
def _these_exercises(monkeypatch):
    monkeypatch.setattr(catalogue, "find", lambda name, _: EXERCISES.get(name))


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(watchdog, "SECONDS", 0.15)


def written(source):
    """Return the function f of a notebook cell."""
    return execute(f"{source}\nf", {"__name__": "__main__", "np": np, "time": time})


def test_the_smallest_failing_input_stands_beside_both_results():
    reply = check("double", lambda numbers: 2 * abs(numbers) * (len(numbers) < 9))
    assert repr(reply).splitlines() == [
        "✗ Not yet. Some values are not right.",
        "The smallest input on which it fails:",
        "  numbers = [3, −4, 5]",
        "  expected = [6, −8, 10]",
        "  yours = [6, 8, 10]",
        "Entry 1 should be −8 and yours is 8.",
        "Your answer: the function <lambda>",
        "Hint: A nudge.",
    ]
    html = reply._repr_html_()
    assert html.count("outline:2px") == 1
    assert "numbers = np.array([3.0, -4.0, 5.0])" in html


def test_a_slip_keeps_its_first_line_and_gains_the_example():
    first, *rest = repr(check("double", lambda v: v * v)).splitlines()
    assert first == "✗ Not yet. That squares." and "  yours = [1, 4]" in rest


def test_a_common_factor_and_a_small_difference_are_both_visible():
    assert "Every one is −0.5 times" in check("double", lambda v: -v).detail
    assert (
        "should be 4 and yours is 4.0001" in check("double", lambda v: 2 * v + 1e-4 * v / 2).detail
    )


@pytest.mark.parametrize(
    ("name", "answer"), [("map", lambda x: 2 * x), ("double", lambda v: 2 * v.clip(max=9))]
)
def test_maps_and_long_vectors_are_drawn(name, answer):
    assert "<img alt=" in check(name, answer)._repr_html_()


@pytest.mark.parametrize("name", ["double", "map", "both"])
@pytest.mark.parametrize(
    "result",
    [np.nan, 1e308, -np.inf, 1j, "text", {}, [], [[1], [2, 3]], np.ones((2, 2, 2)), 10**400],
    ids=lambda result: repr(result)[:12],
)
def test_any_result_can_be_shown(name, result):
    for function in (lambda v: result, lambda v: (v + 1) * result, lambda v: (result, result)):
        reply = check(name, function)
        assert repr(reply).startswith("✗ Not yet.") and "smallest input" in reply._repr_html_()


def test_plain_data_is_not_given_away():
    reply = check("plain", [[17, 29], [0, 43]])
    assert (
        "row 2, column 1" in reply.detail
        and "31" not in repr(reply) + reply._repr_html_().split(">", 1)[1]
    )


def test_a_list_by_hand_counts_from_1_and_a_link_can_be_clicked():
    assert "number 3 in your list" in Exercise(hint="", answer=[1, 2, 3]).judge([1, 2, 9]).detail
    html = Feedback("wrong", "Read [this](#A-heading).", hint="")._repr_html_()
    assert '<a href="#A-heading">this</a>' in html
    assert "write `@`" in check("double", lambda v: v * np.ones((7, 7))).message


def test_each_part_of_a_result_has_its_own_scale():
    assert check("both", lambda v: [1e9 * v, 3])
    assert "part 2" in check("both", lambda v: (1e9 * v, 4)).detail


def test_hints_open_one_after_another():
    html = check("double", ...)._repr_html_()
    assert html.endswith(
        "Hint 3 of 3</summary>Nearly &lt;all&gt;.</details></details></details></div>"
    )
    assert "<code>2 *</code>" in html
    assert "Hint" not in check("double", lambda v: v + v)._repr_html_()


def test_an_exception_shows_the_learners_lines_and_no_others():
    f = written(
        "def g(v):\n    return np.linalg.inv(v)\ndef f(v):\n    print(len(v))\n    return g(v)"
    )
    reply = check("double", f)
    assert reply.message == "Your function raised LinAlgError."
    lines = reply.detail.splitlines()
    assert lines[:4] == [
        "In f, line 5:",
        "    return g(v)",
        "In g, line 2:",
        "    return np.linalg.inv(v)",
    ]
    assert lines[4].startswith("LinAlgError: 1-dimensional") and lines[-1] == "2"


def test_a_stub_is_untried_but_a_bad_index_is_not():
    assert check("double", lambda v: ... * v).outcome == "untried"
    assert check("double", lambda v: np.sqrt(...)).outcome == "untried"
    assert check("double", lambda v: v[0.5]).outcome == "wrong"  # its message names the ellipsis
    assert check("double", written("def f(v):\n    raise SystemExit")).outcome == "wrong"


def test_a_bug_is_untried_until_the_function_changes():
    outcomes = [check("debug", f).outcome for f in (min, np.mean, max)]
    assert outcomes == ["untried", "wrong", "right"]


def test_a_property_decides_and_the_learners_numbers_stay_off_the_first_line():
    assert check("root", -2) and check("odd", np.tan)
    reply = check("root", 3)
    assert (reply.message, reply.detail) == ("No.", "It is 3.")
    assert "    return 1 / 0" in check("odd", written("def f(x):\n    return 1 / 0")).detail


@pytest.mark.parametrize("name", ["double", "odd"])
@pytest.mark.parametrize(
    "body",
    [
        "pass",
        "v = np.sqrt(v)",
        "print(v)",
        "time.sleep(0.01)",
        "try: np.sqrt(v)\n        except: pass",
    ],
)
def test_an_endless_loop_is_stopped_and_leaves_nothing_behind(impatient, capsys, name, body):
    threads = threading.active_count()
    reply = check(name, written(f"def f(v):\n    while v is not None:\n        {body}"))
    assert reply.message == "Your function did not end, so it was stopped."
    assert "In f, line 2:\n    while v is not None:" in reply.detail
    assert len(repr(reply)) < 2000 and capsys.readouterr().out == ""
    assert threading.active_count() == threads
    assert check("double", lambda v: 2 * v)


def test_waiting_for_the_processor_does_not_count(impatient):
    def starved(v):
        threading.Event().wait(0.3)  # the clock runs on, and this process gets no time
        return 1e9 * v, v.sum()

    assert check("both", starved)


def test_the_learner_can_still_interrupt():
    with pytest.raises(KeyboardInterrupt):
        check("double", written("def f(v):\n    raise KeyboardInterrupt"))
