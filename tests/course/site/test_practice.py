"""The site's practice problems reply as the notebook's do."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from mdslab.course import site
from mdslab.course.site import practice, tracing
from mdslab.workbook.practice import kinds
from mdslab.workbook.practice.marking import choices, reply_to

STATIC = Path(site.__file__).with_name("static")
SCRIPTS = ("expression", "verdict", "practice-marking", "practice")
each_kind = pytest.mark.parametrize("kind", kinds.load_all(), ids=lambda kind: kind.name)


@each_kind
def test_the_script_can_follow_every_step_that_python_can(kind):
    steps = kind.problem(1).steps
    shapes = {step.name: np.shape(step.answer) for step in steps}
    for step in steps:
        if step.follows:
            assert tracing.trace(step.follows, [shapes[name] for name in step.uses]), step.name


def test_a_function_that_branches_is_not_traced():
    assert tracing.trace(lambda x: 1 if x[0] < 0 else 2, [(2,)]) is None


def attempts(problem):
    """Yield right answers in several forms, each known mistake, and work that goes on from one."""
    right = {step.name: step.answer for step in problem.steps}
    yield from (right, dict(list(right.items())[:1]))
    for step in problem.steps:
        if isinstance(step.answer, str):
            yield from (right | {step.name: word} for word in choices(step))
            continue
        answer = np.array(step.answer, float)
        same_shape = [
            np.array(v, float) for v in step.slips.values() if np.shape(v) == answer.shape
        ]
        for other in [*same_shape, -answer, answer + 1, answer.round(1), answer * 3]:
            if np.isfinite(other).all():
                yield from (right | {step.name: other}, carried_on(problem, step, other))


@np.errstate(all="ignore")
def carried_on(problem, first, mistake):
    own = {step.name: step.answer for step in problem.steps} | {first.name: mistake}
    for step in problem.steps[problem.steps.index(first) + 1 :]:
        if step.follows:
            value = np.array(step.follows(*(np.array(own[n], float)[()] for n in step.uses)), float)
            if np.isfinite(value).all():
                own[step.name] = ["no", "yes"][bool(value)] if is_word(step) else value
    return own


def is_word(step):
    return isinstance(step.answer, str)


def typed(problem, answers):
    def texts(step):
        if step.name not in answers:
            return [""] * np.size(step.answer)
        return [str(value) for value in np.ravel(answers[step.name]).tolist()]

    return [texts(step) for step in problem.steps]


def page_with(browser, kind, folder, **options):
    (folder / "kind.js").write_text(practice.script_of(kind), "utf-8")
    html = f'<meta charset=utf-8><form class="practice" data-kind="{kind.name}"></form>'
    html += "".join(f'<script src="{(STATIC / name).as_uri()}.js"></script>' for name in SCRIPTS)
    keep = "const add = addPractice; addPractice = (kind) => add(window.kind = kind)"
    html += f'<script>{keep}</script><script src="kind.js"></script>'
    (folder / "page.html").write_text(html, "utf-8")
    page = browser.new_page(**options)
    page.goto((folder / "page.html").as_uri())
    return page


@each_kind
def test_the_page_gives_the_replies_of_the_notebook(browser, tmp_path, kind):
    page = page_with(browser, kind, tmp_path)
    for place, seed in enumerate(practice.SEEDS[:6]):
        problem = kind.problem(seed)
        tried = list(attempts(problem))
        ask = f"(all) => all.map((one) => practiceReply(kind.problems[{place}], one, kind).lines)"
        replies = page.evaluate(ask, [typed(problem, answers) for answers in tried])
        for answers, lines in zip(tried, replies, strict=True):
            ours = re.sub(r" `\w+`", "", repr(reply_to(problem, answers, ""))).splitlines()
            wanted = [line for line in ours if "Step (" in line or line.startswith("✓")]
            said = [line.replace("`", "") for line in lines if "Step (" in line or line[0] == "✓"]
            assert said == wanted, (seed, answers)
    page.close()


def test_a_matrix_is_typed_into_a_grid_and_kept_until_another_problem(browser, tmp_path):
    kind = kinds.load("classical")
    page = page_with(browser, kind, tmp_path)
    problem = kind.problem(1)
    for box, value in zip(
        page.locator(".matrix").first.locator("input").all(),
        np.ravel(problem.steps[0].answer),
        strict=True,
    ):
        box.fill(f"{2 * value:g}/2".replace("-", "−"))
    page.reload()
    page.get_by_role("button", name="Check").click()
    assert "That is 1 of the 4 steps. Next is (b)." in page.inner_text("output")
    page.get_by_role("button", name="Another problem").click()
    page.reload()
    assert "Problem 2 of 20" in page.inner_text("form")
    assert json.loads(page.evaluate("localStorage['mdslab-practice:classical']")) == {"place": 1}
    assert not page.locator("input").first.input_value()
    page.close()
