"""Each kind against `textbook`, and against exact arithmetic that starts from `given` alone."""

import json
import re
from fractions import Fraction
from functools import cache
from hashlib import sha256
from itertools import combinations, permutations
from math import isqrt
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import isotonic_regression
from scipy.spatial.distance import pdist, squareform

from mdslab import bundled, formulas, textbook
from mdslab.workbook.practice import kinds
from mdslab.workbook.practice.marking import reply_to
from mdslab.workbook.practice.writing import as_html

NAMES = kinds.names()
PINNED = json.loads((Path(__file__).parent / "pinned.json").read_text("utf-8"))
SIZES = [40, pytest.param(400, marks=pytest.mark.slow)]
each_kind = pytest.mark.parametrize("name", NAMES)


@cache
def problems(name, count):
    kind = kinds.load(name)
    return [kind.problem(seed) for seed in range(count)]


def answers(problem):
    return {step.name: step.answer for step in problem.steps}


def exact(values):
    """A tidy number is a fraction with a small denominator."""
    array = np.asarray(values, float)
    fractions = [Fraction(value).limit_denominator(100) for value in array.ravel()]
    assert np.allclose([float(f) for f in fractions], array.ravel(), rtol=0, atol=1e-12)
    return np.array(fractions, object).reshape(array.shape)[()]


def root(square):
    found = Fraction(isqrt(square.numerator), isqrt(square.denominator))
    assert found**2 == square
    return found


def same(ours, right):
    return np.shape(ours) == np.shape(right) and np.all(exact(ours) == right)


def lengths(x):
    return np.array([root(((a - b) ** 2).sum()) for a, b in combinations(exact(x), 2)])


def upper(square):
    return exact(squareform(square))


def inner_products(squared):
    j = exact(np.eye(len(squared))) - Fraction(1, len(squared))
    return -j @ exact(squared) @ j / 2


def b_of(ratios, n):
    b = exact(np.zeros((n, n)))
    for (i, j), ratio in zip(combinations(range(n), 2), ratios, strict=True):
        b[np.ix_([i, j], [i, j])] += ratio * np.array([[1, -1], [-1, 1]])
    return b


def word(is_so):
    return "yes" if is_so else "no"


# Each of these asserts one problem's answers, and returns what happens in it.


def proximities(given, ours):
    present, delta = given["present"], given["delta"]
    assert np.allclose(ours["matching"], pdist(present, "hamming"))
    assert np.allclose(ours["jaccard"], pdist(present.astype(bool), "jaccard"))
    assert same(ours["cityblock"], exact(pdist(given["measured"], "cityblock")))
    assert same(ours["euclidean"], lengths(given["measured"]))
    room = min(delta[i, k] + delta[k, j] - delta[i, j] for i, j, k in permutations(range(4), 3))
    assert ours["triangle"] == word(room >= 0)
    return np.sign(room)


def double_centering(given, ours):
    squared = given["squared"]
    assert same(ours["means"], exact(squared).sum(axis=1) / len(squared))
    assert same(ours["grand"], exact(squared).sum() / squared.size)
    assert same(ours["B"], inner_products(squared))
    assert np.allclose(ours["B"], formulas.double_center(np.sqrt(squared)))
    is_euclidean = np.linalg.eigvalsh(ours["B"]).min() > -1e-9
    assert ours["impossible"] == word(ours["B"].diagonal().min() < 0) == word(not is_euclidean)
    assert squareform(squared).min() > 0
    return len(squared), is_euclidean


def classical(given, ours):
    squared, values, x = given["squared"], exact(ours["eigenvalues"]), exact(ours["X"])
    b = inner_products(squared)
    assert same(ours["B"], b) and squareform(squared).min() > 0
    for power in range(1, 5):  # these four sums determine the eigenvalues
        assert np.linalg.matrix_power(b, power).trace() == (values**power).sum()
    assert values[0] > values[1] > values[2] == 0 >= values[3]
    assert np.all(b @ x == x * values[:2]) and np.all((x**2).sum(axis=0) == values[:2])
    assert np.allclose(pdist(ours["X"]), pdist(textbook.classical(np.sqrt(squared), 2)))
    assert ours["euclidean"] == word(values[3] == 0)
    return ours["euclidean"]


def eckart_young(given, ours):
    values, p = np.sort(given["eigenvalues"])[::-1], given["p"]
    n = len(values)
    u = np.linalg.eigh(formulas.centering_matrix(n))[1][:, 1:]
    b = u * values[values != 0] @ u.T
    for dimensions, strain in [(p, ours["strain"]), (n, ours["limit"])]:
        x = u[:, :dimensions] * np.sqrt(values[values != 0][:dimensions].clip(0))
        assert np.isclose(((b - x @ x.T) ** 2).sum(), strain)
    shares = exact(values.clip(0)).cumsum() / int(np.abs(values).sum())
    assert same(ours["share"], shares[p - 1])
    k = ours["dimension"]
    assert k > 1 and shares[k - 2] < exact(given["target"]) <= shares[k - 1]
    assert ours["euclidean"] == word(values[-1] == 0)
    return ours["euclidean"]


