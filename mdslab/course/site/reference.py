"""The package's reference. Sphinx's autodoc and napoleon write it from the docstrings.

This module names the pages, and is the Sphinx extension that fits those two to our docstrings.
"""

import inspect
import re
from collections.abc import Collection
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any, get_args

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.nodes import make_refnode

import mdslab

from .examples import with_imports
from .markup import fence

MODULES = (
    "textbook",
    "datasets",
    "formulas",
    "descent",
    "diagnostics",
    "plot",
    "export",
    "workbook",
    "workbook.hands_on",
    "workbook.project",
)
SETTINGS = {
    "add_module_names": False,
    "autodoc_member_order": "bysource",
    "autodoc_typehints": "none",  # "array_like, shape (n, n)" says more than `Any` would
    "default_role": "py:obj",
    "napoleon_google_docstring": False,
    "napoleon_use_param": False,
    "toc_object_entries_show_parents": "hide",
}

_RESULTS = "api-results"
_BEFORE_NAPOLEON = 400  # its priority is 500
_MARKUP = re.compile(r"`+(?P<code>[^`]+)`+(?P<suffix>\w?)|\|")
_TYPE = re.compile(r"^\S.* : .*", re.MULTILINE)
_ATTRIBUTES = re.compile(r"^Attributes\n-+\n(?:.+\n?)+", re.MULTILINE)
_FIELDS = re.compile(r"^(?P<names>\w[\w, ]*?)(?P<about> : .*(?:\n .*)*)", re.MULTILINE)


def public_modules() -> list[ModuleType]:
    return [mdslab, *(import_module(f"mdslab.{name}") for name in MODULES)]


def reference_pages() -> dict[str, str]:
    """Return the Markdown of each page, by name."""
    package, *modules = map(_module_page, public_modules())
    results = "\n".join(_class(cls.__module__, cls) for cls in result_classes())
    opening = "# Results\n\nWhat the functions return, and the fields of each.\n\n"
    pages = {"api": package, _RESULTS: opening + fence("{eval-rst}", results)}
    return pages | {f"api-{name}": page for name, page in zip(MODULES, modules, strict=True)}


@cache
def result_classes() -> tuple[type, ...]:
    """Return the package's classes that a public function returns, but no module offers by name.

    A class comes after those that it extends.
    """
    public = [getattr(module, name) for module in public_modules() for name in module.__all__]
    functions = filter(inspect.isfunction, map(inspect.unwrap, public))
    found = (cls for function in functions for cls in _returned_by(function))
    return tuple(cls for cls in dict.fromkeys(found) if cls not in public)


def _returned_by(function: Any) -> list[type]:
    returned = function.__annotations__.get("return")
    if isinstance(returned, str):
        returned = function.__globals__.get(returned)
    classes = filter(inspect.isclass, get_args(returned) or [returned])
    return [base for cls in classes for base in _ancestry(cls)]


def _ancestry(cls: type) -> list[type]:
    """Return the package's classes that `cls` extends, and then `cls`."""
    ours = (base for base in reversed(cls.__mro__) if base.__module__.startswith("mdslab."))
    return [base for base in ours if not base.__name__.startswith("_")]


def _module_page(module: ModuleType) -> str:
    """Functions come first, since they are what a reader looks for."""
    functions, classes, constants = [], [], []
    for name in module.__all__:
        item = getattr(module, name)
        if inspect.isclass(item):
            classes.append(_class(module.__name__, item))
        elif callable(item):
            functions.append(f".. autofunction:: {name}\n")
        elif not inspect.ismodule(item):
            constants.append(f".. py:data:: {name}\n   :value: {item!r}\n")
    entries = [f".. automodule:: {module.__name__}\n", *functions, *classes, *constants]
    return f"# {module.__name__}\n\n" + fence("{eval-rst}", "\n".join(entries))


