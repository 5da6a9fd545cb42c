"""A condensed vector: one row or column with a value for each pair."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...inputs.dissimilarities import Dissimilarities
from ...inputs.errors import setting, warn
from ...inputs.square import square_matrix
from ..options import Options
from ..rows import counted
from ..values.block import Block
from .similarities import matrix_dissimilarities


def is_condensed(block: Block) -> bool:
    """It has n(n − 1)/2 numbers and no labels. The first row of a matrix would begin with 0.

    >>> is_condensed(Block.from_csv(None, "3,4,5")), is_condensed(Block.from_csv(None, "0,3,4"))
    (True, False)
    """
    if 1 not in block.values.shape or block.rows or len(block.columns or ()) > 1:
        return False
    n = (1 + (1 + 8 * block.values.size) ** 0.5) / 2
    return bool(n > 2 and n % 1 == 0 and block.values[0, 0] != 0)


def from_condensed(vector: NDArray[Any], options: Options) -> Dissimilarities:
    matrix, _, _ = square_matrix(vector, "the array", diagonal=np.nan)
    return matrix_dissimilarities(matrix, counted(len(matrix)), options, "")


def warn_of_condensed(n: int) -> None:
    warn(
        f"the {n * (n - 1) // 2} numbers were read as a condensed vector of {n} "
        "objects, in the order of pdist and R's dist: 1–2, 1–3, …, 2–3, …. If they are one "
        f"variable instead, give {setting('kind', 'table')}."
    )
