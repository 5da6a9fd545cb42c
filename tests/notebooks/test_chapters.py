"""Each notebook's form, twin, links and exercises. nbval compares its outputs."""

import ast
import re
from collections import Counter
from functools import cache
from urllib.parse import unquote

import jupytext
import pytest

from mdslab.course import chapters
from mdslab.course.chapters import number, tagged
from mdslab.course.editions.cutting import cut, passages
from mdslab.course.editions.routes import ROUTES
from mdslab.save_hook import WIDGET
from mdslab.workbook.judging.catalogue import all_exercises
from mdslab.workbook.judging.cell_names import names_in
from tools.chapters import CHAPTERS, GLOSSARY, NOTEBOOKS, PRIMER, PROJECT, ROLES, asked
from tools.counts import KINDS, shown_and_drawing

PRACTICE = 17  # like the glossary, it has a form of its own
CHAPTERS = [path for path in CHAPTERS if number(path) != PRACTICE]
WITH_CODE = [path for path in NOTEBOOKS if number(path) != GLOSSARY]


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


@cache
def cells(path):
    return chapters.read(path).cells


def code(path):
    return [cell for cell in cells(path) if cell.cell_type == "code"]


def prose(path):
    """The text of all the routes, without the markers."""
    texts = (cell.source for cell in cells(path) if cell.cell_type == "markdown")
    return "\n\n".join("".join(piece.text for piece in passages(text)) for text in texts)


def role(cell):
    return next((name for name in (*ROLES, "folded") if tagged(cell, name)), "")


def options(exercise):
    return dict(re.findall(r"^- \*\*([a-z])\.\*\* (.+)", exercise.prompt, re.M))


@each(NOTEBOOKS)
def test_the_twin_has_the_same_cells(path):
    twin = jupytext.read(path.parent / "text" / f"{path.stem}.md").cells
    ours, theirs = (
        [(c.cell_type, c.source, c.metadata.get("tags", [])) for c in side]
        for side in (cells(path), twin)
    )
    assert ours == theirs, f"run: python -m tools.redraw {path.name[:2]}"


@each(NOTEBOOKS)
def test_the_prose_shows_everywhere_and_skips_no_step(path):
    assert not re.search(r"\\tag|\\newcommand|\\def|[Cc]learly,|[Oo]bviously", prose(path))


@each(CHAPTERS)
def test_a_chapter_has_its_parts(path):
    opening = ("**Goals:**", "**Before you start:**", "**Time:**", "**The code:**")
    for part in (*opening, "## Recap", "## Further"):
        assert part in prose(path)
    roles = "".join(role(cell)[:2] for cell in cells(path) if role(cell) in ROLES)
    exercises = asked(path)
    numbers = [exercise.number for exercise in exercises]  # a later exercise may stand earlier
    assert len(set(numbers)) == len(numbers)
    assert all(one.startswith(f"{number(path)}.") for one in numbers)
    kinds = [exercise.kind for exercise in exercises]
    assert set(kinds) <= set(KINDS) and len(set(kinds)) >= 4
    if number(path) == PRIMER:  # its sections stand alone, so no longer problem joins them
        assert re.fullmatch("(exstchsoso)+", roles)
        return
    assert re.fullmatch("(exstch(wr)?soso)+", roles) and "longer problem" in kinds
    assert {c.source for c in cells(path) if tagged(c, "written")} == {"*Your answer:*"}


def test_the_glossary_is_text_in_alphabetical_order():
    (path,) = chapters.find(str(GLOSSARY))
    terms = [re.sub(r"\W", "", t).lower() for t in re.findall("^### (.+)", prose(path), re.M)]
    assert not code(path)
    assert terms and terms == sorted(set(terms))


