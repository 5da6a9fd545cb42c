"""Multidimensional scaling: from dissimilarities to a map.

>>> import mdslab
>>> fit = mdslab.smacof(mdslab.datasets.us_cities())
>>> fit.coords.shape, round(fit.stress1, 4)
((10, 2), 0.0017)
"""

from importlib import import_module
from types import ModuleType

from . import datasets, descent, diagnostics, export, formulas, textbook
from .inputs.conversions import from_similarities, from_table
from .inputs.dissimilarities import Dissimilarities
from .inputs.errors import InputError, MDSWarning
from .methods.certify import certify
from .methods.classical import classical
from .methods.full import full_dimensional
from .methods.indscal import indscal
from .methods.landmark import landmark
from .methods.place import place
from .methods.procrustes import procrustes
from .methods.smacof import constrained, nonmetric, smacof
from .reading import read

__version__ = "0.4.0"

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
    "export",
    "formulas",
    "from_similarities",
    "from_table",
    "full_dimensional",
    "indscal",
    "landmark",
    "nonmetric",
    "place",
    "procrustes",
    "read",
    "smacof",
    "textbook",
]


def __getattr__(name: str) -> ModuleType:
    """Load `mdslab.plot` on first use, so that `import mdslab` does not pay for matplotlib."""
    if name == "plot":
        return import_module("mdslab.plot")
    raise AttributeError(f"module 'mdslab' has no attribute {name!r}")
