"""Against R (tests/reference.json) and against De Leeuw's tables for Ekman's colours."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

import mdslab
from mdslab import datasets

REFERENCE = json.loads((Path(__file__).parents[1] / "reference.json").read_text())
for own_tests in ("doubs", "kinship", "groups", "doubs_hellinger"):  # these have other keys
    del REFERENCE[own_tests]


def load(name):
    if name == "us_air_pollution":
        return mdslab.from_table(datasets.us_air_pollution(), standardize=True)
    return getattr(datasets, name)()


def cases(key):
    return [(name, *item) for name, facts in REFERENCE.items() for item in facts[key].items()]


def options_for(kind, delta):
    level, _, detail = kind.partition("_")
    if detail == "weights_inverse":
        with np.errstate(divide="ignore"):
            return {"weights": 1 / delta.values}
    return {"level": level, "ties": detail or "primary"}


@pytest.mark.parametrize("name", REFERENCE)
def test_classical(name):
    fit, facts = mdslab.classical(load(name)), REFERENCE[name]
    assert_allclose(fit.eigenvalues, facts["eigenvalues"], rtol=1e-8, atol=1e-8)
    assert_allclose([fit.gof, fit.gof_positive], [facts["gof"], facts["gof_positive"]], atol=1e-9)
    constant = mdslab.classical(load(name), correction="cailliez").constant
    assert constant == pytest.approx(facts["cailliez_constant"], abs=1e-6)


@pytest.mark.parametrize("method", ["guttman", "fast"])
@pytest.mark.parametrize(("name", "kind", "expected"), cases("stress1"))
def test_stress_from_the_classical_start(name, kind, expected, method):
    delta = load(name)
    fit = mdslab.smacof(delta, init="classical", method=method, **options_for(kind, delta))
    assert fit.stress1 == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("name", "kind", "best"), cases("best_known_stress1"))
def test_the_default_call_finds_the_best_known_minimum(name, kind, best):
    delta = load(name)
    assert mdslab.smacof(delta, **options_for(kind, delta)).stress1 <= best + 1e-4


@pytest.mark.parametrize("method", ["guttman", "fast"])
def test_constrained(method):
    air = datasets.us_air_pollution()[["temp", "popul", "precip"]]
    for name, z, key in [
        ("morse", datasets.morse_covariates(), "constrained_length_dashes"),
        ("us_air_pollution", air, "constrained_temp_popul_precip"),
    ]:
        for kind, expected in REFERENCE[name][key].items():
            fit = mdslab.constrained(load(name), z, kind=kind, method=method)
            assert fit.stress1 <= expected + 1e-6
            assert_allclose(fit.coords, (z.values - z.values.mean(0)) @ fit.coefficients, atol=1e-9)


def numbers(text):
    return [float(word) for word in text.split()]


EKMAN = {
    1: (
        0.0000875293,
        9,
        "0.1797609824 0.1454675297 0.0843865491 0.0777136109 0.0486123551 0.0393576522 "
        "0.0236290817 0.0162344515 0.0072756171",
        "1.0000000432 1.0000000222 1 1 1 1 1 1 0.9999993553 0.9989115116 0.9976821885 "
        "0.9942484083 0.9825147154",
    ),
    3: (
        0.0110248119,
        2,
        "0.2159661347 0.1549184093 0.0000000727 0.0000000041 0",
        "1 1 0.9234970864 0.9079012130 0.8629365849 0.8526920031 0.8298036209 0.8145561677 "
        "0.7932385763 0.7916517225 0.7864426781 0.7476794757 0.7282682474",
    ),
    1 / 3: (
        0,
        13,
        "0.1336126813 0.1139019875 0.0880453752 0.0851609618 0.0710424935 0.0664988952 "
        "0.0561005006 0.0535112029 0.0492295395 0.0479964575 0.0468628701 "
        "0.0410193579 0.0388896490",
        "1.0000000820 1.0000000241 1 1 1 1 1 1 1 1 1 0.9999999689 0.9999999005",
    ),
}


@pytest.mark.parametrize("power", EKMAN)
def test_full_dimensional_ekman(power):
    stress, rank, singular_values, eigenvalues = EKMAN[power]
    delta = datasets.ekman().values ** power
    delta /= np.sqrt(np.sum(delta**2) / 2)
    fit = mdslab.full_dimensional(delta, method="guttman", tol=1e-15)
    leading = numbers(singular_values)
    assert_allclose(fit.singular_values[: len(leading)], leading, rtol=0, atol=1e-7)
    assert_allclose(mdslab.certify(fit).eigenvalues, numbers(eigenvalues), rtol=0, atol=1e-7)
    for one in (fit, mdslab.full_dimensional(delta)):
        assert one.stress == pytest.approx(stress, abs=1e-9)
        assert one.gower_rank == rank
        assert mdslab.certify(one).is_global


def test_what_chapter_10_says_of_scikit_learn():
    from sklearn.manifold import smacof

    delta = datasets.voting().values
    x, stress = smacof(delta, init=mdslab.classical(delta).coords.copy(), n_init=1)[:2]
    assert mdslab.smacof(delta, init=x, max_iter=0).stress == pytest.approx(stress, rel=1e-3)
    x, stress = smacof(delta, metric=False, init=x, n_init=1, normalized_stress=True, eps=1e-9)[:2]
    scored = mdslab.nonmetric(delta, init=x, ties="secondary", max_iter=0)
    assert scored.stress1 == pytest.approx(stress, rel=0.02)
    assert_allclose(pdist(scored.coords), pdist(x))
