import asyncio
import subprocess
import sys
from base64 import b64decode
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import ipywidgets
import numpy as np
import pytest
from numpy.testing import assert_allclose

from mdslab import InputError, plot, read
from mdslab.save_hook import WIDGET, keep_stills
from mdslab.workbook import Choice, Slider, Switch, Upload, explorer, figures
from mdslab.workbook.explorers import definition
from mdslab.workbook.explorers import live as live_module
from mdslab.workbook.explorers.live import PAUSE
from mdslab.workbook.explorers.view import View
from tests.notebooks.frame_checks import examined_frames

POINTS = np.random.default_rng(0).standard_normal((6, 2))


def test_each_kind_of_widget_delivers_its_value():
    seen = []

    @explorer("alt", a=Slider("a", [0.5, 2], play=True), b=Choice("b", "xy"), c=Switch("c"))
    def demo(view, a, b, c):
        seen.append((a, b, c))
        view.axes[0].set_title(f"{a} {b} {c}")

    live, pictures = demo.live(), set()
    for widget, value in zip(live.inputs, [1, 1, True], strict=True):
        widget.value = value
        pictures.add(bytes(live.image.value))
    assert seen == [(0.5, "x", False), (2, "x", False), (2, "y", False), (2, "y", True)]
    assert len(pictures) == 3


