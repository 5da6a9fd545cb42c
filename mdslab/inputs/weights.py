"""Weights, checked against the data that they weigh."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from .arrays import Labels, Matrix, matching_order, read_only
from .dissimilarities import Dissimilarities, pair_name, symmetrize_rounding
from .errors import InputError, listing, require_memory
from .kinds import MatrixLike
from .square import square_matrix


def checked_weights(source: MatrixLike | None, data: Dissimilarities) -> Matrix | None:
    """Return the weights, with 0 for a missing pair, or None if every pair counts once."""
    if source is None and not np.isnan(data.values.max()):
        return None
    require_memory(len(data), matrices=11)
    present = ~np.isnan(data.values)
    np.fill_diagonal(present, False)
    w = present.astype(float) if source is None else _weights(source, data, present)
    _require_connected(w, data.labels)
    if not data.values[w > 0].any():
        raise InputError("every pair that has weight has dissimilarity 0. Weight more pairs.")
    _recheck_corrections(data, w)
    return read_only(w)


def _recheck_corrections(data: Dissimilarities, weights: Matrix) -> None:
    """Refuse a fault that looked like rounding only beside a large value that has no weight."""
    for i, j, least_scale, fault in data.corrections:
        counts = i == j or weights[i, j] > 0
        if counts and data.values[weights > 0].max() < least_scale:
            raise InputError(
                f"{data.labels[i]}–{data.labels[j]} {fault}. "
                "Correct it. To leave a pair out, write NaN or give it weight 0."
            )


def _weights(source: MatrixLike, data: Dissimilarities, present: NDArray[np.bool_]) -> Matrix:
    w, labels, rounding = square_matrix(source, "the matrix of weights")
    if len(w) != len(data):
        raise InputError(f"there are weights for {len(w)} objects, but the data has {len(data)}.")
    order = matching_order(labels, data.labels, "the weights")
    w = np.ascontiguousarray(w[order][:, order])
    w[~present] = 0
    wrong = ~(np.isfinite(w) & (w >= 0))
    if wrong.any():
        raise InputError(
            f"the weight of {pair_name(data.labels, wrong.argmax())} is {w.flat[wrong.argmax()]:g}."
            " Weights must be finite and not negative; 0 leaves a pair out."
        )
    symmetrize_rounding(w, data.labels, rounding * w.max(), "the matrix of weights")
    return w


def _require_connected(weights: Matrix, labels: Labels) -> None:
    linked = weights > 0
    if linked.sum(axis=1).min() >= len(weights) / 2:
        return  # the smallest of several groups could not hold so many links
    count, group = connected_components(linked, directed=False)
    if count > 1:
        groups = [
            "{" + listing([labels[i] for i in np.flatnonzero(group == k)]) + "}"
            for k in np.argsort(np.bincount(group), kind="stable")
        ]
        raise InputError(
            f"missing pairs and zero weights split the objects into {count} groups with nothing "
            f"between them: {listing(groups)}.\nSupply a pair that links them, or scale each alone."
        )
