"""Read a deck's Markdown into slides, each a list of blocks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..errors import BuildError

_TAKEN_BY_NAME = ("figure", "picture", "question", "choices")
# Each of these lines is a block of its own kind. All other lines are text.
_MARKS = {
    "heading": re.compile(r"##? +(?P<text>.+)"),
    "chapters": re.compile(r"Chapters: *(?P<text>\d+(?: *, *\d+)*)"),
    "notes": re.compile(r"(?P<text>Notes(?: \(.*?\))?:.*)"),
    "pause": re.compile(r"(?P<text>\. \. \.)"),
    "column": re.compile(r"(?P<text>\|\|\|)"),
    "image": re.compile(r"(?P<text>!\[.*\]\(.*\))"),
}
_NAMED = re.compile(r"\{(?P<kind>\w+)\} *(?P<text>.*)")
_MINUTES = re.compile(r"Notes \((\d+(?:\.\d+)?) min\):")


class Block(NamedTuple):
    """`kind` is "text", a key of `_MARKS`, or one of `_TAKEN_BY_NAME`. `line` counts from 1."""

    kind: str
    text: str
    line: int


@dataclass
class Slide:
    heading: str
    blocks: list[Block] = field(default_factory=list)
    notes: str = ""

    @property
    def minutes(self) -> float:
        found = _MINUTES.match(self.notes)
        return float(found[1]) if found else 0


@dataclass(frozen=True)
class Deck:
    """The first slide is the title slide. `chapters` are the numbers of those that it serves."""

    path: Path
    chapters: list[int]
    slides: list[Slide]

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def title(self) -> str:
        return self.slides[0].heading

    @property
    def minutes(self) -> int:
        return round(sum(slide.minutes for slide in self.slides))


def mistake(path: Path, line: int, reason: str) -> BuildError:
    return BuildError(f"slides/{path.name}, line {line}: {reason}")


def find_decks(notebooks: Path) -> list[Deck]:
    return [read_deck(path) for path in sorted(notebooks.glob("slides/[0-9][0-9]_*.md"))]


def read_deck(path: Path) -> Deck:
    chapters = [int(path.name[:2])]
    slides: list[Slide] = []
    for block in _blocks(path):
        if block.kind == "heading":
            slides.append(Slide(block.text))
        elif not slides:
            raise mistake(path, block.line, "a deck begins with its title, as in `# 4. SMACOF`.")
        elif block.kind == "chapters":
            chapters = [int(number) for number in block.text.split(",")]
        elif slides[-1].notes and block.kind != "text":
            raise mistake(path, block.line, "this follows the notes, which must end their slide.")
        elif slides[-1].notes or block.kind == "notes":
            slides[-1].notes += f"{block.text}\n"
        else:
            slides[-1].blocks.append(block)
    if not slides:
        raise mistake(path, 1, "the file is empty.")
    return Deck(path, chapters, slides)


def _blocks(path: Path) -> Iterator[Block]:
    """Yield each marked line, and the text between them."""
    text: list[str] = []
    in_code = in_formula = False
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    for number, line in enumerate(lines, start=1):
        mark = None if in_code or in_formula else _mark(path, line.rstrip(), number)
        if mark:
            yield from _text_block(text, number)
            yield mark
            text = []
            continue
        text.append(line)
        if line.startswith("```"):
            in_code = not in_code
        elif not in_code and line.count("$$") % 2:
            in_formula = not in_formula
    if in_code or in_formula:
        raise mistake(path, len(lines) - len(text), "a ``` or a $$ below this is never closed.")
    yield from _text_block(text, len(lines) + 1)


def _text_block(lines: list[str], next_line: int) -> Iterator[Block]:
    if any(line.strip() for line in lines):
        yield Block("text", "\n".join(lines), next_line - len(lines))


def _mark(path: Path, line: str, number: int) -> Block | None:
    if named := _NAMED.fullmatch(line):
        if named["kind"] not in _TAKEN_BY_NAME or not named["text"]:
            known = ", ".join(f"{{{kind}}}" for kind in _TAKEN_BY_NAME)
            raise mistake(path, number, f"write one of {known}, and then a name.")
        return Block(named["kind"], named["text"], number)
    for kind, pattern in _MARKS.items():
        if found := pattern.fullmatch(line):
            return Block(kind, found["text"], number)
    return None
