"""A page of its own for each explorer and hands-on figure, and the gallery of them all."""

from collections.abc import Sequence
from html import escape

from .errors import BuildError
from .markup import WIDE_PAGE, raw
from .outputs import Interactive
from .pages import Page

_ALONE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<base href="../">
<title>{title} — The MDS workbook</title>
<link rel="icon" href="_static/logo.svg">
<link rel="stylesheet" href="_static/pictures.css">
<link rel="stylesheet" href="_static/alone.css">
<script defer src="_static/pictures.js"></script>
</head>
<body class="{kind}">
<main>
<header><h1>{title}</h1><p>{task} <a href="{chapter}">Read its chapter</a></p></header>
<div class="stage">{html}</div>
</main>
</body>
</html>
"""

_OPENING = """\
# Gallery

Each of these figures has a page of its own that fills the window, for a projector or an
`<iframe>`. The page gives a task, and its chapter says more."""
_KINDS = {
    "hands-on": "## Hands-on figures\n\nDrag them. They compute in your browser.",
    "explorer": "## Explorers\n\nMove their controls. The package drew every picture.",
}


def figure_pages(pages: Sequence[Page]) -> dict[str, bytes]:
    return {
        f"figures/{figure['name']}.html": _ALONE.format(
            title=escape(figure["title"]),
            task=escape(figure["task"]),
            chapter=f"{page.name}.html#figure-{figure['name']}",
            kind=f"{figure['kind']}-page",
            html=figure["html"],
        ).encode()
        for figure, page in _all_figures(pages)
    }


def gallery(pages: Sequence[Page]) -> str:
    blocks, figures = [_OPENING], _all_figures(pages)
    for kind, heading in _KINDS.items():
        if cards := [_card(figure, page) for figure, page in figures if figure["kind"] == kind]:
            blocks += [heading, raw(f'<div class="chapters">{"".join(cards)}</div>')]
    return WIDE_PAGE + "\n\n".join(blocks) + "\n"


def thumbnail(figure: Interactive) -> str:
    """Return a card's picture. A hands-on figure is drawn small by its own script."""
    if figure["kind"] == "hands-on":
        return f'<div class="thumbnail miniature" inert>{figure["html"]}</div>'
    return f'<div class="thumbnail">{figure["still"]}</div>'


def _all_figures(pages: Sequence[Page]) -> list[tuple[Interactive, Page]]:
    """Return each figure with its chapter. One hands-on figure may serve several chapters."""
    found: dict[str, tuple[Interactive, Page]] = {}
    for page in pages:
        for figure in page.figures:
            # Some file systems know no case.
            first, its_page = found.setdefault(figure["name"].lower(), (figure, page))
            if first is not figure and "explorer" in (first["kind"], figure["kind"]):
                raise BuildError(
                    f"{its_page.name} and {page.name} each show a figure named {figure['name']}, "
                    "and the name is that of its page. Rename one explorer's function."
                )
    return list(found.values())


def _card(figure: Interactive, page: Page) -> str:
    return (
        f'<div class="chapter">{thumbnail(figure)}'
        f'<h3><a href="figures/{figure["name"]}.html">{escape(figure["title"])}</a></h3>'
        f'<p class="time"><a href="{page.name}.html#figure-{figure["name"]}">'
        f"{escape(page.title)}</a></p></div>"
    )
