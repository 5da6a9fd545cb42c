"""The route through the reader: from bytes to cells, to numbers, to dissimilarities."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..inputs import square
from ..inputs.columns import MixedTable, report_traits
from ..inputs.dissimilarities import Dissimilarities, with_traits
from ..inputs.errors import InputError, setting, warn
from ..inputs.totals import without_totals
from .cells import Row, Sheet
from .columns import assign_roles, chosen_columns
from .decoding import load, text_lines
from .headers import with_header, without_row_numbers
from .number_block import Block, array_block, counted, parse_block
from .options import Options, table_hint
from .pairs import find_pairs, pair_matrix
from .separators import text_sheet
from .similarities import matrix_dissimilarities
from .table_bounds import find_frame, require_one_matrix
from .tables import as_table, read_table, table_distances
from .triangles import square_matrix
from .units_and_marks import without_diagonal_text, without_units
from .xlsx_npy import npy_array, xlsx_sheet


def read(
    path: str | os.PathLike[str],
    kind: str = "auto",
    *,
    rule: str | None = None,
    metric: str | None = None,
    standardize: bool = False,
    columns: Iterable[str] | None = None,
    label_column: str | int | None = None,
    transpose: bool | None = None,
    symmetrize: bool = False,
    header: bool | None = None,
    labels: bool | None = None,
    diagonal: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Dissimilarities:
    """Read a matrix, a triangle, a list of pairs or a table of variables from a file.

    Parameters
    ----------
    path : str or path
        CSV, TSV, text separated by spaces, PHYLIP, NEXUS, MEGA, .xlsx or .npy, packed with gzip
        or not, up to 500 MB. Its contents decide how it is read, not its name.
    kind : {"auto", "dissimilarity", "similarity", "table"}
        What the numbers are. `"auto"` reads dissimilarities, but stops or warns if they look
        like anything else. In a table, numbers are variables and text becomes `traits`.
    rule : str
        For similarities, as in `from_similarities`. The default is `"1-s"`.
    metric, standardize : str, bool
        For a table, as in `from_table`. The default is `"euclidean"`, not standardized.
    columns : list of str
        The headings of a table's variables, or of the values in a list of pairs.
    label_column : str
        The heading of the column that names the rows of a table.
    transpose : bool
        Whether the objects of a table are its columns.
    symmetrize : bool
        Average the two halves of a matrix of dissimilarities.
    header, labels, diagonal : bool
        Only when a message asks: whether the first row names the columns, whether the first
        column names the rows, and whether a triangle includes its diagonal.
    decimal, encoding, sheet : str
        Only when a message asks: `"."` or `","`, a text's encoding, and a workbook's sheet.

    Returns
    -------
    Dissimilarities
        An n × n matrix. Objects that the file does not name are labelled "1" to "n".

    References
    ----------
    Chapter 10 of the workbook. docs/files.md lists every form that is read.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "towns.csv")
    ...     size = path.write_text("from;to;km\\nAsh;Elm;3,5\\nAsh;Oak;4\\nElm;Oak;5\\n")
    ...     delta = read(path)
    >>> delta.labels, delta["Elm", "Ash"]
    (('Ash', 'Elm', 'Oak'), 3.5)
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"read needs the path of a file, not a {type(path).__name__}. "
            "An array or a DataFrame can go straight to mdslab.Dissimilarities."
        )
    if columns is not None:
        columns = [str(columns)] if isinstance(columns, str | int) else list(map(str, columns))
    options = Options(
        kind,
        rule,
        metric,
        standardize,
        symmetrize,
        header,
        labels,
        diagonal,
        decimal,
        encoding,
        sheet,
        columns,
        transpose,
        None if label_column is None else str(label_column),
    )
    try:
        contents = _contents(load(Path(path).expanduser()), options)
        if not isinstance(contents, Sheet):
            return _from_array(contents, options)
        return (read_table if kind == "table" else _from_matrix)(contents, options)
    except InputError as error:
        raise InputError(f"{Path(path).name}: {error}") from None


