"""Lists of pairs: two names and a value in each row."""

import numpy as np

from ..scaling.arrays import Labels, Matrix
from ..scaling.errors import InputError, require_memory, warn
from .frame import Frame
from .numerals import bad_cell, decimal_mark, is_text, is_whole, mostly_text, number
from .options import TABLE_HINT, Options, setting
from .source import require_cells

Triple = tuple[str, str, str]


def find_pairs(frame: Frame, options: Options) -> list[Triple] | None:
    """Return the rows as triples if they are a list of pairs, and otherwise None."""
    body = frame.body
    if options.kind == "table" or (frame.header and len(frame.header.filled()) > 3):
        return None
    used = sorted(
        {k for row in body[:20] for k, cell in enumerate(row.text.split("\t", 9)) if cell}
    )
    if len(used) != 3:
        return None
    cells = [row.cells() for row in body]
    a, b, value = used
    padded = (row + [""] * (value + 1 - len(row)) for row in cells)
    triples = [(row[a], row[b], row[value]) for row in padded]
    firsts, seconds, _ = zip(*triples, strict=True)
    if mostly_text(seconds):
        if options.kind == "auto" and len(body) > 2 and not set(firsts) & set(seconds):
            raise InputError(
                "the first two columns hold names but share none, so this may not be a list of "
                f"pairs. If it is one, give {setting('kind', 'dissimilarity')}. "
                "A table of variables can have only one column of labels."
            )
    elif not _are_numbered_pairs(triples, options):
        return None
    for row, triple, split in zip(body, triples, cells, strict=True):
        if not all(triple[:2]) or len(split) <= value or any(split[value + 1 :]):
            raise InputError(
                f"row {row.line} is not two names and a value, as the other rows are. "
                "Correct it, with NA for a missing value."
            )
    return triples


def _are_numbered_pairs(triples: list[Triple], options: Options) -> bool:
    """Numbers name pairs, rather than fill a matrix or a table, when they cover most pairs."""
    names = {name for triple in triples for name in triple[:2]}
    pairs = {(min(a, b), max(a, b)) for a, b, _ in triples if a != b}
    possible = len(names) * (len(names) - 1) // 2
    if len(triples) <= 4:
        return len(pairs) == possible == 3 and "" not in names
    if 2 * len(pairs) > possible:
        return True
    if not all(is_whole(name) or is_text(name) for name in names):
        return False
    if options.kind == "auto":
        raise InputError(
            f"the three columns could be a table of variables or a list of pairs. {TABLE_HINT} "
            f"If each row is a pair and its value, give {setting('kind', 'dissimilarity')} or "
            f"{setting('kind', 'similarity')}."
        )
    return True


def pair_matrix(
    triples: list[Triple], frame: Frame, decimal: str | None, separator: str
) -> tuple[Matrix, Labels]:
    """Return the matrix that the pairs fill, with objects in the order of their first mention."""
    decimal = decimal or decimal_mark([cell for _, _, cell in triples], separator)
    labels = tuple(dict.fromkeys(name for triple in triples for name in triple[:2]))
    n, position = len(labels), {name: i for i, name in enumerate(labels)}
    require_cells(n, n)
    require_memory(n, matrices=4)
    matrix, lines = np.full((n, n), np.nan), np.zeros((n, n), dtype=np.int32)
    for row, (a, b, cell) in zip(frame.body, triples, strict=True):
        value, at = number(cell, decimal), (position[a], position[b])
        if value is None:
            raise bad_cell(cell, f"row {row.line} ({a}–{b}), column {frame.margin + 3}", decimal)
        if lines[at] and not np.array_equal(value, matrix[at], equal_nan=True):
            raise InputError(
                f"the pair {a}–{b} is {matrix[at]:g} in row {lines[at]} but {value:g} in row "
                f"{row.line}. Keep one of the two rows, or replace both by their mean."
            )
        matrix[at], lines[at] = value, row.line
    absent = np.triu((lines == 0) & (lines.T == 0), 1)
    if absent.any():
        i, j = divmod(int(absent.argmax()), n)
        warn(
            f"{absent.sum():,} of the {n * (n - 1) // 2:,} pairs, such as {labels[i]}–{labels[j]}, "
            "are not listed and count as missing. If that is not meant, check the spelling of the "
            "names and that the file is complete."
        )
    return np.where(np.isnan(matrix), matrix.T, matrix), labels
