"""What a column's title, or a row's name, says about it."""

import re
from enum import Enum, auto
from functools import lru_cache

from flowshop.io._layouts import vocabulary
from flowshop.io._layouts.measures import measure_of
from flowshop.io._names import BRACKETS, LONGEST_TITLE, tokens
from flowshop.io._values import UNITS, unit_named


class Role(Enum):
    """What a title suggests that its column holds."""

    JOB = auto()
    NAME = auto()
    ID = auto()
    TYPE = auto()
    STAGE = auto()
    STEP = auto()
    MACHINE = auto()
    TIME = auto()
    OTHER = auto()
    """Known not to be a stage."""
    DOUBTFUL = auto()
    """Might be a stage or not, like "date coding"."""
    UNKNOWN = auto()


NAMING = (Role.JOB, Role.NAME, Role.ID)
"""The roles that can name jobs, best first."""
TIMED = (Role.UNKNOWN, Role.TIME, Role.DOUBTFUL)
"""The roles of columns that may hold a stage's times."""

_PER_JOB = re.compile(r"(time|min|minutes|hours) per (?:job|order|batch|lot)\b", re.IGNORECASE)
# A corner such as "Job/Machine" titles the column below it and the row beside it.
_CORNER = re.compile(r"([^/\\]+)[/\\]([^/\\]+)")


def word_set(words: str) -> frozenset[str]:
    return frozenset("".join(tokens(word)) for word in words.split())


_WORDS: dict[Role, frozenset[str]] = {
    role: word_set(getattr(vocabulary, role.name)) for role in Role if role is not Role.UNKNOWN
}
_WORDS[Role.ID] |= {"#"}
_TOTAL, _PROCESS = word_set(vocabulary.TOTAL), word_set(vocabulary.PROCESS)
_FIGURES, _LIKE_TYPE = word_set(vocabulary.FIGURES), word_set(vocabulary.LIKE_TYPE)
_ALONE, _ALSO_WORK = word_set(vocabulary.ALONE), word_set(vocabulary.ALSO_WORK)
_NOT_STAGE = _TOTAL.union("%$€£¥", *(_WORDS[role] for role in (*NAMING, Role.OTHER)))
# These scripts put no spaces between words.
_UNSPACED = tuple(w for w in _NOT_STAGE - _WORDS[Role.JOB] if w[0] >= "\u0e00" and len(w) > 1)
_ENDS, _TOTAL_STARTS = (
    tuple(vocabulary.OTHER_ENDS.split()),
    tuple(vocabulary.TOTAL_STARTS.split()),
)
_STARTS = (*_TOTAL_STARTS, *vocabulary.OTHER_STARTS.split())
_STATION = _WORDS[Role.STAGE] | _WORDS[Role.STEP] | _WORDS[Role.MACHINE] | {"m", "s", "p", "t"}
_TIMING = _WORDS[Role.TIME] | (set(UNITS) - {"d"}) | {"in", "hh", "mm", "ss"}
_BESIDE_A_NUMBER = (_TIMING - {"s"}) | _WORDS[Role.ID]
_OF_WORK = _TIMING | word_set(vocabulary.WORK)


@lru_cache(maxsize=1024)
def role(title: str) -> Role:
    title = _PER_JOB.sub(r"\1", title[:LONGEST_TITLE])
    words = tokens(title)
    if not words or is_numbered_stage(title):
        return Role.UNKNOWN
    if corner := _CORNER.fullmatch(title):
        side, top = map(role, corner.groups())
        if side in (Role.JOB, Role.NAME) and top in (Role.STAGE, Role.STEP, Role.MACHINE):
            return side
    named = set(tokens(BRACKETS.sub(" ", title)) or words)
    if named <= _TIMING | {"process", "operation", "run", "cycle", "machine"} and (
        named & _WORDS[Role.TIME]
        or (named <= set(UNITS) and len(words[0]) > 2 and "day" not in named)
    ):
        return Role.TIME
    naming = _WORDS[Role.ID] | {"name", "work", "de", "of"}
    if named & _WORDS[Role.TYPE] and len(named) <= 3 and not named & _WORDS[Role.ID]:
        rest = named - _WORDS[Role.TYPE] - {"de", "of"}
        if rest <= _WORDS[Role.JOB] | _WORDS[Role.NAME] | _WORDS[Role.MACHINE]:
            return Role.TYPE
    for found in (Role.JOB, Role.STAGE, Role.STEP, Role.MACHINE, Role.NAME, Role.ID):
        if named & _WORDS[found] and named <= _WORDS[found] | naming:
            return found
    if named in ({"work", "center"}, {"work", "centre"}):
        return Role.MACHINE
    if re.search("°[CF]|℃", title):
        return Role.OTHER
    if unit_of(title):
        words = [word for word in words if word not in UNITS] or words
    against = [k for k, word in enumerate(words) if _is_not_stage(word)]
    if against:
        return Role.DOUBTFUL if any(map(_is_process, words[against[-1] + 1 :])) else Role.OTHER
    return Role.DOUBTFUL if named & _WORDS[Role.DOUBTFUL] else Role.UNKNOWN


def is_title(word: str) -> bool:
    return role(word) is not Role.UNKNOWN


