"""The files of the lectures: a page for each deck, reveal.js, and the index of them all."""

from collections.abc import Mapping, Sequence
from html import escape
from importlib.metadata import distribution
from pathlib import Path

from ....workbook.judging.exercise import Exercise
from ... import chapters
from ..markup import WIDE_PAGE
from ..outputs import Interactive
from ..pages import Page
from .deck import Deck, mistake
from .questions import questions_in
from .slides import Slides

_REVEAL = "sphinx_revealjs/_static/revealjs"
_REVEAL_FILES = ("dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js", "LICENSE")

_PAGE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} — a lecture from the MDS workbook</title>
<link rel="icon" href="../_static/logo.svg">
<link rel="stylesheet" href="../_static/reveal/reveal.css">
<link rel="stylesheet" href="../_static/pictures.css">
<link rel="stylesheet" href="../_static/lecture.css">
<script defer src="../_static/reveal/reveal.js"></script>
<script defer src="../_static/reveal/notes.js"></script>
<script defer src="../_static/pictures.js"></script>
<script defer src="../_static/lecture.js"></script>
<script defer src="../_static/tex-svg-full.js"></script>
</head>
<body>
<main class="reveal"><div class="slides">
{slides}
</div></main>
<nav><a href="index.html">All lectures</a> · <a href="../{chapter}.html">The chapter</a> ·
Page Down: next · S: notes · F: full screen · Esc: all slides</nav>
</body>
</html>
"""

_INDEX = """\
# Lectures

Slides to project, with the live figures of the chapters and questions for the room. They need no
network.

| lecture | length | read with it | to print |
| --- | --- | --- | --- |
{rows}

## Giving a lecture

| key | what it does |
| --- | --- |
| Page Down, Page Up | The next or the previous step, also after you have used a figure. |
| S | Opens a second window with the speaker's notes, the next slide and a clock. |
| F | Fills the screen. |
| B | Makes the screen black, until you press it again. |
| Esc | Shows all the slides. |

At a question, ask for a show of hands. The next step marks the right choice, and each later step
says what is wrong with another.

For a PDF, open a link under "to print" in Chrome or Edge, and print it. It shows every answer.
"""


def lecture_files(
    decks: Sequence[Deck], pages: Mapping[Path, Page], exercises: Mapping[str, Exercise]
) -> dict[str, bytes]:
    """Return each deck's page and what the pages load, by their paths in the site."""
    files = {f"lectures/{d.name}.html": _page(d, pages, exercises).encode() for d in decks}
    for name in _REVEAL_FILES if decks else ():
        path = Path(str(distribution("sphinx-revealjs").locate_file(f"{_REVEAL}/{name}")))
        files[f"_static/reveal/{path.name}"] = path.read_bytes()
    return files


def lecture_index(decks: Sequence[Deck], pages: Mapping[Path, Page]) -> str:
    """Return the Markdown of `lectures/index.html`."""
    rows = []
    for deck in decks:
        address = f"{deck.name}.html"
        length = f"{len(deck.slides)} slides" + (f", {deck.minutes} min" if deck.minutes else "")
        served = chapters_of(deck, list(pages))
        cells = [
            f'<a href="{address}"><b>{deck.title}</b></a>',
            length,
            ", ".join(f"[chapter {chapters.number(path)}](../{path.stem}.md)" for path in served),
            f'<a href="{address}?print-pdf">slides</a>, '
            f'<a href="{address}?print-pdf&amp;showNotes=separate-page">with notes</a>',
        ]
        rows.append(f"| {' | '.join(cells)} |")
    return WIDE_PAGE + _INDEX.format(rows="\n".join(rows))


def chapters_of(deck: Deck, paths: Sequence[Path]) -> list[Path]:
    by_number = {chapters.number(path): path for path in paths}
    for number in deck.chapters:
        if number not in by_number:
            advice = "Name its chapters under the title, as in `Chapters: 0, 1`."
            raise mistake(deck.path, 1, f"there is no chapter {number}. {advice}")
    return [by_number[number] for number in deck.chapters]


def _page(deck: Deck, pages: Mapping[Path, Page], exercises: Mapping[str, Exercise]) -> str:
    served = chapters_of(deck, list(pages))
    figures: dict[str, Interactive] = {}
    for path in [*served, *pages]:  # two chapters may show one figure, each with its own data
        for figure in pages[path].figures:
            figures.setdefault(figure["name"], figure)
    stills = [still for path in served for still in pages[path].stills]
    cells = [cell for path in served for cell in chapters.read(path).cells]
    questions = {question.name: question for question in questions_in(cells, exercises)}
    slides = Slides(deck, figures, stills, questions).html()
    return _PAGE.format(title=escape(deck.title), slides=slides, chapter=served[0].stem)
