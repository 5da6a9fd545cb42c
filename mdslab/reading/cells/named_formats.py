"""What particular programs write: NEXUS, MEGA, TSPLIB, EMBOSS distmat and MATLAB's display."""

import re
from collections.abc import Sequence

from ...inputs.errors import InputError
from ..number_formats import is_number
from ..rows import Row, Sheet, counted
from .phylip import SHAPES

_INSTEAD = "Save the distances as a CSV or PHYLIP matrix instead."


def named_format(lines: list[str]) -> Sheet | None:
    """Return the rows of a file whose first lines show its format, and otherwise None."""
    start = "\n".join(line[:200] for line in lines[:30])
    for sign, reader in (
        (r"(?i)\A\s*#nexus\b", _nexus),
        (r"(?i)\A\s*#mega\b(?!.*[,;\t])", _mega),
        (r"(?m)^\s*EDGE_WEIGHT_TYPE\s*:", _tsplib),
        (r"\A\s*Distance Matrix\s*\n-{5,}\s*\n(?s:.*)\t[^\t\n]+ 1 *\n", _distmat),
        (r"(?m)\A\s*(>>.*\s+)?\w+ =\s*$|^\s*\S+e[-+]\d+ \*\s*$", _matlab),
    ):
        if re.search(sign, start):
            return reader("\n".join(lines))
    return None


def _sheet(name: str, labels: Sequence[str], cells: list[str], shape: str) -> Sheet:
    """Deal a run of values out to the rows of a matrix, however its lines were wrapped."""
    n = len(labels)
    spans = [SHAPES[shape](i, n) for i in range(n)]
    if n < 2 or len(cells) != sum(size for _, size in spans):
        raise InputError(
            f"this {name} file has {len(cells)} values for {n} objects, which do not make a "
            f"matrix ({shape}). Check that the file is complete. {_INSTEAD}"
        )
    rows, at = [Row.of(0, ["", *labels])], 0
    for i, (gap, size) in enumerate(spans):
        rows.append(Row.of(i + 1, [labels[i], *[""] * gap, *cells[at : at + size]]))
        at += size
    return Sheet(rows, decimal=".", has_header=True, title="distances")


def _field(pattern: str, text: str, default: str = "") -> str:
    match = re.search(pattern, text, re.IGNORECASE | re.DOTALL)
    return match[1] if match else default


def _nexus(text: str) -> Sheet:
    """Read the DISTANCES block, whose FORMAT says which triangle it holds.

    >>> sheet = _nexus("#NEXUS begin distances; dimensions ntax=2; matrix A 0 B 3 0; end;")
    >>> sheet.rows[-1].cells()
    ['B', '3', '0']
    """

    def words(text: str) -> list[str]:
        found = re.findall(r"'((?:[^']|'')*)'|(\S+)", text)
        return [bare or quoted.replace("''", "'") for quoted, bare in found]

    text = re.sub(r"('(?:[^'\n]|'')*')|\[[^]]*\]", lambda match: match[1] or " ", text)
    block = _field(r"begin\s+distances\s*;(.*?\bmatrix\s(?:'[^']*'|[^;']+)*+)", text)
    form = _field(r"\bformat\b([^;]*)", block).lower()
    if not block or re.search(r"interleave(?!\s*=\s*no)", form):
        raise InputError(f"this NEXUS file has no DISTANCES block, or interleaves it. {_INSTEAD}")
    shape = _field(r"triangle\s*=\s*(upper|both)", form, "lower").replace("both", "full")
    if shape != "full" and re.search(r"no\s*diagonal|diagonal\s*=\s*no", form):
        shape = f"strictly {shape}"
    labels = words(_field(r"\btaxlabels\s((?:'[^']*'|[^;']+)*+)", text))
    cells = words(_field(r"\bmatrix\s(.*)", block))
    if not re.search(r"no\s*labels|labels\s*=\s*no", form):
        n = min(int(_field(r"ntax\s*=\s*(\d+)", text, str(len(labels)))), len(cells))
        labels, values, at = [], [], 0
        for i in range(n):
            size = SHAPES[shape](i, n)[1]
            labels += cells[at : at + 1]
            values += cells[at + 1 : at + 1 + size]
            at += 1 + size
        cells = values + cells[at:]
    return _sheet("NEXUS", labels, cells, shape)


