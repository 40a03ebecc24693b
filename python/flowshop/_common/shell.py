"""What differs between the shells of Windows and those of other systems."""

import os
import re
import shlex

ON_WINDOWS = os.name == "nt"


def quoted(word: str) -> str:
    """Write a file's name for a command that the user will paste into a shell."""
    if not ON_WINDOWS:
        return shlex.quote(word)
    # To cmd.exe a single quote is part of the name.
    return word if re.fullmatch(r"[\w.:\\/-]+", word) else f'"{word}"'