def is_like_type(title: str) -> bool:
    """Whether a title is like "Variant" or "Product kind"."""
    words = set(tokens(title))
    return bool(words & _LIKE_TYPE) and words <= _LIKE_TYPE.union(*map(_WORDS.__getitem__, NAMING))


def counts_something(title: str) -> bool:
    """Whether numbers under a title such as "Line" or "Paletten" are no times."""
    return "".join(tokens(title)) in _ALONE


def _is_not_stage(word: str) -> bool:
    return (
        word in _NOT_STAGE
        or (word.endswith(_ENDS) and word not in ("validate", "update", "consolidate"))
        or word.startswith(_STARTS)
        or (not word.isascii() and any(part in word for part in _UNSPACED))
    )


def _is_process(word: str) -> bool:
    return word in _PROCESS or (len(word) > 5 and word.endswith("ing"))


def _is_numbered(title: str, stems: frozenset[str]) -> bool:
    words = [w for w in tokens(title) if w not in _BESIDE_A_NUMBER]
    return len(words) == 2 and words[0] in stems and words[1].isdecimal()


def is_numbered_stage(title: str) -> bool:
    """Whether a title is like "M2", "Stage 3" or "machine no. 4"."""
    return _is_numbered(title, _STATION)


def is_numbered_job(title: str) -> bool:
    return _is_numbered(title, _WORDS[Role.JOB] | {"j", "order"})


def is_station_word(title: str) -> bool:
    return set(tokens(title)) <= _STATION | _TIMING


def sounds_like_stage(title: str) -> bool:
    words = tokens(title)
    return (
        is_numbered_stage(title)
        or unit_of(title) is not None
        or any(_is_process(w) or w in _WORDS[Role.TIME] | _WORDS[Role.MACHINE] for w in words)
    )


def may_name_work(title: str) -> bool:
    """Whether a title that is taken for no stage's is like "Cut to length" or "Box"."""
    words = tokens(title)
    return any(map(_is_process, words)) or "".join(words) in _ALSO_WORK


def subject(title: str) -> str:
    """A title without its words of time: "labelling" for "Labelling time (min)"."""
    return " ".join(word for word in tokens(title) if word not in _TIMING or len(word) == 1)


def stem(title: str) -> str:
    """The words of a title that name the stage: "saw" for "Saw run time (s/pc)"."""
    measure = measure_of(title)
    words = tokens(measure.rest if measure else title)
    if (unit := unit_of(title)) and (
        own := [k for k, w in enumerate(words) if UNITS.get(w) == unit]
    ):
        del words[own[-1]]
    return " ".join(w for w in words if len(w) == 1 or w not in _OF_WORK)


def machine_subject(title: str) -> str:
    """The stage whose machine a title such as "labelling type" picks; otherwise "?"."""
    words = subject(title).split()
    rest = [word for word in words if word not in _WORDS[Role.TYPE] | _WORDS[Role.MACHINE]]
    return " ".join(rest) if 0 < len(rest) < len(words) else "?"


@lru_cache(maxsize=1024)
def unit_of(title: str) -> str | None:
    """The unit in a title such as "baking (h)", "cut_minutes" or "saw (pcs/h)"."""
    if measure := measure_of(title):
        title = measure.rest
    for inner in BRACKETS.findall(title[:LONGEST_TITLE]):
        words = [word for word in tokens(inner) if word != "in"]
        # "Press (D)" and "Oven (H)" name machines.
        if len(words) == 1 and words[0] in UNITS and not (len(inner) == 1 and inner.isupper()):
            return UNITS[words[0]]
    last = (tokens(title) or [""])[-1]
    if last in ("h", "s") and re.search(r"[ _/][hs]$", title):
        return UNITS[last]
    return UNITS.get(last) if len(last) > 1 and last not in ("day", "ore", "second") else None


def is_total(name: str) -> bool:
    """Whether a row's name is like "Total" or "Sum (min)". "Total Care 1L" is a product."""
    words = set(tokens(name))
    fillers = _TIMING | _STATION | {"grand", "sub", "per", "all", "of", "general", "load"}
    return name.strip() in ("Σ", "∑") or (bool(words & _TOTAL) and words <= _TOTAL | fillers)


def is_figure(name: str) -> bool:
    """Whether a row's name is like "Max" or "Hours", which may also be a job's."""
    return "".join(tokens(name)) in _FIGURES or (len(name) > 2 and unit_named(name) is not None)


def is_property(name: str) -> bool:
    """Whether a row's name is like "Operators" or "Setup", which would describe the stages."""
    words = set(tokens(name)) - _TIMING
    return bool(words) and words <= _WORDS[Role.OTHER] | _WORDS[Role.DOUBTFUL] | {"crew", "%"}


def mentions_total(name: str) -> bool:
    return any(word in _TOTAL or word.startswith(_TOTAL_STARTS) for word in tokens(name))


def is_machine_count(name: str) -> bool:
    """Whether a row's name is like "machines" or "number of machines"."""
    words = set(tokens(name)) - {"number", "no", "of", "#", "count", "per", "stage", "anzahl"}
    return words in ({"machines"}, {"maschinen"}, {"maquinas"}, {"capacity"})
