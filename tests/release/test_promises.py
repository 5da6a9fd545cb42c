"""What the releases offered, and what the first one stored, keeps working.

`public.json` is the one list of what never moves. In a signature there, `...` stands for a default
that cannot be written as a literal.
"""

import inspect
import json
import re
from pathlib import Path
from pkgutil import resolve_name

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

import mdslab
from mdslab import diagnostics
from mdslab.cli import main
from mdslab.course import chapters
from mdslab.course.editions.manifest import Manifest
from mdslab.workbook import check
from mdslab.workbook.hands_on.figure import PREFIX, SOURCES

STORED = Path(__file__).with_name("stored")
PUBLIC = json.loads(Path(__file__).with_name("public.json").read_text("utf-8"))
CITIES = mdslab.datasets.us_cities()
RESULTS = {
    "classical": lambda: mdslab.classical(CITIES),
    "smacof": lambda: mdslab.smacof(CITIES),
    "constrained": lambda: mdslab.constrained(CITIES, CITIES.traits["compass"]),
    "full_dimensional": lambda: mdslab.full_dimensional(CITIES),
    "certify": lambda: mdslab.certify(mdslab.smacof(CITIES)),
    "landmark": lambda: mdslab.landmark(CITIES.traits["compass"]),
    "stability": lambda: diagnostics.stability(CITIES),
    "stress_by_dimension": lambda: diagnostics.stress_by_dimension(CITIES, [1], n_shuffles=1),
    "fit_covariates": lambda: diagnostics.fit_covariates(
        mdslab.classical(CITIES), CITIES.traits["compass"]
    ),
    "indscal": lambda: mdslab.indscal([CITIES, CITIES], n_starts=1),
    "compare_groups": lambda: diagnostics.compare_groups(CITIES, ["a", "b"] * 5),
    "dataset": lambda: CITIES,
    "table": mdslab.datasets.us_air_pollution,
    "check": lambda: check("count-pairs", 45),
}


def parameters(signature):
    return inspect.signature(eval(f"lambda {signature[1:-1]}: None")).parameters


@pytest.mark.parametrize(("name", "signature"), PUBLIC["names"].items())
def test_every_name_is_there_and_every_call_binds_in_the_same_way(name, signature):
    item = resolve_name(name)
    if signature is None:
        return
    old, new = parameters(signature), inspect.signature(item).parameters
    for position, was in enumerate(old.values()):
        if was.kind is was.VAR_KEYWORD:  # no caller can see its name
            assert was.kind in [p.kind for p in new.values()]
            continue
        now = new[was.name]
        assert now.kind == was.kind
        assert now.default is not now.empty if was.default is ... else now.default == was.default
        assert was.kind is not was.POSITIONAL_OR_KEYWORD or list(new)[position] == was.name
    added = [p for p in new.values() if p.name not in old and p.kind is not p.VAR_KEYWORD]
    assert all(p.default is not p.empty for p in added)


@pytest.mark.parametrize(("kind", "fields"), PUBLIC["fields"].items())
def test_results_keep_their_fields(kind, fields):
    assert set(fields.split()) <= set(dir(RESULTS[kind]()))


@pytest.mark.parametrize(("name", "labels"), PUBLIC["labels"].items())
def test_data_sets_keep_their_labels(name, labels):
    assert " | ".join(getattr(mdslab.datasets, name)().labels) == labels


@pytest.mark.parametrize(("command", "flags"), PUBLIC["flags"].items())
def test_commands_keep_their_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(flags.split()) <= set(capsys.readouterr().out.replace(",", " ").split())


def test_chapters_keep_their_file_names():
    assert set(PUBLIC["chapters"]) <= {path.name for path in chapters.find()}


def test_every_figure_keeps_the_name_that_is_its_address():
    code = "\n".join(cell.source for path in chapters.find() for cell in chapters.read(path).cells)
    explorers = re.findall(r"^@explorer\(.*?^def (\w+)", code, re.M | re.S)
    assert set(PUBLIC["figures"]) <= {*explorers, *re.findall(r"^hands_on\.(\w+)\(", code, re.M)}


@pytest.mark.slow
def test_lectures_and_figures_keep_their_addresses(built_book):
    pages = [f"{room}/{name}.html" for room in ("lectures", "figures") for name in PUBLIC[room]]
    assert [page for page in pages if not (built_book / page).exists()] == []


@pytest.mark.parametrize(("script", "names"), PUBLIC["scripts"].items())
def test_the_drawing_scripts_keep_their_exports(script, names):
    text = (SOURCES / script.removeprefix(PREFIX)).read_text("utf-8")
    assert set(names.split()) <= set(re.findall(r"^export \w+ (\w+)", text, re.M))


def test_a_saved_notebook_runs_to_the_same_verdicts_and_saves_without_widgets():
    def verdicts():
        checks = [cell for cell in notebook.cells if "check(" in cell.source]
        return [cell.outputs[-1].data["text/plain"][0] for cell in checks]

    notebook = nbformat.read(STORED / "00_start_here.ipynb", as_version=4)
    stored = verdicts()
    NotebookClient(notebook).execute()
    assert verdicts() == stored == ["✓", "✗", "○", "✓"]
    resolve_name("mdslab.workbook.lab.before_save")({"type": "notebook", "content": notebook})
    assert set(notebook.cells[2].outputs[0].data) == {"image/png", "text/plain"}


@pytest.mark.parametrize("kind", ["lab", "handout"])
def test_records_are_read_whole(kind):
    files = json.loads((STORED / f".mdslab-{kind}.json").read_text())["files"]
    assert files and Manifest(STORED, kind).files == files


def test_the_csv_of_coordinates_keeps_its_form(tmp_path):
    data, out = Path(__file__).parents[2] / "data" / "us_cities.csv", tmp_path / "map.csv"
    assert main(["fit", str(data), "--method", "classical", "--out", str(out)]) == 0
    new, old = (np.loadtxt(p, str, delimiter=",") for p in (out, STORED / "coordinates.csv"))
    assert (new[0] == old[0]).all() and (new[:, 0] == old[:, 0]).all()
    np.testing.assert_allclose(new[1:, 1:].astype(float), old[1:, 1:].astype(float))
