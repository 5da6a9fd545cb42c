"""A class that does the same work in untidy ways, for the tests and the benchmark of `collect`.

Each student gets the first three exercises of chapter 0 and its function right, and the last wrong.
"""

import json
import random
import zipfile
from copy import deepcopy
from io import BytesIO
from itertools import cycle

import numpy as np

from mdslab.course import chapters
from mdslab.course.editions import learner_notebooks
from mdslab.workbook import check

(CHAPTER,) = chapters.find("0")
FUNCTION = "def error_by_city(t, d):\n    return np.abs(t - d).sum(axis=1) / (len(t) - 1)"
ANSWERS = ["a_to_c = 7", 'choice = "c"', "c_to_d = 14", FUNCTION, "should_read = 46"]
PROSE = "I swapped the digits and fitted again."
MARK = 4


def with_tag(notebook, tag):
    return [cell for cell in notebook["cells"] if tag in cell["metadata"].get("tags", ())]


def new_cell(source, kind="code"):
    cell = {"cell_type": kind, "metadata": {}, "source": source, "id": f"{hash(source):x}"}
    return cell | ({"outputs": [], "execution_count": None} if kind == "code" else {})


def insert_after(notebook, cell, *new):
    position = next(k for k, other in enumerate(notebook["cells"]) if other is cell)
    notebook["cells"][position + 1 : position + 1] = new


def worked(text):
    """Return the notebook with the answers, and the verdicts that running it would store."""
    notebook = json.loads(text)
    names = {"np": np}
    pairs = zip(with_tag(notebook, "stub"), with_tag(notebook, "check"), ANSWERS, strict=True)
    for count, (stub, test, answer) in enumerate(pairs, start=1):
        exec(answer, names)
        call = chapters.check_call("".join(test["source"]))
        reply = {"text/plain": repr(check(call.name, names[call.answer]))}
        stub |= {"source": answer, "execution_count": 10 * count}
        output = {"output_type": "display_data", "data": reply, "metadata": {}}
        test |= {"outputs": [output], "execution_count": 10 * count + 5}
    with_tag(notebook, "written")[0]["source"] = PROSE
    return notebook


def tidy(notebook):
    pass


def duplicates_an_answer(notebook):
    stub = with_tag(notebook, "stub")[2]
    copy = deepcopy(stub) | {"id": "a-copy", "execution_count": stub["execution_count"] + 1}
    stub["source"] = "c_to_d = 4"
    insert_after(notebook, stub, copy)


def loses_the_metadata(notebook):
    notebook["metadata"].pop("mdslab")
    for k, cell in enumerate(notebook["cells"]):
        cell |= {"metadata": {}, "id": f"new-{k}"}


def uses_the_self_study_copy(notebook):
    notebook |= worked(learner_notebooks.self_study(CHAPTER))


def deletes_a_check(notebook):
    notebook["cells"].remove(with_tag(notebook, "check")[1])


def answers_in_new_cells(notebook):
    _, choice, _, function, _ = with_tag(notebook, "stub")
    written = with_tag(notebook, "written")[0]
    choice["source"], written["source"] = "choice = ...", "*Your answer:*"
    function["source"] = "def error_by_city(table, on_map):\n    return ..."
    insert_after(notebook, choice, new_cell('choice = "c"'))
    helper = new_cell("def total(e):\n    return np.abs(e).sum(axis=1)")
    answer = new_cell("def error_by_city(t, d):\n    return total(t - d) / (len(t) - 1)")
    insert_after(notebook, function, helper, new_cell("1 / 0"), answer)
    insert_after(notebook, written, new_cell(PROSE, "markdown"))


def answers_in_the_check(notebook):
    with_tag(notebook, "stub")[0]["source"] = "a_to_c = ..."
    with_tag(notebook, "check")[0]["source"] = 'check("along-a-road", 3 + 4)'


def clears_the_outputs(notebook):
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell |= {"outputs": [], "execution_count": None}


def keeps_nbgraders_line(notebook):
    stub = with_tag(notebook, "stub")[2]
    stub["source"] = "c_to_d = ...\nraise NotImplementedError()\nc_to_d = 14"


HABITS = [
    tidy,
    duplicates_an_answer,
    loses_the_metadata,
    uses_the_self_study_copy,
    deletes_a_check,
    answers_in_new_cells,
    answers_in_the_check,
    clears_the_outputs,
    keeps_nbgraders_line,
]


# These habits go together in any number. Each returns the files that it hands in beside.


