"""The standard by which an exercise takes two results to be the same."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...inputs.arrays import Matrix
from . import comparing, forms
from .calling import call
from .comparing import Pair, Unusable, parts, size
from .evidence import Evidence
from .trials import Case, Trial
from .verdict import Verdict

# As a share of the largest input. A right result of 1e-17 is rounding error, and another right
# function need not have the same.
ROUNDING_ERROR = 1e-13


@dataclass(frozen=True)
class Standard:
    """The fields are those of `Exercise`."""

    is_map: bool
    any_signs: bool
    tolerance: float
    advice: str

    def same(self, given: Any, wanted: Any, trial: Trial = ()) -> bool:
        if isinstance(wanted, str):
            return forms.letter(given) == forms.letter(wanted)
        if given is None or callable(wanted):
            return given is wanted
        try:
            return all(self._pair(a, b, trial).agrees for a, b in parts(given, wanted))
        except Unusable:
            return False

    def passes(self, function: Callable[..., Any], case: Case) -> bool:
        return self.same(call(function, case.arguments).value, case.wanted, case.arguments)

    def _pair(self, given: Matrix, wanted: Matrix, trial: Trial) -> Pair:
        if self.any_signs and given.shape == wanted.shape:
            # Ours is the one to change, so that the learner is shown their own numbers.
            signs = np.where(np.sum(given * wanted, axis=0) < 0, -1, 1)
            wanted = wanted * signs
        if self.is_map:
            given, wanted = comparing.as_distances(given, wanted)
        allowed = self.tolerance * (size(wanted) or 1)
        rounding = ROUNDING_ERROR * max(map(size, trial), default=0)
        return Pair(given, wanted, max(allowed, rounding))

    def mismatch(self, given: Any, wanted: Any, trial: Trial = ()) -> Verdict:
        """Describe the first part that differs. Only a function is shown the right values."""
        try:
            arrays = parts(given, wanted)
        except Unusable as reason:
            return self.advised(str(reason), f"It should give {wanted!r}." if trial else "")
        pairs = [self._pair(yours, right, trial) for yours, right in arrays]
        k = [pair.agrees for pair in pairs].index(False)
        yours, right = arrays[k]
        of_map = self.is_map and yours.ndim == 2 and yours.shape == right.shape
        kind, detail = comparing.difference(pairs[k], reveal=bool(trial), of_map=of_map)
        if len(pairs) > 1 and trial:
            detail = f"Look at part {k + 1} of what your function returns. {detail}"
        elif len(pairs) > 1:
            detail = f"Look at part {k + 1} of your answer. {detail}"
        verdict = self.advised(kind, detail)
        if not trial:
            return verdict
        shown = Pair(yours, right, pairs[k].slack) if of_map else pairs[k]
        return verdict._replace(evidence=Evidence({}, shown, of_map))

    def advised(self, message: str, detail: str = "") -> Verdict:
        advice = f" General advice: {self.advice}" if self.advice else ""
        return Verdict("wrong", message + advice, detail)

    def rounding_error(self, given: Any, wanted: Any, *, along_the_way: bool = False) -> float:
        try:
            pairs = [self._pair(a, b, ()) for a, b in parts(given, wanted)]
        except Unusable:
            return np.inf
        differing = [pair for pair in pairs if not pair.agrees]
        return max((p.rounding_error(along_the_way=along_the_way) for p in differing), default=0)
