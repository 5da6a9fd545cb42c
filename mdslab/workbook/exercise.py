"""The path under which the checks of adapted courses import these names."""

from .judging.exercise import Exercise
from .judging.trials import Trial

__all__ = ["Exercise", "Trial"]
