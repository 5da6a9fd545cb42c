"""Lists of pairs: two names and a value in each row."""

import re
from collections import Counter, defaultdict
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..inputs.arrays import Labels, Matrix, loose
from ..inputs.errors import InputError, listing, require_memory, setting, warn
from .cells import Row
from .columns import chosen_columns, column_headings
from .decoding import require_cells
from .number_formats import (
    bad_cells,
    decimal_mark,
    is_number,
    is_text,
    is_whole,
    mostly_text,
    number,
)
from .options import Options, table_hint
from .table_bounds import Frame

_RATER = re.compile(r"(?i)(rater|judge|subject|participant|respondent|assessor|observer)(.?id)?")


class Pair(NamedTuple):
    row: Row
    first: str
    second: str
    value: str


def find_pairs(frame: Frame, options: Options) -> tuple[list[Pair], str] | None:
    """Return the rows as pairs, and the heading of their values. None if they are no such list."""
    body, header = frame.body, frame.header
    if options.kind == "table":
        return None
    columns = _columns(body)
    is_wide = len(columns) > 3 or bool(header and len(header.filled()) > 3)
    if is_wide:
        columns = _among_others(frame, columns, options)
    if len(columns) != 3:
        return None
    pairs = [Pair(row, *map(row.cell, columns)) for row in body]
    if not header and options.header is None and _is_unnamed_series(pairs):
        pairs = pairs[1:]
    pairs = _spelled_alike(pairs)
    firsts, seconds = [pair.first for pair in pairs], [pair.second for pair in pairs]
    if not mostly_text(seconds):
        if not _are_numbered_pairs(pairs, options):
            return None
    elif options.kind == "auto" and len(body) > 2 and not set(firsts) & set(seconds):
        raise InputError(
            f"two columns hold names but share none. {table_hint()[:-1]}, or "
            f"{setting('kind', 'dissimilarity')} if each row is a pair and its value."
        )
    for row, *cells in pairs:
        has_more = not is_wide and len(row.filled()) > 2 + bool(cells[2])
        if not all(cells[:2]) or row.width <= max(columns) or has_more:
            raise InputError(
                f"row {row.line} is not two names and a value, as the other rows are. "
                "Correct it, with NA for a missing value, or remove it if it is no pair."
            )
    # A first pair with no number in it looks like a header, but it names objects.
    if header and not options.header:
        top = Pair(header, *map(header.cell, columns))
        names = {top.first, top.second}
        if names <= {*firsts, *seconds} and all({p.first, p.second} != names for p in pairs):
            pairs.insert(0, top)
    return pairs, " ".join(_headings(frame)[columns[2] :][:1])


def _headings(frame: Frame) -> list[str]:
    lacks_corner = bool(frame.header and frame.header.width == frame.body[0].width - 1)  # as in R
    return [""] * lacks_corner + column_headings(frame, labelled=False)


def _is_unnamed_series(pairs: list[Pair]) -> bool:
    """pandas heads an unnamed column with 0, so its header looks like one more pair."""
    top, *rest = pairs
    names = {name for pair in rest for name in (pair.first, pair.second)}
    return top.value == "0" and len(rest) > 2 and not {top.first, top.second} & names


def _columns(body: list[Row]) -> list[int]:
    """Return the columns in use, with a leading column of numbers moved behind two of names."""
    sample = body[:20]
    used = sorted({k for row in sample for k, cell in enumerate(row.text.split("\t", 9)) if cell})
    texts = [mostly_text([row.cell(k) for row in sample]) for k in used]
    return used[1:] + used[:1] if texts == [False, True, True] else used


def _among_others(frame: Frame, used: list[int], options: Options) -> list[int]:
    """Find two columns that name pairs of the same objects, and the column of their values."""
    body = frame.body
    names = [name or str(frame.margin + k + 1) for k, name in enumerate(_headings(frame))]
    raters = {k for k, name in enumerate(names) if _RATER.fullmatch(name)}
    used = [k for k in used if k not in raters]
    texts = [k for k in used if mostly_text([row.cell(k) for row in body[:20]])]
    if len(texts) < 2 and len(body) <= body[0].width + 1:
        return []
    cells = {k: [row.cell(k) for row in body] for k in (texts if len(texts) > 1 else used[:2])}
    found = []
    for a, b in combinations(cells, 2):
        firsts, seconds = set(cells[a]), set(cells[b])
        n, pairs = len(firsts | seconds), set(zip(cells[a], cells[b], strict=True))
        complete = len(pairs) >= n * (n - 1) / 2 > 2 and (raters or len(pairs) == len(body) > 3)
        repeats = max(len(firsts), len(seconds)) < len(body)
        # Two categories of a table, such as the jobs of father and son, repeat and often agree.
        repeats &= bool(raters) or len(body) < 2 * len(pairs) or all(x != y for x, y in pairs)
        if 2 * len(firsts & seconds) >= len(seconds) and (repeats if a in texts else complete):
            found.append((n, a, b))
    if not found:
        return []
    _, a, b = max(found, key=lambda entry: entry[0])
    numeric = [k for k in range(len(names)) if k not in (a, b, *raters)]
    numeric = [k for k in numeric if any(is_number(row.cell(k)) for row in body[:20])]
    if options.columns:
        chosen = chosen_columns(names, options.columns) - {a, b}
        if len(chosen) != 1:
            raise InputError("a list of pairs has one column of values. Name just that one.")
        return [a, b, *chosen]
    numeric.sort(key=lambda k: (not re.search(r"(?i)dist|simil", names[k]), k < b))
    if others := [names[k] for k in numeric[1:] if k > b]:
        warn(
            f"the values of the pairs were taken from column {names[numeric[0]]}. To take another "
            f"({listing(others)}), name it with {setting('columns')}."
        )
    return [a, b, *numeric[:1]]


