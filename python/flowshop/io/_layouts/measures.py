"""Titles that give a time per piece or a rate, such as "saw (s/pc)" and "filler (bottles/h)"."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from flowshop.io._layouts import vocabulary
from flowshop.io._names import LONGEST_TITLE, tokens
from flowshop.io._values import unit_named

PIECE, BATCH, JOB = "pc", "batch", "job"

_LINES = [tuple(map(tokens, line.split(";"))) for line in vocabulary.THINGS.splitlines()]
THINGS = {word: one[0] for one, many in _LINES for word in one + many}
"""The thing that each word stands for."""
PLURALS = frozenset(word for _, many in _LINES for word in many)

_WORD = r"[^\W\d_]+"
_PER = re.compile(
    rf"(?:(?<![^\W\d_])(?P<above>{_WORD})\.? ?)?(?:/|每|\b(?:per|pro|je|par|por|на|в)(?![^\W\d_]))"
    rf" ?(?P<count>10+\b(?:[., ]000)*|10+)? ?(?P<below>{_WORD})?\.?",
    re.IGNORECASE,
)
_SHORT_FORMS = {
    r"\b[pu]ph\b": "pcs/h",
    r"\b[bpu]pm\b": "pcs/min",
    r"\b(?:unit|piece) (?:processing |run )?time\b|\bst(?:ü|ue)ckzeit\b": "time/pc",
    r"\btemps unitaire\b|\btiempo unitario\b|\btempo unit[aá]rio\b|单件(?:工时|时间)": " time/pc ",
    r"(?<=[a-z] )each\b(?! \w)": "/pc",
}


class Measure(NamedTuple):
    rest: str
    """The title as it would be over plain times: "saw (hours)" for "saw (pcs/h)"."""
    thing: str
    """What is counted."""
    many: int = 1
    """The 100 in "min per 100"."""
    is_rate: bool = False


@lru_cache(maxsize=1024)
def measure_of(title: str) -> Measure | None:
    title = unicodedata.normalize("NFKC", title[:LONGEST_TITLE]).replace("_", " ")
    title = re.sub(r"(?<=[a-z])Per(?=[A-Z\d])", " per ", title)
    for short, full in _SHORT_FORMS.items():
        title = re.sub(short, full, title, flags=re.IGNORECASE)
    return next(filter(None, map(_measure, _PER.finditer(title))), None)


def _measure(found: re.Match[str]) -> Measure | None:
    above, below = (found[part] or "" for part in ("above", "below"))
    if len(above) == len(below) == 1 and (above + below).isupper():
        return None  # Such as "S/T", which may be short for anything.
    before, after = found.string[: found.start()], found.string[found.end() :]
    counted, per = ("".join(tokens(word)) for word in (above, below))
    bracketed = before.rstrip().endswith(("(", "["))
    if unit := unit_named(below):
        # "Saw/h" and "time/min" state a unit, and "hours/day" is no rate of work.
        is_rate = counted in THINGS or bracketed or "/" not in found[0]
        if not is_rate or unit_named(above) or found["count"] or set("$€£¥%") & set(before):
            return None
        if counted in THINGS or bracketed:
            return Measure(f"{before}{unit}{after}", THINGS.get(counted, counted or PIECE), 1, True)
        return Measure(f"{before}{above} {unit}{after}", PIECE, 1, True)
    unit = unit_named(above)
    thing = JOB if per in ("job", "order", "auftrag") else THINGS.get(per, per if unit else "")
    if found["count"] and not per:
        thing = PIECE
    is_time = unit or not (above and bracketed) or counted in tokens(vocabulary.TIME)
    # After a word for time, what stands above the stroke is a unit, though an unknown one.
    is_time = is_time or bool({*tokens(before)} & {*tokens(vocabulary.TIME)})
    if not thing or not is_time or (counted in THINGS and not unit):
        return None
    if not unit and "/" in found[0] and above and thing not in (PIECE, BATCH):
        return None  # Such as "Fill/Bag", which is two kinds of work.
    many = int(re.sub(r"\D", "", found["count"] or "1"))
    return Measure(re.sub(r"\( ?\)|\[ ?\]", "", f"{before}{unit or above}{after}"), thing, many)
