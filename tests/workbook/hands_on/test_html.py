"""What Python makes of a figure, before any browser has seen it."""

import re
from io import BytesIO
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from PIL import Image

import mdslab
from mdslab.workbook import hands_on
from mdslab.workbook.hands_on.figure import FIGURES, SOURCES, bundle

from .driver import NAMES

MOST_OBJECTS = 60


@pytest.mark.parametrize("name", NAMES)
def test_a_figure_displays_as_one_piece_of_html_with_a_still(made, name):
    figure = made(name)
    forms, metadata = DisplayFormatter().format(figure)
    assert forms == {"text/html": figure.html(), "text/plain": f"Hands-on figure: {figure.alt}"}
    assert metadata == {"mdslab": {"hands_on": name, "title": figure.title, "task": figure.task}}
    assert figure.name == name and len(re.findall(r"[.?](?: |$)", figure.task)) in (1, 2)
    html = figure.html()
    assert html.isascii() and html.count("</script") == 1 and "<!--" not in html
    assert set(re.findall(r"https?://[^\"]+", html)) == {"http://www.w3.org/2000/svg"}
    assert str(Path(mdslab.__file__).parent) not in html
    picture = np.asarray(Image.open(BytesIO(figure.still)).convert("L"))
    assert picture.shape[1] > 500 and 0.005 < np.mean(picture < 200) < 0.5


def test_every_script_has_a_figure_that_uses_it():
    used = bundle(SOURCES / "drawing/frame.js", *(FIGURES / f"{name}.js" for name in NAMES))
    for path in [*SOURCES.rglob("*.js"), *FIGURES.glob("*.js")]:
        assert path.read_text("utf-8").splitlines()[0] in used


def test_a_wrong_name_is_told_the_right_ones():
    with pytest.raises(AttributeError, match=r"no hands-on figure 'spring'.* springs"):
        hands_on.spring()
    assert set(NAMES) < set(dir(hands_on))


def test_the_html_is_the_same_whatever_the_notebook_has_done(made):
    with plt.rc_context({"font.size": 30, "savefig.dpi": 20, "axes.facecolor": "black"}):
        assert hands_on.springs().html() == made("springs").html()
        assert plt.rcParams["font.size"] == 30
    assert not plt.get_fignums()


def test_springs_refuses_too_many_objects_and_its_advice_works():
    delta = mdslab.from_table(np.random.default_rng(0).random((MOST_OBJECTS + 1, 2)))
    with pytest.raises(mdslab.InputError, match="at most 60 objects, and these are 61") as refusal:
        hands_on.springs(delta)
    part = eval(re.search(r"such as (.*), or", str(refusal.value))[1])
    assert len(hands_on.springs(part).data["x"]) == MOST_OBJECTS


def test_springs_refuses_what_smacof_refuses():
    with pytest.raises(mdslab.InputError, match="not symmetric"):
        hands_on.springs([[0, 1, 2], [5, 0, 1], [2, 1, 0]])
    with pytest.raises(mdslab.InputError):
        hands_on.springs([1, np.nan, np.nan, np.nan, np.nan, 1])  # two pieces
