"""Read an answer as numbers, compare it with another, and put the difference into words."""

from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.distance import pdist, squareform

from ...inputs.arrays import Matrix

# These are shares of the right answer's largest entry.
ROUNDED_WELL = 0.005  # the most that rounding to three significant digits can change it
ROUNDED_TOO_MUCH = 0.05  # the same for two digits
ROUNDED_ALONG_THE_WAY = 0.02  # a few steps, each rounded to two or three digits
MOST_DECIMALS = 8  # a number with more was computed, and not rounded by hand
IMAGINARY_NOISE = 1e-6  # `eig` may leave so much in a real result

NOT_NUMBERS = (
    "Expected numbers, and not words, in rows of one length. Use a decimal point, as in 0.5, and "
    "commas between numbers."
)


class Unusable(Exception):
    """An answer that cannot be compared at all. The message says why."""


class Difference(NamedTuple):
    """`kind` is the same for all who err in this way, and `detail` has their numbers."""

    kind: str
    detail: str = ""


class Pair(NamedTuple):
    """An array of the learner's beside the right one. Entries may differ by `slack`."""

    given: Matrix
    wanted: Matrix
    slack: float

    @property
    def fits(self) -> bool:
        return np.squeeze(self.given).shape == np.squeeze(self.wanted).shape

    @property
    def off(self) -> Any:
        """Say which entries differ, in the shape of `wanted`."""
        given = self.given.reshape(self.wanted.shape)
        return ~np.isclose(given, self.wanted, rtol=0, atol=self.slack, equal_nan=True)

    @property
    def agrees(self) -> bool:
        return self.fits and not self.off.any()

    def rounding_error(self, *, along_the_way: bool) -> float:
        """Return the relative error of numbers that were typed with few decimals, or infinity.

        Without `along_the_way`, they must be `wanted` with fewer digits.
        """
        if not self.fits or not size(self.wanted):
            return np.inf
        error = np.abs(self.given.reshape(self.wanted.shape) - self.wanted).max()
        for decimals in range(MOST_DECIMALS):
            if (self.given.round(decimals) == self.given).all():
                last_digit = 0.999 * 10.0**-decimals  # digits may also have been cut off
                is_rounded = decimals > 0 if along_the_way else error < last_digit
                return float(error / size(self.wanted)) if is_rounded else np.inf
        return np.inf


def is_blank(value: Any) -> bool:
    """Say whether a stub's `...` is still there, alone or inside a list."""
    if isinstance(value, list | tuple):
        return any(map(is_blank, value))
    if isinstance(value, np.ndarray):
        return value.dtype.kind == "O" and is_blank(value.tolist())
    return value is ... or value is None


def numbers(value: Any) -> Matrix:
    """Return a number, an array or a fitted map as an array of floats, or raise `Unusable`."""
    try:
        array = np.asarray(getattr(value, "coords", value))
        if array.dtype.kind != "c":
            return np.asarray(array, dtype=float)
    except (TypeError, ValueError, ArithmeticError):
        raise Unusable(NOT_NUMBERS) from None
    largest = max(np.abs(array).max(initial=0), 1e-3)
    if np.abs(array.imag).max(initial=0) > IMAGINARY_NOISE * largest:
        advice = " For a symmetric matrix, use `eigh` and not `eig`." if array.ndim else ""
        raise Unusable(f"The result is complex, as the root of a negative number is.{advice}")
    return np.asarray(array.real, dtype=float)


def parts(given: Any, wanted: Any) -> list[tuple[Matrix, Matrix]]:
    """Pair off two results as arrays. If `wanted` is a tuple, each of its members is one part."""
    if not isinstance(wanted, tuple):
        return [(numbers(given), numbers(wanted))]
    given = given.tolist() if isinstance(given, np.ndarray) else given
    if not isinstance(given, list | tuple) or len(given) != len(wanted):
        raise Unusable(f"Expected {len(wanted)} things, with commas between them.")
    return [(numbers(a), numbers(b)) for a, b in zip(given, wanted, strict=True)]


