"""`handout --exercises`: every exercise can stand alone."""

import builtins
import re
from contextlib import chdir
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from mdslab.cli import main
from mdslab.course import chapters, saved
from mdslab.course.chapters import tagged
from mdslab.course.editions import book, homework, links
from mdslab.course.editions.copies import README
from mdslab.workbook.judging.cell_names import names_in
from tools.chapters import output_of

ASKED = {
    path: [step.exercise for step in book.stored().steps[path.name] if step.exercise]
    for path in chapters.find()
}
SMACOF = "04_smacof.ipynb"


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def code(cells):
    return [cell for cell in cells if cell.cell_type == "code"]


@pytest.mark.slow
@pytest.mark.parametrize("path", [path for path in ASKED if ASKED[path]], ids=lambda p: p.stem)
def test_every_exercise_stands_alone(path, tmp_path):
    """Its notebook runs, with the stub untried and the solution right, and has what it names."""
    for name in ASKED[path]:
        cells = homework.notebook(path, [name]).cells
        names, replies = {"__name__": "__main__"}, []
        with chdir(tmp_path), plt.rc_context():
            for cell in code(cells):
                value = output_of(cell.source, names).value
                if tagged(cell, "check", "solution"):
                    replies.append(value.outcome)
        assert replies == ["untried", "right"], name
        used = {word for cell in code(cells) for word in names_in(cell.source).reads}
        assert used - set(names) - set(dir(builtins)) == set(), name

        place = next(k for k, cell in enumerate(cells) if tagged(cell, "exercise"))
        before = "\n".join(cell.source for cell in cells[:place] if cell.cell_type == "markdown")
        assert "teaches this" in before and not links.LINK.search(before), name
        assert before.count("<details") == before.count("</details>"), name
        if re.search("worked example", cells[place].source):
            assert "<details open>" in before and "Worked example" in before, name


@pytest.mark.parametrize("marked", [[], ["--nbgrader"]])
def test_numbers_and_names_make_a_short_notebook_for_each_chapter(marked):
    assert main(["handout", "hw", "--exercises", "4.2, gram-bug,2.3,2.3,13.3.5", *marked]) == 0
    found = {path.name[:2]: saved.load(path) for path in Path("hw").glob("*.ipynb")}
    assert found.keys() == {"02", "04", "13"}
    assert found["02"].exercises == list(found["02"].only) == ["one-inner-product", "gram-bug"]
    assert all(len(notebook.cells) < 20 for notebook in found.values())
    project = str(found["13"].cells)
    assert 'guttman = borrow("guttman")' in project and "The rules" in project
    for path in Path("hw").glob("*.ipynb"):
        nbformat.validate(chapters.read(path))
        assert ("# Solution" in path.read_text("utf-8")) == bool(marked)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("--exercises 2.99", "Chapter 2 has 2.1, "),
        ("--exercises gram_bug", "List numbers or names"),
        ("--exercises=", "there is no exercise ''"),
        ("--exercises 9.1 --route short", "the short course has no exercise 9.1"),
    ],
)
def test_an_unknown_exercise_is_refused(options, reason, capsys):
    assert main(["handout", "hw", *options.split()]) == 2
    assert reason in capsys.readouterr().err and not Path("hw").exists()


def test_fresh_gives_the_homework_again_and_never_the_whole_chapter(capsys):
    assert main(["handout", "hw", "--exercises", "2.3,4.2"]) == 0
    assert "chosen exercises" in Path("hw", README).read_text()
    path = Path("hw", SMACOF)
    original = path.read_bytes()
    path.write_bytes(original.replace(b"...", b"7"))
    assert main(["fresh", "4", "hw"]) == 0 and path.read_bytes() == original
    assert main(["fresh", "5", "hw"]) == 2 and "instructor" in capsys.readouterr().err


def exercise(number, name, stub):
    def tags(tag):
        return {"metadata": {"tags": [tag]}}

    return [
        new_markdown_cell(f"### Exercise {number} (in code): A task", **tags("exercise")),
        new_code_cell(stub, **tags("stub")),
        new_code_cell(f'check("{name}", {name})', **tags("check")),
        new_code_cell(f'check("{name}", 1)', **tags("solution")),
    ]


def test_only_the_cells_that_make_a_value_come_along(write_chapter, capsys):
    made = ["import os", "w = [0]", "w = [1]", "unused = 1", "w[0] = 2"]
    second = exercise("0.2", "b", "b = a")
    write_chapter("00_a", *made, *exercise("0.1", "a", "a = w"), "w = [3]", *second)
    cells = homework.notebook(chapters.one("0"), ["a"]).cells
    assert [c.source for c in code(cells)][:4] == ["import os", "w = [1]", "w[0] = 2", "a = w"]
    assert main(["handout", "hw", "--exercises", "0.2"]) == 2
    assert "builds on a" in capsys.readouterr().err
    assert main(["handout", "hw", "--exercises", "0.1,0.2"]) == 0
