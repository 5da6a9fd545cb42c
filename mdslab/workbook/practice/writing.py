"""Write numbers as one does by hand, and turn a problem's text into HTML.

The mathematics is Unicode and not LaTeX. So one text serves a terminal, a notebook, the site and a
printed sheet, and none of them needs a script to show it.
"""

import re
import unicodedata
from base64 import b64encode
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from html import escape
from typing import TYPE_CHECKING, Any

from .problem import Problem

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

LARGEST_DENOMINATOR = 1000
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SMALL_TYPE = {"sub": re.compile("[₀-₉ᵢⱼₖₚ]+"), "sup": re.compile("[ᵀ⁽²⁾]+")}
_MATRIX = re.compile(r"\[\[(.+?)\]\]")
# The styles are inline, since a notebook that is not trusted loses every style sheet.
_BRACKETS = (
    "display:inline-block;vertical-align:middle;white-space:nowrap;text-align:right;margin:0.3em;"
    "line-height:1.4;border-left:1px solid;border-right:1px solid;border-radius:0.5em"
)
_COLUMN = "display:inline-block;padding:0 0.45em"


def number(value: Any, *, bracket: bool = False) -> str:
    """Write a whole number, a short decimal or a fraction. `bracket` encloses a negative one.

    >>> number(7.5), number(2 / 3), number(-4, bracket=True)
    ('7.5', '2/3', '(−4)')
    """
    text = _written(float(value))
    return f"({text})" if bracket and text.startswith("−") else text


@lru_cache(maxsize=4096)
def _written(value: float) -> str:
    exact = Fraction(value).limit_denominator(LARGEST_DENOMINATOR)
    if abs(exact - value) > 1e-9:
        text = f"{value:.6g}"
    else:
        text = f"{float(exact):.12g}" if 100 % exact.denominator == 0 else str(exact)
    return text.replace("-", "−")


def vector(values: Iterable[Any]) -> str:
    """Write numbers in a row.

    >>> vector([1, -0.5])
    '(1, −0.5)'
    """
    return f"({', '.join(map(number, values))})"


def matrix(rows: Iterable[Iterable[Any]]) -> str:
    """Write a matrix, in the form that HTML shows with rows and columns.

    >>> matrix([[1, 2], [3, 4]])
    '[[1, 2], [3, 4]]'
    """
    return "[[" + "], [".join(", ".join(map(number, row)) for row in rows) + "]]"


def total(terms: Iterable[Any]) -> str:
    """Write a sum, without its result.

    >>> total([-1, 4, -2])
    '−1 + 4 − 2'
    """
    return " + ".join(map(number, terms)).replace("+ −", "− ")


def table(*rows: Sequence[Any]) -> str:
    """Write a table in Markdown, as a paragraph of its own. The first row is its head."""
    cells = [[cell if isinstance(cell, str) else number(cell) for cell in row] for row in rows]
    cells.insert(1, [":-:"] * len(rows[0]))
    return "\n\n" + "\n".join(f"| {' | '.join(row)} |" for row in cells) + "\n\n"


def index(*positions: int) -> str:
    """Write positions that count from 0 as a subscript that counts from 1.

    >>> "b" + index(0, 2)
    'b₁₃'
    """
    return "".join(str(k + 1) for k in positions).translate(_SUBSCRIPTS)


@cache
def _markdown() -> "MarkdownIt":
    from markdown_it import MarkdownIt  # here, since every chapter imports this module

    return MarkdownIt("js-default", {"breaks": True})


@lru_cache(maxsize=256)  # most of what a kind asks is the same in each of its problems
def as_html(text: str, *, inline: bool = False) -> str:
    """Return a problem's text as HTML, in which each line of the text is a line."""
    html: str = _markdown().renderInline(text) if inline else _markdown().render(text)
    for tag, pattern in _SMALL_TYPE.items():
        html = pattern.sub(rf"<{tag}>\g<0></{tag}>", html)
        html = pattern.sub(lambda found: unicodedata.normalize("NFKC", found[0]), html)
    return _MATRIX.sub(_matrix_html, html)


def _matrix_html(found: re.Match[str]) -> str:
    rows = [re.split(r",\s*", row) for row in re.split(r"\],\s*\[", found[1])]
    columns = ("<br>".join(column) for column in zip(*rows, strict=True))
    body = "".join(f'<span style="{_COLUMN}">{column}</span>' for column in columns)
    spoken = "; ".join(", ".join(row) for row in rows)
    label = f"A matrix with the rows {re.sub('<.*?>', '', spoken)}"
    return f'<span role="img" aria-label="{label}" style="{_BRACKETS}">{body}</span>'


def question_html(problem: Problem) -> str:
    """Return the question and its pictures, without the steps."""
    pictures = "".join(
        f'<img alt="{escape(alt)}" style="max-width:100%" '
        f'src="data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}">'
        for alt, svg in problem.figures
    )
    return as_html(problem.question) + (f'<p class="figures">{pictures}</p>' if pictures else "")


def counted_marks(marks: int) -> str:
    return "1 mark" if marks == 1 else f"{marks} marks"
