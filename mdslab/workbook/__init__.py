"""What a chapter needs beyond the mathematics: figures with alt text, explorers and checks."""

from .checking import check
from .controls import Choice, Slider, Switch
from .explorers import explorer
from .figures import show

__all__ = ["Choice", "Slider", "Switch", "check", "explorer", "show"]
