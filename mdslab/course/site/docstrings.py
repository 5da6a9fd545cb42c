"""A docstring as Markdown. Its prose is Markdown already, and its sections are in NumPy's style."""

import re
from collections.abc import Iterator
from textwrap import dedent, indent

from .markup import fence

_HEADING = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
_EXAMPLE = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)
# A line at the margin, and the indented lines that describe it.
_ITEM = re.compile(r"^(\S.*)((?:\n(?: .*|$))*)", re.MULTILINE)
_LISTS = ("Parameters", "Attributes", "Returns", "Yields", "Raises", "Warns")
_NAMED = ("Parameters", "Attributes")  # in the other lists, an item with no colon is a type


def as_markdown(docstring: str) -> str:
    r"""Return Markdown in which each section has a heading, and each list is one of definitions.

    >>> print(as_markdown("Add.\n\nParameters\n----------\na, b : int\n    The terms."))
    Add.
    <BLANKLINE>
    {.section-name}
    Parameters
    <BLANKLINE>
    {.items}
    `a, b` *int*
    :   The terms.
    """
    opening, *rest = _HEADING.split(docstring)
    blocks = [_prose(opening)]
    for heading, body in zip(rest[::2], rest[1::2], strict=True):
        blocks += [f"{{.section-name}}\n{heading}", _section(heading, body)]
    return "\n\n".join(block.strip("\n") for block in blocks)


def attributes(docstring: str) -> tuple[dict[str, str], str]:
    """Return what the section Attributes says of each name, and the docstring without it."""
    opening, *rest = _HEADING.split(docstring)
    sections = dict(zip(rest[::2], rest[1::2], strict=True))
    described = {
        name.strip(): text
        for line, text in _items(sections.pop("Attributes", ""))
        for name in line.partition(" : ")[0].split(",")
    }
    others = (f"{heading}\n---\n{body}" for heading, body in sections.items())
    return described, opening + "".join(others)


def _section(heading: str, body: str) -> str:
    if heading in _LISTS:
        items = (_definition(line, text, named=heading in _NAMED) for line, text in _items(body))
        return "{.items}\n" + "\n\n".join(items)
    if heading == "References":  # a line that ends in a full stop ends a reference
        return re.sub(r"\.\n(?=[A-Z])", ".\n\n", body)
    return _prose(body)


def _items(body: str) -> Iterator[tuple[str, str]]:
    for line, text in _ITEM.findall(body):
        yield line, dedent(text).strip("\n")


def _definition(line: str, text: str, *, named: bool) -> str:
    name, colon, kind = line.partition(" : ")
    if not colon and not named:
        name, kind = "", line
    kind = re.sub(r'"[^"]*"', r"`\g<0>`", kind)  # as code, a string keeps its straight quotes
    term = " ".join([f"`{name}`" if name else "", f"*{kind}*" if kind else ""]).strip()
    # A term needs a definition to be one, so an item that has none gets an empty comment.
    return f"{term}\n:   {indent(_prose(text), '    ').lstrip() or '<!-- -->'}"


def _prose(text: str) -> str:
    return _EXAMPLE.sub(lambda found: fence("pycon", found[0]), text)
