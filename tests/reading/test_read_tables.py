"""The roles of a table's columns, and the options that change them."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import squareform

from mdslab import InputError, read
from mdslab.inputs.errors import advising_flags

PAIRS = [3, 4, 5, 5, 4, 3]  # between the corners (0, 0), (3, 0), (0, 4) and (3, 4)
CLASS = {"class": ("red", "red", "blue", "blue")}
PLAIN = "name,x,y/A,0,0/B,3,0/C,0,4/D,3,4"
MIXED = "name,x,class,y,z/A,0,red,0,1/B,3,red,0,9/C,0,blue,4,1/D,3,blue,4,9"


@pytest.mark.parametrize(
    ("text", "labels", "traits"),
    [
        ("x,y,class/0,0,red/3,0,red/0,4,blue/3,4,blue", "1234", CLASS),
        ("class;x;y/red;0;0/red;3,0;0/blue;0;4/blue;3;4", "1234", CLASS),
        ("class,ID,x,y/red,7,0,0/red,2,3,0/blue,9,0,4/blue,5,3,4", "7295", CLASS),
        ("x y class/A 0 0 red/B 3 0 red/C 0 4 blue/D 3 4 blue", "ABCD", CLASS),
        ("name class x y/A red 0 0/B red 3 0/C blue 0 4/D blue 3 4", "ABCD", CLASS),
        ("  x y class/5 0 0   red/6 3 0   red/7 0 4  blue/8 3 4  blue", "5678", CLASS),
        ('"","x","y","class"/"5",0,0,red/"6",3,0,red/"7",0,4,blue/"8",3,4,blue', "5678", CLASS),
        ("x,y,sampleid/0,0,7/3,0,2/0,4,9/3,4,5", "7295", {}),
        ("Sample No,x,y/7,0,0/2,3,0/9,0,4/5,3,4", "7295", {}),
        ("ID_plot\tx\ty/7\t0\t0/2\t3\t0/9\t0\t4/5\t3\t4", "7295", {}),
        ("x,y,bore ID/0,0,.5/3,0,.5/0,4,.5/3,4,.5", "1234", {}),
        ("x,y,plot/0,0,1a/3,0,2a/0,4,3a/3,4,4a", ("1a", "2a", "3a", "4a"), {}),
        ("acid,LIPID/0,0/3,0/0,4/3,4", "1234", {}),
        ("x,y,price index/0,0,1/3,0,1/0,4,1/3,4,1", "1234", {}),
        ("id,name,x,y/1,A,0,0/2,B,3,0/3,C,0,4/4,D,3,4", "ABCD", {"id": tuple("1234")}),
        ("name,x,y,siteId/A,0,0,1/B,3,0,1/C,0,4,2/D,3,4,2", "ABCD", {"siteId": tuple("1122")}),
        (PLAIN.replace("y/", "y/,cm,kg/"), "ABCD", {}),
        (PLAIN.replace("y/", "y/-,count,degrees/"), "ABCD", {}),
        (PLAIN.replace("y/", "y/,-,-/"), "ABCD", {}),
        ("x,y/(mm),%/0,0/3,0/0,4/3,4", "1234", {}),
        ("name x y/mm kg/A 0 0/B 3 0/C 0 4/D 3 4", "ABCD", {}),
        (
            "Survey, 2020/name,a,b,c,x,y/A,,,,0,0/B,p,q,r,3,0/C,p,q,r,0,4/D,p,,r,3,4/Source: us",
            "ABCD",
            {"a": ("", "p", "p", "p"), "b": ("", "q", "q", ""), "c": ("", "r", "r", "r")},
        ),
    ],
)
def test_roles(told, text, labels, traits):
    text = text.replace("/Source", "//Source")
    delta = told(f"identifiers: {', '.join(traits)}." if traits else "", text, "table")
    assert (delta.labels, delta.traits) == (tuple(labels), traits)
    assert squareform(delta.values).tolist() == PAIRS


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (PLAIN + "/Total,6,8", {}, "the row Total"),
        ("name,x,y,Sum/A,0,0,0/B,3,0,3/C,0,4,4/D,3,4,7", {}, "the column Sum"),
        ("name,x,y/A,0 m,0kg/B,3 m,0kg/C,0 m,4kg/D,3 m,4kg", {}, "units (m, kg)"),
        (MIXED, {"columns": ["y", "x"]}, ""),
        ("A,0,9,0/B,3,1,0/C,0,5,4/D,3,2,4", {"columns": [2, 4]}, ""),
        (",A,B,C,D/x,0,3,0,3/y,0,0,4,4", {"transpose": True}, ""),
        ("Counts/A B C D/x 0 3 0 3/y 0 0 4 4", {"transpose": True}, ""),
        (",A,B,C,D/class,r,r,b,b/x,0,3,0,3/y,0,0,4,4", {"transpose": True}, "identifiers: class"),
        (",A,B,C,D/x,0,3,0,3/z,1,5,2,7/y,0,0,4,4", {"transpose": True, "columns": ["x", "y"]}, ""),
        ("Feature ID,A,B,C,D/4479,0,3,0,3/1207,0,0,4,4", {}, "samples are the columns"),
        (
            "#OTU ID\tA\tB\tC\tD\ttaxonomy/a\t0\t3\t0\t3\tk__B; p__F/b\t0\t0\t4\t4\tk__B; p__P",
            {"transpose": True},
            "left out: taxonomy",
        ),
        (PLAIN.replace("name", "#OTU ID"), {"transpose": False}, ""),
    ],
)
def test_what_is_turned_or_left_out(told, text, options, warning):
    delta = told(warning, text, "table", **options)
    assert (delta.labels, squareform(delta.values).tolist()) == (tuple("ABCD"), PAIRS)


def test_columns_that_are_not_chosen_become_traits(load):
    assert load(MIXED, "table", columns="x").traits == CLASS | {
        "y": tuple("0044"),
        "z": tuple("1919"),
    }


def test_an_array_takes_both_options(tmp_path):
    np.save(tmp_path / "x.npy", [[0, 3, 0, 3], [1, 5, 2, 7], [0, 0, 4, 4]])
    delta = read(tmp_path / "x.npy", "table", transpose=True, columns=[1, 3])
    assert squareform(delta.values).tolist() == PAIRS


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("name,x,c/A,0,none/B,2,NA/C,8,mild/D,,mild", {}, [0.25, 1, 1, 0.75, np.nan, 0]),
        ("x,c/0,red/2,green/8,blue", {}, [0.625, 1, 0.875]),
        ("name,a,b/A,p,q/B,p,r/C,s,r", {}, [0.5, 1, 0.5]),
        ("a;b;c/p;q;/p;r;/s;r;/p;q;u", {}, [0.5, 1, 0, 0.5, 0.5, 1]),
        (MIXED, {"columns": ["class", "x"]}, [0.5, 0.5, 1, 1, 0.5, 0.5]),
    ],
)
def test_gower(load, text, options, expected):
    delta = load(text, "table", metric="gower", **options)
    assert_allclose(squareform(delta.values, checks=False), expected)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (MIXED, {"columns": ["w"]}, "no column 'w'. The columns are name, x, class, y, z"),
        (MIXED, {"columns": ["class"]}, "--metric gower"),
        (MIXED, {"columns": []}, "columns is empty"),
        (MIXED.replace("4,9", "4,9o"), {"columns": ["z"]}, "row 5 (D), column 5 (z) holds '9o'"),
        ("Id,name,x,seat/1,A,2,A5/2,B,3,11/3,C,2,37/4,D,3,33", {}, "(seat) holds 'A5'"),
        ("x,y,town/0,0,A/3,o,B/0,4,C", {}, "row 3 (B), column 2 (y) holds 'o'"),
        (",A,B,C/x,0,3,0/y,0,NA,4", {"transpose": True}, "row B, column y"),
        (PLAIN, {"kind": "auto", "transpose": True}, "--kind table"),
        (PLAIN, {"kind": "auto", "columns": ["x"]}, "--kind table"),
    ],
)
def test_a_refusal(load, text, options, message):
    with advising_flags(), pytest.raises(InputError, match=re.escape(message)):
        load(text, **{"kind": "table"} | options)


@pytest.mark.parametrize("text", ["No.,x/1.0,0/2.0,30/3.0,70", "No.,x,y/,-,-/1,0,0/2,30,0/3,70,0"])
def test_row_numbers_are_no_variable_however_they_are_saved(load, text):
    assert load(text, "table").values[0].tolist() == [0, 30, 70]
