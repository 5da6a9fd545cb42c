"""The role of each column: it names the rows, holds values, or is set aside as a trait.

A column is known by its position in the frame. The rules that a table shares with a DataFrame are
in `inputs/columns.py`.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest

from ...inputs.arrays import Labels, respelled
from ...inputs.columns import (
    compared_as_categories,
    find_label_column,
    holds_identifiers,
    may_identify,
)
from ...inputs.errors import InputError, listing, setting
from ...inputs.square import is_serial
from ..bounds.frame import Frame
from ..number_formats import MISSING, is_number, is_text, mostly_text
from ..options import Options
from ..rows import Row
from .headings import chosen_columns, column_headings, names_or_numbers
from .labels import has_labels

Cells = dict[int, Labels]  # some columns, each with a cell for every row


@dataclass(frozen=True)
class Roles:
    """A frame that holds only numbers, after its labels if it is `labelled`, and the rest."""

    frame: Frame
    labelled: bool
    traits: dict[str, Labels]
    unused: list[str]  # the traits that the caller should hear of
    categories: list[tuple[str, Labels]] = field(default_factory=list)  # compared, under Gower


class Columns:
    """What the file itself shows about its columns, before any is given a role."""

    def __init__(self, frame: Frame, options: Options) -> None:
        self.frame = frame
        self.first_has_labels = has_labels(frame, options)
        self.headings = column_headings(frame, self.first_has_labels)
        self.names = names_or_numbers(self.headings, frame)
        self.first = {0} if self.first_has_labels else set()

    def cells(self, columns: Collection[int]) -> Cells:
        return _cells(self.frame.body, columns)

    def traits(self, aside: Cells, label: int | None, wanted: Collection[int]) -> list[int]:
        """Return the columns to keep. Unnamed numbers, such as R's row numbers, must be wanted."""
        filled = [k for k, cells in aside.items() if k != label and any(cells)]
        return [k for k in filled if self.headings[k] or k in wanted]

    def only_values(self, aside: Cells, label: int | None) -> Frame:
        """Copy the labels to the front, and blank the other columns that hold no values."""
        frame = self.frame
        if label in (None, 0) and aside.keys() <= {label}:
            return frame
        header = frame.header and _blanked(Row.of(frame.header.line, self.headings), aside, label)
        body = [_blanked(row, aside, label) for row in frame.body]
        margin = frame.margin - 1 if label else frame.margin
        return replace(frame, body=body, header=header, margin=margin)


def matrix_roles(frame: Frame, options: Options) -> Roles:
    """In a matrix, labels stand first or last, and any other column of words is a trait.

    >>> frame = Frame.from_csv(",A,B,remark", "A,0,3,old", "B,3,0,new")
    >>> matrix_roles(frame, Options()).traits
    {'remark': ('old', 'new')}
    """
    columns = Columns(frame, options)
    texts = text_columns(frame, among=not_headed_by_object(frame, columns.headings))
    aside = columns.cells(texts | columns.first)
    label = 0 if columns.first_has_labels else None
    if label is None and options.labels is None:
        label = labels_on_the_right(aside, columns.headings)
    traits = columns.traits(aside, label, texts)
    return Roles(
        columns.only_values(aside, label),
        labelled=label is not None,
        traits={columns.names[k]: aside[k] for k in traits},
        unused=[columns.names[k] for k in traits],
    )


def table_roles(frame: Frame, options: Options, separator: str) -> Roles:
    """In a table, numbers are variables, and text and identifiers are labels or traits.

    >>> frame = Frame.from_csv("name,site_id,x,sex", "A,7,1.5,f", "B,9,2.5,m")
    >>> table_roles(frame, Options(kind="table"), ",").traits
    {'site_id': ('7', '9'), 'sex': ('f', 'm')}
    """
    columns = Columns(frame, options)
    names, everything = columns.names, set(range(len(columns.names)))
    texts = text_columns(frame, among=[0] if spaces_shift_columns(frame, separator) else everything)
    not_amounts = texts | identifier_columns(frame, names) | columns.first

    named = chosen_columns(names, [options.label_column] if options.label_column else [])
    excluded = chosen_columns(names, options.exclude)
    chosen = chosen_columns(names, options.columns) - named - excluded
    if options.columns and excluded and not chosen:
        raise InputError(f"{setting('exclude')} leaves none of {setting('columns')}.")
    if not options.compares_text:
        _refuse_text([names[k] for k in sorted(chosen & texts)])
    no_values = texts | (everything - chosen) if chosen else not_amounts | named | excluded
    aside = columns.cells(no_values)

    candidates = {k: aside[k] for k in sorted(not_amounts - chosen)}
    label = min(named) if named else _label_column(columns, candidates, texts, options)
    comparable = _categories(texts, chosen, names) - excluded - {label}
    compared = comparable if options.compares_text else set()
    traits = columns.traits(aside, label, texts | excluded)
    return Roles(
        columns.only_values(aside, label),
        labelled=label is not None,
        traits={names[k]: aside[k] for k in traits},
        unused=[] if chosen else [names[k] for k in traits if k not in compared | excluded],
        categories=[(names[k], tuple(map(_category, aside[k]))) for k in sorted(compared)],
    )


