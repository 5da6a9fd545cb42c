"""Multidimensional scaling: from dissimilarities to a map.

>>> import mdslab
>>> fit = mdslab.smacof(mdslab.datasets.us_cities())
>>> fit.coords.shape, round(fit.stress1, 4)
((10, 2), 0.0017)
"""

from importlib import import_module
from types import ModuleType

from . import datasets, descent, diagnostics, formulas
from .reading import read
from .scaling.axes import procrustes
from .scaling.classical import classical
from .scaling.conversions import from_similarities, from_table
from .scaling.dissimilarities import Dissimilarities
from .scaling.errors import InputError, MDSWarning
from .scaling.full import certify, full_dimensional
from .scaling.landmark import landmark
from .scaling.place import place
from .scaling.smacof import constrained, nonmetric, smacof

__all__ = [
    "Dissimilarities",
    "InputError",
    "MDSWarning",
    "certify",
    "classical",
    "constrained",
    "datasets",
    "descent",
    "diagnostics",
    "formulas",
    "from_similarities",
    "from_table",
    "full_dimensional",
    "landmark",
    "nonmetric",
    "place",
    "procrustes",
    "read",
    "smacof",
]


def __getattr__(name: str) -> ModuleType:
    """Load `mdslab.plot` on first use, so that `import mdslab` does not pay for matplotlib."""
    if name == "plot":
        return import_module("mdslab.plot")
    raise AttributeError(f"module 'mdslab' has no attribute {name!r}")
