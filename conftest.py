"""Settings shared by the tests, the docstring examples and the notebooks."""

import os

# Tests run side by side, and idle BLAS threads would spin on each other's cores. This must be set
# before NumPy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The tests start Python some hundred times, so let it keep what it compiles.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

import matplotlib.pyplot as plt
import pytest

# A progress bar on a slow machine would count as a changed notebook output.
os.environ["TQDM_DISABLE"] = "1"
plt.switch_backend("agg")


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the slow tests")


def pytest_collection_modifyitems(config, items):
    """Leave out the slow tests, unless `--all` or `-m` says which tests to run."""
    if not (config.getoption("all") or config.getoption("markexpr")):
        config.hook.pytest_deselected(items=[item for item in items if _is_slow(item)])
        items[:] = [item for item in items if not _is_slow(item)]
    # The long files go first, so that the workers end together on short ones.
    long = {item.path for item in items if _is_slow(item)}
    items.sort(key=lambda item: (item.path not in long, item.path.suffix != ".ipynb"))


def _is_slow(item):
    is_marked = any(item.get_closest_marker(name) for name in ("slow", "browser", "install"))
    return is_marked or not {"browser", "built_book"}.isdisjoint(getattr(item, "fixturenames", ()))


def pytest_collectstart(collector):
    # A live figure carries its PNG a second time as HTML, and nbval does not compare pictures.
    # Every HTML output has a plain-text form, which is compared.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
        # A check repeats the answer, whose last digits and signs may differ between processors.
        collector.sanitize_patterns["Your answer: .*"] = "Your answer"
