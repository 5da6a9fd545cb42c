"""Lists of pairs: two names and a value in each row."""

from collections import Counter
from typing import NamedTuple, Self

from ...inputs.arrays import loose
from ...inputs.errors import InputError, listing, setting, warn
from ..bounds.frame import Frame
from ..number_formats import is_number, is_text, is_whole, mostly_text
from ..options import Options, long_hint, table_hint
from ..rows import Row
from .pair_columns import RATER, among_many_columns, pair_headings, used_columns


class Pair(NamedTuple):
    row: Row
    first: str
    second: str
    value: str

    @classmethod
    def from_csv(cls, *lines: str) -> list[Self]:
        return [cls(row, *row.cells()) for row in Row.from_csv(*lines)]


class PairList(NamedTuple):
    pairs: list[Pair]
    heading: str  # of the values
    rater: str  # the heading of a column of raters, or ""
    margin: int  # as in the frame


def names_in(pairs: list[Pair]) -> list[str]:
    return [name for pair in pairs for name in (pair.first, pair.second)]


def find_pairs(frame: Frame, options: Options) -> PairList | None:
    """Return the rows as pairs, or None if they are no such list.

    >>> listed = find_pairs(Frame.from_csv("from,to,km", "A,B,3", "A,C,4", "B,C,5"), Options())
    >>> listed.heading, [pair.value for pair in listed.pairs]
    ('km', ['3', '4', '5'])
    """
    columns = used_columns(frame)
    is_wide = len(columns) > 3 or bool(frame.header and len(frame.header.filled()) > 3)
    if is_wide:
        columns = among_many_columns(frame, columns, options)
    if len(columns) != 3:
        return None
    pairs = [Pair(row, *map(row.cell, columns)) for row in frame.body]
    if not frame.header and options.header is None and starts_with_header_of_pandas(pairs):
        pairs = pairs[1:]
    pairs = spelled_alike(pairs)
    if not are_pairs(pairs, options.kind):
        return None
    _require_whole_pairs(pairs, max(columns), is_wide)
    if frame.header and not options.header:
        top = Pair(frame.header, *map(frame.header.cell, columns))
        if header_is_first_pair(top, pairs):
            pairs.insert(0, top)
    headings = pair_headings(frame)
    heading = headings[columns[2]] if columns[2] < len(headings) else ""
    return PairList(pairs, heading, next(filter(RATER.fullmatch, headings), ""), frame.margin)


def starts_with_header_of_pandas(pairs: list[Pair]) -> bool:
    """pandas heads an unnamed column with 0, so its header looks like one more pair.

    >>> starts_with_header_of_pandas(Pair.from_csv("from,to,0", "A,B,3", "A,C,4", "B,C,5"))
    True
    """
    top, *rest = pairs
    return top.value == "0" and len(rest) > 2 and {top.first, top.second}.isdisjoint(names_in(rest))


def header_is_first_pair(top: Pair, pairs: list[Pair]) -> bool:
    """A first pair with no number in it looks like a header, but it names two of the objects.

    >>> top, *pairs = Pair.from_csv("A,B,far", "A,C,4", "B,C,5")
    >>> header_is_first_pair(top, pairs)
    True
    """
    names = {top.first, top.second}
    return names <= set(names_in(pairs)) and all({p.first, p.second} != names for p in pairs)


def are_pairs(pairs: list[Pair], kind: str) -> bool:
    """Two columns of text are pairs, if they share names. Otherwise the caller must say.

    >>> are_pairs(Pair.from_csv("A,B,3", "A,C,4", "B,C,5"), "auto")
    True
    >>> are_pairs(Pair.from_csv("Ann,red,3", "Bob,red,4", "Cy,blue,5"), "auto")
    Traceback (most recent call last):
    mdslab.inputs.errors.InputError: two columns hold names but share none. ...
    """
    seconds = [pair.second for pair in pairs]
    if not mostly_text(seconds):
        return numbers_name_pairs(pairs, kind)
    if kind == "auto" and len(pairs) > 2 and set(seconds).isdisjoint(p.first for p in pairs):
        firsts_repeat = len({pair.first for pair in pairs}) < len(pairs)
        raise InputError(
            f"two columns hold names but share none. {table_hint()[:-1]}, or "
            f"{setting('kind', 'dissimilarity')} if each row is a pair and its value. "
            f"{long_hint() if firsts_repeat else ''}".rstrip()
        )
    return True


