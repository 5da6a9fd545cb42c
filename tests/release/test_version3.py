"""What release e5b243c stored, in format version 3, is still read whole. It wrote the fixtures."""

import json
import re
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest

from mdslab import bundled
from mdslab.cli import main
from mdslab.course import chapters
from mdslab.workbook import check
from mdslab.workbook.project.library import library_tasks, waiting_for

STORED = Path(__file__).with_name("stored") / "version3"
START, ADAPTED = "00_start_here.ipynb", "02_double_centering.ipynb"


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "has_exercise"), [([], True), (["--route", "12"], True), (["--route", "3"], False)]
)
def test_an_adapted_course_is_handed_out_on_the_routes_of_its_lines(flags, has_exercise):
    shutil.copytree(STORED / "course", "course")
    assert main(["handout", "lab", "--chapters", "2", "--course", "course", *flags]) == 0
    text = "\n".join(cell.source for cell in chapters.read(Path("lab", ADAPTED)).cells)
    assert "## Counting the pairs" in text
    assert ('check("pairs-of-towns"' in text) == has_exercise
    assert Path("lab/files/towns.txt").exists()


@pytest.mark.slow
def test_an_adapted_courses_checks_reach_its_students(monkeypatch):
    shutil.copytree(STORED / "course", "course")
    assert main(["handout", "lab", "--chapters", "2", "--course", "course"]) == 0
    monkeypatch.chdir("lab")
    assert check("pairs-of-towns", 45) and not check("pairs-of-towns", 90)


def test_collected_work_is_known_again_and_not_lost():
    version2 = STORED.with_name("version2")
    for place, file in {"release/lab": "release.ipynb", "in/ada": "submitted.ipynb"}.items():
        Path(place).mkdir(parents=True)
        shutil.copy(version2 / file, Path(place, START))
    shutil.copytree(STORED / "collected", "submitted/ada/lab")
    assert main(["collect", "in", "lab"]) == 0
    assert [path.name for path in Path("submitted").iterdir()] == ["ada"]
    kept = [path.read_bytes() for path in Path("submitted").rglob("*.ipynb")]
    assert (STORED / "collected" / START).read_bytes() in kept


@pytest.mark.slow
def test_a_kept_library_still_imports_and_passes_every_task():
    library = runpy.run_path(str(STORED / "my_mds.py"))
    assert waiting_for(library, library_tasks()) == ""


def test_the_page_of_a_map_keeps_its_data():
    def data(page):
        return json.loads(re.search(r'\{"names".*\}', page.read_text("utf-8"))[0])

    table = str(bundled.folder("data") / "us_cities.csv")
    assert main(["fit", table, "--method", "classical", "--plot", "map.html"]) == 0
    new, old = data(Path("map.html")), data(STORED / "map.html")
    np.testing.assert_allclose(new.pop("points"), old.pop("points"))
    assert old.items() <= new.items()