def test_a_map_never_flips_and_leaves_no_trace():
    @explorer("alt", panels=1, k=Slider("k", range(3)))
    def demo(view, k):
        x = view.steady([POINTS, -POINTS[:, ::-1], POINTS / 2][k])
        plot.map(x, "ABCDEF", title=str(k // 2), ax=view.axes[0])

    view = demo.new_view()
    pictures = [np.asarray(demo.picture(view, [k]), float) for k in (0, 2, 1)]
    assert_allclose(view.anchor, POINTS)
    assert (
        np.abs(pictures[2] - pictures[0]).mean() < 0.01 < np.abs(pictures[1] - pictures[0]).mean()
    )


def test_a_frame_does_not_depend_on_the_frames_before_it():
    maps = [POINTS, POINTS[:, :1], POINTS[::-1] * [1, -1]]

    @explorer("alt", panels=2, height=1.5, k=Slider("k", range(3)))
    def demo(view, k):
        left, right = view.axes
        plot.map(view.steady(maps[k]), room=2 * POINTS, ax=left)
        if k == 1:
            right.set(yscale="log", ylim=(1, 9), xlim=(5, 0), xticks=[1, 2], xlabel="only here")

    stored = {state: picture.tobytes() for state, picture in demo.frames()}
    for order in ([(2,), (1,), (0,)], [(1,), (2,), (0,)]):
        view = demo.new_view()
        for state in order:
            assert demo.picture(view, state).tobytes() == stored[state], (order, state)


@pytest.mark.parametrize("target", [POINTS * [1, 0], np.zeros((6, 2))], ids=["line", "point"])
def test_rounding_does_not_choose_between_mirror_images(target):
    view, rng = View(1, 1), np.random.default_rng(1)
    expected = view.steady(POINTS, first=target)
    for columns in permutations(range(2)):
        for signs in ([1, 1], [1, -1], [-1, 1], [-1, -1]):
            rounded = target + 1e-13 * np.ptp(target) * rng.standard_normal(target.shape)
            mirrored = POINTS[:, columns] * signs
            assert_allclose(view.steady(mirrored, first=rounded), expected, atol=1e-6)


def test_a_background_is_drawn_once_and_stays():
    calls = []

    def key(view):
        calls.append([ax.get_subplotspec().rowspan.start for ax in view.axes])
        view.axes[0].axhspan(0, 1, color="red")

    @explorer("alt", panels="CC;AB", height=2, zoom=2, background=key, on=Switch("on"))
    def demo(view, on):
        view.axes[0].set_xlim(0, 1 + on)

    for _, picture in demo.frames():
        assert (np.asarray(picture) == [255, 0, 0]).all(axis=2).any()
        assert picture.size == View(2, 2).paint(lambda: None).size
    assert calls == [[1, 1, 0]]


def test_a_control_may_have_the_name_of_an_option():
    seen = []

    @explorer("alt", zoom=Slider("zoom", [3, 4]), background=Switch("background"))
    def demo(view, zoom, background):
        seen.append((zoom, background))

    demo.live()
    assert seen == [(3, False)]
    with pytest.raises(TypeError, match="power must be a Slider"):
        explorer("alt", power=[1, 2, 3])


def test_a_menu_offers_more_in_the_notebook_than_the_site_stores():
    seen = []

    @explorer("alt", panels=1, letter=Choice("letter", "ab", live_only="abc"))
    def demo(view, letter):
        seen.append(letter)

    demo.live().inputs[0].label = "c"
    assert seen == ["a", "c"] and list(demo.states()) == [(0,), (1,)]


def test_changed_limits_repaint_the_ticks():
    @explorer("alt", panels=1, top=Slider("top", [1, 5]))
    def demo(view, top):
        view.axes[0].set_ylim(0, top)

    assert len({picture.tobytes() for _, picture in demo.frames()}) == 2


def test_later_cells_cannot_disturb_an_explorer():
    seen = []
    notebook = {"explorer": explorer, "Switch": Switch, "data": np.ones(2), "note": seen.append}
    source = """
def total():
    return sum(data[k] for k in range(2))

@explorer("alt", on=Switch("on"))
def demo(view, on):
    note(total())

data *= 5
data = total = None
"""
    exec(source, notebook)
    list(notebook["demo"].frames())
    assert set(seen) == {2}


def test_a_failing_frame_is_named_and_shown():
    @explorer("alt", k=Slider("divisor", [1, 0]))
    def demo(view, k):
        view.axes[0].set_title(str(1 / k))

    with pytest.raises(ZeroDivisionError) as caught:
        list(demo.frames())
    assert caught.value.__notes__ == ["in explorer demo, at divisor: 0"]
    live = demo.live()
    with pytest.raises(ZeroDivisionError):
        live.inputs[0].value = 1
    assert "could not be drawn" in live.box.children[-1].value


def test_in_a_kernel_the_callback_returns_at_once_and_only_the_newest_value_is_drawn():
    seen = []

    @explorer("alt", panels=1, k=Slider("k", range(5)))
    def demo(view, k):
        seen.append(k)

    async def drag(live):
        for positions in ([1, 2, 3], [4]):
            before = list(seen)
            for live.inputs[0].value in positions:
                assert seen == before
            await asyncio.sleep(2 * PAUSE)

    with ThreadPoolExecutor(1) as pool:  # Playwright may have a loop running in this thread
        pool.submit(asyncio.run, drag(demo.live())).result()
    assert seen == [0, 3, 4]


def test_at_rest_each_frame_that_one_move_reaches_is_drawn_ahead_once_and_quietly(
    monkeypatch, capsys
):
    monkeypatch.setattr(live_module, "REST", 0)
    seen = []

    @explorer("alt", panels=1, height=1, k=Slider("k", range(4), default=1), on=Switch("on"))
    def demo(view, k, on):
        seen.append((k, on))
        if k != 1:
            print(1 / k)

    async def rest_and_move():
        live = demo.live()
        while len(seen) < 5:
            await asyncio.sleep(PAUSE)
        live.inputs[0].value = 3
        while len(seen) < 6:
            await asyncio.sleep(PAUSE)
        return live

    with ThreadPoolExecutor(1) as pool:
        live = pool.submit(asyncio.run, asyncio.wait_for(rest_and_move(), 60)).result()
    assert seen == [(1, False), (0, False), (2, False), (1, True), (3, False), (3, True)]
    assert capsys.readouterr().out == ""
    with pytest.raises(ZeroDivisionError):  # the fault is shown once someone asks for that frame
        live.frames.jpeg((0, 0))


def test_the_examination_of_frames_finds_each_kind_of_fault():
    drawn = []

    @explorer("alt", panels=1, height=1, k=Slider("k", range(2)))
    def faulty(view, k):
        drawn.append(k)
        view.axes[0].scatter([9 * k], [0])
        view.axes[0].set(xlabel="axis 1", xlim=(-1, 1 + k), title=f"{len(drawn)} " * (1 + 99 * k))

    @explorer("alt", panels=1, height=1, on=Switch("on"))
    def dead(view, on):
        pass

    faults = []
    assert sum(len(list(examined_frames(demo, faults))) for demo in (faulty, dead)) == 4
    said = ["outside its panel", "cut off", "limits have moved", "frames before", "no picture"]
    assert len(faults) == 5 and all(map(str.__contains__, faults, said))


def test_a_stored_explorer_says_how_to_wake_it(monkeypatch):
    outputs = []
    for module in (definition, figures):
        monkeypatch.setattr(module, "display", lambda *a, **options: outputs.append((*a, options)))
    explorer("alt", panels=1, on=Switch("on"))(lambda view, on: None)._ipython_display_()
    (still, _), (line, options) = outputs
    assert WIDGET in line  # JupyterLab prefers it, so a live explorer says nothing
    keep_stills({"cells": [{"outputs": [{"data": line, **options}]}]})
    assert line.keys() == {"text/markdown", "text/plain"} and "Run All" in line["text/markdown"]
    assert b64decode(still._repr_mimebundle_()[0]["image/png"]).startswith(b"\x89PNG")


def test_an_uploaded_file_reaches_the_kernel(monkeypatch):
    button = ipywidgets.FileUpload()
    monkeypatch.setattr(ipywidgets, "FileUpload", lambda **_: button)
    monkeypatch.setattr(Upload, "_last", None)
    upload = Upload()
    upload._ipython_display_()
    file = {"name": "my table.csv", "type": "text/csv", "size": 3}
    if ipywidgets.__version__.startswith("7."):  # what each version's front end sends
        button.set_state({"metadata": [file], "data": [memoryview(b"a,b")], "_counter": 1})
    else:
        button.set_state({"value": [file | {"content": memoryview(b"a,b"), "last_modified": 0}]})
    assert (upload.path.name, upload.path.read_bytes()) == ("my table.csv", b"a,b")

    after_run_all = Upload()
    with after_run_all.reading(None, otherwise="example.csv") as path:
        assert path == upload.path
    with after_run_all.reading("typed.csv", otherwise="example.csv") as path:
        assert path.name == "typed.csv"
    with pytest.raises(InputError) as refusal, upload.reading(None, "example.csv") as path:
        read(path)
    (message,) = refusal.value._render_traceback_()
    assert "you uploaded" in message and "my table.csv: the file holds no rows" in message


@pytest.mark.slow
@pytest.mark.install
def test_all_of_this_holds_on_the_oldest_ipywidgets_that_we_allow(tmp_path):
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", tmp_path]
    subprocess.run([*pip, "ipywidgets==7.7.2", "ipython_genutils"], check=True)
    script = f"""
import sys
sys.path.insert(0, {str(tmp_path)!r})
import ipywidgets, pytest
assert ipywidgets.__version__ == "7.7.2"
sys.exit(pytest.main([{__file__!r}, "-m", "not install", "-p", "no:cacheprovider"]))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
