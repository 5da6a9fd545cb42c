"""`mdslab fit`: what it prints, and what it does to files."""

import argparse
import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import mdslab
from mdslab import InputError
from mdslab.cli import fit as fit_command
from mdslab.plot import maps
from mdslab.reading import read

pytestmark = pytest.mark.usefixtures("short_search")

FILES = Path(__file__).parents[1] / "files"
TRIANGLE = "Łódź,0\n=1+1,3,0\n$x$,4,5,0\n"
COMMAND = """
import argparse, sys
from mdslab.cli import fit as fit_command
parser = argparse.ArgumentParser()
fit_command.add_arguments(parser)
sys.exit(fit_command.run(parser.parse_args()))
"""


def fit(*arguments):
    parser = argparse.ArgumentParser()
    fit_command.add_arguments(parser)
    return fit_command.run(parser.parse_args(map(str, arguments)))


def parsed(text):
    rows = list(csv.reader(io.StringIO(text)))[1:]
    return tuple(row[0] for row in rows), np.array([row[1:] for row in rows], dtype=float)


@pytest.fixture
def source(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_text(TRIANGLE, encoding="utf-8")
    return Path("in.csv")


@pytest.mark.parametrize("name", sorted(path.name for path in FILES.iterdir() if path.is_file()))
def test_every_sample_is_mapped(name, capsys):
    kind = "similarity" if "ekman" in name else "auto"
    assert fit(FILES / name, "--kind", kind) == 0
    expected, printed = mdslab.smacof(read(FILES / name, kind)), capsys.readouterr()
    labels, coords = parsed(printed.out)
    assert labels == expected.labels
    np.testing.assert_array_equal(coords, expected.coords)
    assert repr(expected) in printed.err


@pytest.mark.parametrize("method", ["classical", "nonmetric"])
def test_method_and_dimension(method, capsys):
    path = FILES / "voting.pairs.csv"
    fit(path, "--method", method, "--dim", 3)
    expected = getattr(mdslab, method)(read(path), 3)
    np.testing.assert_array_equal(parsed(capsys.readouterr().out)[1], expected.coords)


def test_the_options_of_read_are_passed_on(source, capsys):
    source.write_text("1;0;0\n2;1,500;0\n3;0;2,000\n")
    fit(source, "--kind", "table", "--metric", "cityblock", "--labels", "--decimal", ",")
    np.testing.assert_allclose(pdist(parsed(capsys.readouterr().out)[1]), [1.5, 2, 3.5], rtol=1e-3)


def test_a_warning_is_a_plain_line(source, capsys):
    source.write_text("0 0 0\n3 0 0\n4 5 0\n")
    fit(source)
    first = capsys.readouterr().err.splitlines()[0]
    assert first == "warning: every value above the diagonal is 0, so only the other half was used."


def test_out_and_plot(source, capsys):
    fit(source, "--out", "map.csv", "--plot", "map.PNG")
    assert capsys.readouterr().out == ""
    labels, coords = parsed(Path("map.csv").read_text(encoding="utf-8"))
    assert labels == ("Łódź", "'=1+1", "$x$")
    np.testing.assert_allclose(pdist(coords), [3, 4, 5])
    assert Path("map.PNG").read_bytes().startswith(b"\x89PNG")
    assert sorted(os.listdir()) == ["in.csv", "map.PNG", "map.csv"]


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_a_link_to_the_input_is_not_overwritten(source, link):
    try:
        link(source, "link.csv")
    except OSError:
        pytest.skip("this system does not allow the link")
    with pytest.raises(InputError, match="overwrite the input"):
        fit(source, "--out", "link.csv")
    assert source.read_text(encoding="utf-8") == TRIANGLE


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--out ./in.csv", "overwrite the input"),
        ("--plot in.csv", "overwrite the input"),
        ("--out a.png --plot ./a.png", "both lead to"),
        ("--out a.csv --plot nowhere/a.png", "cannot write"),
        ("--out .", "a folder"),
        ("--out a.xlsx", "writes CSV"),
        ("--plot a.doc", "must end in"),
        ("--dim 0", "--dim must be"),
    ],
)
def test_bad_arguments_are_refused_before_the_fit(source, monkeypatch, arguments, message):
    monkeypatch.setattr(mdslab, "smacof", lambda *_: pytest.fail("the fit was started"))
    with pytest.raises(InputError, match=message):
        fit(source, *arguments.split())
    assert os.listdir() == ["in.csv"]


def test_a_failure_while_writing_leaves_the_old_files(source, monkeypatch):
    def draw_half(fit, path, *_):
        path.write_bytes(b"half")
        raise OSError("disk full")

    monkeypatch.setattr(fit_command, "_draw", draw_half)
    Path("map.csv").write_text("old")
    with pytest.raises(OSError, match="disk full"):
        fit(source, "--out", "map.csv", "--plot", "map.png")
    assert sorted(os.listdir()) == ["in.csv", "map.csv"]
    assert Path("map.csv").read_text() == "old"


def test_a_table_is_turned_picked_and_coloured(source, capsys, monkeypatch):
    source.write_text(",A,B,C\nsort,p,q,\nx,0,3,0\nz,7,1,1\ny,0,0,4\n")
    drawn, draw = [], maps.map
    monkeypatch.setattr(maps, "map", lambda *a, **k: drawn.append(draw(*a, **k)) or drawn[0])
    table = source, "--kind", "table", "--transpose", "--columns", "x, y"
    fit(*table, "--plot", "map.png", "--colour", "sort")
    np.testing.assert_allclose(pdist(parsed(capsys.readouterr().out)[1]), [3, 4, 5])
    assert {text.get_text() for text in drawn[0].get_legend().get_texts()} == {"p", "q", "(none)"}
    with pytest.raises(InputError, match="The traits are: sort, z"):
        fit(*table, "--plot", "map.png", "--color", "x")
    with pytest.raises(InputError, match="Add --plot"):
        fit(*table, "--color", "sort")


def test_a_measurement_colours_by_a_scale(source, monkeypatch):
    source.write_text("x,y,depth\n" + "".join(f"{k % 4}.5,{k % 3},{k * k}\n" for k in range(12)))
    drawn, draw = [], maps.map
    monkeypatch.setattr(maps, "map", lambda *a, **k: drawn.append(draw(*a, **k)) or drawn[0])
    fit(source, "--kind", "table", "--columns", "x,y", "--plot", "map.png", "--color", "depth")
    assert drawn[0].collections[0].get_array().tolist() == [k * k for k in range(12)]


def test_gower(source, capsys):
    source.write_text("name,x,sort\nA,0,p\nB,2,p\nC,8,q\n")
    fit(source, "--kind", "table", "--metric", "gower", "--dim", 1)
    np.testing.assert_allclose(pdist(parsed(capsys.readouterr().out)[1]), [1 / 8, 1, 7 / 8])


def test_an_ascii_console_loses_no_label(source):
    source.write_text(TRIANGLE.replace("$x$", "Łódź"), encoding="utf-8")
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    command = [sys.executable, "-c", COMMAND, source]
    done = subprocess.run(command, env=environment, capture_output=True, check=True)
    assert parsed(done.stdout.decode())[0][0] == "Łódź"
    assert rb"more than once: \u0141" in done.stderr


def test_a_closed_pipe_is_no_error(source):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-c", COMMAND, source]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.returncode == 0
    assert b"Error" not in done.stderr