def _refuse_text(variables: list[str]) -> None:
    if variables:
        raise InputError(
            f"a column of text cannot be a variable: {listing(variables)}. Leave it out, "
            f"or compare it as categories with {setting('metric', 'gower')}."
        )


def _label_column(
    columns: Columns, candidates: Cells, texts: set[int], options: Options
) -> int | None:
    if options.labels is not None:
        return 0 if options.labels else None
    return find_label_column(candidates, columns.headings, texts, options.compares_text)


def _categories(texts: set[int], chosen: set[int], names: list[str]) -> set[int]:
    return chosen & texts if chosen else compared_as_categories(texts, names)


def _category(cell: str) -> str:
    """Return "" for a missing category. "none" is a category, as in "heating: none"."""
    return "" if cell.lower() in MISSING - {"none"} else cell


def not_headed_by_object(frame: Frame, headings: list[str]) -> list[int]:
    """A column of a matrix that is headed by an object holds values, whatever is in it.

    >>> not_headed_by_object(Frame.from_csv(None, "A,0,far", "B,far,0"), ["", "A", "B", "remark"])
    [3]
    """
    objects = set(frame.column(0)) - {""}
    return [k for k in range(1, len(headings)) if headings[k] not in objects]


def spaces_shift_columns(frame: Frame, separator: str) -> bool:
    """In spaced text, a cell of several words makes its row longer, and shifts the later cells.

    >>> spaces_shift_columns(Frame.from_csv(None, "A,1,red", "B,2,dark,blue"), separator="")
    True
    """
    return not separator and len({row.width for row in frame.body}) > 1


def text_columns(frame: Frame, among: Collection[int]) -> set[int]:
    """A column holds text if it has more words than numbers. With no header, it needs two words.

    >>> text_columns(Frame.from_csv("x,y,z", "red,1,", "blue,lost,", "7,3,wet"), among=[0, 1, 2])
    {0, 2}
    """
    least = 1 if frame.header else 2
    texts = set()
    for k, cells in _cells(frame.body, _may_hold_text(frame.body, among)).items():
        filled = list(filter(None, cells))
        if mostly_text(filled) and sum(map(is_text, filled)) >= least:
            texts.add(k)
    return texts


def _may_hold_text(body: list[Row], among: Collection[int]) -> list[int]:
    """For speed, pass over each column that begins with numbers in a sample of the rows."""
    if not among:
        return []
    sample = [row.cells() for row in (*body[:: len(body) // 8 + 1], body[-1])]
    seen = list(zip_longest(*sample, fillvalue=""))
    return [k for k in among if k >= len(seen) or not _begins_with_numbers(seen[k])]


def _begins_with_numbers(cells: Iterable[str]) -> bool:
    first = list(islice((cell for cell in cells if cell not in MISSING), 2))
    return bool(first) and all(map(is_number, first))


def identifier_columns(frame: Frame, names: list[str]) -> set[int]:
    """Whole numbers under a heading like `site_id` are no amounts.

    >>> identifier_columns(Frame.from_csv(None, "A,7,7", "B,9,9"), ["name", "site_id", "acid"])
    {1}
    """
    suspects = [k for k in range(1, len(names)) if may_identify(names[k], is_first=False)]
    cells = _cells(frame.body, suspects)
    return {k for k in suspects if holds_identifiers(names[k], cells[k], is_first=False)}


def labels_on_the_right(texts: Cells, headings: list[str]) -> int | None:
    """A matrix's last column of words holds labels, unless the header has other names for them.

    >>> labels_on_the_right({2: ("Oslo", "Rome")}, ["V1", "V2", "town"])
    2
    """
    last, names = max(texts, default=0), tuple(filter(None, headings[:-1]))
    if not last or not all(texts[last]):
        return None
    agrees = is_serial(names) or set(respelled(names, texts[last])) & set(texts[last])
    return last if agrees else None


def _cells(body: list[Row], columns: Collection[int]) -> Cells:
    if not columns:
        return {}
    wanted = sorted(columns)
    rows = (row.text.split("\t", wanted[-1] + 1) for row in body)
    picked = [[cells[k] if k < len(cells) else "" for k in wanted] for cells in rows]
    return dict(zip(wanted, zip(*picked, strict=True), strict=True))


def _blanked(row: Row, aside: Collection[int], label: int | None) -> Row:
    """Blank cells rather than cut them, so that a message counts columns as the file does."""
    cells = ["" if k in aside else cell for k, cell in enumerate(row.cells())]
    if label == 0:
        cells[0] = row.cell(0)
    elif label is not None:
        cells.insert(0, row.cell(label))
    return Row(row.line, "\t".join(cells))
