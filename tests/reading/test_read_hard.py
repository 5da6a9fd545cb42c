"""Kinds of file that invite a wrong reading: invented samples, then each written another way."""

import gzip
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import squareform

from mdslab import InputError
from mdslab.reading import text as decoding

HARD = Path(__file__).parents[1] / "files" / "hard"
TABLE, SIMILAR = {"kind": "table"}, {"kind": "similarity"}
# The options that a sample needs, and the warning that it gets.
SAMPLES = {
    "condensed-text": ({}, "condensed vector of 6 objects"),
    "id-and-class": (TABLE, "identifiers: Variety."),
    "joined-id-heading": (TABLE, ""),
    "otu-table": (TABLE, "the samples are the columns"),
    "pairs-extra-columns": ({}, "from column 3"),
    "row-numbers-and-class": (TABLE, ""),
    "starred-correlations": (SIMILAR, ""),
    "totals": (SIMILAR | {"rule": "max-s"}, "the row Total and the column Total"),
}


@pytest.mark.parametrize("answer", sorted(HARD.glob("*.expected.csv")), ids=lambda p: p.name)
def test_a_sample(told, answer):
    name = answer.name.split(".")[0]
    (path,) = set(HARD.glob(f"{name}.*")) - {answer}
    options, warning = SAMPLES.get(name, ({}, ""))
    delta = told(warning, path.read_bytes(), **options)
    expected = np.loadtxt(answer, str, delimiter=",")
    assert delta.labels == tuple(expected[0, 1:])
    assert_allclose(delta.values, expected[1:, 1:].astype(float), rtol=1e-10)


def test_the_samples_that_are_no_distances(load, told):
    told("look like similarities", (HARD / "percent-identity.matrix").read_bytes())
    with pytest.raises(InputError, match=r"can be set to 0\. Write NaN for a missing pair\.$"):
        load((HARD / "small-negatives.csv").read_bytes())
    with pytest.raises(InputError, match="holds 3 matrices"):
        load((HARD / "stacked-raters.csv").read_bytes())


