"""Find the name that a user means, whatever its letter case or spacing."""

import unicodedata
from collections.abc import Iterable


class Names:
    """Finds a name as written or, failing that, the only one that it resembles."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = {name: index for index, name in enumerate(names)}
        self._loose: dict[str, int | None] = {}
        for name, index in self._exact.items():
            key = folded(name)
            self._loose[key] = None if key in self._loose else index

    def find(self, name: str) -> int | None:
        """Return the name's index, or None."""
        index = self._exact.get(name)
        return self._loose.get(folded(name)) if index is None else index


def folded(name: str) -> str:
    """A name without its letter case, stray spaces or Unicode form."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())
