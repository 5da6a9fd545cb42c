"""Products with a large symmetric matrix, computed a few rows at a time.

Such a product is limited by the speed of memory. So only the upper triangle is read, in tiles that
fit the processor's cache. A tile is some rows of the matrix, from the diagonal to the right edge.
"""

import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from ..inputs.arrays import Matrix, Vector

# Cells in a tile: about a megabyte, which stays in the cache between the passes over it.
TILE_CELLS = 120_000
# A tile's square on the diagonal holds each pair twice, so a tall tile would waste work.
MOST_TILE_ROWS = 200
# Copied tiles are quicker to read, but take half a matrix more. That matters above this n.
COPY_UP_TO = 3000
# From these n on, the tiles are divided into 2 and into 8 batches, each worth a thread.
TWO_BATCHES_FROM = 900
EIGHT_BATCHES_FROM = 3000
# A product of two matrices first rearranges the tile, which pays only for more columns than this.
FEW_COLUMNS = 3

# `transform(rows, values, out)` computes a tile of another symmetric matrix, in `out`.
Transform = Callable[[slice, Matrix, Matrix], None]


class Tile(NamedTuple):
    rows: slice
    values: Matrix


class Batch(NamedTuple):
    """The tiles that one thread multiplies, and its space for one transformed tile."""

    tiles: list[Tile]
    buffer: Vector


class Tiled:
    """A symmetric matrix, cut into tiles. A `copy` of them pays if there are many products."""

    def __init__(self, matrix: Matrix, copy: bool) -> None:
        n = len(matrix)
        tiles = []
        for rows in _tile_rows(n):
            values = matrix[rows, rows.start :]
            if copy and n <= COPY_UP_TO:
                values = values.copy()
            tiles.append(Tile(rows, values))
        largest = max(tile.values.size for tile in tiles)
        count = _batch_count(n)
        self._batches = [Batch(tiles[k::count], np.empty(largest)) for k in range(count)]

    def times(self, x: Matrix, transform: Transform | None = None) -> Matrix:
        """Return MX. M is the matrix itself, or what `transform` makes of it tile by tile."""
        first, *others = self._batches
        if not others or not _has_several_cores():
            products = [_multiply(batch, x, transform) for batch in self._batches]
        else:
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                futures = [pool.submit(_multiply, batch, x, transform) for batch in others]
                products = [_multiply(first, x, transform)]
                products += [future.result() for future in futures]
        return sum(products[1:], start=products[0])


def _multiply(batch: Batch, x: Matrix, transform: Transform | None) -> Matrix:
    """Return the part of MX that comes from one batch of tiles and their mirror images."""
    if transform is None and x.shape[1] <= FEW_COLUMNS:
        return _multiply_each_column(batch, x)
    product = np.zeros_like(x)
    for rows, values in batch.tiles:
        tile = values
        if transform is not None:
            tile = batch.buffer[: values.size].reshape(values.shape)
            transform(rows, values, tile)
        product[rows] += tile @ x[rows.start :]
        below_diagonal = tile[:, len(tile) :].T
        product[rows.stop :] += below_diagonal @ x[rows]
    return product


def _multiply_each_column(batch: Batch, x: Matrix) -> Matrix:
    columns = np.ascontiguousarray(x.T)
    products = np.zeros_like(columns)
    for rows, tile in batch.tiles:
        beyond_diagonal = tile[:, len(tile) :]
        for column, product in zip(columns, products, strict=True):
            product[rows] += tile @ column[rows.start :]
            product[rows.stop :] += column[rows] @ beyond_diagonal
    return products.T


def _tile_rows(n: int) -> Iterator[slice]:
    """Yield the rows of each tile. Lower tiles are narrower, so they can be taller."""
    top = 0
    while top < n:
        width = n - top
        height = min(TILE_CELLS // width + 1, MOST_TILE_ROWS)
        bottom = min(top + height, n)
        yield slice(top, bottom)
        top = bottom


def _batch_count(n: int) -> int:
    """The count depends on n alone, so the rounding does not depend on the number of cores."""
    if n >= EIGHT_BATCHES_FROM:
        return 8
    if n >= TWO_BATCHES_FROM:
        return 2
    return 1


def _has_several_cores() -> bool:
    in_a_browser = sys.platform == "emscripten"  # which cannot start a thread
    return not in_a_browser and (os.cpu_count() or 1) > 1
