"""Examine each frame of an explorer while the site is built, so that no frame is drawn twice.

This runs in the chapters' kernels. It leaves a list of faults for each explorer.
"""

import json
from pathlib import Path
from unittest.mock import patch

import numpy as np
from matplotlib.collections import PathCollection

from mdslab.workbook.explorers.definition import Explorer

plain_frames = Explorer.frames


def install(folder):
    def frames(explorer):
        faults = []
        yield from examined_frames(explorer, faults)
        Path(folder, explorer.name).write_text(json.dumps(faults), "utf-8")

    Explorer.frames = frames


def examined_frames(explorer, faults):
    view = explorer.new_view()
    default = explorer.picture(view, explorer.default).tobytes()
    maps = [ax for ax in view.axes if ax.get_xlabel().startswith("axis")]
    limits = [ax.axis() for ax in maps]
    changing, pictures = set(), {}
    with patch.object(explorer, "new_view", lambda: view):
        for state, picture in plain_frames(explorer):
            pictures[state] = hash(picture.tobytes())
            if pictures[state] != hash(default):
                changing |= {k for k, at in enumerate(state) if at != explorer.default[k]}
            found = list(out_of_place(view))
            if not np.allclose([ax.axis() for ax in maps], limits, rtol=1e-7, atol=0):
                found.append("a map's limits have moved")
            faults += [f"{explorer.describe(state)}: {fault}" for fault in found]
            yield state, picture
    if changing != set(range(len(explorer.controls))):
        faults.append("a control changes no picture")
    for state in list(pictures)[::-7]:
        if hash(explorer.picture(view, state).tobytes()) != pictures[state]:
            faults.append(f"{explorer.describe(state)}: it depends on the frames before it")


def out_of_place(view):
    for ax in view.axes:
        dots = [c.get_offsets() for c in ax.collections if isinstance(c, PathCollection)]
        places = ax.transData.transform(np.vstack([np.empty((0, 2)), *dots]))
        if not all(ax.bbox.contains(x, y) for x, y in places):
            yield "a dot is outside its panel"
        title = ax.title.get_window_extent()
        if not 0 <= title.x0 <= title.x1 <= view.figure.bbox.x1:
            yield f"the title {ax.get_title()!r} is cut off"
