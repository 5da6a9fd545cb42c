"""On a hub the save hook sees every notebook, so it must change our stills and nothing else."""

from copy import deepcopy

import matplotlib.pyplot as plt
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from IPython.utils.capture import capture_output

from mdslab.save_hook import WIDGET
from mdslab.workbook import Slider, Upload, explorer, hands_on, show
from mdslab.workbook.lab import before_save

LIVE = {"image/png": "AAAA", "text/html": "<b>live</b>", WIDGET: {"model_id": "1"}}
ALT = {"image/png": {"alt": "A line."}}


def saved(data, metadata):
    output = deepcopy({"output_type": "display_data", "data": data, "metadata": metadata})
    before_save({"type": "notebook", "content": {"cells": [{"outputs": [output]}]}}, path="a")
    assert output["metadata"] == metadata
    return output["data"]


@pytest.fixture
def displayed():
    def capture(action):
        with capture_output() as captured:
            action()
        assert captured.outputs
        return [(output.data, output.metadata) for output in captured.outputs]

    InteractiveShell.instance()
    yield capture
    InteractiveShell.clear_instance()


def test_our_outputs_lose_their_live_forms(displayed):
    line = explorer("A line.", panels=1, k=Slider("k", [1, 2]))(lambda view, k: None)
    plt.plot([0, 1])
    for action, live in [
        (lambda: show("A line."), "text/html"),
        (lambda: display(line), WIDGET),
        (lambda: display(Upload()), WIDGET),
    ]:
        for data, metadata in displayed(action):
            assert data.keys() - saved(data, metadata).keys() == {live}


def test_a_hands_on_figure_is_saved_whole(displayed):
    ((data, metadata),) = displayed(lambda: display(hands_on.springs()))
    assert "<script" in data["text/html"] and saved(data, metadata) == data


@pytest.mark.parametrize("text", ["Figure: A line.", ["Explorer (k: 1): ", "A line."]])
def test_so_do_those_of_the_release(text):
    assert saved(LIVE | {"text/plain": text}, ALT).keys() == {"image/png", "text/plain"}


@pytest.mark.parametrize(
    ("text", "metadata"),
    [
        ("Canvas(toolbar=Toolbar())", {}),  # ipympl
        ("<IPython.core.display.Image object>", ALT),
        ("Figure: another", ALT),
        ("Figure: A line.", {}),
        ("Figure: A line.", {"image/png": "salt"}),
        ("", {"image/png": None, "mdslab": ["still"]}),
    ],
)
def test_other_outputs_are_untouched(text, metadata):
    assert saved(LIVE | {"text/plain": text}, metadata) == LIVE | {"text/plain": text}


@pytest.mark.parametrize(
    "model",
    [
        {"type": "file", "content": "text"},
        {"type": "notebook", "content": None},
        {"type": "notebook", "content": {"worksheets": []}},
        {"type": "notebook", "content": {"cells": [{}, {"outputs": [{"text": "1"}]}]}},
    ],
)
def test_other_files_are_untouched(model):
    before = deepcopy(model)
    before_save(model)
    assert model == before
