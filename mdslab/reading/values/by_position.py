"""The objects of a matrix whose two sides share no names, so that its shape must decide."""

import re
from collections import Counter
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ...inputs.arrays import Labels
from ...inputs.dissimilarities import NEARLY_ZERO
from ...inputs.errors import InputError, listing, setting
from ..options import Options, either, table_hint
from ..rows import counted
from ..rules import decide
from .block import COMPLETE, Block, Placing


class Shape:
    """A block's size, its names, and which triangle it fills: what the rules for it look at."""

    def __init__(self, block: Block, options: Options, before: str = "", after: str = "") -> None:
        self.block = block
        self.options = options
        self.height, self.width = block.values.shape
        self.names = names_of_objects(block)
        steps = np.arange(self.height)
        self.is_lower = bool((block.stops <= steps + 1).all())
        is_upper = bool(((block.starts >= steps) | (block.stops == 0)).all())
        self.is_triangle = self.is_lower or is_upper
        self.lone_label = before if self.is_lower else after

    @classmethod
    def from_csv(cls, header: str | None, *body: str) -> Self:
        return cls(Block.from_csv(header, *body), Options())

    def placing(self, labels: Labels, first_row: int = 0, first_column: int = 0) -> Placing:
        rows = range(first_row, first_row + self.height)
        return Placing(labels, list(rows), list(range(first_column, first_column + self.width)))


def placed_by_position(block: Block, options: Options, before: str, after: str) -> Placing:
    shape = Shape(block, options, before, after)
    placing = decide(SHAPE_RULES, shape)
    if placing is None:
        _refuse_odd_row(block)
        raise _not_square(block)
    return placing


def names_of_objects(block: Block) -> Labels | None:
    """The labels name the objects, unless R has only numbered rows that had no names.

    >>> names_of_objects(Block.from_csv("Oslo,Rome", "0,3", "3,0"))
    ('Oslo', 'Rome')
    """
    is_numbered = block.rows == counted(len(block.values))
    if is_numbered and block.columns and not re.search(r"\d", block.columns[0]):
        return block.columns
    return block.rows or block.columns


def one_row_is_only_a_label(shape: Shape) -> Placing | None:
    """A labelled triangle without its diagonal has a first or a last row with no values.

    >>> one_row_is_only_a_label(Shape.from_csv(None, "A", "B,3", "C,4,5"))
    Placing(labels=('A', 'B', 'C'), rows=[0, 1, 2], columns=[0, 1])
    """
    block = shape.block
    if not block.rows or shape.width != shape.height - 1:
        return None
    if block.stops[0] == 0:
        return shape.placing(block.rows)
    return shape.placing(block.rows, first_column=1) if block.stops[-1] == 0 else None


def header_has_one_more_name(shape: Shape) -> Placing | None:
    """With no labels, that empty row is not written, and only the header has all the objects.

    >>> header_has_one_more_name(Shape.from_csv("A,B,C", "3", "4,5"))
    Placing(labels=('A', 'B', 'C'), rows=[1, 2], columns=[0, 1, 2])
    """
    if shape.block.rows or not shape.names or not shape.is_triangle:
        return None
    if shape.width != shape.height + 1:
        return None
    return shape.placing(shape.names, first_row=1 if shape.is_lower else 0)


def square_with_diagonal(shape: Shape) -> Placing | None:
    """A full matrix, or a triangle that includes its diagonal, has a row for each object.

    >>> square_with_diagonal(Shape.from_csv(None, "0", "3,0"))
    Placing(labels=('1', '2'), rows=[0, 1], columns=[0, 1])
    """
    if shape.width != shape.height:
        return None
    if shape.is_triangle and not has_diagonal(shape.block.values, shape.options):
        return None
    return shape.placing(shape.names or counted(shape.height))


def square_without_diagonal(shape: Shape) -> Placing | None:
    """Any other triangle has one more object than rows. Its label may stand alone beside the block.

    >>> square_without_diagonal(Shape.from_csv(None, "3", "4,5"))
    Placing(labels=('1', '2', '3'), rows=[1, 2], columns=[0, 1])
    """
    m, names, lone = shape.height, shape.names, shape.lone_label
    if shape.width != m:
        return None
    if names and not (shape.block.rows and lone):
        raise InputError(
            f"a triangle of {m} rows with no diagonal has {m + 1} objects, but only {m} are named. "
            f"Add a row with the {'first' if shape.is_lower else 'last'} object's label alone, "
            f"or give {setting('diagonal', True)} if the triangle includes its diagonal."
        )
    if shape.is_lower:
        return shape.placing((lone, *names) if names else counted(m + 1), first_row=1)
    return shape.placing((*names, lone) if names else counted(m + 1), first_column=1)


# Which object has each row and column? The first rule that does not return None decides.
# If none does, the file is refused.
SHAPE_RULES = (
    one_row_is_only_a_label,
    header_has_one_more_name,
    square_with_diagonal,
    square_without_diagonal,
)


def has_diagonal(triangle: NDArray[Any], options: Options) -> bool:
    """The long edge of a triangle is the diagonal if it is all zero, or alone holds the maximum.

    >>> has_diagonal(Block.from_csv(None, "1", ".5,1", ".2,.3,1").values, Options())
    True
    >>> has_diagonal(Block.from_csv(None, "3", "4,5").values, Options())
    False
    """
    if options.diagonal is not None:
        return options.diagonal
    edge = triangle.diagonal()
    if len(edge) == 1:
        raise InputError(f"there is only one number. {COMPLETE}")
    largest = np.fmax(np.fmax.reduce(triangle, axis=0), np.fmax.reduce(triangle, axis=1))
    peak = np.fmax.reduce(largest)
    is_zero = ~(np.abs(edge) > NEARLY_ZERO * peak)
    is_ridge = bool((edge == peak).all())
    if is_zero.all() or (is_ridge and np.count_nonzero(triangle == peak) == len(edge)):
        return True
    if is_ridge and peak == 1 and options.kind == "similarity":
        return True
    # A diagonal with a mistake in it, or one of similarities that vary, as in a confusion matrix.
    like_diagonal = edge >= largest if options.kind == "similarity" else is_zero
    if is_ridge or like_diagonal.mean() >= 0.5:
        raise InputError(
            f"the long edge of the triangle ({listing([f'{v:g}' for v in edge], 4)}) may or may "
            "not be the diagonal. "
            + either("diagonal", "it compares each object with itself", "it does not")
        )
    return False


def _refuse_odd_row(block: Block) -> None:
    """Where the rows are nearly a rectangle or a lower triangle, name the first that is not."""
    m = len(block.stops)
    usual, count = Counter(block.stops.tolist()).most_common(1)[0]
    if 2 * count > m:
        wanted = np.full(m, usual)
    elif block.stops[0] == 1:
        wanted = np.arange(1, m + 1)
    else:
        return
    if (odd := block.stops != wanted).any():
        i = int(odd.argmax())
        raise block.misfit(i, int(block.stops[i]), int(wanted[i]))


def _not_square(block: Block) -> InputError:
    m, width = block.values.shape
    corner = block.values[:width, :m]
    begins_as_matrix = len(corner) > 1 and np.array_equal(corner, corner.T, equal_nan=True)
    is_ragged = len(set(block.stops.tolist())) > 1
    return InputError(
        f"there are {m} rows and {width} columns of numbers, so this is not a square matrix "
        f"or a triangle. {COMPLETE if begins_as_matrix or is_ragged else table_hint()}"
    )