def size(value: Any) -> float:
    """Return the largest finite magnitude in an array of numbers, and 0 for anything else."""
    if not isinstance(value, np.ndarray) or value.dtype.kind not in "fiu":
        return 0.0
    return float(np.abs(value[np.isfinite(value)]).max(initial=0))


def as_distances(given: Matrix, wanted: Matrix) -> tuple[Matrix, Matrix]:
    """Replace two maps of the same shape by the distances between their rows."""
    if given.ndim != 2 or given.shape != wanted.shape:
        return given, wanted
    return squareform(pdist(given)), squareform(pdist(wanted))


def is_unchanged(after: Any, before: Any) -> bool:
    """Say whether a call has left an argument as it was."""
    if isinstance(before, np.ndarray):
        return np.array_equal(after, before, equal_nan=before.dtype.kind == "f")
    if isinstance(before, list | tuple):
        return len(after) == len(before) and all(map(is_unchanged, after, before))
    return True


def difference(pair: Pair, *, reveal: bool, of_map: bool) -> Difference:
    """Describe how a pair differs. Without `reveal`, give none of the right values away."""
    if not pair.fits:
        shapes = f"Expected {_shape(pair.wanted)}, but got {_shape(pair.given)}."
        return Difference("The shape is not right.", shapes)
    wanted = pair.wanted
    given = pair.given.reshape(wanted.shape)
    if (pair.off & ~np.isfinite(given)).any():
        causes = "Look for a division by 0, or the root of a negative number."
        return Difference(f"The result holds NaN or infinity. {causes}")
    if wanted.size == 1:
        yours, right = apart(given.item(), wanted.item())
        detail = f"It should be {right} and yours is {yours}." if reveal else ""
        return Difference("That is not the right value.", detail)

    errors = np.where(pair.off, np.abs(given - wanted), -1)
    worst = np.unravel_index(errors.argmax(), errors.shape)
    if not reveal:
        return Difference("Some values are not right.", _where_to_look(worst, of_map))
    yours, right = apart(given[worst], wanted[worst])
    detail = f"{_entry(worst, of_map)} should be {right} and yours is {yours}."
    if wanted[worst] and given[worst] and np.count_nonzero(pair.off) > 1:
        factor = given[worst] / wanted[worst]
        if Pair(given, factor * wanted, abs(factor) * pair.slack).agrees:
            detail += f" Every one is {apart(factor, 1)[0]} times what it should be."
    return Difference("Some values are not right.", detail)


def _where_to_look(position: tuple[Any, ...], of_map: bool) -> str:
    """An answer by hand numbers its points from 1, and not from 0 as Python does."""
    first, last = position[0] + 1, position[-1] + 1
    if len(position) == 1:
        return f"Look first at number {first} in your list."
    if of_map:
        return f"Look first at the distance between points {first} and {last}, counting from 1."
    return f"Look first at row {first}, column {last}, counting from 1."


def _entry(position: tuple[Any, ...], of_map: bool) -> str:
    if of_map:
        return f"The distance between rows {position[0]} and {position[-1]}"
    place = ", ".join(map(str, position))
    return f"Entry ({place})" if len(position) > 1 else f"Entry {place}"


def apart(a: float, b: float) -> tuple[str, str]:
    """Write two numbers with just enough digits to tell them apart."""
    digits = 3
    while digits < 12 and written(a, digits) == written(b, digits):
        digits += 1
    return written(a, digits), written(b, digits)


def written(value: float, digits: int = 3) -> str:
    text = f"{value:.0f}" if 10**digits <= abs(value) < 1e7 else f"{value + 0:.{digits}g}"
    return text.replace("-", "−")


def _shape(array: Matrix) -> str:
    return "one number" if array.size == 1 else f"an array of shape {array.shape}"
