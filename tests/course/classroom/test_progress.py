"""`mdslab progress`, on notebooks with the verdicts that the real checks give."""

import csv
import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from mdslab.cli import main
from mdslab.course import chapters, saved
from mdslab.course.classroom.stored_verdicts import attempts_in
from mdslab.course.classroom.submissions import students_in
from mdslab.course.editions.copies import write_handout, write_self_study
from mdslab.workbook import check, practice

RELEASED = Path(__file__).parents[2] / "release" / "stored" / "00_start_here.ipynb"
START, SMACOF = "00_start_here.ipynb", "04_smacof.ipynb"


def cell(source, tag=None, verdict=None, error=None):
    made = new_code_cell(source, metadata={"tags": [tag] if tag else []})
    if verdict is not None:
        made.outputs.append(new_output("execute_result", {"text/plain": repr(verdict)}))
    if error:
        made.outputs.append(new_output("error", ename=error, evalue="", traceback=[]))
    return made


def exercise(answer, name="count-pairs"):
    return [
        new_markdown_cell("### Exercise 0.1 (by hand): Pairs", metadata={"tags": ["exercise"]}),
        cell(f"pairs = {answer!r}", "stub"),
        cell(f'check("{name}", pairs)', "check", check(name, answer)),
    ]


def write(path, *cells):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=list(cells)), path)
    return path


@pytest.fixture
def progress(tmp_path, monkeypatch, capsys):
    """Gives a function that runs the command, and returns what it printed and the CSV's rows."""
    monkeypatch.chdir(tmp_path)

    def run(*paths):
        assert main(["progress", *map(str, paths), "--csv", "rows.csv"]) == 0
        with open("rows.csv", encoding="utf-8", newline="") as file:
            return capsys.readouterr(), list(csv.DictReader(file))

    return run


@pytest.mark.parametrize("write_edition", [write_self_study, write_handout])
def test_in_a_new_copy_every_exercise_is_untried(progress, write_edition):
    write_edition(Path("my-workbook"))
    printed, rows = progress()
    cells = [cell for path in chapters.find() for cell in chapters.read(path).cells]
    assert len(rows) == sum(chapters.tagged(cell, "check") for cell in cells)
    assert {row["outcome"] for row in rows} == {"untried"} and not printed.err
    assert all(int(Path(row["notebook"]).name[:2]) == int(row["chapter"]) for row in rows)
    assert "Next: try 0.1 " in printed.out
    assert all(attempt.title for attempt in students_in([Path("my-workbook")])[0].attempts())


def test_a_notebook_saved_with_the_release(progress):
    printed, rows = progress(RELEASED)
    assert list(rows[0])[:3] == ["notebook", "exercise", "outcome"]
    assert {row["notebook"] for row in rows} == {str(RELEASED)}
    assert [row["outcome"] for row in rows] == ["right", "wrong", "untried"]
    assert rows[1]["note"] == "The shape is right, but not the values."
    assert f"Next: mend {rows[1]['exercise']}" in printed.out


RIGHT, BLANK, CALL = check("count-pairs", 45), check("count-pairs", ...), 'check("count-pairs", x)'
SOLUTION = '# Solution 0.1\nsolution = 45\ncheck("count-pairs", solution)'
CASES = {
    "never run": ("untried", [cell("x = 45", "stub"), cell(CALL, "check")]),
    "typed, not run": ("untried", [cell("x = 45", "stub"), cell(CALL, "check", BLANK)]),
    "no imports": (
        "untried",
        [cell("x = np.pi", "stub", error="NameError"), cell(CALL, "check", error="NameError")],
    ),
    "syntax": ("wrong", [cell("x = (", "stub", error="SyntaxError"), cell(CALL, "check")]),
    "solution": ("untried", [cell(CALL, "check"), cell(SOLUTION, "solution", RIGHT)]),
    "pasted solution": ("untried", [cell(CALL, "check"), cell(SOLUTION, None, RIGHT)]),
    "solution in the check": ("untried", [cell('check("count-pairs", solution)', "check", RIGHT)]),
    "solution in the stub": ("untried", [cell("x = solution", "stub"), cell(CALL, "check", RIGHT)]),
    "own variable of that name": (
        "right",
        [cell("solution = 45\nx = solution  # mine", "stub"), cell(CALL, "check", RIGHT)],
    ),
    "own parameter of that name": (
        "right",
        [cell("x = (lambda a, solution: solution)(1, 45)", "stub"), cell(CALL, "check", RIGHT)],
    ),
    "solution in a function": (
        "untried",
        [cell("def x(a):\n    return 1 * solution(a)", "stub"), cell(CALL, "check", RIGHT)],
    ),
    "own cell": ("right", [cell(CALL, "check", BLANK), cell(f"%time x=45\n{CALL}", None, RIGHT)]),
}


