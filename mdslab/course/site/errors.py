"""How a build fails."""

import re


class BuildError(Exception):
    """The book could not be built. The message names the chapter and the cell, or the page."""

    def __init__(self, message: str) -> None:
        super().__init__(re.sub(r"\x1b\[[0-9;]*m", "", message))  # IPython's and Sphinx's colours
