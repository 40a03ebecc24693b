"""Aims and limits as text: ``late-jobs, changeover + 0.01*flow-time`` and ``makespan=3100``.

This only takes text apart. `aim_fields` checks the names and the numbers.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal

from flowshop._common.checks import shown
from flowshop.errors import InputError

SEPARATOR = re.compile(r";|(?<!\d),|,(?!\d)")
"""Between tiers, and between limits. A comma between two digits is a decimal mark."""

_NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d{1,3})?"
_TIMES = "[*\N{MULTIPLICATION SIGN}\N{MIDDLE DOT}]"
_WEIGHT_FIRST = re.compile(rf"(?P<weight>{_NUMBER})\s*(?:{_TIMES}|[xX]\s)?\s*(?P<aim>[^\W\d].*)")
_WEIGHT_LAST = re.compile(rf"(?P<aim>[^*]*?)\s?{_TIMES}\s?(?P<weight>{_NUMBER})")
_LIMIT = re.compile(r"(?P<aim>[^\d=<≤:]*[^\W\d])\s?(?:<=|[=≤:]|\s)\s?(?P<limit>[^<].*)")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")


def parse_tier(
    text: str, decimal: str | None = None, aim_named: Callable[[str], str] = str
) -> dict[str, object]:
    """Return the weight of each aim in a sum. `aim_named` may correct an aim's spelling."""
    terms = []
    for term in re.split(r"(?<!\d[eE])\+", " ".join(text.split())):
        found = _WEIGHT_FIRST.fullmatch(term.strip()) or _WEIGHT_LAST.fullmatch(term.strip())
        aim, weight = found.group("aim", "weight") if found else (term.strip(), "1")
        terms.append((aim_named(aim), _parse_number(weight, decimal)))
    return _by_aim(terms)


def parse_limits(
    text: str, decimal: str | None = None, aim_named: Callable[[str], str] = str
) -> dict[str, object]:
    """Return each aim's limit. One that is no number, such as a date, stays text."""
    limits = []
    for part in SEPARATOR.split(text.replace("\n", ";")):
        if found := _LIMIT.fullmatch(" ".join(part.split())):
            limits.append((aim_named(found["aim"]), _parse_number(found["limit"], decimal)))
        elif part.strip():
            raise InputError(f"{shown(part.strip())} is no limit; write one as makespan=3100")
    return _by_aim(limits)


def tier_text(weights: Mapping[str, Decimal]) -> str:
    """Undo `parse_tier`."""
    return " + ".join(f"{w.normalize():f}*" * (w != 1) + aim for aim, w in weights.items())


def limits_text(limits: Mapping[str, object]) -> str:
    """Undo `parse_limits`."""
    return ", ".join(f"{aim}={limit}" for aim, limit in limits.items())


def _parse_number(text: str, decimal: str | None) -> Decimal | str:
    if not re.fullmatch(f"{_NUMBER}|inf", text):
        return text
    if (grouped := _GROUPED.fullmatch(text)) and grouped[1] != (decimal or "."):
        raise InputError(
            f"{shown(text)} could be thousands or a decimal; "
            f"write {text.replace(grouped[1], '')} or {text}0"
        )
    return Decimal(text.replace(",", "."))


def _by_aim(pairs: Iterable[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for aim, number in pairs:
        if aim in found:
            raise InputError(f"{shown(aim)} comes again; name each aim once")
        found[aim] = number
    return found
