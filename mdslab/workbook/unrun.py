"""When a name is not defined because a cell was not run, say which cell, in place of a traceback.

Importing `mdslab.workbook` turns this on. `mdslab lab` also loads it as an IPython extension, so
that it works before any cell has been run.
"""

import json
import os
from pathlib import Path
from types import TracebackType
from typing import Any

from IPython.core.getipython import get_ipython

from .judging.cell_names import names_in
from .judging.mistakes import translated

RUN_ALL_ABOVE = "To run all the cells above, choose Run ▸ Run All Above Selected Cell."


def load_ipython_extension(shell: Any) -> None:
    if shell is not None and not shell.custom_exceptions:  # leave another's handler alone
        shell.set_custom_exc((NameError, TypeError, ValueError), _on_error)


def recent_code() -> list[str]:
    """Return the cells that this kernel has run, the latest last."""
    shell: Any = get_ipython()
    return list(shell.history_manager.input_hist_raw) if shell else []


def cell_to_run(name: str | None) -> str:
    """Return a sentence that names the cell which would define `name`, or "" if none is known."""
    already_run = [code.strip() for code in recent_code()]
    heading = sentence = ""
    for cell in _saved_cells():
        source = "".join(cell["source"]).strip()
        tags = cell.get("metadata", {}).get("tags", ())
        if cell["cell_type"] != "code":
            headings = [line for line in source.splitlines() if line.startswith("#")]
            heading = headings[-1].lstrip("# ") if headings else heading
        elif sentence and [source] == already_run[-1:]:
            break  # this is the cell that is running, so the last one above it is meant
        elif name not in names_in(source).binds or "solution" in tags:
            continue
        elif "stub" in tags:
            sentence = f"`{name}` is not defined yet. Run the answer's cell of “{heading}” first."
        elif source not in already_run and not sentence:
            first_line = source.partition("\n")[0]
            sentence = (
                f"`{name}` is not defined yet, because a cell has not been run: the one under "
                f"“{heading}” that begins `{first_line}`. {RUN_ALL_ABOVE}"
            )
    return sentence


def _saved_cells() -> list[dict[str, Any]]:
    """Return the cells of the running notebook as last saved, if it is one of the workbook's."""
    shell: Any = get_ipython()
    in_vs_code = shell.user_ns.get("__vsc_ipynb_file__") if shell else None
    path = Path(in_vs_code or os.environ.get("JPY_SESSION_NAME", ""))
    for place in (path, Path(path.name)):
        try:
            cells: list[dict[str, Any]] = json.loads(place.read_bytes())["cells"]
            if any("mdslab" in "".join(cell["source"]) for cell in cells):
                return cells
        except (OSError, ValueError, LookupError, TypeError):
            continue
    return []


def _sentence_for(error: NameError) -> str:
    if sentence := cell_to_run(error.name):
        return sentence
    if error.name and len(error.name) == 1 and recent_code()[-1].count(f"= {error.name}"):
        return (
            f'`{error.name}` is not defined. If it is an option, put it in quotes: "{error.name}".'
        )
    return ""


def _on_error(
    shell: Any,
    kind: type[BaseException],
    error: BaseException,
    traceback: TracebackType,
    tb_offset: int | None = None,
) -> None:
    if isinstance(error, NameError) and (sentence := _sentence_for(error)):
        # IPython shows these lines in place of the traceback. The cell still counts as failed.
        error._render_traceback_ = lambda: [sentence]  # type: ignore[attr-defined]
    elif isinstance(error, NameError) and "check" in shell.user_ns:
        error.add_note(f"Check the spelling, and that its cell has been run. {RUN_ALL_ABOVE}")
    elif "check" in shell.user_ns and (meaning := translated(error)):
        error.add_note(meaning)
    shell.showtraceback((kind, error, traceback), tb_offset=tb_offset)
