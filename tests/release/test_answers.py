"""Every released exercise keeps its name, and its right answer stays right.

The first release's answers are written here. Those that the later ones added are in `stored/`.
"""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab import formulas
from mdslab.workbook import check
from tools.chapters import execute


def standardized_distances(table):
    return formulas.distances(table / table.std(axis=0, ddof=1))


def without_j(delta):
    squares = delta**2
    rows, columns = squares.mean(axis=1, keepdims=True), squares.mean(axis=0, keepdims=True)
    return -0.5 * (squares - rows - columns + squares.mean())


def map_from_gram(b, p):
    values, u = np.linalg.eigh(b)
    return u[:, ::-1][:, :p] * np.sqrt(np.maximum(values[::-1][:p], 0))


def write_smacof(delta, x, tol):
    w = 1 - np.eye(len(delta))
    while True:
        before = formulas.stress(delta, w, x)
        x = formulas.b_matrix(delta, w, x) @ x / len(delta)
        if before - formulas.stress(delta, w, x) < tol:
            return x


def write_pava(d):
    stack = []
    for value in d:
        total, count = value, 1
        while stack and stack[-1][0] / stack[-1][1] > total / count:
            below = stack.pop()
            total, count = total + below[0], count + below[1]
        stack.append((total, count))
    return [total / count for total, count in stack for _ in range(count)]


def largest_eigenvalue(delta, w, x):
    v_plus = np.linalg.pinv(formulas.v_matrix(w), rtol=1e-12)
    return np.linalg.eigvals(v_plus @ formulas.b_matrix(delta, w, x)).real.max()


def score_any_map(delta, x):
    d = pdist(x)
    return np.linalg.norm(d - (d @ delta) / (delta @ delta) * delta) / np.linalg.norm(d)


ANSWERS = {
    "count-pairs": 45,
    "map-europe": mdslab.classical(mdslab.datasets.european_cities()).coords,
    "read-a-map": "b",
    "one-confusion": 120,
    "standardized-distances": standardized_distances,
    "change-of-unit": "c",
    "three-on-a-line": [[4, 2, -6], [2, 1, -3], [-6, -3, 9]],
    "without-j": without_j,
    "reading-b": "b",
    "dropped-eigenvalues": 5,
    "map-from-gram": map_from_gram,
    "reading-a-scree": "c",
    "median-step": 18 / 7,
    "write-smacof": write_smacof,
    "stress-went-up": "c",
    "weighted-v": [[2, -2, 0], [-2, 7, -5], [0, -5, 5]],
    "count-pieces": lambda w: len(w) - np.linalg.matrix_rank(formulas.v_matrix(w)),
    "perfect-but-sparse": "b",
    "one-projection": 2,
    "diagonal-projection": lambda x, z, v: np.diag(z.T @ v @ x) / np.diag(z.T @ v @ z),
    "many-covariates": "b",
    "pool-by-hand": [2, 5, 5, 5, 9],
    "write-pava": write_pava,
    "ordinal-wins": "b",
    "halfway-in-c": 5,
    "largest-eigenvalue": largest_eigenvalue,
    "not-certified": "b",
    "counting-freedom": 11,
    "kept-neighbours": lambda delta, d: np.mean(delta.argsort()[:, 1] == d.argsort()[:, 1]),
    "referee": "b",
    "tanimoto": 0.6,
    "score-any-map": score_any_map,
    "blanks": "c",
}


def stored(kind):
    files = sorted(Path(__file__).with_name("stored").glob(f"version*/{kind}.json"))
    assert files
    return [item for file in files for item in json.loads(file.read_text("utf-8")).items()]


def by_name(items):
    return [pytest.param(name, value, id=name) for name, value in items]


def r_squared(x, z):
    """Chapter 12 defined this for a solution to call."""
    x, z = x - x.mean(axis=0), z - z.mean(axis=0)
    return np.sum((x @ np.linalg.lstsq(x, z)[0]) ** 2, axis=0) / np.sum(z**2, axis=0)


@pytest.mark.parametrize(("name", "answer"), by_name([*ANSWERS.items(), *stored("answers")]))
def test_a_released_answer_is_still_right(name, answer):
    assert check(name, answer).outcome == "right"


@pytest.mark.parametrize(("name", "source"), by_name(stored("solutions")))
def test_a_model_solution_is_still_right(name, source):
    names = {"__name__": "__main__", "np": np, "mdslab": mdslab, "formulas": formulas}
    names |= {"pdist": pdist, "squareform": squareform, "shortest_path": shortest_path}
    names["r_squared"] = r_squared
    names |= {function: getattr(formulas, function) for function in formulas.__all__}
    assert check(name, execute(f"{source}\nsolution", names))
