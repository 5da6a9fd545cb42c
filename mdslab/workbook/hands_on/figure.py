"""A hands-on figure as one piece of HTML: a still, and a script that replaces it."""

import json
import re
from base64 import b64encode
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from ...bundled import folder

FIGURES = folder("notebooks") / "figures"
SOURCES = Path(__file__).parent / "js"
# A figure's script imports from SOURCES by this prefix, as in "mdslab/drawing/map.js".
PREFIX = "mdslab/"
IMPORT = re.compile(r'^import \{[^}]*\} from "([\w./]+)";\n', re.MULTILINE)
# Every BLAS agrees on this many digits, so a notebook is stored the same on every machine.
DIGITS = 7


@dataclass(frozen=True, eq=False, repr=False)
class HandsOn:
    """A figure that shows itself as the last line of a cell. `html()` gives it for any web page.

    `NAME.js` in `folder` exports a function NAME, which is handed `data`. If `NAME.css` lies beside
    it, that is added to the common styles. `still` is a PNG, described by `alt`, that shows until
    the script runs. `task` says in one or two sentences what to try.

    >>> from mdslab.workbook import hands_on
    >>> 'data-hands-on="mileage"' in hands_on.mileage().html()
    True
    """

    name: str
    title: str
    alt: str
    data: dict[str, Any] = field(kw_only=True)
    still: bytes = field(kw_only=True)
    task: str = field(default="", kw_only=True)
    folder: Path = field(default_factory=lambda: FIGURES, kw_only=True)  # keeps it out of the docs

    def html(self) -> str:
        """Return HTML that needs no other file.

        These CSS properties, set on any element round the figure, fit it to its place:
        `--hands-on-font-size` (14px unless set), `--hands-on-height`, `--hands-on-padding`,
        `--hands-on-title: none` to hide its title, and `--hands-on-page: 1` to fill the window.
        """
        picture = b64encode(self.still).decode()
        alt = escape(self.alt).encode("ascii", "xmlcharrefreplace").decode()
        # `data-prevent-swipe` tells reveal.js that a finger on the figure does not turn the slide.
        return (
            f'<div class="hands-on" data-hands-on="{self.name}" data-prevent-swipe>\n'
            f'<img src="data:image/png;base64,{picture}" alt="{alt}" style="max-width:100%">\n'
            "<p><em>This is a saved picture. The figure moves on the workbook's site, and in "
            "JupyterLab once you run its cell or trust the notebook.</em></p>\n"
            f'<script>\n"use strict";\n{{\n{self._script()}\n}}\n</script>\n</div>'
        )

    def _script(self) -> str:
        modules = bundle(SOURCES / "drawing/frame.js", Path(self.folder, f"{self.name}.js"))
        settings = _literal({"title": self.title, "style": self._style(), "data": self.data})
        script = f"{modules}mount(document.currentScript.parentElement, {self.name}, {settings});"
        # In ASCII, it reads the same on a page that names no encoding, or the wrong one.
        return re.sub(r"[^\0-~]", lambda letter: json.dumps(letter[0])[1:-1], script)

    def _style(self) -> str:
        sheets = [SOURCES / "drawing/frame.css", SOURCES / "drawing/panel.css"]
        own = Path(self.folder, f"{self.name}.css")
        if own.exists():
            sheets.append(own)
        text = " ".join(sheet.read_text("utf-8") for sheet in sheets)
        return " ".join(text.split())

    def __repr__(self) -> str:
        return f"Hands-on figure: {self.alt}"

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, str], dict[str, Any]]:
        forms = {"text/html": self.html(), "text/plain": repr(self)}
        about = {"hands_on": self.name, "title": self.title, "task": self.task}
        return forms, {"mdslab": about}


def bundle(*paths: Path) -> str:
    """Join JavaScript modules and all that they import into one script, each after its imports.

    They then share one scope, so no two may declare the same name at their top level.
    """
    texts: dict[Path, str] = {}
    for path in paths:
        _add_module(path.resolve(), texts)
    return "\n".join(texts.values())


def _add_module(path: Path, texts: dict[Path, str]) -> None:
    """Add to `texts` what the module imports, and then the module, without imports and exports."""
    if path in texts:
        return
    text = path.read_text(encoding="utf-8")
    for name in IMPORT.findall(text):
        base = SOURCES if name.startswith(PREFIX) else path.parent
        _add_module((base / name.removeprefix(PREFIX)).resolve(), texts)
    text = IMPORT.sub("", text)
    texts[path] = re.sub(r"^export ", "", text, flags=re.MULTILINE)


def _literal(value: Any) -> str:
    """Return JSON in which no label can end the script: it holds no `<`."""
    text = json.dumps(value, default=_rounded, allow_nan=False, separators=(",", ":"))
    return text.replace("<", r"\u003c")


def _rounded(array: Any) -> Any:
    """Return nested lists, rounded to DIGITS digits of the largest entry."""
    values = np.asarray(array, dtype=float)
    largest = np.abs(values).max() or 1
    places = DIGITS - 1 - int(np.floor(np.log10(largest)))
    # Python's `round` gives the shortest decimals, and adding 0.0 turns −0.0 into 0.0.
    rounded = [round(value, places) + 0.0 for value in values.ravel().tolist()]
    return np.reshape(rounded, values.shape).tolist()
