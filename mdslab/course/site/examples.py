"""A docstring's example as a reader can run it.

doctest gives an example all the names of its own file. A reader has only those that it imports.
"""

import doctest
import inspect
import re
from collections.abc import Sequence
from types import ModuleType
from typing import Any

_FIRST_PROMPT = re.compile(r"^ *>>> ", re.MULTILINE)
_NAME = re.compile(r"(?<![\w.\"'])[A-Za-z]\w*")
_MODULES = {
    "plt": "import matplotlib.pyplot as plt",
    "np": "import numpy as np",
    "mdslab": "import mdslab",
}


def with_imports(docstring: str, item: Any, public: Sequence[ModuleType]) -> str:
    """Return the docstring of `item`, with the imports that its example lacks.

    >>> from mdslab import formulas
    >>> print(with_imports(">>> distances(np.eye(2))", formulas, [formulas]).replace(">>> ", ""))
    import numpy as np
    from mdslab.formulas import distances
    distances(np.eye(2))
    """
    code = "".join(example.source for example in doctest.DocTestParser().get_examples(docstring))
    if not code:
        return docstring
    imported = _NAME.findall(" ".join(re.findall(r"\bimport .*", code)))
    lacking = set(_NAME.findall(code)) - set(imported)
    lines = [line for name, line in _MODULES.items() if name in lacking]
    at_home = _names_at_home(item)
    for module in public:
        offered = lacking & set(module.__all__)
        if names := {name for name in offered if getattr(module, name) is at_home.get(name)}:
            lines.append(f"from {module.__name__} import {', '.join(sorted(names))}")
            lacking -= names
    return _FIRST_PROMPT.sub(
        lambda prompt: "".join(f"{prompt[0]}{line}\n" for line in lines) + prompt[0],
        docstring,
        count=1,
    )


def _names_at_home(item: Any) -> dict[str, Any]:
    function = getattr(item, "fget", None) or getattr(item, "func", item)  # if it is a property
    module = inspect.getmodule(function)
    return vars(module) if module else {}
