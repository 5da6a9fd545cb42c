"""A problem's small pictures, as SVG in black and white.

They are not drawn by matplotlib, which would need minutes for the sheets of a large class, and
whose output changes from one release to the next.
"""

from collections.abc import Sequence
from html import escape

WIDTH, HEIGHT = 300, 270
LEFT, RIGHT, TOP, BOTTOM = 62, 278, 16, 232  # the frame is a square, so a map has equal scales

Range = tuple[float, float]


class Chart:
    """A frame with a title on each axis. Its methods take the coordinates of the data."""

    def __init__(self, x_title: str, x_range: Range, y_title: str, y_range: Range) -> None:
        self._x_range, self._y_range = x_range, y_range
        self._parts = [
            f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
            f'<path d="M{LEFT} {TOP}H{RIGHT}V{BOTTOM}H{LEFT}Z" fill="none" stroke="#777"/>',
            _text((LEFT + RIGHT) / 2, HEIGHT - 5, x_title),
            f'<g transform="rotate(-90)">{_text(-(TOP + BOTTOM) / 2, LEFT - 34, y_title)}</g>',
        ]

    def ticks(self, xs: Sequence[int], ys: Sequence[int]) -> None:
        for x in xs:
            self._parts.append(_text(self._x(x), BOTTOM + 15, str(x)))
        for y in ys:
            self._parts.append(_text(LEFT - 14, self._y(y) + 4, str(y)))

    def dot(self, x: float, y: float, *, ringed: bool = False) -> None:
        place = f'cx="{self._x(x):.1f}" cy="{self._y(y):.1f}"'
        self._parts.append(f'<circle {place} r="2.8"/>')
        if ringed:
            self._parts.append(f'<circle {place} r="7" fill="none" stroke="black"/>')

    def label(self, x: float, y: float, text: str, *, above: float = 6) -> None:
        self._parts.append(_text(self._x(x), self._y(y) - above, text))

    def line(self, points: Sequence[tuple[float, float]], *, width: float = 1.5) -> None:
        path = " ".join(f"{self._x(x):.1f},{self._y(y):.1f}" for x, y in points)
        style = f'fill="none" stroke="#888" stroke-width="{width}"'
        self._parts.append(f'<polyline points="{path}" {style}/>')

    def svg(self) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
            f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13" '
            f'text-anchor="middle">{"".join(self._parts)}</svg>'
        )

    def _x(self, x: float) -> float:
        low, high = self._x_range
        return LEFT + (RIGHT - LEFT) * (x - low) / (high - low)

    def _y(self, y: float) -> float:
        low, high = self._y_range
        return BOTTOM - (BOTTOM - TOP) * (y - low) / (high - low)


def _text(x: float, y: float, text: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}">{escape(text.replace("-", "−"))}</text>'
