"""Days of the week as people type them: Mon-Fri, "Mo, Mi", weekdays, lundi au vendredi."""

import re
from collections.abc import Iterable

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._names import tokens
from flowshop.io._values.cells import DASHES, Cell

Days = frozenset[int]
"""Monday is 0."""

_LONGEST = 200
_LANGUAGES = [
    line.split()
    for line in """monday tuesday wednesday thursday friday saturday sunday
    montag dienstag mittwoch donnerstag freitag samstag sonntag
    lundi mardi mercredi jeudi vendredi samedi dimanche
    lunes martes miercoles jueves viernes sabado domingo
    lunedi martedi mercoledi giovedi venerdi sabato domenica
    segunda terca quarta quinta sexta sabado domingo
    maandag dinsdag woensdag donderdag vrijdag zaterdag zondag
    mandag tisdag onsdag torsdag fredag lordag sondag
    poniedzialek wtorek sroda czwartek piatek sobota niedziela""".splitlines()
]
_SHORT = {"weds": "wed", "sonnabend": "samstag", "tirsdag": "tisdag", "pn": "pon", "pt": "pia"}
# German "werktags" is left out, as it may or may not include Saturday.
_GROUPS = {
    word: frozenset(days)
    for days, words in (
        (range(5), "weekday weekdays workdays workingdays wochentags ensemaine entresemana"),
        ((5, 6), "weekend weekends wochenende findesemana finesettimana fimdesemana"),
        (
            range(7),
            "daily everyday all alldays allweek taglich taeglich touslesjours quotidien "
            "todoslosdias diario tuttiigiorni todososdias dagelijks codziennie",
        ),
    )
    for word in words.split()
}
_AND = re.compile(r"[,;/&+\n]|\s(?:and|und|et|y|e|en|och|og|i)\s")
_UNTIL = re.compile(r"\.\.+|\s(?:to|through|thru|until|till|bis|au|al|a|à|t/m|tot|até)\s")
_FILLERS = frozenset({"feira", "from", "von", "du", "de", "da", "dal", "van", "every", "on"})


class Weekdays:
    """Reads one column. Its other cells settle whether "Do" is Donnerstag or domingo."""

    def __init__(self, cells: Iterable[Cell]) -> None:
        fits = (set(_meanings(cell)) for cell in set(cells))
        self._languages = set(range(len(_LANGUAGES))).intersection(*filter(None, fits))

    def read(self, cell: Cell) -> Days:
        meanings = _meanings(cell)
        found = {days for k, days in meanings.items() if k in self._languages}
        found = found or set(meanings.values())
        if len(found) > 1:
            one, other, *_ = sorted(map(days_text, found))
            raise InputError(f"{shown(cell)} could be {one} or {other}; write the days in full")
        if not found:
            raise InputError(
                f"{shown(cell)} is no day of the week; "
                "give days such as 'Mon-Fri', 'Mon, Wed' or 'daily'"
            )
        return found.pop()


def days_text(days: Iterable[int]) -> str:
    """Such as "Mon-Wed, Sat"."""
    runs: list[list[int]] = []
    for day in sorted(set(days)):
        if runs and runs[-1][-1] == day - 1:
            runs[-1][1:] = [day]
        else:
            runs.append([day])
    return ", ".join("-".join(_LANGUAGES[0][day][:3].title() for day in run) for run in runs)


def _meanings(cell: Cell) -> dict[int, Days]:
    """The days that a cell names, for each language in which it names some."""
    text = _UNTIL.sub("-", str(cell).lower().replace("-feira", ""))
    for dash in DASHES:
        text = text.replace(dash, "-")
    parts = [part for part in _AND.split(text) if part.strip() and len(text) <= _LONGEST]
    each = ([_days(part, names) for part in parts] for names in _LANGUAGES)
    return {k: frozenset().union(*days) for k, days in enumerate(each) if days and all(days)}


def _days(part: str, names: list[str]) -> Days:
    """A group, a range or days with spaces between. It is empty if any word is unknown."""
    if group := _GROUPS.get("".join(tokens(part))):
        return group
    days: set[int] = set()
    last = None
    for piece in (pieces := part.split("-")):
        own = [_day(word, names) for word in tokens(piece) if word not in _FILLERS]
        # "Mon-Wed-Fri" could be three days or five.
        if not own or min(own) < 0 or len(pieces) > 2:
            return frozenset()
        if last is not None:
            days.update((last + step) % 7 for step in range((own[0] - last) % 7))
        days.update(own)
        last = own[-1]
    return frozenset(days)


def _day(word: str, names: list[str]) -> int:
    word = _SHORT.get(word, word)
    found = [k for k, name in enumerate(names) if len(word) > 1 and f"{name}s".startswith(word)]
    return found[0] if len(found) == 1 else -1
