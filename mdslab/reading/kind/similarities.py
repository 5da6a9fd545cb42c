"""A square matrix as dissimilarities or similarities, and the signs that tell the two apart."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...inputs.arrays import Labels, Matrix, repeated
from ...inputs.conversions import from_similarities
from ...inputs.dissimilarities import (
    NEARLY_ZERO,
    Dissimilarities,
    require_distance_like,
    symmetrize_rounding,
)
from ...inputs.errors import InputError, listing, setting, warn
from ...inputs.square import rounding_of
from ..options import Options, table_hint


def matrix_dissimilarities(
    matrix: NDArray[Any],
    labels: Labels,
    options: Options,
    title: str,
    unit: str = "",
    may_be_table: bool = False,
) -> Dissimilarities:
    """Check a square matrix against its kind, and convert it. `title` is the file's own words."""
    warn_of_repeats(labels)
    if options.kind == "similarity":
        if options.rule is None and _in_percent(matrix):
            matrix = matrix / 100
        return _from_similarities(matrix, labels, options.rule or "1-s")
    unstated = np.isnan(matrix.diagonal())
    matrix = np.require(matrix, requirements="W")
    matrix[unstated, unstated] = 0
    slack = _slack(matrix)
    if_table = table_hint() if may_be_table else ""
    require_distance_like(matrix, labels, slack, f"give {_as_similarity(matrix)}", if_table)
    cure = f"average the two halves with {setting('symmetrize', True)}"
    symmetrize_rounding(matrix, labels, np.inf if options.symmetrize else slack, "the matrix", cure)
    delta = Dissimilarities(matrix, labels, unit=unit)
    if options.kind == "auto":
        _check_for_similarities(delta, title, has_diagonal=not unstated.all())
    return delta


def _from_similarities(matrix: NDArray[Any], labels: Labels, rule: str) -> Dissimilarities:
    delta = from_similarities(matrix, rule, labels=labels)
    gap = np.nan_to_num(np.abs(matrix - matrix.T))
    if gap.max() > _slack(matrix):
        i, j = divmod(int(gap.argmax()), len(matrix))
        warn(
            f"the similarities are not symmetric ({labels[i]}→{labels[j]} is {matrix[i, j]:g} but "
            f"{labels[j]}→{labels[i]} is {matrix[j, i]:g}), so the two halves were averaged."
        )
    return delta


def _slack(matrix: NDArray[Any]) -> float:
    low, high = np.fmin.reduce(matrix, axis=None), np.fmax.reduce(matrix, axis=None)
    return rounding_of(matrix.dtype) * float(max(high, -low))


def warn_of_repeats(labels: Labels) -> None:
    if twice := repeated(labels):
        warn(
            f"a label is used more than once: {listing(twice)}. Each row was kept as an object "
            "of its own. Rename them to tell them apart."
        )


def _in_percent(matrix: NDArray[Any]) -> bool:
    """Tell whether 100 stands on the diagonal or, where there is none, most values are near it.

    >>> _in_percent(np.array([[100, 40], [40, 100]]))
    True
    """
    if not 75 <= np.fmax.reduce(matrix, axis=None) <= 100:
        return False
    if np.nan_to_num(matrix.diagonal()).any():
        return bool((matrix.diagonal() == 100).all())
    return bool(np.median(matrix[matrix > 0]) >= 75)


def _as_similarity(matrix: NDArray[Any]) -> str:
    """Spell the options that read a matrix as similarities, with a rule that suits its scale."""
    if np.fmax.reduce(matrix, axis=None) > 1 + NEARLY_ZERO and not _in_percent(matrix):
        return f"{setting('kind', 'similarity')} and {setting('rule', 'max-s')}"
    return setting("kind", "similarity")


