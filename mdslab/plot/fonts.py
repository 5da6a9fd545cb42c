"""Fonts for names whose letters matplotlib's own font lacks, such as Chinese or Korean ones."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from ..inputs.errors import listing, warn

BOX = "□"
# These draw a placeholder for every letter.
_PLACEHOLDER_FONTS = ("lastresort", "adobeblank")


def font_families(text: str) -> list[str]:
    """Return the usual families, and then installed ones for the letters that those lack."""
    fallbacks = [_family_with(letter) for letter in _unusual_letters(text)]
    return [*plt.rcParams["font.family"], *dict.fromkeys(filter(None, fallbacks))]


def drawable(names: Iterable[str]) -> tuple[str, ...]:
    """Return names with a box for each letter that no installed font has, and say so once."""
    names = tuple(names)
    lacking = [letter for letter in _unusual_letters("".join(names)) if not _family_with(letter)]
    if not lacking:
        return names
    boxes = dict.fromkeys(map(ord, lacking), BOX)
    spoiled = [name for name in names if name.translate(boxes) != name]
    warn(
        f"no installed font has all the letters of {listing(spoiled, 3)}, so boxes are drawn. "
        "Install a font that has them, such as Noto Sans CJK for Chinese, Japanese and Korean. "
        "Or let a browser draw the map: mdslab fit FILE --plot map.html."
    )
    return tuple(name.translate(boxes) for name in names)


def _unusual_letters(text: str) -> list[str]:
    letters = sorted(letter for letter in set(text) if not letter.isascii())
    for family in plt.rcParams["font.family"] if letters else ():
        usual = _letters_in(font_manager.findfont(font_manager.FontProperties(family=[family])))
        letters = [letter for letter in letters if ord(letter) not in usual]
    return letters


@cache
def _family_with(letter: str) -> str:
    """Return the family of the first font that has a letter, or "" if there is none."""
    for path in _installed_fonts():
        if ord(letter) in _letters_in(path):
            # matplotlib knows only the fonts that were installed before its first run.
            if all(font.fname != path for font in font_manager.fontManager.ttflist):
                font_manager.fontManager.addfont(path)
            return FT2Font(path).family_name
    return ""


@cache
def _installed_fonts() -> list[str]:
    """Return the paths of all fonts, with those of an upright sans-serif face first."""
    paths = {font.fname for font in font_manager.fontManager.ttflist}
    paths |= set(font_manager.findSystemFonts())

    def rank(path: str) -> tuple[bool, bool, str]:
        name = Path(path).stem.lower()
        is_styled = any(style in name for style in ("bol", "ital", "oblique", "light", "mono"))
        return is_styled, "sans" not in name, path

    usable = [p for p in paths if not Path(p).stem.lower().startswith(_PLACEHOLDER_FONTS)]
    return sorted(usable, key=rank)


@cache
def _letters_in(path: str) -> frozenset[int]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):  # a damaged file
        return frozenset()
    # Colour emoji are pictures of fixed sizes, which matplotlib cannot scale.
    return frozenset(font.get_charmap() if font.scalable and not font.num_fixed_sizes else ())
