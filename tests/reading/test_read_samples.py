"""Files as people and R really save them, against their clean twins."""

import csv
from pathlib import Path

import numpy as np
import pytest

from mdslab import InputError, from_table
from mdslab.inputs.errors import advising_flags
from mdslab.reading import read

FILES = Path(__file__).parents[1] / "files"
DATA = Path(__file__).parents[2] / "data"
SAMPLES = sorted(path for path in FILES.iterdir() if path.is_file())
COUNTED = tuple(str(k) for k in range(1, 11))


def twin(name):
    with open(DATA / f"{name}.csv", encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    return tuple(row[0] for row in rows), np.array([row[1:] for row in rows], dtype=float)


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_a_sample_reads_as_its_twin(path):
    name = path.name.split(".")[0]
    labels, values = twin(name)
    delta = read(path, "similarity" if name == "ekman" else "auto")
    np.testing.assert_array_equal(delta.values, 1 - values if name == "ekman" else values)
    if "german" in path.name:
        labels = tuple(label.replace("Zurich", "Zürich") for label in labels)
    assert delta.labels == (COUNTED if "bare" in path.name else labels)


@pytest.mark.parametrize("path", sorted((FILES / "r").iterdir()), ids=lambda path: path.name)
def test_what_r_prints_and_writes(path):
    labels, values = twin("us_cities")
    if path.name.startswith("bare"):
        labels = COUNTED
    if path.name.startswith("spaced"):
        labels = ("New York", "Atlanta", "Chicago", "Denver", "Houston", "Los Angeles", "Miami")
        labels += ("San Francisco", "Seattle", "Washington DC")
        order = [6, 0, 1, 2, 3, 4, 5, 7, 8, 9]
        values = values[np.ix_(order, order)]
    delta = read(path)
    assert delta.labels == labels
    np.testing.assert_array_equal(delta.values, values)


@pytest.mark.parametrize("name", ["us_cities", "european_cities", "morse", "voting"])
def test_the_clean_matrices(name):
    labels, values = twin(name)
    delta = read(DATA / f"{name}.csv")
    assert delta.labels == labels
    np.testing.assert_array_equal(delta.values, values)


def test_the_clean_table():
    labels, values = twin("us_air_pollution")
    delta = read(DATA / "us_air_pollution.csv", "table", metric="cityblock", standardize=True)
    assert delta.labels == labels
    np.testing.assert_array_equal(delta.values, from_table(values, "cityblock", True).values)


@pytest.mark.parametrize(
    ("path", "option"),
    [
        (FILES / "ekman.lower.txt", "--kind similarity"),
        (DATA / "ekman.csv", "--kind similarity"),
        (DATA / "us_air_pollution.csv", "--kind table"),
    ],
)
def test_what_is_not_dissimilarities_is_refused_with_its_option(path, option):
    with advising_flags(), pytest.raises(InputError, match=option):
        read(path)


@pytest.mark.parametrize(
    "name",
    [
        "us_cities.bare.txt",
        "us_cities.phy",
        "european_cities.excel-german.csv",
        "voting.write-table.txt",
    ],
)
def test_a_file_cut_short_at_any_line_is_refused(name, tmp_path):
    lines = (FILES / name).read_bytes().splitlines(keepends=True)
    for kept in range(len(lines)):
        (tmp_path / name).write_bytes(b"".join(lines[:kept]))
        with pytest.raises(InputError):
            read(tmp_path / name)