def _spelled_alike(pairs: list[Pair]) -> list[Pair]:
    """Make LISBON and Lisbon one, unless the list pairs them, or gives both the same partner."""
    counts = Counter(name for pair in pairs for name in (pair.first, pair.second))
    usual: dict[str, str] = {}
    for name in sorted(counts, key=lambda name: (-counts[name], not name.istitle())):
        usual.setdefault(loose(name), name)
    new = {name: usual[loose(name)] for name in counts if loose(name) and not is_number(name)}
    new = {name: spelling for name, spelling in new.items() if spelling != name}
    if not new:
        return pairs
    listed = {(pair.first, pair.second) for pair in pairs}
    for a, b in listed:
        if new.get(a, a) == new.get(b, b) and a != b:
            new = {name: to for name, to in new.items() if to != new.get(a, a)}
        if a in new and (new[a], b) in listed:
            del new[a]
        if b in new and (a, new[b]) in listed:
            del new[b]
    if new:
        warn(
            "names that differ only in case or punctuation were taken as one object: "
            f"{listing([f'{name} as {to}' for name, to in new.items()])}."
        )
    return [Pair(row, new.get(a, a), new.get(b, b), value) for row, a, b, value in pairs]


def _are_numbered_pairs(listed: list[Pair], options: Options) -> bool:
    """Numbers name pairs, rather than fill a matrix or a table, when they cover most pairs."""
    names = {name for pair in listed for name in (pair.first, pair.second)}
    pairs = {(min(a, b), max(a, b)) for _, a, b, _ in listed if a != b}
    possible = len(names) * (len(names) - 1) // 2
    if len(listed) <= 4:
        return len(pairs) == possible == 3 and "" not in names
    if 2 * len(pairs) > possible:
        return True
    if not all(is_whole(name) or is_text(name) for name in names):
        return False
    if options.kind == "auto":
        raise InputError(
            f"the three columns could be a table of variables or a list of pairs. {table_hint()} "
            f"If each row is a pair and its value, give {setting('kind', 'dissimilarity')} or "
            f"{setting('kind', 'similarity')}."
        )
    return True


def pair_matrix(
    pairs: list[Pair], frame: Frame, decimal: str | None, separator: str
) -> tuple[Matrix, Labels]:
    """Return the matrix that the pairs fill, with objects in the order of their first mention."""
    decimal = decimal or decimal_mark([pair.value for pair in pairs], separator)
    labels = tuple(dict.fromkeys(name for pair in pairs for name in (pair.first, pair.second)))
    n, position = len(labels), {name: i for i, name in enumerate(labels)}
    require_cells(n, n)
    require_memory(n, matrices=4)
    matrix, lines = np.full((n, n), np.nan), np.zeros((n, n), dtype=np.int32)
    rater = next(filter(_RATER.fullmatch, _headings(frame)), None)
    ratings: dict[tuple[int, int], list[float]] = defaultdict(list)
    for row, a, b, cell in pairs:
        value, at = number(cell, decimal), (position[a], position[b])
        if value is None:
            column = frame.margin + row.cells().index(cell) + 1
            raise bad_cells([cell], f"row {row.line} ({a}–{b}), column {column}", decimal)
        if rater:
            ratings[min(at), max(at)] += [] if np.isnan(value) else [value]
        elif lines[at] and not np.array_equal(value, matrix[at], equal_nan=True):
            raise InputError(
                f"the pair {a}–{b} is {matrix[at]:g} in row {lines[at]} but {value:g} in row "
                f"{row.line}. Keep one row for each pair, with the mean of its values. If the "
                "values come from several raters, add a column headed rater."
            )
        matrix[at], lines[at] = value, row.line
    if any(len(values) > 1 for values in ratings.values()):
        warn(
            f"pairs are listed once for each {rater}, so each pair's values were averaged. "
            "To keep the raters apart, see mdslab.indscal (chapter 16)."
        )
        for (i, j), values in ratings.items():
            matrix[i, j] = matrix[j, i] = np.mean(values or np.nan)
    absent = np.triu((lines == 0) & (lines.T == 0), 1)
    if absent.any():
        i, j = divmod(int(absent.argmax()), n)
        warn(
            f"{absent.sum():,} of the {n * (n - 1) // 2:,} pairs, such as {labels[i]}–{labels[j]}, "
            "are not listed and count as missing. If that is not meant, check the spelling of the "
            "names and that the file is complete."
        )
    return np.where(np.isnan(matrix), matrix.T, matrix), labels
