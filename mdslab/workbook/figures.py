"""Figures as notebook outputs, with alt text."""

from base64 import b64encode
from html import escape
from io import BytesIO
from typing import Any

import matplotlib.pyplot as plt
from IPython.display import display

from ..save_hook import STILL


def show(alt: str, *, fold: str = "") -> None:
    """Show the current figure, and close it.

    Parameters
    ----------
    alt : str
        Describes the figure for a reader who cannot see it.
    fold : str, optional
        For a figure that gives an answer away: it is hidden until this text is clicked.

    Examples
    --------
    >>> _ = plt.plot([0, 1])
    >>> show("A rising line.")
    Figure: A rising line.
    """
    figure, png = plt.gcf(), BytesIO()
    figure.savefig(png, format="png", metadata={"Software": None})
    plt.close(figure)
    if fold:
        _publish_folded(png.getvalue(), alt, fold)
    else:
        publish(png.getvalue(), alt, f"Figure: {alt}")


def _publish_folded(png: bytes, alt: str, fold: str) -> None:
    """The fold is in the HTML form, so this output is not marked to lose that form when saved."""
    encoded = b64encode(png).decode()
    html = f"<details><summary>{escape(fold)}</summary>{_image_tag(encoded, alt)}</details>"
    bundle = {"image/png": encoded, "text/plain": f"Folded figure: {alt}", "text/html": html}
    display(_Output(bundle, {"image/png": {"alt": alt}, "mdslab": {"fold": fold}}))  # type: ignore[no-untyped-call]


def _image_tag(encoded: str, alt: str) -> str:
    return f'<img src="data:image/png;base64,{encoded}" alt="{escape(alt)}" style="max-width:100%">'


def publish(png: bytes, alt: str, text: str, live: dict[str, Any] | None = None) -> None:
    """Display a picture. A `live` form of it, if any, is preferred while the kernel runs."""
    encoded = b64encode(png).decode()
    # JupyterLab ignores the alt text of a PNG output, so it also gets the picture as HTML.
    html = _image_tag(encoded, alt)
    bundle = {"image/png": encoded, "text/plain": text, **(live or {"text/html": html})}
    display(_Output(bundle, {"image/png": {"alt": alt}, **STILL}))  # type: ignore[no-untyped-call]


class _Output:
    def __init__(self, bundle: dict[str, Any], metadata: dict[str, Any]) -> None:
        self._bundle, self._metadata = bundle, metadata

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        return self._bundle, self._metadata

    def __repr__(self) -> str:
        return str(self._bundle["text/plain"])
