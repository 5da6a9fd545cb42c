"""The three columns of a list of pairs: two of names, and one of values."""

import re
from itertools import combinations

from ...inputs.errors import InputError, listing, setting, warn
from ..bounds.frame import Frame
from ..number_formats import is_number, mostly_text
from ..options import Options
from ..roles.headings import chosen_columns, column_headings, names_or_numbers

RATER = re.compile(r"(?i)(rater|judge|subject|participant|respondent|assessor|observer)(.?id)?")
_SAMPLE = 20  # rows that show what a column holds


def pair_headings(frame: Frame) -> list[str]:
    headings = column_headings(frame, labelled=False)
    lacks_corner = frame.header and frame.header.width == frame.body[0].width - 1  # as in R
    return ["", *headings] if lacks_corner else headings


def used_columns(frame: Frame) -> list[int]:
    """Return the columns in use, with a leading column of numbers moved behind two of names.

    >>> used_columns(Frame.from_csv(None, "3,A,,B", "4,A,,C"))
    [1, 3, 0]
    """
    rows = (row.text.split("\t", 9) for row in frame.body[:_SAMPLE])
    used = sorted({k for cells in rows for k, cell in enumerate(cells) if cell})
    if len(used) == 3 and [_holds_text(frame, k) for k in used] == [False, True, True]:
        return used[1:] + used[:1]
    return used


def _holds_text(frame: Frame, k: int) -> bool:
    return mostly_text([row.cell(k) for row in frame.body[:_SAMPLE]])


def among_many_columns(frame: Frame, used: list[int], options: Options) -> list[int]:
    """Find two columns that name pairs of the same objects, and the column of their values.

    >>> frame = Frame.from_csv("p,a,b,distance", ".1,A,B,3", ".2,A,C,4", ".3,B,C,5")
    >>> among_many_columns(frame, [0, 1, 2, 3], Options())
    [1, 2, 3]
    """
    names = names_or_numbers(pair_headings(frame), frame)
    raters = {k for k, name in enumerate(names) if RATER.fullmatch(name)}
    pair = _columns_of_names(frame, [k for k in used if k not in raters], bool(raters))
    if pair is None:
        return []
    if options.columns:
        chosen = chosen_columns(names, options.columns) - set(pair)
        if len(chosen) != 1:
            raise InputError("a list of pairs has one column of values. Name just that one.")
        return [*pair, *chosen]
    others = [k for k in range(len(names)) if k not in (*pair, *raters)]
    numeric = [k for k in others if any(is_number(row.cell(k)) for row in frame.body[:_SAMPLE])]
    return [*pair, column_of_values(numeric, names, after=pair[1])] if numeric else []


def _columns_of_names(frame: Frame, used: list[int], has_raters: bool) -> tuple[int, int] | None:
    """Try every two columns of text, or else the first two. Prefer those with most objects."""
    texts = [k for k in used if _holds_text(frame, k)]
    may_be_matrix = len(frame.body) <= frame.body[0].width + 1
    if len(texts) < 2 and may_be_matrix:
        return None
    cells = {k: frame.column(k) for k in (texts if len(texts) > 1 else used[:2])}
    objects = {}
    for a, b in combinations(cells, 2):
        are_pairs = names_repeat if a in texts else numbers_cover_all_pairs
        if share_names(cells[a], cells[b]) and are_pairs(cells[a], cells[b], has_raters):
            objects[a, b] = len({*cells[a], *cells[b]})
    return max(objects, key=lambda pair: objects[pair], default=None)


def share_names(firsts: list[str], seconds: list[str]) -> bool:
    """At least half of the names in the second column are also in the first.

    >>> share_names(["A", "A", "B"], ["B", "C", "C"])
    True
    """
    return 2 * len(set(firsts) & set(seconds)) >= len(set(seconds))


def names_repeat(firsts: list[str], seconds: list[str], has_raters: bool) -> bool:
    """An object is in several pairs. But so is a category of a table, such as a father's job.

    Two such categories often agree, and each of their combinations comes many times.

    >>> names_repeat(["A", "A", "B"], ["B", "C", "C"], has_raters=False)
    True
    >>> names_repeat(["farmer", "smith"] * 3, ["farmer", "farmer"] * 3, has_raters=False)
    False
    """
    pairs = set(zip(firsts, seconds, strict=True))
    if len(firsts) in (len(set(firsts)), len(set(seconds))):
        return False
    return has_raters or len(firsts) < 2 * len(pairs) or all(a != b for a, b in pairs)


def numbers_cover_all_pairs(firsts: list[str], seconds: list[str], has_raters: bool) -> bool:
    """Among many columns, numbers are names only if every pair is there, once for each rater.

    >>> numbers_cover_all_pairs([*"111223"], [*"234344"], has_raters=False)
    True
    """
    n, pairs = len({*firsts, *seconds}), set(zip(firsts, seconds, strict=True))
    each_once = len(pairs) == len(firsts) > 3
    return len(pairs) >= n * (n - 1) / 2 > 2 and (has_raters or each_once)


def column_of_values(numeric: list[int], names: list[str], after: int) -> int:
    """Take the column headed like "distance" or "similarity", or else the first after the names.

    >>> column_of_values([0, 3], ["row", "a", "b", "km"], after=2)
    3
    """
    best, *rest = sorted(
        numeric, key=lambda k: (not re.search(r"(?i)dist|simil", names[k]), k < after)
    )
    if others := [names[k] for k in rest if k > after]:
        warn(
            f"the values of the pairs were taken from column {names[best]}. To take another "
            f"({listing(others)}), name it with {setting('columns')}."
        )
    return best