@each(WITH_CODE)
def test_the_cells_of_each_exercise_agree(path):
    for exercise in asked(path):
        entry = all_exercises()[exercise.name]
        assert exercise.solution.startswith(f"# Solution {exercise.number}")
        ending = ast.unparse(ast.parse(exercise.solution).body[-1])
        assert ending == f"check({exercise.name!r}, solution)"
        assert "..." in exercise.stub or entry.faulty, exercise.name
        assert entry.faulty or exercise.kind != "find the bug", exercise.name
        if isinstance(entry.answer, str):
            assert sorted([entry.answer, *entry.slips.values()]) == list(options(exercise))


@each(WITH_CODE)
def test_no_cell_leans_on_a_solution_or_a_stub(path):
    """So the handout runs as the whole chapter does, whatever the learner has written."""
    bound_by, told = {}, ""
    for cell in cells(path):
        if cell.cell_type == "markdown":
            told += cell.source
            continue
        here = role(cell)
        for statement in ast.parse(cell.source).body:
            reads, binds = names_in(ast.unparse(statement))
            for name in reads:
                where = f"{name}, in: {cell.source[:60]}"
                if bound_by.get(name) == "solution":
                    assert here == "solution", where
                if bound_by.get(name) == "stub" and number(path) != PROJECT:
                    assert here in ("stub", "check"), where
                if bound_by.get(name) == "folded" and here == "stub":
                    assert re.search(rf"`[^`]*\b{name}\b[^`]*`", told), where
            if here == "solution":
                assert not [name for name in binds if bound_by.get(name) == "stub"], cell.source
            bound_by |= dict.fromkeys(binds, here)


@each(WITH_CODE)
def test_drawing_is_folded_to_a_line_that_says_what_it_does(path):
    for cell in code(path):
        if tagged(cell, "folded"):
            assert re.match(r"# \S+ \S+", cell.source), cell.source
            assert cell.metadata.jupyter.source_hidden
    shown, drawing = shown_and_drawing(path)
    assert drawing <= 0.15 * shown


@each(NOTEBOOKS)
def test_links_lead_somewhere(path):
    for target in re.findall(r"\]\((?!https?:)((?:[^()\s]|\([^()\s]*\))+)\)", prose(path)):
        name, _, anchor = unquote(target).partition("#")
        other = path.parent / name if name else path
        assert other in NOTEBOOKS, target
        headings = re.findall(r"^#+ (.+)", prose(other), re.M)
        assert not anchor or anchor in [h.replace(" ", "-") for h in headings], target
    for said, linked in re.findall(r"\[[Cc]hapter (\d+)\]\((\d+)_", prose(path)):
        assert int(said) == int(linked)
    unlinked = re.sub(r"\[[^\[\]]*\]\(|^#.*|## Further(?s:.*)", "(", prose(path), flags=re.M)
    assert re.findall(r".{0,30}\b[Cc]hapters? \d+", unlinked) == []


@each(WITH_CODE)
def test_the_last_line_leads_back_and_on(path):
    def link(other):
        return f"[{cells(other)[0].source.splitlines()[0].removeprefix('# ')}]({other.name})"

    k = WITH_CODE.index(path)
    back = [f"← {link(other)}" for other in WITH_CODE[:k][-1:]]
    on = [f"{link(other)} →" for other in WITH_CODE[k + 1 :][:1]]
    assert cells(path)[-1].source == " · ".join([*back, "[Glossary](14_glossary.ipynb)", *on])
    if 2 <= number(path) <= 8:
        assert f"(13_build_your_own.ipynb#Stage-{number(path) - 1}:" in prose(path)


@each(CHAPTERS)
def test_each_thing_to_try_has_a_folded_answer(path):
    answer = r"<details><summary>Answer</summary>\n *\n.+?\n *\n *</details>"
    shown = (cell for route in ROUTES for cell in cut(cells(path), route))
    for source in {cell.source for cell in shown if cell.cell_type == "markdown"}:
        folded = re.sub(answer, "ANSWER", source, flags=re.S)
        for things in folded.split("Things to try")[1:]:
            parts = re.findall(r"^(?:- |\d\. )|ANSWER", things.split("\n#")[0], re.M)
            order = "".join("a" if part == "ANSWER" else "q" for part in parts)
            assert re.fullmatch("(qa)+", order), things
    for task in re.sub(answer, "ANSWER", prose(path), flags=re.S).split("**Your task.**")[1:]:
        assert "ANSWER" in task.split("\n#")[0], task
    figures = sum(bool(re.search(r"^hands_on\.\w+\(", c.source, re.M)) for c in code(path))
    assert prose(path).count("**Your task.**") == figures


