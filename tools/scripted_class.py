"""A class that does the same work in untidy ways, for the tests and the benchmark of `collect`.

Each student gets the first three exercises of chapter 0 and its function right, and the last wrong.
"""

import json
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
    insert_after(notebook, function, helper, new_cell("while True:\n    pass"), answer)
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
