"""Right answers pass in any form, and a flawed one is told its flaw."""

import math
from textwrap import dedent

import numpy as np
import pytest

from mdslab import formulas
from mdslab.workbook import Exercise, check
from mdslab.workbook.judging.catalogue import all_exercises
from mdslab.workbook.judging.exercise import MORE_DIGITS, ROUND_LAST
from mdslab.workbook.project import borrow, reward
from mdslab.workbook.project.library import library_tasks
from tools.chapters import execute


def notebook():
    """Return the variables of a notebook whose earlier tasks are all solved."""
    names = {"__name__": "__main__", "np": np, "math": math, "n": 5, "D2": np.ones((3, 3))}
    names |= {"m": np.mean([1, 2]), "delta": np.ones((12, 12))}
    execute("def europe_stress(X):\n    return np.sum((delta - distances(X)) ** 2) / 2", names)
    return names | {name: borrow(name) for name in library_tasks()}


def written(source, names=None):
    return execute(f"{dedent(source)}\nf", notebook() if names is None else names)


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("median-step", "18 / 7"),
        ("median-step", 2.57),
        ("median-step", "2,571"),
        ("one-inner-product", "−33.5"),
        ("one-inner-product", (-33, 5)),
        ("most-skew", "50%"),
        ("most-skew", "0,5"),
        ("most-skew", (0, 5)),
        ("design-a-rule", "167 %"),
        ("smudged-entry", "14 km"),
        ("smudged-entry", "sqrt(13^2 - 12^2) + 9"),
        ("four-remarks", ["c"]),
        ("four-remarks", {"C"}),
        ("pool-by-hand", "2, 5, 5, 5, 9"),
        ("pool-by-hand", ["2", "15/3", 5, 5, 9]),
        ("weighted-v", [[2, -2, 0], [-2, 7, -5], [0, -5, 5]]),
        ("metric-without-a-map", "1, 1, 1, 2, 2, 2"),
    ],
)
def test_a_right_answer_in_another_form_passes(name, answer):
    assert check(name, answer)


def test_too_few_digits_are_told_so_and_a_near_miss_is_not():
    assert check("median-step", 2.6).message == MORE_DIGITS
    for wrong in (2.55, 2.7, 2, "15 km", "__import__('os')", "9**9**9"):
        reply = check("median-step", wrong)
        assert reply.outcome == "wrong" and reply.message != MORE_DIGITS
    assert not check("design-a-rule", 166.5)


def test_rounding_along_the_way_is_named_and_a_wrong_whole_number_is_not():
    assert check("axis-from-eigenvector", [6.03, -3.01, -3.01]).message == ROUND_LAST
    assert check("axis-from-eigenvector", [6.5, -3.01, -3.01]).message != ROUND_LAST
    assert Exercise(hint="", answer=1176).judge(1170).message != ROUND_LAST


def test_every_reply_shows_what_it_judged():
    assert "Your answer: 13" in repr(check("smudged-entry", 13))
    assert "<code>14</code>" in check("smudged-entry", 14)._repr_html_()
    assert "Your answer: ..." in repr(check("smudged-entry", ...))
    html = check("own-distances", written("def f(X):\n    return X + 41"))._repr_html_()
    assert "the function f" in html and "return X + 41" in html


FLAWED = {
    "integers in own-b-matrix": """
        def f(delta, W, X):
            D, R = distances(X), np.zeros_like(delta)
            R[D > 0] = (W * delta)[D > 0] / D[D > 0]
            return v_matrix(R)""",
    "integers in own-double-center": """
        def f(delta):
            B = np.zeros_like(delta)
            B[:] = double_center(delta)
            return B""",
    "integers in own-pool": """
        def f(values, weights):
            pooled = values.copy()
            pooled[:] = pool(values, weights)
            return pooled""",
    "root of a in own-distances": """
        def f(X):
            s = np.linalg.norm(X, axis=1) ** 2
            return np.sqrt(s[:, None] + s - 2 * X @ X.T)""",
    "np.maximum(a, 0) in own-distances": """
        def f(X):
            b = (X**2).sum(axis=1)
            return np.sqrt(b[:, None] + b - 2 * X @ X.T)""",
    "never uses its argument `tol` in own-smacof": """
        def f(delta, W, X, tol=1e-10):
            for _ in range(100):
                X = guttman(delta, W, X)
            return X""",
    "Do not divide by the number in own-guttman": """
        def f(delta, W, X):
            return guttman(delta, W, X) / n""",
    "`m`, which is a variable in lengths-from-distances": """
        def f(D2):
            return D2.mean(axis=1) - m""",
    "calls `europe_stress`, which always uses the notebook's own `delta` in own-stress": """
        def f(delta, W, X):
            return europe_stress(X)""",
    "np.inf in own-fill-gaps": """
        def f(delta):
            P = np.where(np.isnan(delta), 999, delta)
            for k in range(len(P)):
                P = np.minimum(P, P[:, [k]] + P[[k], :])
            return np.where(np.isnan(delta), P, delta)""",
    "fixed number of passes in own-smacof": """
        def f(delta, W, X, tol=1e-10):
            for _ in range(100):
                old = stress(delta, W, X)
                X = guttman(delta, W, X)
                if old - stress(delta, W, X) <= tol * np.sum(W * delta**2) / 2:
                    break
            return X""",
    "np.inf in own-best-of": """
        def f(delta, W, starts, tol=1e-10):
            least, best = 1000, starts[0]
            for start in starts:
                X = smacof(delta, W, start, tol)
                if stress(delta, W, X) < least:
                    least, best = stress(delta, W, X), X
            return best""",
    "integers in subtract-row-means": """
        def f(A):
            result = np.zeros_like(A)
            result[:] = A - A.mean(axis=1)[:, None]
            return result""",
    "np.maximum in own-classical": """
        def f(delta, dim):
            values, U = np.linalg.eigh(double_center(delta))
            return U[:, ::-1][:, :dim] * np.sqrt(np.max(values[::-1][:dim], 0))""",
    "same mask in masked-reciprocals": """
        def f(D):
            result = np.zeros(D.shape)
            result[D > 0] = 1 / D
            return result""",
    "complex in own-classical": """
        def f(delta, dim):
            return classical(delta, dim) + 0j""",
    "changes an argument in gram-bug": """
        def f(delta):
            delta **= 2
            return double_center(np.sqrt(delta))""",
    "`n`, which is a variable in own-double-center": """
        def f(delta):
            J = np.eye(n) - 1 / n
            return -0.5 * J @ delta**2 @ J""",
    "`D2`, which is a variable in lengths-from-distances": """
        def f(squares):
            return D2.mean(axis=1) - D2.mean() / 2""",
    "not a power in own-stress": """
        def f(delta, W, X):
            return np.sum(W * (delta - distances(X)) ^ 2) / 2""",
    "write `@` in own-guttman": """
        def f(delta, W, X):
            return np.linalg.pinv(v_matrix(W), rtol=1e-12) * b_matrix(delta, W, X) * X""",
    "np.all(v == 0) in line-under-a-length": """
        def f(u, v):
            if v == 0:
                return 0
            return u @ v / np.linalg.norm(v)""",
    "np.zeros((n, n)) in own-v-matrix": """
        def f(W):
            return np.zeros(len(W), len(W))""",
    "np.sqrt in own-distances": """
        def f(X):
            return math.sqrt(((X[:, None] - X) ** 2).sum(axis=2))""",
    "np.linalg.pinv in own-guttman": """
        def f(delta, W, X):
            return np.linalg.inv(v_matrix(W)) @ b_matrix(delta, W, X) @ X""",
    "in place of `print` in own-v-matrix": """
        def f(W):
            print(np.diag(W.sum(axis=1)) - W)""",
    "inside the loop in own-distances": """
        def f(X):
            D = np.zeros((len(X), len(X)))
            for i in range(len(X)):
                D[i] = np.linalg.norm(X - X[i], axis=1)
                return D""",
}


