"""One table of cases holds `check` and the site's answer boxes to the same reading of a text."""

import json
from pathlib import Path

import pytest

from mdslab.course import site
from mdslab.workbook import Exercise
from mdslab.workbook.judging.forms import readings

TABLE = json.loads((Path(__file__).parents[2] / "typed_answers.json").read_text("utf-8"))
CASES = [(text, True, meaning) for text, meaning in TABLE["one number"]]
CASES += [(text, False, meaning) for text, meaning in TABLE["several numbers"]]
READ = "([text, isOne]) => { try { return readings(text, isOne) } catch { return [text] } }"


def rounded(value):
    if isinstance(value, list):
        return [rounded(entry) for entry in value]
    return value if isinstance(value, str) else round(value, 10)


@pytest.mark.parametrize(("text", "one_number", "meaning"), CASES)
def test_check_reads_it(text, one_number, meaning):
    first = readings(text, one_number=one_number)[0]
    assert rounded(first) == (text if meaning is None else meaning)


@pytest.mark.slow
@pytest.mark.browser
def test_the_site_reads_each_in_the_same_ways(browser):
    page = browser.new_page()
    page.add_script_tag(path=Path(site.__file__).with_name("static") / "expression.js")
    for text, one_number, _ in CASES:
        in_python = readings(text, one_number=one_number)
        assert rounded(page.evaluate(READ, [text, one_number])) == rounded(in_python), text
    page.close()


def test_semicolons_may_end_numbers_or_rows():
    assert Exercise(hint="", answer=[0.1, 2.5]).judge("0,1; 2,5").outcome == "right"
    assert Exercise(hint="", answer=[[0, 1], [2, 5]]).judge("0,1; 2,5").outcome == "right"


def test_what_cannot_be_read_is_told_how_to_write_numbers():
    for text in ("sqrt(0,04), 1", ["ratio", "ordinal"]):
        assert "decimal point" in Exercise(hint="", answer=[0.2, 1]).judge(text).message