def _class(module: str, cls: type) -> str:
    if issubclass(cls, BaseException):
        return f".. autoexception:: {module}.{cls.__name__}\n"
    docstring = inspect.getdoc(cls) or ""
    signature = "" if "\nParameters\n" in docstring else "()"  # the fields say all that it would
    lines = [f".. autoclass:: {module}.{cls.__name__}{signature}", ":members:", ":undoc-members:"]
    if described := _FIELDS.findall("".join(_ATTRIBUTES.findall(docstring))):
        lines.append(f":exclude-members: {', '.join(names for names, _ in described)}")
    for base in cls.__bases__:
        if base in result_classes():
            lines += ["", f"It has all that `{base.__name__}` has."]
    return "\n   ".join(lines) + "\n"


def setup(app: Sphinx) -> None:
    app.setup_extension("sphinx.ext.autodoc")
    app.setup_extension("sphinx.ext.napoleon")
    app.connect("autodoc-process-docstring", _prepare, priority=_BEFORE_NAPOLEON)
    app.connect("doctree-read", _add_short_anchors)
    app.connect("missing-reference", _link_by_ending)


def _prepare(app: Sphinx, kind: str, name: str, item: Any, options: Any, lines: list[str]) -> None:
    """Change a docstring in place, before napoleon reads it."""
    text = with_imports("\n".join(lines), item, public_modules())
    text = _ATTRIBUTES.sub(lambda section: _FIELDS.sub(_one_entry_each, section[0]), text)
    text = _TYPE.sub(lambda line: re.sub(r'"[^"]*"', r"`\g<0>`", line[0]), text)  # straight quotes
    paragraphs = (
        part if ">>> " in part else _MARKUP.sub(lambda found: _as_rst(found, item), part)
        for part in text.split("\n\n")
    )
    lines[:] = "\n\n".join(paragraphs).split("\n")


def _as_rst(found: re.Match[str], item: Any) -> str:
    if found["code"] is None:
        return r"\|"  # as in |x|, which would be a substitution
    suffix = rf"\ {found['suffix']}" if found["suffix"] else ""  # as in `stress1`²
    return _link_or_code(found["code"], item) + suffix


def _link_or_code(code: str, item: Any) -> str:
    """A name is first an argument of `item`, then a field of its result, then any public name."""
    classes = _ancestry(item) if inspect.isclass(item) else []
    arguments: Collection[str] = ()
    if inspect.isfunction(item):
        classes, arguments = _returned_by(inspect.unwrap(item)), inspect.signature(item).parameters
    if code in arguments or not re.fullmatch(r"\w[\w.]*", code):
        return f"``{code}``"
    for cls in reversed(classes):
        if code in vars(cls) or code in inspect.get_annotations(cls):
            return f"`{code} <{cls.__name__}.{code}>`"
    return f"`{code}`"


def _one_entry_each(fields: re.Match[str]) -> str:
    """napoleon would take `labels, columns : tuple` for one attribute."""
    return "\n".join(name + fields["about"] for name in fields["names"].split(", "))


def _add_short_anchors(app: Sphinx, page: nodes.document) -> None:
    """A result's address is api-results.html#Fit.stress1, whichever file defines the class."""
    if app.env.docname == _RESULTS:
        for signature in page.findall(addnodes.desc_signature):
            signature["ids"].insert(0, signature["fullname"])


def _link_by_ending(
    app: Sphinx, env: Any, mention: addnodes.pending_xref, text: nodes.Element
) -> nodes.reference | None:
    """Link a name from another page, such as `Dissimilarities` or `Fit.stress1`."""
    if mention["refdomain"] != "py":
        return None
    name, objects = mention["reftarget"], env.domains["py"].objects
    found = [full for full in objects if full.endswith(f".{name}") and not objects[full].aliased]
    if f"mdslab.{name}" in found:
        found = [f"mdslab.{name}"]
    elif name.islower() and "." not in name:
        return None  # a word such as `weights` need not mean the field of that name
    if len(found) != 1:
        return None
    page, anchor = objects[found[0]][:2]
    return make_refnode(app.builder, mention["refdoc"], page, anchor, text)
