"""A refusal's advice must be safe to follow, so these tests follow it."""

import re
import warnings

import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import squareform

from mdslab import InputError, MDSWarning


def advice(load, text, **options):
    """Return the message, and the first value that it offers for each option."""
    with pytest.raises((InputError, MDSWarning)) as caught:
        load(text, **options)
    message = str(caught.value)
    offered = re.findall(r'(\w+)=(True|False|"[^"]*")', message)
    return message, {name: eval(value) for name, value in reversed(offered)}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",A,B,C/A,0,3,4/B,5,0,5/C,4,5,0", [4, 4, 5]),
        ("1/.5 1/.2 .3 1", [0.5, 0.8, 0.7]),
        ("A,100/B,50,100/C,20,30,100", [0.5, 0.8, 0.7]),
        ("9 4 1/4 9 2/1 2 9", [5, 8, 7]),
        ("A/B -.5/C .25 -.25", [1.5, 0.75, 1.25]),
        ("3/A/B 95/C 80 82", [0.05, 0.2, 0.18]),
        ("3/A/B .95/C .88 .9", [0.05, 0.12, 0.1]),
        ("A,B,95/A,C,80/B,C,82", [0.05, 0.2, 0.18]),
        ("a,b,identity/A,B,.5/A,C,.4/B,C,.3", [0.5, 0.6, 0.7]),
        (",x,y,z/A,1,7,2/B,4,3,2/C,1,7,14", [5, 12, 13]),
        ("name,x,y/A,1,7/B,4,3/C,1,3/D,4,7", [5, 4, 3, 3, 4, 5]),
        ("name,class,x/A,red,1/B,red,2/C,blue,4", [1, 3, 2]),
        ("Id,x,y,class/1,1,7,a/2,4,3,a/3,1,3,b/4,4,7,b", [5, 4, 3, 3, 4, 5]),
    ],
)
def test_following_the_advice_gives_the_right_values(load, text, expected):
    _, options = advice(load, text)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "set aside")
        values = squareform(load(text, **options).values)
    assert_allclose(values, expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A,0/B,.03,0/C,-.004,.05,0", "can be set to 0"),
        ("A/B .03/C -.004 .05", "can be set to 0"),
        ("A,0/B,30,0/C,-1,50,0", "write NaN"),
        ("A,0/B,30,0/C,-999,50,0", "write NaN"),
        (".001 3 4/3 0 5/4 5 .002", "set the diagonal to 0"),
        (",A,B,C/A,1,9,2/B,4,3,7/C,8,1,2", "set the diagonal to 0"),
        ("0 7 5 8/7 0 4 6/5 4 0 9", "complete"),
    ],
)
def test_no_kind_is_offered_that_the_file_does_not_look_like(load, text, cause):
    message, _ = advice(load, text)
    assert cause in message
    assert "kind" not in message
