"""A solution as folded text. Front ends differ on hidden code, but all keep `<details>` closed."""

import ast
from collections.abc import Sequence
from itertools import groupby

import nbformat

from ..chapters import Cell, tagged


def with_solutions_as_text(cells: Sequence[Cell]) -> list[Cell]:
    """Replace the code and the discussion of each solution by one Markdown cell."""
    result = []
    for is_solution, group in groupby(cells, key=lambda cell: tagged(cell, "solution")):
        if is_solution:
            result.append(_folded(list(group)))
        else:
            result.extend(group)
    return result


def split_solution(source: str) -> tuple[str, str]:
    r"""Return a solution's working, and the call of `check` that ends it.

    >>> split_solution('x = 1\ncheck("one", x)')
    ('x = 1\n', 'check("one", x)')
    """
    lines = source.splitlines(keepends=True)
    last = ast.parse(source).body[-1].lineno - 1
    working, ending = "".join(lines[:last]), "".join(lines[last:])
    return (working, ending) if ending.startswith("check(") else (source, "")


def _folded(cells: list[Cell]) -> Cell:
    title = "Solution"
    blocks: list[str] = []
    pictures: dict[str, dict[str, str]] = {}
    for cell in cells:
        if cell.cell_type != "code":
            blocks.append(cell.source)
            continue
        working = split_solution(cell.source)[0].rstrip()
        if working.startswith("# Solution"):
            first_line, _, working = working.partition("\n")
            title = first_line.removeprefix("# ")
        blocks.append(f"```python\n{working}\n```")
        blocks += _outputs_as_text(cell, pictures)

    body = "\n\n".join(blocks)
    folded = nbformat.v4.new_markdown_cell(  # type: ignore[no-untyped-call]
        f"<details>\n<summary>{title}</summary>\n\n{body}\n\n</details>",
        metadata={"tags": ["solution"]},
    )
    folded.id = cells[0].id
    if pictures:
        folded.attachments = nbformat.from_dict(pictures)  # type: ignore[no-untyped-call]
    return folded


def _outputs_as_text(cell: Cell, pictures: dict[str, dict[str, str]]) -> list[str]:
    """Return what a solution printed and drew, and add each picture to `pictures`."""
    blocks = []
    for output in cell.outputs:
        if output.output_type == "stream":
            blocks.append(f"It prints:\n\n```text\n{output.text.rstrip()}\n```")
        elif "image/png" in output.get("data", {}):
            name = f"figure-{len(pictures) + 1}.png"
            pictures[name] = {"image/png": output.data["image/png"]}
            alt = output.metadata.get("image/png", {}).get("alt", "The solution's figure.")
            blocks.append(f"![{alt}](attachment:{name})")
    return blocks
