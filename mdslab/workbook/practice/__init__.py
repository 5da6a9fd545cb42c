"""Problems to work by hand, with new numbers each time. The kinds are in `notebooks/problems/`."""

from .draws import Draws
from .posing import practice
from .problem import Problem, Step
from .writing import matrix, number, table, total, vector

__all__ = ["Draws", "Problem", "Step", "matrix", "number", "practice", "table", "total", "vector"]
