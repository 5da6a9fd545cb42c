"""Stage 5: the `Roles` of the columns of a `Frame`. Start at `columns.py`."""