def pca(given, ours):
    table = exact(given["table"])
    t, scores, values = table - table.sum(axis=0) / 4, exact(ours["scores"]), ours["eigenvalues"]
    cross = t.T @ t
    assert same(ours["T"], t) and same(ours["TtT"], cross)
    assert sum(values) == cross.trace() and values[0] > values[1] > 0
    assert values[0] * values[1] == cross[0, 0] * cross[1, 1] - cross[0, 1] ** 2
    assert np.all(t @ t.T @ scores == values[0] * scores) and scores @ scores == values[0]
    assert np.allclose(squareform(given["squared"]), pdist(given["table"]) ** 2)
    assert same(ours["row"], inner_products(given["squared"])[0])
    by_pca, by_mds = textbook.pca(given["table"], 1), textbook.classical(given["squared"] ** 0.5, 1)
    assert np.allclose(pdist(by_pca), pdist(ours["scores"][:, None]))
    assert np.allclose(pdist(by_mds), pdist(ours["X"][:, None]))
    return cross[0, 1] > 0


def stress(given, ours):
    d, weights = lengths(given["X"]), upper(given["weights"])
    terms = weights * (upper(given["delta"]) - d) ** 2
    assert same(ours["distances"], d) and same(ours["terms"], terms)
    assert same(ours["stress"], terms.sum()) and terms.sum() > 0
    assert np.isclose(ours["stress"], formulas.stress(given["delta"], given["weights"], given["X"]))
    return min(weights) == 0, max(weights) == 1


def guttman_step(given, ours):
    y, delta, n = given["Y"], given["delta"], len(given["Y"])
    b = b_of(upper(delta) / lengths(y), n)
    assert same(ours["distances"], lengths(y)) and same(ours["B"], b)
    assert same(ours["X"], b @ exact(y) / n) and np.linalg.matrix_rank(ours["X"]) == 2
    step = textbook.smacof(delta, np.ones((n, n)), y.astype(float), tol=np.inf)
    assert np.allclose(ours["X"], step)
    return n


def constrained_step(given, ours):
    delta, covariate = given["delta"], exact(given["covariate"])
    z = covariate - covariate.sum() / 4
    y = given["start"] * z
    ratios = [a / d if d else 0 for a, d in zip(upper(delta), lengths(y[:, None]), strict=True)]
    guttman = b_of(ratios, 4) @ y / 4
    c = z @ guttman / (z @ z)
    assert same(ours["z"], z) and same(ours["guttman"], guttman) and same(ours["c"], c)
    assert same(ours["X"], c * z) and np.any(guttman != c * z)
    assert same(ours["stress"], ((upper(delta) - lengths(c * z[:, None])) ** 2).sum())
    assert ours["stress"] < formulas.stress(delta, np.ones((4, 4)), y.astype(float)[:, None])
    columns = given["covariate"][:, None], y.astype(float)[:, None]
    step = textbook.constrained(delta, np.ones((4, 4)), *columns, tol=np.inf)
    assert np.allclose(ours["X"], step[:, 0])
    return len(set(z)), given["start"]


def pava(given, ours):
    d = exact(given["distances"])
    n = len(d)
    fitted = [  # the min-max formula, which pools nothing
        max(min(d[a:b].sum() / (b - a) for b in range(k + 1, n + 1)) for a in range(k + 1))
        for k in range(n)
    ]
    assert same(ours["disparities"], fitted) and same(ours["error"], ((d - fitted) ** 2).sum())
    assert same(ours["stress1"], root(((d - fitted) ** 2).sum() / (d**2).sum()))
    assert np.allclose(ours["disparities"], textbook.pava(given["distances"], np.ones(n)))
    assert min(d) > 0 and ours["error"] > 0
    must_look_back = any(d[k] <= d[k + 1] and fitted[k] == fitted[k + 2] for k in range(n - 2))
    return must_look_back


ORACLES = {
    "proximities": (proximities, 3),
    "double-centering": (double_centering, 3),
    "classical": (classical, 2),
    "eckart-young": (eckart_young, 2),
    "pca": (pca, 2),
    "stress": (stress, 3),
    "guttman-step": (guttman_step, 2),
    "constrained-step": (constrained_step, 4),
    "pava": (pava, 2),
}


def test_there_are_ten_kinds():
    assert [*ORACLES, "reading"] == NAMES


@pytest.mark.parametrize("count", SIZES)
@pytest.mark.parametrize("name", ORACLES)
def test_the_answers_are_exact_and_the_problems_vary(name, count):
    oracle, cases = ORACLES[name]
    assert len({oracle(p.given, answers(p)) for p in problems(name, count)}) == cases


