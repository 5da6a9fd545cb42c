"""The chapters' links, from JupyterLab's form to the site's."""

import re
from urllib.parse import unquote

from myst_parser.mdit_to_docutils.base import default_slugify

_LINK = re.compile(r"(?<=\]\()(?:(\d\d_\w+)\.ipynb|(?=#))(?:#((?:[^()\s]|\([^()\s]*\))+))?(?=\))")
_EXERCISE = re.compile(r"(Exercise|Task)[ -](\d+)\.(\d+)")


def translated(text: str) -> str:
    """Return Markdown whose links Sphinx can follow, and so can check.

    >>> translated("[a](13_own.ipynb#Stage-3:-SMACOF), [b](#Stress-1), [c](04_smacof.ipynb)")
    '[a](13_own.md#stage-3-smacof), [b](#stress-1), [c](04_smacof.md)'
    """
    return _LINK.sub(_target, text)


def exercise_anchor(heading: str) -> str:
    """Return the name of an exercise's frame, which stands in for its heading, or else "".

    >>> exercise_anchor("Exercise 4.2 (by hand): One step")
    'exercise-4-2'
    """
    found = _EXERCISE.match(heading)
    return "-".join(found.groups()).lower() if found else ""


def step_anchor(heading: str) -> str:
    """Return the anchor by which the page of routes links to a section or an exercise.

    >>> step_anchor("Exercise 4.2 (by hand): One step")
    'route-exercise-4-2-by-hand-one-step'
    """
    return "route-" + re.sub(r"[^a-z0-9]+", "-", heading.lower()).strip("-")


def _target(link: re.Match[str]) -> str:
    chapter, anchor = link[1], unquote(link[2] or "")
    if name := exercise_anchor(anchor):
        return f"#{name}"
    page = f"{chapter}.md" if chapter else ""
    return f"{page}#{default_slugify(anchor)}" if anchor else page
