"""Which row and which column hold names, even where the names are numbers."""

from dataclasses import replace
from itertools import pairwise

from ..inputs.columns import are_codes, holds_identifiers, names_rows
from ..inputs.errors import InputError, setting, warn
from .cells import Row, Sheet
from .number_formats import is_number, is_text, is_whole, mostly_text
from .options import Options, either
from .table_bounds import Frame, cut_left


def without_row_numbers(frame: Frame, options: Options) -> Frame:
    """Drop the unnamed column of row numbers that R and pandas put before labels or pairs."""
    header, body = frame.header, frame.body
    if header is None or options.labels is not None or options.kind == "table":
        return frame
    unnamed = not header.cell(0) or header.width == body[0].width - 1
    if not unnamed or not all(is_whole(row.cell(0)) for row in body):
        return frame
    numbered_pairs = len(body) > 4 and body[0].width == 4
    if not (mostly_text([row.cell(1) for row in body]) or numbered_pairs):
        return frame
    return cut_left(frame, 1) if not header.cell(0) else replace(cut_left(frame, 1), header=header)


def with_header(frame: Frame, sheet: Sheet, options: Options) -> Frame:
    """Settle whether the first row of numbers is a header."""
    first, *rest = frame.body
    if options.header is False:
        if frame.header and sheet.has_header:
            raise InputError("the header is not in doubt in this file. Leave the option out.")
        return replace(frame, header=None)
    if sheet.has_header or not rest:
        return frame
    if frame.header and not options.header and _is_title(frame.header, frame.body, sheet, options):
        frame = replace(frame, header=None, above=[*frame.above, frame.header])
    # Words that fit the columns are the header. Any others may be a title with spaces or commas.
    if frame.header and (
        options.header
        or first.width - len(frame.header.filled()) in ((0, 1) if first.cell(0) else (0,))
        or {row.cell(0) for row in frame.body} & set(frame.header.filled()[1:])
    ):
        return frame
    if options.header or _is_header(first, rest, options):
        above = frame.above + ([frame.header] if frame.header else [])
        return replace(frame, header=first, body=rest, above=above)
    return frame


def _is_title(words: Row, body: list[Row], sheet: Sheet, options: Options) -> bool:
    """Tell a title with spaces or commas from a header, if the rows below need no header."""
    names, labels = words.filled(), [row.cell(0) for row in body]
    width = body[0].width
    if len(names) in (width - 1, width) or set(names) & set(labels) or not mostly_text(labels):
        return False
    if options.kind == "table":
        return not sheet.separator and len(names) > width  # or names with spaces, and no loss
    return all(row.width == len(body) + 1 for row in body)


def _is_header(first: Row, rest: list[Row], options: Options) -> bool:
    corner, *names = cells = first.cells()
    names = [name for name in names if name]
    labels = [row.cell(0) for row in rest]
    second, third = rest[0].width, rest[min(1, len(rest) - 1)].width
    if not names or len(set(names)) < len(names):
        return False
    if not corner and all(labels):
        return options.kind == "table" or _is_header_over_blank_diagonal(names, rest, options)
    if corner and second == len(cells) + 1 and third <= second and len(rest) > 1:
        return True  # R leaves out the corner
    if options.kind == "table":
        if names_rows(corner):
            return True
        skip = int(is_text(corner))
        if _is_numbering(cells[skip:]) and not _is_numbering(rest[0].cells()[skip:]):
            raise _doubtful(f"row {first.line}", names, "header")
        return False
    if is_text(corner) and len(set(labels) - set(names)) <= 1 < len(set(labels) & set(names)):
        return True
    if is_text(corner) and _is_numbering(names) and names[0] == "1" and len(names) <= len(rest):
        # The first row of an upper triangle is longer than the second by one value.
        return [len(row.filled()) for row in rest[:2]] != [len(names), len(names) - 1]
    if len(labels) > 1 and labels == cells[: len(labels)]:
        return True
    if corner in names:
        return False
    above_triangle = len(cells) >= second < third
    return above_triangle or (len(rest) == len(cells) == second == rest[-1].width)


def _is_header_over_blank_diagonal(names: list[str], rest: list[Row], options: Options) -> bool:
    """A bare matrix with a blank diagonal also repeats its first row in its first column."""
    if options.labels is not None:
        return options.labels
    full = len(rest) > 1 and is_number(rest[0].cell(2)) and is_number(rest[1].cell(1))
    if not full or is_number(rest[0].cell(1)) or any(map(is_text, names)):
        return True
    if all(map(is_whole, names)):
        raise _doubtful(f"row {rest[0].line - 1}", names, "header")
    return False


def _doubtful(place: str, cells: list[str], option: str) -> InputError:
    """Ask whether a row is the header, or a column the labels."""
    role, named = ("a header", "columns") if option == "header" else ("labels", "rows")
    question = either(option, f"it names the {named}", "it holds values")
    return InputError(f"{place} ({', '.join(cells[:3])}, …) could be {role} or values. {question}")


def _is_numbering(cells: list[str]) -> bool:
    """Tell whether numbers run as serial numbers, years or wavelengths do."""
    if len(cells) < 2 or not all(map(is_whole, cells)):
        return False
    steps = [int(b) - int(a) for a, b in pairwise(cells)]
    years = int(cells[0]) >= 1800 and int(cells[-1]) <= 2100
    return min(steps) > 0 and (years or len(cells) >= 5 or (len(cells) >= 3 and max(steps) == 1))


def has_labels(frame: Frame, options: Options) -> bool:
    """Settle whether the first column names the rows."""
    if options.labels is not None:
        return options.labels
    body, column = frame.body, [row.cell(0) for row in frame.body]
    heading = frame.header.cell(0) if frame.header else "1"
    if mostly_text(column) or options.label_column == heading:
        return True
    if options.columns and frame.header and heading in options.columns:
        return frame.header.width < body[0].width
    last = [row.text[row.text.rfind("\t") + 1 :] for row in body]
    named_last = len(set(last)) == len(last) and mostly_text(last)
    if not all(column) or (
        named_last and options.kind != "table" and body[0].width == len(body) + 1
    ):
        return False
    width = max(row.width for row in body)
    if frame.header:
        corner, *names = frame.header.cells()
        cornerless = len(names) + 2 == width and body[0].width >= body[-1].width
        if not corner:
            return True
        if cornerless and len(set(column)) == len(column) and are_codes(column):
            if options.kind == "table" and column != sorted(column, key=lambda c: (len(c), c)):
                raise _doubtful("the first column", column, "labels")  # the header may be a title
            return True
        if options.kind == "table":
            if holds_identifiers(corner, column, is_first=True):
                return True
        elif 2 * len(set(column) & set(names)) >= len(set(column)) == len(column):
            return True
    if options.kind != "table":
        sizes = [len(row.filled()) for row in (body[0], body[-1])]
        if width == len(body) + 1 and min(sizes) > 1:
            # Unless it is a bare matrix that has lost its last row.
            top, second = (row.cells()[:2] for row in (body[0], body[1 % len(body)]))
            return len(set(column)) == len(column) and top != second[::-1]
        if frame.header or min(sizes) > 1:
            return False
    if _is_numbering(column) and not options.columns:
        if not named_last:
            raise _doubtful("the first column", column, "labels")
        warn(
            f"the first column ({', '.join(column[:3])}, …) was read as a variable. If it only "
            f"numbers the rows, name the real variables with {setting('columns')}."
        )
    return False
