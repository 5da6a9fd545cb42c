"""The algorithms of the workbook as the chapters derive them. Read these first.

Each takes and returns plain arrays. `delta` and `weights` are symmetric n × n matrices without
NaN: give a missing pair weight 0 and any finite value. There are no labels, checks or options, and
nothing is tuned for speed. The functions of `mdslab` itself add all that, and are tested against
these.

>>> import numpy as np
>>> from mdslab import datasets, formulas, textbook
>>> delta = datasets.european_cities().values
>>> weights = np.ones_like(delta)
>>> x = textbook.smacof(delta, weights, start=textbook.classical(delta, 2))
>>> round(formulas.stress(delta, weights, x))
519326
"""

from .classical import classical
from .constrained import constrained
from .full_dimensional import full_dimensional
from .indscal import indscal
from .nonmetric import nonmetric
from .pava import pava
from .pca import pca
from .procrustes import procrustes
from .smacof import smacof

__all__ = [
    "classical",
    "constrained",
    "full_dimensional",
    "indscal",
    "nonmetric",
    "pava",
    "pca",
    "procrustes",
    "smacof",
]
