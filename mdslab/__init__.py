"""Multidimensional scaling: from dissimilarities to a map.

>>> import mdslab
>>> fit = mdslab.smacof(mdslab.datasets.us_cities())
>>> fit.coords.shape, round(fit.stress1, 4)
((10, 2), 0.0017)
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # for editors and type checkers; a program gets the names from __getattr__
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

# The module that defines each function and class.
_HOMES = {
    "Dissimilarities": "inputs.dissimilarities",
    "InputError": "inputs.errors",
    "MDSWarning": "inputs.errors",
    "certify": "methods.certify",
    "classical": "methods.classical",
    "constrained": "methods.smacof",
    "from_similarities": "inputs.conversions",
    "from_table": "inputs.conversions",
    "full_dimensional": "methods.full",
    "indscal": "methods.indscal",
    "landmark": "methods.landmark",
    "nonmetric": "methods.smacof",
    "place": "methods.place",
    "procrustes": "methods.procrustes",
    "read": "reading",
    "smacof": "methods.smacof",
}


def _load(name: str) -> Any:
    """Load a part of the package on first use, so that a program pays only for what it uses."""
    if name in _HOMES:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
    if name.isidentifier() and not name.startswith("_") and find_spec(f".{name}", __name__):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module 'mdslab' has no attribute {name!r}")


if not TYPE_CHECKING:  # a type checker should still report a misspelt name
    __getattr__ = _load


def __dir__() -> list[str]:
    """Offer the names for completion before they are loaded."""
    return sorted({*globals(), *__all__, "plot", "workbook"})
