"""Tell by their names which machines are of one kind, as "Oven-1" and "Oven-2" are."""

import re
from collections.abc import Sequence

_VARIANTS = (
    "old|new|left|right|big|large|small|fast|slow|north|south|east|west|alt|neu|links|rechts"
)
_FORMS = [
    re.compile(form)
    for form in (
        r"(.*?[^\W_])[\s_.#(-]*(?<!\d)\d{1,3}\)?",
        r"(.*?[^\W_])[\s_.(-]+(?:[^\W\d_]|I{2,3}|IV)\)?",
        r"(.*\d)[A-Za-z]",
        r"(.*[a-z]{2}|.*[\u3040-\u9fff])[A-Z]",
        rf"(?i)(.*?[^\W_])[\s_(-]+(?:{_VARIANTS})\)?",
        rf"(?i)(?:{_VARIANTS})[\s_-]+(.+)",
    )
]
_UNIT = re.compile(r" ?[(\[](?:min|h|s|sec|minutes|hours|seconds)[)\]]$")
_LONGEST = 80


def stem_of(name: str) -> str:
    """A name without the number, letter or word that sets it apart from its like; or else ""."""
    bare = _UNIT.sub("", name[:_LONGEST])
    return next((found[1] for form in _FORMS if (found := form.fullmatch(bare))), "")


def common_name(machines: Sequence[str]) -> str:
    """A name for the stage that these machines form."""
    stems = set(map(stem_of, machines))
    stem = stems.pop() if len(stems) == 1 < len(machines) else ""
    return stem if len(stem) > 1 else " or ".join(machines)
