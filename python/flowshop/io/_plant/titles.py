"""Which sheet a name stands for, and which column a title."""

import re
from collections.abc import Sequence
from functools import lru_cache

from flowshop.io._layouts.measures import BATCH, JOB, measure_of
from flowshop.io._layouts.terms.term_titles import counted, term_named
from flowshop.io._layouts.titles import word_set
from flowshop.io._names import BRACKETS, tokens
from flowshop.io._plant.columns import SHEETS, ColumnSpec, SheetSpec
from flowshop.io._values import UNITS

_FILLERS = frozenset({"id", "no", "nr", "number", "#", "name", "code", "of", "time", "date", "in"})
_FIRST_WORDS = re.compile(r"[^\W_]+")


def sheet_named(name: str) -> tuple[SheetSpec, str] | None:
    """The kind of sheet, and the rest of its name: "mixing" for "Changeovers mixing"."""
    name = re.sub(r"^\d+[-_. ]+", "", name)
    ends = [word.end() for word in _FIRST_WORDS.finditer(name)]
    for end in reversed(ends):
        for spec in SHEETS:
            if "".join(tokens(name[:end])) in _words(spec.name, spec.synonyms):
                rest = name[end:].strip(" -_:")
                rest = rest[1:-1] if rest.startswith("(") and rest.endswith(")") else rest
                if spec.takes_suffix or end == ends[-1]:
                    return spec, rest
    return None


@lru_cache(maxsize=4096)
def column_titled(title: str, columns: Sequence[ColumnSpec]) -> tuple[ColumnSpec, int] | None:
    """The column, and how far the title is from its own: 0 for the very same."""
    by_title = {column.title: column for column in columns}
    if "weight" in by_title and not term_named(title):  # Such as "weight (g)".
        columns = [column for column in columns if column.title != "weight"]
    measure = measure_of(title)
    if measure and "time per piece" in by_title and "setup" not in "".join(tokens(title)):
        per_piece = "time" if measure.thing in (BATCH, JOB) else "time per piece"
        return by_title["rate (pcs/h)" if measure.is_rate else per_piece], 1
    if "weight" in by_title and counted(title) and not term_named(title):
        # A weight in kg is no importance, though it may be what a rate in kg/h goes by.
        return by_title["quantity"], 1 if "quantity" in tokens(title) else 5
    words = tokens(BRACKETS.sub(" ", title))
    without_unit = words[:-1] if len(words) > 1 and words[-1] in UNITS else words
    forms = (words, without_unit, [word for word in without_unit if word not in _FILLERS])
    for distance, form in enumerate(map("".join, forms)):
        for column in columns:
            if form == "".join(tokens(column.title)):
                return column, 2 * distance
        for column in columns:
            if form in _words(column.title, column.synonyms):
                return column, 2 * distance + 1
    if (term := term_named(title)) and term.name.lower() in by_title:
        return by_title[term.name.lower()], 6
    if len(words) == 1 and len(words[0]) > 2 and words[0] in UNITS and "time" in by_title:
        return by_title["time"], 6
    return None


@lru_cache(maxsize=256)
def _words(title: str, synonyms: str) -> frozenset[str]:
    return word_set(synonyms) | {"".join(tokens(title))}
