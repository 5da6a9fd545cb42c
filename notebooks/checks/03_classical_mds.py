"""Chapter 3: classical MDS."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.spatial.distance import squareform

from mdslab import datasets, textbook
from mdslab.formulas import double_center, stress
from mdslab.inputs.arrays import Matrix, Vector
from mdslab.workbook import Exercise

_RECTANGLE = np.array([[2.0, 1], [2, -1], [-2, 1], [-2, -1]])


def _map(length: Callable[[Vector], Vector], order: int = -1) -> Callable[[Matrix, int], Matrix]:
    def coordinates(b: Matrix, p: int) -> Matrix:
        values, vectors = np.linalg.eigh(b)
        return np.asarray(vectors[:, ::order][:, :p] * length(values[::order][:p]))

    return coordinates


def _upside_down(power: float) -> Callable[[Matrix, int], Matrix]:
    """Reverse the rows of the eigenvectors, where their columns were meant."""

    def coordinates(b: Matrix, p: int) -> Matrix:
        values, vectors = np.linalg.eigh(b)
        return np.asarray(vectors[::-1, :p] * values[::-1][:p] ** power)

    return coordinates


def _unreversed_vectors(b: Matrix, p: int) -> Matrix:
    values, vectors = np.linalg.eigh(b)
    return np.asarray(vectors[:, :p] * np.sqrt(values[::-1][:p]))


def _clipped_root(values: Vector) -> Vector:
    return np.sqrt(np.maximum(values, 0))


def _centered_tables() -> list[Matrix]:
    rng = np.random.default_rng(0)
    tables = [rng.normal(0, 3, shape) for shape in [(5, 1), (5, 3), (7, 2), (12, 4), (30, 6)]]
    return [_RECTANGLE, *(t - t.mean(axis=0) for t in tables)]


def _gram_matrices() -> list[tuple[Matrix, int]]:
    return [(t @ t.T, t.shape[1]) for t in _centered_tables()]


def _indefinite_matrices() -> list[tuple[Matrix, int]]:
    europe = double_center(datasets.european_cities().values)
    no_triangle = double_center(squareform([1.0, 2, 5]))
    return [*_gram_matrices(), (no_triangle, 3), (europe, 1), (europe, 2), (europe, 11)]


def _small_spectra() -> list[tuple[Matrix, Vector, Matrix]]:
    spectra = [(t, *np.linalg.eigh(t.T @ t)) for t in [_RECTANGLE[:, :1], *_centered_tables()]]
    return [(t, values[::-1], vectors[:, ::-1]) for t, values, vectors in spectra]


def _second_dimension_hurts(answer: Any) -> str:
    pairs = np.asarray(answer, float)
    if pairs.shape != (6,) or not np.all(np.isfinite(pairs) & (pairs > 0)):
        return "Give a list of six positive numbers, for AB, AC, AD, BC, BD and CD."
    delta = squareform(pairs)
    if np.max(delta[:, :, None] - delta[:, None] - delta) > 1e-9 * pairs.max():
        return "That breaks the triangle inequality."
    line, plane = (stress(delta, np.ones((4, 4)), textbook.classical(delta, p)) for p in (1, 2))
    if plane <= line + 1e-9 * pairs @ pairs:
        return (
            "The second dimension does no harm there.\n"
            f"Stress is {line:.4g} in one dimension and {plane:.4g} in two."
        )
    return ""


EXERCISES = {
    "axis-from-eigenvector": Exercise(
        hint=(
            "First divide the eigenvector by its length. Then multiply it by √λ.",
            "Its length is √(4 + 1 + 1) = √6, and √54 / √6 = √9.",
        ),
        answer=[6, -3, -3],
        slips={
            "That is an equally good map. The question asks for a positive first entry.": (
                [-6, 3, 3]
            ),
            "That is the eigenvector of length 1. Now multiply it by √λ.": (
                np.array([2, -1, -1]) / 6**0.5
            ),
            "Divide the eigenvector by its length, √6, before you multiply by √λ.": (
                np.array([2, -1, -1]) * 54**0.5
            ),
            "Multiply by the square root of λ, not by λ.": np.array([2, -1, -1]) * 54 / 6**0.5,
            "Multiply by √λ. That divides by it.": np.array([2, -1, -1]) / 18,
            "That is the eigenvector as it was given. Its length must become √λ.": [2, -1, -1],
            "That is λ times the eigenvector. Its length must become √λ.": [108, -54, -54],
            "The length of the eigenvector is √6. You have divided by its square, 6.": (
                np.array([2, -1, -1]) * 54**0.5 / 6
            ),
            "The sizes are right, but the signs must be those of the eigenvector.": [6, 3, 3],
            "That uses λ and the squared length. Take the square root of both.": [18, -9, -9],
        },
        tolerance=2e-3,
    ),
    "square-root-bugs": Exercise(
        hint=(
            "Each of the last two lines has one fault. Which eigenvectors are kept? And should a "
            "large eigenvalue make its axis long or short?",
            "The eigenvectors are the columns of U. Which axis does U[::-1] reverse?",
            "Reverse with `U[:, ::-1]`. And each axis is an eigenvector times √λ.",
        ),
        trials=_gram_matrices,
        answer=_map(np.sqrt),
        faulty=_upside_down(-0.5),
        is_map=True,
        slips={
            "The rows are reversed too, and they are the objects. Reverse only the columns.": (
                lambda b, p: _map(np.sqrt)(b, p)[::-1]
            ),
            "One fault is corrected: the lengths are right. Are these the right eigenvectors?": (
                _upside_down(0.5)
            ),
            "One fault is corrected: the eigenvectors are right. Now work out XXᵀ.": (
                _map(lambda v: v**-0.5)
            ),
            "Now XXᵀ has the eigenvalues λ². Each of its two factors needs only half.": (
                _map(lambda v: v)
            ),
            "The eigenvalues are reversed, but the eigenvectors are not. Use `U[:, ::-1]`.": (
                _unreversed_vectors
            ),
            "The eigenvectors have length 1, so XXᵀ has lost the eigenvalues.": _map(np.ones_like),
        },
    ),
    "spend-the-budget": Exercise(
        hint=(
            "By step 3, each cₖ is between 0 and 1, and for a plane they add up to 2.",
            "The bound is Σ (1 − cₖ)λₖ². Which eigenvalues should get a large share?",
            "After c₁ = ½ there is 1½ left to share out, at most 1 for each. Give it to λ₂ first, "
            "and then to λ₃.",
        ),
        answer=43.5,
        slips={
            "That takes c₂ = 1½. A projection cannot make a unit vector longer.": 37.5,
            "That takes all the other cₖ to be 1. A plane cannot hold so many directions.": 40.5,
            "The cₖ of a plane add up to more than that. What is left can go to λ₃.": 45.5,
            "That is the strain of the classical map, which has c₁ = 1.": 5,
            "That is Σ cₖλₖ², the part that is kept. The bound is the rest.": 58.5,
            "The bound uses the squares of the eigenvalues.": 6.5,
            "That is the strain of the best map in such a plane. The bound is lower.": 55.75,
        },
    ),
    "big-from-small": Exercise(
        hint=(
            "In the worked example, which product gave an eigenvector of the large matrix?",
            "`T @ directions` holds all those products. How long is each of its columns?",
            "The squared length of column k is `values[k]`. Divide by the length.",
        ),
        trials=_small_spectra,
        any_signs=True,
        answer=lambda t, values, v: t @ v / np.sqrt(values),
        slips={
            "That is one length for the whole matrix. Each column needs its own.": (
                lambda t, values, v: t @ v / np.linalg.norm(t @ v)
            ),
            "Those are eigenvectors of TTᵀ, but how long are they?": lambda t, values, v: t @ v,
            "The eigenvalue is the squared length of Tv, not its length.": (
                lambda t, values, v: t @ v / values
            ),
            "Tv is too long already. Divide by its length.": (
                lambda t, values, v: t @ v * np.sqrt(values)
            ),
            "Those are the eigenvectors of the small matrix. Multiply by T first.": (
                lambda t, values, v: v / np.sqrt(values)
            ),
            "Those are the eigenvectors that you were given. Which product makes the scores?": (
                lambda t, values, v: v
            ),
            "The eigenvectors are the columns of `directions`, so it needs no transpose.": (
                lambda t, values, v: t @ v.T / np.sqrt(values)
            ),
        },
    ),
    "largest-trace": Exercise(
        hint=(
            "The largest trace is the sum of the singular values of M.",
            "MᵀM has the rows (32, 28) and (28, 65). Solve (32 − λ)(65 − λ) − 28² = 0.",
            "You need the singular values of M, the roots of the eigenvalues of MᵀM.",
        ),
        answer=13,
        slips={
            "That is the best rotation. A reflection is allowed too.": 5,
            "That is R = I, the map as it stands.": 3,
            "Swapping the two axes is good, but a reflection at another angle does better.": 12,
            "That would need every entry of R to be ±1, and its columns have length 1.": 17,
            "That is the largest singular value. The other one counts too.": 9,
            "That is the sum of the squared singular values.": 97,
            "That is ‖M‖. It is the root of the sum of the squared singular values.": 97**0.5,
            "That adds the sizes of the eigenvalues, but M is not symmetric.": 153**0.5,
        },
        tolerance=2e-3,
    ),
    "lifted-eigenvalues": Exercise(
        hint=(
            "Write the change to the squared table as a matrix, and double-center it.",
            "The table gains 10(11ᵀ − I), so B gains a multiple of J.",
            "J does not change a centered vector. Which eigenvector of B is not centered?",
        ),
        answer=[55, 35, 6, 3, 0, -20],
        slips={
            "Every B has the eigenvector 1, the new one too. What is its eigenvalue?": (
                [55, 35, 6, 5, 3, -20]
            ),
            "The factor −½ applies to the change as well.": [60, 40, 11, 8, 0, -15],
            "The factor −½ applies to the change as well, and B1 is still zero.": (
                [60, 40, 11, 10, 8, -15]
            ),
            "Check the sign: the diagonal is not raised, and the factor is −½.": (
                [45, 25, 0, -4, -7, -30]
            ),
            "Nothing changes if the diagonal is raised as well, but it stays zero.": (
                [50, 30, 1, 0, -2, -25]
            ),
            "The values are right. Sort them, largest first.": [55, 35, 6, 0, 3, -20],
        },
    ),
    "all-positive-axes": Exercise(
        hint=(
            "Compare the sum for δᵢⱼ² with the sum for the squared distance on the map.",
            "δᵢⱼ² = Σ λₖ(uᵢₖ − uⱼₖ)², over all k. Which terms does the map leave out?",
        ),
        answer="b",
        slips={
            "That is so for Euclidean data. Here, what sign do the dropped terms have?": "a",
            "The errors of a least-squares line balance, but strain promises no such thing.": "c",
            "That would make the data Euclidean, and B has negative eigenvalues.": "d",
        },
    ),
    "second-dimension-hurts": Exercise(
        hint=(
            "A new axis only lengthens distances. It harms a pair that is long enough already, so "
            "the negative eigenvalue must be about as large as the second positive one.",
            "Try two close pairs, far from each other, whose four cross distances disagree about "
            "which ends face each other. Or let the computer search.",
            "About one in 700 lists rng.integers(1, 10, 6) works. Skip those that break the "
            "triangle inequality, and compare the two stresses for the rest.",
        ),
        answer=[2, 7, 7, 7, 9, 2],
        accepts=_second_dimension_hurts,
        slips={"That is Euclidean, so every new axis helps.": [1] * 6},
    ),
    "dropped-eigenvalues": Exercise(
        hint=(
            "A map in two dimensions keeps the two largest eigenvalues. Which does it drop?",
            "Square each dropped eigenvalue, and add the squares.",
        ),
        answer=5,
        slips={
            "That squares the sum. Square each dropped eigenvalue first, and then add.": 9,
            "That is the sum of the dropped eigenvalues. Strain sums their squares. "
            "In Python, write `2**2` and not `2^2`.": 3,
            "That keeps only one eigenvalue. A map in two dimensions keeps two.": 21,
            "That keeps three eigenvalues. A map in two dimensions keeps two.": 1,
            "That is the sum of the kept eigenvalues. Strain comes from the dropped ones.": 13,
            "That is the sum of all the squares. Leave out the two that the map keeps.": 102,
            "That is only the largest dropped eigenvalue, squared. Add the others too.": 4,
            "Those are the eigenvalues that the map keeps.": 97,
            "That is the norm of the error. Strain is its square.": np.sqrt(5),
            "That is the goodness of fit.": 13 / 16,
        },
        tolerance=2e-3,
    ),
    "map-from-gram": Exercise(
        retired=True,
        hint="Start from `spectrum(B)`. np.maximum(values, 0) replaces negative entries by zero.",
        trials=_indefinite_matrices,
        answer=_map(_clipped_root),
        is_map=True,
        advice="Use eigenvalues: singular values have lost their signs.",
        slips={
            "The root of a negative eigenvalue is NaN. Replace it by zero first.": _map(np.sqrt),
            "Negative eigenvalues should give zero, not their size.": _map(lambda v: abs(v) ** 0.5),
            "Multiply by the square roots of the eigenvalues.": _map(lambda v: np.maximum(v, 0)),
            "The eigenvectors have length 1. Scale each by √λ.": _map(np.ones_like),
            "eigh puts the smallest eigenvalue first. Reverse it.": _map(_clipped_root, order=1),
        },
    ),
    "reading-a-scree": Exercise(
        retired=True,
        hint="Work out the strain, and see which eigenvalue most of it comes from.",
        answer="c",
        slips={
            "A share above 1 is a warning: the negative eigenvalues shrank the total.": "a",
            "The third eigenvalue is only 1. Compare its square with the others'.": "b",
        },
    ),
}
