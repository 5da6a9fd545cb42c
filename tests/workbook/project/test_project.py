"""Notebook 13 as a learner meets it: unsolved, solved, with an early bug, and with loans."""

import json
import re
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import matplotlib.pyplot as plt
import numpy as np
import pytest

from mdslab.course import chapters
from mdslab.course.editions.cutting import cut
from mdslab.workbook.judging.catalogue import all_exercises
from mdslab.workbook.project import borrow, keep, reward
from mdslab.workbook.project.library import library_tasks
from tools.chapters import PROJECT, asked, execute

LIBRARY = library_tasks()
(PATH,) = chapters.find(str(PROJECT))
CELLS = chapters.read(PATH).cells
TASKS = {all_exercises()[task.name].answer.__name__: task for task in asked(PATH)}
REWARDS = [cell for cell in CELLS if "@reward" in cell.source]
SQUARED = "def distances(X):\n    return np.sum((X[:, None] - X) ** 2, axis=2)"
RECTANGLE = "[[0. 3. 4. 5.]\n [3. 0. 5. 4.]\n [4. 5. 0. 3.]\n [5. 4. 3. 0.]]\n"


def solution_of(name):
    return TASKS[name].solution.replace("def solution", f"def {name}").split("check(")[0]


class Notebook:
    def __init__(self):
        self.names = {"__name__": "__main__"}
        self.run(next(cell.source for cell in CELLS if cell.cell_type == "code"))
        for task in TASKS.values():
            self.run(task.stub)

    def run(self, source):
        return execute(source, self.names)

    def solve(self, *names):
        for name in names:
            self.run(solution_of(name))

    def check(self, name):
        return self.run(TASKS[name].check)


@pytest.fixture
def notebook():
    return Notebook()


