"""Names in cells: how they are spelled, and how one table finds another's."""

import difflib
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._names import LIST_SEPARATOR, key, listing
from flowshop.io._values import DASHES, Cell, fault, is_error

_LOST_IN_A_CELL = re.compile(r"[\x00-\x1f\ufffe\uffff\ud800-\udfff]|_x[0-9A-Fa-f]{4}_")
_MOST_SEARCHES = 100  # Each compares a name with all others.


def spelled(name: str) -> str:
    """A name for a cell. One that would be read as something else is put in JSON's quotes."""
    is_safe = name and name == name.strip() and name not in DASHES and not is_error(name)
    if is_safe and not _LOST_IN_A_CELL.search(name) and _unquoted(name) == name:
        return name
    return json.dumps(name).replace("_x", r"\u005fx")


def name_in(cell: Cell) -> str:
    """Undo `spelled`."""
    if message := fault(cell):
        raise InputError(message)
    return _unquoted(str(cell))


def _unquoted(text: str) -> str:
    if text.startswith('"'):
        with suppress(ValueError):
            if spelled(name := str(json.loads(text))) == text:
                return name
    return text


class Names:
    """The names of one `kind`, such as "stage", which stand in `home`, such as "Stages"."""

    def __init__(self, kind: str, home: str, names: Iterable[str | None]) -> None:
        self.kind, self.home = kind, home
        self._exact = dict.fromkeys(name for name in names if name is not None)
        self._by_key = {key(name): name for name in reversed(self._exact)}
        self._searches = 0

    def __iter__(self) -> Iterator[str]:
        return iter(self._exact)

    def __len__(self) -> int:
        return len(self._exact)

    def get(self, name: str) -> str | None:
        """The name as its home spells it. Case and spaces count only where two names need it."""
        return name if name in self._exact else self._by_key.get(key(name))

    def find(self, cell: Cell) -> str:
        """Like `get`, but for a cell, and an unknown name raises."""
        if (found := self.get(name := name_in(cell))) is None:
            raise InputError(self.lacks(name))
        return found

    def find_all(self, cell: Cell) -> tuple[str, ...]:
        """The names in a cell that holds one, or a list such as "A, B"."""
        if (found := self.get(name_in(cell))) is not None:
            return (found,)
        # A name may itself hold a separator, so a split that yields known names comes first.
        for parts in (*(str(cell).split(mark) for mark in ";|,"), str(cell).split()):
            if all(self.get(part) is not None for part in parts):
                return tuple(dict.fromkeys(map(self.find, parts)))
        return tuple(dict.fromkeys(map(self.find, parts_of(cell))))

    def nearest(self, name: str, cutoff: float = 0.5) -> str | None:
        self._searches += 1
        if self._searches > _MOST_SEARCHES:
            return None
        close = difflib.get_close_matches(key(name)[:200], self._by_key, 1, cutoff)
        return self._by_key[close[0]] if close else None

    def hint(self, name: str, otherwise: str, cutoff: float = 0.5) -> str:
        """A remedy that suggests the nearest name, if one is near."""
        near = self.nearest(name, cutoff)
        return otherwise if near is None else f"did you mean {shown(near)}?"

    def lacks(self, name: str) -> str:
        """Cause and remedy for a name that is not among these."""
        remedy = "add it there" + (f", or use one of {listing([*self])}" if self else "")
        return f"{self.home} has no {self.kind} {shown(name)}; {self.hint(name, remedy)}"


def parts_of(cell: Cell) -> list[str]:
    """The items of a list such as "A, B"."""
    return [part.strip() for part in LIST_SEPARATOR.split(str(cell)) if part.strip()] or [str(cell)]
