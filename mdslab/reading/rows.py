"""The form that every format is brought to: rows of cells that are still text."""

from collections.abc import Iterable
from typing import NamedTuple, Self


class Row(NamedTuple):
    """The cells of one line of the file, joined by tabs.

    One string a row takes far less memory than one a cell, and NumPy can parse it whole.
    """

    line: int
    text: str

    @classmethod
    def of(cls, line: int, cells: Iterable[str]) -> Self:
        return cls.cut(line, "\0".join(cells), "\0")

    @classmethod
    def cut(cls, line: int, text: str, separator: str) -> Self:
        """Cut text at a separator. Space goes from around a cell, and is made single inside it."""
        if text.isascii() and not any(
            space in text for space in " \t\n\r\f\v" if space != separator
        ):
            return cls(line, text.replace(separator, "\t"))  # the usual line, in one pass
        text = " ".join(text.replace(separator, "\0").split())
        if " " in text:
            text = text.replace(" \0", "\0").replace("\0 ", "\0")
        return cls(line, text.replace("\0", "\t"))

    @classmethod
    def from_csv(cls, *lines: str) -> list[Self]:
        """Return the rows of a few lines with commas. The examples of the rules are written so."""
        return [cls.cut(k, line, ",") for k, line in enumerate(lines, 1)]

    @property
    def width(self) -> int:
        return self.text.count("\t") + 1

    def cells(self) -> list[str]:
        return self.text.split("\t")

    def filled(self) -> list[str]:
        return [cell for cell in self.cells() if cell]

    def cell(self, k: int) -> str:
        if k == 0:  # without a copy of the rest of a long row
            end = self.text.find("\t")
            return self.text if end < 0 else self.text[:end]
        cells = self.text.split("\t", k + 1)
        return cells[k] if k < len(cells) else ""

    def last_cell(self) -> str:
        return self.text[self.text.rfind("\t") + 1 :]

    def without(self, count: int) -> "Row":
        """Return the row less its first `count` cells."""
        parts = self.text.split("\t", count)
        return Row(self.line, parts[count] if count < len(parts) else "")


def counted(n: int) -> tuple[str, ...]:
    """Return the labels of objects that the file does not name: 1 to n."""
    return tuple(str(i + 1) for i in range(n))


class Sheet(NamedTuple):
    """The rows of a file, and what its format has already settled about them."""

    rows: list[Row]
    separator: str = ""
    decimal: str | None = None
    has_header: bool | None = None
    title: str = ""
    unit: str = ""
