"""The two formats that are not text: Excel workbooks and NumPy arrays."""

import io
import unicodedata
import warnings
import zipfile
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...inputs.errors import InputError, listing, setting
from ..number_formats import decimal_mark, is_number
from ..options import Options
from ..rows import Row, Sheet
from ..text import require_bytes, require_cells

Values = dict[int, list[Any]]  # the rows that are not empty, by their number


def npy_array(data: bytes) -> NDArray[Any]:
    """Return the floats in a .npy file. Pickles are refused, since loading one can run code."""
    try:
        array: NDArray[Any] = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # a damaged header fails in many ways
        cause = "holds pickled objects" if "allow_pickle" in str(error) else "is damaged"
        raise InputError(
            f"the .npy file {cause}. Save an array of numbers with np.save(path, x.astype(float))."
        ) from None
    if array.dtype.kind not in "biuf" or array.ndim not in (1, 2) or array.size == 0:
        raise InputError(
            f"the array has the type {array.dtype} and the shape {array.shape}. "
            "Save a matrix or a vector of real numbers."
        )
    require_cells(len(array), array[0].size)
    return array if array.dtype.kind == "f" else array.astype(float)


def xlsx_sheet(data: bytes, options: Options) -> Sheet:
    """Return the cells of the chosen sheet, or of the only one with numbers."""
    try:
        _require_workbook(data)
        with warnings.catch_warnings(action="ignore"):  # about styles and charts, not about values
            values = _chosen_values(data, options.sheet)
    except InputError:
        raise
    except Exception as error:  # zip, XML and openpyxl each have errors of their own
        raise InputError(
            f"the workbook is damaged ({type(error).__name__}). Save it again, or save it as CSV."
        ) from None
    # A number stored as a number is never in doubt. It takes the mark of those stored as text.
    typed = [Row.of(k, (v for v in row if isinstance(v, str))).text for k, row in values.items()]
    mark = options.decimal or decimal_mark(typed, "")
    width = max(map(len, values.values()), default=0)
    require_cells(len(values), width)
    rows = [
        Row.of(k, [_as_text(value, mark) for value in row] + [""] * (width - len(row)))
        for k, row in values.items()
    ]
    return Sheet(rows, decimal=mark)


def _as_text(value: object, mark: str) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace(".", mark)
    return "" if value is None else unicodedata.normalize("NFC", str(value))


def _require_workbook(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than the declared size, so that size can be relied on.
        unpacked = sum(member.file_size for member in archive.infolist())
        names = archive.namelist()
    require_bytes(unpacked, "the unpacked workbook")
    if unpacked > max(10_000_000, 100 * len(data)):
        raise InputError(
            f"the workbook would unpack to {unpacked // len(data):,} times its size, and the "
            "limit is 100. If it is a real table, save it as CSV."
        )
    if not any(name.startswith("xl/") for name in names):
        raise InputError(
            "the file is a zip archive but not an Excel workbook (perhaps .ods, .npz or .zip). "
            "Save the table as CSV, .xlsx or .npy."
        )


def _chosen_values(data: bytes, name: str | None) -> Values:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    titles = [sheet.title for sheet in book.worksheets]
    if name is not None and name not in titles:
        raise InputError(f"there is no sheet {name!r}. The sheets are {listing(titles)}.")
    if name is None:
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        found = [sheet.title for sheet in visible if _has_numbers(sheet)] or titles[:1]
        if len(found) > 1:
            raise InputError(
                f"several sheets hold numbers: {listing(found)}. "
                f"Choose one, as in {setting('sheet', found[0])}."
            )
        name = found[0]
    values, formulas = _values(book[name])
    if formulas:
        computed = load_workbook(io.BytesIO(data), read_only=True, keep_links=False, data_only=True)
        _fill_results(values, formulas, computed[name])
    return values


def _rows(sheet: Any) -> Any:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    return sheet.iter_rows()


def _has_numbers(sheet: Any) -> bool:
    """Tell a table from a cover sheet, which may well hold a year or a version."""
    cells = (cell for row in _rows(sheet) for cell in row)
    numbers = (cell for cell in cells if cell.data_type == "f" or is_number(str(cell.value)))
    return len(list(islice(numbers, 3))) == 3


def _values(sheet: Any) -> tuple[Values, set[tuple[int, int]]]:
    values: Values = {}
    formulas = set()
    rows = widest = 0
    for k, row in enumerate(_rows(sheet), 1):
        rows, widest = rows + bool(row), max(widest, len(row))
        require_cells(rows, widest)
        if k > 2**20:
            raise ValueError("more rows than a sheet can have")
        if filled := [j for j, cell in enumerate(row) if cell.value is not None]:
            values[k] = [cell.value for cell in row[: filled[-1] + 1]]
            formulas |= {(k, j) for j in filled if row[j].data_type == "f"}
    return values, formulas


def _fill_results(values: Values, formulas: set[tuple[int, int]], sheet: Any) -> None:
    """Replace each formula by the result that the spreadsheet stored with it."""
    cure = "Open the workbook in a spreadsheet program, recalculate it and save it."
    for k, row in enumerate(_rows(sheet), 1):
        for j, cell in enumerate(row):
            if (k, j) in formulas:
                if cell.value is None and cell.data_type == "n":
                    raise InputError(
                        f"cell {cell.coordinate} holds a formula with no stored result. {cure}"
                    )
                values[k][j] = cell.value
    # Some programs that cannot calculate store 0 for every formula.
    if len(formulas) > 1 and all(values[k][j] == 0 for k, j in formulas):
        raise InputError(f"every formula has the stored result 0. {cure}")
