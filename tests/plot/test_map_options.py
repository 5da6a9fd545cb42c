"""Colours, groups, ellipses, chosen axes, shares and fonts on a map."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex, to_rgba
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

import mdslab
from mdslab import InputError, MDSWarning, plot
from mdslab.plot.picture import save_map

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


def drawn_colors(ax):
    """The colour of each point of X, in its order."""
    ax.figure.draw_without_rendering()
    found = {}
    for dots in ax.collections:
        found.update(zip(map(tuple, dots.get_offsets()), dots.get_facecolors(), strict=True))
    return [to_hex(found[tuple(point)]) for point in X]


@pytest.mark.parametrize(
    ("colors", "wanted", "in_legend"),
    [
        ({"b": "k", "a": "r"}, "krrk", "rk"),
        (["r", "k"], "krrk", "rk"),
        ({"a": "r"}, [plot.GREY, "r", "r", plot.GREY], ["r", plot.GREY]),
        ("g", "gggg", "gg"),
        (["k", "r", "g", "k"], "krgk", ["#333333", "k"]),
        ({3: "k", 2: "g", 1: "r", 0: "k"}, "krgk", ["#333333", "k"]),
        ([0, 1, 1, 1], ["#440154", "#fde725", "#fde725", "#fde725"], ["#333333"] * 2),
    ],
)
def test_groups_take_the_colours_that_are_given(colors, wanted, in_legend):
    ax = plot.map(X, groups=[*"baab"], colors=colors)
    assert drawn_colors(ax) == [to_hex(color) for color in wanted]
    marks = ax.get_legend().legend_handles
    assert [to_hex(mark.get_facecolor()[0]) for mark in marks] == [*map(to_hex, in_legend)]


@pytest.mark.parametrize("option", ["groups", "colors"])
def test_numbers_with_a_stray_text_get_a_scale_and_that_object_is_grey(option):
    ph = ["not collected", None, *(f"{value:.2f}" for value in np.linspace(4, 9, 28))]
    with pytest.warns(MDSWarning, match="with 'not collected' in place of a number are grey"):
        ax = plot.map(np.random.default_rng(0).random((30, 2)), **{option: ph})
    ax.figure.draw_without_rendering()
    (dots,) = ax.collections
    assert dots.get_clim() == (4, 9)
    assert [to_hex(color) == plot.GREY for color in dots.get_facecolors()[:3]] == [1, 1, 0]


def test_groups_that_are_coded_by_numbers_keep_their_legend():
    ax = plot.map(np.random.default_rng(0).random((48, 2)), groups=[*range(12)] * 4)
    assert len(legend(ax)) == 12


def test_no_group_has_the_colour_of_an_arrow():
    x = np.random.default_rng(0).random((24, 2))
    ax = plot.arrows(x, x[:, 0], ax=plot.map(x, groups=[*"abcdefgh"] * 3))
    of_groups = {to_hex(dots.get_facecolors()[0]) for dots in ax.collections}
    assert to_hex(ax.patches[0].get_facecolor()) not in of_groups


def test_a_pdf_has_no_type_3_font(tmp_path):
    plot.map(FROM_ONE).figure.savefig(tmp_path / "map.pdf")
    written = (tmp_path / "map.pdf").read_bytes()
    assert b"/CIDFontType2" in written and b"/Type3" not in written


def test_the_heading_of_a_colour_bar_is_never_read_as_math(tmp_path):
    rows = [f"s{k},{k},{k}.5" for k in range(12)]
    (tmp_path / "table.csv").write_text("\n".join(["name,x,$y^$", *rows]))
    fit = mdslab.classical(mdslab.read(tmp_path / "table.csv", kind="table", columns=["x"]), 1)
    save_map(fit, tmp_path / "map.svg", "svg", "$y^$")
    assert "$y^$" in (tmp_path / "map.svg").read_text("utf-8")
