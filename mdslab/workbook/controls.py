"""An explorer's controls. Each has a short list of values, so every frame can be drawn ahead."""

from collections.abc import Iterable
from numbers import Real
from typing import Any


class Control:
    def __init__(self, label: str, values: Iterable[Any], default: Any = None) -> None:
        self.label = label
        self.values = tuple(value.item() if hasattr(value, "item") else value for value in values)
        self.texts = tuple(map(_text, self.values))
        if len(set(self.texts)) != len(self.texts) or len(self.texts) < 2:
            raise ValueError(f"control {label!r} needs two or more values, all distinct")
        if default is not None and _text(default) not in self.texts:
            raise ValueError(f"control {label!r} has no value {default!r}")
        self.start = 0 if default is None else self.texts.index(_text(default))


class Slider(Control):
    """A slider over `values`, set to `default` or else the first. `play` adds a play button.

    >>> Slider("power", [0.5, 1, 2], default=1).texts
    ('0.5', '1', '2')
    """

    def __init__(
        self, label: str, values: Iterable[Any], default: Any = None, *, play: bool = False
    ) -> None:
        super().__init__(label, values, default)
        self.play = play


class Choice(Control):
    """A menu of `values`, set to `default` or else the first.

    >>> Choice("level", ["ratio", "ordinal"], default="ordinal").start
    1
    """


class Switch(Control):
    """A tick box that gives False or True.

    >>> Switch("standardize", default=True).values
    (False, True)
    """

    def __init__(self, label: str, default: bool = False) -> None:
        super().__init__(label, (False, True), default)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return f"{float(value):.4g}".replace("-", "−") if isinstance(value, Real) else str(value)
