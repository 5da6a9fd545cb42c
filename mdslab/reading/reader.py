"""`read`, and the order in which it runs the stages for a matrix, a table and an array."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..inputs.arrays import Labels
from ..inputs.columns import MixedTable, label_column_advice, report_traits
from ..inputs.dissimilarities import Dissimilarities, with_traits
from ..inputs.errors import InputError, setting
from ..inputs.totals import without_totals
from .bounds.frame import find_frame
from .bounds.header import with_header
from .bounds.left_edge import without_empty_label_column, without_row_numbers
from .cells.diagonal import without_diagonal_text
from .cells.separators import text_sheet
from .cells.units import without_column_units, without_matrix_unit
from .cells.xlsx_npy import npy_array, xlsx_sheet
from .kind.condensed import from_condensed, is_condensed, warn_of_condensed
from .kind.pairs import find_pairs
from .kind.similarities import matrix_dissimilarities
from .kind.stacked import require_one_matrix
from .kind.transposed import objects_are_columns, transposed
from .options import Options, table_hint
from .roles.columns import Roles, matrix_roles, table_roles
from .roles.headings import chosen_columns
from .rows import Row, Sheet, counted
from .text import load, text_lines
from .values.block import Block, array_block, parse_block
from .values.long_table import long_table, warn_if_long
from .values.pair_matrix import pair_matrix
from .values.table import as_table, table_distances, warn_of_skipped_rows, with_blanks_filled
from .values.triangles import block_as_matrix


def read(
    path: str | os.PathLike[str],
    kind: str = "auto",
    *,
    rule: str | None = None,
    metric: str | None = None,
    standardize: bool = False,
    columns: Iterable[str] | None = None,
    exclude: Iterable[str] | None = None,
    fill: float | None = None,
    long: bool = False,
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
    exclude : list of str
        The headings of a table's columns that are to be traits, and not variables.
    fill : float
        The value of a blank cell in a table, such as 0 among counts. `NA` stays missing.
    long : bool
        Each row holds an object, a variable and a value. A pair with no row counts as 0.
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
    options = Options(
        kind="table" if long and kind == "auto" else kind,
        rule=rule,
        metric=metric,
        standardize=standardize,
        columns=_headings(columns),
        exclude=_headings(exclude),
        fill=fill,
        long=long,
        label_column=None if label_column is None else str(label_column),
        transpose=transpose,
        symmetrize=symmetrize,
        header=header,
        labels=labels,
        diagonal=diagonal,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    try:
        contents = _contents(load(Path(path).expanduser()), options)
        is_table = options.kind == "table"
        if isinstance(contents, Sheet):
            return (_table if is_table else _matrix_or_pairs)(contents, options)
        return (_table_in_array if is_table else _matrix_in_array)(contents, options)
    except InputError as error:
        raise InputError(f"{Path(path).name}: {error}") from None


def _headings(given: Iterable[str] | str | int | None) -> list[str] | None:
    if given is None:
        return None
    return [str(given)] if isinstance(given, str | int) else list(map(str, given))


def _contents(data: bytes, options: Options) -> Sheet | NDArray[Any]:
    if data.startswith(b"PK\x03\x04"):
        return xlsx_sheet(data, options)
    if data.startswith(b"\x93NUMPY"):
        return npy_array(data)
    return text_sheet(text_lines(data, options.encoding))


def _matrix_or_pairs(sheet: Sheet, options: Options) -> Dissimilarities:
    sheet = without_matrix_unit(sheet._replace(rows=without_diagonal_text(sheet.rows)))
    decimal = options.decimal or sheet.decimal

    frame = find_frame(sheet)
    title = " ".join([sheet.title, *(row.text for row in frame.above)])
    if options.header and not frame.header:
        frame = with_header(frame, sheet, options)
    frame = without_row_numbers(without_empty_label_column(frame), options)

    if pairs := find_pairs(frame, options):
        matrix, labels = pair_matrix(pairs, decimal, sheet.separator)
        title = f"{title} {pairs.heading}"
        return matrix_dissimilarities(matrix, labels, options, title, sheet.unit)
    _refuse_columns(options)
    require_one_matrix(frame)

    roles = matrix_roles(with_header(frame, sheet, options), options)
    block = parse_block(roles.frame, roles.labelled, decimal, sheet.separator)
    if is_condensed(block):
        delta = from_condensed(block.values.ravel(), options)
        warn_of_condensed(len(delta))
        return delta
    return _matrix(block, roles, options, title, sheet.unit)


def _matrix(block: Block, roles: Roles, options: Options, title: str, unit: str) -> Dissimilarities:
    rows, columns = without_totals(block.values, block.rows, block.columns)
    block = block.part(rows, columns)
    before, after = _words(roles.frame.above[-1:]), _words(roles.frame.below[:1])
    matrix, labels = block_as_matrix(block, options, before, after)
    may_be_table = set(block.rows or ()).isdisjoint(block.columns or ())
    delta = matrix_dissimilarities(matrix, labels, options, title, unit, may_be_table)
    report_traits(roles.unused)
    traits = {name: _padded(cells[rows], block, labels) for name, cells in roles.traits.items()}
    return with_traits(delta, traits)


def _words(rows: list[Row]) -> str:
    return " ".join(cell for row in rows for cell in row.filled())


def _padded(trait: Labels, block: Block, labels: Labels) -> Labels:
    """A triangle can have a first or a last object with no row, and so with no traits."""
    first = labels.index(block.rows[0]) if block.rows and block.rows[0] in labels else 0
    return (("",) * first + trait + ("",) * len(labels))[: len(labels)]


def _table(sheet: Sheet, options: Options) -> Dissimilarities:
    frame = find_frame(sheet)
    if options.long:
        frame = with_header(frame, sheet, options) if options.header is not None else frame
        table = long_table(frame, options, options.decimal or sheet.decimal, sheet.separator)
        return table_distances(table, options)
    if not objects_are_columns(frame, options):
        warn_if_long(frame)
        return _table_of_rows(sheet, options)
    rows, options = transposed(frame, options)
    try:
        return _table_of_rows(sheet._replace(rows=rows), options)
    except InputError as error:
        raise InputError(f"once transposed, {error}") from None


def _table_of_rows(sheet: Sheet, options: Options) -> Dissimilarities:
    sheet = without_column_units(sheet)
    frame = with_header(find_frame(sheet), sheet, options)
    roles = table_roles(frame, options, sheet.separator)

    decimal = options.decimal or sheet.decimal
    hint = f"To leave a column out, name it with {setting('exclude')}."
    values = roles.frame
    if options.fill is not None:
        values = with_blanks_filled(roles, options.fill, decimal, sheet.separator)
    block = parse_block(values, roles.labelled, decimal, sheet.separator, hint)
    warn_of_skipped_rows(frame)
    delta = table_distances(MixedTable(as_table(block), roles.traits, roles.categories), options)
    advice = "" if options.label_column else label_column_advice(delta.labels, delta.traits)
    report_traits(roles.unused, advice)
    return delta


def _matrix_in_array(array: NDArray[Any], options: Options) -> Dissimilarities:
    _refuse_columns(options)
    if array.ndim == 1:
        return from_condensed(array, options)
    matrix, labels = block_as_matrix(array_block(array), options, "", "")
    return matrix_dissimilarities(matrix, labels, options, "", may_be_table=True)


def _table_in_array(array: NDArray[Any], options: Options) -> Dissimilarities:
    for option in ("label_column", "long"):
        if getattr(options, option):
            raise InputError(f"a .npy file holds no labels. Leave {setting(option)} out.")
    array = array.reshape(len(array), -1)
    array = array.T if options.transpose else array
    if options.columns or options.exclude:
        names = counted(array.shape[1])
        chosen = chosen_columns(names, options.columns or names)
        array = array[:, sorted(chosen - chosen_columns(names, options.exclude))]
    if options.fill is not None:
        array = np.where(np.isnan(array), options.fill, array)
    return table_distances(MixedTable(as_table(array_block(array))), options)


def _refuse_columns(options: Options) -> None:
    if options.columns:
        raise InputError(f"{setting('columns')} has no meaning for a matrix. {table_hint()}")
