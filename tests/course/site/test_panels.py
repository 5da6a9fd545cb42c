"""The windows through which a phone shows a figure lose none of it."""

import numpy as np
import pytest

from mdslab import plot
from mdslab.course.site.panels import panel_boxes


@pytest.mark.parametrize(("columns", "rows"), [(2, 1), (3, 2)])
def test_each_panel_gets_a_window_and_together_they_hold_all_the_ink(columns, rows):
    first, *others = plot.panels(columns, rows, height=3)
    plot.heatmap(np.eye(3), "ABC", title="With a colour bar", ax=first)
    for ax in others:
        plot.map(np.eye(3)[:, :2], groups="xxy", title="With a legend", ax=ax)
    first.figure.suptitle("Over all")
    first.figure.canvas.draw()
    ink = np.asarray(first.figure.canvas.buffer_rgba())[..., :3].min(axis=2) < 200
    boxes = panel_boxes(first.figure)
    assert len(boxes) == 1 + columns * rows
    for x, y, width, height in boxes:
        assert width < 1.25 * ink.shape[1] / columns
        ink[max(y, 0) : y + height, x : x + width] = False
    assert not ink.any()


def test_one_column_is_left_whole():
    assert panel_boxes(plot.heatmap(np.eye(3)).figure) == []
    assert panel_boxes(plot.panels(1, 2)[0].figure) == []
