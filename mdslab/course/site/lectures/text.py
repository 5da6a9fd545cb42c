"""The Markdown of a slide as HTML, with its formulas left for MathJax."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from ..links import translated

_CHAPTER_LINK = re.compile(r"(?<=\]\()(\d\d_\w+)\.md(?=[#)])")
_REASON = re.compile(r"(?<!\\)%")


def as_html(markdown: str) -> str:
    linked = _CHAPTER_LINK.sub(r"../\1.html", translated(markdown))
    # Without a blank line before it, a displayed formula would be read as part of a paragraph.
    spaced = re.sub(r"^\$\$.+?\$\$", r"\n\g<0>\n", linked, flags=re.MULTILINE | re.DOTALL)
    return str(_PARSER.render(spaced))


def as_line(markdown: str) -> str:
    return str(_PARSER.renderInline(markdown))


def _formula(tex: str, options: dict[str, Any]) -> str:
    return rf"\[{escape(tex)}\]" if options["display_mode"] else rf"\({escape(tex)}\)"


def _derivation(source: str) -> str:
    """Return a table whose rows appear one at a time. A line is `left & right % reason`."""
    rows: list[str] = []
    for line in filter(str.strip, source.splitlines()):
        tex, *reasons = _REASON.split(line, maxsplit=1)
        left, right = tex.split("&", 1) if "&" in tex else ("", tex)
        # The {} gives a leading = or ≤ the space that it would have after a left side.
        cells = [rf"\(\displaystyle {escape(side)}\)" for side in (left, "{}" + right)]
        cells.append(as_line("".join(reasons).strip()))
        opening = '<tr class="fragment">' if rows else "<tr>"
        rows.append(opening + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>")
    return f'<table class="steps">{"".join(rows)}</table>'


def _fence(renderer: Any, tokens: Sequence[Token], position: int, *_: object) -> str:
    token = tokens[position]
    if token.info.strip() == "steps":
        return _derivation(token.content)
    return f"<pre><code>{escape(token.content.rstrip())}</code></pre>"


def _list_item(renderer: Any, tokens: Sequence[Token], position: int, *_: object) -> str:
    return '<li class="fragment">' if tokens[position].markup == "+" else "<li>"


_PARSER = MarkdownIt("commonmark", {"typographer": True}).enable(["table", "smartquotes"])
_PARSER.use(dollarmath_plugin, renderer=_formula, double_inline=True)
_PARSER.add_render_rule("fence", _fence)
_PARSER.add_render_rule("list_item_open", _list_item)
