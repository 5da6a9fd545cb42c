"""A deck's Markdown, and what it takes from its chapter, without a browser."""

import re

import pytest

from mdslab import bundled
from mdslab.course import chapters
from mdslab.course.site.errors import BuildError
from mdslab.course.site.lectures.deck import find_decks, read_deck
from mdslab.course.site.lectures.pages import chapters_of, lecture_files
from mdslab.course.site.lectures.questions import Question, question_html, questions_in
from mdslab.course.site.lectures.slides import Slides
from mdslab.course.site.pages import Page
from mdslab.workbook.judging.catalogue import all_exercises
from mdslab.workbook.judging.exercise import Exercise

DECKS = find_decks(bundled.folder("notebooks"))
LETTERS = Exercise(hint="Think.", answer="b", slips={"Too `low`.": "a"})
NUMBERS = Exercise(hint="Think.", answer=[1, -0.5], slips={"Signs.": [-1, 0.5], "Twice.": [2, -1]})
QUESTIONS = {
    "letters": Question("letters", "Which?\n\n- **a.** One\n- **b.** Two\n", "Because.", LETTERS),
    "numbers": Question("numbers", "How much?", "", NUMBERS),
    "open": Question("open", "Find one.", "", Exercise(hint="Think.", answer=1)),
}
STILLS = [{"alt": f"A map of {place}", "html": f"<img alt={place}>"} for place in ("Rome", "Oslo")]


@pytest.fixture
def html_of(tmp_path):
    """Gives a function that turns the text of a deck into its slides."""
    path = tmp_path / "slides/04_mine.md"
    path.parent.mkdir()

    def render(text):
        path.write_text(text, encoding="utf-8")
        return Slides(read_deck(path), {}, STILLS, QUESTIONS).html()

    return render


def test_chapters_0_to_9_each_have_one_lecture():
    assert sorted(number for deck in DECKS for number in deck.chapters) == list(range(10))


@pytest.mark.parametrize("deck", DECKS, ids=lambda deck: deck.name)
def test_a_deck_is_a_whole_lecture(deck):
    assert 15 <= len(deck.slides) <= 25 and 40 <= deck.minutes <= 48
    assert all(slide.minutes and len(slide.notes.split()) > 8 for slide in deck.slides)
    assert deck.slides[-1].heading == "What to remember"
    kinds = [block.kind for slide in deck.slides for block in slide.blocks]
    assert "figure" in kinds and kinds.count("question") + kinds.count("choices") >= 2


@pytest.mark.parametrize("deck", DECKS, ids=lambda deck: deck.name)
def test_all_that_a_deck_names_is_in_its_stored_chapters(deck):
    """A build would find this too, but it takes minutes."""
    cells = [
        cell for path in chapters_of(deck, chapters.find()) for cell in chapters.read(path).cells
    ]
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    shown = [o.get("data", {}).get("text/plain", "") for c in cells for o in c.get("outputs", [])]
    questions = {question.name: question for question in questions_in(cells, all_exercises())}
    for kind, name, line in (block for slide in deck.slides for block in slide.blocks):
        if kind == "figure":
            assert f"hands_on.{name}(" in code or f"def {name}(view" in code, line
        elif kind == "picture":
            starts = (f"Figure: {name}", f"Folded figure: {name}")
            assert sum(text.startswith(starts) for text in shown) == 1, line
        elif kind in ("question", "choices"):
            html = question_html(questions[name], with_prompt=False)
            assert html.count('class="right"') == 1 and '"></span>' not in html, line


def test_a_deck_takes_a_figure_from_its_own_chapter_first(tmp_path):
    (tmp_path / "04_mine.md").write_text("# Title\n\n{figure} springs")
    pages = {
        path: Page(
            path.stem, "", [], [{"name": "springs", "kind": "hands-on", "html": f"<{path.stem}>"}]
        )
        for path in chapters.find("3,4,10")
    }
    page = lecture_files([read_deck(tmp_path / "04_mine.md")], pages, {})["lectures/04_mine.html"]
    assert b"<04_smacof>" in page


def test_pauses_steps_and_plus_lists_appear_one_at_a_time(html_of):
    steps = "```steps\na &= b % first\n&< 5\\% % second\n```"
    html = html_of(f"# Title\n\n## One\n\n- now\n\n. . .\n\n+ later\n\n{steps}\n\n|||\n\nRight")
    assert re.findall(r"<(\w+) class=\"[\w ]*fragment", html) == ["div", "li", "tr"]
    assert html.count("<section") == 2 and html.count('class="column"') == 3
    assert r"&lt; 5\% \)</td><td>second" in html


def test_marks_in_code_and_formulas_are_text(html_of):
    html = html_of("# Title\n\n```python\n# a comment\n. . .\n```\n\n$$\n{x} + 1\n$$")
    assert html.count("<section") == 1 and "# a comment\n. . ." in html and "{x} + 1" in html


def test_notes_carry_their_time_and_the_chapters_discussion(html_of):
    html = html_of("# Title\n\n{question} letters\n\nNotes (1.5 min): Wait.")
    sheet, notes = html.split('<aside class="notes">')
    assert 'data-timing="90"' in sheet and 'data-exercise="letters"' in sheet
    assert "Which?" in sheet and "Too <code>low</code>." in sheet and "Wait." not in sheet
    assert "Wait." in notes and "Because." in notes


def test_an_answer_of_numbers_stands_among_its_known_mistakes(html_of):
    html = html_of("# Title\n\n{choices} numbers")
    assert "How much?" not in html and html.count("<li") == 3
    assert r"({1},\ {-0.5})" in re.search(r'<li class="right">.*?</li>', html)[0]


def test_a_picture_of_ones_own_is_put_into_the_page(html_of, tmp_path):
    (tmp_path / "files").mkdir()
    (tmp_path / "files/logo.svg").write_text("<svg/>")
    html = html_of("# Title\n\n![Our logo](files/logo.svg)")
    assert '<img src="data:image/svg+xml;base64,PHN2Zy8+" alt="Our logo">' in html


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: the file is empty"),
        ("Hello\n\n# Title", "line 1: a deck begins with its title"),
        ("# T\n\n{figur} springs", "line 3: write one of {figure}"),
        ("# T\n\n{figure} spring", "line 3: no chapter shows a figure 'spring'"),
        ("# T\n\n{picture} A map", "2 pictures whose alt text begins 'A map'"),
        ("# T\n\n{picture} A chart", "Choose from:\n  A map of Rome"),
        ("# T\n\n{question} leters", "Choose from:\n  letters"),
        ("# T\n\n{question} open", "has no choices to vote on"),
        ("# T\n\n![A logo](logo.png)", "Put it in files/"),
        ("# T\n\nNotes: Say this.\n\n. . .", "line 5: this follows the notes"),
        ("# T\n\n$$\nx", "is never closed"),
    ],
)
def test_a_mistake_names_the_file_and_says_what_to_do(html_of, text, message):
    with pytest.raises(BuildError, match=r"^slides/04_mine\.md, line") as refusal:
        html_of(text)
    assert message in str(refusal.value)
