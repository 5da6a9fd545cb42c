"""An executed chapter as a page of Markdown, which holds the edition of every route."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ...workbook.judging.exercise import Exercise
from ..chapters import Cell, Notebook, tagged
from ..editions.book import Book
from ..editions.routes import starting_at
from ..editions.solutions import split_solution
from .answers import answer_boxes, writing_box
from .errors import BuildError
from .frames import FRAMES
from .links import exercise_anchor, step_anchor, translated
from .markup import fence, folded, raw, with_code
from .merging import Block, joined, merged, with_numbered_passages
from .outputs import Interactive, Outputs, Still
from .practice import practice_box
from .wording import for_the_site

_PARTS_OF_EXERCISE = ("stub", "check", "written", "solution")
_BLANK = re.compile(r"(?P<variable>\w+) = \.\.\.(?: +# (?P<comment>.*))?")
_CHECK = re.compile(r"""check\(\s*["']([^"']+)["'](?:,\s*(\w+))?""")
# The site writes a line of its own, for the reader's route.
_LINE_OF_LINKS = re.compile(r"^(?:← \[|\[Glossary\]\S+ · ).*\s*\Z", re.MULTILINE)


@dataclass(frozen=True)
class Page:
    """`text` is the page itself. Other pages draw on the HTML of its `stills` and `figures`."""

    name: str
    text: str
    stills: list[Still]
    figures: list[Interactive]

    @property
    def title(self) -> str:
        return self.text.partition("\n")[0].lstrip("# ")


class _Typeset(NamedTuple):
    cell: Cell
    blocks: list[Block]


def chapter_page(
    chapter: Path, notebook: Notebook, folder: str, exercises: Mapping[str, Exercise]
) -> tuple[Page, dict[str, bytes]]:
    """Return the page and its pictures, which belong in `folder`."""
    book, outputs = Book({chapter.name: notebook.cells}), Outputs(folder)
    routes = starting_at(book.shortest(chapter.name))
    editions = {
        route: {c.id: c.source for c in book.timed(chapter.name, route)} for route in routes
    }
    groups: list[list[_Typeset]] = []
    for position, cell in enumerate(notebook.cells, start=1):
        sources = {route: cells[cell.id] for route, cells in editions.items() if cell.id in cells}
        if tagged(cell, "live-only") or not sources:
            continue
        if not tagged(cell, *_PARTS_OF_EXERCISE):
            groups.append([])
        try:
            groups[-1].append(_Typeset(cell, _blocks(cell, sources, outputs, chapter.parent)))
        except ValueError as error:
            raise BuildError(f"{chapter.name}, cell {position}: {error}") from None
    blocks: list[Block] = []
    for group in groups:
        is_exercise = tagged(group[0].cell, "exercise")
        blocks += [_exercise(group, exercises)] if is_exercise else _with_anchors(_all_of(group))
    text = with_numbered_passages(joined(blocks, routes))
    if "\n## " not in text:  # as in the glossary: HTML's headings must skip no level
        text = text.replace("\n### ", "\n## ")
    return Page(chapter.stem, f"{text}\n", outputs.stills, outputs.figures), outputs.files


def _blocks(cell: Cell, sources: Mapping[str, str], outputs: Outputs, course: Path) -> list[Block]:
    if tagged(cell, "practice"):
        return [Block(raw(practice_box(cell.source, course, outputs)), frozenset(sources))]
    if cell.cell_type != "markdown":
        return [Block(_code(cell, outputs), frozenset(sources))]
    if not tagged(cell, "exercise"):
        for heading in re.findall(r"^#+ (.+)", cell.source, flags=re.MULTILINE):
            outputs.section = re.sub(r"[$`*\\]", "", heading)
    return merged({route: _text(source) for route, source in sources.items()})


def _text(source: str) -> str:
    text = translated(for_the_site(_LINE_OF_LINKS.sub("", source)))
    text = re.sub(r"<details>(?=\s*<summary>Go on)", '<details class="fold go-on-fold">', text)
    text = text.replace("<details>", '<details class="fold answer-fold">')
    return re.sub(r"^(?=- \*\*Goals)", "{.goals}\n", text, flags=re.MULTILINE)


def _code(cell: Cell, outputs: Outputs) -> str:
    if cell.cell_type != "code" or tagged(cell, "check") or not cell.source.strip():
        return ""
    source, shown = cell.source, cell.outputs
    if tagged(cell, "solution"):
        source, call = split_solution(re.sub(r"\A# Solution.*\n", "", source))
        shown = [output for output in shown if not call or output.output_type != "execute_result"]
    results = (raw(html) for html in map(outputs.render, shown) if html)
    return "\n\n".join([_listing(cell, source), *results])


def _listing(cell: Cell, source: str) -> str:
    if tagged(cell, "folded") and source.startswith("#"):
        comment, _, rest = source.partition("\n")
        return folded("code", with_code(comment.lstrip("# ")), fence("python", rest))
    if tagged(cell, "folded") or any(FRAMES in output.get("data", {}) for output in cell.outputs):
        return folded("code", "The code of this figure", fence("python", source))
    return fence("python", source)


def _all_of(group: Sequence[_Typeset], *tags: str) -> list[Block]:
    """Return the blocks of all the cells, or of those that have one of the tags."""
    return [block for cell, blocks in group if not tags or tagged(cell, *tags) for block in blocks]


def _with_anchors(blocks: Sequence[Block]) -> list[Block]:
    result = []
    for block in blocks:
        result.append(block)
        if block.level in (2, 3):
            result.append(Block(_anchor(block.text.lstrip("# ")), block.routes))
    return result


def _anchor(heading: str) -> str:
    return raw(f'<span class="step" id="{step_anchor(heading)}"></span>')


def _exercise(group: Sequence[_Typeset], exercises: Mapping[str, Exercise]) -> Block:
    title, *prompt = group[0].blocks
    heading, routes = title.text.lstrip("# "), title.routes
    checks = dict(_CHECK.findall(_source_of(group, "check")))
    blanks = [_BLANK.fullmatch(line) for line in _source_of(group, "stub").splitlines() if line]
    comments = {blank["variable"]: blank["comment"] for blank in blanks if blank}
    boxes = [
        answer_boxes(name, exercises[name], comments.get(variable) if len(checks) > 1 else None)
        for name, variable in checks.items()
    ]
    # A stub holds the contract, or the bug. Boxes take the place of one that holds only blanks.
    is_test = any(hasattr(exercises[name], "questions") for name in checks)
    if not (is_test or (all(boxes) and all(blanks))):
        prompt += _all_of(group, "stub")
    if checks and _all_of(group, "written"):
        boxes.append(writing_box(next(iter(checks))))
    hints = [_hints(exercises[name].hints) for name in checks]
    anchor = exercise_anchor(heading)
    body = [
        ":class: exercise" + (f"\n:name: {anchor}" if anchor else ""),
        _anchor(heading),
        joined(prompt, routes),
        *(raw(html) for html in boxes + hints if html),
        folded("solution", "Solution", joined(_all_of(group, "solution"), routes)),
    ]
    return Block(fence(f"{{admonition}} {heading}", "\n\n".join(body)), routes)


def _source_of(group: Sequence[_Typeset], tag: str) -> str:
    return "\n".join(cell.source for cell, _ in group if tagged(cell, tag))


def _hints(steps: tuple[str, ...]) -> str:
    """Each step lies within the one before, so a reader cannot skip to the last."""
    titles = [f"Hint {k + 1} of {len(steps)}" for k in range(len(steps))]
    openings = (
        f'<details class="fold hint-fold mathjax_ignore"><summary>{title}</summary>'
        f"<p>{with_code(step)}</p>"
        for title, step in zip(titles if len(steps) > 1 else ["Hint"], steps, strict=True)
    )
    return "".join(openings) + "</details>" * len(steps)
