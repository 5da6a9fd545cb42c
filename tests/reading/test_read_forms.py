"""Each form of text that is read, and each that is refused."""

import re

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

from mdslab import InputError, MDSWarning
from mdslab.inputs.errors import advising_flags
from mdslab.reading import text as decoding

PAIRS = [7, 5, 8, 4, 6, 9]
FULL = ",A,B,C,D/A,0,7,5,8/B,7,0,4,6/C,5,4,0,9/D,8,6,9,0"


def pairs(delta):
    return squareform(delta.values, checks=False).tolist()


FORMS = {
    "A|B|C|D": [
        FULL,
        "city" + FULL,
        FULL[1:],
        FULL.replace(",", "|"),
        FULL.replace(",", " ,\t"),
        FULL.replace("/", ",,/"),
        FULL.replace("/", "//,,,/"),
        FULL.replace(",", ",,"),
        FULL.replace(",0", ",-"),
        "sep=:/" + FULL.replace(",", ":"),
        "# 4 towns, 2 years/" + FULL + "/# checked, 2020",
        "Distances, in km/Year,2014//" + FULL + "//Source: atlas",
        "Title/" + ",," + FULL.replace("/", "/,,"),
        "A,B,C,D/0,7,5,8/7,0,4,6/5,4,0,9/8,6,9,0",
        "A,0,7,5,8/B,7,0,4,6/C,5,4,0,9/D,8,6,9,0",
        ",D,A,C,B/A,8,0,5,7/B,6,7,4,0/C,9,5,0,4/D,0,8,9,6",
        ",D,C,B,A/A,8,5,7,0/B,6,4,0/C,9,0/D,0",
        "D,C,B,A,/8,5,7,0,A/6,4,0,7,B/9,0,4,5,C/0,9,6,8,D",
        "a,b,d,note/A,B,7,ok/A,C,5,ok/A,D,8,/B,C,4,ok/B,D,6,wet/C,D,9,ok",
        "km,from,to/7,A,B/5,A,C/8,A,D/4,B,C/6,B,D/9,C,D",
        "Four towns/A 0 7 5 8/B 7 0 4 6/C 5 4 0 9/D 8 6 9 0",
        ",a,b,c,d/A,0,7,5,8/B,7,0,4,6/C,5,4,0,9/D,8,6,9,0",
        ",V1,V2,V3,V4/A,0,7,5,8/B,7,0,4,6/C,5,4,0,9/D,8,6,9,0",
        ",A,B,C,D/1,0,7,5,8/2,7,0,4,6/3,5,4,0,9/4,8,6,9,0",
        ",A,B,C/B,7/C,5,4/D,8,6,9",
        ",B,C,A/B,,,7/C,4,,5/D,6,9,8",
        "| |A|B|C|D|/|---|---|---|---|---|/|A|0|7|5|8|/|B|7|0|4|6|/|C|5|4|0|9|/|D|8|6|9|0|",
        "Table 1/A B C D/A 0 7 5 8/B 7 0 4 6/C 5 4 0 9/D 8 6 9 0",
        "Table 1//A 0 7 5 8/B 7 0 4 6/C 5 4 0 9/D 8 6 9 0",
        "   A  B  \\/A  0  7/B  7  0/C  5  4/D  8  6//   C  D/A  5  8/B  4  6/C  0  9/D  9  0",
        ",B,C,D/A,7,5,8/B,,4,6/C,,,9",
        ",A,B,C,D/A/B,7/C,5,4/D,8,6,9",
        "A B C D/A 0 7 5 8/B 0 4 6/C 0 9/D 0",
        "A B C D/A 7 5 8/B 4 6/C 9",
        "A,B,C,D/7/5,4/8,6,9",
        "Title/A,0/B,7,0/C,5,4,0/D,8,6,9,0",
        "A/B 7/C 5 4/D 8 6 9",
        "A 7 5 8/B 4 6/C 9/D",
        "A,B,7/A,C,5/A,D,8/B,C,4/B,D,6/C,D,9",
        "Table 1 of the atlas/from to km/A B 7/A C 5/A D 8/B C 4/B D 6/C D 9",
        "a;b;d/A;A;0/A;B;7,0/B;A;7/C;A;5/A;D;8/B;C;4/B;D;6/D;C;9/D;C;9",
        "##   A B C/## B 7/## C 5 4/## D 8 6 9",
        "4/A 0 7 5 8/B 7 0 4 6/C 5 4 0 9/D 8 6 9 0",
        "4/A 0 7/  5 8/B 7 0/  4 6/C 5 4/  0 9/D 8 6/  9 0",
        "4/A/0 7/5 8/B/7 0/4 6/C/5 4/0 9/D/8 6/9 0",
        "4/A\t0/B\t7\t0/C\t5\t4\t0/D\t8\t6\t9\t0",
        "4/A 7 5 8/B 4 6/C 9/D",
    ],
    "1|2|3|4": [
        "0 7 5 8/7 0 4 6/5 4 0 9/8 6 9 0",
        "-,7,5,8/7,-,4,6/5,4,-,9/8,6,9,-",
        "0/7 0/5 4 0/8 6 9 0",
        "7/5 4/8 6 9",
        "7 5 8/4 6/9",
        "Distances of 4 small towns//0 7 5 8/7 0 4 6/5 4 0 9/8 6 9 0",
        "Distances, by road, km/,1,2,3,4/1,0,7,5,8/2,7,0,4,6/3,5,4,0,9/4,8,6,9,0",
        "0 7 5 8/  0 4 6/    0 9/      0",
        ",7,5,8/,,4,6/,,,9",
        "1,2,7/1,3,5/1,4,8/2,3,4/2,4,6/3,4,9",
        "1,0,7,5,8/2,7,0,4,6/3,5,4,0,9/4,8,6,9,0",
        "1,2,3,4/0,7,5,8/7,0,4,6/5,4,0,9/8,6,9,0",
        "1 2 3 4/1 0 7 5 8/2 7 0 4 6/3 5 4 0 9/4 8 6 9 0",
        "id,1,2,3,4/1,0,7,5,8/2,7,0,4,6/3,5,4,0,9/4,8,6,9,0",
        "1 2 3/2 7/3 5 4/4 8 6 9",
        "4/1/2 7/3 5 4/4 8 6 9",
    ],
    "NA|-|nan|007": [
        ",NA,-,nan,007/NA,0,7,5,8/-,7,0,4,6/nan,5,4,0,9/007,8,6,9,0",
    ],
    "EU|NA|SA|AS": [
        "EU,NA,7/EU,SA,5/EU,AS,8/NA,SA,4/NA,AS,6/SA,AS,9",
        "EU NA SA AS/EU 0/NA 7 0/SA 5 4 0/AS 8 6 9 0",
    ],
    "New York|Rome|Le Mans|Oslo": [
        "New York Rome Le Mans Oslo/New York 0 7 5 8/Rome 7 0 4 6/Le Mans 5 4 0 9/Oslo 8 6 9 0",
        "New York/Rome 7/Le Mans 5 4/Oslo 8 6 9",
        '"New York" 0/Rome 7 0/"Le Mans" 5 4 0/Oslo 8 6 9 0',
    ],
    'a, b|c "d"|e f|g;h': [
        '"a, b",0/"c ""d""",7,0/"e/f",5,4,0/g;h,8,6,9,0',
    ],
    "Site 1|Site 2|Site 3|Site 4": [
        "4/Site 1    /Site 2    7/Site 3    5 4/Site 4    8 6 9",
        "       Site 1 Site 2 Site 3/Site 2      7/Site 3      5      4/"
        "Site 4      8      6      9",
        "Site 1,0/Site 2,7,0/Site 3,5,4,0/Site 4,8,6,9,0",
    ],
    "Chimpanzee|Orangutans|Salamander|Woodpecker": [
        "4/Chimpanzee0/Orangutans7 0/Salamander5 4 0/Woodpecker8 6 9 0",
    ],
}


