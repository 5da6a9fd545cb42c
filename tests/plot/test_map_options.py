"""Colours, groups, ellipses, chosen axes, shares and fonts on a map."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgba
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

import mdslab
from mdslab import InputError, MDSWarning, plot

X = np.array([[0.0, 0], [1, 0], [0, 2], [3, 3]])
SIZES = pd.DataFrame({"size": pd.cut([1, 9, 5, 1], 3, labels=["low", "mid", "high"])})
FROM_ONE = mdslab.classical(mdslab.Dissimilarities(pdist(X), "1234"))


@pytest.fixture(autouse=True)
def closed():
    yield
    plt.close("all")


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("colors", [[1, np.nan, 2, 3], [1, None, 2, 3], ["r", None, "b", "g"]])
def test_a_missing_colour_is_grey(colors):
    ax = plot.map(X, colors=colors)
    ax.figure.canvas.draw()
    assert not np.ma.is_masked(ax.collections[0].get_offsets())
    assert_allclose(ax.collections[0].get_facecolors()[1], to_rgba(plot.GREY))


@pytest.mark.parametrize(
    ("groups", "entries"),
    [
        ([10, 2, 10, 1], ["1", "2", "10"]),
        (["b", None, np.nan, "a"], ["a", "b", "(none)"]),
        (pd.DataFrame({"kind": [*"baab"]}), ["a", "b"]),
        (mdslab.from_table(SIZES, "gower").traits["size"], ["low", "mid", "high"]),
        (pd.Series(pd.cut([1, 9, 5, 1], 3, labels=["low", "mid", "high"])), ["low", "mid", "high"]),
    ],
)
def test_a_legend_keeps_the_order_of_its_groups(groups, entries):
    assert legend(plot.map(X, groups=groups)) == entries


def test_an_index_from_zero_is_never_matched_to_labels_from_one():
    ax = plot.map(FROM_ONE, groups=pd.Series([*"abbb"]))
    assert_allclose(ax.collections[0].get_offsets(), FROM_ONE.coords[:1])
    with pytest.raises(InputError, match="5 entries for 4 objects"):
        plot.map(FROM_ONE, groups=pd.Series([*"abbbb"]))


def test_an_ellipse_holds_what_its_legend_says():
    points = np.random.default_rng(0).standard_normal((4000, 2)) @ [[3, 1], [0, 0.5]]
    with pytest.warns(MDSWarning, match="have none: b"):
        ax = plot.map(points, groups=["a"] * 3998 + ["b"] * 2, ellipses=True)
    (ellipse,) = ax.patches
    on_unit_circle = ellipse.get_patch_transform().inverted().transform(points)
    assert np.mean(np.hypot(*on_unit_circle.T) <= 1) == pytest.approx(0.95, abs=0.01)
    assert "95%" in ax.get_legend().get_title().get_text()


def test_chosen_axes_hold_for_what_is_drawn_over_the_map():
    fit = mdslab.classical(mdslab.datasets.morse(), 3)
    ax = plot.map(fit, dims=(3, 1))
    assert_allclose(ax.collections[0].get_offsets(), fit.coords[:, [2, 0]])
    assert ax.get_xlabel().startswith("axis 3") and ax.get_ylabel().startswith("axis 1")
    across, up = np.ptp(plot.arrows(fit, fit.coords[:, 2], ax=ax).patches[0].get_xy(), axis=0)
    assert across > 10 * up


@pytest.mark.parametrize(
    ("n", "metric", "whole"),
    [(20, "euclidean", "variance"), (20, "cityblock", "Σ|λ|"), (301, "cityblock", "Σλ")],
)
def test_an_axis_of_a_classical_map_states_its_share(n, metric, whole):
    fit = mdslab.classical(pdist(np.random.default_rng(0).random((n, 4)), metric))
    label = plot.map(fit).get_ylabel()
    assert ("eigenvalues" in vars(fit)) == (n <= 300)
    total = fit.eigenvalues.sum() if whole == "Σλ" else np.abs(fit.eigenvalues).sum()
    assert label == f"axis 2, {fit.eigenvalues[1] / total:.1%} of {whole}"


def test_a_letter_that_the_usual_font_lacks_comes_from_another():
    names = ["の", "B", "C", "D"]  # matplotlib's STIX fonts have it, and DejaVu Sans has not
    fit = mdslab.classical(mdslab.Dissimilarities(pdist(X), names))
    for ax in (plot.map(fit, groups=names), plot.heatmap(fit.delta), plot.stress_per_point(fit)):
        ax.figure.canvas.draw()  # matplotlib would warn of a missing glyph
    assert legend(plot.map(fit, groups=names))[-1] == "の"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"colors": ["oak", "ash", "oak", "elm"]}, "'oak'.*groups="),
        ({"colors": 3}, "neither a colour"),
        ({"groups": 3}, "group of each object"),
        ({"colors": [1, 2]}, "2 entries for 4 objects"),
        ({"dims": (0, 1)}, "counted from 1"),
        ({"dims": (1, 3)}, "This map has 2"),
        ({"dims": (1, 1)}, "different axes"),
        ({"ellipses": True}, "groups="),
    ],
)
def test_a_refusal(options, message):
    with pytest.raises(InputError, match=message):
        plot.map(X, **options)
