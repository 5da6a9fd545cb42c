"""Seeded files of every layout, sound and damaged, each with the options to read it with."""

import random

WORDS = ["Oslo", "Rome", "Bern", "Riga", "Cork", "Lyon", "Graz", "Pisa", "Nice", "York", "Bonn"]
SPACED = ["New York", "Le Mans", "São Paulo", "St. Ives", "NA", "Area 51", "Paris, TX", *WORDS[:4]]
CORNERS = ["", "", "", "name", "id", "town", "No.", "index", "sample", "#OTU ID", "Unnamed: 0"]
HEADINGS = ["x", "y", "mass", "depth", "wet days", "pH", "NO", "site_id", "Total", "b", "c", "d"]
TITLES = ["Table 1", "Distances, in km", "Year,2014", "Similarities", "# by road", "a b c d e f g"]
NOTES = ["Source: atlas", "* p < .05", "Note. Made up", "# checked, 2020", "NA", "see also, page"]
ODD_CELLS = ["", "", "NA", "-", "x", "0", "1", "1,234", "1.234", "12 km", "Oslo", "-3", "2020"]
CHOICES = {
    "header": [True, False],
    "labels": [True, False],
    "diagonal": [True, False],
    "decimal": [".", ","],
    "symmetrize": [True],
    "columns": [["x", "y"], ["2", "3"], ["distance"], ["name", "x"], ["class", "x"], WORDS[:3]],
}
TABLE_CHOICES = {
    "metric": ["gower", "gower", "braycurtis", "cityblock"],
    "standardize": [True],
    "transpose": [True, False],
    "label_column": ["name", "class", "x", "1", "id"],
}
SHAPES = [
    lambda i, j: True,
    lambda i, j: True,
    lambda i, j: j <= i,
    lambda i, j: j >= i,
    lambda i, j: j < i,
    lambda i, j: j > i,
]


def names(rng, n):
    codes = [str(k) for k in rng.sample(range(100, 700), n)]
    counted = [str(k + 1) for k in range(n)]
    waves = [f"{434 + 9 * k} nm" for k in range(n)]
    years = [str(2001 + k) for k in range(n)]
    return rng.choice(
        [WORDS[:n]] * 5 + [rng.sample(SPACED, n), codes, counted, counted, waves, years]
    )


def number_style(rng):
    """Return a function that writes a value from 0 to 1."""
    form, scale = rng.choice(
        [("{:.0f}", 40), ("{:.0f}", 900), ("{:.2f}", 1), ("{:.1f}", 50)] * 3
        + [("{:,.0f}", 3000), ("{:.0f} km", 500), ("{:.0f}%", 100), ("{:.3f}", 9), ("{:.0f}", 100)]
    )
    return lambda value: form.format(value * scale)


def distances(rng, n):
    points, write = [rng.random() for _ in range(n)], number_style(rng)
    diagonal = rng.choice([write(0)] * 6 + [write(1), write(1), "-", "", "X"])
    floor = rng.choice([0.05, 0.05, 0.8])
    return lambda i, j: (
        diagonal if i == j else write(floor + (1 - floor) * abs(points[i] - points[j]))
    )


def matrix(rng, n):
    labels, cell, shape = names(rng, n), distances(rng, n), rng.choice(SHAPES)
    gap = rng.choice([None, None, "", "", "0", "NA"])
    rows = [[cell(i, j) if shape(i, j) else gap for j in range(n)] for i in range(n)]
    rows = [[c for c in row if c is not None] for row in rows]
    header = rng.choice([labels] * 4 + [[], [], [f"V{k + 1}" for k in range(n)], names(rng, n)])
    if rng.random() < 0.1:
        rows, header = (
            [[*row, name] for row, name in zip(rows, labels, strict=True)],
            [*header, "remark"],
        )
    if rng.random() < 0.7:
        rows = [[name, *row] for name, row in zip(labels, rows, strict=True)]
        header = header and [*rng.choice([[], [""], [rng.choice(CORNERS)]]), *header]
    if rng.random() < 0.07:
        return [[str(n)], *rows]  # as in PHYLIP
    return [header, *rows, *(rows if rng.random() < 0.04 else [])]


