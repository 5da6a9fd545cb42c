"""The outputs of a cell, as HTML and the image files that it refers to."""

import json
import re
from base64 import b64decode
from html import escape
from io import BytesIO
from typing import Any, Literal, TypedDict

from PIL import Image

from .frames import FRAMES, HANDS_ON, webp

# A warning begins with the path of the file that raised it, which is of no use to a reader.
_WARNING_PLACE = re.compile(r"^.+\.py:\d+: (?=\w*Warning: )", re.MULTILINE)


class Still(TypedDict):
    """A picture as an <img>. `figure` names the interactive figure that it is of, or is ""."""

    alt: str
    html: str
    figure: str
    is_folded: bool


class Interactive(TypedDict):
    """An explorer or a hands-on figure. `html` is all of it, and `still` is an <img>."""

    kind: Literal["explorer", "hands-on"]
    name: str
    title: str
    task: str
    html: str
    still: str


class Outputs:
    """Renders the outputs of one chapter. Its pictures gather in `files`, under `folder`.

    An explorer with no title takes it from `section`, the heading that it stands under.
    """

    def __init__(self, folder: str) -> None:
        self.folder, self.section = folder, ""
        self.files: dict[str, bytes] = {}
        self.figures: list[Interactive] = []
        self.stills: list[Still] = []

    def render(self, output: Any) -> str:
        """Return the HTML for an output. Raise ValueError for a picture with no alt text."""
        if output.output_type == "stream":
            return _text(_WARNING_PLACE.sub("", output.text))
        data = output.data
        if FRAMES in data:
            return self._listed("explorer", data[FRAMES], self._explorer(data[FRAMES]))
        if HANDS_ON in data:
            record = data[HANDS_ON]
            self._image(self._stored(record["still"]), record["alt"])
            return self._listed("hands-on", record, record["html"])
        if "image/png" in data:
            alt = output.metadata.get("image/png", {}).get("alt")
            if not alt:
                raise ValueError("A figure has no alt text. End the cell with show(alt).")
            name, panels = self._stored(data["image/png"]), output.metadata.get("panels", [])
            plate = f'<figure class="plate">{self._picture(name, alt, panels)}</figure>'
            return self._folded(plate, output.metadata.get("mdslab"))
        if "text/html" in data:
            return f'<div class="result">{data["text/html"]}</div>'
        return _text(data.get("text/plain", ""))

    def _folded(self, plate: str, mark: object) -> str:
        """Fold the last picture, if `show` marked it as one that gives an answer away."""
        if not isinstance(mark, dict) or "fold" not in mark:
            return plate
        self.stills[-1]["is_folded"] = True
        summary = f"<summary>{escape(mark['fold'])}</summary>"
        return f'<details class="fold go-on-fold">{summary}{plate}</details>'

    def _listed(self, kind: Literal["explorer", "hands-on"], record: Any, html: str) -> str:
        """Note a figure whose still was the last, and return it with a link to its own page."""
        name, title = record["name"], record["title"] or self.section
        self.stills[-1]["figure"] = name
        if any(figure["name"] == name and figure["kind"] == "hands-on" for figure in self.figures):
            return html
        task, still = record["task"] or record["alt"], self.stills[-1]["html"]
        self.figures.append(
            Interactive(kind=kind, name=name, title=title, task=task, html=html, still=still)
        )
        link = f'<a href="figures/{name}.html">Open this figure on its own page</a>'
        return f'<div id="figure-{name}">{html}</div><p class="own-page">{link}</p>'

    def _stored(self, png: str) -> str:
        name = f"{self.folder}/figure{len(self.stills) + 1}.webp"
        self.files[name] = webp(Image.open(BytesIO(b64decode(png))))
        return name

    def _image(self, name: str, alt: str) -> str:
        """Add a picture to `stills`, and return the attributes that give its size."""
        size = 'width="{}" height="{}"'.format(*Image.open(BytesIO(self.files[name])).size)
        html = f'<img src="{name}" alt="{escape(alt)}" {size}>'
        self.stills.append(Still(alt=alt, html=html, figure="", is_folded=False))
        return size

    def _picture(self, name: str, alt: str, panels: list[list[int]]) -> str:
        """Return a picture whole and, for a narrow screen, as a window on each of its panels."""
        size = self._image(name, alt)
        windows = "".join(
            f'<svg viewBox="{x} {y} {w} {h}" width="{w}" height="{h}" aria-hidden="true">'
            f'<image href="{name}" {size}/></svg>'
            for x, y, w, h in panels
        )
        split = f'<div class="panels" role="img" aria-label="{escape(alt)}">{windows}</div>'
        return f'<div class="picture">{self.stills[-1]["html"]}{split if panels else ""}</div>'

    def _explorer(self, record: dict[str, Any]) -> str:
        prefix = f"{self.folder}/{record['name']}-"
        for state, frame in record["frames"].items():
            self.files[f"{prefix}{state}.webp"] = b64decode(frame)
        default = "-".join(str(control["start"]) for control in record["controls"])
        return (
            f'<figure class="plate explorer" data-frames="{prefix}">'
            f'<div class="control-bar" hidden>{"".join(map(_control, record["controls"]))}</div>'
            f"{self._picture(f'{prefix}{default}.webp', record['alt'], record['panels'])}"
            f"<figcaption>Shown at {escape(record['setting'])}</figcaption></figure>"
        )


def _control(control: dict[str, Any]) -> str:
    texts, start = control["texts"], control["start"]
    label = f"<span>{escape(control['label'])}</span>"
    # Without autocomplete="off", a reload may restore the controls but not the picture.
    common = f'autocomplete="off" data-texts="{escape(json.dumps(texts))}"'
    if control["kind"] == "Switch":
        body = f'<input type="checkbox" {common}{" checked" if start else ""}>{label}'
    elif control["kind"] == "Slider":
        slider = f'<input type="range" min="0" max="{len(texts) - 1}" value="{start}" {common}>'
        value = f'<b class="value" aria-hidden="true" style="width:{max(map(len, texts))}ch"></b>'
        body = label + slider + value
    else:
        options = (
            f'<option value="{k}"{" selected" if k == start else ""}>{escape(text)}</option>'
            for k, text in enumerate(texts)
        )
        body = f"{label}<select {common}>{''.join(options)}</select>"
    play = '<button type="button" class="play">Play</button>' if control["play"] else ""
    return f'<div class="control {control["kind"].lower()}">{play}<label>{body}</label></div>'


def _text(text: str) -> str:
    """The width of the longest line lets a phone choose a size at which it fits."""
    if not text.strip():
        return ""
    columns = max(map(len, text.splitlines()))
    return f'<pre style="--columns:{columns}" class="result">{escape(text.rstrip())}</pre>'
