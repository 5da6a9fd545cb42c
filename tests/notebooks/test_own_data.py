"""Chapter 10's route, taken with a learner's own file in place of the example."""

import csv
import warnings
from unittest.mock import patch

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab.course import chapters
from tools.chapters import ROLES, execute

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("short_search")]

(CHAPTER,) = chapters.find("10")
AFTER_THE_ROUTE = "documents = {"


@pytest.fixture(autouse=True)
def in_the_learners_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def follow(edits, whole=False):
    """Run the chapter with some of its text replaced. Return its variables, and what it printed."""
    cells = [c for c in chapters.read(CHAPTER).cells if c.cell_type == "code"]
    sources = [c.source for c in cells if not any(chapters.tagged(c, role) for role in ROLES)]
    for old, new in edits.items():
        assert sum(source.count(old) for source in sources) == 1, old
        sources = [source.replace(old, new) for source in sources]
    end = next(k for k, source in enumerate(sources) if AFTER_THE_ROUTE in source)
    printed = []
    names = {"print": lambda *words, **_: printed.extend(map(str, words))}
    with plt.rc_context(), patch("mdslab.workbook.show", lambda alt: plt.close()):
        for source in sources[: None if whole else end]:
            if "my_data = mdslab.read(" in source:
                printed.clear()  # what comes before shows the example, and says so
            execute(source, names)
    return names, "\n".join(printed)


def follow_with(file, options="", edits=None, whole=False):
    reading = {"my_file = None": f"my_file = {file!r}", "read(path)": f"read(path, {options})"}
    names, printed = follow(reading | (edits or {}), whole)
    assert f"{file}, in" in printed
    assert not [word for word in ("roads", *names["europe"].labels) if word in printed]
    with (names["results"] / "map.csv").open(encoding="utf-8") as saved:
        _, *rows = csv.reader(saved)
    assert tuple(row[0] for row in rows) == names["my_data"].labels
    assert np.array_equal(np.array([row[1:] for row in rows], float), names["fit"].coords)
    assert plt.imread(names["results"] / "map.png").std() > 0
    return names, printed


def write(file, header, rows):
    with open(file, "w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([header, *rows])


def write_matrix(file, values):
    labels = [f"item {k}" for k in range(len(values))]
    cells = np.where(np.isnan(values), "NA", values.round(6).astype(str))
    write(file, ["", *labels], np.column_stack([labels, cells]))


def test_a_table_with_a_class_column():
    rng, kinds = np.random.default_rng(0), np.arange(24) % 3
    table = rng.standard_normal((24, 4)) + 4 * kinds[:, None]
    rows = [[f"plant {k}", *table[k], "ABC"[kinds[k]]] for k in range(24)]
    write("plants.csv", ["name", "stem", "leaf", "root", "seed", "variety"], rows)
    with pytest.warns(mdslab.MDSWarning, match="variety"):
        names, printed = follow_with(
            "plants.csv",
            'kind="table", standardize=True',
            {"table = None  # for instance: ": "table = "},
        )
    assert names["groups"] == tuple("ABC" * 8)
    assert "shuffled columns" in printed
    assert names["best"] > 2 * names["fit"].stress1


def test_a_similarity_matrix_at_the_ordinal_level():
    write_matrix("colours.csv", 1 - mdslab.datasets.ekman().values)
    names, printed = follow_with(
        "colours.csv", 'kind="similarity", rule="1-s"', {'"level": "ratio"': '"level": "ordinal"'}
    )
    assert "ordinal level" in printed
    assert names["fit"].stress1 == pytest.approx(0.0231, abs=1e-3)


def test_a_file_with_gaps():
    rng = np.random.default_rng(1)
    truth = pdist(rng.random((15, 2)))
    write_matrix("gaps.csv", squareform(np.where(np.arange(105) % 4 == 0, np.nan, truth)))
    names, printed = follow_with("gaps.csv")
    assert "27 missing" in printed
    assert np.allclose(pdist(names["fit"].coords), truth, atol=1e-3)


def test_gaps_that_leave_an_object_hanging_cost_only_the_stability_panel():
    values = squareform(pdist(np.random.default_rng(2).random((8, 3))))
    values[0, 2:] = values[2:, 0] = np.nan
    write_matrix("hanging.csv", values)
    with warnings.catch_warnings(action="ignore", category=mdslab.MDSWarning):
        _, printed = follow_with("hanging.csv")
    assert "No stability: without item 1" in printed


def test_a_thousand_objects_go_through_the_whole_chapter():
    table = np.random.default_rng(3).standard_normal((1000, 3)) * [3, 2, 0.3]
    write("many.csv", ["name", *"xyz"], [[f"row {k}", *row] for k, row in enumerate(table)])
    names, printed = follow_with("many.csv", 'kind="table"', whole=True)
    assert "(60 of 1,000 objects)" in printed
    assert names["fit"].coords.shape == (1000, 2)


def test_no_run_overwrites_an_earlier_result(tmp_path):
    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("map.*")}

    for name in ("map.csv", "map.png"):
        (tmp_path / name).write_text("an evening's work")
    quick = {"dim, **model)": 'dim, init="classical", **model)'}
    for seed in range(2):
        before = files()
        write_matrix("mine.csv", squareform(pdist(np.random.default_rng(seed).random((6, 3)))))
        follow_with("mine.csv", edits=quick)
        assert files().items() > before.items() and len(files()) == len(before) + 2
    before = files()
    follow(quick)  # the example, as after a restart
    assert files() == before
