"""The figure behind an explorer: made once, and then only repainted where it changes.

Axes, ticks and their labels are slow to draw and seldom change. So they are kept as a picture, the
background, and each frame draws only the panels' contents on a copy of it.
"""

from collections.abc import Callable
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ...engine.axes import padded
from ...inputs.arrays import Matrix
from ...methods.procrustes import procrustes
from ...plot.canvas import figure_size

# As a share of a map's size: far more than rounding error, and far less than a pixel.
TIE_BREAK = 1e-4


class View:
    """What a drawing function draws on: `axes`, a tuple of empty panels, and `steady`.

    The first frame is the reference. Every later one begins with its limits, ticks and labels, and
    is aligned to its map. So no frame depends on those that were drawn in between.
    """

    def __init__(self, panels: int | str, height: float, zoom: float = 1) -> None:
        self.figure, self.axes = _empty_figure(panels, height, zoom)
        self.anchor: Matrix | None = None  # the first frame's map
        self.is_new = True
        self._canvas: Any = FigureCanvasAgg(self.figure)
        self._fixed: set[Artist] = set()
        self._first_axes: list[_SavedAxis] = []
        self._background: Any = None
        self._background_shows: object = None

    def steady(self, coords: Any, first: Any = None) -> Matrix:
        """Return a map's first two axes, turned so that it does not flip from frame to frame.

        It is aligned to `first` if that is given, and otherwise to the map of the default frame.
        """
        x = np.asarray(getattr(coords, "coords", coords), dtype=float)
        x = padded(x[:, :2], 2)
        if first is not None:
            x = procrustes(x, _without_symmetry(first))
        if self.is_new and self.anchor is None:
            self.anchor = x
        if first is None and self.anchor is not None:  # the default frame too, as on a later visit
            x = procrustes(x, _without_symmetry(self.anchor))
        return x

    def fix_contents(self) -> None:
        """Make all that is on the panels a part of the background, which no frame clears."""
        for ax in self.axes:
            self._fixed.update(_contents(ax))

    def paint(self, draw: Callable[[], object]) -> Image.Image:
        """Clear the panels, call `draw`, and return the picture."""
        self._clear()
        draw()
        if self.is_new:
            self._fix_layout()
        if self._background_shows != self._describe_axes():
            self._paint_background()
        self._canvas.restore_region(self._background)
        for ax in self.axes:
            for artist in [*self._changing(ax), ax.title]:
                ax.draw_artist(artist)
        pixels = np.asarray(self._canvas.buffer_rgba())
        return Image.fromarray(pixels).convert("RGB")

    def _changing(self, ax: Axes) -> list[Artist]:
        """Return what the drawing function has put on a panel, from back to front."""
        artists = [artist for artist in _contents(ax) if artist not in self._fixed]
        return sorted(artists, key=Artist.get_zorder)

    def _clear(self) -> None:
        for ax in self.axes:
            for artist in self._changing(ax):
                artist.remove()
            ax.containers.clear()
            ax.title.set_text("")
            ax.set_prop_cycle(None)
        for saved in self._first_axes:
            saved.restore()

    def _fix_layout(self) -> None:
        self.figure.draw_without_rendering()
        self.figure.set_layout_engine("none")
        for ax in self.axes:
            ax.set_autoscale_on(False)
            self._first_axes += [_SavedAxis(ax.xaxis), _SavedAxis(ax.yaxis)]
        self.is_new = False

    def _describe_axes(self) -> object:
        """Return all that the background depends on."""
        description = []
        for ax in self.axes:
            for axis in (ax.xaxis, ax.yaxis):
                limits = tuple(axis.get_view_interval())
                ticks = list(axis.get_majorticklocs())
                tick_labels = axis.get_major_formatter().format_ticks(ticks)
                description.append((limits, axis.get_label_text(), ticks, tick_labels))
        return description

    def _paint_background(self) -> None:
        left_out: list[Artist] = []
        for ax in self.axes:
            left_out += [*self._changing(ax), ax.title]
        for artist in left_out:
            artist.set_animated(True)  # the canvas skips an animated artist
        self._canvas.draw()
        for artist in left_out:
            artist.set_animated(False)
        self._background = self._canvas.copy_from_bbox(self.figure.bbox)
        self._background_shows = self._describe_axes()


class _SavedAxis:
    """The scale, limits, ticks and label of an axis, which a drawing function may change."""

    def __init__(self, axis: Axis) -> None:
        self.axis: Any = axis
        self.scale = axis.get_scale()
        self.limits = tuple(axis.get_view_interval())
        self.locator = axis.get_major_locator()
        self.formatter = axis.get_major_formatter()
        self.label = axis.get_label_text()

    def restore(self) -> None:
        axis = self.axis
        if axis.get_scale() != self.scale:
            axis.axes.set(**{f"{axis.axis_name}scale": self.scale})
        axis.set_view_interval(*self.limits, ignore=True)
        axis.set_major_locator(self.locator)
        axis.set_major_formatter(self.formatter)
        axis.label.set_text(self.label)


def _empty_figure(panels: int | str, height: float, zoom: float) -> tuple[Figure, tuple[Axes, ...]]:
    rows = panels.split(";") if isinstance(panels, str) else [range(panels)]
    mosaic: Any = [list(row) for row in rows]
    width, _ = figure_size(len(mosaic[0]), 1, height)
    # Text and lines are measured in inches, so fewer inches in as many pixels make them larger.
    figure = Figure(
        figsize=(width / zoom, height / zoom),
        dpi=matplotlib.rcParams["figure.dpi"] * zoom,
        layout="constrained",
    )
    axes = figure.subplot_mosaic(mosaic)
    return figure, tuple(axes[name] for name in sorted(axes))


def _without_symmetry(target: Any) -> Matrix:
    """Return the target with each point moved a little, in the same way at every call.

    A map and its mirror image can fit a target equally well, as they do when the target is a line.
    Rounding error would then choose between them, and differently on each processor.
    """
    points = np.asarray(getattr(target, "coords", target), dtype=float)
    points = padded(points[:, :2], 2)
    size = np.ptp(points, axis=0).max() or 1.0
    shifts = np.random.default_rng(0).uniform(-1, 1, points.shape)
    shifts -= shifts.mean(axis=0)
    return np.asarray(points + TIE_BREAK * size * shifts)


def _contents(ax: Axes) -> list[Artist]:
    artists: list[Artist] = [*ax.images, *ax.patches, *ax.collections]
    artists += [*ax.lines, *ax.texts, *ax.artists]
    legend = ax.get_legend()
    if legend is not None:
        artists.append(legend)
    return artists
