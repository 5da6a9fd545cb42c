"""The API reference, from the docstrings and the signatures."""

import dataclasses
import inspect
import re
from functools import cache, cached_property
from importlib import import_module
from types import ModuleType
from typing import Any, get_args

import mdslab

from .docstrings import as_markdown, attributes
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


def reference_pages() -> dict[str, str]:
    """Return the Markdown of each page, by name."""
    results = [
        "# Results",
        "What the functions return, and the fields of each.",
        fence("{py:currentmodule} None", ""),
        *(_entry(result.__name__, result) for result in result_classes()),
    ]
    pages = {"api": _module(mdslab), "api-results": "\n\n".join(results)}
    return pages | {f"api-{name}": _module(import_module(f"mdslab.{name}")) for name in MODULES}


@cache
def result_classes() -> tuple[type, ...]:
    """Return the package's classes that a public function returns, but no module offers by name.

    A class comes after those that it extends.
    """
    modules = [mdslab, *(import_module(f"mdslab.{name}") for name in MODULES)]
    public = [getattr(module, name) for module in modules for name in module.__all__]
    found: list[type] = []
    for function in filter(inspect.isfunction, map(inspect.unwrap, public)):
        returned = function.__annotations__.get("return")
        if isinstance(returned, str):
            returned = function.__globals__.get(returned)
        for cls in filter(inspect.isclass, get_args(returned) or [returned]):
            found += [base for base in reversed(cls.__mro__) if _is_result(base)]
    return tuple(cls for cls in dict.fromkeys(found) if cls not in public)


def _is_result(cls: type) -> bool:
    return cls.__module__.startswith("mdslab.") and not cls.__name__.startswith("_")


def _module(module: ModuleType) -> str:
    members = {name: getattr(module, name) for name in module.__all__}
    # Functions first: they are what a reader looks for. Then classes, then constants.
    order = sorted(members, key=lambda n: (not callable(members[n]), inspect.isclass(members[n])))
    entries = (_entry(name, members[name]) for name in order if not inspect.ismodule(members[name]))
    declaration = fence(f"{{py:module}} {module.__name__}", "")
    return "\n\n".join([f"# {module.__name__}", declaration, _prose(module), *entries])


def _entry(name: str, item: Any) -> str:
    if inspect.isclass(item):
        return _class(name, item)
    if callable(item):
        return fence(f"{{py:function}} {name}{_signature(item)}", f"\n{_prose(item)}")
    return fence(f"{{py:data}} {name}", f":value: {repr(item)!r}")


def _class(name: str, cls: type) -> str:
    is_error = issubclass(cls, BaseException)
    results = result_classes()
    described, docstring = attributes(inspect.getdoc(cls) or "")
    # A dataclass's fields say all that its signature would.
    lists_fields = dataclasses.is_dataclass(cls) and "\nParameters\n" not in docstring
    made_by_hand = not is_error and cls not in results and not lists_fields
    parents = [base.__name__ for base in cls.__bases__ if base in results]
    blocks = [as_markdown(docstring)]
    blocks += [f"It has all that {{py:class}}`{base}` has." for base in parents]
    for field, kind in inspect.get_annotations(cls).items():
        if not field.startswith("_"):
            about = f":type: {_type(kind)!r}\n\n{described.pop(field, '')}"
            blocks.append(fence(f"{{py:attribute}} {field}", about))
    for member, item in vars(cls).items():
        if member.startswith("_"):
            continue
        if isinstance(item, property | cached_property):
            about = described.pop(member, "")
            blocks.append(fence(f"{{py:attribute}} {member}", _prose(item) or about))
        elif inspect.isfunction(item):
            blocks.append(fence(f"{{py:method}} {member}{_signature(item)}", _prose(item)))
    blocks += [fence(f"{{py:attribute}} {other}", about) for other, about in described.items()]
    head = f"{{py:{'exception' if is_error else 'class'}}} {name}"
    return fence(head + (_signature(cls) if made_by_hand else ""), "\n\n".join(blocks))


def _signature(function: Any) -> str:
    """Return the parameters and their defaults. The prose says more than `Any` would."""
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return str(inspect.Signature(bare))


def _type(annotation: Any) -> str:
    text = annotation.__name__ if type(annotation) is type else str(annotation)
    if "ndarray" in text or "NDArray" in text:
        return "array | None" if text.endswith("None") or "Optional" in text else "array"
    return re.sub(r"(?:\w+\.)+(?=\w)", "", text)


def _prose(item: Any) -> str:
    return as_markdown(inspect.getdoc(item) or "")
