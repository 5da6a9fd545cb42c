"""Products with a symmetric matrix that is made from the data one cache-sized tile at a time."""

import os
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeAlias

import numpy as np

from .arrays import Matrix, tiles

# Fills its last argument with a tile of the matrix, given the rows, the columns and the data there.
Fill: TypeAlias = Callable[[slice, slice, Matrix, Matrix], object]

SIDE = 260
THREADS_FROM = 900
# Contiguous tiles are a third faster to read, but cost half as much memory again as the data.
COPY_UP_TO = 6000


class Tiled:
    """The upper triangle of a symmetric matrix of data, in tiles.

    Copies and threads pay only over `many` products.
    """

    def __init__(self, values: Matrix, many: bool) -> None:
        n = len(values)
        keep = np.ascontiguousarray if many and n <= COPY_UP_TO else np.asarray
        upper = [(rows, columns, keep(values[rows, columns])) for rows, columns in tiles(n, SIDE)]
        upper.sort(key=lambda tile: -tile[2].size)  # so that dealing them out is fair
        # The shares depend on n alone, so the rounding does not depend on the number of cores.
        count = 8 if n >= 3000 else 2 if many and n >= THREADS_FROM else 1
        self._shares = [(upper[k::count], np.empty(min(n, SIDE) ** 2)) for k in range(count)]
        threads = 1 if sys.platform == "emscripten" else min(count, os.cpu_count() or 1)
        self._map = ThreadPoolExecutor(threads).map if threads > 1 else map

    def times(self, fill: Fill, x: Matrix) -> Matrix:
        """Return MX, for the symmetric matrix M whose tiles `fill` makes."""

        def share(k: int) -> Matrix:
            (part, buffer), product = self._shares[k], np.zeros_like(x)
            with np.errstate():  # on exit, this restores the buffer size
                np.setbufsize(256)  # or NumPy would copy a tile that is a view before using it
                for rows, columns, data in part:
                    tile = buffer[: data.size].reshape(data.shape)
                    fill(rows, columns, data, tile)
                    product[rows] += tile @ x[columns]
                    if rows != columns:
                        product[columns] += tile.T @ x[rows]
            return product

        others = self._map(share, range(1, len(self._shares)))
        return sum(others, share(0))
