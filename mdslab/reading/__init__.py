"""A file, turned into `Dissimilarities` in six stages. `reader.py` runs them.

1. `text.py`: bytes become lines.
2. `cells/`: lines become a `Sheet`, whose rows hold cells that are still text.
3. `bounds/`: a `Frame` separates the header and the body from titles and notes.
4. `kind/`: the body is a matrix, a list of pairs or a table, of similarities or not.
5. `roles/`: each column names the rows, holds values, or becomes a trait.
6. `values/`: cells become numbers, and the numbers a square matrix.

Similarities are told last, since their signs are in the numbers. A file's table and a DataFrame
share the rules of `inputs/columns.py`, which choose the labels, and of `inputs/counts.py`.

Each guess is a small function, whose docstring shows the lines of a file that need it. To find
out why a file was misread, go to the first stage whose result is wrong.
"""

from .reader import read

__all__ = ["read"]
