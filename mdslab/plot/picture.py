"""A map as a picture in a file, as `mdslab fit --plot map.png` writes it."""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

from ..inputs.groups import color_values
from . import maps
from .points import add_color_bar


def save_map(fit: Any, path: Path, image_format: str, heading: str | None = None) -> None:
    """Draw the map of a fit, coloured by the trait under `heading`, and save it."""
    trait = fit.delta.traits.get(heading)
    values = color_values(trait or ())
    if values is None:
        ax = maps.map(fit, groups=trait)
    else:
        ax = maps.map(fit, colors=values)
        add_color_bar(ax, heading or "")
    figure: Any = ax.figure
    try:
        figure.savefig(path, format=image_format, dpi=150, bbox_inches="tight")
    finally:
        plt.close(figure)
