"""A refusal's advice must be something that the holder of a file can do."""

import pytest

import mdslab


def test_asymmetric_distances_are_averaged_only_on_request(tmp_path):
    path = tmp_path / "trips.csv"
    path.write_text(",A,B,C\nA,0,3,4\nB,5,0,5\nC,4,5,0\n")
    with pytest.raises(mdslab.InputError, match=r"A→B is 3 but B→A is 5.\n.*--symmetrize"):
        mdslab.read(path)
    assert mdslab.read(path, symmetrize=True).values[1].tolist() == [4, 0, 5]


def test_a_column_of_text_is_named_as_such(tmp_path):
    path = tmp_path / "pets.csv"
    path.write_text("name,age,sex,kg\nRex,3,m,20\nIda,5,f,4\nTom,2,m,5\n")
    with pytest.raises(mdslab.InputError, match=r"column 3 \(sex\).*remove the column"):
        mdslab.read(path, kind="table")
