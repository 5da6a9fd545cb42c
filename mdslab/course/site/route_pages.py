"""The routes on the site: each chapter's switch and links, and the page that lists the routes."""

import json
import re
from collections.abc import Sequence
from html import escape
from itertools import pairwise

from ..editions import routes, times
from ..editions.book import GLOSSARY, ROUTES_TABLE, Book
from ..editions.cutting import cut
from ..editions.routes import COMPLETE, ROUTES, SHORT, STANDARD, Step
from .links import step_anchor
from .markup import raw
from .merging import off_classes
from .pages import Page

_RELEASED_ANCHORS = {
    SHORT: "the-3-hour-route",
    STANDARD: "the-12-hour-route",
    COMPLETE: "everything",
}
_CHOICE = (
    "There are three courses, and each contains the shorter ones. Click on a name to choose that "
    "course. This browser remembers your choice, and keeps your answers if you change it."
)


def has_routes(book: Book) -> bool:
    return any(step.route != SHORT for steps in book.steps.values() for step in steps)


def address(chapter: str, route: str) -> str:
    return f"{chapter.removesuffix('.ipynb')}.html?route={route}"


def duration(book: Book, chapter: str, route: str) -> str:
    return times.about(times.minutes(book.cells[chapter], route))


def routes_script(book: Book) -> bytes:
    """Return the script that tells static/routes.js which routes have each chapter."""
    shortest = {name.removesuffix(".ipynb"): book.shortest(name) for name in book.cells}
    shortest.pop(GLOSSARY.removesuffix(".ipynb"), None)  # every route links to it
    return f"window.SHORTEST_ROUTES = {json.dumps(shortest)};\n".encode()


def with_navigation(page: Page, book: Book, lectures: Sequence[str]) -> str:
    """Return a chapter's text with the switch and links under its title, and links at its end."""
    name = f"{page.name}.ipynb"
    links = [f'<a href="notebooks/{name}" download>Download the notebook</a>']
    links += [f'<a href="lectures/{lecture}.html">Lecture slides</a>' for lecture in lectures]
    switch = _switch() if has_routes(book) and name != GLOSSARY else ""
    top = f'<div class="chapter-top">{switch}<p class="notebook-link">{" · ".join(links)}</p></div>'
    title, _, body = page.text.partition("\n")
    body = ROUTES_TABLE.sub(lambda _: f"{_CHOICE}\n\n{_table(book, name)}\n", body)
    return "\n\n".join([title, raw(top), body, raw(_ending(book, name))]) + "\n"


def routes_page(book: Book) -> str:
    blocks = ["# The three courses", "Each course contains the shorter ones. Times are estimates."]
    for route in ROUTES:
        blocks += [
            f"## {routes.TITLES[route].capitalize()}",
            raw(f'<span class="step" id="{_RELEASED_ANCHORS[route]}"></span>'),
            f"{routes.PURPOSES[route]} It takes {book.time(route)}.",
            "\n".join(_entry(book, name, route) for name in book.on(route) if name != GLOSSARY),
        ]
    return "\n\n".join(blocks) + "\n"


def _switch() -> str:
    links = "".join(f'<a href="?route={r}" data-route="{r}">{r.capitalize()}</a>' for r in ROUTES)
    return f'<nav class="route-switch" aria-label="Course"><span>Course:</span>{links}</nav>'


def _table(book: Book, name: str) -> str:
    """Sphinx would look for a file by the name of a Markdown link, so these links are HTML."""
    table = book.routes_table({route: address(name, route) for route in ROUTES})
    return re.sub(r"\[(\*\*\w+\*\*)\]\((\S+)\)", r'<a href="\2">\1</a>', table)


def _ending(book: Book, name: str) -> str:
    """The closing line belongs to the edition on show, and the links to the reader's own route."""
    closing = "".join(_closing_line(book, name, route) for route in ROUTES)
    onward = "".join(_onward(book, name, route) for route in ROUTES)
    return f'{closing}<nav class="onward" aria-label="Chapters">{onward}</nav>'


def _closing_line(book: Book, name: str, route: str) -> str:
    """Link to each longer edition that has more than the one before it."""
    sources = {r: [cell.source for cell in cut(book.cells[name], r)] for r in ROUTES}
    links = [
        f'<a href="{address(name, longer)}">the {longer} chapter</a>'
        for shorter, longer in pairwise(routes.starting_at(route))
        if sources[shorter] != sources[longer]
    ]
    if not links:
        return ""
    classes = " ".join(off_classes([route], ROUTES))
    return f'<p class="closing {classes}">There is more in {" and in ".join(links)}.</p>'


def _onward(book: Book, name: str, route: str) -> str:
    def link(other: str, relation: str) -> str:
        title = escape(book.title(other))
        return f'<a rel="{relation}" href="{address(other, route)}">{title}</a>'

    on_route = set(book.on(route)) - {GLOSSARY}
    order = [other for other in book.cells if other in on_route or other == name]
    place = order.index(name)
    links = [f"← {link(other, 'prev')}" for other in order[:place][-1:]]
    if GLOSSARY in book.cells and name != GLOSSARY:
        links.append(f'<a href="{GLOSSARY.replace(".ipynb", ".html")}">Glossary</a>')
    links += [f"{link(other, 'next')} →" for other in order[place + 1 :][:1]]
    return f'<p class="for-{route}">{" · ".join(links)}</p>'


def _entry(book: Book, name: str, route: str) -> str:
    """The complete course has too many sections and exercises to list."""
    link = f'<a href="{address(name, route)}">**{book.title(name)}**</a>'
    lines = [f"- {link} ({duration(book, name, route)})"]
    if route != COMPLETE:
        lines += [_step(s, route) for s in book.steps[name] if routes.includes(route, s.route)]
    return "\n".join(lines)


def _step(step: Step, route: str) -> str:
    target = f"{address(step.chapter, route)}#{step_anchor(step.heading)}"
    return f'  - <a href="{target}">{step.heading}</a>'
