"""Stage 1: a file's bytes, the limits on their number, and the lines that they spell."""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from pathlib import Path

from ..inputs.errors import InputError, setting, warn
from .rules import decide

MAX_BYTES = 500_000_000
MAX_CELLS = 100_000_000

# The mark of UTF-32 begins with that of UTF-16, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel file (.xls), or a workbook with a password",
    b"BZh91AY": "compressed with bzip2, and only gzip is unpacked",
    b"\xfd7zXZ": "compressed with xz, and only gzip is unpacked",
    b"%PDF": "a PDF",
    b"{\\rtf": "rich text (RTF)",
}
_SAVE_AS = "Save the table as CSV, plain text or .xlsx."
_SAMPLE = "Scale a sample, or load the data yourself and pass the array to mdslab."
# What a wrong code page makes of Western text: rare signs, capitals inside words, runs of accents.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fàáâãäåæçèéêëíîïñóôõöøùúûüßœÀÁÂÄÅÆÇÈÉÍÎÑÓÖØÚÜ\xa0°€–—‘’“”]"
    r"|[a-z][À-Þ]|[À-ÿ]{3}|[A-Za-z][\xa0°€‘“”][a-z]"
)


def load(path: Path) -> bytes:
    """Return the contents of a file or a pipe that is within the size limit, unpacked."""
    with path.open("rb") as file:
        size = path.stat().st_size
        require_bytes(size, "the file")
        data = file.read(size or MAX_BYTES + 1)  # a pipe does not know its size
    require_bytes(len(data), "the file")
    return _unpacked(data) if data.startswith(b"\x1f\x8b") else data


def _unpacked(data: bytes) -> bytes:
    unpacked = io.BytesIO()
    try:
        with gzip.open(io.BytesIO(data)) as file:
            while part := file.read(2**20):
                unpacked.write(part)
                require_bytes(unpacked.tell(), "the unpacked file")
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip file is damaged or cut short. Copy or pack it again.") from None
    return unpacked.getvalue()


def require_bytes(size: int, what: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{what} is larger than the limit of {MAX_BYTES / 1e6:,.0f} MB. {_SAMPLE}")


def require_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        size = f"{rows:,} × {columns:,} cells"
        raise InputError(f"{size} are more than the limit of {MAX_CELLS:,}. {_SAMPLE}")


def text_lines(data: bytes, encoding: str | None) -> list[str]:
    """Decode a file and cut it at every kind of line end."""
    for start, name in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"the file is {name}. {_SAVE_AS}")
    encoding = encoding or decide(ENCODING_RULES, data)
    text = _decode(data, encoding).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError(f"the file is not text. {_SAVE_AS}")
    if re.match(r'\s*(<[?!]|<html|<table|\{\s*"|\[\s*[\[{])', text, re.IGNORECASE):
        raise InputError(f"the file holds HTML, XML or JSON. {_SAVE_AS}")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text).split("\n")


def has_byte_order_mark(data: bytes) -> str | None:
    """Excel's "Unicode text" and "CSV UTF-8" begin with a mark that names the encoding.

    >>> has_byte_order_mark("0,3".encode("utf-16"))
    'utf-16'
    """
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    return None


def every_second_byte_is_zero(data: bytes) -> str | None:
    """UTF-16 writes a zero beside each digit and separator, even where it has no mark.

    >>> every_second_byte_is_zero("0,3".encode("utf-16-le"))
    'utf-16-le'
    """
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if abs(even - odd) > min(len(data), 4000) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


# Which encoding? If no rule decides, it is UTF-8. If that fails, a code page is guessed.
ENCODING_RULES = (has_byte_order_mark, every_second_byte_is_zero)


def _decode(data: bytes, encoding: str | None) -> str:
    try:
        return data.decode(encoding or "utf-8")
    except (UnicodeError, LookupError, TypeError) as error:
        if encoding:
            raise InputError(
                f"the file is not valid {encoding} ({error}). Save it as UTF-8, "
                f"or name its real encoding, as in {setting('encoding', 'cp1250')}."
            ) from None
    if b"\0" in data:
        raise InputError(f"the file is not text. {_SAVE_AS}")
    return _decode_code_page(data)


def _decode_code_page(data: bytes) -> str:
    """Read text that is not UTF-8: as Western Windows text, or else by a guess, with a warning."""
    # Only the words with accents are evidence, so the digits are left out.
    lines = (line for line in data.splitlines() if not line.isascii())
    words = (word for line in lines for word in re.split(rb"[,;\t]", line) if not word.isascii())
    sample = b" ".join(dict.fromkeys(words))
    if _is_western(sample, "cp1252"):
        return data.decode("cp1252")
    as_utf8 = sample.decode("utf-8", "replace")
    damaged = as_utf8.count("\ufffd")
    guess = "utf-8" if sum(not c.isascii() for c in as_utf8) > 3 * damaged else _guess(sample)
    warn(
        f"the file is not valid UTF-8 and was read as {guess}, which gives "
        f"{sample.decode(guess, 'replace')[:40]!r}. If that is wrong, name the encoding, "
        f"as in {setting('encoding', 'cp1250')}."
    )
    return data.decode(guess, "replace")


def _is_western(sample: bytes, encoding: str) -> bool:
    """Tell whether a code page turns the bytes into plausible Western European words.

    >>> _is_western("Zürich".encode("cp1252"), "cp1252")
    True
    >>> _is_western("Łódź".encode("cp1250"), "cp1252")
    False
    """
    return not _NOT_WESTERN.search(sample.decode(encoding, "replace"))


def _guess(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    for encoding in ("mac_roman", "cp850"):
        if _is_western(sample, encoding):
            return encoding
    common = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "big5", "cp949"]
    best = from_bytes(sample, cp_isolation=common).best()
    return best.encoding if best else "cp1252"
