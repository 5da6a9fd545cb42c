"""What the caller has said about a file, and how a message asks for more."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite
from numbers import Real

from ..inputs.conversions import RULES
from ..inputs.errors import InputError, require_choice, setting
from ..inputs.metrics import metric_name

KINDS = ("auto", "dissimilarity", "similarity", "table")
_FOR_A_TABLE = ["metric", "standardize", "transpose", "label_column", "exclude", "long"]
_ONLY_WITH = dict.fromkeys(_FOR_A_TABLE, "table") | {"rule": "similarity"}
_YES_OR_NO = ("standardize", "symmetrize", "header", "labels", "diagonal", "transpose", "long")


@dataclass(frozen=True)
class Options:
    """The options of `read`, checked. None leaves the question to the file."""

    kind: str = "auto"
    rule: str | None = None
    metric: str | None = None
    standardize: bool = False
    symmetrize: bool = False
    header: bool | None = None
    labels: bool | None = None
    diagonal: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    columns: Sequence[str] | None = None
    transpose: bool | None = None
    label_column: str | None = None
    exclude: Sequence[str] | None = None
    fill: float | None = None
    long: bool = False

    def __post_init__(self) -> None:
        require_choice("kind", self.kind, KINDS)
        require_choice("rule", self.rule, (None, *RULES))
        require_choice("decimal", self.decimal, (None, ".", ","))
        for name in _YES_OR_NO:
            if (value := getattr(self, name)) not in (None, True, False):
                raise InputError(f"{name} must be True or False, not {value!r}.")
        if self.columns is not None and not self.columns:
            raise InputError("columns is empty. Name at least one, or leave the option out.")
        for name, kind in _ONLY_WITH.items():
            if getattr(self, name):
                self._require_kind(kind, name)
        if self.fill is not None:
            self._require_kind("table", "fill")
            if not isinstance(self.fill, Real) or not isfinite(self.fill):
                raise InputError(f"{setting('fill')} must be a number, not {self.fill!r}.")
        if self.long and self.label_column:
            raise InputError(
                f"in a long table, name the column of the objects first in {setting('columns')}, "
                f"and leave {setting('label_column')} out."
            )

    def _require_kind(self, kind: str, option: str) -> None:
        if self.kind != kind:
            raise InputError(
                f"{setting(option)} has a meaning only with {setting('kind', kind)}. "
                "Add that, or leave the option out."
            )

    @property
    def compares_text(self) -> bool:
        return bool(metric_name(self.metric) == "gower")


def either(name: str, if_true: str, if_false: str) -> str:
    """Ask for a yes-or-no option."""
    return f"Give {setting(name, True)} if {if_true}, or {setting(name, False)} if {if_false}."


def long_hint() -> str:
    return f"If each row holds an object, a variable and a value, give {setting('long', True)}."


def table_hint() -> str:
    return f"If the rows are objects and the columns variables, give {setting('kind', 'table')}."
