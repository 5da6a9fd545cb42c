"""Tables of counts as people bring them: with other columns, with blanks, and in long form."""

import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

import mdslab
from mdslab import InputError, MDSWarning
from mdslab.cli import main
from tests.reading.generated import generated

COUNTS = np.array([[10, 41, 0], [17, 0, 13], [0, 27, 4], [8, 9, 30], [5, 0, 0], [22, 3, 11]])
SITES, SPECIES = [f"S{k}" for k in range(1, 7)], ["ash", "elm", "oak"]
BRAY = squareform(pdist(COUNTS, "braycurtis"))


def wide(zero="0", **more):
    lines = [",".join(["site", *SPECIES, *more])]
    for k, row in enumerate(COUNTS):
        cells = [str(count or zero) for count in row] + [str(v[k]) for v in more.values()]
        lines.append(",".join([SITES[k], *cells]))
    return "\n".join(lines)


def long(header="site,species,count", line="{},{},{}"):
    rows = [line.format(SITES[i], SPECIES[j], COUNTS[i, j]) for i, j in np.argwhere(COUNTS)]
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("when", [2008, 2009, 2008, 2010, 2011, 2009]),
        ("days", [0, 84, 112, 140, 7, 9]),
        ("numOtus", [3] * 6),
        ("diet", [1, 2, 3, 1, 2, 3]),
        ("diet", [1, 1, 1, 1, 2, 2]),
    ],
)
def test_a_column_that_is_no_count_is_named_and_can_be_excluded(told, heading, cells):
    text = wide(**{heading: cells})
    told(f"exclude=['{heading}']", text, "table", metric="bray")
    delta = told("", text, "table", metric="bray", exclude=[heading])
    assert np.allclose(delta.values, BRAY)
    assert delta.traits == {heading: tuple(map(str, cells))}


def test_an_excluded_column_of_text_is_not_compared_by_gower(told):
    delta = told("", wide(soil="aabbcc"), "table", metric="gower", exclude="soil")
    assert np.allclose(delta.values, told("", wide(), "table", metric="gower").values)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"kind": "table", "exclude": ["yew"]}, "no column 'yew'"),
        ({"kind": "table", "exclude": ["ash"], "columns": ["ash"]}, "leaves none"),
        ({"exclude": ["ash"]}, 'only with kind="table"'),
        ({"fill": 0}, 'only with kind="table"'),
        ({"kind": "table", "fill": "none"}, "must be a number"),
        ({"long": True}, "needs three columns"),
    ],
)
def test_an_option_that_cannot_be_followed_is_refused(load, options, words):
    with pytest.raises(InputError, match=words):
        load(wide(), **options)


def test_blanks_among_counts_are_advised_to_be_filled_first(load, told):
    with pytest.raises(InputError, match=r"(?s)fill=0.*gower"):
        load(wide(zero=""), "table", metric="bray")
    assert np.allclose(told("", wide(zero=""), "table", metric="bray", fill=0).values, BRAY)


def test_only_a_blank_is_filled_and_never_a_trait(load, told):
    with pytest.raises(InputError, match="missing values: 5"):
        load(wide(zero="NA"), "table", fill=0)
    delta = told("", wide("", soil=["a", "", *"bbcc"]), "table", fill=0, exclude=["soil"])
    assert delta.traits["soil"][1] == ""


def test_a_fraction_fills_a_file_with_decimal_commas(told):
    delta = told("", "name;x;y/A;1,5;/B;4,5;4,5/C;;2,5", "table", fill=0.5)
    assert delta["A", "B"] == pytest.approx(5)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (long(), {"kind": "table"}),
        (long(), {}),
        (long("species,site,count", "{1},{0},{2}"), {"transpose": True}),
        (long("n,by,species,site", "{2},me,{1},{0}"), {"columns": ["site", "species", "n"]}),
        (long().partition("\n")[2], {}),
    ],
)
def test_a_long_table_gives_the_distances_of_the_wide_one(told, text, options):
    delta = told("5 of the 18 pairs", text, long=True, metric="bray", **options)
    assert delta.labels == tuple(SITES) and np.allclose(delta.values, BRAY)


def test_a_long_table_is_recognized_with_and_without_a_kind(load):
    with pytest.raises(InputError, match="long=True"):
        load(long())
    with warnings.catch_warnings(record=True, action="always") as caught:
        load(long(), "table")
    assert "long=True" in str(caught[0].message)