@pytest.mark.parametrize("case", CASES)
def test_only_the_learners_own_saved_verdict_counts(tmp_path, case):
    outcome, cells = CASES[case]
    (attempt,) = attempts_in(write(tmp_path / START, *cells))
    assert attempt.outcome == outcome


def test_a_deleted_check_is_untried(tmp_path):
    (path,) = write_handout(tmp_path, "4")
    before, notebook = attempts_in(path), chapters.read(path)
    notebook.cells = [cell for cell in notebook.cells if not chapters.tagged(cell, "check")]
    nbformat.write(notebook, path)
    assert [(a.exercise, a.outcome) for a in attempts_in(path)] == [
        (a.exercise, "untried") for a in before
    ]


def test_it_counts_against_a_route_and_names_the_next_step_on_it(progress):
    (path,) = write_handout(Path("in"), "0")
    notebook = chapters.read(path)
    checks = [cell for cell in notebook.cells if chapters.tagged(cell, "check")]
    first, second, *_ = (cell for cell in notebook.cells if chapters.tagged(cell, "stub"))
    first.source = "a_to_c = 7"
    checks[0].outputs = cell("", verdict=check("along-a-road", 7)).outputs
    nbformat.write(notebook, path)
    printed, rows = progress("in", "--route", "3")
    assert len(rows) == 2 and "The short course: 1 of 2 right." in printed.out
    assert "Next: try 0.2 Four remarks on a map (four-remarks) on the short course" in printed.out
    second.source = 'choice = "c"'
    checks[1].outputs = cell("", verdict=check("four-remarks", "c")).outputs
    nbformat.write(notebook, path)
    assert "Every exercise on the short course is right." in progress("in", "--route=3h")[0].out
    assert "(smudged-entry) on the standard course" in progress("in")[0].out


def ran(count, made):
    made.execution_count = count
    return made


def function_check(source):
    made = cell('check("count-pairs", f)', "check", RIGHT)
    reply = replace(RIGHT, judged="the function f", judged_source=source)
    made.outputs[0].data["text/html"] = reply._repr_html_()
    return made


@pytest.mark.parametrize(
    ("outcome", "cells"),
    [
        ("untried", [cell("x = 44", "stub"), cell(CALL, "check", RIGHT)]),
        ("untried", [cell("x = ...", "stub"), cell(CALL, "check", RIGHT)]),
        ("right", [ran(9, cell("x = 45  # again", "stub")), ran(2, cell(CALL, "check", RIGHT))]),
        ("untried", [ran(9, cell("x = 9 * 6", "stub")), ran(2, cell(CALL, "check", RIGHT))]),
        ("right", [ran(1, cell("x = 9 * 5", "stub")), ran(2, cell(CALL, "check", RIGHT))]),
        ("right", [cell("def f(): return 1 < 2", "stub"), function_check("def f(): return 1 < 2")]),
        ("untried", [cell("def f(): return 3", "stub"), function_check("def f(): return 1 < 2")]),
    ],
)
def test_an_answer_that_changed_after_its_check_is_no_longer_right(tmp_path, outcome, cells):
    (attempt,) = attempts_in(write(tmp_path / START, *cells))
    assert attempt.outcome == outcome and attempt.is_answered


