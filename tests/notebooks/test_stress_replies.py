"""A beginner's wrong answer in chapters 4 to 7 is told its own cause."""

import re
from itertools import product

import numpy as np
import pytest

from mdslab import formulas
from mdslab.workbook import check
from mdslab.workbook.judging.signs import REVERSED
from tools.chapters import execute

NOTEBOOK = """
def stress(delta, X):
    return np.sum((delta - distances(X)) ** 2) / 2

def project(X, Z):
    return Z @ np.linalg.lstsq(Z, X)[0]

def released_stress(X):
    return stress(delta, X)

def released_project(X):
    return project(X, Z)
"""
STEPS = """
def f(delta, X, n_steps):
    for _ in range(n_steps):
        d = distances(X)
        ratio = delta / np.where(d > 0, d, np.inf)
        X = ({}) @ X / len(X)
    return X
"""
SMACOF = """
def f(delta, X, tol):
    while True:
        before = {0}
        X = {1} * formulas.guttman_transform(delta, np.ones_like(delta), X)
        if before - {0} < tol:
            return X
"""
GAPS = """
def f(delta, X):
    W = 1.0 * ~np.isnan(delta)
    return {} @ formulas.b_matrix(np.nan_to_num(delta), W, X) @ X
"""
SQUARE = """
def f(V, G):
    M = np.linalg.pinv(V, rtol=1e-12) @ G
    return M, {}
"""
CONSTRAINED = """
def f(delta, W, Z, X):
    V = formulas.v_matrix(W)
    X = {}
    for _ in range(1000):
        before = formulas.stress(delta, W, X)
        X_bar = formulas.guttman_transform(delta, W, X)
        X = Z @ np.linalg.solve(Z.T @ V @ Z, Z.T @ V @ X_bar)
        if before - formulas.stress(delta, W, X) < 1e-10:
            break
    return X
"""

# Each exercise, with a right function, a wrong one that differs in one place, and its cause.
CASES = [
    (
        "guttman-steps",
        STEPS.format("np.diag(ratio.sum(axis=1)) - ratio"),
        STEPS.format("ratio - np.diag(ratio.sum(axis=1))"),
        REVERSED,
    ),
    (
        "write-smacof",
        SMACOF.format("stress(delta, X)", 1),
        SMACOF.format("stress(delta, X)", -1),
        REVERSED,
    ),
    (
        "write-smacof",
        SMACOF.format("stress(delta, X)", 1),
        SMACOF.format("released_stress(X)", 1),
        "calls `released_stress`, which always uses the notebook's own `delta`",
    ),
    (
        "step-with-gaps",
        GAPS.format("formulas.v_inverse(W)"),
        GAPS.format("-formulas.v_inverse(W)"),
        REVERSED,
    ),
    (
        "step-with-gaps",
        GAPS.format("formulas.v_inverse(W)"),
        GAPS.format("formulas.v_inverse(formulas.v_matrix(W))"),
        "weights",
    ),
    (
        "complete-the-square",
        SQUARE.format("-np.trace(M.T @ V @ M)"),
        SQUARE.format("-M.T @ V @ M"),
        "take the trace",
    ),
    (
        "constrained-loop",
        CONSTRAINED.format("project(X, Z)"),
        CONSTRAINED.format("released_project(X)"),
        "calls `released_project`, which always uses the notebook's own `Z`",
    ),
]


def written(source):
    names = {"__name__": "__main__", "np": np, "formulas": formulas}
    names |= {"distances": formulas.distances, "delta": np.ones((12, 12)), "Z": np.eye(36, 2)}
    execute(NOTEBOOK, names)
    return execute(f"{source}\nf", names)


@pytest.mark.parametrize(
    ("name", "right", "wrong", "cause"), CASES, ids=[case[0] for case in CASES]
)
def test_one_mistake_in_a_function_is_named(name, right, wrong, cause):
    assert check(name, written(right))
    reply = check(name, written(wrong))
    assert reply.outcome == "wrong" and cause in reply.message


def test_a_target_that_was_not_reversed_is_named():
    assert "t₂₁ = −t₁₂" in check("bottom-of-the-bowl", [-4, 0, -4]).message


def test_each_wrong_level_gets_advice_on_its_own_diagram():
    right = (2, 3, 1, 2)
    for chosen in set(product([1, 2, 3], repeat=4)) - {right}:
        reply = check("which-level", list(chosen))
        named = re.findall(r"\b[A-D]\b", reply.message)
        wrong = [name for name, a, b in zip("ABCD", chosen, right, strict=True) if a != b]
        assert named == wrong
        assert reply.outcome == "wrong" and "furthest" not in repr(reply)


def test_levels_in_words_are_told_which_numbers_to_write():
    reply = check("which-level", ["interval", "ordinal", "ratio", "interval"])
    assert "1 for ratio, 2 for interval and 3 for ordinal" in reply.message
