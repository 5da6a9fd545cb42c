"""The lines and tables that follow from the route lines and the reading order.

python -m tools.derived                   rewrites the tables in the docs
python -m tools.derived --show 4 short    prints an edition, from the text, with its length

`tools.redraw` rewrites the lines of a chapter.
"""

import argparse
import re
from collections.abc import Sequence
from functools import cache

from mdslab import bundled
from mdslab.course.chapters import Cell, tagged
from mdslab.course.editions import routes, texts, times
from mdslab.course.editions.book import GLOSSARY, GLOSSARY_LINK, PRACTICE, Book

FOLDER = bundled.folder("notebooks")
DOCS = {"README.md": "notebooks/", "docs/teaching.md": "../notebooks/"}  # and the way to chapters
TABLE = re.compile(r"(<!-- (routes|minutes) -->\n).*?(<!-- end of \2 -->)", re.DOTALL)


@cache
def book() -> Book:
    """Go by the texts, since a new chapter has no notebook until it is first drawn."""
    paths = sorted(FOLDER.glob("text/[0-9][0-9]_*.md"))
    return Book({f"{path.stem}.ipynb": texts.read(path).cells for path in paths})


def rewrite(cells: Sequence[Cell], name: str) -> None:
    """Bring a chapter's time and its last line of links up to date, in place."""
    if name == GLOSSARY:
        return
    time = times.time_line(cells, routes.COMPLETE)
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = with_tables(times.LINE.sub(time, cell.source), "")
    before, separator, last = cells[-1].source.rpartition("\n")
    if GLOSSARY_LINK not in last:
        raise ValueError(f"{name} should end with the line {GLOSSARY_LINK}")
    cells[-1].source = before + separator + book().last_line(name, list(book().cells))


def with_tables(text: str, folder: str) -> str:
    """Return a text with each marked table up to date. `folder` leads from it to the chapters."""

    def current(found: re.Match[str]) -> str:
        table = minutes_table(folder) if found[2] == "minutes" else book().routes_table({})
        return f"{found[1]}\n{table}\n\n{found[3]}"

    return TABLE.sub(current, text)


def minutes_table(folder: str) -> str:
    rows = ["| chapter | short | standard | complete |", "| --- | ---: | ---: | ---: |"]
    for name, cells in book().cells.items():
        if name not in (GLOSSARY, PRACTICE):
            entries = [
                times.about(times.minutes(cells, route)) if name in book().on(route) else ""
                for route in routes.ROUTES
            ]
            link = f"[{book().title(name)}]({folder}{name})"
            rows.append(f"| {link} | {' | '.join(entries).replace('about ', '')} |")
    return "\n".join(rows)


def show(number: str, route: str) -> None:
    (name,) = (name for name in book().cells if int(name[:2]) == int(number))
    if name not in book().on(route):
        raise SystemExit(f"{name} has no section on the {route} route.")
    cells = book().edition(name, route)
    for cell in cells:
        tags = " ".join(cell.metadata.get("tags", []))
        is_code = cell.cell_type == "code"
        source = cell.source.partition("\n")[0] if tagged(cell, "folded") else cell.source
        print(f"```python {tags}\n{source}\n```" if is_code else source, end="\n\n")
    words = sum(times.words(cell.source) for cell in cells if cell.cell_type == "markdown")
    exercises = sum(tagged(cell, "exercise") for cell in cells)
    minutes = times.minutes(book().cells[name], route)
    print(f"[{len(cells)} cells, {words} words, {exercises} exercises, {minutes:.0f} minutes]")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--show", nargs=2, metavar=("CHAPTER", "ROUTE"))
    if wanted := parser.parse_args().show:
        show(wanted[0], routes.named(wanted[1]))
        return
    for name, folder in DOCS.items():
        page = FOLDER.parent / name
        page.write_text(with_tables(page.read_text("utf-8"), folder), "utf-8")


if __name__ == "__main__":
    main()
