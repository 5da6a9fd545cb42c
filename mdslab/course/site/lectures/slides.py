"""A deck's slides as HTML, with the figures, pictures and exercises that they name."""

import mimetypes
import re
from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path

from ..markup import one_folder_down
from ..outputs import Interactive, Still
from .deck import Block, Deck, Slide, mistake
from .questions import Question, question_html
from .text import as_html, as_line

WIDE_PICTURE = 1.7  # width to height. A taller explorer has its controls beside it, not above.


class Slides:
    """Renders one deck. `figures` are the book's; `stills` and `questions` are its chapters'."""

    def __init__(
        self,
        deck: Deck,
        figures: Mapping[str, Interactive],
        stills: Sequence[Still],
        questions: Mapping[str, Question],
    ) -> None:
        self.deck, self.figures, self.stills, self.questions = deck, figures, stills, questions

    def html(self) -> str:
        return "\n".join(map(self._slide, self.deck.slides))

    def _slide(self, slide: Slide) -> str:
        tag = "h1" if slide is self.deck.slides[0] else "h2"
        columns = [self._column(blocks) for blocks in _split(slide.blocks, "column")]
        timing = f' data-timing="{round(60 * slide.minutes)}"' if slide.minutes else ""
        return (
            f'<section{timing}><div class="sheet"><{tag}>{as_line(slide.heading)}</{tag}>'
            f'<div class="columns">{"".join(columns)}</div></div>{self._notes(slide)}</section>'
        )

    def _column(self, blocks: Sequence[Block]) -> str:
        first, *later = ("".join(map(self._block, part)) for part in _split(blocks, "pause"))
        fragments = "".join(f'<div class="part fragment">{part}</div>' for part in later)
        return f'<div class="column">{first}{fragments}</div>'

    def _notes(self, slide: Slide) -> str:
        """Return the speaker's notes, and after them the chapter's discussion of a question."""
        texts = [re.sub(r"\ANotes(?: \((.*?)\))?:", _length, slide.notes)]
        for block in slide.blocks:
            if block.kind in ("question", "choices"):
                texts.append(f"**From the chapter:** {self.questions[block.text].discussion}")
        notes = as_html("\n\n".join(texts))
        return f'<aside class="notes">{notes}</aside>' if notes else ""

    def _block(self, block: Block) -> str:
        try:
            if block.kind == "text":
                return as_html(block.text)
            if block.kind in ("question", "choices"):
                question = self._question(block.text)
                return question_html(question, with_prompt=block.kind == "question")
            find = {"figure": self._figure, "picture": self._picture, "image": self._image}
            # A finger on a figure must drag it, and not turn the slide.
            return f'<div class="stage" data-prevent-swipe>{find[block.kind](block.text)}</div>'
        except ValueError as error:
            raise mistake(self.deck.path, block.line, str(error)) from None

    def _question(self, name: str) -> Question:
        if name not in self.questions:
            raise ValueError(f"its chapter has no exercise {name!r}. {_offer(self.questions)}")
        return self.questions[name]

    def _figure(self, name: str) -> str:
        if name not in self.figures:
            raise ValueError(f"no chapter shows a figure {name!r}. {_offer(self.figures)}")
        figure = self.figures[name]
        html = one_folder_down(figure["html"])
        if figure["kind"] == "explorer" and _is_tall(figure["still"]):
            return html.replace('class="plate explorer"', 'class="plate explorer tall"', 1)
        return html

    def _picture(self, start: str) -> str:
        found = [still for still in self.stills if still["alt"].startswith(start)]
        if len(found) != 1:
            count = f"{len(found)} pictures" if found else "no picture"
            offer = _offer(still["alt"] for still in found or self.stills)
            raise ValueError(f"its chapter has {count} whose alt text begins {start!r}. {offer}")
        return one_folder_down(found[0]["html"])

    def _image(self, markdown: str) -> str:
        """Return an instructor's own picture, whose file is named as a chapter would name it."""
        alt, _, name = markdown.removeprefix("![").removesuffix(")").rpartition("](")
        path = self.deck.path.parent.parent / name
        if Path(name).parts[:1] != ("files",) or not path.is_file():
            raise ValueError(f"there is no {name}. Put it in files/, and write ![…](files/NAME).")
        source = f"data:{mimetypes.guess_type(name)[0]};base64,"
        return f'<img src="{source}{b64encode(path.read_bytes()).decode()}" alt="{escape(alt)}">'


def _is_tall(image: str) -> bool:
    size = re.search(r'width="(\d+)" height="(\d+)"', image)
    return size is not None and int(size[1]) < WIDE_PICTURE * int(size[2])


def _split(blocks: Sequence[Block], kind: str) -> list[list[Block]]:
    parts: list[list[Block]] = [[]]
    for block in blocks:
        if block.kind == kind:
            parts.append([])
        else:
            parts[-1].append(block)
    return parts


def _length(opening: re.Match[str]) -> str:
    return f"**{opening[1]}.**" if opening[1] else ""


def _offer(names: Iterable[str]) -> str:
    listed = "".join(f"\n  {name}" for name in names)
    return f"Choose from:{listed}" if listed else "Remove this line."
