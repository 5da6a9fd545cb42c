"""Where a chapter says one thing in a notebook and another on the site."""

import re

_FOR_THE_NOTEBOOK = re.compile(r"<!-- notebook -->( ?).*?<!-- site: ?(.*?)\s*-->", re.DOTALL)


def for_the_site(text: str) -> str:
    """Return Markdown with the site's words in place of those that are for JupyterLab.

    >>> for_the_site("Press <!-- notebook -->Shift+Enter<!-- site: Check -->.")
    'Press Check.'
    >>> for_the_site("Write its letter in quotes.<!-- notebook --> Then save.<!-- site: -->")
    'Write its letter.'
    >>> for_the_site("Answer.<!-- notebook --> Run it.<!-- site: Press Check. -->")
    'Answer. Press Check.'
    """
    text = _FOR_THE_NOTEBOOK.sub(lambda found: found[1] + found[2] if found[2] else "", text)
    return re.sub(r"(?<=letter),? in quotes", "", text)
