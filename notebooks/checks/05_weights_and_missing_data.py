"""Chapter 5: weights and missing data."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import pdist, squareform

from mdslab import smacof, textbook
from mdslab.formulas import Matrix, b_matrix, distances, double_center, v_inverse, v_matrix
from mdslab.workbook import Exercise
from mdslab.workbook.judging.signs import refuse_reversed

_w = np.array([[0.0, 2, 0], [2, 0, 5], [0, 5, 0]])


def _shared(shares: list[float]) -> Matrix:
    """Return the distances when the 7 by which 2 + 3 falls short of 12 is split in these shares."""
    return np.asarray([2, 3, 12] + 7 * np.array([1, 1, -1]) * shares / sum(shares))


def _step(finish: Callable[[Matrix, Matrix], Matrix]) -> Callable[[Matrix, Matrix], Matrix]:
    """Return a step for data with gaps, which gets from W and B(X)X to the new map by `finish`."""

    def step(delta: Matrix, x: Matrix) -> Matrix:
        w = 1.0 * ~np.isnan(delta)
        return finish(w, b_matrix(np.nan_to_num(delta), w, x) @ x)

    return step


_right_step = _step(lambda w, bx: v_inverse(w) @ bx)


def _step_after_filling(delta: Matrix, x: Matrix) -> Matrix:
    filled = np.where(np.isnan(delta), distances(x), delta)
    return b_matrix(filled, np.ones_like(filled), x) @ x / len(x)


def _tables_with_gaps() -> list[tuple[Matrix, Matrix]]:
    rng = np.random.default_rng(52)
    trials = [(squareform([1, np.nan, 2]), np.array([[0.0], [1], [3]]))]
    for n, dim, lost in [(4, 2, 0), (4, 2, 0.5), (5, 1, 0.4), (6, 3, 0.4), (8, 2, 1), (12, 2, 0.3)]:
        i, j = np.triu_indices(n, 1)
        gaps = (rng.random(len(i)) < lost) & (j > i + 1)  # a chain keeps it in one piece
        delta = squareform(np.where(gaps, np.nan, rng.integers(1, 10, len(i))))
        trials.append((delta, rng.uniform(-5, 5, (n, dim)).round(1)))
    return trials


# The most by which rounding two maps to two decimals can make two equal distances differ.
_ROUNDING = 0.03


def _is_second_map(answer: Any) -> str:
    maps = [np.asarray(x, float) for x in answer]
    if [x.shape for x in maps] != [(6, 2), (6, 2)] or not np.isfinite(maps).all():
        return "Give two maps, each with six rows of two numbers."
    first, second = map(pdist, maps)
    if min(first.min(), second.min()) <= 1e-3 * first.max():
        return "In each map the six points must be in six different places."
    same = np.isclose(first, second, rtol=1e-4)
    if np.allclose(first, second, rtol=1e-2):
        return "All 15 distances agree, or nearly, so this is one map twice."
    counts = squareform(same).sum(axis=1)
    nearly = same | (np.abs(first - second) <= min(_ROUNDING, 0.01 * first.max()))
    if counts.min() < 3 <= squareform(nearly).sum(axis=1).min():
        return "Enough distances nearly agree. If you rounded, give more digits or whole numbers."
    if counts.min() < 3:
        return (
            "Some point keeps fewer than three of its distances.\n"
            f"Row by row, the points keep {counts.tolist()}."
        )
    return ""


_hinged = np.array([[0.0, 0], [4, 0], [1, 3], [3, 4], [1, -2], [4, -1]])


def _pieces(w: Matrix) -> int:
    return int(connected_components(w)[0])


def _networks() -> list[tuple[Matrix]]:
    rng = np.random.default_rng(55)
    trials = [1 - np.eye(2), _w, np.zeros((3, 3)), block_diag(_w / 3, _w / 7)]
    for sizes in [(5,), (2, 2), (1, 4), (3, 1, 4), (2, 5, 1, 1), (9,), (4, 4, 4), (2, 3, 2, 6, 3)]:
        chains = (np.diag(rng.uniform(0.1, 3, size - 1).round(1), 1) for size in sizes)
        w, order = block_diag(*chains), rng.permutation(sum(sizes))
        trials.append((w + w.T)[np.ix_(order, order)])
    cliques = block_diag(1 - np.eye(4), 1 - np.eye(3), 1 - np.eye(5))
    return [(w,) for w in [*trials, 1 - np.eye(6), cliques, _w / 1000]]


def _mistyped_tables() -> list[tuple[Matrix]]:
    trials = []
    # In the third and the fourth, the largest residual belongs to a correct pair.
    for n, seed in [(6, 0), (6, 1), (6, 10), (6, 11), (7, 2), (8, 0)]:
        rng = np.random.default_rng(seed)
        delta = pdist(rng.uniform(0, 100, (n, 2)))
        delta[rng.integers(len(delta))] *= rng.choice([0.3, 0.6, 1.5, 2.5])
        trials.append((squareform(delta),))
    return trials


def _repair(delta: Matrix) -> Matrix:
    """Find the two objects without either of which the table is flat, and locate one afresh."""
    everyone = np.arange(len(delta))

    def without(k: int) -> Matrix:
        return np.asarray(delta[everyone != k][:, everyone != k])

    def thickness(k: int) -> float:
        return float(np.linalg.svdvals(double_center(without(k)))[2])

    i, j = sorted(range(len(delta)), key=thickness)[:2]
    x = np.insert(textbook.classical(without(i), 2), i, 0, axis=0)
    sound = np.delete(everyone, [i, j])
    # ‖p − xₖ‖² = δ² is linear in the unknown point p and its squared length.
    design = np.column_stack([-2 * x[sound], np.ones(len(sound))])
    x[i] = np.linalg.lstsq(design, delta[i, sound] ** 2 - np.sum(x[sound] ** 2, axis=1))[0][:2]
    return distances(x)


def _without_worst_residual(delta: Matrix) -> Matrix:
    residuals = np.abs(smacof(delta, init="classical").distances - delta)
    gapped = np.where(residuals == residuals.max(), np.nan, delta)
    return np.where(np.isnan(gapped), smacof(gapped, init="classical").distances, delta)


EXERCISES = {
    "three-springs": Exercise(
        hint=(
            "On the line, d₁₃ = d₁₂ + d₂₃. But 2 + 3 is 7 less than 12, so the errors add up to 7.",
            "At rest the forces on each object balance. A spring's force is weight times error.",
            "All three springs carry the same force F, so their errors are F/1, F/2 and F/4.",
        ),
        answer=_shared([1, 1 / 2, 1 / 4]),
        slips={
            "That shares the error equally, as equal weights would.": _shared([1, 1, 1]),
            "That gives the stiffest spring the largest error.": _shared([1, 2, 4]),
            "That makes the energies equal. At rest it is the forces that balance.": (
                _shared([1, 2**-0.5, 4**-0.5])
            ),
            "The weight multiplies the squared error; it is not squared itself.": (
                _shared([1, 1 / 4, 1 / 16])
            ),
            "Those are the three errors. What distances do they give?": [4, 2, 1],
            "Even the weakest spring resists, so the other two must change too.": [9, 3, 12],
            "The long distance must shrink, so that d₁₃ = d₁₂ + d₂₃.": [6, 5, 13],
            "Give the distances in the order d₁₂, d₂₃, d₁₃.": [6, 11, 5],
        },
        tolerance=2e-3,
    ),
    "step-with-gaps": Exercise(
        hint=(
            "Give it a map that fits every known pair exactly. What should one step do to that?",
            "The new map must solve V X_new = B(X) X. When is that the same as a division?",
            "Only with equal weights and no gaps. Otherwise build V from W, and apply V⁺.",
        ),
        trials=_tables_with_gaps,
        answer=_right_step,
        accepts=refuse_reversed(
            _right_step, _tables_with_gaps, "V has minus the weights off its diagonal."
        ),
        faulty=_step(lambda w, bx: bx / w.sum(axis=1, keepdims=True)),
        slips={
            "Dividing by n treats each gap as a known dissimilarity of 0.": (
                _step(lambda w, bx: bx / len(w))
            ),
            "That divides by the diagonal of V. The rest of V matters too.": (
                _step(lambda w, bx: bx / (w.sum(axis=1, keepdims=True) - 1))
            ),
            "Filling gaps from the map does descend, but it is not the Guttman transform.": (
                _step_after_filling
            ),
            "That is Vᵀ, which is just V. The step needs V⁺, which undoes V.": (
                _step(lambda w, bx: v_matrix(w) @ bx)
            ),
            "That is the pseudo-inverse of W. First build V, with `formulas.v_matrix(W)`.": (
                _step(lambda w, bx: np.linalg.pinv(w) @ bx)
            ),
        },
        is_map=True,
    ),
    "fewest-distances": Exercise(
        hint=(
            "Each known distance is one equation. How many unknowns can distances fix at all?",
            "Count the coordinates, and take away the ways to move the map without bending it.",
            "Count shifts along each axis, and rotations in each plane of two axes.",
        ),
        answer=[17, 24],
        slips={
            "Those are all the coordinates. Some changes of them alter no distance.": [20, 30],
            "That allows for shifts. Rotating the map changes no distance either.": [18, 27],
            "The plane is right. In space there is more than one rotation.": [17, 26],
            "The plane is right. In space, count the rotations again.": [17, 25],
            "The plane is right. Space has more shifts and more rotations.": [17, 27],
            "A reflection is one choice of two, and no number to be fixed.": [16, 23],
            "That many link the points, but as a chain that bends at every joint.": [9, 9],
        },
    ),
    "second-map": Exercise(
        hint=(
            "Start smaller: a point that is tied to only two others has two possible places.",
            "Reflecting a point in a line keeps its distance to every point on that line.",
            "Let two points be a hinge, with two more on each side. Fold one side over.",
        ),
        answer=(_hinged, np.abs(_hinged)),
        accepts=_is_second_map,
    ),
    "count-pieces": Exercise(
        hint=(
            "For one column x, xᵀVx = Σ w (xᵢ − xⱼ)². For which x is that zero?",
            "Such an x is constant on each component. How many independent ones are there?",
            "Count the eigenvalues of V that are zero, allowing for rounding error.",
        ),
        trials=_networks,
        answer=_pieces,
        advice="Remember that after rounding, a zero eigenvalue is not exactly 0.",
        slips={
            "That is the rank of V. Subtract it from n.": lambda w: len(w) - _pieces(w),
            "One too few: a connected network has one zero eigenvalue.": lambda w: _pieces(w) - 1,
            "That counts the zero eigenvalues of W. Count those of V.": (
                lambda w: len(w) - np.linalg.matrix_rank(w)
            ),
        },
    ),
    "outvoted-typo": Exercise(
        hint=(
            "To separate Chicago from Denver, how many springs must really change their length?",
            "Springs at right angles to the move hardly resist it, and every city can move.",
        ),
        answer="c",
        slips={
            "The entries do not vote. A spring that is 2000 miles too short pushes hard.": "a",
            "That would need all 44 springs to resist, and most touch neither city.": "b",
            "The two cities have 16 other springs, and squaring protects those too.": "d",
        },
    ),
    "repair-a-table": Exercise(
        hint=(
            "The wrong entry bends the map that you judge it by. How could you prevent that?",
            "Leave out one object and map the rest. When is the stress of that map zero?",
            "The two objects without which the table fits best are the wrong pair. Make that "
            "entry NaN, fit again, and return the fit's distances.",
        ),
        trials=_mistyped_tables,
        answer=_repair,
        in_place=True,
        slips={
            "That trusts the largest residual, which here belongs to a correct pair.": (
                _without_worst_residual
            ),
            "Those are the distances of the bent map. The wrong entry must have no influence.": (
                lambda delta: smacof(delta, init="classical").distances
            ),
        },
        tolerance=2e-3,
    ),
    "a-perfect-fit": Exercise(
        hint=(
            "How many distances does it take to make a map of ten points rigid?",
            "It takes at least 2n − 3 = 17. What can a map with only 14 still do?",
        ),
        answer="b",
        slips={
            "Stress counts the measured pairs only. Could another map fit them as well?": "a",
            "A map that can bend can also fit measurements that are a little wrong.": "c",
        },
    ),
    "weighted-v": Exercise(
        retired=True,
        hint="Add 2 A₁₂ and 5 A₂₃. Each row of the result must sum to zero.",
        answer=v_matrix(_w),
        slips={
            "That is the matrix of weights. V is built from it.": _w,
            "The diagonal is missing: it makes each row sum to zero.": -_w,
            "The entries off the diagonal are negative.": np.abs(v_matrix(_w)),
            "The signs are reversed: the diagonal is positive.": -v_matrix(_w),
            "Each pair enters once, since the sum is over i < j.": 2 * v_matrix(_w),
        },
    ),
    "perfect-but-sparse": Exercise(
        retired=True,
        hint="Compare the number of measurements with the 2n − 3 that a rigid flat map needs.",
        answer="b",
        slips={
            "The true map fits every measurement. Is it the only one that does?": "a",
            "Fewer pairs make zero stress easier to reach, not harder.": "c",
        },
    ),
}
