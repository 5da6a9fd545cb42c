"""The lines and tables that follow from the route lines and the reading order.

`python -m tools.derived` rewrites those in the docs. `tools.redraw` does so for a chapter.
"""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path

from mdslab import bundled
from mdslab.course import chapters
from mdslab.course.chapters import Cell
from mdslab.course.editions import routes

FOLDER = bundled.folder("notebooks")
GLOSSARY = "14_glossary"
DOCS = {"README.md": "notebooks/", "docs/teaching.md": "../notebooks/"}  # and the way to chapters
TABLE = re.compile(r"(<!-- (routes|minutes) -->\n).*?(<!-- end of \2 -->)", re.DOTALL)


def rewrite(cells: Sequence[Cell], name: str) -> None:
    """Bring a chapter's time and its last line of links up to date, in place."""
    stem = name.removesuffix(".ipynb")
    if stem == GLOSSARY:
        return
    steps = list(routes.steps_in(cells, name))
    for cell in cells:
        if cell.cell_type == "markdown" and routes.minutes(steps):
            cell.source = re.sub(r"(?<=\*\*Time:\*\* ).*", time_line(steps), cell.source)
        if cell.cell_type == "markdown":
            cell.source = with_tables(cell.source, "")
    before, separator, last = cells[-1].source.rpartition("\n")
    if f"[Glossary]({GLOSSARY}.ipynb)" not in last:
        raise ValueError(f"{name} should end with the line [Glossary]({GLOSSARY}.ipynb)")
    cells[-1].source = before + separator + last_line(stem)


def with_tables(text: str, folder: str) -> str:
    """Return a text with each marked table up to date. `folder` leads from it to the chapters."""
    tables = {"routes": routes_table, "minutes": minutes_table}
    return TABLE.sub(lambda found: f"{found[1]}\n{tables[found[2]](folder)}\n\n{found[3]}", text)


def minutes_table(folder: str) -> str:
    rows = ["| chapter | 3 hours | 12 hours | core | everything |", "| --- |" + " ---: |" * 4]
    for path, steps in routes.itinerary(routes.EVERYTHING).items():
        core = routes.minutes(step for step in steps if step.is_core)
        short, middle, whole = (routes.minutes(steps, route) for route in routes.ROUTES)
        cells = " | ".join(str(minutes or "") for minutes in (short, middle, core, whole))
        rows.append(f"| {link(path.stem, folder)} | {cells} |")
    return "\n".join(rows)


def routes_table(folder: str) -> str:
    rows = ["| route | what you learn | chapters, in this order |", "| --- | --- | --- |"]
    for route in routes.ROUTES:
        itinerary = routes.itinerary(route)
        links = ", ".join(f"[{_short_name(path)}]({folder}{path.name})" for path in itinerary)
        if route == routes.EVERYTHING:
            hours = round(sum(map(routes.minutes, itinerary.values())) / 60)
            links = f"all, in about {hours} hours"
        rows.append(f"| **{route}** | {routes.PURPOSES[route]} | {links} |")
    return "\n".join(rows)


def _short_name(path: Path) -> str:
    names = {"15_primer": "primer", "13_build_your_own": "project"}
    return names.get(path.stem, str(chapters.number(path)))


def time_line(steps: Sequence[routes.Step]) -> str:
    times = [f"about {routes.minutes(steps)} minutes for everything"]
    for route in (routes.MIDDLE, routes.SHORTEST):
        if minutes := routes.minutes(steps, route):
            times.append(f"{minutes} on {routes.TITLES[route]}")
    core = routes.minutes(step for step in steps if step.is_core)
    if core and len(times) == 1:
        times.append(f"{core} for the parts marked core")
    return "; ".join(times) + "."


def last_line(stem: str) -> str:
    order = [other for other in reading_order() if other != GLOSSARY]
    place = order.index(stem)
    links = [f"[Glossary]({GLOSSARY}.ipynb)"]
    if place > 0:
        links.insert(0, f"← {link(order[place - 1])}")
    if place + 1 < len(order):
        links.append(f"{link(order[place + 1])} →")
    return " · ".join(links)


def reading_order() -> list[str]:
    """Go by the texts, since a new chapter has no notebook until it is first drawn."""
    contents = tomllib.loads((FOLDER / chapters.CONTENTS).read_text("utf-8"))
    stems = [stem for part in contents.values() for stem in part]
    return [stem for stem in stems if (FOLDER / "text" / f"{stem}.md").exists()]


def link(stem: str, folder: str = "") -> str:
    text = (FOLDER / "text" / f"{stem}.md").read_text("utf-8")
    title = re.findall(r"^# (.+)", text, re.MULTILINE)[0]
    return f"[{title}]({folder}{stem}.ipynb)"


if __name__ == "__main__":
    for name, folder in DOCS.items():
        page = FOLDER.parent / name
        page.write_text(with_tables(page.read_text("utf-8"), folder), "utf-8")