@each(WITH_CODE)
def test_stored_outputs_are_stills_with_alt_text(path):
    for cell in code(path):
        assert cell.execution_count
        for output in cell.outputs:
            assert output.output_type != "error"
            assert output.get("name") != "stderr"
            assert WIDGET not in output.get("data", {})
            if "image/png" in output.get("data", {}):
                assert len(output.metadata["image/png"]["alt"]) > 15


@each([path for path in WITH_CODE if number(path) != PRACTICE])
def test_each_long_number_in_the_text_stands_in_a_cell(path):
    """A weak guard, but it catches a figure in the prose that an output no longer shows."""
    figure = r"(?<![\w.])\d[\d,]*\.?\d*(?<![.,])"
    evidence = ""
    for cell in code(path):
        texts = [o.get("text") or o["data"].get("text/plain", "") for o in cell.outputs]
        evidence += " ".join([cell.source.replace("_0", "0"), *texts, " "])
    known = {word.replace(",", "") for word in re.findall(figure, evidence)}
    # An exercise's prompt supposes its numbers rather than claiming them.
    claims = [c for c in cells(path) if c.cell_type == "markdown" and role(c) != "exercise"]
    text = "\n".join(cell.source for cell in claims).split("## Further")[0]
    text = re.sub(r"<!-- routes -->.*<!-- end of routes -->", "", text, flags=re.S)
    text = re.sub(r"\]\(\S+\)|\b([Ee]xercise|[Tt]ask)s? \d+\.\d+|\*\*Time:.*", "", text)
    claimed = {word.replace(",", "") for word in re.findall(figure, text)}
    years = {str(year) for year in range(1930, 2030)}
    assert {word for word in claimed - known - years if len(word) > 2} == set()


def test_every_exercise_is_asked_once_unless_retired():
    names = Counter(exercise.name for path in NOTEBOOKS for exercise in asked(path))
    assert names == {name: 1 for name, entry in all_exercises().items() if not entry.retired}


def test_neither_letter_nor_length_gives_the_right_option_away():
    questions = [e for path in CHAPTERS for e in asked(path) if options(e)]
    right = [all_exercises()[question.name].answer for question in questions]
    for letter in "abc":
        assert 0.15 <= right.count(letter) / len(right) <= 0.45, Counter(right)
    longest = [max(texts, key=lambda k: len(texts[k])) for texts in map(options, questions)]
    given_away = [q.name for q, a, b in zip(questions, right, longest, strict=True) if a == b]
    assert len(given_away) <= 0.4 * len(questions), given_away


def test_interactive_figures_have_names_of_their_own():
    names = []
    for cell in (cell for path in CHAPTERS for cell in code(path)):
        names += re.findall(r"^@explorer\(.*?^def (\w+)", cell.source, re.M | re.S)
    shown = (re.findall(r"hands_on\.(\w+)\(", c.source) for p in CHAPTERS for c in code(p))
    names += {name for found in shown for name in found}
    assert names and [name for name, count in Counter(names).items() if count > 1] == []


@each(WITH_CODE)
def test_as_stored_no_stub_passes_its_check_and_every_solution_does(path):
    """nbval holds a run to these outputs."""
    for tag, lead in {"check": "○ Not tried yet.", "solution": "✓ Right."}.items():
        replies = [cell.outputs[-1].data["text/plain"] for cell in code(path) if tagged(cell, tag)]
        for exercise, reply in zip(asked(path), replies, strict=True):
            assert reply.startswith(lead), (exercise.name, reply)
