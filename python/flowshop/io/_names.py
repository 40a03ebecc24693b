"""Compare names as people do, find one among many, and spell names in messages."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from flowshop._common.checks import shown
from flowshop.errors import InputError

LONGEST_TITLE = 200
"""Patterns see no more of a title, which bounds their time."""
BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
LIST_SEPARATOR = re.compile(r"[,;/|\n\u3001\uff0c\uff1b]| or ")
"""What stands between the names in one cell."""

_MOST_LISTED = 12
# Soft hyphens, spaces of no width and marks of direction come along with copied text.
_UNSEEN = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[#%$€£¥]")


def key(name: str) -> str:
    """Names with one key differ only in case, spaces, Unicode form or unseen marks."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", _UNSEEN.sub("", name))
    return " ".join(name.casefold().split())


def tokens(title: str) -> list[str]:
    """A title's words, numbers and signs, without case or accents."""
    return list(_tokens(title[:LONGEST_TITLE]))


@lru_cache(maxsize=8192)  # Each layout asks about the same titles.
def _tokens(title: str) -> tuple[str, ...]:
    spaced = _CAMEL.sub(" ", title).replace("°", "o")
    letters = unicodedata.normalize("NFKD", spaced.casefold().replace("\u0131", "i"))
    bare = "".join(c for c in letters if not unicodedata.category(c).startswith("M"))
    return tuple(_TOKEN.findall(unicodedata.normalize("NFC", bare.replace("ł", "l"))))


def option(name: str) -> str:
    """Spell an option for both Python and the command line, unless it is a flag alone."""
    return name if name.startswith("--") else f"{name}= (--{name.replace('_', '-')})"


def listing(names: Sequence[object]) -> str:
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(map(shown, names[:_MOST_LISTED])) + more


def find(wanted: str, names: Sequence[str], kind: str, place: str) -> int:
    """Return the index of a name, or of a number from 1."""
    found = [k for k, name in enumerate(names) if name == wanted] or [
        k for k, name in enumerate(names) if key(name) == key(wanted)
    ]
    if len(found) == 1:
        return found[0]
    if not found and wanted.isdecimal() and len(wanted) < 10 and 0 < int(wanted) <= len(names):
        return int(wanted) - 1
    raise InputError(
        f"has {'more than one' if found else 'no'} {kind} {shown(wanted)}; "
        f"for {option(place)}, give a number from 1 or one of {listing(names)}"
    )