def anywhere(notebook, rng, *cells):
    insert_after(notebook, rng.choice(notebook["cells"][2:]), *cells)


def takes_a_name_of_the_tests(notebook, rng):
    code = rng.choice(["from IPython import display", "display = clear_output = 3", "check = True"])
    insert_after(notebook, with_tag(notebook, "stub")[0], new_cell(code))


def imports_everything_further_down(notebook, rng):
    with_tag(notebook, "stub")[0]["source"] = "a_to_c = sqrt(49)"
    anywhere(notebook, rng, new_cell("from math import *"))


def imports_a_file_of_their_own(notebook, rng):
    with_tag(notebook, "stub")[1]["source"] = "import mine\nchoice = mine.LETTER"
    return {"mine.py": b"LETTER = 'c'"}


def defines_a_helper_at_the_end(notebook, rng):
    with_tag(notebook, "stub")[2]["source"] = "c_to_d = twice(7)"
    notebook["cells"] += [new_cell("def twice(x):\n    return two * x"), new_cell("two = 2")]


def writes_a_formula(notebook, rng):
    anywhere(notebook, rng, new_cell("My working:\n\n$$\nd = 5 + 9\n$$", "markdown"))


def writes_in_our_text(notebook, rng):
    cell = rng.choice([cell for cell in notebook["cells"] if cell["cell_type"] == "markdown"][1:])
    cell["source"] = "".join(cell["source"]) + "\n\nI did not follow this."


def pastes_two_pictures_of_one_name(notebook, rng):
    for picture in ("AAAA", "BBBB"):
        cell = new_cell(f"![{picture}](attachment:image.png)", "markdown")
        anywhere(notebook, rng, cell | {"attachments": {"image.png": {"image/png": picture}}})
    return {"sketch.png": b"a picture"}


def ends_the_kernel(notebook, rng):
    anywhere(notebook, rng, new_cell(rng.choice(["exit()", "import os; os._exit(0)", "quit()"])))


def deletes_our_imports(notebook, rng):
    imports = [cell for cell in notebook["cells"] if "import numpy" in "".join(cell["source"])]
    notebook["cells"].remove(imports[0])


def leaves_a_cell_that_fails(notebook, rng):
    anywhere(notebook, rng, new_cell(rng.choice(["no_such_name", "this is no code at all!"])))


HARMLESS = [
    takes_a_name_of_the_tests,
    imports_everything_further_down,
    imports_a_file_of_their_own,
    defines_a_helper_at_the_end,
    writes_a_formula,
    writes_in_our_text,
    pastes_two_pictures_of_one_name,
    ends_the_kernel,
    deletes_our_imports,
    leaves_a_cell_that_fails,
]


def untidy(blank, seed):
    """Return a student's notebook and files. Ten seeds in a row have every habit between them."""
    rng, notebook, files = random.Random(seed), worked(blank), {}
    habits = {HARMLESS[seed % len(HARMLESS)], *rng.sample(HARMLESS, 4)}
    for habit in sorted(habits, key=HARMLESS.index):
        files |= habit(notebook, rng) or {}
    rng.choice([tidy, tidy, clears_the_outputs, deletes_a_check, loses_the_metadata])(notebook)
    return notebook, files


# The name of a student's file on each platform. Attempt 1 is blank, and attempt 2 counts.
PLATFORMS = [
    "lovelaceada_{user}_{user}{attempt}_{file}",
    "Ada Lovelace_{user}_assignsubmission_file/{file}",
    "Lab 0_ada{user}_attempt_2024-12-0{attempt}-11-49-00_{file}",
    "{user}-442356 - Ada Lovelace - Dec {attempt}, 2024 1149 AM - {file}",
]
FILES = ["00_start_here (2).ipynb", "work.ipynb.json", "lab.zip", "x.ipynb.txt", "final.ipynb"]


def zipped(files):
    content = BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def download(released, size):
    """Return the zip file of a class of `size` students, who all have the same name."""
    blank = released.read_bytes()
    done = worked(blank)
    files = {}
    mixture = zip(range(size), cycle(HABITS), cycle(PLATFORMS), cycle(FILES), strict=False)
    for number, habit, platform, file in mixture:
        notebook = deepcopy(done)
        habit(notebook)
        content = json.dumps(notebook).encode()
        if file.endswith(".zip"):
            content = zipped({"my folder/00_start_here.ipynb": content})
        user = 1000 + number
        files[platform.format(user=user, attempt=2, file=file)] = content
        if number % 3 == 0:
            files[platform.format(user=user, attempt=1, file=released.name)] = blank
    return zipped(files)
