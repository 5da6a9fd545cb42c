"""An explorer as ipywidgets, of version 7 or 8."""

import asyncio
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import ipywidgets as widgets
from IPython.core.getipython import get_ipython
from PIL import Image

from ...save_hook import WIDGET
from .controls import Control, Slider, Switch
from .frame_store import FrameStore, State

PAUSE = 0.002  # seconds, in which the kernel tells the browser that it is idle
REST = 0.4  # seconds without a move or a cell's run, after which frames are drawn ahead
PLAY_INTERVAL = 350  # milliseconds for each frame, slow enough to follow a step
# The arrow of a dropdown is a black picture in every theme. This one has the colour of the text.
STYLE = """<style>
.jupyter-widgets.widget-dropdown > select { appearance: auto; background-image: none; }
</style>"""


class Live:
    """The `inputs`, one for each control, above the `image` that they redraw.

    ipywidgets holds back a control's newer values until the kernel says that it is idle, and then
    sends only the last. A frame drawn inside the callback would therefore wait for a whole trip
    to the browser and back. So the callback only schedules a frame, and the next value travels
    while that is drawn. Each frame shows the newest values.

    While the controls rest, the frames that one move can reach are drawn ahead. Most moves then
    only send a picture that is ready.
    """

    def __init__(
        self, controls: Sequence[Control], picture: Callable[[State], Image.Image], alt: str
    ) -> None:
        self.frames = FrameStore(controls, picture)
        self._is_scheduled = False
        self._next_ahead: asyncio.TimerHandle | None = None
        self.inputs = [_input(control) for control in controls]
        self.image = widgets.Image(format="jpeg", layout={"max_width": "100%", "margin": "0"})
        # An Image has no alt text, and with a tooltip it fails to render in the browser.
        self.alt_text = widgets.HTML(
            f'<span style="position:absolute;left:-999em">{escape(alt)}</span>{STYLE}',
            layout={"height": "0", "margin": "0"},
        )
        self._problem = widgets.HTML()
        self.first_frame = self.frames.draw(self.state)
        self._redraw()

        rows = []
        for control, widget in zip(controls, self.inputs, strict=True):
            widget.observe(self._schedule, names="value")
            rows.append(_with_play_button(widget) if control.play else widget)
        bar = widgets.HBox(rows, layout={"flex_flow": "row wrap", "grid_gap": "0 1.5em"})
        self.box = widgets.VBox(
            [bar, self.image, self._problem], layout={"align_items": "flex-start"}
        )

    @property
    def state(self) -> State:
        return tuple(int(widget.value) for widget in self.inputs)

    def _schedule(self, change: object) -> None:
        loop = _kernel_loop()
        if loop is None:
            self._redraw()
        elif not self._is_scheduled:
            self._is_scheduled = True
            loop.call_later(PAUSE, self._redraw)

    def _redraw(self) -> None:
        self._is_scheduled = False
        try:
            self.image.value = self.frames.jpeg(self.state)
        except Exception as error:  # JupyterLab would hide it in the log console
            self._problem.value = f"<b>This setting could not be drawn:</b> {escape(repr(error))}"
            raise
        self._problem.value = ""
        self._draw_ahead_in(REST)

    def _draw_ahead_in(self, seconds: float) -> None:
        if self._next_ahead is not None:
            self._next_ahead.cancel()
        loop = _kernel_loop()
        if loop is not None:
            self._next_ahead = loop.call_later(seconds, self._draw_ahead, _cells_run())

    def _draw_ahead(self, cells_run: int) -> None:
        """Draw one frame at a time, so that a move or a cell waits for one at most."""
        if cells_run != _cells_run():  # Run All goes first
            self._draw_ahead_in(REST)
        elif self.frames.draw_one_near(self.state):
            self._draw_ahead_in(PAUSE)


def widget_output(widget: Any) -> dict[str, Any]:
    """Return the part of a cell's output that shows a widget. ipywidgets 7 has no method for it."""
    return {WIDGET: {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}}


def _kernel_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


def _cells_run() -> int:
    shell = get_ipython()
    return int(shell.execution_count) if shell else 0


def _input(control: Control) -> Any:
    """Return a widget whose value is the control's position."""
    label = {"description": control.label, "style": {"description_width": "initial"}}
    if isinstance(control, Switch):
        is_on = bool(control.start)
        return widgets.Checkbox(is_on, indent=False, layout={"width": "auto"}, **label)
    options = [(text, position) for position, text in enumerate(control.live_texts)]
    settings = {"options": options, "value": control.start, **label}
    if isinstance(control, Slider):
        return widgets.SelectionSlider(layout={"width": "30em"}, **settings)
    return widgets.Dropdown(layout={"width": "auto"}, **settings)


def _with_play_button(slider: Any) -> Any:
    last = len(slider.options) - 1
    play = widgets.Play(slider.index, max=last, interval=PLAY_INTERVAL, show_repeat=False)
    widgets.jslink((play, "value"), (slider, "index"))
    return widgets.HBox([play, slider])