def _mega(text: str) -> Sheet:
    """Read the names, each after a #, and then a triangle without its diagonal.

    >>> _mega("#mega\\n#Oslo\\n#Rome\\n3").rows[-1].cells()
    ['Rome', '3']
    """
    shape = "upper" if re.search(r"(?i)format\s*=\s*upper", text) else "lower"
    body = re.sub(r"(?im)\[[^]]*\]|![^;]*;|^\s*(#mega|title\b).*", " ", text)
    labels = [name.strip() for name in re.findall(r"#([^\n{#]+)", body)]
    cells = re.sub(r"#.*", " ", body).split()
    if not any(map(is_number, cells)):
        raise InputError(f"this MEGA file holds sequences, not distances. {_INSTEAD}")
    return _sheet("MEGA", [name.rstrip("_") for name in labels], cells, f"strictly {shape}")


def _tsplib(text: str) -> Sheet:
    """Read explicit weights, in the shape that EDGE_WEIGHT_FORMAT names.

    >>> sheet = _tsplib("DIMENSION: 2 EDGE_WEIGHT_FORMAT: LOWER_ROW EDGE_WEIGHT_SECTION 3")
    >>> sheet.rows[-1].cells()
    ['2', '3']
    """
    form = _field(r"EDGE_WEIGHT_FORMAT\s*:\s*(\w+)", text)
    cells = _field(r"EDGE_WEIGHT_SECTION\s*:?([-+.\d\se]*)(?<![Ee])", text).split()
    if not cells:
        raise InputError(
            "this TSPLIB file lists places, not distances. Save its coordinates as a CSV with a "
            f"header, and read that as a table. Or compute the distances. {_INSTEAD}"
        )
    # An upper triangle by columns is a lower one by rows.
    shape = "upper" if form.startswith("UPPER") == form.endswith("ROW") else "lower"
    if "FULL" in form:
        shape = "full"
    elif "DIAG" not in form:
        shape = f"strictly {shape}"
    n = min(int(_field(r"DIMENSION\s*:\s*(\d+)", text, "0")), len(cells) + 1)
    return _sheet("TSPLIB", counted(n), cells, shape)


def _distmat(text: str) -> Sheet:
    """Read an upper triangle whose rows end in a name and a number.

    >>> _distmat("0 3\\tOslo 1\\n0\\tRome 2").rows[1].cells()
    ['Oslo', '0', '3']
    """
    rows = re.findall(r"(?m)^(.*)\t([^\t\n]+) \d+ *$", text)
    rows = [(values, name) for values, name in rows if name.strip()]
    cells = " ".join(values for values, _ in rows).split()
    return _sheet("EMBOSS distmat", [name for _, name in rows], cells, "upper")


def _matlab(text: str) -> Sheet | None:
    """Join the blocks of columns, and apply the common factor that stands above them.

    >>> _matlab("1.0e+03 *\\n0 1.2").rows[0].cells()
    ['0e+03', '1.2e+03']
    """
    exponent = _field(r"\b1\.0+(e[-+]\d+) \*", text)
    body = re.sub(r"(?m)^.*( \*|=)\s*$|^>>.*", "", text)
    blocks = [block.strip().split("\n") for block in re.split(r"Columns? \d.*", body)]
    blocks = [[line.split() for line in block if line.strip()] for block in blocks if block != [""]]
    if not exponent and "Column" not in text:
        return None
    if len({len(block) for block in blocks}) != 1:
        raise InputError(f"the blocks of this MATLAB display differ in height. {_INSTEAD}")
    rows = [[cell for part in parts for cell in part] for parts in zip(*blocks, strict=True)]
    scaled = [[cell + exponent if is_number(cell) else cell for cell in row] for row in rows]
    return Sheet([Row.of(k, row) for k, row in enumerate(scaled, 1)], decimal=".")
