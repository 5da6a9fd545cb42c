"""What a chapter needs beyond the mathematics: figures with alt text, explorers and checks."""

from IPython.core.getipython import get_ipython

from . import hands_on, unrun
from .checking import check
from .controls import Choice, Slider, Switch
from .exercise import Exercise
from .explorers import explorer
from .figures import show
from .upload import Upload

__all__ = [
    "Choice",
    "Exercise",
    "Slider",
    "Switch",
    "Upload",
    "check",
    "explorer",
    "hands_on",
    "show",
]

unrun.load_ipython_extension(get_ipython())
