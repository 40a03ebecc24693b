"""Keep a name in a CSV file from running as a formula when a spreadsheet opens it."""

import re

# A name that already looks guarded is guarded again, so that the rule can be undone exactly.
# Some spreadsheets skip leading spaces, and some take the full-width signs for the usual ones.
_RISKY = re.compile(r"'*(?:\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n])")


def guarded(text: str) -> str:
    """Put an apostrophe before text that starts as a formula does."""
    return f"'{text}" if _RISKY.match(text) else text


def unguarded(text: str) -> str:
    """Undo `guarded`."""
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
