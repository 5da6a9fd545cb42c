"""Where the panels of a figure lie, so that a phone can show them one under another."""

from itertools import pairwise
from typing import Any

from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

PAD = 3  # pixels


def panel_boxes(figure: Figure) -> list[list[int]]:
    """Return left, top, width and height in pixels for each part of a drawn figure.

    A panel reaches to its neighbour, which takes in its colour bar and leaves room for the longer
    title of another frame. A figure with no two panels side by side has no parts.
    """
    rows: dict[int, dict[int, Any]] = {}
    spans: dict[tuple[int, int], range] = {}  # the rows that each panel covers
    for ax in figure.axes:
        cell = ax.get_subplotspec()
        if cell and ax.get_visible() and ax.get_label() != "<colorbar>":
            cell = cell.get_topmost_subplotspec()
            row, box = rows.setdefault(cell.rowspan.start, {}), ax.get_tightbbox()
            if box:
                spans[cell.rowspan.start, cell.colspan.start] = cell.rowspan
                row[cell.colspan.start] = Bbox.union([box, row.get(cell.colspan.start, box)])
    if all(len(row) < 2 for row in rows.values()):
        return []
    width, height = figure.bbox.size
    parts = [part.get_window_extent().padded(PAD) for part in (*figure.texts, *figure.legends)]
    for top, row in rows.items():
        columns = sorted(row)
        edges = [*(max(row[k].x0 - PAD, 0) for k in columns), width]
        for k, (left, right) in zip(columns, pairwise(edges), strict=True):
            as_tall = [row[j] for j in row if spans[top, j] == spans[top, k]]
            lowest = min(box.y0 for box in as_tall) - PAD
            highest = max(box.y1 for box in row.values()) + PAD
            parts.append(Bbox([[left, lowest], [right, highest]]))
    parts.sort(key=lambda part: (-part.y1, part.x0))
    return [[round(v) for v in (p.x0, height - p.y1, p.width, p.height)] for p in parts]
