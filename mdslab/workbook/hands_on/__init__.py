"""What all hands-on figures share. Such a figure computes in the browser, and needs no kernel.

Each figure is two files in `notebooks/figures/`: `NAME.py` has its data and a static picture, and
`NAME.js` its behaviour. The function `NAME` of the first file is `hands_on.NAME`.

>>> from mdslab.workbook import hands_on
>>> hands_on.mileage()
Hands-on figure: Ten cities to drag until their distances match the mileage table.
"""

from collections.abc import Callable

from . import catalogue
from .figure import HandsOn

__all__ = ["HandsOn"]
__all__ += catalogue.names()


def __getattr__(name: str) -> Callable[..., HandsOn]:
    known = catalogue.names()
    if name not in known:
        raise AttributeError(f"there is no hands-on figure {name!r}. There are {', '.join(known)}.")
    return catalogue.load(name)


def __dir__() -> list[str]:
    return sorted(__all__)
