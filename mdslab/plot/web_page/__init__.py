"""A map as one HTML file that needs no network: point at a point to name it, or search for one."""

import json
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Normalize, to_hex

from ...engine.axes import padded
from ...inputs.arrays import Vector
from ...inputs.groups import NO_GROUP, Grouping
from ..axis_titles import axis_titles
from ..canvas import BLUE, GREY, PALETTE
from ..points import NO_VALUE

SCALE_STEPS = 5  # the colours that the legend shows of a measurement


def web_page(
    fit: Any,
    title: str,
    notes: list[str],
    heading: str = "",
    colors: Grouping | Vector | None = None,
) -> str:
    """Return the page for the first two axes of a fit, coloured by the trait under `heading`.

    Names reach the page only as JSON, and its script only ever sets them as text.

    >>> import mdslab
    >>> fit = mdslab.classical(mdslab.Dissimilarities([3, 4, 5], ["<b>", "B", "C"]))
    >>> "<b>" in web_page(fit, "triangle", [])
    False
    """
    x = padded(fit.coords[:, :2], 2)
    data = {
        "names": list(fit.delta.names),
        "points": x.tolist(),
        "axes": axis_titles(fit, range(min(2, fit.coords.shape[1]))),
        "heading": heading,
        **_colouring(colors, len(x)),
    }
    folder = files(__name__)
    return Template(folder.joinpath("page.html").read_text("utf-8")).substitute(
        title=escape(title),
        notes="".join(f"<p>{escape(note)}</p>" for note in notes),
        data=json.dumps(data).replace("<", r"\u003c"),
        script=folder.joinpath("page.js").read_text("utf-8"),
    )


def _colouring(colors: Grouping | Vector | None, n: int) -> dict[str, Any]:
    """Return each point's trait and look, and the legend. A look is a colour and a shape."""
    if colors is None:
        return {"traits": [], "looks": [(BLUE, 0)] * n, "legend": []}
    if isinstance(colors, Grouping):
        looks = {
            name: (GREY if name == NO_GROUP else PALETTE[k % len(PALETTE)], k + k // len(PALETTE))
            for k, name in enumerate(colors.names)
        }
        return {
            "traits": colors.of_objects,
            "looks": [looks[name] for name in colors.of_objects],
            "legend": list(looks.items()),
        }
    scale = colormaps["viridis"].with_extremes(bad=GREY)
    low, high = np.nanmin(colors), np.nanmax(colors)
    to_share = Normalize(low, high)

    def look(value: float) -> tuple[str, int]:
        return to_hex(scale(to_share(value))), 0

    legend = [(f"{step:.4g}", look(step)) for step in np.linspace(low, high, SCALE_STEPS)]
    if np.isnan(colors).any():
        legend.append((NO_VALUE, (GREY, 0)))
    return {
        "traits": [NO_VALUE if np.isnan(value) else f"{value:.10g}" for value in colors],
        "looks": [look(value) for value in colors],
        "legend": legend,
    }