FULL = ",A,B,C,D/A,0,7,5,8/B,7,0,4,6/C,5,4,0,9/D,8,6,9,0"
PAIRS = "A,B,7/A,C,5/A,D,8/B,C,4/B,D,6/C,D,9"
NEXUS = "#nexus/[by; me]/begin taxa; dimensions ntax=4; taxlabels A B C D; end;/begin distances;"
TSPLIB = "NAME : t/DIMENSION : 4/EDGE_WEIGHT_TYPE : EXPLICIT/EDGE_WEIGHT_FORMAT : "
FORMS = {
    "A|B|C|D": [
        # A mark on the diagonal
        "Roads/town;A;B;C;D/A;×/B;7;×/C;5;4;×/D;8;6;9;×/Source: atlas",
        "A B C D/A x 7 5 8/B 7 x 4 6/C 5 4 x 9/D 8 6 9 x",
        ",A,B,C,D/A,***,7,5,8/B,,***,4,6/C,,,***,9/D,,,,***",
        "A,self/B,7,self/C,5,4,self/D,8,6,9,self",
        # Names on the diagonal
        "Mileage chart//A\t7\t5\t8/\tB\t4\t6/\t\tC\t9/\t\t\tD",
        "Mileage chart/A/7 B/5 4 C/8 6 9 D",
        ",,A,7,5,8/,,7,B,4,6/,,5,4,C,9/,,8,6,9,D",
        "A,A,7,5,8/B,7,B,4,6/C,5,4,C,9/D,8,6,9,D",
        # Rounding on the diagonal
        "A 4e-6/B 7 -2e-6/C 5 4 0/D 8 6 9 9e-6",
        # Units in the cells, or in a row of their own
        "town;A;B;C/B;7,0mi/C;5,0mi;4,0mi/D;8,0mi;6,0mi;9,0mi",
        FULL.replace(",7", ",7 min")
        .replace(",5", ",5 min")
        .replace(",9", ",9 min")
        .replace(",8", ",8 min"),
        "A B C D/A 0 km 7 km 5 km 8 km/B 0 km 4 km 6 km/C 0 km 9 km/D 0 km",
        "from,to,time/" + PAIRS.replace("/", " h/") + " h",
        "from,to,length/,,km/" + PAIRS,
        "from,to,length/(name),(name),(km)/" + PAIRS,
        "from,to,length/-,-,km/" + PAIRS,
        FULL.replace("D/A", "D/,km,km,km,km/A"),
        "town" + FULL.replace("D/A", "D/unit,[km],[km],[km],[km]/A"),
        # Numbered columns
        "Town;1;2;3;4/A;0;7;5;8/B;7;0;4;6/C;5;4;0;9/D;8;6;9;0",
        "Town,1,2,3,4/A,,7,5,8/B,7,,4,6/C,5,4,,9/D,8,6,9,",
        # Pairs among other columns
        "study,from,to,road,km/x,A,B,E4,7/x,A,C,E4,5/x,A,D,,8/x,B,C,E6,4/x,B,D,E6,6/x,C,D,E4,9",
        "A B 7 ok/A C 5 ok/A D 8 ok/B C 4 ok/B D 6 ok/C D 9 ok",
        # The formats of particular programs
        NEXUS + "/matrix/A 0/B 7 0/C 5 4 0/D 8 6/9 0;/end;",
        NEXUS + "/format triangle=upper nodiagonal nolabels;/matrix 7 5 8/4 6/9/;/end;",
        "#MEGA/!Title a;/!Format DataType=distance DataFormat=UpperRight;/#A_{x}/#B/#C/#D//"
        "[1] 7 5 8/[2] 4 6/[3] 9/[4]",
        "#mega/TITLE: 4 towns//#A/#B/#C/#D/7/5 4/8 6 9",
        "4\trow_labels\tcol_labels/\tA\tB\tC\tD/A\t0/B\t7\t0/C\t5\t4\t0/D\t8\t6\t9\t0",
        "4 labeled/A\t0.0/B\t7.0\t0.0/C\t5.0\t4.0\t0.0/D\t8.0\t6.0\t9.0\t0.0",
        "Distance Matrix/---------------//Uncorrected for Multiple Substitutions/"
        "Gap weighting is 0.000000//\t    1\t    2\t    3\t    4/"
        "\t  0.00\t  7.00\t  5.00\t  8.00\t\tA 1/"
        "\t\t  0.00\t  4.00\t  6.00\t\tB 2/\t\t\t  0.00\t  9.00\t\tC 3/\t\t\t\t  0.00\t\tD 4/",
    ],
    "1|2|3|4": [
        "X,7,5,8/7,X,4,6/5,4,X,9/8,6,9,X",
        "0 km,7 km,5 km,8 km/7 km,0 km,4 km,6 km/5 km,4 km,0 km,9 km/8 km,6 km,9 km,0 km",
        "i,j,d,note/1,2,7,a/1,3,5,a/1,4,8,b/2,3,4,a/2,4,6,b/3,4,9,a",
        TSPLIB + "UPPER_ROW/EDGE_WEIGHT_SECTION/7 5 8 4/6 9/DISPLAY_DATA_SECTION/1 0 0/EOF",
        TSPLIB + "UPPER_DIAG_COL/EDGE_WEIGHT_SECTION/0 7 0 5 4 0 8 6 9 0/EOF",
        TSPLIB + "FULL_MATRIX/EDGE_WEIGHT_SECTION/0 7 5 8 7 0 4 6/5 4 0 9 8 6 9 0",
        ">> d//d =//  1.0e-02 *//  Columns 1 through 3//  0 700 500/  700 0 400/  500 400 0/"
        "  800 600 900//  Column 4//  800/  600/  900/  0/",
        "ans =//  0 7 5 8/  7 0 4 6/  5 4 0 9/  8 6 9 0",
    ],
    "1) A|2) B|3) C|4) D": [
        "Town,(1),(2),(3)/1) A,-/2) B,7,-/3) C,5,4,-/4) D,8,6,9",
        "Town,1,2,3/1) A/2) B,7/3) C,5,4/4) D,8,6,9",
    ],
    "St Ann's|B b|C|D": [
        "#NEXUS/BEGIN DISTANCES;/DIMENSIONS NTAX=4;/FORMAT TRIANGLE=LOWER NODIAGONAL;/MATRIX/"
        "'St Ann''s'/'B b' 7/C 5 4 [checked]/D 8 6 9/;/END;",
    ],
    "434 nm|445 nm|465 nm|472 nm": [
        re.sub("[A-D]", lambda m: f"{[434, 445, 465, 472][ord(m[0]) - 65]} nm", text)
        for text in (FULL, PAIRS)
    ],
}


def assert_is_the_matrix(delta, labels="A|B|C|D"):
    assert "|".join(delta.labels) == labels
    assert_allclose(squareform(delta.values), [7, 5, 8, 4, 6, 9])


