"""Tables whose objects are their columns."""

import re
from dataclasses import replace
from itertools import zip_longest

from ...inputs.arrays import Labels, loose
from ...inputs.errors import listing, setting, warn
from ..bounds.frame import Frame
from ..number_formats import is_number, is_text
from ..options import Options
from ..roles.headings import chosen_columns
from ..rows import Row

_TAXA = re.compile(r"x?(otu|asv|feature)id")


def objects_are_columns(frame: Frame, options: Options) -> bool:
    """Turn a table on request, or if its rows are taxa."""
    if options.transpose is not None:
        return options.transpose
    corner = (frame.header or frame.body[0]).cell(0)
    if not rows_are_taxa(corner):
        return False
    warn(
        f"in a table headed {corner!r} the samples are the columns, so those were taken "
        f"as the objects. To map the rows instead, give {setting('transpose', False)}."
    )
    return True


def rows_are_taxa(corner: str) -> bool:
    """QIIME and its relatives write a row for each taxon, and a column for each sample.

    >>> rows_are_taxa("#OTU ID"), rows_are_taxa("Sample ID")
    (True, False)
    """
    return bool(_TAXA.fullmatch(loose(corner)))


def transposed(frame: Frame, options: Options) -> tuple[list[Row], Options]:
    """Return a row for each column, and the options that are still to be applied."""
    first, *objects = zip_longest(*all_rows(frame), fillvalue="")
    names = [column[0] for column in objects]
    if columns_name_objects(options, names, variables=first):
        objects = [objects[k] for k in sorted(chosen_columns(names, options.columns))]
        options = replace(options, columns=None)
    columns = [first, *without_text_columns(objects)]
    return [Row.of(k, column) for k, column in enumerate(columns, 1)], options


def all_rows(frame: Frame) -> list[list[str]]:
    """Rows of words above the numbers are all part of the table, unless they are short like titles.

    >>> title, names, groups, *body = Row.from_csv("Survey", "id,A,B", "sex,f,m", "age,30,40")
    >>> all_rows(Frame(body, groups, above=[title, names], below=[], margin=0))
    [['id', 'A', 'B'], ['sex', 'f', 'm'], ['age', '30', '40']]
    """
    top = frame.header or frame.body[0]
    above = [row.without(frame.margin) for row in frame.above if len(row.filled()) > 2]
    above = [row for row in above if len(row.filled()) >= len(top.filled()) - 1]
    rows = [row.cells() for row in sorted([*above, *{top, *frame.body}])]
    if len(rows) > 1 and len(rows[0]) == len(rows[1]) - 1:
        rows[0].insert(0, "")  # R leaves out the corner
    return rows


def columns_name_objects(options: Options, objects: list[str], variables: Labels) -> bool:
    """The option `columns` may name the file's columns, and so choose the objects.

    >>> columns_name_objects(Options(columns=["S1", "S3"]), ["S1", "S2", "S3"], ("Otu1", "Otu2"))
    True
    """
    return any(name in objects and name not in variables for name in options.columns or ())


def without_text_columns(columns: list[Labels]) -> list[Labels]:
    """A column with words and no number, such as a taxonomy, is no object."""
    notes = [c for c in columns if any(map(is_text, c[1:])) and not any(map(is_number, c[1:]))]
    if len(notes) in (0, len(columns)):
        return columns
    headings = listing([column[0] for column in notes])
    warn(f"a column of text cannot be an object, and was left out: {headings}.")
    return [column for column in columns if column not in notes]
