"""One run of each chapter's handout, outside the checkout, serves all the tests here.

It is in this process, so that they can reach its values. nbval's run paints the figures.
"""

from contextlib import chdir
from types import SimpleNamespace
from unittest.mock import patch

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from matplotlib.collections import PathCollection
from PIL import Image

from mdslab.course import chapters
from mdslab.course.chapters import tagged
from mdslab.course.classroom import marking
from mdslab.course.editions import learner_notebooks, routes
from mdslab.workbook.explorers.definition import Explorer
from tools.chapters import CHAPTERS, NOTEBOOKS, asked, execute

pytestmark = pytest.mark.slow


def cells_of(edition, path):
    return nbformat.reads(edition(path, [path.name]).decode(), as_version=4).cells


def blank(figure, file, **_):
    Image.new("RGB", (8, 8)).save(file, "png")


@pytest.fixture(scope="module", params=CHAPTERS, ids=lambda path: path.stem)
def ran(request, tmp_path_factory):
    """On the way, each solved answer of the nbgrader source is tried, and then forgotten."""
    path, names = request.param, {"__name__": "__main__"}
    ran = SimpleNamespace(
        path=path, cells=cells_of(learner_notebooks.handout, path), values=[], marks=[]
    )
    source, elsewhere = cells_of(marking.source, path), tmp_path_factory.mktemp("elsewhere")
    with chdir(elsewhere), plt.rc_context(), patch("matplotlib.figure.Figure.savefig", blank):
        for k, cell in enumerate(ran.cells):
            if tagged(cell, "stub"):
                trial = names | {"display": ran.marks.append}
                for answer_or_test in source[k : k + 2]:
                    execute(answer_or_test.source, trial)
            if cell.cell_type == "code":
                ran.values.append((cell, execute(cell.source, names)))
    return ran


def test_no_stub_passes_its_check_and_every_solution_does(ran):
    replies = [value for cell, value in ran.values if tagged(cell, "check")]
    for exercise, reply, mark in zip(asked(ran.path), replies, ran.marks, strict=True):
        assert (reply.outcome, mark.outcome) == ("untried", "right"), (exercise.name, reply, mark)
        assert "<summary>Hint" in reply._repr_html_()
    assert "# Solution" not in str(ran.cells) and "✓ Right" not in str(ran.cells)


def shorter_routes():
    """Yield each chapter with each route that leaves out some of its code, and is not a repeat."""
    for path in NOTEBOOKS:
        cells = cells_of(learner_notebooks.handout, path)
        seen = [[cell for cell in cells if cell.cell_type == "code"]]
        for route in (routes.MIDDLE, routes.SHORTEST):
            code = [cell for cell in routes.cells_on(route, cells) if cell.cell_type == "code"]
            if routes.steps(path, route) and code not in seen:
                seen.append(code)
                yield pytest.param(path, route, id=f"{path.stem}-{route}")


@pytest.mark.parametrize(("path", "route"), list(shorter_routes()))
def test_a_route_runs_and_is_solved_with_its_other_cells_left_out(path, route, tmp_path):
    names = {"__name__": "__main__"}
    solved = 0
    with chdir(tmp_path), plt.rc_context(), patch("matplotlib.figure.Figure.savefig", blank):
        for cell in routes.cells_on(route, chapters.read(path).cells):
            if cell.cell_type == "code":
                reply = execute(cell.source, names)
                solved += tagged(cell, "solution") and bool(reply)
    assert solved == sum(bool(step.exercise) for step in routes.steps(path, route))


def test_every_frame_draws_within_axes_that_hold_still(ran):
    explorers = [value for _, value in ran.values if isinstance(value, Explorer)]
    prose = "\n".join(cell.source for cell in ran.cells if cell.cell_type == "markdown")
    assert explorers or "**Your task.**" in prose
    assert prose.count("Things to try") == len(explorers)
    for explorer in explorers:
        view = explorer.new_view()
        default = explorer.picture(view, explorer.default).tobytes()
        maps = [ax for ax in view.axes if ax.get_xlabel().startswith("axis")]
        limits = [ax.axis() for ax in maps]
        changes, pictures = set(), {}
        for state in explorer.states():
            picture = explorer.picture(view, state).tobytes()
            pictures[state] = hash(picture)
            changes |= {
                k
                for k, position in enumerate(state)
                if picture != default and position != explorer.default[k]
            }
            np.testing.assert_allclose([ax.axis() for ax in maps], limits)
            for ax in view.axes:
                dots = [c.get_offsets() for c in ax.collections if isinstance(c, PathCollection)]
                for x, y in ax.transData.transform(np.vstack([np.empty((0, 2)), *dots])):
                    assert ax.bbox.contains(x, y), (explorer.name, explorer.describe(state))
                title = ax.title.get_window_extent()
                assert 0 <= title.x0 <= title.x1 <= view.figure.bbox.x1, ax.get_title()
        assert changes == set(range(len(explorer.controls)))
        for state in list(pictures)[::-7]:  # the same frames, reached from others
            again = explorer.picture(view, state).tobytes()
            assert hash(again) == pictures[state], (explorer.name, explorer.describe(state))
