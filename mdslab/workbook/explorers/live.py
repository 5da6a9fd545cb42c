"""An explorer as ipywidgets, of version 7.7 or later."""

import asyncio
from collections.abc import Callable, Sequence
from html import escape
from io import BytesIO
from typing import Any

import ipywidgets as widgets
from PIL import Image

from ...save_hook import WIDGET
from .controls import Control, Slider, Switch

PAUSE = 0.002  # seconds, in which the kernel tells the browser that it is idle
PLAY_INTERVAL = 350  # milliseconds for each frame, slow enough to follow a step
JPEG_QUALITY = 95  # keeps thin lines sharp, in a fifth of the time that PNG takes


class Live:
    """The `inputs`, one for each control, above the `image` that they redraw.

    ipywidgets holds back a control's newer values until the kernel says that it is idle, and then
    sends only the last. A frame drawn inside the callback would therefore wait for a whole trip
    to the browser and back, which takes longer than the drawing. So the callback only schedules a
    frame, and the next value travels while that is drawn. Each frame shows the newest values.
    """

    def __init__(
        self, controls: Sequence[Control], picture: Callable[[list[int]], Image.Image], alt: str
    ) -> None:
        self._picture = picture
        self._is_scheduled = False
        self.inputs = [_input(control) for control in controls]
        self.image = widgets.Image(format="jpeg", layout={"max_width": "100%", "margin": "0"})
        # An Image has no alt text, and with a tooltip it fails to render in the browser.
        self.alt_text = widgets.HTML(
            f'<span style="position:absolute;left:-999em">{escape(alt)}</span>',
            layout={"height": "0", "margin": "0"},
        )
        self._problem = widgets.HTML()
        self._redraw()

        rows = []
        for control, widget in zip(controls, self.inputs, strict=True):
            widget.observe(self._schedule, names="value")
            rows.append(_with_play_button(widget) if control.play else widget)
        bar = widgets.HBox(rows, layout={"flex_flow": "row wrap", "grid_gap": "0 1.5em"})
        self.box = widgets.VBox(
            [bar, self.image, self._problem], layout={"align_items": "flex-start"}
        )

    def _schedule(self, change: object) -> None:
        loop = _kernel_loop()
        if loop is None:
            self._redraw()
        elif not self._is_scheduled:
            self._is_scheduled = True
            loop.call_later(PAUSE, self._redraw)

    def _redraw(self) -> None:
        self._is_scheduled = False
        state = [int(widget.value) for widget in self.inputs]
        try:
            self.frame = self._picture(state)
        except Exception as error:  # JupyterLab would hide it in the log console
            self._problem.value = f"<b>This setting could not be drawn:</b> {escape(repr(error))}"
            raise
        encoded = BytesIO()
        self.frame.save(encoded, "jpeg", quality=JPEG_QUALITY, subsampling=0)
        self.image.value = encoded.getvalue()
        self._problem.value = ""


def widget_output(widget: Any) -> dict[str, Any]:
    """Return the part of a cell's output that shows a widget. ipywidgets 7 has no method for it."""
    return {WIDGET: {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}}


def _kernel_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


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