def numbers_name_pairs(listed: list[Pair], kind: str) -> bool:
    """Numbers name pairs, rather than fill a matrix or a table, when they cover most pairs.

    >>> numbers_name_pairs(Pair.from_csv("1,2,3", "1,3,4", "2,3,5"), "auto")
    True
    >>> numbers_name_pairs(Pair.from_csv("0,3,4", "3,0,5", "4,5,0"), "auto")
    False
    """
    names = set(names_in(listed))
    pairs = {(min(a, b), max(a, b)) for _, a, b, _ in listed if a != b}
    possible = len(names) * (len(names) - 1) // 2
    if len(listed) <= 4:
        return len(pairs) == possible == 3 and "" not in names
    if 2 * len(pairs) > possible:
        return True
    if not all(is_whole(name) or is_text(name) for name in names):
        return False
    if kind == "auto":
        raise InputError(
            f"the three columns could be a table of variables or a list of pairs. {table_hint()} "
            f"If each row is a pair and its value, give {setting('kind', 'dissimilarity')} or "
            f"{setting('kind', 'similarity')}."
        )
    return True


def _require_whole_pairs(pairs: list[Pair], last_column: int, is_wide: bool) -> None:
    for row, first, second, value in pairs:
        has_more = not is_wide and len(row.filled()) > (3 if value else 2)
        if not first or not second or row.width <= last_column or has_more:
            raise InputError(
                f"row {row.line} is not two names and a value, as the other rows are. "
                "Correct it, with NA for a missing value, or remove it if it is no pair."
            )


def spelled_alike(pairs: list[Pair]) -> list[Pair]:
    """Give an object one spelling, and say so."""
    new = other_spellings(names_in(pairs))
    if new:
        new = without_distinct_objects(new, {(pair.first, pair.second) for pair in pairs})
    if not new:
        return pairs
    warn(
        "names that differ only in case or punctuation were taken as one object: "
        f"{listing([f'{name} as {to}' for name, to in new.items()])}."
    )
    return [Pair(row, new.get(a, a), new.get(b, b), value) for row, a, b, value in pairs]


def other_spellings(names: list[str]) -> dict[str, str]:
    """Names that differ only in case or punctuation take their most frequent spelling.

    >>> other_spellings(["LISBON", "Oslo", "Lisbon", "Rome"])
    {'LISBON': 'Lisbon'}
    """
    counts = Counter(names)
    usual: dict[str, str] = {}
    for name in sorted(counts, key=lambda name: (-counts[name], not name.istitle())):
        usual.setdefault(loose(name), name)
    words = [name for name in counts if loose(name) and not is_number(name)]
    return {name: usual[loose(name)] for name in words if usual[loose(name)] != name}


def without_distinct_objects(new: dict[str, str], listed: set[tuple[str, str]]) -> dict[str, str]:
    """Two spellings are two objects if the list pairs them, or gives both the same partner.

    >>> without_distinct_objects({"a": "A"}, {("A", "B"), ("a", "B")})
    {}
    """
    new = dict(new)
    for a, b in listed:
        if new.get(a, a) == new.get(b, b) and a != b:
            new = {name: to for name, to in new.items() if to != new.get(a, a)}
        if a in new and (new[a], b) in listed:
            del new[a]
        if b in new and (a, new[b]) in listed:
            del new[b]
    return new
