"""Text for people: counts, and users' names made safe to print."""

import re
from collections.abc import Iterable

# Controls, line separators, lone surrogates, and the marks that turn the rest of a line around.
_STEERING = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def counted(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'s' * (amount != 1)}"


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot steer the terminal or forge a line."""
    return _STEERING.sub(lambda found: ascii(found[0])[1:-1], text)


def paragraph(lines: Iterable[str]) -> str:
    """Join lines that may hold a user's text."""
    return "\n".join(map(printable, lines))
