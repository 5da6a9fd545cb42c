"""The routes on the site: a badge under each heading, cards for the front page, and their lists."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from myst_parser.mdit_to_docutils.base import default_slugify

from ..editions import routes
from ..editions.routes import EVERYTHING, MIDDLE, ROUTES, SHORTEST, Step
from .markup import raw

Steps: TypeAlias = Mapping[str, Sequence[Step]]  # by the title of their chapter

_TITLES = {SHORTEST: "The 3-hour route", MIDDLE: "The 12-hour route", EVERYTHING: "Everything"}
_HEADED_LINE = re.compile(rf"^(?P<above>#+ (?P<heading>.+))\n+{routes.LINE.pattern}", re.MULTILINE)
_OPENING = """\
# Routes

There are three routes through the workbook, and each contains the shorter ones. Under each
heading in a chapter, a line shows which routes it is on, and about how long it takes."""


def with_badges(markdown: str) -> str:
    """Return a chapter's text with each route line as a row of badges."""
    return _HEADED_LINE.sub(_badges, markdown)


def route_cards(steps: Steps) -> str:
    cards = (
        f'<div class="chapter"><h3><a href="routes.html#{default_slugify(_TITLES[route])}">'
        f"{_TITLES[route]}</a></h3><p>{routes.PURPOSES[route]}</p>"
        f'<p class="time">{_size(steps, route)}</p></div>'
        for route in ROUTES
    )
    return raw(f'<div class="chapters">{"".join(cards)}</div>')


def routes_page(steps: Steps) -> str:
    blocks = [_OPENING]
    for route in ROUTES:
        blocks += [f"## {_TITLES[route]}", f"{routes.PURPOSES[route]} {_size(steps, route)}."]
        chapters = {title: _on(route, found) for title, found in steps.items()}
        if route == EVERYTHING:
            blocks.append("\n".join(_chapter(t, found) for t, found in chapters.items() if found))
            continue
        for title, found in chapters.items():
            if found:
                blocks.append("\n".join([_chapter(title, found), *map(_step, found)]))
    return "\n\n".join(blocks) + "\n"


def duration(minutes: int) -> str:
    """Return a time in words.

    >>> duration(45), duration(120), duration(200)
    ('45 min', '2 h', '3 h 20 min')
    """
    hours, rest = divmod(minutes, 60)
    words = [f"{hours} h" if hours else "", f"{rest} min" if rest or not hours else ""]
    return " ".join(words).strip()


def _badges(line: re.Match[str]) -> str:
    badges = [f'<b class="route-{ROUTES.index(r)}">{r}</b>' for r in line["routes"].split(", ")]
    label = "Routes" if len(badges) > 1 else "Route"
    if line["remark"]:
        badges.append(f'<b class="remark">{line["remark"]}</b>')
    parts = [f'<a href="routes.html">{label}:</a>', *badges, f"{line['minutes']} min"]
    row = f'<p class="route" id="{_anchor(line["heading"])}">{" ".join(parts)}</p>'
    return f"{line['above']}\n\n{row}\n"


def _anchor(heading: str) -> str:
    return "route-" + re.sub(r"[^a-z0-9]+", "-", heading.lower()).strip("-")


def _on(route: str, steps: Sequence[Step]) -> list[Step]:
    """Return the steps of a route. One with no minutes has no route line for a link to lead to."""
    return [step for step in steps if step.minutes and routes.includes(route, step.route)]


def _size(steps: Steps, route: str) -> str:
    found = [step for chapter in steps.values() for step in _on(route, chapter)]
    exercises = sum(bool(step.exercise) for step in found)
    return f"About {duration(routes.minutes(found))}, with {exercises} exercises"


def _chapter(title: str, steps: Sequence[Step]) -> str:
    page = steps[0].chapter.removesuffix(".ipynb")
    return f"- **[{title}]({page}.md)** ({duration(routes.minutes(steps))})"


def _step(step: Step) -> str:
    address = f"{step.chapter.removesuffix('.ipynb')}.html#{_anchor(step.heading)}"
    return f'  - <a href="{address}">{step.heading}</a> ({step.minutes} min)'