def answer_in(path, *answers):
    """Give the first exercises of a notebook these answers, with the verdicts of their checks."""
    notebook = chapters.read(path)
    stubs, checks = (
        [c for c in notebook.cells if chapters.tagged(c, t)] for t in ("stub", "check")
    )
    for stub, test, answer in zip(stubs, checks, answers, strict=False):
        call = chapters.check_call(test.source)
        stub.source = f"{call.answer} = {answer!r}"
        test.outputs = cell("", verdict=check(call.name, answer)).outputs
    nbformat.write(notebook, path)


def test_an_exercise_of_one_edition_counts_in_all_and_the_primers_gaps_are_no_failure(progress):
    write_self_study(Path("my-workbook"))
    answer_in(Path("my-workbook/short", START), 7)
    answer_in(Path("my-workbook/standard", START), ..., "c")
    answer_in(Path("my-workbook/short/15_primer.ipynb"), ["?"] * 5)
    said = progress()[0].out
    table = {line.split()[0]: line.split()[1:] for line in said.split("\n\n")[0].splitlines()}
    assert table["00_start_here"] == ["2", "0", "0"] and table["15_primer"] == ["1", "0", "0"]
    assert "08_local_minima" not in table and "The complete course: 3 of" in said
    assert str(Path("my-workbook/short/02_double_centering.ipynb")) in said


def test_after_fresh_the_next_step_is_in_the_new_notebook(progress):
    (path,) = write_handout(Path("in"), "0")
    answer_in(path, 7)
    notebook = chapters.read(path)
    notebook.cells.remove(next(cell for cell in notebook.cells if chapters.tagged(cell, "check")))
    nbformat.write(notebook, path)
    assert main(["fresh", "0", "in"]) == 0
    step, earlier = progress("in")[0].out.splitlines()[-3:-1]
    assert step.startswith("Next: try 0.1") and step.endswith(str(path))
    assert earlier.endswith("00_start_here.old.ipynb.")


def test_it_shows_the_kinds_of_practice_that_are_solved(tmp_path, capsys):
    (path,) = write_handout(tmp_path, "17")
    whole, part = practice("pava", seed=3), practice("stress", seed=3)
    notebook = chapters.read(path)
    notebook.cells.append(cell("", verdict=whole.check(**whole.answers)))
    notebook.cells.append(cell("", verdict=part.check(stress=part.answers["stress"])))
    nbformat.write(notebook, path)
    assert main(["progress", str(tmp_path)]) == 0
    solved, left = capsys.readouterr().out.splitlines()[-2:]
    assert solved == "Practice, solved: pava." and "stress" in left and "pava" not in left


def test_nothing_is_run(progress):
    progress(write(Path(START), cell("open('ran', 'w')", "stub"), *exercise(45)))
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    "layout",
    ["{}/CHAPTER", "{}/lab 1/CHAPTER", "download/{}/CHAPTER", "{}.ipynb", "{}_CHAPTER"],
)
def test_a_class(progress, layout):
    for name, answer in {"ada": 45, "ben": 90, "cem": 100, "dov": 100, "eve": ...}.items():
        write(Path("in", layout.format(name).replace("CHAPTER", START)), *exercise(answer))
    if "CHAPTER" in layout:
        path = Path("in", layout.format("ada").replace("CHAPTER", SMACOF))
        write(path, *exercise("c", "stress-went-up"))
    printed, rows = progress("in")
    table = {line.split()[0]: line.split()[1:] for line in printed.out.splitlines()[1:6]}
    assert {name: cells[0] for name, cells in table.items()} == {
        "ada": "1/0/0",
        **dict.fromkeys(["ben", "cem", "dov"], "0/1/0"),
        "eve": "0/0/1",
    }
    if "CHAPTER" in layout:
        assert (table["ada"][1], table["ben"][1]) == ("1/0/0", "-")
    slips = {row["student"]: row["note"] for row in rows}
    assert "0.1 Pairs (count-pairs)\n    3 wrong, 1 right, 1 untried" in printed.out
    assert slips["ben"] != slips["cem"] and f"mistake (2): {slips['cem']}\n" in printed.out


