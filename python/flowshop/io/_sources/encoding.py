"""Turn a text file's bytes into text."""

import codecs
import re
from collections.abc import Callable
from itertools import islice

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._names import option
from flowshop.io._notes import Note
from flowshop.io._sources import code_pages

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 1 << 16
_CLEAR_LEAD = 3  # In cost, of the likeliest code page over the next.


def decode(
    content: bytes, encoding: str | None, is_title: Callable[[str], bool]
) -> tuple[str, list[Note]]:
    """Return the text, and a note if its encoding is a guess."""
    notes = []
    encoding = encoding or _marked(content)
    if encoding is None:
        if _is_mostly_utf8(content):
            encoding = "utf-8"
        else:
            encoding, note = _guess(content, is_title)
            notes.append(note)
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
    """The encoding that a byte order mark, or a pattern of zero bytes, shows."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Digits and separators leave every other byte of UTF-16 zero.
    head = content[:_SAMPLE].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) * 8 > len(head):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_mostly_utf8(content: bytes) -> bool:
    """Whether it is UTF-8 but for a few stray bytes, which a code page would hide."""
    if content.isascii():
        return True
    text = content.decode(errors="replace")
    bad = text.count("\ufffd") - content.count("\ufffd".encode())
    return len(text) - len(text.encode("ascii", "ignore")) - bad > 2 * bad


def _guess(content: bytes, is_title: Callable[[str], bool]) -> tuple[str, Note]:
    """The likeliest code page, and a note that shows a word as it reads."""
    lines = (line for line in content.splitlines() if not line.isascii())
    # In no code page is a space, comma or semicolon part of another character.
    cells = (
        found[0] for line in islice(lines, 2000) for found in re.finditer(rb"[^\s,;]{1,999}", line)
    )
    telling = dict.fromkeys(islice((cell for cell in cells if not cell.isascii()), 2000))
    sample = b"\n".join(islice(telling, 200))
    (cost, page, text), (next_cost, rival, other), *_ = code_pages.ranked(sample, is_title)
    words, others = code_pages.words_of(text), code_pages.words_of(other)
    if next_cost - cost >= _CLEAR_LEAD:
        return page, Note(
            f"Encoding: guessed {page}; if {shown(words[0])} looks wrong, give --encoding"
        )
    word, other = next(
        ((a, b) for a, b in zip(words, others, strict=False) if a != b), (text, other)
    )
    return page, Note.doubt(
        f"{shown(word)} is read as {page}, but could be {shown(other)} in {rival}; "
        f"save the file as UTF-8, or give {option('encoding')}"
    )
