"""An explorer's controls. Each has a short list of values, so every frame can be drawn ahead."""

from collections.abc import Iterable
from numbers import Real
from typing import Any


class Control:
    """The site stores a frame for each of `values`. A running notebook offers `live_values`."""

    play = False

    def __init__(
        self, label: str, values: Iterable[Any], default: Any = None, live_only: Iterable[Any] = ()
    ) -> None:
        self.label = label
        self.values = tuple(_plain(value) for value in values)
        self.texts = tuple(_text(value) for value in self.values)
        if len(self.texts) < 2 or len(set(self.texts)) != len(self.texts):
            raise ValueError(f"control {label!r} needs two or more values, all distinct")

        self.start = 0
        if default is not None:
            if _text(default) not in self.texts:
                raise ValueError(f"control {label!r} has no value {default!r}")
            self.start = self.texts.index(_text(default))

        further = [_plain(value) for value in live_only if _text(value) not in self.texts]
        self.live_values = (*self.values, *further)
        self.live_texts = tuple(_text(value) for value in self.live_values)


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

    In a running notebook the menu also offers `live_only`, for which the site stores no frames.

    >>> Choice("level", ["ratio", "ordinal"], default="ordinal").start
    1
    >>> Choice("city", ["Rome", "Oslo"], live_only=["Bern", "Oslo"]).live_values
    ('Rome', 'Oslo', 'Bern')
    """

    def __init__(
        self,
        label: str,
        values: Iterable[Any],
        default: Any = None,
        *,
        live_only: Iterable[Any] = (),
    ) -> None:
        super().__init__(label, values, default, live_only)


class Switch(Control):
    """A tick box that gives False or True.

    >>> Switch("standardize", default=True).values
    (False, True)
    """

    def __init__(self, label: str, default: bool = False) -> None:
        super().__init__(label, (False, True), default)


def _plain(value: Any) -> Any:
    """Turn a NumPy number into one of Python's."""
    return value.item() if hasattr(value, "item") else value


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, Real):
        return f"{float(value):.4g}".replace("-", "−")
    return str(value)
