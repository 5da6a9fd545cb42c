"""Small pieces of MyST Markdown."""

import re
from html import escape

WIDE_PAGE = "---\nhtml_theme.sidebar_secondary.remove: true\n---\n\n"


def fence(info: str, body: str) -> str:
    """Return a code block or a directive, fenced by more backticks than any run inside it."""
    ticks = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", body))])
    return f"{ticks}{info}\n{body.strip(chr(10))}\n{ticks}"


def raw(html: str) -> str:
    return fence("{raw} html", html)


def inside(opening: str, closing: str, *blocks: str) -> str:
    """Return Markdown blocks between two pieces of HTML."""
    return "\n\n".join([raw(opening), *blocks, raw(closing)])


def folded(kind: str, summary: str, *blocks: str) -> str:
    opening = f'<details class="fold {kind}-fold"><summary>{summary}</summary>'
    return inside(opening, "</details>", *blocks)


def one_folder_down(html: str) -> str:
    """Return a figure's HTML for a page in a folder of the site, such as `lectures/`."""
    return html.replace('="chapters/', '="../chapters/')


def with_code(text: str) -> str:
    """Return plain text as HTML, in which what stood between backticks is code."""
    return "".join(
        f"<code>{part}</code>" if k % 2 else part for k, part in enumerate(escape(text).split("`"))
    )
