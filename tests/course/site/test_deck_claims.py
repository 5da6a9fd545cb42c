"""The code on the slides runs and does what they say, and their numbers are the chapters'."""

import re
import warnings

import numpy as np
import pytest
from scipy.optimize import isotonic_regression
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab import bundled, formulas, textbook
from mdslab.course import chapters
from mdslab.course.site.lectures.deck import find_decks
from mdslab.course.site.lectures.pages import chapters_of

SLIDES = bundled.folder("notebooks") / "slides"
DECKS = find_decks(SLIDES.parent)
NUMBER = r"(?<![\w.])\d[\d,]*\.?\d*(?<![.,])"
SUPPOSED = {"100", "200", "0.36"}  # as in "with 100 points", and guesses for a vote


def not_in_the_chapters():
    """Return the numbers that only a slide shows, by deck."""
    us = mdslab.datasets.us_cities()
    typo, (i, j) = us.values.copy(), map(us.names.index, ("Chicago", "Denver"))
    typo[i, j] = typo[j, i] = 2920
    with warnings.catch_warnings(action="ignore"):
        bent = mdslab.smacof(typo).distances[i, j]
    return {
        "01_proximities": [mdslab.datasets.us_air_pollution().values.max()],
        "02_double_centering": [100 * 99 / 2],
        "05_weights_and_missing_data": [bent],
        "07_nonmetric_mds": np.sort(squareform(us.values))[[0, 1, -1]],
        "09_how_to_misread_a_map": 1 - np.exp([-2, -4]),
    }


def code_of(path):
    return "\n".join(re.findall(r"```python\n(.*?)```", path.read_text("utf-8"), re.S))


def run(number, **given):
    (path,) = SLIDES.glob(f"{number:02}_*.md")
    names = {"np": np, "distances": formulas.distances, **given}
    exec(code_of(path), names)
    return names


def test_only_these_decks_have_code():
    assert [int(p.name[:2]) for p in sorted(SLIDES.glob("*.md")) if code_of(p)] == [2, 4, 6, 7]


def test_the_double_centering_of_deck_2_is_the_librarys():
    names = run(2, rng=np.random.default_rng(0))
    delta = mdslab.datasets.european_cities().values
    assert np.allclose(names["double_center"](delta), formulas.double_center(delta))


def test_the_loop_of_deck_4_takes_the_step_that_is_worked_by_hand():
    delta, start = np.array([[0, 6, 15], [6, 0, 15], [15, 15, 0]]), [[0, 0], [6, 0], [3, 4]]
    names = run(4, delta=delta, X=np.array(start), n=3, n_steps=1)
    assert np.allclose(names["B"], [[4, -1, -3], [-1, 4, -3], [-3, -3, 6]])
    assert np.allclose(names["X"], [[-5, -4], [5, -4], [0, 8]])


def test_the_loop_of_deck_6_ends_at_the_stress_that_the_deck_gives():
    morse, ones = mdslab.datasets.morse(), np.ones((36, 36))
    names = run(
        6,
        Z=mdslab.datasets.morse_covariates().values,
        start=mdslab.classical(morse).coords,
        guttman_transform=lambda x: formulas.guttman_transform(morse.values, ones, x),
    )
    assert round(mdslab.smacof(morse, init=names["X"], max_iter=0).stress1, 3) == 0.351


def test_the_loop_of_deck_7_ends_at_the_stress_that_the_deck_gives():
    def monotone_fit(delta, d):
        pairs = squareform(d)
        order = np.lexsort([pairs, squareform(delta)])
        pairs[order] = isotonic_regression(pairs[order]).x
        return squareform(pairs)

    delta, ones = mdslab.datasets.voting().values, np.ones((15, 15))
    names = run(
        7,
        delta=delta,
        X=textbook.classical(delta, 2),
        n_steps=500,
        norm=np.linalg.norm,
        monotone_fit=monotone_fit,
        guttman_transform=lambda d_hat, x: formulas.guttman_transform(d_hat, ones, x),
    )
    d = pdist(names["X"])
    errors = d - squareform(monotone_fit(delta, squareform(d)))
    assert round(np.linalg.norm(errors) / np.linalg.norm(d), 4) == 0.0733


@pytest.mark.parametrize("deck", DECKS, ids=lambda deck: deck.name)
def test_each_long_number_of_a_deck_stands_in_its_chapters(deck):
    """The chapters' own numbers are held to their cells by test_chapters.py."""
    evidence = []
    for path in chapters_of(deck, chapters.find()):
        for cell in chapters.read(path).cells:
            outputs = cell.get("outputs", ())
            texts = [out.get("text") or out["data"].get("text/plain", "") for out in outputs]
            evidence += [cell.source, *texts]
    known = [float(word.replace(",", "")) for word in re.findall(NUMBER, " ".join(evidence))]
    known += list(not_in_the_chapters().get(deck.name, ()))
    text = re.sub(r"\]\(\S+\)", "", (SLIDES / f"{deck.name}.md").read_text("utf-8"))
    claimed = {word.replace(",", "") for word in re.findall(NUMBER, text)} - SUPPOSED

    def is_known(word):
        return any(f"{value:.{len(word.partition('.')[2])}f}" == word for value in known)

    assert [word for word in claimed if len(word) > 2 and not is_known(word)] == []
