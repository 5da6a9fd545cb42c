"""Random matrices, written in random dialects, read back exactly."""

import random

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

from mdslab.reading import read

NAMES = ["Zürich", "São Paulo", "New York", "NA", "O'Hare", "Hunt(R)", "<b>", "=1+1", "x2", "Oslo"]
NAMES += ["Rome", "Málaga", "St. Ives", "Bern"]
AWKWARD = ["Paris, TX", 'the "Hub"', "a;b", "Area 51"]
SHAPES = {
    "full": lambda i, j: True,
    "lower": lambda i, j: j <= i,
    "upper": lambda i, j: j >= i,
    "strictly lower": lambda i, j: j < i,
    "strictly upper": lambda i, j: j > i,
}


def grid(rng, number, labels, shape, sides, spaced):
    """Return the rows of a matrix or a triangle, and the labels that they give."""
    n = len(labels)
    order = list(range(n))
    if sides == "both" and shape == "full":
        rng.shuffle(order)
    rows = [[number(i, j) if SHAPES[shape](i, j) else None for j in order] for i in range(n)]
    ragged = spaced or rng.random() < 0.5
    rows = [[c or "" for c in row if c is not None or not ragged] for row in rows]
    if sides in ("both", "rows"):
        rows = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    if sides in ("both", "columns"):
        corner = [rng.choice(["town", ""])] if sides == "both" else []
        rows.insert(0, [*corner[: not spaced], *(labels[j] for j in order)])
    if sides == "none":
        labels = [str(k + 1) for k in range(n)]
    return rows, labels


def write_dialect(rng):
    """Return the bytes of a file, and the labels and matrix that it holds."""
    n = rng.randint(4, 12)
    points = np.array([[rng.uniform(0, 3000) for _ in range(3)] for _ in range(n)])
    matrix = squareform(pdist(points).round(2))
    separator = rng.choice([",", ";", "\t", "|", " ", "   "])
    spaced = separator.startswith(" ")
    decimal = rng.choice(".,")
    thousands = rng.choice(["", "", "'", ",."[decimal == ","], "" if spaced else "\xa0"])
    shape = rng.choice([*SHAPES, "pairs"])
    sides = rng.choice(["both", "both", "rows", "columns", "none"])
    labels = rng.sample(NAMES + AWKWARD, n)
    if rng.random() < 0.25 and (sides == "both" or shape == "pairs"):
        labels = [str(k) for k in rng.sample(range(400, 700), n)]
    missing = rng.choice(["NA", "-", "NaN"] + [""] * (not spaced))
    if rng.random() < 0.3 and n > 4:
        matrix[1, 3] = matrix[3, 1] = np.nan
    quote_all = rng.random() < 0.2

    def quoted(cell):
        needs = separator[0] in cell or '"' in cell or (quote_all and cell)
        return '"' + cell.replace('"', '""') + '"' if needs else cell

    def number(i, j):
        marks = str.maketrans({",": thousands, ".": decimal})
        return missing if np.isnan(matrix[i, j]) else f"{matrix[i, j]:,.2f}".translate(marks)

    if shape == "pairs":
        rows = [["from", "to", "value"]] * rng.randint(0, 1)
        rows += [[labels[i], labels[j], number(i, j)] for i in range(n) for j in range(i + 1, n)]
    else:
        rows, labels = grid(rng, number, labels, shape, sides, spaced)
    margin = [""] * rng.choice([0, 0, 2]) * (not spaced)
    lines = [separator.join(map(quoted, margin + row)) for row in rows if row or not spaced]
    if rng.random() < 0.3:
        lines = ["Measured by road", "", *lines]
    end = rng.choice(["\n", "\r\n", "\r"])
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    return (end.join(lines) + end * rng.randint(0, 2)).encode(encoding), tuple(labels), matrix


@pytest.mark.parametrize("batch", range(10))
def test_a_random_dialect_reads_back(batch, tmp_path):
    for seed in range(100 * batch, 100 * batch + 100):
        data, labels, matrix = write_dialect(random.Random(seed))
        path = tmp_path / f"seed-{seed}.txt"
        path.write_bytes(data)
        delta = read(path)
        assert delta.labels == labels, path.name
        np.testing.assert_array_equal(delta.values, matrix, err_msg=path.name)
