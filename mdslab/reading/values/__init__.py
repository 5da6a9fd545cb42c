"""Stage 6: cells become a `Block` of numbers, and then a square matrix or a table."""