def test_a_pair_that_a_long_table_has_twice_is_refused(load):
    with pytest.raises(InputError, match="S1 has ash twice, in rows 2 and 15"):
        load(long() + "\nS1,ash,2", long=True)


def test_a_variable_of_a_long_table_can_be_excluded(told):
    delta = told("", long(), long=True, fill=0, exclude=["oak"], metric="cityblock")
    assert delta["S1", "S2"] == 7 + 41 and delta.traits["oak"][:2] == ("0", "13")


def test_samples_of_very_different_depth_are_warned_of_and_their_shares_are_not():
    table = np.array([[10, 20, 5], [310, 590, 160], [1, 3, 30]])
    for counts in (table, table // 3 + 1):
        with pytest.warns(MDSWarning, match="row totals.*hellinger"):
            mdslab.from_table(counts, "braycurtis")
    assert mdslab.from_table(table / table.sum(axis=1)[:, None], "braycurtis")[0, 1] < 0.05
    assert mdslab.from_table(table, "hellinger")[0, 1] < 0.05


def test_the_fish_of_the_doubs_raise_no_alarm():
    fish = mdslab.datasets.doubs_fish()
    table = pd.DataFrame(fish.values, columns=fish.columns)[fish.values.any(axis=1)]
    for metric in ("braycurtis", "hellinger"):
        with warnings.catch_warnings(action="error"):
            assert len(mdslab.from_table(table, metric)) == 29


def test_the_types_of_a_qiime_table_are_no_header(told):
    text = "sample-id\tph\tsite\n#q2:types\tnumeric\tcategorical\nS1\t6.3\tb\nS2\t6.6\ta\nS3\t7\ta"
    delta = told("set aside as traits", text, "table")
    assert [v.heading for v in delta.variables] == ["ph"] and list(delta.traits) == ["site"]


def test_groups_that_come_in_turn_are_no_stacked_matrices(load):
    rows = [f"plot{k},{'nsew'[k % 4]},{k},{k * k},1.5,2.5" for k in range(12)]
    with pytest.raises(InputError, match='give kind="table"'):
        load("\n".join(["name,region,a,b,c,d", *rows]))


@pytest.mark.parametrize("rows", [",0,3,4/,3,0,5/,4,5,0", ",0/,3,0/,4,5,0"])
def test_a_matrix_may_have_a_headed_but_empty_column_of_labels(told, rows):
    delta = told("", f"name,A,B,C/{rows}")
    assert delta.labels == tuple("ABC") and delta["B", "C"] == 5


def test_under_gower_digits_held_as_text_are_the_same_or_different():
    codes = pd.DataFrame({"room": ["101", "102", "900", "101"], "wing": list("aaaa")})
    with pytest.warns(MDSWarning, match="astype"):
        delta = mdslab.from_table(codes, "gower")
    assert delta.values[0].tolist() == [0, 0.5, 0.5, 0]


@pytest.mark.parametrize("picture", ["map.png", "map.html"])
def test_a_measurement_with_a_remark_colours_the_map(tmp_path, capsys, picture):
    rows = [f"p{k},{k},{k * k % 7},{4 + k / 10 if k else 'not collected'}" for k in range(14)]
    (tmp_path / "ph.csv").write_text("\n".join(["name,a,b,$y^$", *rows]))
    options = ["--kind=table", "--exclude=$y^$", "--color=$y^$", f"--plot={tmp_path / picture}"]
    assert main(["fit", str(tmp_path / "ph.csv"), "--method=classical", *options]) == 0
    assert "'not collected' in place of a number are grey" in capsys.readouterr().err
    assert (tmp_path / picture).stat().st_size > 1000


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
def test_a_table_that_is_too_large_for_a_limit_on_memory_is_refused_plainly(tmp_path):
    np.save(tmp_path / "many.npy", np.random.default_rng(0).random((30_000, 2)))
    command = f'ulimit -v 4000000; "{sys.executable}" -m mdslab fit many.npy --kind table'
    run = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 2 and "landmark" in run.stderr and "Traceback" not in run.stderr


def test_a_generated_file_is_read_or_refused_and_never_crashes(load):
    read = 0
    for seed in range(600):
        text, options = generated(seed)
        with warnings.catch_warnings(action="ignore", category=MDSWarning):
            try:
                delta = load(text, **options)
            except InputError:
                continue
        assert np.array_equal(delta.values, delta.values.T, equal_nan=True), seed
        read += 1
    assert read > 200


def test_lines_of_spaces_have_no_vote_on_the_separator(told):
    assert len(told("", wide() + "\n   " * 500, "table")) == len(SITES)
