"""Point labels that keep clear of each other, of the points and of the frame.

The labels are placed when the figure is drawn, because only then are the layout and the scale of
the axes known. The libraries for this place them once, when called.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D, IdentityTransform

from ..inputs.arrays import Matrix
from .fonts import drawable, font_families

# Directions from a point to its label, the most readable first, tried at each distance in turn.
_ANGLES = np.radians([90, 0, 180, 270, 45, 135, 315, 225, 20, 160, 340, 200, 70, 110, 250, 290])
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_GAPS = np.array([5.0, 13, 23, 36, 52])  # in points
# As multiples of the font size:
LINE_HEIGHT = 1.2
WORD_SPACE = 0.3


class PointLabels(Artist):
    """Labels for points given in data coordinates, in 2-D or 3-D. Empty names are skipped."""

    zorder = 5

    def __init__(
        self,
        points: Matrix,
        names: Sequence[str],
        size: float,
        color: str = "#1a1a1a",
        weight: str = "normal",
    ) -> None:
        super().__init__()
        self._points, self._size = points, size
        names = drawable(names)
        self._named = [i for i, name in enumerate(names) if name]
        style: dict[str, Any] = {"size": size, "color": color, "parse_math": False, "ha": "center"}
        style |= {"family": font_families("".join(names)), "weight": weight}
        self.texts = [
            Text(text=names[i], transform=IdentityTransform(), **style) for i in self._named
        ]
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        ax: Any = self.axes
        if not self.texts or not self.get_visible():
            return
        points, pixel = self._pixels(ax), float(np.asarray(renderer.points_to_pixels(1.0)))
        widths = [text_width(t.get_text(), t.get_fontweight()) + WORD_SPACE for t in self.texts]
        half = np.column_stack([widths, np.full(len(widths), 1.1)]) * self._size * pixel / 2
        others = [a._pixels(ax) for a in ax.artists if isinstance(a, PointLabels)]
        marks = np.vstack(others)
        taken = [np.hstack([marks, np.full_like(marks, 4 * pixel)]), *_taken(ax, self, renderer)]
        anchors = points[self._named]
        centers, far = _arrange(anchors, half, np.vstack(taken), ax.bbox.get_points(), pixel)
        self.boxes = np.hstack([centers, half])
        ends = np.clip(anchors, centers - half, centers + half)
        leaders = np.stack([anchors, ends], axis=1)[far]
        lines = LineCollection(
            list(leaders), colors="#777777", lw=0.6, transform=IdentityTransform()
        )
        corners = centers[:, None] + 0.9 * half[:, None] * [(-1, -1), (1, -1), (1, 1), (-1, 1)]
        veils = PolyCollection(
            list(corners), fc=(1, 1, 1, 0.6), lw=0, transform=IdentityTransform()
        )
        for layer in (veils, lines):
            layer.set_figure(ax.figure)
            layer.draw(renderer)
        for text, (x, y) in zip(self.texts, centers, strict=True):
            text.set_figure(ax.figure)
            text.set_position((x, y - 0.3 * self._size * pixel))
            text.draw(renderer)

    def _pixels(self, ax: Any) -> Matrix:
        points = self._points
        if points.shape[1] == 3:
            projected = np.column_stack([points, np.ones(len(points))]) @ ax.get_proj().T
            points = projected[:, :2] / projected[:, 3:]
        return np.asarray(ax.transData.transform(points))


class CellNumber(Text):
    """Text centered on its place, and drawn from an outline that is kept.

    matplotlib shapes every text anew at each drawing, which is most of the time that an explorer
    takes over a matrix of numbers.
    """

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_text() or not self.get_visible():
            return
        size = float(np.asarray(renderer.points_to_pixels(float(self.get_fontsize()))))
        place = self.get_transform().transform(self.get_position())
        pen = renderer.new_gc()
        pen.set_linewidth(0)
        pen.set_snap(False)
        move = Affine2D().scale(size).translate(*place)
        renderer.draw_path(pen, _centered_outline(self.get_text()), move, to_rgba(self.get_color()))
        pen.restore()


class ShrinkTickLabels(Artist):
    """Draws nothing, but makes the names along an axis of a grid small enough not to touch."""

    zorder = 0  # it acts before the axis is drawn

    def __init__(self, axis: Axis, size: float) -> None:
        super().__init__()
        self.axis, self.size = axis, size
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        texts = self.axis.get_ticklabels()
        if not texts:
            return
        ax = self.axis.axes
        is_x = self.axis is ax.xaxis
        pixels = ax.bbox.width if is_x else ax.bbox.height
        room = pixels / len(texts) * 72 / ax.figure.dpi  # for each name, in points
        needed = LINE_HEIGHT
        if is_x and texts[0].get_rotation() == 0:
            needed = max(text_width(text.get_text()) for text in texts) + WORD_SPACE
        for text in texts:
            text.set_fontsize(min(self.size, room / needed))


@lru_cache(maxsize=4096)
def _centered_outline(number: str) -> Path:
    outline = TextPath((0, 0), number, size=1)
    drawn = np.asarray(outline.vertices)[np.asarray(outline.codes) != Path.CLOSEPOLY]
    return outline.transformed(Affine2D().translate(-(drawn.min(0) + drawn.max(0))[0] / 2, -0.36))


@lru_cache(maxsize=4096)
def text_width(name: str, weight: str = "normal") -> float:
    """Return the width of a name in multiples of the font size."""
    font = FontProperties(family=font_families(name), weight=weight)
    outline = TextPath((0, 0), "|" + name.replace("$", r"\$") + "|", size=10, prop=font).vertices
    return float(np.ptp(np.asarray(outline)[:, 0])) / 10 - 0.35


def _taken(ax: Any, last: PointLabels, renderer: RendererBase) -> list[Matrix]:
    """Return the boxes of the legend and of the labels that were drawn before `last`."""
    layers = [artist for artist in ax.artists if isinstance(artist, PointLabels)]
    boxes = [layer.boxes for layer in layers[: layers.index(last)] if layer.texts]
    if ax.get_legend():
        low, high = ax.get_legend().get_window_extent(renderer).get_points()
        boxes.append(np.hstack([low + high, high - low])[None] / 2)
    return boxes


def _arrange(
    anchors: Matrix, half: Matrix, taken: Matrix, frame: Matrix, pixel: float
) -> tuple[Matrix, Any]:
    """Give each label, crowded ones first, the nearest free place. A box is (x, y, ½w, ½h).

    Returns the centers, and which labels are far enough from their point to need a line.
    """
    gaps = np.repeat(_GAPS, len(_DIRECTIONS))
    directions = np.tile(_DIRECTIONS, (len(_GAPS), 1))
    sides = np.clip(1.5 * directions, -1, 1)
    places = anchors[:, None] + directions * (gaps * pixel)[:, None] + sides * half[:, None]
    outside = np.maximum(frame[0] - places + half[:, None], places + half[:, None] - frame[1])
    fixed = gaps + np.arange(len(gaps)) / 50 + 20 * np.maximum(outside, 0).sum(axis=2)
    fixed += [_overlap(p, h, taken) for p, h in zip(places, half, strict=True)]
    crowding = np.exp(-np.linalg.norm(anchors[:, None] - anchors, axis=2) / (30 * pixel)).sum(1)
    boxes = np.hstack([np.full_like(half, -1e6), half])
    choice = np.zeros(len(anchors), int)
    for _ in range(3):
        clean = True
        for i in np.argsort(-crowding, kind="stable"):
            boxes[i, :2] = -1e6
            clash = _overlap(places[i], half[i], boxes)
            choice[i] = np.argmin(fixed[i] + 2 * clash)
            boxes[i, :2] = places[i, choice[i]]
            clean &= clash[choice[i]] == 0
        if clean:
            break
    return boxes[:, :2], choice >= len(_DIRECTIONS)


def _overlap(places: Matrix, half: Matrix, boxes: Matrix) -> Matrix:
    """Return the cost of putting a label at each place, given the boxes that it must avoid."""
    across = half[0] + boxes[:, 2] - np.abs(places[:, :1] - boxes[:, 0])
    up = half[1] + boxes[:, 3] - np.abs(places[:, 1:] - boxes[:, 1])
    depth = np.maximum(np.minimum(across, up), 0)
    return np.asarray((25 * (depth > 0) + 8 * depth).sum(axis=1))