def test_several_paths_and_copies(progress):
    write(Path("a/ada", START), *exercise(90))
    write(Path("a/ada/00_start_here.new.ipynb"), *exercise(45))
    write(Path("a/ben", START), *exercise(90))
    write(Path("b/ada", START), *exercise(90))
    printed, rows = progress("a/ada")
    assert "Every exercise is right." in printed.out and len(rows) == 2
    printed, rows = progress("a", "b", "a/ben")
    assert [row["student"] for row in rows] == ["a/ada", "a/ada", "a/ben", "b/ada"]
    assert "2 wrong, 1 right" in printed.out


def test_checkpoints_and_hidden_copies_do_not_count(progress):
    write(Path("in", START), *exercise(90))
    for name in (".ipynb_checkpoints/a.ipynb", "a-checkpoint.ipynb", "__MACOSX/._a.ipynb"):
        write(Path("in", name), *exercise(45))
    printed, rows = progress("in")
    assert [row["outcome"] for row in rows] == ["wrong"] and not printed.err


def test_what_cannot_be_read_is_named_and_the_rest_is_reported(progress):
    good = write(Path("in/good.ipynb"), *exercise(45)).read_bytes()
    odd_cells = [None, {"source": 1}, {"source": "", "outputs": [{"data": []}]}]
    bad = {
        "empty.ipynb": b"",
        "cut.ipynb": good[:-40],
        "binary.ipynb": bytes(range(256)),
        "deep.ipynb": b"[" * 100_000,
        "list.ipynb": b"[]",
        "label.ipynb": b'{"cells": [], "metadata": {"mdslab": {"exercises": 1}}}',
        "foreign.ipynb": good.replace(b"count-pairs", b"another-course"),
        "packed.zip": b"PK",
        **{f"cell{k}.ipynb": json.dumps({"cells": [c]}).encode() for k, c in enumerate(odd_cells)},
    }
    for name, content in bad.items():
        Path("in", name).write_bytes(content)
    os.truncate(shutil.copy("in/good.ipynb", "in/huge.ipynb"), saved.LARGEST + 1)
    printed, rows = progress("in")
    assert [row["notebook"] for row in rows] == [str(Path("in/good.ipynb"))]
    assert all(f"{name}: " in printed.err for name in bad) and "huge.ipynb: it has" in printed.err


@pytest.mark.skipif(os.name == "nt", reason="needs links, pipes and odd names")
def test_odd_files_neither_hang_nor_reach_the_terminal(progress):
    write(Path("in/\x1b[2Jada", START), *exercise(45))
    write(Path("in/ben", START), *exercise(45))
    os.mkfifo("in/pipe.ipynb")
    os.symlink("..", "in/ben/loop")
    os.symlink("gone", "in/link.ipynb")
    printed, rows = progress("in")
    assert len(rows) == 2 and "\x1b" not in printed.out and printed.err.count("skipped") == 2


def test_names_stay_text_in_a_spreadsheet(progress):
    names = ["+Győr, B", "-a", "=1+1", "@x"]
    for name in names:
        write(Path(name, START), *exercise(45))
    rows = progress(".")[1]
    assert [row["student"] for row in rows] == [f"'{name}" for name in names]
    assert all(row["notebook"].startswith("'") for row in rows)


def test_refusals(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for argv, message in [([], "Start with `python start.py`"), (["."], "found no notebook")]:
        assert main(["progress", *argv]) == 2 and message in capsys.readouterr().err
    before = write(Path(START), *exercise(45)).read_bytes()
    assert main(["progress", "--csv", START, "."]) == 2 and Path(START).read_bytes() == before
