"""`practice` as a learner calls it, and what its check replies."""

import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from mdslab import InputError
from mdslab.workbook import practice
from mdslab.workbook.practice.marking import RECORD

OWN_KIND = """
from mdslab.workbook.practice import Problem, Step

TITLE = "Counting pairs"

def draw(random):
    n = random.integer(5, 7)
    pairs = n * (n - 1) // 2
    step = Step(name="pairs", ask="How many pairs?", answer=pairs, marks=1, hint="Count.",
                working=f"**{pairs}**")
    return Problem(question=f"There are {n} objects.", given={"n": n}, steps=[step])
"""


def test_a_seed_repeats_and_no_seed_gives_a_new_problem(capsys):
    first, others = practice("stress"), [practice("stress").seed for _ in range(3)]
    assert f"seed {first.seed}" in capsys.readouterr().out
    assert set(others) != {first.seed}
    assert repr(practice("stress", seed=first.seed)) == repr(first)
    assert '`practice("guttman-step")`' in practice()


def test_a_reply_is_true_if_all_the_named_steps_are_right():
    p = practice("classical", seed=7)
    assert list(p.answers)[:3] == ["B", "eigenvalues", "X"]
    assert p.check(eigenvalues=p.answers["eigenvalues"]) and p.check(**p.answers)
    assert not p.check() and not p.check(B=p.answers["B"], X=...)
    assert repr(p.check(B=..., X=[[..., ...]])).startswith("○ Not tried yet.")


def test_changing_what_was_handed_out_changes_no_check():
    p = practice("double-centering", seed=7)
    p.answers["B"] += 1
    assert not p.check(B=p.answers["B"])


def test_the_first_wrong_step_is_named_and_what_follows_from_it_is_credited():
    p = practice("guttman-step", seed=7)
    b, y = p.answers["B"].copy(), p.given["Y"]
    b[0, 0] += 1
    text = repr(p.check(X=b @ y / len(y), B=b, distances=p.answers["distances"]))
    assert text.startswith("✗ Not yet. Step (b) `B` is the first that is wrong.")
    assert "row 1, column 1" in text and "Step (a) `distances` is right." in text
    assert "Step (c) `X` follows rightly from your earlier mistake" in text
    assert "Step (c) `X` is wrong too" in repr(p.check(B=b, X=b @ y))


def test_credit_passes_over_a_step_that_was_left_out():
    p = practice("pava", seed=7)
    d = p.given["distances"]
    stress1 = np.sqrt(((d - np.sort(d)) ** 2).sum() / (d**2).sum())
    text = repr(p.check(disparities=np.sort(d), stress1=round(stress1, 4)))
    assert "Do not sort." in text and "`stress1` follows rightly" in text


def test_a_word_can_follow_from_a_mistake():
    p = practice("classical", seed=1)
    other = {"yes": "no", "no": "yes"}[p.answers["euclidean"]]
    values = [9, 4, 0, 0 if other == "yes" else -1]
    assert "`euclidean` follows" in repr(p.check(eigenvalues=values, euclidean=other))
    assert p.check(euclidean=other == "no")
    assert "one of these: yes, no" in repr(p.check(euclidean="perhaps"))


@pytest.mark.parametrize(
    ("kind", "step", "factor", "advice"),
    [
        ("classical", "B", -2, "The factor −½ is missing."),
        ("stress", "stress", 2, "Count each pair once"),
        ("guttman-step", "X", -1, "Every sign is reversed."),
        ("pca", "scores", -5, "must have length 1"),
    ],
)
def test_a_known_mistake_is_named(kind, step, factor, advice):
    p = practice(kind, seed=7)
    assert advice in repr(p.check(**{step: factor * p.answers[step]}))


@pytest.mark.parametrize("seed", range(10))
def test_any_right_form_passes(seed):
    p = practice("classical", seed=seed)
    x, (c, s) = p.answers["X"], (np.cos(seed), np.sin(seed))
    assert p.check(X=x * [1, -1]) and p.check(X=(x @ [[c, s], [-s, c]]).round(2).tolist())
    p = practice("pca", seed=seed)
    assert p.check(scores=-p.answers["scores"], X=p.answers["X"][:, None])
    p = practice("proximities", seed=seed)
    assert p.check(matching=[f"{8 * share:g}/8" for share in p.answers["matching"]])
    assert p.check(jaccard=p.answers["jaccard"].round(3))
    p = practice("eckart-young", seed=seed)
    assert p.check(share=f"{100 * p.answers['share']:g}%")


@pytest.mark.parametrize("odd", ["abc", [[1, 2], [3]], np.nan, 1e308, [], {}, print, [np.inf] * 4])
def test_an_odd_answer_gets_a_reply(odd):
    for kind in ("classical", "constrained-step", "pca"):
        p = practice(kind, seed=7)
        assert repr(p.check(**dict.fromkeys(p.answers, odd))).startswith("✗")


def test_a_wrong_call_says_what_to_write():
    with pytest.raises(InputError, match="Did you mean pava"):
        practice("PAVA")
    with pytest.raises(InputError, match="seed"):
        practice("pava", seed=-1)
    with pytest.raises(InputError, match="The steps are: disparities, error, stress1"):
        practice("pava").check(disparity=[1])
    with pytest.raises(InputError, match=r"check\(disparities=\.\.\."):
        practice("pava").check([1])


def test_the_text_of_a_reply_records_how_much_is_solved():
    p = practice("pava", seed=7)
    assert RECORD.search(repr(p.check(**p.answers))).groups() == ("pava", "7", "3", "3")
    assert RECORD.search(repr(p.check(error=p.answers["error"])))["right"] == "1"


def test_a_cell_shows_the_question_once():
    shell = InteractiveShell.instance()
    try:
        for cell in ("p = practice('pava', seed=7)", "practice('pava', seed=7)", "p"):
            with capture_output() as seen:
                shell.run_cell(f"from mdslab.workbook import practice\n{cell}", store_history=True)
            assert len(seen.outputs) == 1, cell
    finally:
        InteractiveShell.clear_instance()


def test_the_working_links_to_a_chapter_only_where_there_is_one(tmp_path, monkeypatch):
    (tmp_path / "short").mkdir()
    monkeypatch.chdir(tmp_path / "short")
    p = practice("proximities", seed=7)
    assert "taught in chapter 1" in p.solution() and "ipynb" not in p.solution()
    (tmp_path / "01_proximities.ipynb").touch()
    assert 'href="../01_proximities.ipynb#' in p.solution()._repr_html_()


def test_a_kind_beside_the_notebook_is_found_and_a_faulty_one_is_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "problems").mkdir()
    (tmp_path / "problems" / "counting_pairs.py").write_text(OWN_KIND)
    p = practice("counting-pairs", seed=1)
    assert p.check(pairs=p.given["n"] * (p.given["n"] - 1) / 2)
    (tmp_path / "problems" / "broken.py").write_text(OWN_KIND.replace("// 2", "// 0"))
    with pytest.raises(InputError, match=r"broken fails with the seed 1\. ZeroDivisionError"):
        practice("broken", seed=1)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert "counting-pairs" not in practice()
