"""An executed chapter as a page of Markdown."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...workbook.judging.exercise import Exercise
from ..chapters import Cell, Notebook, tagged
from ..editions.solutions import split_solution
from .answers import answer_box, has_box, writing_box
from .errors import BuildError
from .frames import FRAMES
from .links import exercise_anchor, translated
from .markup import fence, folded, raw, with_code
from .outputs import Interactive, Outputs, Still
from .route_pages import with_badges

_PARTS_OF_EXERCISE = ("stub", "check", "written", "solution")
_BLANK = re.compile(r'\w+ = \.\.\.( +# "a".*)?\s*')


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

    def with_links(self, lectures: Sequence[str]) -> str:
        """Return the text, with links under its title to its notebook and its `lectures`."""
        links = [f'<a href="notebooks/{self.name}.ipynb" download>Download the notebook</a>']
        links += [f'<a href="lectures/{name}.html">Lecture slides</a>' for name in lectures]
        title, _, body = self.text.partition("\n")
        line = raw(f'<p class="notebook-link">{" · ".join(links)}</p>')
        return f"{title}\n\n{line}\n{body}"


def chapter_page(
    chapter: Path, notebook: Notebook, folder: str, exercises: Mapping[str, Exercise]
) -> tuple[Page, dict[str, bytes]]:
    """Return the page and its pictures, which belong in `folder`."""
    outputs = Outputs(folder)
    groups: list[list[tuple[Cell, str]]] = []
    for position, cell in enumerate(notebook.cells, start=1):
        if tagged(cell, "live-only"):
            continue
        try:
            block = _text(cell, outputs) if cell.cell_type == "markdown" else _code(cell, outputs)
        except ValueError as error:
            raise BuildError(f"{chapter.name}, cell {position}: {error}") from None
        if not tagged(cell, *_PARTS_OF_EXERCISE):
            groups.append([])
        groups[-1].append((cell, block))
    blocks = (
        _exercise(group, exercises)
        if tagged(group[0][0], "exercise")
        else "\n\n".join(block for _, block in group)
        for group in groups
    )
    title, _, body = "\n\n".join(blocks).partition("\n")
    if "\n## " not in body:  # as in the glossary: HTML's headings must skip no level
        body = body.replace("\n### ", "\n## ")
    text = f"{title}\n{body}\n"
    return Page(chapter.stem, text, outputs.stills, outputs.figures), outputs.files


def _text(cell: Cell, outputs: Outputs) -> str:
    if not tagged(cell, "exercise"):
        for heading in re.findall(r"^#+ (.+)", cell.source, flags=re.MULTILINE):
            outputs.section = re.sub(r"[$`*\\]", "", heading)
    text = translated(with_badges(cell.source))
    text = re.sub(r"<details>(?=\s*<summary>Go on)", '<details class="fold go-on-fold">', text)
    text = text.replace("<details>", '<details class="fold answer-fold">')
    text = re.sub(r"\A(?=←|\[Glossary\]\S+ · )", "{.onward}\n", text)
    return re.sub(r"^(?=- \*\*Goals)", "{.goals}\n", text, flags=re.MULTILINE)


def _code(cell: Cell, outputs: Outputs) -> str:
    if cell.cell_type != "code" or tagged(cell, "check") or not cell.source.strip():
        return ""
    source, shown = cell.source, cell.outputs
    if tagged(cell, "solution"):
        source, call = split_solution(re.sub(r"\A# Solution.*\n", "", source))
        shown = [output for output in shown if not call or output.output_type != "execute_result"]
    code = fence("python", source)
    if tagged(cell, "folded") and source.startswith("#"):
        comment, _, rest = source.partition("\n")
        code = folded("code", with_code(comment.lstrip("# ")), fence("python", rest))
    elif tagged(cell, "folded") or any(FRAMES in output.get("data", {}) for output in shown):
        code = folded("code", "The code of this figure", code)
    return "\n\n".join([code, *(raw(html) for html in map(outputs.render, shown) if html)])


def _exercise(group: list[tuple[Cell, str]], exercises: Mapping[str, Exercise]) -> str:
    heading, _, prompt = group[0][1].lstrip("# ").partition("\n")
    checks = "\n".join(cell.source for cell, _ in group if tagged(cell, "check"))
    names = re.findall(r"""check\(\s*["']([^"']+)""", checks)
    boxes = [raw(answer_box(name, exercises[name])) for name in names if has_box(exercises[name])]
    # A stub holds the contract, or the bug. A box takes the place of one that holds only a blank.
    stubs = [
        block
        for cell, block in group
        if tagged(cell, "stub") and not (boxes and _BLANK.fullmatch(cell.source))
    ]
    anchor = exercise_anchor(heading)
    written = [raw(writing_box(names[0])) for cell, _ in group if names and tagged(cell, "written")]
    hints = [raw(_hints(exercises[name].hints)) for name in names]
    solution = (block for cell, block in group if tagged(cell, "solution"))
    options = ":class: exercise" + f"\n:name: {anchor}" * bool(anchor)
    body = [options, prompt, *stubs, *boxes, *written, *hints]
    return fence(
        f"{{admonition}} {heading}", "\n\n".join([*body, folded("solution", "Solution", *solution)])
    )


def _hints(steps: tuple[str, ...]) -> str:
    """Each step lies within the one before, so a reader cannot skip to the last."""
    titles = [f"Hint {k + 1} of {len(steps)}" for k in range(len(steps))]
    openings = (
        f'<details class="fold hint-fold mathjax_ignore"><summary>{title}</summary>'
        f"<p>{with_code(step)}</p>"
        for title, step in zip(titles if len(steps) > 1 else ["Hint"], steps, strict=True)
    )
    return "".join(openings) + "</details>" * len(steps)
