"""An answer box gives the verdicts of `check`, for every exercise that has one."""

from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from mdslab.course import site
from mdslab.course.site.answers import answer_box, has_box
from mdslab.workbook import check
from mdslab.workbook.judging import catalogue
from mdslab.workbook.judging.catalogue import all_exercises
from mdslab.workbook.judging.exercise import Exercise

pytestmark = [pytest.mark.browser, pytest.mark.slow]

EXTRA = {
    "a-tuple": Exercise(hint="", answer=(2, [1, 0.5]), slips={"Swapped.": (2, [0.5, 1])}),
    "a-matrix": Exercise(hint="", answer=np.eye(2), slips={"0/0.": [[np.nan, 0], [0, 1]]}),
    "a-root": Exercise(hint="", answer=-np.sqrt(2) / 4, advice="Mind `the` </output> sign."),
}
WITH_BOX = {name: one for name, one in (all_exercises() | EXTRA).items() if has_box(one)}
SUBMIT = """(form, texts) => texts.map(text => {
    form.querySelector("input").value = text;
    form.requestSubmit();
    return [form.dataset.outcome, form.querySelector("output").textContent.split("\\n")[0]];
})"""


@pytest.fixture(scope="module")
def page(browser):
    """All the boxes, on a blank page, where the browser refuses storage."""
    options = "<ul><li><strong>a.</strong> One</li><li><strong>b.</strong> Two</li></ul>"
    boxes = (f"<div>{options}{answer_box(name, one)}</div>" for name, one in WITH_BOX.items())
    page = browser.new_page()
    page.set_content("".join(boxes))
    for script in ("expression", "verdict", "answers"):
        page.add_script_tag(path=Path(site.__file__).parent / f"static/{script}.js")
    yield page
    page.close()


def attempts(exercise):
    """Yield the right answer, the slips, and what lies just within and beyond their tolerance."""
    if isinstance(exercise.answer, str):
        yield from [*"abcdefz", "A", " (b). ", "ab", "1", ["c"]]
        return
    yield from [0, 1e9, [1, 2, 3, 4, 5, 6, 7], [[1, 2], [3]], "seven", "1/3"]
    for value in (exercise.answer, *exercise.slips.values()):
        if isinstance(value, tuple):
            yield tuple(np.asarray(part).tolist() for part in value)
            yield tuple((np.asarray(part) + 7).tolist() for part in value)
            continue
        value = np.asarray(value, float)
        slack = exercise.tolerance * (np.nanmax(np.abs(value)) or 1)
        for given in (
            value,
            value + 0.9 * slack,
            value - 1.1 * slack,
            -value,
            value.round(1),
            value.round(2),
            value.T,
            value[None],
        ):
            yield given.tolist()
        yield value.ravel().tolist()
        if value.ndim == 0:
            yield from [f"{value:.3f}".replace(".", ","), f"{100 * value:g} %", f"{value:g} km"]


def test_every_box_agrees_with_check(page, monkeypatch):
    monkeypatch.setattr(catalogue, "find", lambda name, _: WITH_BOX[name])
    outcomes = set()
    for name in WITH_BOX:
        given = list(attempts(WITH_BOX[name]))
        texts = [str(value).replace("nan", "0/0") for value in given]
        replies = page.locator(f'[data-exercise="{name}"]').evaluate(SUBMIT, texts)
        for value, reply in zip(given, replies, strict=True):
            feedback = check(name, value)
            line = repr(feedback).partition("\n")[0].replace("`", "").replace(" in quotes,", "")
            assert reply == [feedback.outcome, line], (name, value)
            outcomes.add(feedback.outcome)
    assert outcomes == {"right", "wrong"}


def test_a_box_reads_arithmetic_and_runs_no_code(page):
    texts = {
        "right": [
            "-sqrt(2)/4",
            "−√2 / 4",
            "-2**-1.5",
            "-(1/8)^.5",
            "[-np.sqrt(1/8)]",
            "-2e0**.5/4",
        ],
        "wrong": ["sqrt(2)/4", "-sqrt(2)/4)", "-sqrt(2", "1 2", "alert(1)", "constructor", "1/0"],
        "untried": ["", "  ", "...", "[..., 1]"],
    }
    for outcome, typed in texts.items():
        replies = page.locator('[data-exercise="a-root"]').evaluate(SUBMIT, typed)
        assert [reply[0] for reply in replies] == [outcome] * len(typed)
    matrix = ["[1, 0], [0, 1]", "np.array([[2, 0], [0, 2],]) / 2"]
    replies = page.locator('[data-exercise="a-matrix"]').evaluate(SUBMIT, matrix)
    assert replies == [["right", "✓ Right."]] * 2


def test_a_click_on_an_option_enters_its_letter(page):
    page.locator("li").nth(1).click()
    expect(page.locator("input").first).to_have_value("b")
