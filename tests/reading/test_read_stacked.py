import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import mdslab


@pytest.mark.parametrize("reset", [False, True])
def test_a_matrix_stacked_by_pandas(tmp_path, reset):
    cities, path = mdslab.datasets.us_cities(), tmp_path / "pairs.csv"
    stacked = pd.DataFrame(cities.values, cities.labels, cities.labels).stack()
    (stacked.reset_index() if reset else stacked).to_csv(path, index=not reset)
    delta = mdslab.read(path)
    assert delta.labels == cities.labels
    assert_array_equal(delta, cities)
