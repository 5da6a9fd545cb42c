"""Finds the figures in `notebooks/figures/`, and loads each when it is first asked for."""

import sys
from collections.abc import Callable
from functools import cache
from importlib.util import module_from_spec, spec_from_file_location

from .figure import FIGURES, HandsOn


def names() -> list[str]:
    """Return the name of every figure, in alphabetical order."""
    return sorted(path.stem for path in FIGURES.glob("[a-z]*.py"))


@cache
def load(name: str) -> Callable[..., HandsOn]:
    """Run `NAME.py`, and return its function `NAME`."""
    spec = spec_from_file_location(f"mdslab_figure_{name}", FIGURES / f"{name}.py")
    assert spec is not None and spec.loader is not None  # as for every file that ends in .py
    module = module_from_spec(spec)
    sys.modules[spec.name] = module  # `inspect` and `pickle` look for it there
    spec.loader.exec_module(module)
    function: Callable[..., HandsOn] = getattr(module, name)
    return function