@pytest.mark.parametrize(("labels", "text"), [(k, text) for k in FORMS for text in FORMS[k]])
def test_a_form(load, labels, text):
    delta = load(text)
    assert ("|".join(delta.labels), pairs(delta)) == (labels, PAIRS)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("0;/1.234,5;0", {}, 1234.5),
        ('0/"1,234.5",0', {}, 1234.5),
        ("0;/1\u202f234,5;0", {}, 1234.5),
        ("0;/1'234.5;0", {}, 1234.5),
        ("0;/1.234.567;0", {}, 1234567),
        ("0,0 1,234/1,234 0,0", {}, 1.234),
        ("0,1.234/1.234,0", {}, 1.234),
        ('0,"1,212",587/"1,212",0,920/587,920,0', {}, 1212),
        ("0;1,234/1,234;0", {"decimal": ","}, 1.234),
        ("0;1,234/1,234;0", {"decimal": "."}, 1234),
        ("0;1.234/1.234;0", {"decimal": ","}, 1234),
        ("0;/1,5E-3;0", {}, 0.0015),
        ("100%,25%/25%,100%", {"kind": "similarity"}, 0.75),
        ("1,−.5/−.5,1", {"kind": "similarity"}, 1.5),
    ],
)
def test_ways_to_write_a_number(load, text, options, expected):
    assert load(text, **options)[0, 1] == expected


