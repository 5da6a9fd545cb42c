"""Show an input on which a function fails, with the right result beside the learner's."""

from base64 import b64encode
from html import escape
from io import BytesIO
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from scipy.linalg import orthogonal_procrustes

from ...inputs.arrays import Matrix
from ...plot import BLUE, GREY, RED
from .comparing import Pair, size, written

_MOST = 10  # rows or columns of a matrix that are shown as numbers; twice as many of a vector
_LARGEST_DRAWN = 1e100  # matplotlib overflows on the squares of larger numbers
_DEEPEST_SHADE = 90  # of 255: dark text can still be read on it


class Evidence(NamedTuple):
    """`pair` is None if the function gave nothing that could be compared."""

    inputs: dict[str, Any]
    pair: Pair | None = None
    is_map: bool = False

    def text(self) -> str:
        results = {"expected": self.pair.wanted, "yours": self.pair.given} if self.pair else {}
        shown = [*self.inputs.items(), *results.items()]
        lines = (f"  {name} = {as_text(value)}" for name, value in shown)
        return "\n".join(["The smallest input on which it fails:", *lines])

    def html(self) -> str:
        inputs = [_titled(name, _grid(value)) for name, value in self.inputs.items()]
        code = "\n".join(f"{name} = {_code(value)}" for name, value in self.inputs.items())
        return (
            f"<p>The smallest input on which it fails:</p>{_row(inputs)}{_row(self._results())}"
            "<details><summary>This input as code, to try it yourself</summary>"
            f'<pre style="white-space:pre-wrap">{escape(code)}</pre></details>'
        )

    def _results(self) -> list[str]:
        if self.pair is None:
            return []
        given, wanted, _ = self.pair
        drawable = self.pair.fits and wanted.size > 1 and 0 < np.abs(given).max() < _LARGEST_DRAWN
        if drawable and self.is_map and given.shape == wanted.shape and wanted.ndim == 2:
            return [_picture(given, wanted, as_map=True)]
        off = self.pair.off if given.shape == wanted.shape and not self.is_map else None
        scale = max(size(wanted), size(given))
        shown = [
            _titled("expected", _grid(wanted, scale)),
            _titled("yours", _grid(given, scale, off)),
        ]
        if drawable and wanted.ndim == 1 and len(wanted) > 4:
            shown.append(_picture(given.ravel(), wanted, as_map=False))
        return shown


def _is_numbers(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind in "fiub"


def as_text(value: Any, digits: int = 3) -> str:
    """Return a short form of a number, an array or a function."""
    if _is_numbers(value) and value.size > _MOST**2:
        return f"an array of shape {value.shape}"
    if _is_numbers(value):
        return as_text(_cleaned(np.asarray(value)).tolist(), digits)
    if isinstance(value, list | tuple):
        items = ", ".join(as_text(item, digits) for item in value)
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    if isinstance(value, float | np.integer):
        return written(float(value), digits)
    return str(getattr(value, "__name__", repr(value)))


def _code(value: Any) -> str:
    if _is_numbers(value):
        return f"np.array({value.tolist()})".replace("nan", "np.nan").replace("inf", "np.inf")
    if isinstance(value, list):
        return f"[{', '.join(map(_code, value))}]"
    return repr(value.item() if isinstance(value, np.generic) else value)


def _cleaned(array: Any) -> Any:
    """Show rounding error as the zero that it stands for, without letting one entry hide all."""
    return np.where(np.abs(array) < 1e-12 * min(size(array), 1e4), 0, array)


def _grid(value: Any, scale: float = 0, off: Any = None) -> str:
    """Lay an array out as a table, shaded by sign and size, with the entries `off` boxed."""
    if not _is_numbers(value) or value.ndim > 2 or value.size == 0:
        return f"<code>{escape(as_text(value)[:400])}</code>"
    table = np.atleast_2d(_cleaned(value)).astype(float)
    boxed = np.zeros(table.shape, bool) if off is None else np.atleast_2d(off)
    scale = scale or size(table) or 1

    def cell(i: int, j: int) -> str:
        entry = table[i, j]
        strength = min(abs(entry) / scale, 1) if np.isfinite(entry) else 0
        colour = "#E69F00" if entry < 0 else BLUE
        shade = f"{colour}{int(_DEEPEST_SHADE * strength):02x}"
        box = f";outline:2px solid {RED};outline-offset:-2px" if boxed[i, j] else ""
        style = f"padding:0.25em 0.55em;text-align:right;background:{shade}{box}"
        return f'<td style="{style}">{written(entry)}</td>'

    most = _MOST if value.ndim == 2 else 2 * _MOST
    height, width = (min(length, most) for length in table.shape)
    rows = ""
    for i in range(height):
        cells = "".join(cell(i, j) for j in range(width))
        rows += f'<tr style="background:none">{cells}</tr>'
    cut = f"the beginning of an array of shape {value.shape}" if max(table.shape) > most else ""
    return f'<table style="margin:0;border-collapse:collapse">{rows}</table><small>{cut}</small>'


def _picture(given: Matrix, wanted: Matrix, *, as_map: bool) -> str:
    """Draw two maps one over the other, or two vectors against their positions."""
    figure = Figure(figsize=(4.6, 3.2), dpi=90, layout="constrained")
    ax = figure.add_subplot()
    if as_map:
        centered = (np.pad(x - x.mean(axis=0), [(0, 0), (0, 1)]) for x in (given, wanted))
        given, wanted = centered
        given = given @ orthogonal_procrustes(given, wanted)[0]
        ax.set_aspect("equal", adjustable="datalim")
        ax.set_xlabel("Yours is shifted and rotated to fit.")
    else:
        given, wanted = (np.column_stack([np.arange(len(x)), x]) for x in (given, wanted))
        ax.set_xlabel("entry")
        ax.locator_params(axis="x", integer=True)
    ax.plot([wanted[:, 0], given[:, 0]], [wanted[:, 1], given[:, 1]], color=GREY, lw=1)
    ax.scatter(
        wanted[:, 0], wanted[:, 1], s=90, facecolors="none", edgecolors=BLUE, label="expected"
    )
    ax.scatter(given[:, 0], given[:, 1], s=22, color=RED, label="yours", zorder=3)
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    png = BytesIO()
    figure.savefig(png, format="png")
    alt = "The expected points as rings, each joined by a line to yours."
    return f'<img alt="{alt}" src="data:image/png;base64,{b64encode(png.getvalue()).decode()}">'


def _titled(title: str, body: str) -> str:
    return f"<div><b>{escape(title)}</b><br>{body}</div>"


def _row(blocks: list[str]) -> str:
    style = "display:flex;flex-wrap:wrap;align-items:flex-start;gap:0.6em 2em;margin:0.5em 0"
    return f'<div style="{style}">{"".join(blocks)}</div>'
