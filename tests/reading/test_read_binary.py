"""Workbooks and NumPy files."""

import datetime
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pytest
from scipy.spatial.distance import squareform

from mdslab import InputError
from mdslab.reading import read

MATRIX = np.array([[0, 3, 4], [3, 0, 5], [4, 5, 0]])


@pytest.fixture
def workbook(tmp_path):
    def workbook(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return workbook


def rewrite_sheet(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    assert old in parts[sheet]
    parts[sheet] = parts[sheet].replace(old, new)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)


def test_stored_numbers_are_never_in_doubt_even_beside_typed_ones(workbook):
    assert read(workbook(a=[[0, 1.234], [1.234, 0]]))[0, 1] == 1.234
    delta = read(workbook(a=[[None, 434, 445, 465], [434, 0], [445, 1.234, 0], [465, "2,5", 3, 0]]))
    assert delta.labels == ("434", "445", "465")
    assert squareform(delta.values).tolist() == [1.234, 2.5, 3]


def test_the_only_sheet_with_a_table_is_chosen(workbook):
    path = workbook(cover=[["Survey", 2020]], data=MATRIX.tolist())
    np.testing.assert_array_equal(read(path).values, MATRIX)


def test_one_of_several_sheets_must_be_named(workbook):
    path = workbook(miles=MATRIX.tolist(), km=(2 * MATRIX).tolist())
    np.testing.assert_array_equal(read(path, sheet="km").values, 2 * MATRIX)
    with pytest.raises(InputError, match=r"miles, km.*sheet=.miles"):
        read(path)
    with pytest.raises(InputError, match="no sheet 'feet'"):
        read(path, sheet="feet")


def test_a_formula_counts_only_with_its_stored_result(workbook):
    path = workbook(a=[[0, 3, 4], ["=B1", 0, 5], [4, 5, 0]])
    with pytest.raises(InputError, match="cell A2 holds a formula with no stored result"):
        read(path)
    rewrite_sheet(path, b"</f>", b"</f><v>3</v>")
    np.testing.assert_array_equal(read(path).values, MATRIX)


def test_formulas_that_all_stand_at_zero_were_never_calculated(workbook):
    path = workbook(a=[[0, 3, 4], ["=B1", 0, 5], ["=C1", "=C2", 0]])
    rewrite_sheet(path, b"</f>", b"</f><v>0</v>")
    with pytest.raises(InputError, match="recalculate"):
        read(path)


def test_a_number_that_became_a_date_is_named(workbook):
    with pytest.raises(InputError, match="row 2, column 3 holds '2020-05-01"):
        read(workbook(a=[[0, 3, 4], [3, 0, datetime.date(2020, 5, 1)], [4, 5, 0]]))


def test_a_zip_bomb_is_refused_unopened(workbook):
    path = workbook(a=MATRIX.tolist())
    rewrite_sheet(path, b"<sheetData>", b"<sheetData>" + b" " * 11_000_000)
    with pytest.raises(InputError, match="times its size"):
        read(path)


def test_a_damaged_workbook_and_another_archive(workbook, tmp_path):
    path = workbook(a=MATRIX.tolist())
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match="damaged"):
        read(path)
    np.savez(tmp_path / "d.npz", MATRIX)
    with pytest.raises(InputError, match="not an Excel workbook"):
        read(tmp_path / "d.npz")


@pytest.mark.parametrize(
    "array",
    [
        MATRIX,
        MATRIX.astype(">f4"),
        squareform(MATRIX),
        np.where(np.tri(3, k=-1), MATRIX, np.nan),
        np.where(np.tri(3), MATRIX, np.nan),
    ],
)
def test_an_array(array, tmp_path):
    np.save(tmp_path / "d.npy", array)
    delta = read(tmp_path / "d.npy")
    assert delta.labels == ("1", "2", "3")
    np.testing.assert_array_equal(delta.values, MATRIX)


def test_an_array_of_variables(tmp_path):
    np.save(tmp_path / "x.npy", [[0, 0], [3, 0], [0, 4]])
    np.testing.assert_array_equal(read(tmp_path / "x.npy", "table").values, MATRIX)
    with pytest.raises(InputError, match='kind="table"'):
        read(tmp_path / "x.npy")


@pytest.mark.parametrize(
    ("array", "cut", "message"),
    [
        (MATRIX.astype(object), None, "pickled"),
        (MATRIX, -8, "damaged"),
        (MATRIX * 1j, None, "complex128"),
        (np.ones((2, 2, 2)), None, "shape"),
        (np.ones(4), None, "vector of 4 values"),
    ],
)
def test_an_array_that_is_refused(array, cut, message, tmp_path):
    path = tmp_path / "d.npy"
    np.save(path, array)
    path.write_bytes(path.read_bytes()[:cut])
    with pytest.raises(InputError, match=message):
        read(path)


def test_a_plain_file_needs_none_of_the_libraries_for_rare_ones(tmp_path):
    np.savetxt(tmp_path / "d.txt", MATRIX)
    code = (
        "import sys; sys.modules.update(openpyxl=None, charset_normalizer=None, matplotlib=None);"
        "from mdslab import read; print(read(sys.argv[1])[1, 2])"
    )
    assert float(subprocess.check_output([sys.executable, "-c", code, tmp_path / "d.txt"])) == 5
