"""Runs in a chapter's kernel, where it makes each kind of figure hand over what the site needs.

An explorer gives every frame in place of a widget, and a still gives the places of its panels.
"""

from base64 import b64decode, b64encode
from io import BytesIO
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from PIL import Image

from ...workbook.explorers.definition import Explorer
from ...workbook.hands_on import HandsOn
from .panels import panel_boxes

FRAMES = "application/vnd.mdslab.frames+json"
HANDS_ON = "application/vnd.mdslab.hands-on+json"

_last_drawn: list[Figure] = []


def load_ipython_extension(shell: Any) -> None:
    publish, formatter = (
        shell.display_pub.publish,
        shell.display_formatter.ipython_display_formatter,
    )
    formatter.for_type(Explorer, lambda explorer: publish({FRAMES: _record(explorer)}))
    formatter.for_type(HandsOn, lambda figure: publish({HANDS_ON: _hands_on_record(figure)}))
    matplotlib.rcParams["figure.hooks"] = [f"{__name__}:watch"]
    shell.display_pub.register_hook(_with_panels)


def watch(figure: Figure) -> None:
    """pyplot calls this on each new figure."""

    def note(event: object) -> None:
        _last_drawn[:] = [figure]

    figure.canvas.mpl_connect("draw_event", note)


def _with_panels(message: dict[str, Any]) -> dict[str, Any]:
    content = message["content"]
    if "image/png" in content.get("data", {}) and _last_drawn:
        figure = _last_drawn.pop()
        size = Image.open(BytesIO(b64decode(content["data"]["image/png"]))).size
        if size == figure.canvas.get_width_height():  # or else it was cropped, or is another's
            content["metadata"] = {**content["metadata"], "panels": panel_boxes(figure)}
    return message


def _hands_on_record(figure: HandsOn) -> dict[str, str]:
    return {
        "name": figure.name,
        "title": figure.title,
        "task": figure.task,
        "alt": figure.alt,
        "html": figure.html(),
        "still": b64encode(figure.still).decode(),
    }


def webp(picture: Image.Image) -> bytes:
    """Encode without loss: lossy WebP blurs thin coloured lines, and is no smaller for plots."""
    encoded = BytesIO()
    picture.save(encoded, "webp", lossless=True, quality=0, method=1)  # here quality means effort
    return encoded.getvalue()


def _record(explorer: Explorer) -> dict[str, Any]:
    controls = [
        {
            "kind": type(control).__name__,
            "label": control.label,
            "texts": control.texts,
            "start": control.start,
            "play": getattr(control, "play", False),
        }
        for control in explorer.controls.values()
    ]
    frames = {
        "-".join(map(str, state)): b64encode(webp(picture)).decode()
        for state, picture in explorer.frames()
    }
    explorer.picture(view := explorer.new_view(), explorer.default)
    return {
        "name": explorer.name,
        "title": explorer.title,
        "task": explorer.task,
        "alt": explorer.alt,
        "controls": controls,
        "setting": explorer.describe(explorer.default),
        "frames": frames,
        "panels": panel_boxes(view.figure),
    }
