"""Which term a title names."""

import re
from collections.abc import Sequence
from functools import lru_cache

from flowshop.io._layouts import titles, vocabulary
from flowshop.io._layouts.measures import PIECE, PLURALS, THINGS, measure_of
from flowshop.io._layouts.table import Column, Table
from flowshop.io._layouts.terms.taken import Term
from flowshop.io._layouts.titles import Role, word_set
from flowshop.io._names import LONGEST_TITLE, tokens
from flowshop.io._notes import Note
from flowshop.io._values import UNITS

_WORDS = {term: word_set(getattr(vocabulary, term.name)) for term in Term}
_FILLERS, _SETUP = word_set(vocabulary.FILLERS), word_set(vocabulary.SETUP)
_SETUP_OR_STAGE = word_set(vocabulary.SETUP_OR_STAGE)
_QUANTITY, _BATCH_SIZE = word_set(vocabulary.QUANTITY), word_set(vocabulary.BATCH_SIZE)
_SYMBOLS = {"r": Term.RELEASE, "d": Term.DUE, "w": Term.WEIGHT}
_SYMBOL = re.compile(
    r"\$?([rdw]|rel|rd|dd)(?:[_ ]?[({\[]?([jiⱼᵢ])[)}\]]?)?\$?(?: ?[(\[]\w+[)\]])?", re.IGNORECASE
)
_EXPLAINED = re.compile(r"[ ,]*(?:[(\[] ?[rdw]_?[ji]? ?[)\]]|\b[rdw]_?[ji]$|^[rdw]_?[ji]\b)")
_SET_UP = re.compile(r"(set|change|make)[-_ ](up|over|ready)", re.IGNORECASE)


def _is_one_of(words: Sequence[str], known: frozenset[str]) -> bool:
    """Whether some run of the words spells a known one, and the others are fillers."""
    core = [word for word in words if word not in ("de", "di", "du", "of")][:7]
    return any(
        "".join(core[first:end]) in known and {*core[:first], *core[end:]} <= _FILLERS | known
        for end in range(1, len(core) + 1)
        for first in range(end)
    )


@lru_cache(maxsize=1024)
def term_named(title: str) -> Term | None:
    """The term in a title of words, such as "Due date" or "release (h)"."""
    words = tokens(_EXPLAINED.sub("", title[:LONGEST_TITLE]))
    for term in (Term.WEIGHT, Term.FAMILY):
        if _is_one_of(words, _WORDS[term]) and "total" not in words:
            return term
    if unit := titles.unit_of(title):
        words = [word for word in words if UNITS.get(word) != unit]
    while words and re.fullmatch(r"dd|mm|yy|yyyy|hh|ss", words[-1]):
        words.pop()
    return next((t for t in (Term.RELEASE, Term.DUE) if _is_one_of(words, _WORDS[t])), None)


def is_symbol(title: str) -> bool:
    return _SYMBOL.fullmatch(title) is not None


def symbols(table: Table, free: Sequence[Column]) -> tuple[dict[Column, Term], list[Note]]:
    """The columns titled r, d and w in the literature's way, unless letters name the stages."""
    found = {c: match for c in free if (match := _SYMBOL.fullmatch(c.title))}
    if not found:
        return {}, []
    others = [c for c in free if c not in found and c.role in titles.TIMED and c.may_be_times]
    letters = {titles.stem(c.title).replace(" ", "") for c in (*others, *found)}
    lettered = any(
        len(stem) == 1 and stem not in "pt" for stem in (titles.stem(c.title) for c in others)
    )
    formal = all(
        titles.is_numbered_stage(c.title) or titles.is_station_word(c.title) or c.role is Role.TIME
        for c in others
    )
    has_company = len(found) > 1 or any(term_named(column.title) for column in free)
    terms, notes = {}, []
    for column, match in found.items():
        letter, index = match[1][0].lower(), (match[2] or "").lower()
        neighbours = (chr(ord(letter) + step) * len(match[1]) for step in (-2, -1, 1, 2))
        near = [neighbour + index in letters for neighbour in neighbours]
        in_run = any(near[k] and near[k + 1] for k in range(3)) and (letter == "d" or not index)
        if in_run or not others:
            continue  # Such as b, c, d; but the literature has p_j and q_j beside r_j.
        term = _SYMBOLS[letter]
        # "DI" and "Di" are words in some trades.
        if (index and column.title not in (match[1].upper() + "I", match[1].upper() + "i")) or (
            not lettered and (formal or has_company)
        ):
            terms[column] = term
        else:
            notes.append(
                Note.doubt(
                    f"{table.name(column)} is read as a stage, but could hold "
                    f"{term.value.lower()}; if so, title it '{term.name.lower()}'"
                )
            )
    return terms, notes


@lru_cache(maxsize=1024)
def setup_stem(title: str) -> str | None:
    """For a setup's title, the words that name its stage: "saw" for "Saw set-up (min)"."""
    title = _SET_UP.sub(r"\1\2", title[:LONGEST_TITLE])
    if re.fullmatch(r"s_?[ji]{1,2}", title):
        return ""
    for word in sorted((w for w in _SETUP if w[0] >= "\u0e00"), key=len, reverse=True):
        title = title.replace(word, " setup ")  # These scripts put no spaces between words.
    words = titles.stem(title).split()
    rest = [word for word in words if word not in _SETUP and word not in ("for", "at", "on")]
    return " ".join(rest) if _SETUP.intersection(words) else None


def unsure_setup_stem(title: str) -> str | None:
    """As `setup_stem`, for a title such as "Preparación corte", which could be a stage's too."""
    words = titles.stem(title).split()
    rest = [word for word in words if word not in _SETUP_OR_STAGE]
    return " ".join(rest) if rest != words else None


def counted(title: str) -> str | None:
    """What a title such as "Qty", "Batches" or "weight (kg)" counts."""
    words = [word for word in tokens(title) if word not in _FILLERS or word in _QUANTITY]
    if measure_of(title) or not words:
        return None
    things = {THINGS[word] for word in words if word in THINGS}
    rest = [word for word in words if word not in THINGS]
    if not rest:
        return min(things) if PLURALS.intersection(words) and len(things) == 1 else None
    if _is_one_of(rest, _QUANTITY):
        return min(things, default=PIECE)
    if things - {PIECE, "batch"} and set(rest) <= {"weight", "mass", "volume", "length", "gewicht"}:
        return min(things)
    return None


def is_batch_size(title: str) -> bool:
    measure = re.fullmatch(r"(\w+) ?(?:/|per) ?(?:batch|lot)", title.lower())
    if measure:
        return measure[1] in PLURALS or measure[1] in _QUANTITY
    words = [word for word in tokens(title) if THINGS.get(word) != PIECE]
    return _is_one_of(words, _BATCH_SIZE)
