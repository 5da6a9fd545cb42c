"""Figures of a result. Each function draws on `ax`, or on a new figure, and returns the Axes."""

from .canvas import BLUE, GREEN, GREY, RED, panels, use_style
from .charts import history, scree, shepard, stress_by_dimension, stress_per_point
from .grids import contours, heatmap
from .maps import arrows, map, springs, stability, trails, worst_pairs

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "RED",
    "arrows",
    "contours",
    "heatmap",
    "history",
    "map",
    "panels",
    "scree",
    "shepard",
    "springs",
    "stability",
    "stress_by_dimension",
    "stress_per_point",
    "trails",
    "use_style",
    "worst_pairs",
]
