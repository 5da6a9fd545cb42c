"""The code that chapters 11 and 12 write for themselves, against scikit-learn and R."""

import json
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy.spatial.distance import pdist
from sklearn.decomposition import KernelPCA
from sklearn.manifold import TSNE, Isomap

import mdslab
from mdslab.course import chapters
from mdslab.formulas import distances
from tools.chapters import ROLES, execute

pytestmark = pytest.mark.slow

REFERENCE = json.loads((Path(__file__).parents[1] / "reference.json").read_text(encoding="utf-8"))


def mathematics(number):
    """Return the variables of a chapter's shown cells, and of those folded to hide an answer."""
    (path,), names = chapters.find(number), {}
    with plt.rc_context():
        for cell in chapters.read(path).cells:
            hides_an_answer = "this shows the answer" in cell.source.partition("\n")[0]
            skipped = ROLES if hides_an_answer else (*ROLES, "folded")
            if cell.cell_type == "code" and not chapters.tagged(cell, *skipped):
                execute(cell.source, names)
    return names


@pytest.fixture(scope="module")
def family():
    return mathematics("11")


@pytest.fixture(scope="module")
def river():
    return mathematics("12")


def cloud(n):
    return np.random.default_rng(n).standard_normal((n, 4)) * [3, 2, 1, 1]


@pytest.mark.parametrize("name", [k for k, v in REFERENCE.items() if "sammon_stress" in v])
def test_sammon_mapping_reaches_the_stress_of_mass(family, name):
    data = getattr(mdslab.datasets, name)()
    if name == "us_air_pollution":
        data = mdslab.from_table(data, standardize=True)
    stress = family["sammon"](data.values).normalized_stress
    assert stress == pytest.approx(REFERENCE[name]["sammon_stress"], rel=1e-4)


@pytest.mark.parametrize(("n", "k"), [(20, 4), (60, 5), (90, 12)])
def test_isomap(family, n, k):
    ours = family["isomap"](family["neighbour_graph"](distances(cloud(n)), k))
    assert np.allclose(pdist(ours), pdist(Isomap(n_neighbors=k).fit_transform(cloud(n))))


@pytest.mark.parametrize(("n", "width"), [(10, 1), (40, 2.5), (70, 10)])
def test_kernel_pca(family, n, width):
    theirs = KernelPCA(2, kernel="rbf", gamma=0.5 / width**2).fit_transform(cloud(n))
    assert np.allclose(pdist(family["kernel_pca"](distances(cloud(n)), width)), pdist(theirs))


@pytest.mark.parametrize(("n", "perplexity"), [(25, 5), (50, 15)])
def test_tsne_has_the_same_loss_and_descends_as_far(family, n, perplexity):
    theirs = TSNE(perplexity=perplexity, method="exact", random_state=0).fit(cloud(n))
    p = family["chances"](distances(cloud(n)), perplexity)
    loss, _ = family["divergence"](p, theirs.embedding_.astype(float))
    assert loss == pytest.approx(theirs.kl_divergence_, rel=2e-3)
    ours, _ = family["divergence"](p, family["tsne"](distances(cloud(n)), perplexity))
    assert ours < 1.2 * loss


def test_the_gradient_of_tsne_is_that_of_its_loss(family):
    p, x = family["chances"](distances(cloud(12)), 4), cloud(12)[:, :2]
    nudges = 1e-6 * np.eye(x.size).reshape(-1, *x.shape)
    rises = [family["divergence"](p, x + h)[0] - family["divergence"](p, x - h)[0] for h in nudges]
    assert np.allclose(family["divergence"](p, x)[1].ravel(), np.divide(rises, 2e-6), atol=1e-7)


def test_the_ordinations_of_the_doubs_match_vegan(river):
    doubs = REFERENCE["doubs"]
    assert len(river["bray"]) == doubs["n"]
    assert np.allclose(river["pcoa"].eigenvalues[:3], doubs["leading_eigenvalues"], atol=1e-8)
    best = doubs["best_known_stress1"]["ordinal_primary"]
    assert river["nmds"].stress1 == pytest.approx(best, abs=1e-6)


def test_the_fit_of_the_water_matches_envfit(river):
    water = river["water"]
    ours = river["r_squared"](river["pcoa"].coords[:, :2], water.values[river["has_fish"]])
    expected = REFERENCE["doubs"]["envfit_r_squared"]
    assert dict(zip(water.columns, ours, strict=True)) == pytest.approx(expected, abs=1e-7)
