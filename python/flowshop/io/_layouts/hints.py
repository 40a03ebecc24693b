"""What single words of a title hint at, as in "wc_id". Only a table's structure can confirm it."""

import re

from flowshop.io._layouts import titles
from flowshop.io._layouts.titles import Role
from flowshop.io._names import tokens

_JOB = "j ord orden wo mo lot lots ch heat prod auf jid"
_SHORT_FORMS = {
    Role.TIME: "pt p t dur ptime proctime pij",
    Role.STEP: """ops oper opn operations opno seqno seqnr sequencia secuencia sequenza folge
    reihenfolge volgorde kolejnosc avo routing route 顺序 順序 順番 순서""",
    Role.STAGE: "stg",
    Role.MACHINE: """m mc mch mach wc ws eq eqp eqpt equip res rsc center centre ressource recurso
    risorsa maschinen maquinas""",
}
_WORDS = {word: role for role, words in _SHORT_FORMS.items() for word in words.split()}
_WORDS |= dict.fromkeys(_JOB.split(), Role.JOB)
_PLACES = frozenset({"order", "ordre", "orden", "ordem", "ordine", "pos", "position", "rank"})
_FILLERS = frozenset({"group", "class", "category", "family", "de", "of"})
_COMPOUND = re.compile(r"(\w{2,}?)(?:id|no|nr|nummer|number|code|name|编号|番号|名称|号|名|번호)")
_STRONGEST_FIRST = (Role.TIME, Role.STAGE, Role.STEP, Role.MACHINE, Role.JOB, Role.NAME)


def _roles(title: str) -> set[Role]:
    return {role for word in tokens(title) if word not in _FILLERS for role in _of_word(word)}


def _of_word(word: str) -> list[Role]:
    """A compound such as "machineid" or "Maschinennummer" has the roles of both its halves."""
    found = _COMPOUND.fullmatch(word)
    for stem in (found[1], found[1].removesuffix("s")) if found else ():
        if (role := _WORDS.get(stem) or titles.role(stem)) in _STRONGEST_FIRST:
            return [role, Role.ID]
    return [_WORDS.get(word) or titles.role(word)]


def hint(title: str) -> Role:
    """`Role.UNKNOWN` for a title that could be any label's, and `Role.OTHER` for "machine cost"."""
    roles = _roles(title)
    if titles.is_numbered_stage(title):
        return Role.UNKNOWN
    if roles & {Role.OTHER, Role.DOUBTFUL}:
        return Role.OTHER
    if found := next((role for role in _STRONGEST_FIRST if role in roles), None):
        if found is Role.NAME:  # "Product name" names jobs, but "area name" need not.
            return Role.UNKNOWN if Role.UNKNOWN in roles else Role.JOB
        return found
    if Role.UNKNOWN not in roles and title:
        return titles.role(title)
    return Role.UNKNOWN


def is_id(title: str) -> bool:
    """Whether numbers under a title such as "xy_id" are names."""
    return Role.ID in _roles(title)


def names_routes(title: str) -> bool:
    """Whether a title is like "routing_id", which may stand for a job as well as for a step."""
    return is_id(title) and any(word.startswith(("route", "routing")) for word in tokens(title))


def may_order(title: str) -> bool:
    """Whether a title is like "position"."""
    return bool(_PLACES.intersection(tokens(title)))