def truth_of(claim, given):
    """Decide a claim from the table and the map, and not from how they were made."""
    x, square = given["X"], given["delta"]
    delta, d = squareform(square), pdist(x)
    values = np.linalg.eigvalsh(formulas.double_center(square))[::-1]
    fitted = np.empty(15)
    fitted[delta.argsort()] = isotonic_regression(d[delta.argsort()]).x
    named = re.match(r"“([A-F]) and ([A-F])", claim)
    k = list(combinations("ABCDEF", 2)).index(named.groups()) if named else 0
    percent = int("".join(re.findall(r"(\d+)%", claim)) or 0)
    truths = {
        "goodness of fit": 100 * values[:2].sum() / np.abs(values).sum() > percent - 1e-6,
        "every distance right": values[-1] > -1e-9,
        "smallest dissimilarity": k == delta.argmin(),
        "largest dissimilarity": k == delta.argmax(),
        "less strain": np.allclose(d, pdist(textbook.classical(square, 2))),
        "less stress": np.allclose(formulas.guttman_transform(square, np.ones((6, 6)), x), x),
        "keeps the order|Stress-1 is 0": np.allclose(fitted, d),
        "closer together": d[k] < fitted[k] - 1,
        "further apart": d[k] > fitted[k] + 1,
        "twice as far": np.allclose(d / delta, d[0] / delta[0]),
        "just as well": True,
        "must fit worse|largest of the objects": False,
    }
    ((pattern, truth),) = [item for item in truths.items() if re.search(item[0], claim)]
    return pattern, bool(truth)


@pytest.mark.parametrize("count", SIZES)
def test_a_claim_follows_exactly_when_it_is_true_of_the_data(count):
    seen = set()
    for problem in problems("reading", count):
        for step in problem.steps:
            pattern, truth = truth_of(step.ask, problem.given)
            assert step.answer == word(truth), step.ask
            seen.add((pattern, truth))
        if "eigenvalues" in problem.given:
            b = formulas.double_center(problem.given["delta"])
            assert np.allclose(np.linalg.eigvalsh(b)[::-1], problem.given["eigenvalues"])
    assert len(seen) >= 18


@pytest.mark.slow
@each_kind
def test_a_kind_has_hundreds_of_different_problems_with_the_same_steps(name):
    found = problems(name, 400)
    assert len({repr(problem.given) for problem in found}) >= 200
    assert len({tuple((s.name, s.marks) for s in problem.steps) for problem in found}) == 1


@pytest.mark.parametrize("count", [6, pytest.param(60, marks=pytest.mark.slow)])
@each_kind
def test_right_answers_pass_and_a_changed_entry_does_not(name, count):
    for problem in problems(name, count):
        right = answers(problem)
        assert reply_to(problem, right, "")
        for step in problem.steps:
            if step.follows:
                carried = step.follows(*(np.asarray(right[used], float) for used in step.uses))
                is_word = isinstance(step.answer, str)
                assert step.judge(word(carried) if is_word else carried).outcome == "right"
            if not isinstance(step.answer, str):
                changed = np.array(step.answer, float)
                changed.flat[-1] += 1
                assert step.judge(changed).outcome == "wrong", step.name


@each_kind
def test_the_text_has_only_tidy_numbers_and_real_minus_signs(name):
    for problem in problems(name, 40):
        texts = [problem.question, *(s.ask + " " + s.working for s in problem.steps)]
        shown = re.sub("<[^>]+>", " ", as_html("\n\n".join(texts)))
        assert not re.findall(r"\d\.\d{3}|\d\.0\b|(?<!\w)-\d|−0(?!\.)|np\.|\[|\*", shown), shown


@each_kind
def test_a_kind_links_to_a_heading(name):
    file, anchor = kinds.load(name).section.split("#")
    text = (bundled.folder("notebooks") / "text" / file).with_suffix(".md").read_text("utf-8")
    assert anchor in [h.replace(" ", "-") for h in re.findall("^#+ (.+)", text, re.M)]


def numbers_of(problem):
    values = {**problem.given, **{f"answer {k}": v for k, v in answers(problem).items()}}
    return {
        name: value if isinstance(value, str) else (np.round(value, 5) + 0.0).tolist()
        for name, value in values.items()
    }


def digest(name):
    text = json.dumps([numbers_of(problem) for problem in problems(name, 40)])
    return sha256(text.encode()).hexdigest()[:16]


@each_kind
def test_a_seed_gives_the_problem_that_it_always_gave(name):
    """A teacher's key depends on this. Never update pinned.json: add a new kind instead."""
    assert numbers_of(kinds.load(name).problem(7)) == PINNED[name]["seed 7"]
    assert digest(name) == PINNED[name]["seeds 0 to 39"]
