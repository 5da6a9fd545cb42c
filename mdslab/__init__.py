"""Multidimensional scaling."""

from .scaling.conversions import from_similarities, from_table
from .scaling.dissimilarities import Dissimilarities
from .scaling.errors import InputError, MDSWarning

__all__ = ["Dissimilarities", "InputError", "MDSWarning", "from_similarities", "from_table"]