@pytest.mark.parametrize("mark", ["", "NA", "-", "nan", "?", "."])
def test_a_missing_pair(load, mark):
    expected = [7, 5, 8, np.nan, 6, 9]
    np.testing.assert_array_equal(pairs(load(FULL.replace("4", mark))), expected)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(load, encoding):
    assert load(FULL.replace("A", "Zürich"), saved_as=encoding).labels[0] == "Zürich"


@pytest.mark.parametrize(
    ("label", "encoding"), [("Łódź", "cp1250"), ("Москва", "cp1251"), ("Zürich", "mac_roman")]
)
def test_a_guessed_code_page_is_announced_and_can_be_named(load, label, encoding):
    with pytest.warns(MDSWarning, match="encoding="):
        assert pairs(load(FULL.replace("A", label), saved_as=encoding)) == PAIRS
    assert load(FULL.replace("A", label), saved_as=encoding, encoding=encoding).labels[0] == label


POINTS = [[3, 1.5], [0, 2], [4, 4]]


@pytest.mark.parametrize(
    ("text", "options", "labels"),
    [
        ("name,x,y/A,3,1.5/B,0,2/C,4,4", {}, "ABC"),
        ("x y/A 3 1.5/B 0 2/C 4 4", {}, "ABC"),
        ("x,y/3,1.5/0,2/4,4", {}, "123"),
        ("3 1.5/0 2/4 4", {}, "123"),
        ("x,y,town/3,1.5,A/0,2,B/4,4,C", {}, "ABC"),
        ("Sepal length Sepal width/A 3 1.5/B 0 2/C 4 4", {}, "ABC"),
        ("id,x,y/7,3,1.5/2,0,2/5,4,4", {}, "725"),
        (",0,1/0,3,1.5/1,0,2/2,4,4", {}, "012"),
        (",town,x,y/1,A,3,1.5/2,B,0,2/3,C,4,4", {}, "ABC"),
        ("town,2019,2020/A,3,1.5/B,0,2/C,4,4", {"header": True}, "ABC"),
        ("plot,x,y/4,3,1.5/5,0,2/6,4,4", {"labels": True}, "456"),
    ],
)
def test_a_table(load, text, options, labels):
    delta = load(text, "table", **options)
    assert (delta.labels, pairs(delta)) == (tuple(labels), pdist(POINTS).tolist())


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("1/.75 1/.5 .25 1", {"kind": "similarity"}, [0.25, 0.5, 0.75]),
        ("A,B,3/A,C,5/B,C,9", {"kind": "similarity", "rule": "max-s"}, [6, 4, 0]),
        ("9/2 8/1 3 7", {"kind": "similarity", "rule": "confusion", "diagonal": True}, [13, 14, 9]),
        (".75/.25 .5", {"kind": "similarity", "diagonal": False}, [0.25, 0.75, 0.5]),
        (".9/.1 .1", {"kind": "dissimilarity"}, [0.9, 0.1, 0.1]),
        ("a,b,distance/A,B,.9/A,C,.1/B,C,.1", {}, [0.9, 0.1, 0.1]),
        ("1/2 1/3 2 1", {"labels": False}, [1, 2, 3, 1, 2, 1]),
        ("1/2 5/3 4 6", {"labels": True}, [5, 4, 6]),
        (",3,4/3,,5/4,5,", {"header": False}, [3, 4, 5]),
        (",3,4/3,,5/4,5,", {"header": True}, [5]),
    ],
)
def test_an_option_settles_it(load, text, options, expected):
    assert pairs(load(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "options", "message", "expected"),
    [
        ("0 0 0/3 0 0/4 5 0", {}, "above the diagonal is 0", [3, 4, 5]),
        ("1 .75 .5/0 1 .25/0 0 1", {"kind": "similarity"}, "below the", [0.25, 0.5, 0.75]),
        ("0,3,4/,0,5/4,5,0", {}, "2→1 is missing", [3, 4, 5]),
        ("A,B,3/B,C,5/C,A,4/C,D,4", {}, "2 of the 6 pairs", [3, 4, np.nan, 5, np.nan, 4]),
        (".3/.4 .5", {}, "between 0 and 1", [0.3, 0.4, 0.5]),
        ("90/10 10", {}, "triangle inequality", [90, 10, 10]),
        ("Similarity/0,3/3,0", {}, "says 'Similarity'", [3]),
        ("1 .25/.75 1", {"kind": "similarity"}, "averaged", [0.5]),
        (FULL.replace("B", "A"), {}, "more than once: A", PAIRS),
        (FULL.replace("/B", "/Bee"), {}, "row Bee and the column B", PAIRS),
        (",x/A,1/Total,4", {"kind": "table"}, "row Total was read as an object", [3]),
        ("id,x/C,/A,1/B,4", {"kind": "table"}, r"row 2 \(C\) has no values", [3]),
        ("id,x/C,2o/A,1/B,4", {"kind": "table"}, r"row 2 \(C\) has no values", [3]),
        (",x/A,1/B,4/C,", {"kind": "table"}, r"row 4 \(C\) has no values", [3]),
    ],
)
def test_a_doubt_is_a_warning(load, text, options, message, expected):
    with pytest.warns(MDSWarning, match=message):
        np.testing.assert_array_equal(pairs(load(text, **options)), expected)


