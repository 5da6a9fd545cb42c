"""The reference, as Sphinx typesets it. No chapter is run."""

import doctest
import re
from html import unescape
from pathlib import Path

import pytest

import mdslab
from mdslab.course.site import reference
from mdslab.course.site.sphinx_build import render

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    texts = reference.reference_pages()
    index = "# Index\n\n```{toctree}\n" + "\n".join(texts) + "\n```"
    files = render(texts | {"index": index}, tmp_path_factory.getbasetemp() / "no files")
    return {name: files[f"{name}.html"].decode() for name in texts}


def text_of(html):
    return unescape(re.sub(r"<[^>]+>", "", html))


def entry(pages, name):
    return pages["api"].partition(f'id="{name}"')[2].partition('<dl class="py ')[0]


def test_every_public_name_and_field_has_its_address(pages):
    for module in reference.public_modules():
        page = pages[module.__name__.replace("mdslab", "api").replace(".", "-", 1)]
        for name in (f"{module.__name__}.{name}" for name in module.__all__):
            assert f'id="{name}"' in page or f'id="module-{name}"' in "".join(pages.values()), name
    fields = ["Map.coords", "Fit.stress1", "ClassicalFit.eigenvalues", "Certificate.is_global"]
    for name in [*fields, "Table.columns", *(cls.__name__ for cls in reference.result_classes())]:
        assert f'id="{name}"' in pages["api-results"], name


def test_each_parameter_is_listed_with_its_meaning(pages):
    text = text_of(entry(pages, "mdslab.smacof"))
    assert all(section in text for section in ("Parameters:", "Returns:", "Examples"))
    assert re.search(r"delta \(array_like.*\) – The dissimilarities", text)
    assert '"ratio"' in text and "---" not in text and "`" not in text


def test_names_are_links_but_an_argument_is_not(pages):
    links = re.findall(r'href="([^"]+)"[^>]*>(.*?)</a>', entry(pages, "mdslab.smacof"))
    targets = {text_of(words): address for address, words in links}
    assert targets["Dissimilarities"] == "#mdslab.Dissimilarities"
    assert targets["textbook.smacof"] == "api-textbook.html#mdslab.textbook.smacof"
    assert re.fullmatch(r"api-results\.html#.*\.IterativeFit", targets["IterativeFit"])
    assert re.fullmatch(r"api-results\.html#.*\.Fit\.stress1", targets["stress1"])
    assert "init" not in targets


def test_each_example_runs_as_shown_in_an_empty_session(pages, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner, count = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS), 0
    for html in pages.values():
        for piece in re.split(r'(?=<dt class="sig )', html):
            blocks = [text_of(block) for block in re.findall(r"<pre>(.*?)</pre>", piece, re.DOTALL)]
            name = re.search(r'id="([^"]+)"', piece)[1]
            example = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, name, None, 0)
            count += runner.run(example).attempted > 0
    assert runner.failures == 0 and count > 60


def test_no_page_shows_a_path_of_the_machine_that_built_it(built_book):
    home = str(Path(mdslab.__file__).parents[1])
    assert [p.name for p in built_book.rglob("*.html") if home in p.read_text("utf-8")] == []