@pytest.mark.parametrize(("labels", "text"), [(k, text) for k in FORMS for text in FORMS[k]])
def test_a_form(load, labels, text):
    assert_is_the_matrix(load(text), labels)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (PAIRS.replace("B,D", "b,D"), "b as B"),
        (PAIRS.replace("B,D", "Ｂ,D"), "Ｂ as B"),
        (",A,B,C,D,Sum/A,0,7,5,8,20/B,7,0,4,6,17/C,5,4,0,9,18/D,8,6,9,0,23", "the column Sum"),
        (FULL.replace("D/A", "D/All,20,17,18,23/A"), "the row All"),
        (FULL + "/Mean,5,4.25,4.5,5.75", "the row Mean"),
        (
            ";A;B;C;D;Gesamt/A;0;7;5;8;20/B;7;0;4;6;17/C;5;4;0;9;18/D;8;6;9;0;23/Gesamt;20;17;18;23;78",
            "the row Gesamt",
        ),
        (
            "a,b,n,distance,p/A,B,9,7,.1/A,C,9,5,.1/A,D,8,8,.2/B,C,9,4,.1/B,D,7,6,.3/C,D,9,9,.1",
            "from column distance. To take another (n, p)",
        ),
    ],
)
def test_a_form_that_is_announced(told, text, warning):
    assert_is_the_matrix(told(warning, text))


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C,D,note/A,0,7,5,8,/B,7,0,4,6,by ferry/C,5,4,0,9,/D,8,6,9,0,A",
        ",note,A,B,C,D/A,,0,7,5,8/B,by ferry,7,0,4,6/C,,5,4,0,9/D,A,8,6,9,0",
        "A,B,C,D,note/0,7,5,8,/7,0,4,6,by ferry/5,4,0,9,/8,6,9,0,A",
        ",A,B,C,note/B,7,,,by ferry/C,5,4,,/D,8,6,9,A",
        ",A,B,C,D,,note/A,,,,,,/B,7,,,,,by ferry/C,5,4,,,,/D,8,6,9,,,A",
    ],
)
def test_remarks_beside_a_matrix(told, text):
    delta = told("identifiers: note.", text)
    assert_is_the_matrix(delta)
    assert delta.traits == {"note": ("", "by ferry", "", "A")}


@pytest.mark.parametrize("text", ["7,5,8,4,6,9", "7 5 8 4 6 9", "d/7/5/8/4/6/9"])
def test_a_condensed_vector(told, text):
    assert_is_the_matrix(told("condensed vector of 4 objects", text), "1|2|3|4")


def test_names_that_differ_in_case_stay_apart_where_the_list_says_so(load, told):
    assert load("a,A,3/a,B,4/A,B,5").labels == ("a", "A", "B")
    assert told("not listed", "a,B,4/A,B,5/B,C,3").labels == ("a", "B", "A", "C")


def test_an_object_called_total_is_kept_if_it_is_no_sum(told):
    assert len(told("Total was read as an object", FULL.replace("D", "Total"))) == 4


def test_the_unit_of_the_cells_is_kept(load):
    assert load((HARD / "units-in-cells.csv").read_bytes()).unit == "km"


@pytest.mark.parametrize(
    "text",
    [
        "Scale;1;2;3/1. A;—/2. B;,50***;—/3. C;−,25 *;,75†;—/Note. N = 80; † p < ,1",
        "A B C/A 1/B .50** 1/C -.25* .75** 1/*p < .05, **p < .01",
        ",A,B,C/A,1,.5*,-.25/B,,1,.75**/C,,,1/* p < .05, ** p < .01",
    ],
)
def test_stars_of_significance(load, text):
    assert squareform(load(text, "similarity").values).tolist() == [0.5, 1.25, 0.25]


def test_gzip_is_held_to_the_limit_once_unpacked(load, monkeypatch):
    packed = gzip.compress(FULL.replace("/", "\r\n").encode("utf-16") + b"\n\0" * 1000)
    assert_is_the_matrix(load(packed))
    with pytest.raises(InputError, match="damaged or cut short"):
        load(packed[:-9])
    monkeypatch.setattr(decoding, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="unpacked file is larger"):
        load(packed)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"Ann/{FULL}//Bob/{FULL}", "holds 2 matrices"),
        ("0 7 5 8/7 0 4 6/5 4 0 9/8 6 9 0//" * 2, "holds 2 matrices"),
        ("7/5 4/8 6 9/6/5 3/8 6 9", "holds 2 matrices"),
        ("3/A/B 7/C 5 4/3/A/B 6/C 5 4", "holds 2 matrices"),
        ("who,,A,B,C" + "/x,A,0,1,2/x,B,1,0,2/x,C,2,2,0" * 3, "3 matrices"),
        ("A,0 km/B,7 km,0 km/C,5 km,400 m,0 km", "holds '400 m'"),
        (NEXUS + "/matrix/A 0/B 7 0/C 5 4 0/D 8 6;/end;", "NEXUS file has 8 values for 4"),
        ("#NEXUS/begin data;/matrix/A ACGT/B ACGA;/end;", "no DISTANCES block"),
        ("#mega/!Title a;/#A/ACGT/#B/ACGA", "sequences"),
        ("DIMENSION: 2/EDGE_WEIGHT_TYPE: GEO/NODE_COORD_SECTION/1 0 0/2 3 4/EOF", "lists places"),
    ],
)
def test_a_refusal(load, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(text)