def pairs(rng, n):
    labels, cell, shape = names(rng, n), distances(rng, n), rng.choice(SHAPES)
    rows = [[labels[i], labels[j], cell(i, j)] for i in range(n) for j in range(n) if shape(i, j)]
    header = rng.choice([["from", "to", "distance"], ["a", "b", "similarity"], ["a", "b", "0"]])
    extra = rng.choice([None, None, None, "rater", "p", "note"])
    if extra:
        header = [*header, extra]
        cells = ["1", "2"] if extra == "rater" else [rng.choice(["0.5", "ok"])]
        rows = [[*row, value] for value in cells for row in rows]
    if rng.random() < 0.1:
        rows, header = [[row[-1], *row[:-1]] for row in rows], [header[-1], *header[:-1]]
    return [header, *rows] if rng.random() < 0.7 else rows


def table(rng, n):
    headings = rng.choice([HEADINGS[:6], rng.sample(HEADINGS, 6), names(rng, 6)])
    styles = [(heading, number_style(rng)) for heading in headings[: rng.randint(1, 6)]]
    columns = [[heading, *(write(rng.random()) for _ in range(n))] for heading, write in styles]
    for heading, cells in [
        ("class", [rng.choice(["red", "blue", "none"]) for _ in range(n)]),
        (rng.choice(["name", "id", "Team"]), names(rng, n)),
        ("notes", [rng.choice(["", "", "", "wet"]) for _ in range(n)]),
    ]:
        if rng.random() < 0.25:
            columns.insert(rng.randint(0, len(columns)), [heading, *cells])
    if rng.random() < 0.7:
        columns.insert(0, [rng.choice(CORNERS), *names(rng, n)])
    header, *rows = map(list, zip(*columns, strict=True))
    units = [rng.choice(["", "-", "(unit)"]), *(rng.choice(["cm", "g", "ab"]) for _ in header[1:])]
    return rng.choice([[header]] * 6 + [[], [header[1:]], [header, units]]) + rows


def damaged(rng, rows):
    """Return the rows with one change of the sort that people and programs make."""
    i = rng.randrange(len(rows))
    j = rng.randrange(len(rows[i]) or 1)

    def with_row(row):
        return [*rows[:i], row, *rows[i + 1 :]]

    changes = [
        with_row([*rows[i][:j], rng.choice(ODD_CELLS), *rows[i][j + 1 :]]),
        with_row([*rows[i][:j], *rows[i][j + 1 :]]),
        with_row([cell.upper() for cell in rows[i]]),
        [*rows[:i], *rows[i + 1 :]] or rows,
        [*rows[: i + 1], rng.choice([[], rows[i]]), *rows[i + 1 :]],
        [rng.choice(TITLES).split(","), *rng.choice([[], [[]]]), *rows],
        [*rows, *rng.choice([[], [[]]]), rng.choice(NOTES).split(",")],
        [[str(k or ""), *row] for k, row in enumerate(rows)],
        [[*row[:j], "", *row[j:]] for row in rows],
    ]
    return rng.choice(changes)


def written(rng, rows):
    separator = rng.choice([",", ",", ";", "\t", " ", "aligned"])
    if separator == "aligned":
        width = max(len(cell) for row in [["x"], *rows] for cell in row) + 1
        lines = [
            "".join([row[0].ljust(width), *(c.rjust(width) for c in row[1:])])
            for row in rows
            if row
        ]
    else:
        needs_quotes = '"' if separator == " " and rng.random() < 0.7 else separator
        lines = [separator.join(f'"{c}"' if needs_quotes in c else c for c in row) for row in rows]
    text = "\n".join(lines) + "\n"
    return (text.replace(".", ",") if separator == ";" else text).encode()


def some_options(rng, kind):
    choices = CHOICES | TABLE_CHOICES if kind == "table" else CHOICES
    chances = {name: 0.3 if name == "metric" else 0.04 for name in choices}
    chosen = {name: rng.choice(choices[name]) for name in choices if rng.random() < chances[name]}
    return {"kind": kind, **chosen}


def generated(seed):
    """Return the bytes of a file, and the options of `read`."""
    rng = random.Random(seed)
    layout = rng.choice([matrix, matrix, pairs, table, table])
    rows = layout(rng, rng.randint(2, 9)) or [["0"]]
    for _ in range(rng.choice([0, 0, 0, 1, 1, 2])):
        rows = damaged(rng, rows)
    usual = "table" if layout is table else "auto"
    kind = rng.choice([usual] * 8 + ["auto", "table", "similarity", "dissimilarity"])
    return written(rng, rows), some_options(rng, kind)
