"""An open question tells a right answer that was rounded from one that is wrong."""

import numpy as np
import pytest

from mdslab.workbook import check

DECIMALS = pytest.mark.parametrize("decimals", [2, 3])


def passes_or_asks_for_digits(reply):
    return reply.outcome == "right" or "more digits" in reply.message


@DECIMALS
def test_a_rounded_matrix_that_double_centering_removes(decimals):
    for halves in np.random.default_rng(0).uniform(0, 1, (20, 3)) + np.arange(3) * 2:
        matrix = np.add.outer(halves, halves).round(decimals)
        assert passes_or_asks_for_digits(check("wiped-out", matrix))
        assert not passes_or_asks_for_digits(check("wiped-out", matrix + np.eye(3) / 4))


@DECIMALS
def test_a_rounded_second_map(decimals):
    one = np.array([[0, 0], [4, 0], [1, 3], [3, 4], [1, -2], [4, -1]])
    for angle in np.linspace(0.1, 3, 20):
        rotation = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        other = (np.abs(one) @ rotation).round(decimals)
        assert passes_or_asks_for_digits(check("second-map", (one, other)))
        assert not passes_or_asks_for_digits(check("second-map", (one, 1.1 * other)))
