"""The names in a zip file. Windows writes them in its own code page, and does not say which."""

import re
import unicodedata
from collections import Counter
from contextlib import suppress
from zipfile import ZipInfo

# The code pages that are tried, each with the form that a word outside ASCII would have in it.
CODE_PAGES = {
    "cp850": re.compile(r"(?=.*[A-Za-z])(?:(?:[A-ZÀ-Þ]?[a-zß-ÿ]+)+|[A-ZÀ-Þ]{3,})"),
    "cp866": re.compile(r"(?:[А-ЯЁ]?[а-яё]+)+|[А-ЯЁ]+"),
    "cp932": re.compile(r"[A-Za-z\u3000-\u30ff\u4e00-\u9fff]+"),
}
_UTF8_FLAG = 0x800


def split_names(infos: list[ZipInfo]) -> list[tuple[str, ...]]:
    """Return the parts of each name. No part is a drive, holds a slash or leads upwards."""
    readings = [_readings(info) for info in infos]
    votes = Counter(page for found in readings for page in found)
    # Where a name makes sense in two code pages, the other names decide.
    names = [found[max(found, key=lambda page: votes[page])] for found in readings]
    paths = (re.sub(r"^[A-Za-z]:", "", unicodedata.normalize("NFC", name)) for name in names)
    return [tuple(part for part in re.split(r"[/\\]", path) if part.strip(". ")) for path in paths]


def _readings(info: ZipInfo) -> dict[str, str]:
    """Return the name in each code page that makes words of it."""
    if info.flag_bits & _UTF8_FLAG:
        return {"utf-8": info.filename}
    raw = info.orig_filename.encode("cp437")  # undoes Python's assumption
    with suppress(UnicodeError):  # macOS writes UTF-8 without the flag
        return {"utf-8": raw.decode()}
    found = {}
    for page, form in CODE_PAGES.items():
        name = raw.decode(page, errors="replace")
        words = re.findall(r"[A-Za-z\x80-\uffff]+", name)
        if all(word.isascii() or form.fullmatch(word) for word in words):
            found[page] = name
    return found or {"cp850": raw.decode("cp850")}