def _contents(data: bytes, options: Options) -> Sheet | NDArray[Any]:
    if data.startswith(b"PK\x03\x04"):
        return xlsx_sheet(data, options)
    if data.startswith(b"\x93NUMPY"):
        return npy_array(data)
    return text_sheet(text_lines(data, options.encoding))


def _from_array(array: NDArray[Any], options: Options) -> Dissimilarities:
    if options.kind == "table":
        if options.label_column:
            raise InputError(f"a .npy file holds no labels. Leave {setting('label_column')} out.")
        array = array.reshape(len(array), -1)
        array = array.T if options.transpose else array
        if options.columns:
            array = array[:, sorted(chosen_columns([*counted(array.shape[1])], options.columns))]
        return table_distances(MixedTable(as_table(array_block(array))), options)
    _refuse_columns(options)
    if array.ndim == 1:
        matrix = square.square_matrix(array, "the array", diagonal=np.nan)[0]
        return matrix_dissimilarities(matrix, counted(len(matrix)), options, "")
    matrix, labels = square_matrix(array_block(array), options, "", "")
    return matrix_dissimilarities(matrix, labels, options, "", may_be_table=True)


def _from_matrix(sheet: Sheet, options: Options) -> Dissimilarities:
    sheet = without_units(sheet._replace(rows=without_diagonal_text(sheet.rows)), is_table=False)
    decimal = options.decimal or sheet.decimal
    frame = find_frame(sheet)
    title = " ".join([sheet.title, *(row.text for row in frame.above)])
    if options.header and not frame.header:
        frame = with_header(frame, sheet, options)
    frame = without_row_numbers(frame, options)
    if found := find_pairs(frame, options):
        matrix, labels = pair_matrix(found[0], frame, decimal, sheet.separator)
        return matrix_dissimilarities(matrix, labels, options, f"{title} {found[1]}", sheet.unit)
    _refuse_columns(options)
    require_one_matrix(frame)
    roles = assign_roles(with_header(frame, sheet, options), options, sheet.separator)
    frame = roles.frame
    block = parse_block(frame, roles.labelled, decimal, sheet.separator)
    if _is_condensed(block):
        delta = _from_array(block.values.ravel(), options)
        warn(
            f"the {block.values.size} numbers were read as a condensed vector of {len(delta)} "
            "objects, in the order of pdist and R's dist: 1–2, 1–3, …, 2–3, …. If they are one "
            f"variable instead, give {setting('kind', 'table')}."
        )
        return delta
    rows, columns = without_totals(block.values, block.rows, block.columns)
    block = block.part(rows, columns)
    matrix, labels = square_matrix(block, options, _lone(frame.above[-1:]), _lone(frame.below[:1]))
    may_be_table = not set(block.rows or ()) & set(block.columns or ())
    delta = matrix_dissimilarities(matrix, labels, options, title, sheet.unit, may_be_table)
    # A triangle can have an object with no row, and so with no traits.
    first = labels.index(block.rows[0]) if block.rows and block.rows[0] in labels else 0
    padding = ("",) * len(labels)
    traits = {
        name: (padding[:first] + column[rows] + padding)[: len(labels)]
        for name, column in roles.traits.items()
    }
    report_traits(roles.unused)
    return with_traits(delta, traits)


def _refuse_columns(options: Options) -> None:
    if options.columns:
        raise InputError(f"{setting('columns')} has no meaning for a matrix. {table_hint()}")


def _is_condensed(block: Block) -> bool:
    """Tell whether one row or column has a value for each pair. A matrix would begin with 0."""
    size = block.values.size
    is_bare = 1 in block.values.shape and not block.rows and len(block.columns or ()) < 2
    return is_bare and size > 1 and (1 + 8 * size) ** 0.5 % 1 == 0 and block.values[0, 0] != 0


def _lone(rows: list[Row]) -> str:
    return " ".join(cell for row in rows for cell in row.filled())
