"""Turn a text file's bytes into text."""

import codecs
import re

from flowshop.errors import InputError
from flowshop.io._tables import _words
from flowshop.io._tables._options import option

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "gb18030", "cp932", "cp949", "big5"),
    *("cp1254", "cp1253", "cp1255", "cp1256", "cp874", "koi8_r", "mac_roman", "cp850"),
)
_LATIN = ("cp1252", "cp1250", "cp1254", "mac_roman", "cp850")
_SAMPLE = 1 << 16


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """Return the text, and a note if its encoding is a guess."""
    notes = []
    encoding = encoding or _marked(content)
    if encoding is None:
        if _decodes(content, "utf-8") or _is_damaged_utf8(content):
            encoding = "utf-8"
        else:
            encoding = _guess(content)
            notes = [f"Encoding: guessed {encoding}; if names look wrong, give --encoding"]
    try:
        text = content.decode(encoding)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"row {line} is not {encoding} text; save the file as UTF-8, "
            f"or give {option('encoding')}"
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("is not a text table or a workbook; save it as CSV or XLSX")
    return text, notes


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Digits and separators leave every other byte of UTF-16 zero.
    head = content[:_SAMPLE].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) * 8 > len(head):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _is_damaged_utf8(content: bytes) -> bool:
    """A code page would hide one stray byte, and garble every name instead."""
    text = content.decode(errors="replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad > 2 * bad


def _guess(content: bytes) -> str:
    """A table has too little prose for statistics alone, so titles that we know come first."""
    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:500])
    pages = [page for page in _CODE_PAGES if _decodes(sample, page)]
    known = [_known_titles(b"\n".join(lines[:5]).decode(page)) for page in pages]
    if max(known) > 0:
        return pages[known.index(max(known))]
    # Western text has its accented letters one or two at a time, beside plain ones.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    beside = re.findall(rb"(?<=[A-Za-z]{2})[\x80-\xff]+|[\x80-\xff]+(?=[A-Za-z]{2})", sample)
    if "cp1252" in pages and all(len(run) == 1 or (len(run) == 2 and beside) for run in runs):
        return "cp1252"
    if _decodes(sample, "gb2312"):
        # Everyday Chinese starts its characters with B0 to D7, and Korean with B0 to C8 only.
        wide = b"".join(runs)
        everyday = sum(0xB0 <= lead <= 0xD7 for lead in wide[::2]) >= 0.7 * len(wide[::2])
        if "cp949" in pages and all(0xB0 <= lead <= 0xC8 for lead in wide[::2]):
            if min(wide) < 0xC0:  # Cyrillic and Greek letters lie above.
                return "cp949"
        elif everyday and min(wide) < 0xC0:
            return "gb18030"
    if not beside and max(map(len, runs)) > 3:
        # Whole words without one plain letter are in another alphabet.
        pages = [page for page in pages if page not in _LATIN] or pages

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else pages[0]


def _known_titles(head: str) -> int:
    cells = re.split(r"[,;\t|\n]", head[:_SAMPLE])[:200]
    # The plain words of a title are known in any encoding, and so prove nothing.
    words = [word for cell in cells for word in re.findall(r"[^\W\d_]{2,}", cell)]
    # Nor does a word of accented letters alone, which is another alphabet misread.
    telling = [w for w in words if not w.isascii() and (min(w) <= "z" or min(w) >= "\u0370")]
    return sum(_words.role(word) is not _words.Role.UNKNOWN for word in telling)