@pytest.mark.parametrize("case", FLAWED)
def test_a_flawed_function_fails_with_the_reason(case):
    reason, _, name = case.rpartition(" in ")
    reply = check(name, written(FLAWED[case]))
    assert reply.outcome == "wrong" and reason in reply.message


@pytest.mark.parametrize("is_apart", ["D > 1e-8", "~np.isclose(D, 0)", "D != 0"])
def test_a_sensible_tolerance_passes(is_apart):
    source = f"""
        def f(delta, W, X):
            D = distances(X)
            return v_matrix(W * delta / np.where({is_apart}, D, np.inf))"""
    assert check("own-b-matrix", written(source))


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("form", [np.ndarray.tolist, np.matrix])
def test_a_list_or_a_matrix_passes_and_is_blamed_if_it_breaks_a_later_task(form, capsys):
    names = notebook() | {"form": form}
    own = written("def f(X):\n    return form(np.linalg.norm(X[:, None] - X, axis=2))", names)
    reply = check("own-distances", own)
    assert reply and "np.array(result)" in reply.message
    assert check("weighted-v", form(formulas.v_matrix(np.array([[0, 2, 0], [2, 0, 5], [0, 5, 0]]))))

    names["distances"] = own
    source = "def f(delta, W, X):\n    return np.sum(W * (-distances(X) + delta) ** 2) / 2"
    reply = check("own-stress", written(source, names))
    assert "lies in `distances`" in reply.message and "np.array(result)" in reply.detail
    reward(written("def f():\n    print(type(distances(np.eye(2))).__name__)", names))
    assert capsys.readouterr().out == "ndarray\n"


def test_a_blamed_function_is_shown_an_input_on_which_it_fails():
    names = notebook()
    source = """
        def f(X):
            D = np.linalg.norm(X[:, None] - X, axis=2)
            return np.where(D < 0.005, 0, D)"""
    names["distances"] = written(source, names)
    assert check("own-distances", names["distances"])
    source = "def f(delta, W, X):\n    return np.sum(W * (delta - distances(X)) ** 2) / 2"
    reply = check("own-stress", written(source, names))
    assert "lies in `distances`" in reply.message
    (small_map,) = reply.evidence.inputs.values()
    assert not np.allclose(names["distances"](small_map), formulas.distances(small_map))


@pytest.mark.parametrize("name", [name for name, e in all_exercises().items() if e.trials])
def test_no_function_may_change_its_arguments(name):
    exercise = all_exercises()[name]
    changed = []

    def spoiling(*arguments):
        result = np.copy(r) if isinstance(r := exercise.answer(*arguments), np.ndarray) else r
        for array in (a for a in arguments if isinstance(a, np.ndarray)):
            array[...] = 12345
            changed.append(array)
        return result

    verdict = exercise.judge(spoiling)
    assert verdict.outcome == ("wrong" if changed and not exercise.in_place else "right")


def test_outside_the_project_a_flaw_with_integers_passes_with_a_remark():
    def by_means(delta):
        squares = delta**2
        squares -= squares.mean(axis=0)
        return (squares.mean(axis=1, keepdims=True) - squares) / 2

    reply = check("gram-bug", by_means)
    assert reply and "array of integers" in reply.message


def test_general_advice_is_not_given_as_the_cause():
    for name in ("own-constrained", "own-nonmetric"):
        reply = check(name, lambda *arguments: 3 * arguments[-2])
        assert " General advice: " in reply.message
