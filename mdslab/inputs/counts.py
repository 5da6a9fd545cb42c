"""What goes wrong in a table of counts: a column that is no count, and very unequal totals."""

import re
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist

from .arrays import Matrix, Vector
from .errors import listing, setting, spelled, warn
from .metrics import metric_name
from .table import Table

FEWEST_ROWS = 4  # among fewer, a species may well have the same count in each
UNEQUAL_TOTALS = 10  # the largest over the smallest
SMALL_SAMPLE = 30  # below this, a tenfold difference is only a few individuals
DEEP_SAMPLE = 1000  # a total above this is set by the effort, as in sequencing
CHANGED_BY_TOTALS = 0.6  # how much of a Bray–Curtis distance goes if both rows become shares

_ABOUT_THE_SAMPLE = re.compile(
    r"(?i)(year|month|week|day|group|treatment|plot|block|batch|replicate|depth|latitude|longitude"
    r"|ph|temperature|numotu)s?"
)


def is_headed_like_a_fact_about_the_sample(heading: str, column: Vector) -> str | None:
    """mothur writes `numOtus` beside the counts, and people add the year or the treatment.

    >>> is_headed_like_a_fact_about_the_sample("days", np.array([0, 84, 112, 140]))
    'by its heading'
    """
    return "by its heading" if _ABOUT_THE_SAMPLE.fullmatch(heading) else None


def is_constant(heading: str, column: Vector) -> str | None:
    """No species has the same count above 1 everywhere, but a table of presences has such 1s.

    >>> is_constant("n", np.array([12, 12, 12, 12]))
    'always 12'
    """
    return f"always {column[0]:g}" if column.min() == column.max() > 1 else None


def holds_years(heading: str, column: Vector) -> str | None:
    """Counts near 2000 would vary by more than years do.

    >>> holds_years("when", np.array([2008, 2009, 2008, 2011]))
    'like years'
    """
    is_recent = column.min() >= 1900 and column.max() <= 2100 and np.ptp(column) <= 40
    return "like years" if is_recent else None


def numbers_the_groups(heading: str, column: Vector) -> str | None:
    """Groups are numbered 1, 2, 3, in equal numbers or with the rows sorted by them.

    >>> numbers_the_groups("diet", np.array([1, 2, 3, 1, 2, 3]))
    'like groups numbered 1 to 3'
    """
    codes, sizes = np.unique(column, return_counts=True)
    if len(column) < 6 or len(codes) < 2 or sizes.min() < 2:
        return None
    is_numbered = np.array_equal(codes, np.arange(1, len(codes) + 1))
    is_designed = sizes.min() == sizes.max() or bool(np.all(np.diff(column) >= 0))
    return f"like groups numbered 1 to {len(codes)}" if is_numbered and is_designed else None


# Why would this column be no count? The first rule that does not return None says.
NO_COUNT_RULES = (
    is_constant,
    holds_years,
    numbers_the_groups,
    is_headed_like_a_fact_about_the_sample,
)


def warn_of_other_columns(table: Table) -> None:
    """Name each column that seems to describe the samples, and not to count something in them."""
    if len(table) < FEWEST_ROWS:
        return
    suspects = {}
    for heading, column in zip(table.columns, table.values.T, strict=True):
        reasons = (rule(heading, column) for rule in NO_COUNT_RULES)
        if reason := next(filter(None, reasons), None):
            suspects[heading] = reason
    if suspects and len(suspects) < len(table.columns):
        flags = setting("exclude", ",".join(suspects))
        cure = spelled(f"remove them, or call read with exclude={list(suspects)}", f"give {flags}")
        warn(
            "some columns were compared as counts, but seem to be none: "
            f"{listing([f'{heading} ({reason})' for heading, reason in suspects.items()])}. "
            f"They change every distance. To leave them out, {cure}."
        )


def warn_of_unequal_totals(table: Table, metric: Any, distances: Matrix) -> None:
    """Bray–Curtis puts two samples of one community far apart if one is much the larger."""
    totals = table.values.sum(axis=1)
    if metric_name(metric) != "braycurtis" or totals.max() < UNEQUAL_TOTALS * totals.min():
        return
    if totals.max() < SMALL_SAMPLE:
        return
    if totals.max() < DEEP_SAMPLE:
        of_shares = pdist(table.values / totals[:, None], "braycurtis")
        if np.max(distances - of_shares) < CHANGED_BY_TOTALS:
            return
    least, most = totals.argmin(), totals.argmax()
    warn(
        f"the row totals run from {totals[least]:,.6g} ({table.labels[least]}) to "
        f"{totals[most]:,.0f} ({table.labels[most]}), so Bray–Curtis will mostly show the sizes of "
        "the samples. If those come from the effort, such as the depth of sequencing, compare "
        f"shares: divide each row by its total, or give {setting('metric', 'hellinger')}."
    )
