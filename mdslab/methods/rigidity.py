"""Which points of a map can swing without stretching any spring."""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve

from ..inputs.arrays import Matrix

# Noise of this fraction of the map's size parts twins, and moves any three points off their line.
NOISE = 0.01
# The ε below: far above rounding error, and far below the stiffness of a real spring.
EPSILON = 1e-10
# Each round shrinks a motion that stretches a spring by about ε, so a few leave none of it.
ROUNDS = 3
# What is left of the random motion has a size near 1. A distance that changes by more is not fixed.
LEAST_CHANGE = 1e-4


def free_points(x: Matrix, linked: NDArray[np.bool_]) -> list[int]:
    """Return the points that can move against the rest while the `linked` pairs keep their lengths.

    The test is of small motions, so it does not find a point that can only flip.
    """
    rng = np.random.default_rng(0)
    x = x + NOISE * x.std() * rng.standard_normal(x.shape)
    differences = x[:, None] - x
    lengths = np.linalg.norm(differences, axis=2)
    np.fill_diagonal(lengths, 1)
    directions = differences / lengths[..., None]
    motion = _motion_without_stretch(directions, linked, rng)
    changes = np.sum(directions * (motion[:, None] - motion), axis=2)  # of each distance
    changing = np.abs(changes) > LEAST_CHANGE
    free = []
    while changing.any():  # what is left in the end is the rigid body
        point = int(changing.sum(axis=1).argmax())
        free.append(point)
        changing[point] = False
        changing[:, point] = False
    return free


def _motion_without_stretch(
    directions: Matrix, linked: NDArray[np.bool_], rng: np.random.Generator
) -> Matrix:
    """Return a random small motion of all points that changes the length of no linked pair."""
    n, _, dim = directions.shape
    # For a motion u of all points, uᵀKu is the sum of the squared stretches of the springs.
    k = -np.einsum("ij,ija,ijb->iajb", linked, directions, directions)
    points = np.arange(n)
    k[points, :, points] -= k.sum(axis=2)
    # Multiplying by ε (K + εI)⁻¹ keeps only the part of a motion that stretches nothing.
    factor = cho_factor(k.reshape(n * dim, n * dim) + EPSILON * np.eye(n * dim))
    motion = rng.standard_normal(n * dim)
    for _ in range(ROUNDS):
        motion = EPSILON * cho_solve(factor, motion)
    return np.asarray(motion).reshape(n, dim)
