"""A handout carries only the checks that its course changes, and they work as before."""

import pytest

from mdslab.course.editions import own_checks
from mdslab.workbook.judging import catalogue

SOURCE = b'''"""Do not tell the students."""
import numpy as np
from mdslab.workbook import Exercise, check

rng = np.random.default_rng(1)
first = rng.integers(1000)  # a secret
second = rng.integers(1000)
table = np.zeros(2)
table[0] = 5
secret = 42

def total():
    return helper() + table[0]

def helper():
    return second

EXERCISES = {"a": Exercise(hint="", answer=secret), "b": Exercise(hint="", answer=total())}
EXERCISES["c"] = Exercise(hint="", answer=EXERCISES["b"].answer + 1)
EXERCISES["d"] = Exercise(hint="", answer=secret)
'''


def defined_by(source):
    names = {}
    exec(source, names)
    return names["EXERCISES"]


def test_an_exercise_keeps_what_it_is_made_from_and_nothing_else():
    reduced = own_checks.reduced(SOURCE, {"c"})
    assert defined_by(reduced)["c"].answer == defined_by(SOURCE)["c"].answer
    assert defined_by(reduced).keys() == {"b", "c"}
    assert not any(word in reduced for word in ("secret", "students", "check"))


@pytest.mark.slow
@pytest.mark.parametrize(
    "path",
    [p for p in catalogue.check_files() if not p.with_suffix("").is_dir()],
    ids=lambda p: p.stem,
)
def test_each_of_our_checks_can_be_shipped_alone(path):
    for name, exercise in catalogue.load(path).EXERCISES.items():
        (alone,) = defined_by(own_checks.reduced(path.read_bytes(), {name})).values()
        assert alone.judge(exercise.answer).outcome == "right", name


def test_only_what_differs_from_the_workbook_is_shipped(tmp_path):
    (original,) = (path for path in catalogue.check_files() if path.name.startswith("02"))
    names, text = list(catalogue.load(original).EXERCISES), original.read_text("utf-8")
    copy = tmp_path / "checks" / original.name
    copy.parent.mkdir()
    copy.write_text(f"{text}\n# A remark.\n", "utf-8")
    assert own_checks.for_handout(tmp_path, original.stem, names) == {}

    copy.write_text(f'{text}\nEXERCISES["gram-bug"] = Exercise(hint="", answer=1)\n', "utf-8")
    (shipped,) = own_checks.for_handout(tmp_path, original.stem, names).values()
    assert defined_by(shipped).keys() == {"gram-bug"}
    assert own_checks.for_handout(tmp_path, original.stem, ["one-inner-product"]) == {}