def _check_for_similarities(delta: Dissimilarities, title: str, has_diagonal: bool) -> None:
    """Without a diagonal nothing proves that large means far, so weigh the signs there are."""
    word = word_for_similarity(title)
    if says_distances(title) or (has_diagonal and not word):
        return
    which = (
        f"Give {_as_similarity(delta.values)} if large values mean alike, "
        f"or {setting('kind', 'dissimilarity')} if they mean far apart."
    )
    if word and not has_diagonal:
        raise InputError(f"the file says {word!r} and has no diagonal. {which}")
    if word:
        warn(f"the file says {word!r}, but was read as dissimilarities. {which}")
        return
    rules = PHYLIP_SIGNS if "PHYLIP" in title else SIGNS
    signs = [sign for rule in rules if (sign := rule(delta.values))]
    doubt = f"these look like similarities: there is no diagonal, and {', and '.join(signs)}."
    if len(signs) == 2:
        raise InputError(f"{doubt} {which}")
    if signs:
        warn(f"{doubt} They were read as dissimilarities. {which}")


def says_distances(title: str) -> bool:
    """A title, or the heading of the values of pairs, may remove all doubt.

    >>> says_distances("Road distances"), says_distances("District")
    (True, False)
    """
    return bool(re.search(r"distan|dissimil|\bdist\b", title, re.IGNORECASE))


def word_for_similarity(title: str) -> str | None:
    """Return a word in the title that says that large means alike.

    >>> word_for_similarity("Table 2. Correlations of the tests")
    'Correlations'
    """
    word = re.search(r"\b((similarit|correlation|identit)\w*|(?-i:ANI\b))", title, re.IGNORECASE)
    return word[0] if word else None


def just_under_100(values: Matrix) -> str | None:
    """Programs that compare genomes give identities in percent.

    >>> bool(just_under_100(np.array([[0, 97.5], [97.5, 0]])))
    True
    """
    if _in_percent(values):
        return "most values lie just under 100, as identities in percent do"
    return None


def just_under_1(values: Matrix) -> str | None:
    """They may also give them as proportions.

    >>> bool(just_under_1(np.array([[0, 0.975], [0.975, 0]])))
    True
    """
    if np.nanmax(values) <= 1 and np.median(values[values > 0]) >= 0.85:
        return "most values lie just under 1, as identities do"
    return None


def at_most_1(values: Matrix) -> str | None:
    """Correlations and proportions are at most 1, though some distances are too.

    >>> bool(at_most_1(np.array([[0, 0.4], [0.4, 0]])))
    True
    """
    return "every value lies between 0 and 1" if np.nanmax(values) <= 1 else None


def many_broken_triangles(values: Matrix) -> str | None:
    """A pair that is very alike, and unlike a third object, is a triangle with one side too long.

    >>> many_broken_triangles(np.array([[0, 9, 1], [9, 0, 2], [1, 2, 0]]))
    '100% of the triples break the triangle inequality'
    """
    broken = _broken_triangles(values)
    return f"{broken:.0%} of the triples break the triangle inequality" if broken > 0.25 else None


# The signs of similarities in a matrix with no diagonal. One gets a warning, and two a refusal.
SIGNS = (just_under_100, at_most_1, many_broken_triangles)
# PHYLIP is meant for distances, but programs that compare genomes write identities in it.
PHYLIP_SIGNS = (just_under_100, just_under_1)


def _broken_triangles(values: Matrix) -> float:
    """Return the share of triples, among at most 60 objects, with one side too long."""
    step = len(values) // 61 + 1
    d = values[::step, ::step]
    i, j, k = np.indices((len(d),) * 3).reshape(3, -1)
    sides = np.stack([d[i, j], d[j, k], d[i, k]])[:, (i < j) & (j < k)]
    sides = sides[:, ~np.isnan(sides).any(axis=0)]
    # The margin lets through points on a line whose distances were rounded.
    return float(np.mean(sides.max(axis=0) > 0.52 * sides.sum(axis=0))) if sides.size else 0.0
