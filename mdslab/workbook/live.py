"""An explorer as ipywidgets."""

from collections.abc import Callable, Sequence
from html import escape
from io import BytesIO
from typing import Any

import ipywidgets as widgets
from PIL import Image

from .controls import Control, Slider, Switch


class Live:
    """The `inputs`, one for each control, above the `image` that they redraw.

    A frame is drawn inside the callback. ipywidgets holds back a control's newer values until the
    kernel is idle and then sends only the last, so a fast drag cannot queue up stale frames.
    """

    def __init__(
        self, controls: Sequence[Control], picture: Callable[[list[int]], Image.Image], alt: str
    ) -> None:
        self._picture = picture
        self.inputs = [_input(control) for control in controls]
        self.image = widgets.Image(layout={"max_width": "100%", "margin": "0"})
        # An Image has no alt text, and with a tooltip it fails to render in the browser.
        spoken = widgets.HTML(f'<span style="position:absolute;left:-999em">{escape(alt)}</span>')
        self._problem = widgets.HTML()
        self._redraw()
        rows = []
        for control, widget in zip(controls, self.inputs, strict=True):
            widget.observe(self._redraw, names="value")
            rows.append(_with_play_button(widget) if getattr(control, "play", False) else widget)
        bar = widgets.HBox(rows, layout={"flex_flow": "row wrap", "grid_gap": "0 1.5em"})
        self.box = widgets.VBox(
            [bar, self.image, spoken, self._problem], layout={"align_items": "flex-start"}
        )

    def _redraw(self, change: object = None) -> None:
        png = BytesIO()
        try:
            picture = self._picture([int(widget.value) for widget in self.inputs])
        except Exception as error:  # JupyterLab would hide it in the log console
            self._problem.value = f"<b>This setting could not be drawn:</b> {escape(repr(error))}"
            raise
        picture.save(png, "png", compress_level=1)
        self.image.value, self._problem.value = png.getvalue(), ""


def _input(control: Control) -> Any:
    common = {"description": control.label, "style": {"description_width": "initial"}}
    if isinstance(control, Switch):
        return widgets.Checkbox(
            bool(control.start), indent=False, layout={"width": "auto"}, **common
        )
    options = [(text, k) for k, text in enumerate(control.texts)]
    kind, width = (
        (widgets.SelectionSlider, "30em")
        if isinstance(control, Slider)
        else (widgets.Dropdown, "auto")
    )
    return kind(options=options, value=control.start, layout={"width": width}, **common)


def _with_play_button(slider: Any) -> Any:
    play = widgets.Play(slider.index, max=len(slider.options) - 1, interval=350, show_repeat=False)
    widgets.jslink((play, "value"), (slider, "index"))
    return widgets.HBox([play, slider])
