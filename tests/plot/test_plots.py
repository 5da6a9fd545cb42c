from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_rgba
from numpy.testing import assert_allclose
from scipy.spatial.distance import squareform

import mdslab
from mdslab import datasets, plot


def drawn_labels(ax):
    ax.figure.canvas.draw()
    return [text for artist in ax.artists for text in artist.texts]


@pytest.mark.parametrize("name", ["us_cities", "european_cities", "ekman", "morse", "voting"])
@pytest.mark.parametrize("dim", [1, 2, 3])
def test_labels_do_not_collide(name, dim):
    fit = mdslab.classical(getattr(datasets, name)(), dim)
    ax = plot.map(fit)
    texts = drawn_labels(ax)
    assert tuple(text.get_text() for text in texts) == fit.delta.names
    boxes = [text.get_window_extent().padded(-1.5) for text in texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert dim == 3 or ax.get_aspect() == 1


def test_labels_are_never_read_as_math():
    names = ["$x$", r"$\nonsense$", "<b>"]
    fit = mdslab.smacof(mdslab.Dissimilarities([3, 4, 5], names, unit=r"$\bad$"))
    assert [text.get_text() for text in drawn_labels(plot.map(fit, groups=names))] == names
    for ax in (plot.heatmap(fit.delta), plot.stress_per_point(fit), plot.shepard(fit)):
        ax.figure.canvas.draw()  # mathtext would refuse \nonsense


def test_scree_marks_kept_and_negative_eigenvalues():
    dots = plot.scree(mdslab.classical(datasets.european_cities())).collections[-1]
    expected = [plot.BLUE] * 2 + [plot.GREY] * 5 + [plot.RED] * 5
    assert_allclose(dots.get_facecolors(), [to_rgba(color) for color in expected])


def test_shepard_leaves_out_missing_pairs_and_its_staircase_rises():
    delta = squareform(datasets.voting().values).copy()
    delta[:5] = np.nan
    ax = plot.shepard(mdslab.nonmetric(delta, init="classical"))
    assert len(ax.collections[0].get_offsets()) == 100
    assert np.all(np.diff(ax.lines[0].get_ydata()) >= 0)


def test_an_arrow_points_where_its_covariate_grows():
    x = np.random.default_rng(0).standard_normal((30, 2))
    ax = plot.arrows(x, 5 * x[:, 1] + 3)
    east, north = ax.artists[-1]._points[0] - x.mean(axis=0)
    assert abs(east) < 1e-9 < north


def test_labels_keep_off_the_arrows():
    x = np.array([[0.1, 0.3], [0.1, -0.3], [-1, 0], [0.8, 0], [0, 1], [0, -1]])
    names = ["beside the shaft", "", "", "", "", ""]
    ax = plot.arrows(x, x[:, 1], ax=plot.map(x, names))
    label = drawn_labels(ax)[0].get_window_extent()
    assert not ax.patches[0].get_window_extent().padded(-5).overlaps(label)


def test_the_worst_pair_is_the_one_drawn():
    fit = mdslab.smacof(datasets.european_cities(), init="classical")
    ends = [fit.labels.index(city) for city in ("Dublin", "Helsinki")]
    assert_allclose(plot.worst_pairs(fit, 1).collections[-1].get_segments()[0], fit.coords[ends])


def test_other_forms_are_drawn_or_refused_with_advice():
    cities = datasets.us_cities()
    ax = plot.heatmap(squareform(cities.values), np.arange(10))
    assert [text.get_text() for text in ax.get_yticklabels()] == list("0123456789")
    solid, large = mdslab.classical(cities, 3), mdslab.landmark(datasets.us_air_pollution())
    for message, draw in {
        "flat axes": lambda: plot.arrows(solid, cities.traits["compass"], ax=plot.map(solid)),
        "landmark_fit": lambda: plot.shepard(large),
        "classical fit": lambda: plot.scree(mdslab.smacof(cities, init="classical")),
        "iterative": lambda: plot.history(solid),
    }.items():
        with pytest.raises(mdslab.InputError, match=message):
            draw()


def test_arrows_show_what_fit_covariates_finds():
    fit, covariates = mdslab.classical(datasets.morse()), datasets.morse_covariates()
    found = mdslab.diagnostics.fit_covariates(fit, covariates, n_permutations=0)
    with_a_constant = np.column_stack([covariates.values, np.ones(36)])
    tips = plot.arrows(fit, with_a_constant).artists[-1]._points[:3]
    reach = 0.9 * np.linalg.norm(fit.coords, axis=1).max()
    expected = found.directions * np.sqrt(found.r_squared)[:, None]
    assert_allclose(tips / reach, [*expected, (0, 0)], atol=1e-12)


def test_proper_names_are_shown_and_labels_still_index():
    air = datasets.us_air_pollution()[["temp", "wind"]]
    fit = mdslab.classical(mdslab.from_table(air, standardize=True))
    shown = {text.get_text() for text in drawn_labels(plot.arrows(fit, air))}
    assert {"Washington DC", "temperature"} <= shown and "Washington" in fit.labels
    assert len(plot.arrows(fit.coords, air).patches) == 2  # with no warning, as chapters call it
    cities = datasets.us_cities()
    for thing in (cities, mdslab.Dissimilarities(cities), mdslab.classical(cities)):
        assert "Los Angeles" in thing._repr_html_() and "LosAngeles" not in thing._repr_html_()
    assert cities["LosAngeles", "Miami"] == cities["Los Angeles", "Miami"]


@pytest.mark.parametrize(
    ("count", "name", "all_named"),
    [(30, "group {}", True), (30, "a very long name of the group {}", False), (90, "{}", False)],
)
def test_many_groups_leave_the_map_most_of_the_figure(count, name, all_named):
    x = np.random.default_rng(0).standard_normal((180, 2))
    ax = plot.map(x, groups=[name.format(k % count) for k in range(180)])
    ax.figure.draw_without_rendering()
    legend, whole = ax.get_legend().get_window_extent(), ax.figure.bbox
    assert legend.height < 0.23 * whole.height and legend.x0 >= 0 and legend.x1 <= whole.x1
    assert ax.bbox.width * ax.bbox.height > 0.55 * whole.width * whole.height
    assert sum(len(dots.get_offsets()) for dots in ax.collections) == 180
    texts = [text.get_text() for text in ax.get_legend().texts]
    assert len(texts) == count if all_named else texts[-1] == f"{count - len(texts) + 1} others"


@pytest.mark.parametrize("n", [18, 24, 32])
@pytest.mark.parametrize("prefix", ["", "A long name, "])
def test_a_heatmaps_names_do_not_touch(n, prefix):
    ax, _ = plot.panels(2, height=4.2)
    plot.heatmap(np.eye(n), [f"{prefix}{k}" for k in range(n)], ax=ax)
    ax.figure.canvas.draw()
    across = [text.get_window_extent() for text in ax.get_xticklabels()]
    down = [text.get_window_extent() for text in ax.get_yticklabels()]
    assert all(across[k].x1 < across[k + 1].x0 for k in range(n - 1))
    assert all(down[k].y0 > down[k + 1].y1 for k in range(n - 1))


def test_a_heatmaps_numbers_stand_in_the_middle_of_their_cells():
    ax = plot.heatmap([[8, np.nan], [88, 808]], numbers=True, limit=1e9)  # the cells stay pale
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, 0]
    for cell in [(0, 0), (0, 1), (1, 1)]:
        x, y = np.round(ax.transData.transform(cell)).astype(int)
        ink = np.argwhere(pixels[y - 40 : y + 41, x - 40 : x + 41] < 128)
        assert_allclose(ink.mean(axis=0), 40, atol=2)
