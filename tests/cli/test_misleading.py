"""Files whose map would mislead: what the command says of each, and that its advice works."""

import re
import shlex
from pathlib import Path

import pytest

from mdslab.cli import main
from mdslab.plot import fonts

pytestmark = pytest.mark.usefixtures("short_search")

FILES = Path(__file__).parents[1] / "files" / "misleading"
SAMPLES = "ctl1.bam,ctl2.bam,trt1.bam,trt2.bam"
VOTES = "votes-with-party.csv --kind table --metric gower --color party --plot"


@pytest.fixture
def fit(capsys, tmp_path, monkeypatch):
    """Run the command. Return its labels, its warnings, and all that it wrote to stderr."""
    monkeypatch.chdir(tmp_path)

    def fit(line):
        file, *flags = shlex.split(line)
        main(["fit", str(FILES / file), *flags])
        out, err = capsys.readouterr()
        labels = [row.split(",")[0] for row in out.splitlines()[1:]]
        return labels, re.findall(r"^warning: (.*)", err, re.MULTILINE), err

    return fit


@pytest.mark.parametrize(
    ("line", "cause", "advice"),
    [
        ("one-column-dominates.csv --kind table", "sales.*99.9%", "--standardize"),
        (
            "confusion-counts.csv --kind similarity --rule max-s",
            "nearly all equal",
            "--method classical",
        ),
        (
            "two-outliers.csv --kind table --metric braycurtis --method nonmetric",
            r"outliers \(odd1, odd2\)",
            "--method smacof",
        ),
        ("ratings-triangle.txt --method nonmetric", "too few objects", "--method smacof"),
        (f"{VOTES} x.png", "party.*also compared", "--exclude party"),
        (f"{VOTES} x.html", "party.*also compared", "--exclude party"),
    ],
)
def test_one_warning_names_the_cause_and_a_flag_that_ends_it(fit, line, cause, advice):
    _, (warning,), _ = fit(line)
    assert re.search(cause, warning) and advice in warning
    labels, warnings, _ = fit(f"{line} {advice}")
    assert labels and not warnings


def test_the_summary_shows_similarities_that_were_read_as_distances(fit):
    assert "most alike: 2 and 3; as least alike: 3 and 4" in fit("ratings-triangle.txt")[2]


def test_the_summary_says_which_columns_count(fit):
    assert "height 94%, mass 6%" in fit("empty-notes-column.csv --kind table")[2]


def test_raters_are_averaged(fit):
    labels, (warning,), _ = fit("pairs-by-rater.csv")
    assert labels == ["tea", "coffee", "cola"] and "averaged" in warning and "indscal" in warning


def test_a_column_of_names_is_offered_as_labels(fit):
    line = "row-numbers-then-names.csv --kind table"
    assert "--label-column Team" in fit(line)[1][0]
    assert fit(f"{line} --label-column Team")[0] == ["Otters", "Herons", "Badgers", "Stoats"]


def test_columns_can_choose_the_objects_before_transposing(fit):
    line = f"genes-with-positions.tsv --kind table --transpose --columns {SAMPLES}"
    assert fit(line)[:2] == (SAMPLES.split(","), [])


def test_empty_rows_and_columns_are_left_out(fit):
    assert fit("empty-notes-column.csv --kind table")[:2] == (list("abcd"), [])
    labels, warnings, _ = fit("years-with-gaps.csv --kind table")
    assert labels == ["Aland", "Borduria", "Carpania", "Elbonia"]
    assert "row Drusk; column 1960" in warnings[0]


def test_cells_that_are_not_numbers_are_counted_in_one_message(fit):
    labels, _, said = fit("colons-and-flags.tsv --kind table --header")
    assert not labels and "3 cells are not, such as ':', '125 b', '83 p'" in said


def test_letters_that_no_font_has_get_one_message(fit, monkeypatch):
    monkeypatch.setattr(fonts, "_family_with", lambda letter: "")
    _, (warning,), _ = fit("cjk-labels.csv --plot x.png")
    assert "東京" in warning and "Noto Sans CJK" in warning