@pytest.fixture
def solved(notebook, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notebook.solve(*TASKS)
    return notebook


def without_mdslab(code):
    """Run code in a new Python, in which mdslab cannot be imported."""
    code = f"import sys; sys.modules['mdslab'] = None\n{code}"
    return subprocess.check_output([sys.executable, "-c", code], text=True)


def run_the_example():
    example = next(cell.source for cell in CELLS if "import my_mds" in cell.source)
    return without_mdslab(dedent("\n".join(re.findall("^    .*", example, re.M))))


def test_the_tasks_stand_in_the_order_and_under_the_numbers_that_replies_give():
    assert [(name, task.number) for name, task in TASKS.items()] == [
        (name, task.number) for name, task in LIBRARY.items()
    ]
    roles = "".join(tag[:2] for c in CELLS for tag in c.metadata.get("tags", []) if tag != "folded")
    assert roles == "exstchsoso" * len(TASKS)


def test_as_handed_out_each_reward_says_what_it_waits_for():
    said = [cell.outputs[0].text for cell in REWARDS]
    assert said[0] == "This reward waits for distances (task 1.1) and double_center (task 1.2).\n"
    assert len(said) == 9 and all(text.startswith("This reward waits for") for text in said)


def test_a_solution_neither_needs_nor_changes_the_learners_work(notebook):
    notebook.run(SQUARED)
    before = dict(notebook.names)
    assert notebook.run(TASKS["stress"].solution)
    assert notebook.names.items() >= before.items()
    assert notebook.check("stress").outcome == "untried"


def test_a_check_names_the_earlier_function_that_is_at_fault(solved, capsys):
    solved.run(SQUARED)
    reply = solved.check("smacof")
    assert reply.outcome == "wrong"
    assert reply.message == "The fault lies in `distances` (task 1.1), not in this function."
    assert "Take the root" in reply.detail and 'borrow("distances")' in reply.detail
    assert solved.check("classical")  # it does not call distances
    reward(solved.run("lambda: print(smacof, classical)"))
    assert capsys.readouterr().out == "This reward waits for distances (task 1.1).\n"


@pytest.mark.parametrize(
    ("earlier", "said"),
    [
        (TASKS["distances"].stub, "not written yet"),
        ("del distances", "Run its cell again"),
        ("distances = np.eye(3)", "Run its cell again"),
    ],
)
def test_an_earlier_function_that_is_missing_is_found_through_a_helper(notebook, earlier, said):
    notebook.run(earlier)
    notebook.run("def errors(delta, X):\n    return [delta - distances(X) for _ in '1'][0]")
    notebook.run("def stress(delta, W, X):\n    return np.sum(W * errors(delta, X) ** 2) / 2")
    reply = notebook.check("stress")
    assert "`distances`" in reply.message and said in reply.detail


def test_of_two_faults_a_check_gives_its_own_first(notebook):
    notebook.run(SQUARED)
    notebook.run("def stress(delta, W, X):\n    return np.sum(W * (delta - distances(X)) ** 2)")
    reply = notebook.check("stress")
    assert "each pair twice" in reply.message and "Ours stood in for `distances`" in reply.detail


@pytest.mark.parametrize(
    "loan",
    [
        'distances = borrow("distances")',
        "from mdslab.formulas import distances",
        "import mdslab\ndef distances(X):\n    return mdslab.formulas.distances(X)",
    ],
)
def test_a_loan_serves_later_tasks_but_is_not_the_learners_work(notebook, loan, capsys):
    notebook.run(loan)
    notebook.solve("stress")
    reply = notebook.check("distances")
    assert reply.outcome == "untried" and reply.message.startswith("Borrowed")
    assert notebook.check("stress")
    reward(notebook.run("lambda: print(stress.__name__)"))
    assert capsys.readouterr().out == "stress\n"


def test_a_loan_takes_the_arguments_of_its_stub(notebook):
    for name in TASKS:
        stub, loan = notebook.names[name], borrow(name)
        assert loan.__code__.co_varnames[: loan.__code__.co_argcount] == stub.__code__.co_varnames
        assert loan.__defaults__ == stub.__defaults__
    with pytest.raises(KeyError, match="distances, double_center"):
        borrow("distance")


def test_the_figures_from_r_are_those_of_the_reference():
    reference = json.loads((Path(__file__).parents[2] / "reference.json").read_text("utf-8"))
    names = {"europe": "european_cities", "ekman": "ekman", "voting": "voting", "morse": "morse"}
    execute(REWARDS[-1].source.split("@reward")[0], names)
    for key, *figures in names["FROM_R"].values():
        fits = [reference[key]["stress1"][k] for k in ("ratio", "ratio_weights_inverse")]
        fits.append(reference[key]["stress1"]["ordinal_primary"])
        assert figures == pytest.approx([reference[key]["eigenvalues"][0], *fits], rel=1e-7)
    linear = reference["morse"]["constrained_length_dashes"]["linear"]
    assert names["CONSTRAINED_IN_R"] == pytest.approx(linear, rel=1e-7)


@pytest.mark.slow
def test_solved_it_draws_every_reward_agrees_with_r_and_leaves_a_library(solved, capsys):
    with plt.rc_context():
        for cell in CELLS:
            if chapters.tagged(cell, "folded") or cell.source.startswith("keep("):
                exec(cell.source, solved.names)
    said = capsys.readouterr().out
    assert said.count("Figure:") == 9 and "waits" not in said
    assert "17 of 17 figures agree" in said
    assert all(map(solved.check, TASKS))
    assert run_the_example() == RECTANGLE


@pytest.mark.slow
def test_the_standard_route_keeps_the_library_that_it_built(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, shown = {"__name__": "__main__", "np": np, "keep": keep}, cut(CELLS, "standard")
    solved = [name for name, task in TASKS.items() if task.stub in [c.source for c in shown]]
    for name in solved:
        execute(solution_of(name), names)
    execute(next(cell.source for cell in shown if cell.source.startswith("keep(")), names)
    assert len(solved) == 8 and run_the_example() == RECTANGLE


@pytest.mark.slow
def test_the_file_has_helpers_constants_and_imports_and_spares_a_changed_one(solved, capsys):
    solved.run(
        "from numpy import sqrt as root\nfrom numpy.linalg import norm\nPOWER, AXIS = 2, -1\n"
        "gaps = lambda X: X[:, None] - X\n"
        "def mine(X, axis=AXIS):\n    return root(norm(gaps(X), axis=axis) ** POWER)\n"
        "distances = mine"
    )
    path = Path("kept.py")
    path.write_text("# my notes")
    keep(path, solved.names)
    assert "replace=True" in capsys.readouterr().out and path.read_text() == "# my notes"
    keep(path, solved.names, replace=True)
    assert without_mdslab("import kept; print(kept.distances(kept.np.eye(2))[0, 1] ** 2)")[0] == "2"

    solved.run('pool = borrow("pool")')
    keep(path, solved.names, replace=True)
    assert "needs mdslab" in capsys.readouterr().out and 'borrow("pool")' in path.read_text()

    solved.run("POWER = np.array(2)")
    keep("other.py", solved.names)
    assert "POWER cannot be copied" in capsys.readouterr().out and not Path("other.py").exists()
