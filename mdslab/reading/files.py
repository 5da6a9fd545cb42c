"""The route through the reader: bytes, cells, numbers, layout, meaning."""

import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..scaling import dissimilarities
from ..scaling.dissimilarities import Dissimilarities
from ..scaling.errors import InputError, warn
from .binary import npy_array, xlsx_sheet
from .block import array_block, counted, parse_block
from .cells import Row, Sheet
from .frame import find_frame, has_labels, with_header, without_row_numbers
from .meaning import matrix_dissimilarities, table_distances
from .options import Options
from .pairs import find_pairs, pair_matrix
from .source import load, text_lines
from .square import square_matrix
from .text import text_sheet


def read(
    path: str | os.PathLike[str],
    kind: str = "auto",
    *,
    rule: str | None = None,
    metric: str | None = None,
    standardize: bool = False,
    header: bool | None = None,
    labels: bool | None = None,
    diagonal: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Dissimilarities:
    """Read a matrix, a triangle, a list of pairs or a table of variables from a file.

    The file may be CSV, TSV, text set apart by spaces, PHYLIP, .xlsx or .npy, up to 500 MB. Its
    contents decide, not its name. Objects that it does not name are labelled "1" to "n".

    `kind` says what the numbers are. `"auto"` reads dissimilarities, and objects if they look like
    anything else; `"dissimilarity"` does not ask. `"similarity"` converts them by `rule`, as
    `from_similarities` does (`"1-s"` unless given). `"table"` takes the distances between rows
    with `metric` (`"euclidean"` unless given) and `standardize`, as `from_table` does.

    The other options are needed only when a message asks for one: whether the first row is a
    `header`, whether the first column holds `labels`, whether a triangle includes its `diagonal`,
    the `decimal` mark (`"."` or `","`), the text's `encoding`, and the name of a workbook's `sheet`.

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
    options = Options(
        kind, rule, metric, standardize, header, labels, diagonal, decimal, encoding, sheet
    )
    try:
        contents = _contents(load(Path(path).expanduser()), options)
        if isinstance(contents, Sheet):
            return _from_sheet(contents, options)
        return _from_array(contents, options)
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
        return table_distances(array_block(array.reshape(len(array), -1)), options)
    if array.ndim == 1:
        array = dissimilarities.square_matrix(array, "the array")[0]
        np.fill_diagonal(array, np.nan)
        return matrix_dissimilarities(array, counted(len(array)), options, "")
    return matrix_dissimilarities(*square_matrix(array_block(array), options, "", ""), options, "")


def _from_sheet(sheet: Sheet, options: Options) -> Dissimilarities:
    decimal = options.decimal or sheet.decimal
    frame = without_row_numbers(find_frame(sheet), options)
    title = " ".join([sheet.title, *(row.text for row in frame.above)])
    if options.header and not frame.header:
        frame = with_header(frame, sheet, options)
    if triples := find_pairs(frame, options):
        title += f" {frame.header.filled()[-1]}" if frame.header else ""
        matrix, labels = pair_matrix(triples, frame, decimal, sheet.separator)
        return matrix_dissimilarities(matrix, labels, options, title)
    frame = with_header(frame, sheet, options)
    block = parse_block(frame, has_labels(frame, options), decimal, sheet.separator)
    if options.kind == "table":
        if frame.below and frame.below[0].line == frame.body[-1].line + 1:
            note = frame.below[0]
            warn(f"row {note.line} ({note.filled()[0]}) has no values and was left out.")
        return table_distances(block, options)
    matrix, labels = square_matrix(block, options, _lone(frame.above[-1:]), _lone(frame.below[:1]))
    return matrix_dissimilarities(matrix, labels, options, title)


def _lone(rows: list[Row]) -> str:
    return " ".join(cell for row in rows for cell in row.filled())