REFUSALS = [
    ("", {}, "no rows of numbers"),
    ("just some words/and more of them", {}, "no rows of numbers"),
    (b"\xd0\xcf\x11\xe0\xa1", {}, ".xls"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, "not text"),
    ("<html><table>", {}, "HTML"),
    (b"Z\xfcrich,0", {"encoding": "utf-8"}, "not valid utf-8"),
    (FULL.replace("C,5,4", "C,5,4o"), {}, "row 4 (C), column 3 (B) holds '4o'"),
    (",A,B,C/A,#REF!,,/B,3,0,/C,4,5,0", {}, "row 2 (A), column 2 (A) holds '#REF!'"),
    ("name,x,y/A,1,5,2,5/B,3,5,4,5", {"kind": "table"}, "does not name"),
    ("a,b,d/A,B,x/A,C,5/B,C,4", {}, "row 2 (A–B), column 3 holds 'x'"),
    (",A,B,C,D/A/B,7/D,8,6,9", {}, "no row for C"),
    (",A,B,C,D/A,,7,5,8/C,,,,9/D,,,,", {}, "no row for B"),
    ("5/5 5", {}, "--no-diagonal"),
    ("My data/1 2 9/7 5 1/4 4 0", {"kind": "table"}, "--no-labels"),
    ("587", {}, "only one number"),
    ("0 7 5/7 0 4/x 4 0", {}, "row 3, column 1 holds 'x'"),
    ("A,B,7/A,C,x/B,C,4", {}, "row 2 (A–C), column 3 holds 'x'"),
    ("0;1,5/1.5;0", {}, "one mark"),
    ("0;1,234/1,234;0", {}, '--decimal "." if 1,234 means 1234'),
    ("0\t1.234/1.234\t0", {}, "--decimal"),
    ("0,1.212,587/1.212,0,920/587,920,0", {}, "--decimal"),
    (FULL.replace("/C", '/"C'), {}, "quote in row 4"),
    (FULL.replace("B,7", "B,3"), {}, "A→B is 7 but B→A is 3"),
    (FULL.replace("7", "-7"), {}, "A–B is negative"),
    (FULL.replace("7", "inf"), {}, "A–B is infinite"),
    (FULL.replace("4,0", "4,1"), {}, "C–C is 1"),
    (FULL[:-4], {}, "row 5 (D) has 2 values where 3 belong"),
    (FULL[:-10], {}, "no row for D"),
    (FULL + ",3", {}, "row 5 (D) has a value in a column"),
    (FULL.replace("/C", "/"), {}, "row 4 has no label"),
    (",A,B,C,D/A,0/B,7,0/C,5,4,0", {}, "no row for D"),
    (",A,B,C,D/A/B,7/C,5,4", {}, "no values for D"),
    (",A,B,C/B,7/C,5/D,8,6,9", {}, "row 3 (C) has 1 values where 2 belong"),
    ("0/7 0/5 4 0/8 6", {}, "row 4 has 2 values where 4 belong"),
    (",A,B,A/A,0,1,2/A,2,1,0/B,1,0,1", {}, "more than once: A"),
    ("B,7/C,5,4/D,8,6,9", {}, "first object's label"),
    ("0/7 0/5 4 1/8 6 9 0", {}, "--no-diagonal"),
    ("9/2 8/1 3 7", {"kind": "similarity"}, "--no-diagonal"),
    ("1/.5 1/.2 .3 1", {}, "look like similarities"),
    (".9/.1 .1", {}, "--kind similarity"),
    ("a,b,similarity/A,B,3/A,C,4/B,C,5", {}, "says 'similarity'"),
    ("1/2 5/3 4 6", {}, "--no-labels"),
    (",1,2,3/1,,5,4/2,5,,6/3,4,6,", {}, "--no-header"),
    (",x,y/A,1,2/B,3,1", {}, "--kind table"),
    ("1,5,2/9,3,4/6,8,1/2,7,7/4,4,3", {}, "table of variables or a list of pairs"),
    ("A,red,1/B,red,2/C,blue,3", {}, "share none"),
    ("A,B,7/A,C,5/B,C,4/A,B,6", {}, "7 in row 1 but 6 in row 4"),
    ("A,B,7/A,C,5/B,C,4/B,A,6", {}, "not symmetric"),
    ("A,B,7/A,C/B,C,4", {}, "row 2 is not two names and a value"),
    ("3/A 0 1 2/B 1 0 3", {}, "announces 3 objects"),
    ("3/A 0 1 2/B 1 0/C 2 3 0", {}, "row 3 (B) has 2 values where 3 belong"),
    ("  A B/A 0 1/B 1 0/C 2 3/  C/A 2/B 3", {}, "block of columns at row 5"),
    ('  A B/A 0 1/ [ reached getOption("max.print") ]', {}, "R stopped printing"),
    ("town,2019,2020/A,3,1/B,0,2", {"kind": "table"}, "--header"),
    ("plot,x/4,3/5,0/6,4", {"kind": "table"}, "--labels"),
    (",x,y/A,1,2/B,NA,1", {"kind": "table"}, "row B, column x"),
    (FULL, {"kind": "distance"}, "kind='distance' is not known"),
    (FULL, {"rule": "max-s"}, "--kind similarity"),
    (FULL, {"standardize": True}, "--kind table"),
    (FULL, {"labels": ["A", "B"]}, "True or False"),
    (FULL, {"encoding": "klingon"}, "unknown encoding: klingon"),
]


@pytest.mark.parametrize(("text", "options", "message"), REFUSALS)
def test_a_refusal(load, text, options, message):
    with advising_flags(), pytest.raises(InputError, match=re.escape(message)):
        load(text, **options)


def test_a_file_past_the_limit_is_refused(load, monkeypatch):
    monkeypatch.setattr(decoding, "MAX_BYTES", len(FULL))
    assert pairs(load(FULL)) == PAIRS
    with pytest.raises(InputError, match="larger than the limit"):
        load(FULL + " ")


def test_a_small_file_cannot_claim_a_huge_matrix(load):
    with pytest.raises(InputError, match="more than the limit"):
        load("/".join(f"a{k},a{k + 1},1" for k in range(10_001)))
