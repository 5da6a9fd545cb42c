"""Figures as notebook outputs, with alt text."""

from base64 import b64encode
from html import escape
from io import BytesIO
from typing import Any

import matplotlib.pyplot as plt
from IPython.display import display

WIDGET = "application/vnd.jupyter.widget-view+json"


def show(alt: str) -> None:
    """Show the current figure and close it. `alt` describes it for a reader who cannot see it.

    >>> _ = plt.plot([0, 1])
    >>> show("A rising line.")
    Figure: A rising line.
    """
    figure, png = plt.gcf(), BytesIO()
    figure.savefig(png, format="png", metadata={"Software": None})
    plt.close(figure)
    publish(png.getvalue(), alt, f"Figure: {alt}")


def publish(png: bytes, alt: str, text: str, live: dict[str, Any] | None = None) -> None:
    """Display a picture. A `live` form of it, if any, is preferred while the kernel runs."""
    encoded = b64encode(png).decode()
    # JupyterLab ignores the alt text of a PNG output, so it also gets the picture as HTML.
    html = f'<img src="data:image/png;base64,{encoded}" alt="{escape(alt)}" style="max-width:100%">'
    bundle = {"image/png": encoded, "text/plain": text, **(live or {"text/html": html})}
    display(_Output(bundle, {"image/png": {"alt": alt}}))  # type: ignore[no-untyped-call]


class _Output:
    def __init__(self, bundle: dict[str, Any], metadata: dict[str, Any]) -> None:
        self._bundle, self._metadata = bundle, metadata

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        return self._bundle, self._metadata

    def __repr__(self) -> str:
        return str(self._bundle["text/plain"])


def keep_stills(notebook: dict[str, Any]) -> None:
    """Drop the live forms of our outputs, in place. Without its kernel a widget shows an error."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            data, metadata = output.get("data", {}), output.get("metadata", {})
            if "alt" in metadata.get("image/png", {}):
                data.pop("text/html", None)
            if "image/png" in data or metadata.get("mdslab") == "still":
                data.pop(WIDGET, None)
