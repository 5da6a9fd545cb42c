"""environment.yml, built for real. It takes minutes, so it runs only when asked for:

MDSLAB_CONDA=micromamba python start.py test tests/cli/test_conda.py
"""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CONDA = os.environ.get("MDSLAB_CONDA")

pytestmark = [
    pytest.mark.slow,
    pytest.mark.install,
    pytest.mark.skipif(not CONDA, reason="set MDSLAB_CONDA to micromamba, mamba or conda"),
]


def run(*command, cwd):
    result = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_the_environment_runs_a_chapter_and_the_command(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTEST_ADDOPTS", raising=False)  # the new environment has no pytest-xdist
    prefix = tmp_path / "environment"
    run(CONDA, "env", "create", "--yes", "--prefix", prefix, "--file", "environment.yml", cwd=ROOT)
    inside = [CONDA, "run", "--prefix", prefix]
    table = run(*inside, "mdslab", "fit", ROOT / "data/us_cities.csv", cwd=tmp_path)
    assert table.startswith("label,dim1,dim2\nAtlanta,")
    said = run(*inside, "python", "-m", "pytest", "notebooks/04_smacof.ipynb", cwd=ROOT)
    assert " passed" in said and "failed" not in said
