"""Chapter 6: the Morse signals on the lattice ZC, which the two rows of C span."""

import numpy as np

from mdslab import datasets, formulas
from mdslab.inputs.arrays import Matrix
from mdslab.workbook.hands_on import HandsOn, stills

MARKS = {".": "•", "-": "–"}
HAIR_SPACE = "\u200a"  # keeps two dashes from running together
HUB = "S"  # the signal from which the two arrows are drawn


def arrows() -> HandsOn:
    """Chapter 6: drag the two rows of C, and see the Morse lattice ZC and its stress follow.

    >>> arrows().name
    'arrows'
    """
    morse = datasets.morse()
    counts = datasets.morse_covariates().values
    z = counts - counts.mean(axis=0)
    c = np.array([[60.0, 0], [25, 50]])
    codes = [HAIR_SPACE.join(MARKS[mark] for mark in code) for code in morse.traits["code"]]
    signals = [f"{name} {code}" for name, code in zip(morse.names, codes, strict=True)]

    # Signals with equal counts share a point. It is named after the first of them.
    names = [""] * len(morse)
    sharers = [""] * len(morse)
    for row in np.unique(counts, axis=0):
        group = np.flatnonzero((counts == row).all(axis=1))
        names[group[0]] = signals[group[0]]
        sharers[group[0]] = "    ".join(signals[k] for k in group)

    hub = morse.names.index(HUB)
    return HandsOn(
        "arrows",
        "Two arrows make the whole map",
        "The Morse signals on a lattice, spanned by two arrows to drag: a beep and a dash.",
        task="Drag the two arrows until Stress-1 is as low as you can get it. Then press Step and "
        "Project to see one round of the algorithm, and let it finish: how close were you?",
        data={
            "names": names,
            "sharers": sharers,
            "delta": morse.values,
            "z": z,
            "c": c,
            "hub": hub,
        },
        still=_still(morse.values, z, c, names, hub),
    )


def _still(delta: Matrix, z: Matrix, c: Matrix, names: list[str], hub: int) -> bytes:
    x = z @ c
    pairs = np.triu_indices(len(x), 1)
    with stills.drawing(5, 2) as still:
        left, right = still.axes
        stills.as_map(left)
        for k, colour in enumerate([stills.RED, stills.BLUE]):
            # The pairs that differ by one of covariate k, and in nothing else.
            i, j = np.nonzero(np.isclose(z - z[:, None], np.eye(2)[k]).all(axis=2))
            left.plot(x[[i, j], 0], x[[i, j], 1], color=colour, linewidth=0.6)
            left.plot(*np.transpose([x[hub], x[hub] + c[k]]), color=colour, linewidth=3.5)
        left.plot(*x.T, "o", color=stills.INK)
        stills.handles(left, x[hub] + c)
        stills.labels(left, x, names)

        stills.as_chart(right, "dissimilarity δ", "distance d")
        right.plot(delta[pairs], formulas.distances(x)[pairs], ".", color=stills.FAINT, ms=3)
        right.plot([0, delta.max()], [0, delta.max()], color=stills.GREEN, linewidth=3)
    return still.png
