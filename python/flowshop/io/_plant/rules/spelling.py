"""Tell a misspelt family from one that nobody ordered, and from the word for any family."""

from collections import defaultdict
from collections.abc import Iterable
from difflib import SequenceMatcher

from flowshop.io._names import key, tokens
from flowshop.io._plant.names import Names

ANY_WORDS = ("any", "*", "all", "other", "others", "any other", "any family", "alle", "tous")
"""Each stands for any family, unless the plant has a family of that name."""

_SHORTEST = 4
_LEAST_RATIO = 0.75


def is_any(name: str, families: Names) -> bool:
    return key(name) in ANY_WORDS and families.get(name) is None


def looks_like(name: str, others: Iterable[str]) -> str | None:
    """The first of the others that differs only in punctuation, or slightly in one word.

    Names that differ in a number or a short word, like "F1" and "F2", are meant to differ.
    """
    words = tokens(name)
    for other in others:
        theirs = tokens(other)
        if other == name or not words:
            continue
        if "".join(words) == "".join(theirs):
            return other
        differing = [pair for pair in zip(words, theirs, strict=False) if pair[0] != pair[1]]
        if len(words) == len(theirs) and len(differing) == 1 and _is_slip(*differing[0]):
            return other
    return None


def _is_slip(word: str, other: str) -> bool:
    if not (word + other).isalpha() or max(len(word), len(other)) < _SHORTEST:
        return False
    match = SequenceMatcher(None, word, other)
    return match.quick_ratio() >= _LEAST_RATIO and match.ratio() >= _LEAST_RATIO


def misspelt(pairs: Iterable[tuple[str, str]], families: Names) -> dict[str, str]:
    """Map each name that the plant lacks, but that looks like one of its families, to that family.

    A table shows that two such names are two families if it has a time from one to the other, or
    times for both that would otherwise contradict or repeat each other.
    """
    later: dict[str, set[str]] = defaultdict(set)
    earlier: dict[str, set[str]] = defaultdict(set)
    for old, new in pairs:
        later[old].add(new)
        earlier[new].add(old)
    found = {}
    for name in dict.fromkeys([*later, *earlier]):
        if families.get(name) is None and not is_any(name, families):
            into, out = later[name], earlier[name]
            rivals = (
                other
                for other in families
                if other not in into and other not in out
                if into.isdisjoint(later[other]) and out.isdisjoint(earlier[other])
            )
            if near := looks_like(name, rivals):
                found[name] = near
    return found
