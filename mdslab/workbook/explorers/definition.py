"""An explorer is one definition, its controls and a drawing function, shown in three ways.

Live it is a set of widgets; in a stored notebook, a picture of the default state; and in the
HTML companion, the same controls over `frames` drawn at build time.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from io import BytesIO
from itertools import product
from typing import Any

from IPython.display import display
from PIL import Image

from ...save_hook import STILL
from ..figures import publish
from ..judging.function_globals import with_own_globals
from .controls import Control
from .live import Live, widget_output
from .view import View

Draw = Callable[..., object]
OPTIONS = ("zoom", "background", "title", "task")
STILL_NOTICE = "This is a saved picture. For its controls, choose Run ▸ Run All Cells."


@dataclass(repr=False, eq=False)
class Explorer:
    """Made by `explorer`. A state is a tuple with the position of each control."""

    function: Draw
    alt: str
    controls: dict[str, Control]
    panels: int | str
    height: float
    zoom: float = 1
    background: Draw | None = None
    title: str = ""
    task: str = ""

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def default(self) -> tuple[int, ...]:
        return tuple(control.start for control in self.controls.values())

    def new_view(self) -> View:
        view = View(self.panels, self.height, self.zoom)
        if self.background is not None:
            self.background(view)
            view.fix_contents()
        return view

    def draw(self, view: View, state: Sequence[int]) -> None:
        values = {}
        for (name, control), position in zip(self.controls.items(), state, strict=True):
            values[name] = control.live_values[position]
        self.function(view, **values)

    def picture(self, view: View, state: Sequence[int]) -> Image.Image:
        if view.is_new and tuple(state) != self.default:
            self.picture(view, self.default)  # it sets the axes and the orientation for all others
        return view.paint(lambda: self.draw(view, state))

    def states(self) -> Iterator[tuple[int, ...]]:
        """Yield the states that the site stores."""
        positions = [range(len(control.values)) for control in self.controls.values()]
        return product(*positions)

    def frames(self) -> Iterator[tuple[tuple[int, ...], Image.Image]]:
        """Yield each of `states` with its picture."""
        view = self.new_view()
        for state in self.states():
            try:
                picture = self.picture(view, state)
            except Exception as error:
                error.add_note(f"in explorer {self.name}, at {self.describe(state)}")
                raise
            yield state, picture

    def describe(self, state: Sequence[int]) -> str:
        settings = []
        for control, position in zip(self.controls.values(), state, strict=True):
            settings.append(f"{control.label}: {control.live_texts[position]}")
        return ", ".join(settings)

    def live(self) -> Live:
        view = self.new_view()
        controls = list(self.controls.values())
        return Live(controls, lambda state: self.picture(view, state), self.alt)

    def __repr__(self) -> str:
        return f"Explorer ({self.describe(self.default)}): {self.alt}"

    def _ipython_display_(self) -> None:
        live = self.live()
        png = BytesIO()
        live.first_frame.save(png, "png")
        publish(png.getvalue(), self.alt, repr(self), widget_output(live.box))
        # While the kernel runs, a widget that cannot be seen takes the place of this notice.
        notice = {"text/markdown": f"*{STILL_NOTICE}*", "text/plain": STILL_NOTICE}
        notice |= widget_output(live.alt_text)
        display(notice, metadata=STILL, raw=True)  # type: ignore[no-untyped-call]


def explorer(
    alt: str, *, panels: int | str = 2, height: float = 4.4, **keywords: Any
) -> Callable[[Draw], Explorer]:
    """Turn a drawing function into an explorer, which shows itself as a cell's last line.

    The function gets a view and one value for each control. It draws on `view.axes`, and passes a
    map through `view.steady` to align it with the default frame's. The axes keep the limits of the
    default frame, so leave room there for the others. The notebook variables that the function
    uses are copied when it is defined: later cells cannot disturb it.

    Parameters
    ----------
    alt : str
        Describes the picture, for a reader who cannot see it.
    panels : int or str
        The number of panels in a row, or rows of letters such as "AA;BC", as for matplotlib's
        `subplot_mosaic`. `view.axes` is then in alphabetical order.
    height : float
        The height of the whole figure, in inches.
    zoom : float, optional
        Makes text, lines and dots larger by this factor, in a picture of the same size.
    background : function, optional
        Gets the view once, and draws what is the same in every frame, such as a key.
    title, task : str, optional
        The heading of the explorer's own page on the site, and what a reader should do there.
    **keywords : Slider, Choice or Switch
        One control for each further argument of the drawing function. It may have any name.

    Returns
    -------
    function
        A decorator for the drawing function.

    Examples
    --------
    >>> import numpy as np
    >>> from mdslab.workbook import Slider
    >>> @explorer("A power curve.", panels=1, p=Slider("power", [1, 2, 3]))
    ... def powers(view, p):
    ...     view.axes[0].plot(np.linspace(0, 1) ** p)
    >>> len(list(powers.frames()))
    3
    """
    controls = {name: value for name, value in keywords.items() if isinstance(value, Control)}
    options = {name: value for name, value in keywords.items() if name not in controls}
    for name in options:
        if name not in OPTIONS:
            raise TypeError(f"{name} must be a Slider, a Choice or a Switch")
    if options.get("background"):
        options["background"] = with_own_globals(options["background"])

    def decorate(function: Draw) -> Explorer:
        return Explorer(with_own_globals(function), alt, controls, panels, height, **options)

    return decorate
