"""Chapter 4: a map held by springs, to pull while SMACOF runs."""

from __future__ import annotations

import numpy as np

import mdslab
from mdslab import datasets, textbook
from mdslab.inputs.arrays import Matrix
from mdslab.inputs.dissimilarities import as_dissimilarities
from mdslab.inputs.kinds import MatrixLike
from mdslab.workbook.hands_on import HandsOn, stills

MOST_OBJECTS = 60  # with more, a step and its picture take longer than a frame of the screen
SCRAMBLE = 216  # seeds a start with room for its labels, from which SMACOF reaches the best map


def springs(delta: MatrixLike | None = None) -> HandsOn:
    """Chapter 4: pull a point while SMACOF runs, on Europe's road miles or on your own `delta`.

    `delta` is anything that `mdslab.smacof` takes, with gaps or without, of at most 60 objects.
    Europe opens scrambled, and your own data opens at its fitted map.

    >>> springs([[0, 3, 4], [3, 0, 5], [4, 5, 0]])
    Hands-on figure: A map of 3 objects joined by springs, to pull while SMACOF runs.
    """
    source: mdslab.Dissimilarities
    if delta is None:
        source = europe = datasets.european_cities()
        fitted = textbook.procrustes(_fitted(europe), europe.traits["compass"])
        places = np.random.default_rng(SCRAMBLE).uniform(-0.9, 0.9, fitted.shape)
        scrambled = places * np.abs(fitted).max(axis=0)
        scrambled -= scrambled.mean(axis=0)
        # Turn the start so that SMACOF ends with north up.
        end = textbook.smacof(europe.values, np.ones_like(europe.values), scrambled)
        turn = np.linalg.lstsq(end, textbook.procrustes(end, fitted))[0]
        opening = scrambled @ turn
        opening /= np.max(np.abs(opening) / np.abs(fitted).max(axis=0))  # to fit the same view
    else:
        source = as_dissimilarities(delta)
        _refuse_too_many(source)
        opening = fitted = _fitted(source)
    known = ~np.isnan(source.values)
    return HandsOn(
        "springs",
        "Pull on the springs",
        f"A map of {len(source)} objects joined by springs, to pull while SMACOF runs.",
        task="Take a few single steps, and check that τ always lies between the old stress and "
        "the new. Then play to the end, pull a point away, and let go.",
        data={
            "names": source.names,
            "unit": source.unit,
            "delta": np.nan_to_num(source.values),
            "weights": known.astype(int).tolist(),
            "x": opening,
            "fitted": fitted,
            "opensPlaying": delta is not None,
        },
        still=_still(source, opening),
    )


def _refuse_too_many(source: mdslab.Dissimilarities) -> None:
    if len(source) > MOST_OBJECTS:
        raise mdslab.InputError(
            f"springs draws a spring for every pair, so it takes at most {MOST_OBJECTS} objects, "
            f"and these are {len(source)}. Give it a part, such as "
            f"mdslab.Dissimilarities(delta.values[:{MOST_OBJECTS}, :{MOST_OBJECTS}], "
            f"delta.names[:{MOST_OBJECTS}]), or draw them all with plot.map(mdslab.smacof(delta))."
        )


def _fitted(source: mdslab.Dissimilarities) -> Matrix:
    """Return the best map, with two columns even for two objects, whose map is a line."""
    dim = min(2, len(source) - 1)
    x = np.zeros((len(source), 2))
    x[:, :dim] = mdslab.smacof(source, dim=dim).coords
    return x


def _still(source: mdslab.Dissimilarities, x: Matrix) -> bytes:
    with stills.drawing(1) as still:
        stills.spring_map(still.axes[0], source.values, x, source.names)
    return still.png
