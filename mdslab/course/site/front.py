"""The front page: a figure to try at once, the short course, the chapters, and the lectures."""

import re
from collections.abc import Mapping, Sequence
from html import escape

from ..editions import routes
from ..editions.book import GLOSSARY, Book
from ..editions.routes import COMPLETE, ROUTES, SHORT
from .figures import thumbnail
from .lectures.deck import Deck
from .markup import WIDE_PAGE, fence, inside, raw
from .pages import Page
from .route_pages import address, duration, has_routes

CARD_LETTERS = 220  # a card takes whole sentences, as long as they stay within about six lines

_HEADLINE = """\
# From a table of distances to a map

{.lead}
Give multidimensional scaling (MDS) the distances between things, and it draws a map of them.
This workbook shows how it works, proves it, and shows when a map can mislead."""

_HOW_TO_READ = """\
## Read it here, or run it yourself

These pages need no network, and every control on them works. An exercise whose answer is a letter
or a few numbers has a box that checks it, and this browser keeps what you type. Hints and
solutions are folded until you want them. You need a little linear algebra, statistics and NumPy.
A printed chapter has its answers at the end.

To change the code and have your own functions checked, run this in a copy of the workbook's source.
It needs only Python 3.11 or newer, and opens the same chapters in JupyterLab.

```text
python start.py
```

The chapters use a small package, `mdslab`, which also makes maps of your own data.
The [reference](api.md) describes all of it."""


def front_page(
    parts: Mapping[str, Sequence[Page]],
    book: Book,
    decks: Sequence[Deck],
    guides: Sequence[str],
    reference: Sequence[str],
) -> str:
    """Return its Markdown. `guides` and `reference` name the other pages, for the menu."""
    pages = [page for part in parts.values() for page in part]
    buttons = [f'<a class="first" href="{pages[0].name}.html">Start reading</a>']
    sections = []
    if has_routes(book):
        start = address(book.on(SHORT)[0], SHORT)
        buttons = [f'<a class="first" href="{start}">Start the short course</a>']
        buttons.append('<a href="#choose-a-route">Longer courses</a>')
        sections += [*_short_course(book), *_longer_courses(book)]
    buttons.append('<a href="#the-chapters">See the chapters</a>')
    sections.append("## The chapters")
    for title, part in parts.items():
        cards = (_card(page, book) for page in part)
        sections += [f"### {title}", inside('<div class="chapters">', "</div>", *cards)]
    if decks:
        buttons.append('<a href="lectures/index.html">Lectures</a>')
        sections += ["## Lectures", *_lectures(decks)]
    blocks = [
        _HEADLINE,
        raw(f'<p class="buttons">{"".join(buttons)}</p>'),
        *_showpiece(pages, "hands-on"),
        *sections,
        _HOW_TO_READ,
        *_showpiece(pages, "explorer"),
        _contents("", guides),
        *(_contents(title, [page.name for page in part]) for title, part in parts.items()),
        _contents("The package", reference),
    ]
    return WIDE_PAGE + "\n\n".join(blocks) + "\n"


def _showpiece(pages: Sequence[Page], kind: str) -> list[str]:
    """Return the first figure of a kind, but prefer an explorer that can be played."""
    found = [(figure, page) for page in pages for figure in page.figures if figure["kind"] == kind]
    if not found:
        return []
    figure, page = min(
        found, key=lambda pair: 'class="control slider"><button' not in pair[0]["html"]
    )
    link = f'<a href="{page.name}.html">{escape(page.title)}</a>'
    about = f"{escape(figure['task'])} " if kind == "explorer" else ""
    credit = f'{about}From {link}. The <a href="gallery.html">gallery</a> has more.'
    return [raw(f'<div class="showpiece">{figure["html"]}</div><p class="credit">{credit}</p>')]


def _short_course(book: Book) -> list[str]:
    items = (
        f'<li><a href="{address(name, SHORT)}">{escape(book.title(name))}</a> '
        f"<small>{duration(book, name, SHORT)}</small></li>"
        for name in book.on(SHORT)
    )
    return [
        "## The short course",
        f"{routes.PURPOSES[SHORT]} It takes {book.time(SHORT)}.",
        raw(f'<ul class="short-course">{"".join(items)}</ul>'),
    ]


def _longer_courses(book: Book) -> list[str]:
    cards = (
        f'<div class="chapter"><h3><a href="{address(book.on(route)[0], route)}">'
        f"{routes.TITLES[route].capitalize()}</a></h3><p>{routes.PURPOSES[route]}</p>"
        f'<p class="time">{book.time(route).capitalize()}</p></div>'
        for route in ROUTES[1:]
    )
    return [
        "## Longer courses",
        raw('<span class="step" id="choose-a-route"></span>'),
        "Each contains the shorter ones, and a switch under the title of each chapter changes "
        "between them. [See what each course holds](routes.md).",
        raw(f'<div class="chapters courses">{"".join(cards)}</div>'),
    ]


def _card(page: Page, book: Book) -> str:
    name = f"{page.name}.ipynb"
    time = ""
    if book.steps[name] and name != GLOSSARY:
        time = f'<p class="time">In full, {duration(book, name, COMPLETE)}</p>'
    return inside(
        f'<div class="chapter">{_picture(page)}'
        f'<h4><a href="{page.name}.html">{escape(page.title)}</a></h4>',
        f"{time}</div>",
        first_sentences(page.text),
    )


def _picture(page: Page) -> str:
    """Return the chapter's first picture that gives no answer away."""
    figures = {figure["name"]: figure for figure in page.figures}
    for still in page.stills:
        if still["figure"]:
            return thumbnail(figures[still["figure"]])
        if not still["is_folded"]:
            return f'<div class="thumbnail">{still["html"]}</div>'
    return ""


def first_sentences(text: str) -> str:
    r"""Return the start of the first paragraph in whole sentences, and without its links.

    >>> first_sentences("# 1. A\n\nSee [this](a.md). It is 0.5 km. " + "Long " * 50 + "end.")
    'See this. It is 0.5 km.'
    """
    opening = next((p for p in text.split("\n\n") if p.strip()[:1].isalpha()), "")
    opening = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", opening)  # the whole card is one link
    kept, *rest = re.split(r"(?<=[.?!])\s+(?=[A-Z])", opening.strip())
    for sentence in rest:
        if len(kept) + len(sentence) > CARD_LETTERS:
            break
        kept += f" {sentence}"
    return str(kept)


def _lectures(decks: Sequence[Deck]) -> list[str]:
    links = (f'- <a href="lectures/{deck.name}.html">{deck.title}</a>' for deck in decks)
    return [
        "Slides to project, with live figures, questions for the room and speaker's notes. "
        "[How to use and print them](lectures/index.md).",
        "{.lectures}\n" + "\n".join(links),
    ]


def _contents(caption: str, names: Sequence[str]) -> str:
    options = [":hidden:", f":caption: {caption}"] if caption else [":hidden:"]
    return fence("{toctree}", "\n".join([*options, "", *names]))
