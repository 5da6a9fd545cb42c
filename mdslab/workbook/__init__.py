"""What a chapter needs beyond the mathematics: figures with alt text, explorers and checks."""

from IPython.core.getipython import get_ipython

from . import hands_on, unrun
from .explorers.controls import Choice, Slider, Switch
from .explorers.definition import explorer
from .figures import show
from .judging.checking import check
from .judging.exercise import Exercise
from .practice import practice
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
    "practice",
    "show",
]

unrun.load_ipython_extension(get_ipython())
