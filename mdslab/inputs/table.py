"""A labelled table of numbers: objects in rows, variables in columns."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .arrays import Labels, Matrix, column_labels, numbered, numbers, position, row_labels, strips
from .display import column_names, html_table, row_names
from .errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Numbers with labelled rows and columns. `table["wind"]` is a column.

    Attributes
    ----------
    values : ndarray, shape (n, p)
        A row for each object and a column for each variable.
    labels, columns : tuple of str
        The keys of the n rows and of the p columns.
    credit : str
        Who collected the data.
    names, column_names : tuple of str
        What figures and tables show. By default they are `labels` and `columns`.

    Examples
    --------
    >>> import mdslab
    >>> air = mdslab.datasets.us_air_pollution()
    >>> air.labels[0], float(air["wind"][0]), air[["temp", "wind"]].values.shape
    ('Albany', 8.8, (41, 2))
    """

    values: Matrix
    labels: Labels
    columns: Labels
    credit: str = ""
    names: Labels = field(default=(), kw_only=True)
    column_names: Labels = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "names", self.names or self.labels)
        object.__setattr__(self, "column_names", self.column_names or self.columns)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __len__(self) -> int:
        return len(self.labels)

    def __getitem__(self, names: str | list[str]) -> Any:
        if isinstance(names, str):
            return self.values[:, position(self.columns, names, self.column_names)]
        chosen = [position(self.columns, name, self.column_names) for name in names]
        return replace(
            self,
            values=self.values[:, chosen],
            columns=tuple(self.columns[k] for k in chosen),
            column_names=tuple(self.column_names[k] for k in chosen),
        )

    def __repr__(self) -> str:
        return f"Table of {len(self)} rows and {len(self.columns)} columns"

    def _repr_html_(self) -> str:
        both = zip(self.column_names, self.columns, strict=True)
        headings = [name if name == key else f"{name}\n[{key}]" for name, key in both]
        return html_table(self.values, self.names, headings, repr(self))


def _rows(source: Any, what: str) -> NDArray[Any]:
    values = numbers(source, what)
    if values.ndim == 1:
        values = values[:, None]
    if values.ndim != 2 or values.size == 0:
        raise InputError(f"{what} must have a row for each object, not the shape {values.shape}.")
    return values


def finite_rows(source: Any, what: str) -> NDArray[Any]:
    """Return a 2-D array of finite numbers, uncopied. A vector is one column."""
    values = _rows(source, what)
    for rows in strips(*values.shape):
        if not np.isfinite(values[rows]).all():
            i, j = np.argwhere(~np.isfinite(values[rows]))[0] + (rows.start, 0)
            row, column = row_labels(source), column_labels(source)
            raise InputError(
                f"{what} holds {values[i, j]} in row {row[i] if row else i}, column "
                f"{column[j] if column else j}. Fill in that cell, or leave out its row or column."
            )
    return values


def as_table(source: Any, what: str, allow_gaps: bool = False) -> Table:
    values = (_rows if allow_gaps else finite_rows)(source, what).astype(float)
    n, p = values.shape
    return Table(
        values,
        row_labels(source) or numbered(n),
        column_labels(source) or numbered(p),
        names=row_names(source) or (),
        column_names=column_names(source) or (),
    )
