"""How matrices and results show themselves in a notebook."""

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from .arrays import Labels, Matrix, column_labels, row_labels

MOST_ROWS, MOST_COLUMNS = 15, 12


def row_names(source: Any) -> Labels | None:
    """Return what a reader is shown for each object: its proper name, or else its label."""
    names = getattr(getattr(source, "delta", source), "names", None)
    return names if isinstance(names, tuple) else row_labels(source)


def column_names(source: Any) -> Labels | None:
    """Return what a reader is shown for each column."""
    names = getattr(source, "column_names", None)
    return names if isinstance(names, tuple) else column_labels(source)


def html_table(values: Matrix, rows: Sequence[str], columns: Sequence[str], caption: str) -> str:
    """Return the top left corner of a labelled matrix. Labels stay text."""
    corner = values[:MOST_ROWS, :MOST_COLUMNS]
    if corner.shape != values.shape:
        caption += " (the first {} × {} of {} × {} cells)".format(*corner.shape, *values.shape)
    head = "".join(f"<th>{as_html(name)}</th>" for name in columns[:MOST_COLUMNS])
    body = "".join(
        f"<tr><th>{as_html(name)}</th>{''.join(f'<td>{_cell(v)}</td>' for v in row)}</tr>"
        for name, row in zip(rows, corner, strict=False)
    )
    return (
        f'<div style="overflow-x:auto"><p>{as_html(caption)}</p><table class="dataframe">'
        f"<thead><tr><th></th>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def as_html(name: str) -> str:
    # A dollar sign in an element of its own cannot pair up with another to start math.
    return escape(name).replace("$", "<span>$</span>").replace("\n", "<br>")


def _cell(value: float) -> str:
    return "–" if np.isnan(value) else f"{value:.5g}"
