"""The role of each column: it names the rows, holds values, or is set aside as a trait."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

from ..inputs.arrays import Labels, respelled
from ..inputs.columns import (
    compared_as_categories,
    find_label_column,
    holds_identifiers,
    may_identify,
)
from ..inputs.errors import InputError, listing, setting
from ..inputs.metrics import metric_name
from ..inputs.square import is_serial
from .cells import Row
from .headers import has_labels
from .number_block import column_names
from .number_formats import MISSING, is_number, is_text, mostly_text
from .options import Options
from .table_bounds import Frame


@dataclass(frozen=True)
class Roles:
    """A frame that holds only numbers, after its labels if it is `labelled`, and the rest."""

    frame: Frame
    labelled: bool
    traits: dict[str, Labels]
    categories: list[tuple[str, Labels]]  # the traits that Gower's coefficient compares
    unused: list[str]  # the traits that the caller should hear of


def assign_roles(frame: Frame, options: Options, separator: str) -> Roles:
    """Move the column that names the rows to the front, and blank those that hold no values."""
    body, is_table = frame.body, options.kind == "table"
    gower = metric_name(options.metric) == "gower"
    labelled = has_labels(frame, options)
    headings = column_headings(frame, labelled)
    names = [name or str(frame.margin + k + 1) for k, name in enumerate(headings)]
    if not is_table:  # a column that is headed by an object holds values, whatever is in it
        objects = {row.cell(0) for row in body} - {""}
        open_to_text = [k for k, name in enumerate(headings) if k and name not in objects]
    elif separator or len({row.width for row in body}) == 1:
        open_to_text = list(range(len(names)))
    else:  # words with spaces in them have shifted the columns
        open_to_text = [0]
    texts = _text_columns(body, open_to_text, least=1 if frame.header else 2)
    codes = _cells(body, [k for k, name in enumerate(names) if k and may_identify(name, False)])
    apart = texts | {k for k in codes if is_table and holds_identifiers(names[k], codes[k], False)}
    apart |= {0} if labelled else set()
    named = chosen_columns(names, [options.label_column] if options.label_column else [])
    chosen = chosen_columns(names, options.columns or ()) - named
    if not gower and (wordy := [names[k] for k in sorted(chosen & texts)]):
        raise InputError(
            f"a column of text cannot be a variable: {listing(wordy)}. Leave it out, "
            f"or compare it as categories with {setting('metric', 'gower')}."
        )
    cells = _cells(body, texts | {*range(len(names))} - chosen if chosen else apart | named)
    if named:
        key: int | None = min(named)
    elif options.labels is not None or (labelled and not is_table):
        key = 0 if labelled else None
    elif is_table:
        candidates = {k: cells[k] for k in sorted(apart - chosen)}
        key = find_label_column(candidates, headings, texts, gower)
    else:
        key = _last_labels(cells, headings)
    compared = (chosen & texts if chosen else compared_as_categories(texts, names)) - {key}
    compared = compared if gower else set()
    # The row numbers that R and pandas add are not worth keeping.
    traits = [k for k, c in cells.items() if k != key and any(c) and (headings[k] or k in texts)]
    if key or cells.keys() - {key}:
        header = frame.header and _rearranged(Row.of(frame.header.line, headings), key, cells)
        rows = [_rearranged(row, key, cells) for row in body]
        frame = replace(frame, body=rows, header=header, margin=frame.margin - bool(key))
    return Roles(
        frame,
        labelled=key is not None,
        traits={names[k]: cells[k] for k in traits},
        categories=[(names[k], tuple(map(_category, cells[k]))) for k in sorted(compared)],
        unused=[] if chosen else [names[k] for k in traits if k not in compared],
    )


def chosen_columns(names: list[str], wanted: Collection[str]) -> set[int]:
    if unknown := [repr(name) for name in wanted if name not in names]:
        raise InputError(
            f"there is no column {listing(unknown)}. The columns are {listing(names, 20)}."
        )
    return {k for k, name in enumerate(names) if name in wanted}


def column_headings(frame: Frame, labelled: bool) -> list[str]:
    """Return a heading for every column, or "", with a corner even where R leaves it out."""
    width = max(row.text.rstrip("\t").count("\t") + 1 for row in frame.body)
    labels = tuple(row.cell(0) for row in frame.body) if labelled else None
    names = column_names(frame.header, labels, width - labelled)
    if frame.header and labelled:
        has_corner = len(names) <= frame.header.text.rstrip("\t").count("\t")
        names.insert(0, frame.header.cell(0) if has_corner else "")
    return names + [""] * (width - len(names))


def _text_columns(body: list[Row], among: list[int], least: int) -> set[int]:
    """Return the columns of words. Only those that a few rows make suspect are read in full."""
    sample = [row.cells() for row in (*body[:: len(body) // 8 + 1], body[-1])] if among else []
    seen = list(zip_longest(*sample, fillvalue=""))
    suspects = []
    for k in among:
        filled = (cell for cell in (seen[k] if k < len(seen) else ()) if cell not in MISSING)
        if not all(map(is_number, list(islice(filled, 2)) or [""])):
            suspects.append(k)
    words = {k: list(filter(None, cells)) for k, cells in _cells(body, suspects).items()}
    return {k for k, w in words.items() if mostly_text(w) and sum(map(is_text, w)) >= least}


def _cells(body: list[Row], columns: Collection[int]) -> dict[int, Labels]:
    rows = (row.text.split("\t", max(columns, default=-1) + 1) for row in body if columns)
    picked = [[cells[k] if k < len(cells) else "" for k in sorted(columns)] for cells in rows]
    return dict(zip(sorted(columns), zip(*picked, strict=True), strict=True))


def _last_labels(cells: dict[int, Labels], headings: list[str]) -> int | None:
    """Return a matrix's last column of words, unless the header gives the objects other names."""
    key, named = max(cells, default=0), tuple(filter(None, headings[:-1]))
    if not key or not all(cells[key]):
        return None
    return key if is_serial(named) or set(respelled(named, cells[key])) & set(cells[key]) else None


def _rearranged(row: Row, key: int | None, blank: Collection[int]) -> Row:
    """Blank cells rather than cut them, so that a message counts columns as the file does."""
    cells = ["" if k in blank else cell for k, cell in enumerate(row.cells())]
    if key is not None:
        cells[: key == 0] = [row.cell(key)]
    return Row(row.line, "\t".join(cells))


def _category(cell: str) -> str:
    return "" if cell.lower() in MISSING - {"none"} else cell
